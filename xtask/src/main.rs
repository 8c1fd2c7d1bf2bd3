//! The project's tasks.

mod api;
mod conda;
mod cross;
mod generate;
mod manual;
mod matrix;
mod new_mesa;
mod outside;
mod packages;
mod piglit;
#[cfg(test)]
mod registry_test;
mod rustdoc;
mod sanitizer;
mod shell;
mod study;
mod test;
mod toolkits;
mod untested;
mod upkeep;
mod web;
mod wheel;
mod windows;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

use crate::rustdoc::Library;
use crate::shell::{cargo, run};

#[derive(Parser)]
#[command(
    bin_name = "cargo xtask",
    about = "The project's tasks. On Debian and Ubuntu, each first installs the packages that it lacks."
)]
enum Task {
    /// Render the triangle example to a PNG file
    Demo {
        /// The file to write
        #[arg(long, value_name = "FILE", default_value = "triangle.png")]
        out: PathBuf,
    },
    /// Install the system packages that `test`, `cross`, `web` and `piglit` need, so that those can then run side by side
    Install,
    /// Run every check and test
    Test {
        /// Only these steps
        steps: Vec<test::Step>,
    },
    /// Run only the rendering tests, on every driver and under every preset
    Matrix {
        /// Only on the drivers whose name contains this
        #[arg(long, value_name = "NAME", default_value = "")]
        driver: String,
        /// Only the tests whose name contains one of these
        tests: Vec<String>,
    },
    /// Run the Windows tests under Wine, and type-check macOS, Android and 32-bit Windows, with the cargo in
    /// GL_CROSS_CARGO if that is set
    Cross,
    /// Run the rendering tests in a browser, on WebGL 2 and 1, with rustup's target or else the cargo in GL_WEB_CARGO
    Web(web::Options),
    /// Run piglit's shader tests through the safe API, and count those that its own runner passes
    Piglit {
        /// Only the fixed sample that CI runs
        #[arg(long)]
        sample: bool,
        /// Only the tests whose path contains one of these
        tests: Vec<String>,
    },
    /// Measure against glow, gl and glium
    Bench {
        /// Only these of: draws, frames, lists, egui, loading, transfers, ranges, images, builds
        groups: Vec<String>,
    },
    /// Count the mistakes of `Comparison::across_drivers`, pixelmatch and FLIP, on scenes with planted regressions
    Study {
        /// It decides where things lie in the scenes
        #[arg(long, default_value_t = 100)]
        seed: u64,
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
    /// Check that the public API has all that was released, and write its listings
    Api {
        /// Write nothing, and fail if a listing is out of date
        #[arg(long)]
        check: bool,
        /// Also record the API as released, so that later code must keep all of it
        #[arg(long, conflicts_with = "check")]
        freeze: bool,
    },
    /// Run clippy, and name each public function that no test calls and each `Rule` that no test asserts
    Untested,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Demo { out } => {
            packages::ensure(&[packages::DRIVER])?;
            run(cargo("run --example triangle -- --out").arg(std::path::absolute(out)?))
        }
        Task::Install => {
            let others = [toolkits::TOOLKITS, cross::WINE, piglit::RUNNER_LIBRARIES, packages::PIP];
            packages::ensure(&test::NEEDS.into_iter().chain(others).collect::<Vec<_>>())
        }
        Task::Test { steps } => test::run_steps(&steps),
        Task::Matrix { driver, tests } => {
            packages::ensure(&[packages::DRIVER, packages::OTHER_DRIVERS])?;
            test::render("--features painter", &driver, &tests)
        }
        Task::Piglit { sample, tests } => piglit::run_tests(sample, &tests),
        Task::Web(options) => web::run(&options),
        Task::Cross => cross::run(),
        Task::Bench { groups } => {
            packages::ensure(&[
                packages::DRIVER,
                packages::Need { what: "callgrind", debian: &["valgrind"], elsewhere: "Valgrind" },
            ])?;
            run(cargo("run --release --manifest-path benches/Cargo.toml --target-dir")
                .arg(shell::target_dir())
                .arg("--")
                .args(groups))
        }
        Task::Study { seed } => study::run(seed),
        Task::Generate { registry, check } => generate::run(registry, check),
        Task::Api { check: true, .. } => api::run(&Library::published(), api::Action::Check),
        Task::Api { freeze: true, .. } => api::run(&Library::published(), api::Action::Freeze),
        Task::Api { .. } => api::run(&Library::published(), api::Action::Write),
        Task::Untested => untested::run(),
    }
}
