//! A galaxy, simulated by a compute shader, or by transform feedback where there is none.
//!
//! `cargo run --example particles -- --out particles.png`, and again with `GL_SAFE_EMULATE=macos`
#![forbid(unsafe_code)]

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/darkroom.rs"]
mod darkroom;
mod galaxy;

fn main() -> std::process::ExitCode {
    common::save_picture("particles", (1280, 720), |target| {
        match galaxy::draw(target, 400_000)? {
            None => println!("Simulated with a compute shader."),
            Some(missing) => println!("Simulated with transform feedback, since {missing}."),
        }
        Ok(())
    })
}
