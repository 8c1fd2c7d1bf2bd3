//! What a user meets from outside the checkout: the packages and a git URL.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::manual;
use crate::packages::{self, Need};
use crate::shell::{self, cargo, output, root, target_dir};

const PUBLISHED: [&str; 4] = ["gl-sys", "gl-safe-derive", "gl-safe", "gl-safe-egui"];

pub fn run() -> Result<()> {
    packages::ensure(&[Need { what: "git", debian: &["git"], elsewhere: "git" }])?;
    let folder = tempfile::tempdir()?;
    let url = snapshot(&folder.path().join("repository"))?;
    let user = folder.path().join("user");

    run_programs(&user, &format!("{{ git = {url:?} }}"), "")?;
    let tree = output(&mut in_crate(&user, "tree --prefix none")).context("cargo tree failed")?;
    ensure!(
        !["winit", "glutin", "sdl2", "clap"].iter().any(|name| tree.contains(name)),
        "the default features are too heavy:\n{tree}"
    );

    shell::run(
        in_crate(&user, "install --quiet --debug gl-safe --features cli --git")
            .arg(&url)
            .arg("--root")
            .arg(folder.path()),
    )?;
    shell::run(Command::new(folder.path().join("bin/gl-info")).args(["--require", "shaders"]))?;

    // The verification is left to the program below, which builds the same archives.
    shell::run(
        cargo("package --quiet --allow-dirty --no-verify").args(PUBLISHED.iter().flat_map(|name| ["--package", name])),
    )?;
    let mut patches = String::new();
    for name in PUBLISHED {
        let versioned = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        shell::run(
            Command::new("tar")
                .arg("-xzmf")
                .arg(target_dir().join(format!("package/{versioned}.crate")))
                .current_dir(folder.path()),
        )?;
        ensure!(
            ["README.md", "LICENSE-MIT", "LICENSE-APACHE"].iter().all(|file| folder
                .path()
                .join(&versioned)
                .join(file)
                .is_file()),
            "{name} lacks a file"
        );
        patches += &format!("{name} = {{ path = \"../{versioned}\" }}\n");
    }
    let version = format!("{:?}", env!("CARGO_PKG_VERSION"));
    run_programs(&folder.path().join("from-packages"), &version, &patches)
}

/// A repository of the checkout as it is now, committed or not, and its URL.
fn snapshot(repository: &Path) -> Result<String> {
    shell::run(Command::new("git").args(["init", "--quiet", "--bare", "--initial-branch=main"]).arg(repository))?;
    for arguments in [
        "add --all",
        "-c user.name=xtask -c user.email=xtask@invalid -c commit.gpgsign=false commit --quiet --no-verify --message=snapshot",
    ] {
        shell::run(
            Command::new("git")
                .env("GIT_DIR", repository)
                .env("GIT_WORK_TREE", root())
                .current_dir(root())
                .args(arguments.split(' ')),
        )?;
    }
    Ok(format!("file://{}", repository.display()))
}

fn in_crate(folder: &Path, arguments: &str) -> Command {
    let mut command = cargo(arguments);
    command.current_dir(folder).env("CARGO_TARGET_DIR", target_dir().join("outside"));
    command
}

/// The first Rust program of a page, as a user would paste it.
fn first_program(page: &str) -> Result<String> {
    let program = manual::first_block(page, "rust")?;
    Ok(format!("#![forbid(unsafe_code)]\n{program}"))
}

/// Runs the first program of the README, and that of the page on egui. `source` says where both crates come from.
fn run_programs(folder: &Path, source: &str, patches: &str) -> Result<()> {
    let manifest = format!(
        r#"[package]
name = "user"
edition = "2021"

[dependencies]
bytemuck = {{ version = "1", features = ["derive"] }}
gl-safe = {source}
gl-safe-egui = {source}

[patch.crates-io]
{patches}"#
    );
    fs::create_dir_all(folder.join("src/bin"))?;
    fs::write(folder.join("Cargo.toml"), manifest)?;
    fs::write(folder.join("src/bin/triangle.rs"), first_program("README.md")?)?;
    fs::write(folder.join("src/bin/widget.rs"), first_program("docs/egui.md")?)?;

    shell::run(&mut in_crate(folder, "run --quiet --bin triangle"))?;
    ensure!(fs::read(folder.join("triangle.png"))?.starts_with(b"\x89PNG"), "the README's program wrote no PNG");
    // It asserts the pixel that it paints.
    shell::run(&mut in_crate(folder, "run --quiet --bin widget"))
}
