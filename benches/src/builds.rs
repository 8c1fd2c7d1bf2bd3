//! A clean debug build of a crate that has one dependency.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::measure::{least_in_turns, row, seconds, time};

const ROUNDS: usize = 3;

pub fn compare() -> Result<()> {
    let ours =
        |name: &str| format!("{name} = {{ path = {:?} }}", Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name));
    let glium = "glium = { version = \"0.36\", default-features = false }";
    let dependencies = [&ours("gl-safe"), &ours("gl-sys"), glium, "glow = \"0.18\"", "gl = \"0.14\""];
    let [safe, sys, glium, glow, gl] = least_in_turns(ROUNDS, |index| build(dependencies[index]))?;
    row("A clean debug build with `gl-safe`", safe, ("glium, with no default features", glium), Some(1.0), seconds);
    row("A clean debug build with `gl-safe`", safe, ("glow", glow), None, seconds);
    row("A clean debug build with `gl-sys`", sys, ("`gl`", gl), Some(1.0), seconds);
    Ok(())
}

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
    cargo("fetch").and_then(|_| cargo("build"))
}
