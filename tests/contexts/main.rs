//! Making, choosing, adopting and dropping contexts.

#[cfg(target_os = "linux")]
mod adopted_window;
mod choosing;
mod emulation;
#[cfg(target_os = "linux")]
mod es_capture;
#[cfg(target_os = "linux")]
#[path = "../support/interruptions.rs"]
mod interruptions;
#[cfg(all(feature = "full-suite", target_os = "linux"))]
mod libraries;
mod lifetimes;
#[cfg(target_os = "linux")]
#[path = "../support/pbuffer.rs"]
mod pbuffer;
#[cfg(feature = "full-suite")]
mod platforms;
mod reports;
#[path = "../support/mod.rs"]
mod support;

use gl_safe::{Context, Error, Framebuffer};

/// Clears a new target, and reads it back.
fn round_trip(gl: &Context, color: [u8; 4]) -> Result<(), Error> {
    let target = Framebuffer::offscreen(gl, 1, 1)?;
    target.render(|pass| pass.clear_color(support::floats(color)))?;
    support::pixels(&target).map(|pixels| assert_eq!(pixels, [color]))
}
