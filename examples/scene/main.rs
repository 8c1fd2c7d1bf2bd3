//! Instanced, textured and lit objects, with a shadow map, multisampling and a post-process pass.
//!
//! `cargo run --example scene -- --out scene.png`
#![forbid(unsafe_code)]

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/darkroom.rs"]
mod darkroom;
mod scene;

fn main() -> std::process::ExitCode {
    common::save_picture("scene", (1280, 720), |target| scene::Scene::new(target.context())?.draw(target, 0.0))
}
