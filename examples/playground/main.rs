//! Runs a fragment shader file, reloads it when it is saved, and gives each of its uniforms a control.
//!
//! `cargo run --release --features playground --example playground -- examples/playground/sample/rings.frag`
#![forbid(unsafe_code)]

mod controls;
mod effect;
mod playground;
#[path = "../common/tool.rs"]
mod tool;
mod watch;
mod widgets;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context as _, Result};
use clap::Parser;
use gl_safe::Context;

use playground::Playground;

#[derive(Parser)]
#[command(about = "Runs a fragment shader, and reloads it when it is saved", allow_negative_numbers = true)]
struct Options {
    /// A fragment shader. It can read the input `uv`, and the uniforms `time`, `resolution` and `mouse`
    shader: PathBuf,
    #[command(flatten)]
    output: tool::Output,
    /// The first value of `time`
    #[arg(long, value_name = "SECONDS", default_value_t = 0.0)]
    time: f64,
    /// Give a uniform its numbers, joined by commas, or a sampler its PNG or KTX2 file
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
}

fn open(gl: &Context, options: &Options) -> Result<Playground> {
    let mut playground = Playground::new(gl, &options.shader, options.time);
    // A window shows the error and waits for a better file, unless there is a uniform to set now.
    if options.output.out.is_some() || !options.set.is_empty() {
        playground.check()?;
    }
    for setting in &options.set {
        let (name, value) = setting.split_once('=').with_context(|| format!("{setting:?} is not NAME=VALUE"))?;
        playground.set(name, value).with_context(|| format!("cannot set {name:?}"))?;
    }
    Ok(playground)
}

fn main() -> ExitCode {
    let options = Options::parse();
    tool::run(&options.shader, &options.output, |gl| open(gl, &options))
}
