//! A clean debug build of a crate that has one dependency.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::measure::{row, seconds, time};

pub fn compare() -> Result<()> {
    let ours =
        |name: &str| format!("{name} = {{ path = {:?} }}", Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name));
    let (safe, sys) = (build(&ours("gl-safe"))?, build(&ours("gl-sys"))?);
    let glium = build("glium = { version = \"0.36\", default-features = false }")?;
    row("A clean debug build with `gl-safe`", safe, ("glium, with no default features", glium), Some(0.6), seconds);
    row("A clean debug build with `gl-safe`", safe, ("glow", build("glow = \"0.18\"")?), None, seconds);
    row("A clean debug build with `gl-sys`", sys, ("`gl`", build("gl = \"0.14\"")?), Some(1.0), seconds);
    Ok(())
}

/// The quicker of two builds.
fn build(dependency: &str) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    fs::create_dir(folder.path().join("src"))?;
    fs::write(folder.path().join("src/main.rs"), "fn main() {}")?;
    fs::write(
        folder.path().join("Cargo.toml"),
        format!("[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n"),
    )?;
    let cargo = |task: &str| {
        // A path dependency would be built incrementally, which one from a registry is not.
        let settings = [("CARGO_TARGET_DIR", "target"), ("CARGO_INCREMENTAL", "0"), ("RUSTC_WRAPPER", "")];
        let (taken, status) = time(|| {
            Command::new(env!("CARGO")).args([task, "--quiet"]).envs(settings).current_dir(folder.path()).status()
        });
        ensure!(status?.success(), "cargo {task} failed for {dependency}");
        Ok(taken)
    };
    cargo("fetch")?;
    Ok(cargo("build")?.min(cargo("clean").and_then(|_| cargo("build"))?))
}
