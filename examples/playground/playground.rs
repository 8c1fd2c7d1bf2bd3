//! The last shader that worked, the error of the one that did not, and the panel.

use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context as _, Result, bail};
use gl_safe::{Context, Error, Framebuffer, Source};
use gl_safe_egui::egui::{self, RichText, Ui};

use crate::effect::Effect;
use crate::tool::Tool;
use crate::watch::Watch;
use crate::widgets;

const SECONDS_BETWEEN_LOOKS: f64 = 0.2;

/// The uniforms that the playground feeds itself.
const TIME: &str = "time";
const RESOLUTION: &str = "resolution";
const MOUSE: &str = "mouse";

pub struct Playground {
    gl: Context,
    path: PathBuf,
    watch: Watch,
    next_look: f64,
    effect: Option<Effect>,
    error: Option<Error>,
    time: f64,
    is_playing: bool,
    /// In pixels from the bottom left, as `gl_FragCoord` is.
    mouse: [f64; 2],
}

impl Playground {
    pub fn new(gl: &Context, path: &Path, time: f64) -> Self {
        let mut playground = Self {
            gl: gl.clone(),
            path: path.to_owned(),
            watch: Watch::default(),
            next_look: 0.0,
            effect: None,
            error: None,
            time,
            is_playing: true,
            mouse: [0.0; 2],
        };
        playground.watch.follow([path].into_iter());
        playground.error = playground.reload().err();
        playground
    }

    /// Fails if the file as it was last saved does not work.
    pub fn check(&self) -> Result<()> {
        match &self.error {
            Some(error) => bail!("{error}"),
            None => Ok(()),
        }
    }

    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        self.effect.as_mut().context("there is no shader")?.controls.set(name, value)
    }

    fn reload(&mut self) -> Result<(), Error> {
        let source = Source::from_file(&self.path)?.include_files()?;
        self.watch.follow(source.files());
        let mut effect = Effect::new(&self.gl, &self.path, &source)?;
        if let Some(earlier) = self.effect.take() {
            effect.controls.inherit(earlier.controls);
        }
        self.effect = Some(effect);
        Ok(())
    }

    fn reload_if_saved(&mut self, ui: &Ui) {
        let now = ui.input(|input| input.time);
        if now >= self.next_look {
            self.next_look = now + SECONDS_BETWEEN_LOOKS;
            // An include that is missing is not among the files, and may have appeared.
            if self.watch.take_change() || matches!(self.error, Some(Error::Include(_))) {
                self.error = self.reload().err();
            }
        }
        ui.request_repaint_after(Duration::from_secs_f64(SECONDS_BETWEEN_LOOKS));
    }

    fn follow_input(&mut self, ui: &mut Ui) {
        let picture = ui.allocate_rect(ui.max_rect(), egui::Sense::hover());
        if let Some(pointer) = picture.hover_pos() {
            self.mouse =
                [pointer.x, picture.rect.bottom() - pointer.y].map(|points| f64::from(points * ui.pixels_per_point()));
        }
        // The last good frame stands still beneath an error.
        if self.is_playing && self.error.is_none() {
            self.time += f64::from(ui.input(|input| input.stable_dt));
            ui.request_repaint();
        }
    }

    fn show_controls(&mut self, ui: &mut Ui) {
        ui.checkbox(&mut self.is_playing, "Play");
        ui.add(egui::DragValue::new(&mut self.time).speed(0.02).fixed_decimals(2).suffix(" s"));
        ui.end_row();
        let Some(effect) = &mut self.effect else { return };
        for numbers in &mut effect.controls.numbers {
            if !matches!((&*numbers.name, numbers.values.len()), (TIME, 1) | (RESOLUTION | MOUSE, 2)) {
                widgets::numbers(ui, numbers);
            }
        }
        for picture in &mut effect.controls.pictures {
            widgets::picture(ui, picture);
        }
    }
}

impl Tool for Playground {
    fn show(&mut self, ui: &mut Ui) {
        self.reload_if_saved(ui);
        self.follow_input(ui);
        egui::Window::new("Uniforms").auto_sized().show(ui, |ui| {
            egui::ScrollArea::vertical()
                .show(ui, |ui| egui::Grid::new("controls").show(ui, |ui| self.show_controls(ui)));
        });
        if let Some(error) = &self.error {
            let text = RichText::new(error.to_string()).monospace().color(egui::Color32::LIGHT_RED);
            let window = egui::Window::new("Error").anchor(egui::Align2::LEFT_BOTTOM, [16.0, -16.0]).title_bar(false);
            window.auto_sized().max_width(ui.max_rect().width() - 48.0).show(ui, |ui| ui.label(text));
        }
    }

    fn draw(&mut self, target: &Framebuffer) -> Result<()> {
        let Some(effect) = &mut self.effect else {
            return Ok(target.render(|pass| pass.clear_color([0.0, 0.0, 0.0, 1.0]))?);
        };
        for numbers in &mut effect.controls.numbers {
            match (&*numbers.name, &mut numbers.values[..]) {
                (TIME, [time]) => *time = self.time,
                (RESOLUTION, size @ [_, _]) => size.copy_from_slice(&[target.width().into(), target.height().into()]),
                (MOUSE, place @ [_, _]) => place.copy_from_slice(&self.mouse),
                _ => {}
            }
        }
        Ok(effect.draw(target)?)
    }
}
