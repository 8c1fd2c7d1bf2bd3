//! The triangle of `examples/web/triangle.rs` with glow, for its size.
#![cfg(target_family = "wasm")]

#[expect(dead_code, reason = "a triangle needs no texture")]
#[path = "../src/raw.rs"]
mod raw;

use glow::*;
use wasm_bindgen::prelude::{JsCast, JsValue, wasm_bindgen};
use web_sys::HtmlCanvasElement;

const VERTEX: &str = "#version 300 es
    layout(location = 0) in vec2 position;
    layout(location = 1) in vec3 tint;
    out vec3 blend;
    void main() {
        blend = tint;
        gl_Position = vec4(position, 0.0, 1.0);
    }
";

const FRAGMENT: &str = "#version 300 es
    precision highp float;
    in vec3 blend;
    out vec4 color;
    void main() { color = vec4(sqrt(blend), 1.0); }
";

const CORNERS: [[f32; 5]; 3] =
    [[-0.75, -0.75, 1.0, 0.0, 0.0], [0.75, -0.75, 0.0, 1.0, 0.0], [0.0, 0.75, 0.0, 0.0, 1.0]];

/// Draws it.
#[wasm_bindgen]
pub fn draw_triangle(canvas: &HtmlCanvasElement) -> Result<(), JsValue> {
    let context = canvas.get_context("webgl2")?.ok_or("the browser has no webgl2")?;
    let gl = Context::from_webgl2_context(context.unchecked_into());
    // SAFETY: both inputs lie within the three corners of the buffer.
    unsafe {
        gl.use_program(Some(raw::program(&gl, &[(VERTEX_SHADER, VERTEX), (FRAGMENT_SHADER, FRAGMENT)])));
        raw::buffer(&gl, ARRAY_BUFFER, bytemuck::cast_slice(&CORNERS), STATIC_DRAW);
        gl.vertex_attrib_pointer_f32(0, 2, FLOAT, false, 20, 0);
        gl.vertex_attrib_pointer_f32(1, 3, FLOAT, false, 20, 8);
        gl.enable_vertex_attrib_array(0);
        gl.enable_vertex_attrib_array(1);
        gl.clear_color(0.08, 0.08, 0.12, 1.0);
        gl.clear(COLOR_BUFFER_BIT);
        gl.draw_arrays(TRIANGLES, 0, 3);
    }
    Ok(())
}
