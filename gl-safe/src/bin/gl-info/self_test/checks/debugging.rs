//! What a driver reports of itself.

use std::sync::mpsc;

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::DebugOutput, debug_output),
    Check::new(Feature::DebugLabels, debug_labels),
    Check::call_only(Feature::Robustness, robustness, "a context cannot safely be lost on purpose"),
];

/// The kind and text of each message that some work sends through the driver.
fn echoes(gl: &Context, work: impl FnOnce() -> Result<(), Error>) -> Result<Vec<(DebugKind, String)>, Error> {
    let (sender, receiver) = mpsc::channel();
    gl.on_debug_message(move |message| {
        if message.source == DebugSource::Application {
            // The handler outlives the receiver.
            let _ = sender.send((message.kind, message.text.clone()));
        }
    })?;
    work()?;
    gl.finish()?;
    Ok(receiver.try_iter().collect())
}

fn debug_output(gl: &Context) -> Verdict {
    // A marker is the one message that a driver must send when nothing is wrong.
    gl.require(Feature::DebugLabels)?;
    let messages = echoes(gl, || gl.debug_marker("marker"))?;
    same("the messages after a marker", messages, [(DebugKind::Marker, "marker".to_owned())])
}

fn debug_labels(gl: &Context) -> Verdict {
    let buffer = Buffer::new(gl, &[0u8])?;
    let messages = echoes(gl, || gl.debug_group("group", || buffer.set_label("label")))?;
    let expected = [DebugKind::PushGroup, DebugKind::PopGroup].map(|kind| (kind, "group".to_owned()));
    same("the messages around a group", messages, expected)
}

fn robustness(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    Framebuffer::offscreen(gl, 1, 1)?.render(|pass| painter.paint(pass, Band::WHOLE, RED))?;
    // This asks the driver for its reset status, and fails if that is a false alarm.
    Ok(settle(gl)?)
}
