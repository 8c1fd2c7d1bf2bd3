//! The suite that `cargo xtask test` runs on every driver and under every preset.

mod blocks;
mod buffers;
mod capture;
mod compute;
mod debugging;
mod draws;
mod expected_features;
mod foreign_code;
mod formats;
mod framebuffers;
mod mistakes;
mod passes;
mod pictures;
mod programs;
mod queries;
mod random;
mod raster;
mod sampling;
mod shader_text;
#[path = "../support/mod.rs"]
mod support;
mod textures;
mod threads;
mod uniforms;
mod vertex_input;
