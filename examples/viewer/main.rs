//! Shows a glTF 2.0 file, in a window or as a PNG.
//!
//! `cargo run --release --features viewer --example viewer -- MODEL [--out FILE]`
#![forbid(unsafe_code)]

mod camera;
#[path = "../common/darkroom.rs"]
#[expect(dead_code, unused_imports, reason = "the viewer has its own recipe and its own shaders")]
mod darkroom;
mod model;
mod panel;
mod render;
#[path = "../common/tool.rs"]
mod tool;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context as _, Result};
use clap::Parser;
use gl_safe::Context;

use camera::Camera;
use model::Model;
use panel::Viewer;
use render::{Environment, Renderer, View};

#[derive(Parser)]
#[command(about = "Shows a glTF 2.0 file", allow_negative_numbers = true)]
struct Options {
    /// A .gltf or .glb file
    model: PathBuf,
    #[command(flatten)]
    output: tool::Output,
    /// A KTX2 cube map to light the model with
    #[arg(long, value_name = "FILE")]
    environment: Option<PathBuf>,
    /// The moment of the first animation to show
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0)]
    time: f32,
    /// Where the camera starts, in degrees around the model and above it
    #[arg(long, num_args = 2, value_names = ["AROUND", "ABOVE"], default_values = ["30", "20"])]
    angles: Vec<f32>,
}

fn open(gl: &Context, options: &Options) -> Result<Viewer> {
    let about_model = || format!("cannot show {}", options.model.display());
    let model = Model::load(&options.model).with_context(about_model)?;
    let environment = Environment::new(gl, options.environment.as_deref())?;
    let renderer = Renderer::new(gl, model, environment).with_context(about_model)?;
    let camera = Camera::new(options.angles[0], options.angles[1]);
    Ok(Viewer::new(renderer, View::new(camera, options.time)))
}

fn main() -> ExitCode {
    let options = Options::parse();
    tool::run(&options.model, &options.output, |gl| open(gl, &options))
}
