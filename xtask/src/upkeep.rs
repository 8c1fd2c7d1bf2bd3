//! The checks of what surrounds the code: its dependencies, its workflows, and the oldest Rust that builds it.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use crate::shell::{self, output, root, target_dir};
use crate::{conda, manual};

/// The workspace's `rust-version`.
const OLDEST_RUST: &str = env!("CARGO_PKG_RUST_VERSION");

/// The features of `gl-safe`, without those for nalgebra and older versions of glam, which take long to build.
const FEATURES: &str = "cli,exr,full,glam,glow,half,image,ktx2,log,mint,window";

pub fn run() -> Result<()> {
    check_dependencies()?;
    check_workflows()?;
    build_with_oldest_rust()
}

/// A program on the path, or else conda-forge's.
fn program(name: &str, version: &str) -> Result<Option<Command>> {
    if output(Command::new(name).arg("--version")).is_some() {
        return Ok(Some(Command::new(name)));
    }
    let Some(prefix) = conda::install(&format!("{name}-{version}"), &[&format!("{name}={version}")])? else {
        eprintln!("{name} did not run. Install it, or micromamba.");
        return Ok(None);
    };
    Ok(Some(Command::new(prefix.join("bin").join(name))))
}

fn check_dependencies() -> Result<()> {
    let Some(mut deny) = program("cargo-deny", "0.19")? else { return Ok(()) };
    // Advisories change with no commit of ours, so the workflow checks them apart from the tests.
    shell::run(deny.args(["check", "bans", "licenses", "sources"]).current_dir(root()))
}

fn check_workflows() -> Result<()> {
    let Some(mut actionlint) = program("actionlint", "1.7")? else { return Ok(()) };
    let workflow = manual::first_block("docs/testing.md", "yaml")?;
    let folder = tempfile::tempdir()?;
    let from_manual = folder.path().join("manual.yml");
    fs::write(&from_manual, workflow)?;
    shell::run(actionlint.arg(root().join(".github/workflows/ci.yml")).arg(from_manual))
}

fn build_with_oldest_rust() -> Result<()> {
    let Some(folder) = oldest_rust_programs()? else {
        eprintln!("Rust {OLDEST_RUST} did not run. Install it with rustup, or install micromamba.");
        return Ok(());
    };
    let mut cargo = Command::new(folder.join("cargo"));
    cargo.current_dir(root()).args(["check", "--quiet", "--package", "gl-safe", "--features", FEATURES]);
    cargo.env("RUSTC", folder.join("rustc")).env("CARGO_TARGET_DIR", target_dir().join("oldest-rust"));
    // conda-forge's Rust would look for a C compiler of its own.
    shell::run(cargo.env("RUSTFLAGS", "-Clinker=cc"))
}

/// The folder of its `cargo` and `rustc`, from rustup or else from conda-forge.
fn oldest_rust_programs() -> Result<Option<PathBuf>> {
    let mut rustup = Command::new("rustup");
    rustup.args(["which", "--toolchain", OLDEST_RUST, "cargo"]).env("RUSTUP_AUTO_INSTALL", "0");
    if let Some(cargo) = output(&mut rustup) {
        return Ok(PathBuf::from(cargo.trim()).parent().map(PathBuf::from));
    }
    let prefix = conda::install(&format!("rust-{OLDEST_RUST}"), &[&format!("rust={OLDEST_RUST}")])?;
    Ok(prefix.map(|prefix| prefix.join("bin")))
}
