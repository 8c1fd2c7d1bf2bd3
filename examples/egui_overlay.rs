//! egui, painted over our scene by `gl-safe-egui`.
//!
//! `cargo run --release --features egui --example egui_overlay`
#![forbid(unsafe_code)]

#[path = "common/app.rs"]
mod app;
#[path = "common/darkroom.rs"]
mod darkroom;
#[path = "common/frames.rs"]
mod frames;
#[path = "scene/scene.rs"]
mod scene;

use gl_safe::window::winit::event::WindowEvent;
use gl_safe::window::winit::event_loop::ActiveEventLoop;
use gl_safe::window::winit::window::WindowAttributes;
use gl_safe::window::{Window, winit};
use gl_safe_egui::{Gui, egui};

struct Overlay {
    window: Window,
    scene: scene::Scene,
    gui: Gui,
    offset: f32,
}

impl app::Example for Overlay {
    fn open(event_loop: &ActiveEventLoop, attributes: WindowAttributes) -> app::Result<Self> {
        let window = Window::builder(attributes).build(event_loop)?;
        Ok(Self { scene: scene::Scene::new(window.context())?, gui: Gui::new(&window)?, window, offset: 0.0 })
    }

    fn window(&self) -> &winit::window::Window {
        self.window.winit()
    }

    fn event(&mut self, event: &WindowEvent) {
        self.gui.handle_event(event);
    }

    fn draw(&mut self, frames: &mut frames::Frames) -> app::Result {
        self.gui.run(|ui| {
            egui::Panel::top("controls").exact_size(24.0).show(ui, |ui| {
                ui.horizontal_centered(|ui| {
                    ui.add(egui::Slider::new(&mut self.offset, 0.0..=42.0).text("seconds ahead"))
                });
            });
        })?;
        self.window.frame(|target| {
            self.scene.draw(target, frames.seconds() + self.offset)?;
            self.gui.paint(target)?;
            frames.record(target)
        })?;
        Ok(())
    }
}

fn main() -> app::Result {
    app::run::<Overlay>()
}
