//! Mountains, tessellated by their distance, or drawn from a fixed grid where there is no tessellation.
//!
//! `cargo run --example terrain -- --out terrain.png`, and again with `GL_SAFE_EMULATE=gles3`
#![forbid(unsafe_code)]

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/darkroom.rs"]
mod darkroom;
mod landscape;

fn main() -> std::process::ExitCode {
    common::save_picture("terrain", (1280, 720), |target| {
        match landscape::draw(target, 1024)? {
            None => println!("Tessellated."),
            Some(missing) => println!("Drew a fixed grid, since {missing}."),
        }
        Ok(())
    })
}
