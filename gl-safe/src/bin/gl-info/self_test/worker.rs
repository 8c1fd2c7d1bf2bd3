//! The process that runs the checks.

use std::error::Error;

use gl_safe::{Capabilities, ContextBuilder, Device, Feature};
use serde_json::json;

use super::checks;
use super::message::{Header, Message};

/// Checks each feature from a row on, and tells the supervisor of each.
pub fn run(builder: ContextBuilder, renderer: Option<usize>, first_row: usize) -> Result<(), Box<dyn Error>> {
    let mut builder = builder.debug(true);
    let mut device = None;
    if let Some(index) = renderer {
        let renderers = builder.renderers()?;
        let found = renderers.get(index).ok_or("a renderer has gone")?.device();
        builder = builder.device(found);
        device = Some(found.clone());
    }
    let header = header(builder.headless()?.capabilities(), device.as_ref());
    Message::Ready(header).send()?;

    for feature in Feature::all().skip(first_row) {
        // Each check has its own context, so that none suffers from what another left behind.
        let gl = builder.headless()?;
        let outcome = checks::run(&gl, feature);
        let is_lost = gl.is_lost();
        // A crash in the clean-up belongs to this row, and not to the next.
        drop(gl);
        Message::Row(outcome).send()?;
        if is_lost {
            // Some drivers never recover in the same process. The supervisor starts another.
            break;
        }
    }
    Ok(())
}

fn header(capabilities: &Capabilities, device: Option<&Device>) -> Header {
    let description = capabilities.description();
    let fields = [
        ("vendor", json!(description.vendor())),
        ("renderer", json!(description.renderer())),
        ("version_string", json!(description.version_string())),
        ("context", json!(capabilities.to_string())),
        ("backend", json!(capabilities.backend().map(|backend| backend.name()))),
        ("device", json!(device.map(Device::name))),
        ("emulation", json!(capabilities.emulation().to_string())),
        ("system", json!(format!("{} {}", std::env::consts::OS, std::env::consts::ARCH))),
        ("gl_safe", json!(env!("CARGO_PKG_VERSION"))),
    ];
    fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}
