//! The `scene` and `particles` examples in a page. Their renderers are the same files as on a desktop.
//!
//! `cargo xtask web --serve`
#![cfg(target_family = "wasm")]
#![forbid(unsafe_code)]

#[path = "../common/darkroom.rs"]
mod darkroom;
#[path = "../particles/galaxy.rs"]
mod galaxy;
#[path = "../scene/scene.rs"]
mod scene;

use gl_safe::web::Canvas;
use gl_safe::web::web_sys::HtmlCanvasElement;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

/// The scene, which the page asks for a frame whenever the browser wants one.
#[wasm_bindgen]
#[allow(missing_debug_implementations)]
pub struct Animation {
    canvas: Canvas,
    scene: scene::Scene,
}

#[wasm_bindgen]
impl Animation {
    /// Makes the context and the scene.
    #[wasm_bindgen(constructor)]
    pub fn new(element: &HtmlCanvasElement) -> Result<Self, JsError> {
        let canvas = open(element)?;
        let scene = scene::Scene::new(canvas.context())?;
        Ok(Self { canvas, scene })
    }

    /// Draws it as it is after this long.
    pub fn draw(&mut self, seconds: f32) -> Result<(), JsError> {
        self.canvas.frame(|target| self.scene.draw(target, seconds))?;
        Ok(())
    }

    /// The version of WebGL and the renderer.
    pub fn description(&self) -> String {
        self.canvas.context().description().to_string()
    }
}

/// Simulates and draws the galaxy, and says how.
#[wasm_bindgen]
pub fn draw_galaxy(element: &HtmlCanvasElement, stars: usize) -> Result<String, JsError> {
    let missing = open(element)?.frame(|target| galaxy::draw(target, stars))?.flatten();
    Ok(missing.map_or_else(String::new, |missing| format!("Simulated with transform feedback, since {missing}.")))
}

/// The contents are kept, so that a visitor can save the picture.
fn open(element: &HtmlCanvasElement) -> Result<Canvas, gl_safe::Error> {
    Canvas::builder(element).keep_contents(true).build()
}
