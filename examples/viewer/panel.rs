//! The window's controls.

use anyhow::Result;
use gl_safe::Framebuffer;
use gl_safe_egui::egui::{self, PointerButton, Slider, Ui};
use glam::Vec2;

use crate::camera::Camera;
use crate::render::{Renderer, View};
use crate::tool::Tool;

pub struct Viewer {
    renderer: Renderer,
    view: View,
    first_camera: Camera,
    is_playing: bool,
}

impl Viewer {
    pub fn new(renderer: Renderer, view: View) -> Self {
        Self { renderer, first_camera: view.camera, view, is_playing: true }
    }

    /// The picture behind the panel takes the drags and the scrolling that the panel does not.
    fn steer_camera(&mut self, ui: &mut Ui) {
        let picture = ui.allocate_rect(ui.max_rect(), egui::Sense::drag());
        let drag = picture.drag_delta() / picture.rect.height();
        let shift = Vec2::new(-drag.x, drag.y);
        if picture.dragged_by(PointerButton::Primary) {
            self.view.camera.orbit(shift * 4.0);
        } else {
            self.view.camera.pan(shift);
        }
        if picture.hovered() {
            self.view.camera.zoom(ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 400.0).exp()));
        }
    }

    fn show_animations(&mut self, ui: &mut Ui) {
        let animations = self.renderer.animations();
        let chosen = self.view.animation.and_then(|index| animations.get(index));
        egui::ComboBox::from_label("Animation").selected_text(chosen.map_or("None", |it| &it.name)).show_ui(ui, |ui| {
            ui.selectable_value(&mut self.view.animation, None, "None");
            for (index, animation) in animations.iter().enumerate() {
                ui.selectable_value(&mut self.view.animation, Some(index), &animation.name);
            }
        });
        if let Some(animation) = chosen {
            ui.add(Slider::new(&mut self.view.time, 0.0..=animation.seconds).text("Seconds"));
            ui.checkbox(&mut self.is_playing, "Play");
        }
    }

    fn play(&mut self, ui: &Ui) {
        let chosen = self.view.animation.and_then(|index| self.renderer.animations().get(index));
        if let Some(animation) = chosen.filter(|animation| self.is_playing && animation.seconds > 0.0) {
            self.view.time = (self.view.time + ui.input(|input| input.stable_dt)) % animation.seconds;
            ui.request_repaint();
        }
    }
}

impl Tool for Viewer {
    fn show(&mut self, ui: &mut Ui) {
        self.steer_camera(ui);
        self.play(ui);
        egui::Window::new("View").resizable(false).show(ui, |ui| {
            ui.label(self.renderer.summary());
            ui.add(Slider::new(&mut self.view.light_angle, -180.0..=180.0).suffix("°").text("Lamp"));
            ui.add(Slider::new(&mut self.view.light_strength, 0.0..=4.0).text("Lamp's strength"));
            ui.add(Slider::new(&mut self.view.environment_strength, 0.0..=4.0).text("Environment"));
            if !self.renderer.animations().is_empty() {
                self.show_animations(ui);
            }
            if ui.button("Frame the model").clicked() {
                self.view.camera = self.first_camera;
            }
            ui.weak("Drag to orbit, drag with the right button to pan, and scroll to zoom.");
        });
    }

    fn draw(&mut self, target: &Framebuffer) -> Result<()> {
        self.renderer.draw(target, &self.view)
    }
}
