//! What the viewer and the playground share: a picture with an egui panel, in a window or in a file.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use gl_safe::window::Window;
use gl_safe::window::winit::application::ApplicationHandler;
use gl_safe::window::winit::dpi::PhysicalSize;
use gl_safe::window::winit::event::WindowEvent;
use gl_safe::window::winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use gl_safe::window::winit::window::{WindowAttributes, WindowId};
use gl_safe::{Context, Framebuffer};
use gl_safe_egui::{Gui, egui};

pub trait Tool {
    /// Shows the controls. It runs before each frame of a window, and asks egui for another if anything is moving.
    fn show(&mut self, ui: &mut egui::Ui);

    fn draw(&mut self, target: &Framebuffer) -> Result<()>;
}

#[derive(clap::Args)]
pub struct Output {
    /// Write a PNG to this file, and open no window
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// The size in pixels
    #[arg(long, num_args = 2, value_names = ["WIDTH", "HEIGHT"], default_values = ["960", "720"])]
    size: Vec<u32>,
}

/// `subject` is the file that the tool shows.
pub fn run<T: Tool>(subject: &Path, output: &Output, open: impl Fn(&Context) -> Result<T>) -> ExitCode {
    let size = PhysicalSize::new(output.size[0], output.size[1]);
    let outcome = match &output.out {
        Some(path) => save(path, size, open),
        None => show(WindowAttributes::default().with_title(subject.to_string_lossy()).with_inner_size(size), open),
    };
    if let Err(error) = outcome {
        eprintln!("error: {error:#}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn save<T: Tool>(path: &Path, size: PhysicalSize<u32>, open: impl Fn(&Context) -> Result<T>) -> Result<()> {
    let gl = Context::headless()?;
    let target = Framebuffer::offscreen(&gl, size.width, size.height)?;
    open(&gl)?.draw(&target)?;
    target.read_image()?.save_png(path)?;
    println!("Wrote {}, rendered with {}.", path.display(), gl.capabilities());
    Ok(())
}

fn show<T: Tool>(attributes: WindowAttributes, open: impl Fn(&Context) -> Result<T>) -> Result<()> {
    let mut app = App { attributes, open, shown: None, outcome: Ok(()) };
    let event_loop =
        EventLoop::new().map_err(|error| anyhow::anyhow!("cannot open a window, so give --out: {error}"))?;
    event_loop.run_app(&mut app)?;
    app.outcome
}

struct App<T, F> {
    attributes: WindowAttributes,
    open: F,
    shown: Option<Shown<T>>,
    outcome: Result<()>,
}

struct Shown<T> {
    tool: T,
    gui: Gui,
    window: Window,
    next_frame: Option<Instant>,
}

impl<T: Tool, F: Fn(&Context) -> Result<T>> App<T, F> {
    fn open(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        let window = Window::builder(self.attributes.clone()).build(event_loop)?;
        let tool = (self.open)(window.context())?;
        self.shown = Some(Shown { tool, gui: Gui::new(&window)?, window, next_frame: Some(Instant::now()) });
        Ok(())
    }
}

impl<T: Tool> Shown<T> {
    fn redraw(&mut self) -> Result<()> {
        self.gui.run(|ui| self.tool.show(ui))?;
        self.next_frame = self.gui.redraw_delay().and_then(|delay| Instant::now().checked_add(delay));
        self.window.try_frame(|target| {
            self.tool.draw(target)?;
            anyhow::Ok(self.gui.paint(target)?)
        })?;
        Ok(())
    }
}

impl<T: Tool, F: Fn(&Context) -> Result<T>> ApplicationHandler for App<T, F> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.shown.is_none() {
            self.outcome = self.open(event_loop);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(shown) = self.shown.as_mut().filter(|_| self.outcome.is_ok()) else { return };
        shown.gui.handle_event(&event);
        match event {
            WindowEvent::CloseRequested => event_loop.exit(),
            WindowEvent::RedrawRequested => self.outcome = shown.redraw(),
            _ => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(shown) = self.shown.as_mut().filter(|_| self.outcome.is_ok()) else { return event_loop.exit() };
        if shown.next_frame.take_if(|due| *due <= Instant::now()).is_some() {
            shown.window.winit().request_redraw();
        }
        event_loop.set_control_flow(shown.next_frame.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.shown = None;
    }
}
