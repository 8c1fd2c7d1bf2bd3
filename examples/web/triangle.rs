//! The triangle on a canvas. It is the smallest program, whose size `cargo xtask web` measures.
#![cfg(target_family = "wasm")]

#[path = "../triangle/picture.rs"]
mod picture;

use gl_safe::web::Canvas;
use gl_safe::web::web_sys::HtmlCanvasElement;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

/// Draws it.
#[wasm_bindgen]
pub fn draw_triangle(canvas: &HtmlCanvasElement) -> Result<(), JsError> {
    Canvas::new(canvas)?.frame(picture::draw)?;
    Ok(())
}
