//! The suite that `cargo xtask test` runs on every driver and under every preset.

mod blocks;
mod boundaries;
mod buffers;
mod capabilities;
mod capture;
mod clipping;
mod compute;
mod copies;
mod debugging;
#[rustfmt::skip]
mod dirt;
mod draws;
mod dynamic_values;
mod expected_features;
mod feedback;
mod foreign_code;
mod formats;
mod framebuffers;
#[path = "../support/interruptions.rs"]
mod interruptions;
mod layouts;
mod lengths;
mod limits;
mod linking;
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
mod shader_text;
mod shapes;
mod state;
mod stencil_ops;
#[path = "../support/mod.rs"]
mod support;
mod sweep;
mod targets;
mod textures;
mod threads;
mod unfed;
mod uniforms;
mod vertex_input;
mod ways;
