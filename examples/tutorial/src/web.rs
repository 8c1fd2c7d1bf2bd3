use gl_safe::web::Canvas;
use gl_safe::web::web_sys::HtmlCanvasElement;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use crate::Renderer;

#[wasm_bindgen]
pub struct View {
    canvas: Canvas,
    renderer: Renderer,
}

#[wasm_bindgen]
impl View {
    #[wasm_bindgen(constructor)]
    pub fn new(element: &HtmlCanvasElement) -> Result<Self, JsError> {
        let canvas = Canvas::new(element)?;
        let renderer = Renderer::new(canvas.context())?;
        Ok(Self { canvas, renderer })
    }

    pub fn draw(&mut self, seconds: f32) -> Result<(), JsError> {
        self.canvas.frame(|target| self.renderer.draw(target, seconds))?;
        Ok(())
    }
}
