//! What the checks share.

mod compare;
mod glsl;
mod scenes;

use gl_safe::{Context, Error, Feature};

pub use compare::*;
pub use glsl::*;
pub use scenes::*;

pub(super) use super::{Check, Stop, Verdict};

pub type Color = [u8; 4];

pub const RED: Color = [255, 0, 0, 255];
pub const GREEN: Color = [0, 255, 0, 255];
pub const BLUE: Color = [0, 0, 255, 255];
pub const WHITE: Color = [255; 4];
pub const NOTHING: Color = [0; 4];

pub fn floats(color: Color) -> [f32; 4] {
    color.map(|channel| f32::from(channel) / 255.0)
}

/// Has all earlier work done, as far as the context can wait for that.
pub fn settle(gl: &Context) -> Result<(), Error> {
    if gl.supports(Feature::BlockingWaits) { gl.finish() } else { gl.flush() }
}
