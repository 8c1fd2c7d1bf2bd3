//! References of floats, for light beyond white and for depth.

mod compare;
mod exr_file;
mod image;
mod preview;

pub use compare::FloatDifference;
pub(super) use compare::Tolerance;
pub use image::FloatImage;
