//! The suite that `cargo xtask test` runs on every driver and under every preset.

#[cfg(target_family = "wasm")]
#[macro_use]
extern crate browser_test;

mod awaiting;
mod blocks;
mod boundaries;
#[cfg(target_family = "wasm")]
mod browser;
mod buffers;
mod capabilities;
mod capture;
mod clipping;
mod compute;
mod copies;
mod counting;
mod debug_text;
mod debugging;
#[rustfmt::skip]
mod dirt;
mod draws;
mod dynamic_values;
#[cfg(not(target_family = "wasm"))]
mod egl_images;
#[cfg(feature = "painter")]
mod egui_painter;
mod expected_features;
mod feedback;
mod foreign_code;
mod formats;
mod framebuffers;
mod hosts;
#[path = "../support/interruptions.rs"]
mod interruptions;
mod ktx2_files;
mod layouts;
mod lengths;
mod limits;
mod linking;
mod lists;
mod mismatches;
mod mistakes;
mod objects;
mod optional_formats;
mod ordering;
mod outputs;
mod passes;
mod pictures;
mod programs;
mod queries;
mod random;
mod rare_state;
mod raster;
mod reflection;
mod regions;
mod sampler_settings;
mod sampling;
mod self_test;
mod separable;
mod shader_text;
mod shapes;
mod spirv;
mod state;
mod stencil_ops;
mod streams;
#[path = "../support/mod.rs"]
mod support;
mod sweep;
mod targets;
mod textures;
#[cfg(not(target_family = "wasm"))]
mod threads;
mod transfers;
mod unfed;
mod uniform_reads;
mod uniforms;
mod vertex_input;
mod views;
mod ways;
mod webgl_rules;
