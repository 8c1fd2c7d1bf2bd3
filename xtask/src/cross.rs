//! `cargo xtask cross`

use std::env;
use std::process::Command;

use anyhow::Result;

use crate::packages::{self, Need};
use crate::shell::{self, cargo, root, with_x_server};

const WINDOWS: &str = "x86_64-pc-windows-gnu";
const ONLY_CHECKED: [&str; 2] = ["aarch64-apple-darwin", "i686-pc-windows-gnu"];
const ANDROID: &str = "aarch64-linux-android";

pub const WINE: Need = Need {
    what: "Wine and MinGW",
    debian: &["wine", "wine64", "gcc-mingw-w64-x86-64-win32", "binutils-mingw-w64-i686"],
    elsewhere: "both",
};

pub fn run() -> Result<()> {
    let own_cargo = env::var_os("GL_CROSS_CARGO").filter(|path| !path.is_empty());
    // A path is the caller's, and cargo runs in the workspace.
    let own_cargo = own_cargo.map(|path| std::fs::canonicalize(&path).map_or(path, Into::into));
    packages::ensure(&[packages::DRIVER, packages::X11, WINE])?;
    if own_cargo.is_none() {
        shell::run(Command::new("rustup").args(["target", "add", WINDOWS, ANDROID]).args(ONLY_CHECKED))?;
    }
    let for_target = |target: &str, arguments: &str| {
        let mut command = own_cargo.as_ref().map_or_else(|| cargo(""), Command::new);
        if own_cargo.is_none() {
            command.env("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER", "wine");
        }
        command.current_dir(root()).args(arguments.split(' ')).args(["--target", target]);
        command
    };
    let check = "check --package gl-sys --package gl-safe --features gl-safe/testing";
    // One command for both keeps two cores busy.
    let [first, second] = ONLY_CHECKED;
    shell::run(&mut for_target(first, &format!("{check},gl-safe/window --target {second}")))?;
    // On Android, winit needs the application to choose its kind of activity.
    shell::run(&mut for_target(ANDROID, check))?;
    let packages = "--package gl-examples --package gl-sys --features gl-examples/window,gl-examples/full-suite";
    shell::run(&mut for_target(WINDOWS, &format!("build {packages} --example window")))?;
    let tests = "--lib --test contexts --test driver --test render --test windows";
    shell::run(&mut with_x_server(&for_target(WINDOWS, &format!("test {packages} {tests}"))))
}
