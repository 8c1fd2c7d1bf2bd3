use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use egui::{ClippedPrimitive, Ui, ViewportCommand, ViewportId, ViewportInfo};
use gl_safe::Framebuffer;
use gl_safe::window::winit::event::WindowEvent;
use gl_safe::window::{Window, winit};

use crate::error::Error;
use crate::painter::Painter;

/// Runs egui in a [`Window`]: it passes the window's events in, and paints the result.
///
/// This needs the cargo feature `window`.
///
/// It asks the window for a redraw whenever egui needs one at once. egui's further viewports appear inside the window.
///
/// ```no_run
/// use gl_safe::window::{Window, winit::event::WindowEvent};
/// use gl_safe_egui::{Gui, egui};
///
/// fn on_window_event(window: &mut Window, gui: &mut Gui, event: &WindowEvent) -> Result<(), gl_safe::Error> {
///     gui.handle_event(event);
///     if *event == WindowEvent::RedrawRequested {
///         gui.run(|ui| {
///             egui::Window::new("Hello").show(ui, |ui| ui.label("from egui"));
///         })?;
///         window.frame(|target| {
///             target.render(|pass| pass.clear_color([0.1, 0.1, 0.1, 1.0]))?;
///             Ok(gui.paint(target)?)
///         })?;
///     }
///     Ok(())
/// }
/// ```
pub struct Gui {
    window: Arc<winit::window::Window>,
    input: egui_winit::State,
    viewport: ViewportInfo,
    painter: Painter,
    primitives: Vec<ClippedPrimitive>,
    pixels_per_point: f32,
    redraw_delay: Option<Duration>,
    is_close_requested: bool,
}

impl Gui {
    /// Starts egui for a window, which stays open for as long as this lives.
    ///
    /// # Errors
    ///
    /// Those of [`Painter::new`].
    pub fn new(window: &Window) -> Result<Self, Error> {
        let painter = Painter::new(window.context())?;
        let window = Arc::clone(window.winit());
        let egui = egui::Context::default();
        let pixels_per_point = window.scale_factor() as f32;
        let mut viewport = ViewportInfo::default();
        egui_winit::update_viewport_info(&mut viewport, &egui, &window, true);
        let input = egui_winit::State::new(
            egui,
            ViewportId::ROOT,
            &window,
            Some(pixels_per_point),
            window.theme(),
            Some(painter.max_texture_side()),
        );
        Ok(Self {
            window,
            input,
            viewport,
            painter,
            primitives: Vec::new(),
            pixels_per_point,
            redraw_delay: None,
            is_close_requested: false,
        })
    }

    /// egui's context, for its theme, its fonts and its textures.
    pub fn egui(&self) -> &egui::Context {
        self.input.egui_ctx()
    }

    /// The painter, for textures of your own.
    pub fn painter_mut(&mut self) -> &mut Painter {
        &mut self.painter
    }

    /// Gives egui an event of the window, and says whether egui has used it up, as it does a click on a button.
    pub fn handle_event(&mut self, event: &WindowEvent) -> bool {
        let response = self.input.on_window_event(&self.window, event);
        if response.repaint && *event != WindowEvent::RedrawRequested {
            self.window.request_redraw();
        }
        response.consumed
    }

    /// Runs one frame of the interface, which [`paint`](Self::paint) then shows. It is fine never to paint a frame.
    ///
    /// # Errors
    ///
    /// Those of [`Painter::update_textures`].
    pub fn run(&mut self, show: impl FnMut(&mut Ui)) -> Result<(), Error> {
        let egui = self.egui().clone();
        egui_winit::update_viewport_info(&mut self.viewport, &egui, &self.window, false);
        let mut input = self.input.take_egui_input(&self.window);
        input.viewports.insert(ViewportId::ROOT, self.viewport.clone());
        self.viewport.events.clear();

        let mut output = egui.run_ui(input, show);
        self.input.handle_platform_output(&self.window, output.platform_output);
        if let Some(root) = output.viewport_output.remove(&ViewportId::ROOT) {
            self.obey(root.commands);
            self.redraw_delay = Some(root.repaint_delay).filter(|delay| *delay != Duration::MAX);
        }
        if self.redraw_delay == Some(Duration::ZERO) {
            self.window.request_redraw();
        }
        self.pixels_per_point = output.pixels_per_point;
        self.primitives = egui.tessellate(output.shapes, output.pixels_per_point);
        self.painter.update_textures(&mut output.textures_delta)
    }

    /// Paints the last frame that was [run](Self::run) over what the window's target holds.
    ///
    /// # Errors
    ///
    /// Those of [`Painter::paint`].
    pub fn paint(&mut self, target: &Framebuffer) -> Result<(), Error> {
        self.painter.paint(target, self.pixels_per_point, &self.primitives)
    }

    /// How long after the last frame egui wants another, if it does, as for a blinking cursor or a tooltip.
    ///
    /// A program that does not draw all the time should wait no longer than this, with winit's `ControlFlow::WaitUntil`.
    pub fn redraw_delay(&self) -> Option<Duration> {
        self.redraw_delay
    }

    /// Whether the interface has sent `egui::ViewportCommand::Close`. Closing the window is up to you.
    pub fn is_close_requested(&self) -> bool {
        self.is_close_requested
    }

    /// Screenshots, and cutting, copying and pasting by command, are left out.
    fn obey(&mut self, commands: Vec<ViewportCommand>) {
        self.is_close_requested |= commands.contains(&ViewportCommand::Close);
        let egui = self.input.egui_ctx();
        egui_winit::process_viewport_commands(egui, &mut self.viewport, commands, &self.window, &mut Vec::new());
    }
}

impl fmt::Debug for Gui {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gui").field("window", &self.window.id()).field("painter", &self.painter).finish_non_exhaustive()
    }
}
