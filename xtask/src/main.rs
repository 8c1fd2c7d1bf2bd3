//! The project's tasks.

mod generate;
mod matrix;
mod packages;
mod shell;
mod wheel;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Parser;

use crate::shell::{cargo, run};

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "The project's tasks")]
enum Task {
    /// Render the triangle example to a PNG file
    Demo {
        /// The file to write
        #[arg(long, value_name = "FILE", default_value = "triangle.png")]
        out: PathBuf,
    },
    /// Run only the rendering tests, on every driver and under every preset
    Matrix {
        /// Only on the drivers whose name contains this
        #[arg(long, value_name = "NAME", default_value = "")]
        driver: String,
        /// Only the tests whose name contains one of these
        tests: Vec<String>,
    },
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
        Task::Demo { out } => {
            packages::ensure(&[packages::DRIVER])?;
            run(cargo("run --example triangle -- --out").arg(std::path::absolute(out)?))
        }
        Task::Matrix { driver, tests } => {
            packages::ensure(&[packages::DRIVER, packages::OTHER_DRIVERS])?;
            let suite = shell::test_program(&mut cargo("test --test render"), "render")?;
            let (table, has_passed) = matrix::run(&suite, &driver, &tests)?;
            println!("\n{table}");
            ensure!(has_passed, "the rendering tests failed");
            Ok(())
        }
        Task::Generate { registry, check } => generate::run(registry, check),
    }
}
