//! egui, painted over our scene by `egui_glow`, which has a version of glow of its own.
//!
//! `cargo run --release --features egui --example egui_overlay`

#[path = "common/app.rs"]
mod app;
#[path = "common/darkroom.rs"]
mod darkroom;
#[path = "common/frames.rs"]
mod frames;
#[path = "scene/scene.rs"]
mod scene;

use std::sync::Arc;

use egui_glow::{EguiGlow, glow};
use gl_safe::window::winit::event::WindowEvent;
use gl_safe::window::winit::event_loop::ActiveEventLoop;
use gl_safe::window::winit::window::WindowAttributes;
use gl_safe::window::{Window, winit};

struct Overlay {
    window: Window,
    scene: scene::Scene,
    egui: EguiGlow,
    offset: f32,
}

impl app::Example for Overlay {
    fn open(event_loop: &ActiveEventLoop, attributes: WindowAttributes) -> app::Result<Self> {
        let window = Window::builder(attributes).build(event_loop)?;
        let gl = window.context();
        // SAFETY: glow and egui touch only objects of their own.
        let egui = unsafe {
            gl.with_raw_gl(|| {
                let glow = glow::Context::from_loader_function(|name| gl.get_proc_address(name));
                EguiGlow::new(event_loop, Arc::new(glow), None, None, false)
            })
        }?;
        Ok(Self { scene: scene::Scene::new(gl)?, window, egui, offset: 0.0 })
    }

    fn window(&self) -> &winit::window::Window {
        self.window.winit()
    }

    fn event(&mut self, event: &WindowEvent) {
        let _repainted_anyway = self.egui.on_window_event(self.window.winit(), event);
    }

    fn draw(&mut self, frames: &mut frames::Frames) -> app::Result {
        let window = self.window.winit().clone();
        self.egui.run(&window, |ui| {
            egui::TopBottomPanel::top("controls").exact_height(24.0).show(ui, |ui| {
                ui.horizontal_centered(|ui| {
                    ui.add(egui::Slider::new(&mut self.offset, 0.0..=42.0).text("seconds ahead"))
                });
            });
        });
        self.window.frame(|target| {
            self.scene.draw(target, frames.seconds() + self.offset)?;
            // SAFETY: as above.
            target.render(|pass| unsafe { pass.with_raw_gl(|| self.egui.paint(&window)) })?;
            frames.record(target)
        })?;
        Ok(())
    }
}

impl Drop for Overlay {
    fn drop(&mut self) {
        // SAFETY: as above.
        if let Err(error) = unsafe { self.window.context().with_raw_gl(|| self.egui.destroy()) } {
            eprintln!("{error}");
        }
    }
}

fn main() -> app::Result {
    app::run::<Overlay>()
}
