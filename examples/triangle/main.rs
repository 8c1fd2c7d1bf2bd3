//! Draws a triangle with no window, and saves it.
//!
//! `cargo run --example triangle -- --out triangle.png`
#![forbid(unsafe_code)]

#[path = "../common/mod.rs"]
mod common;
mod picture;

fn main() -> std::process::ExitCode {
    common::save_picture("triangle", (512, 512), picture::draw)
}
