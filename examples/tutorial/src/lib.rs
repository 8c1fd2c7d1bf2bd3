#![forbid(unsafe_code)]

mod mesh;
mod renderer;
#[cfg(target_family = "wasm")]
mod web;

pub use renderer::Renderer;
