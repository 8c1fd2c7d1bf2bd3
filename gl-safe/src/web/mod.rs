//! Drawing in a browser, on WebGL 2 or else WebGL 1. This module exists for `wasm32-unknown-unknown`.
//!
//! A renderer needs no change, but for where it gets its context and its target: from a [`Canvas`], from
//! [`Context::headless`](crate::Context::headless), or from a `window::Window`.
//!
//! ```no_run
//! use gl_safe::web::{Canvas, web_sys::HtmlCanvasElement};
//!
//! fn paint_blue(element: &HtmlCanvasElement) -> Result<(), gl_safe::Error> {
//!     let mut canvas = Canvas::new(element)?;
//!     canvas.frame(|target| target.render(|pass| pass.clear_color([0.0, 0.0, 1.0, 1.0])))?;
//!     Ok(())
//! }
//! ```

mod canvas;
#[cfg(feature = "glow")]
mod for_glow;
mod foreign;
mod source;

pub use canvas::{Canvas, CanvasBuilder, CanvasElement};
pub use source::ImageSource;
pub use {wasm_bindgen, web_sys};
