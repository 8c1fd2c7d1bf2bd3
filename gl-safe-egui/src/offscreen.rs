use std::collections::VecDeque;
use std::fmt;

use egui::{Event, FullOutput, Modifiers, PointerButton, Pos2, RawInput, Ui, ViewportId};
use gl_safe::{Context, Framebuffer, Image};

use crate::error::{Error, check_scale};
use crate::painter::Painter;

/// Long enough for egui's animations to end within a few frames, and short enough for a click to count as one.
const SECONDS_PER_FRAME: f32 = 0.1;

/// A spinner never comes to rest.
const MOST_FRAMES: usize = 20;

/// Runs egui with no window, and takes pictures of it. Its clock counts frames, so each run gives the same picture.
///
/// ```no_run
/// use gl_safe::testing::{self, Comparison};
///
/// # fn main() -> Result<(), gl_safe::Error> {
/// let gl = testing::context();
/// let mut screen = gl_safe_egui::Offscreen::new(&gl, 240, 120)?;
/// let mut is_muted = false;
/// let image = screen.capture(|ui| {
///     ui.checkbox(&mut is_muted, "Mute");
/// })?;
/// Comparison::exact().assert(&image, "tests/references/settings.png");
/// # Ok(())
/// # }
/// ```
pub struct Offscreen {
    egui: egui::Context,
    painter: Painter,
    target: Framebuffer,
    pixels_per_point: f32,
    frames: u32,
    /// Each has a frame of its own, since a widget reacts only to what it saw coming.
    events: VecDeque<Event>,
}

impl Offscreen {
    /// Creates a screen of this many pixels, with one pixel to a point.
    ///
    /// # Errors
    ///
    /// Those of [`Painter::new`] and [`Framebuffer::offscreen`].
    pub fn new(gl: &Context, width: u32, height: u32) -> Result<Self, Error> {
        let egui = egui::Context::default();
        egui.all_styles_mut(|style| style.visuals.text_cursor.blink = false);
        Ok(Self {
            egui,
            painter: Painter::new(gl)?,
            target: Framebuffer::offscreen(gl, width, height)?,
            pixels_per_point: 1.0,
            frames: 0,
            events: VecDeque::new(),
        })
    }

    /// egui's context, for its theme, its fonts and its textures.
    pub fn egui(&self) -> &egui::Context {
        &self.egui
    }

    /// The painter, for textures of your own.
    pub fn painter_mut(&mut self) -> &mut Painter {
        &mut self.painter
    }

    /// Sets the scale, as a dense display would. The picture keeps its size in pixels.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidScale`].
    pub fn set_pixels_per_point(&mut self, pixels_per_point: f32) -> Result<(), Error> {
        check_scale(pixels_per_point)?;
        self.pixels_per_point = pixels_per_point;
        Ok(())
    }

    /// Queues an event, such as typed text, for the next [`capture`](Self::capture).
    pub fn send(&mut self, event: Event) {
        self.events.push_back(event);
    }

    /// Queues a click at a place in points, after which the pointer leaves the screen.
    pub fn click(&mut self, pos: Pos2) {
        self.send(Event::PointerMoved(pos));
        for pressed in [true, false] {
            self.send(Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            });
        }
        self.send(Event::PointerGone);
    }

    /// Runs `show` until egui has come to rest, and gives the picture of the last frame, over the theme's background.
    ///
    /// The queued events come after a first frame, which lays the widgets out. A screen that keeps moving is captured 20
    /// frames after the last event, and a frame counts as a tenth of a second.
    ///
    /// # Errors
    ///
    /// Those of [`Painter::update_textures`] and [`Painter::paint`].
    pub fn capture(&mut self, mut show: impl FnMut(&mut Ui)) -> Result<Image, Error> {
        let mut output = self.run_frame(None, &mut show)?;
        while let Some(event) = self.events.pop_front() {
            output = self.run_frame(Some(event), &mut show)?;
        }
        for _ in 0..MOST_FRAMES {
            output = self.run_frame(None, &mut show)?;
            let is_moving = output.viewport_output.values().any(|viewport| viewport.repaint_delay.is_zero());
            if !is_moving {
                break;
            }
        }

        let background = self.egui.global_style().visuals.panel_fill.to_normalized_gamma_f32();
        self.target.render(|pass| pass.clear_color(background))?;
        let primitives = self.egui.tessellate(output.shapes, output.pixels_per_point);
        self.painter.paint(&self.target, output.pixels_per_point, &primitives)?;
        Ok(self.target.read_image()?)
    }

    fn run_frame(&mut self, event: Option<Event>, show: &mut impl FnMut(&mut Ui)) -> Result<FullOutput, Error> {
        let pixels = egui::vec2(self.target.width() as f32, self.target.height() as f32);
        let points = pixels / (self.pixels_per_point * self.egui.zoom_factor());
        let mut input = RawInput {
            screen_rect: Some(egui::Rect::from_min_size(Pos2::ZERO, points)),
            max_texture_side: Some(self.painter.max_texture_side()),
            time: Some(f64::from(self.frames) * f64::from(SECONDS_PER_FRAME)),
            predicted_dt: SECONDS_PER_FRAME,
            events: event.into_iter().collect(),
            ..RawInput::default()
        };
        input.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(self.pixels_per_point);
        self.frames += 1;

        let mut output = self.egui.run_ui(input, show);
        self.painter.update_textures(&mut output.textures_delta)?;
        Ok(output)
    }
}

impl fmt::Debug for Offscreen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Offscreen").field("target", &self.target).field("frames", &self.frames).finish_non_exhaustive()
    }
}
