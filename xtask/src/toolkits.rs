//! The examples for GTK 4 and GLFW, which are a workspace of their own.

use anyhow::Result;

use crate::packages::{self, Need};
use crate::shell::{self, cargo, target_dir, with_x_server};

const MANIFEST: &str = "--manifest-path examples/toolkits/Cargo.toml";

pub const TOOLKITS: Need = Need {
    what: "GTK 4, GLFW and xwd",
    debian: &["libgtk-4-dev", "libglfw3-dev", "x11-apps"],
    elsewhere: "GTK 4 and GLFW 3.3 with their development files, and xwd",
};

pub fn run() -> Result<()> {
    packages::ensure(&[TOOLKITS])?;
    shell::run(&mut cargo(&format!("fmt --check {MANIFEST}")))?;
    let mut test = cargo(&format!("test {MANIFEST}"));
    test.env("CARGO_TARGET_DIR", target_dir().join("toolkits"));
    // This is what `cargo clippy` sets. Running that too would compile GTK's bindings twice.
    test.env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver").env("CLIPPY_ARGS", "-Dwarnings");
    shell::run(&mut with_x_server(&test))
}
