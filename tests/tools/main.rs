//! The viewer, the playground and the tutorial's cube, started as a user starts them. Some tests need `Xvfb`, `xwd` and `xdotool`.

mod gltf_file;
#[path = "../support/ktx2.rs"]
#[expect(dead_code, reason = "these tests need few of the formats")]
mod ktx2;
mod playground;
mod screen;
mod tool;
mod tutorial;
mod viewer_features;
mod viewer_models;
