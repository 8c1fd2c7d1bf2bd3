//! Image tests for a renderer, with no display. This module needs the cargo feature `testing`.
//!
//! ```no_run
//! use gl_safe::{Error, Framebuffer, testing};
//!
//! #[test]
//! fn the_sky_is_blue() -> Result<(), Error> {
//!     let gl = testing::context();
//!     let target = Framebuffer::offscreen(&gl, 64, 64)?;
//!     target.render(|pass| pass.clear_color([0.0, 0.0, 1.0, 1.0]))?;
//!     testing::assert_image(&target.read_image()?, "tests/references/sky.png");
//!     Ok(())
//! }
//! # fn main() {}
//! ```
//!
//! Run once with `GL_SAFE_BLESS=1` to write the references. A failure writes its images and an HTML report to
//! `target/gl-safe-report`, or to the folder that `GL_SAFE_REPORT_DIR` names.
#![allow(clippy::test_attr_in_doctest)]

mod bless;
mod check;
mod comparison;
mod difference;
mod failure;
mod fields;
#[cfg(feature = "exr")]
mod floats;
mod images;
mod mask;
mod perceptual;
mod picture;
mod presets;
mod reference;
mod report;
mod run;
mod test_context;
mod usage;

use std::path::Path;

pub use comparison::Comparison;
pub use difference::Difference;
pub use failure::{Failure, Problem};
#[cfg(feature = "exr")]
pub use floats::{FloatDifference, FloatImage};
pub use presets::{for_each_preset, for_presets};
pub use report::{AcceptError, AcceptFor, ReportedFailure, accept, reported_failures};
pub use test_context::{TestContext, context};
pub use usage::unused_references;

use crate::image::Image;

/// Compares an image with a reference PNG, exactly. [`Comparison`] has the options.
///
/// # Panics
///
/// As for [`Comparison::assert`].
#[track_caller]
pub fn assert_image(image: &Image, reference: impl AsRef<Path>) {
    Comparison::exact().assert(image, reference);
}
