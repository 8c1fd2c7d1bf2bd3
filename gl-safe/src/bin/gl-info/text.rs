use gl_safe::sys::{Extensions, Provider};
use gl_safe::{Capabilities, Feature};

use crate::Subject;

const WIDTH: usize = 100;

pub fn report(Subject { capabilities, device, display_mask }: &Subject) -> String {
    let description = capabilities.description();
    let facts = [
        ("back end", device.as_ref().map(ToString::to_string).or(capabilities.backend().map(|it| it.to_string()))),
        ("displays", display_mask.map(|mask| format!("{mask:#b}"))),
        ("vendor", Some(description.vendor().to_owned())),
        ("version string", Some(description.version_string().to_owned())),
        ("shading language", Some(description.glsl().map_or("none".to_owned(), |version| version.to_string()))),
        ("robust access", Some(if capabilities.has_robust_access() { "yes" } else { "no" }.to_owned())),
    ];
    let mut lines = vec![capabilities.to_string()];
    lines.extend(facts.into_iter().filter_map(|(name, value)| Some(format!("  {name:<17} {}", value?))));

    lines.push("\nFeatures".to_owned());
    lines.extend(Feature::all().map(|feature| {
        let name = feature.name().unwrap_or_default();
        match capabilities.require(feature) {
            Ok(()) => format!("  {name:<26} yes  {}", providers(capabilities, feature)),
            Err(missing) => format!("  {name:<26} no   {}", missing.reason()),
        }
    }));
    lines.push("\nLimits".to_owned());
    lines.extend(capabilities.limits().iter().map(|(limit, value)| format!("  {limit:<29} {value}")));
    lines.push(format!("\nWorkarounds ({})", capabilities.workarounds().count()));
    lines.extend(
        capabilities
            .workarounds()
            .map(|it| format!("  {}\n    {}\n    Source: {}", it.name(), it.fault(), it.source())),
    );
    if let Some(window_system) = capabilities.window_system() {
        lines.extend(extensions(&window_system.version().to_string(), window_system.extensions()));
    }
    lines.extend(extensions(&description.api().to_string(), description.extensions()));
    // A driver's strings must not steer the terminal.
    (lines.join("\n") + "\n").replace(|c: char| c.is_control() && c != '\n', "?")
}

pub fn providers(capabilities: &Capabilities, feature: Feature) -> String {
    join(capabilities.providers(feature).unwrap_or_default())
}

pub fn join(providers: &[Provider]) -> String {
    providers.iter().map(ToString::to_string).collect::<Vec<_>>().join(" with ")
}

fn extensions(owner: &str, extensions: &Extensions) -> Vec<String> {
    let mut rows: Vec<String> = Vec::new();
    for name in extensions.iter() {
        match rows.last_mut().filter(|row| row.len() + name.len() < WIDTH) {
            Some(row) => row.extend([" ", name]),
            None => rows.push(format!("  {name}")),
        }
    }
    rows.insert(0, format!("\n{owner} extensions ({})", extensions.iter().len()));
    rows
}
