//! Runs piglit's `.shader_test` files through the public, safe API. `cargo xtask piglit` unpacks them and calls this.
//!
//! A test counts if it needs nothing of the fixed-function pipeline or the compatibility profile, and piglit's own runner
//! passes it on the same driver. Any counted test that we do not pass is a miss.
#![forbid(unsafe_code)]

mod batch;
mod commands;
mod drawing;
mod linking;
mod numbers;
mod probes;
mod reflection;
mod report;
mod scope;
mod script;
mod session;
mod textures;
mod uniforms;
mod vertex_data;
mod worker;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
enum Mode {
    /// Run piglit's runner and ours, and count
    Compare {
        /// The folder that holds piglit's `bin`, `lib`, `tests` and `generated_tests`
        root: PathBuf,
        /// Run every hand-written test, but only a fixed share of the generated ones
        #[arg(long)]
        sample: bool,
        /// Only the tests whose path contains one of these
        filters: Vec<String>,
    },
    /// Run these files in this process, and print a verdict for each
    Run { files: Vec<PathBuf> },
}

fn main() -> Result<()> {
    match Mode::parse() {
        Mode::Compare { root, sample, filters } => report::compare(&root, sample, &filters),
        Mode::Run { files } => {
            worker::run_all(&files);
            Ok(())
        }
    }
}
