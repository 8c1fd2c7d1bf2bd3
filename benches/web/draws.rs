//! The renderers of the native benchmark, for a page to time.
#![cfg(target_family = "wasm")]

#[path = "../src/contenders/contender.rs"]
mod contender;
#[path = "../src/raw.rs"]
mod raw;
#[path = "../src/scene.rs"]
mod scene;
#[path = "../src/contenders/with_gl_safe.rs"]
mod with_gl_safe;
#[path = "../src/contenders/with_glow.rs"]
mod with_glow;

use contender::Contender;
use scene::{Item, Work};
use wasm_bindgen::prelude::{JsError, wasm_bindgen};
use web_sys::WebGl2RenderingContext;

/// A renderer, and what it draws.
#[wasm_bindgen]
#[expect(missing_debug_implementations, reason = "only JavaScript sees it")]
pub struct Runner {
    contender: Box<dyn Contender>,
    items: Vec<Item>,
}

#[wasm_bindgen]
impl Runner {
    /// With gl-safe, on a context of its own.
    pub fn ours(work: &str, draws: usize) -> Result<Self, JsError> {
        let work = work_named(work)?;
        let renderer = with_gl_safe::Renderer::new(&gl_safe::Context::headless()?, work)?;
        Ok(Self::new(renderer, work, draws))
    }

    /// With glow. Tuned code skips what is bound already.
    pub fn glow(work: &str, draws: usize, is_tuned: bool, context: WebGl2RenderingContext) -> Result<Self, JsError> {
        let work = work_named(work)?;
        let renderer = with_glow::Renderer::new(glow::Context::from_webgl2_context(context), work, is_tuned);
        Ok(Self::new(renderer, work, draws))
    }

    /// Issues the draws.
    pub fn frame(&self) -> Result<(), JsError> {
        self.contender.frame(&self.items).map_err(for_script)
    }

    /// Waits for the picture.
    pub fn pixels(&self) -> Result<Vec<u8>, JsError> {
        self.contender.pixels().map_err(for_script)
    }

    fn new(contender: impl Contender + 'static, work: Work, draws: usize) -> Self {
        Self { contender: Box::new(contender), items: scene::items(work, draws.min(scene::DRAWS)) }
    }
}

fn work_named(name: &str) -> Result<Work, JsError> {
    match name {
        "uniforms" => Ok(Work::Uniforms),
        "sorted" => Ok(Work::Sorted),
        "unsorted" => Ok(Work::Unsorted),
        _ => Err(JsError::new("there is no such work")),
    }
}

fn for_script(error: anyhow::Error) -> JsError {
    JsError::new(&error.to_string())
}
