//! Our scene, on a context of SDL2's, through `SDL_GL_GetProcAddress`.
//!
//! `cargo run --release --features sdl2 --example sdl2`

#[path = "common/darkroom.rs"]
mod darkroom;
#[path = "common/frames.rs"]
mod frames;
#[path = "scene/scene.rs"]
mod scene;

use std::error::Error;
use std::ffi::{CStr, c_void};

use gl_safe::{Context, Framebuffer, Host};
use sdl2::event::Event;
use sdl2::video::{GLContext, GLProfile, Window};

/// The adopted context owns this, which keeps SDL's context and window alive.
struct Sdl(GLContext, Window);

impl Host for Sdl {
    fn get_proc_address(&self, name: &CStr) -> *const c_void {
        self.1.subsystem().gl_get_proc_address(&name.to_string_lossy()).cast()
    }

    fn is_current(&self) -> bool {
        self.0.is_current()
    }

    fn make_current(&self) -> Result<(), Box<dyn Error>> {
        Ok(self.1.gl_make_current(&self.0)?)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut frames = frames::Frames::from_command_line();
    let sdl = sdl2::init()?;
    let video = sdl.video()?;
    let mut events = sdl.event_pump()?;
    video.gl_attr().set_context_profile(GLProfile::Core);
    video.gl_attr().set_context_version(3, 3);
    let mut window =
        video.window("gl-safe", frames.size().0, frames.size().1).opengl().resizable().allow_highdpi().build()?;
    // SAFETY: SDL has just made the context current, and nothing else uses it.
    let gl = unsafe { Context::adopt(Sdl(window.gl_create_context()?, window.clone())) }?;
    let mut scene = scene::Scene::new(&gl)?;

    while !frames.is_over() && !events.poll_iter().any(|event| matches!(event, Event::Quit { .. })) {
        let (width, height) = window.drawable_size();
        let target = Framebuffer::window(&gl, width.max(1), height.max(1))?;
        scene.draw(&target, frames.seconds())?;
        frames.record(&target)?;
        window.gl_swap_window();
        if let Some((width, height)) = frames.take_resize() {
            window.set_size(width, height)?;
        }
    }
    Ok(())
}
