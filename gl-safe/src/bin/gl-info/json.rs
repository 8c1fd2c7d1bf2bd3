use gl_safe::{Api, Feature, Workaround};
use serde_json::{Map, Value, json};

use crate::Subject;

pub fn report(Subject { capabilities, device, display_mask }: &Subject) -> Value {
    let description = capabilities.description();
    let feature = |feature: Feature| {
        let status = match capabilities.require(feature) {
            Ok(()) => json!({ "supported": true, "provider": crate::text::providers(capabilities, feature) }),
            Err(missing) => json!({ "supported": false, "reason": missing.reason() }),
        };
        Some((feature.name()?.to_owned(), status))
    };
    let workaround = |it: Workaround| json!({ "name": it.name(), "affects": it.affects(), "fault": it.fault(), "source": it.source() });
    let window_system = capabilities.window_system().map(
        |it| json!({ "version": it.version().to_string(), "extensions": Value::from_iter(it.extensions().iter()) }),
    );
    json!({
        "backend": capabilities.backend().map(|backend| backend.name()),
        "device": device.as_ref().map(|device| device.name()),
        "display_mask": display_mask,
        "api": if description.api() == Api::Gl { "gl" } else { "gles" },
        "version": description.version().to_string(),
        "version_string": description.version_string(),
        "profile": description.profile().map(|profile| format!("{profile:?}").to_lowercase()),
        "glsl": description.glsl().map(|version| version.number),
        "vendor": description.vendor(),
        "renderer": description.renderer(),
        "robust_access": capabilities.has_robust_access(),
        "emulation": capabilities.emulation().to_string(),
        "extensions": Value::from_iter(description.extensions().iter()),
        "features": Map::from_iter(Feature::all().filter_map(feature)),
        "limits": Map::from_iter(capabilities.limits().iter().map(|(limit, value)| (limit.name().to_owned(), value.into()))),
        "workarounds": Value::from_iter(capabilities.workarounds().map(workaround)),
        "window_system": window_system,
    })
}
