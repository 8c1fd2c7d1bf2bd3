//! `cargo xtask test`

use std::env;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::rustdoc::Library;
use crate::shell::{cargo, run, target_dir, test_program, with_x_server};
use crate::{api, generate, matrix, outside, packages, sanitizer, toolkits, untested, upkeep, windows};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Step {
    /// rustfmt, clippy, rustdoc, each cargo feature alone, generated files, the public API, and what no test covers
    Lint,
    /// cargo-deny, actionlint, and a build with the oldest Rust
    Upkeep,
    /// Every test and documentation example, on the default driver
    Unit,
    /// The windowed examples and tests, under Xvfb and Weston
    Windows,
    /// The examples for GTK 4 and GLFW, under Xvfb
    Toolkits,
    /// Packaging, and programs outside the checkout
    Outside,
    /// The tests under AddressSanitizer
    Sanitizer,
    /// The rendering tests, on every driver and under every preset
    Matrix,
}

/// The steps share one choice of packages and features, so that cargo builds each crate once.
pub const EVERYTHING: &str = "--workspace --features full-suite,playground,sdl2,viewer";

pub const NEEDS: [packages::Need; 7] = [
    packages::DRIVER,
    packages::OTHER_DRIVERS,
    packages::X11,
    packages::WINDOWS,
    packages::COMPILERS,
    packages::MODELS,
    packages::CHROMIUM,
];

pub fn run_steps(steps: &[Step]) -> Result<()> {
    packages::ensure(&NEEDS)?;
    for &step in Step::value_variants().iter().filter(|step| steps.is_empty() || steps.contains(step)) {
        let start = Instant::now();
        match step {
            Step::Lint => lint()?,
            Step::Upkeep => upkeep::run()?,
            Step::Unit => unit()?,
            Step::Windows => windows::run()?,
            Step::Toolkits => toolkits::run()?,
            Step::Outside => outside::run()?,
            Step::Sanitizer => sanitizer::run()?,
            Step::Matrix => render(EVERYTHING, "", &[])?,
        }
        eprintln!("{step:?} passed in {} s.", start.elapsed().as_secs());
    }
    Ok(())
}

/// `features` is cargo's arguments for the packages and features to build with.
pub fn render(features: &str, driver: &str, tests: &[String]) -> Result<()> {
    let suite = test_program(&mut cargo(&format!("test {features} --test render")), "render")?;
    let (table, has_passed) = matrix::run(&suite, driver, tests)?;
    println!("\n{table}");
    ensure!(has_passed, "the rendering tests failed");
    Ok(())
}

fn lint() -> Result<()> {
    run(&mut cargo("fmt --all --check"))?;
    generate::run(None, true)?;
    // This is also the run of clippy on the whole workspace.
    untested::run()?;
    for (package, features) in [
        ("gl-sys", "full egl glx wgl platform"),
        // Those that only add conversions know nothing of each other, and share a run.
        ("gl-safe", "cli full glam glam-0-30,half,image,ktx2,mint,nalgebra-0-35 glow log testing cli,exr window"),
        ("gl-safe-egui", "window"),
    ] {
        for feature in [""].into_iter().chain(features.split(' ')) {
            run(cargo("clippy --quiet --no-deps --package").args([
                package,
                "--features",
                feature,
                "--",
                "-D",
                "warnings",
            ]))?;
        }
    }
    run(&mut cargo(
        "check --quiet --package gl-sys --package gl-safe-derive --package gl-safe --package gl-safe-egui",
    ))?;
    for package in ["benches", "fuzz"] {
        run(cargo("fmt --check --manifest-path").arg(format!("{package}/Cargo.toml")))?;
        run(cargo("clippy --quiet --target-dir")
            .arg(target_dir())
            .arg("--manifest-path")
            .arg(format!("{package}/Cargo.toml"))
            .args(["--", "-D", "warnings"]))?;
    }
    api::run(&Library::published(), api::Action::Check)
}

fn unit() -> Result<()> {
    run(&mut with_x_server(&cargo(&format!("test {EVERYTHING}"))))?;
    run(&mut cargo(&format!("test {EVERYTHING} --test gl_info -- --ignored")))?;
    for example in ["triangle", "vendor_extension", "raw_loader"] {
        let folder = tempfile::tempdir()?;
        let program = target_dir().join(format!("debug/examples/{example}{}", env::consts::EXE_SUFFIX));
        run(Command::new(program).arg("--out").arg(folder.path().join("out.png")))?;
        ensure!(std::fs::read(folder.path().join("out.png"))?.starts_with(b"\x89PNG"), "{example} wrote no picture");
    }
    Ok(())
}
