//! egui's own demos, and `egui_glow` to paint them with, for the tests and the benchmark of `gl-safe-egui`.

mod convert;
mod frames;
mod with_glow;

pub use frames::{Frame, color_test, demo_start, demo_windows};
pub use with_glow::GlowPainter;
