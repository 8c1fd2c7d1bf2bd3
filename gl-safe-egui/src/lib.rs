//! Paints [egui] with [`gl_safe`], on OpenGL 2.1, OpenGL ES 2.0, WebGL 1 and everything later.
//!
//! | To | Use |
//! |---|---|
//! | show egui in a window | `Gui`, with the cargo feature `window` |
//! | take a picture of a screen in a test | [`Offscreen`] |
//! | paint egui's output yourself, or show your own textures | [`Painter`] |
//! | draw inside a widget | [`paint_callback`] |
//!
//! ```
//! let gl = gl_safe::Context::headless()?;
//! let mut screen = gl_safe_egui::Offscreen::new(&gl, 200, 100)?;
//! let image = screen.capture(|ui| {
//!     ui.heading("Hello");
//! })?;
//! assert_eq!((image.width(), image.height()), (200, 100));
//! # Ok::<(), gl_safe::Error>(())
//! ```
//!
//! # Cargo features
//!
//! | Feature | Adds |
//! |---|---|
//! | `default_fonts` | egui's own fonts. It is the only one that is on by default. |
//! | `window` | `Gui` |
//! | `clipboard`, `links` | The system's clipboard and its browser, for a `Gui` |
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod callback;
mod error;
mod geometry;
#[cfg(feature = "window")]
mod gui;
mod offscreen;
mod painter;
mod shading;
mod textures;

pub use callback::paint_callback;
pub use egui;
pub use error::Error;
#[cfg(feature = "window")]
pub use gui::Gui;
pub use offscreen::Offscreen;
pub use painter::Painter;
