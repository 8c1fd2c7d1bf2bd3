//! The `scene` example, animated in a window by the same function that draws it headless.
//!
//! `cargo run --release --features window --example window`
#![forbid(unsafe_code)]

#[path = "common/app.rs"]
mod app;
#[path = "common/darkroom.rs"]
mod darkroom;
#[path = "common/frames.rs"]
mod frames;
#[path = "scene/scene.rs"]
mod scene;

use gl_safe::window::winit::event_loop::ActiveEventLoop;
use gl_safe::window::winit::window::WindowAttributes;
use gl_safe::window::{Window, winit};

struct Viewer {
    window: Window,
    scene: scene::Scene,
}

impl app::Example for Viewer {
    fn open(event_loop: &ActiveEventLoop, attributes: WindowAttributes) -> app::Result<Self> {
        let window = Window::builder(attributes).build(event_loop)?;
        Ok(Self { scene: scene::Scene::new(window.context())?, window })
    }

    fn window(&self) -> &winit::window::Window {
        self.window.winit()
    }

    fn draw(&mut self, frames: &mut frames::Frames) -> app::Result {
        self.window.frame(|target| self.scene.draw(target, frames.seconds()).and_then(|()| frames.record(target)))?;
        Ok(())
    }

    fn suspend(&mut self) {
        self.window.suspend();
    }

    fn resume(&mut self) -> app::Result {
        Ok(self.window.resume()?)
    }
}

fn main() -> app::Result {
    app::run::<Viewer>()
}
