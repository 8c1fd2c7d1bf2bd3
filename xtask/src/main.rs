//! The project's tasks.

mod generate;
mod packages;
mod shell;
mod wheel;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "The project's tasks")]
enum Task {
    /// Write gl-sys/src/generated from the Khronos registry
    Generate {
        /// A folder with gl.xml, egl.xml, glx.xml or wgl.xml, or a checkout of a Khronos registry
        /// [default: the pinned copy]
        #[arg(long, value_name = "DIR")]
        registry: Option<PathBuf>,
        /// Write nothing, and fail if the checked-in code differs
        #[arg(long)]
        check: bool,
    },
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Generate { registry, check } => generate::run(registry, check),
    }
}
