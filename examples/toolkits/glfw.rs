//! Our scene, in a window of GLFW's.
//!
//! `cargo run --release --manifest-path examples/toolkits/Cargo.toml --no-default-features --features glfw`

#[path = "../common/darkroom.rs"]
mod darkroom;
#[path = "../common/frames.rs"]
mod frames;
#[path = "../scene/scene.rs"]
mod scene;

use std::error::Error;

use gl_safe::{Context, HostFrame};
use glfw::{Context as _, OpenGlProfileHint, WindowHint, WindowMode};

fn main() -> Result<(), Box<dyn Error>> {
    let mut frames = frames::Frames::from_command_line();
    let mut glfw = glfw::init(|_, message| eprintln!("GLFW: {message}"))?;
    glfw.window_hint(WindowHint::ContextVersion(3, 3));
    glfw.window_hint(WindowHint::OpenGlProfile(OpenGlProfileHint::Core));
    glfw.window_hint(WindowHint::OpenGlForwardCompat(true));
    let (width, height) = frames.size();
    let (mut window, _events) =
        glfw.create_window(width, height, "gl-safe", WindowMode::Windowed).ok_or("GLFW opened no window")?;
    window.make_current();

    // SAFETY: `window` owns the context and is dropped after `gl` and `scene`, and nothing else draws with it.
    let gl = unsafe { Context::adopt_current() }?;
    let mut scene = scene::Scene::new(&gl)?;

    while !frames.is_over() && !window.should_close() {
        let (width, height) = window.get_framebuffer_size();
        // GLFW keeps no GL state, so there is none to give back. A minimised window has no size.
        let frame = HostFrame::default().size(width.max(1) as u32, height.max(1) as u32).restore_state(false);
        gl.draw_in_host_with(frame, |target| {
            scene.draw(target, frames.seconds())?;
            frames.record(target)
        })?;
        window.swap_buffers();
        if let Some((width, height)) = frames.take_resize() {
            window.set_size(width as i32, height as i32);
        }
        glfw.poll_events();
    }
    Ok(())
}
