//! An event loop that draws without pause, and ends at the first error.

use gl_safe::window::winit::application::ApplicationHandler;
use gl_safe::window::winit::dpi::PhysicalSize;
use gl_safe::window::winit::event::WindowEvent;
use gl_safe::window::winit::event_loop::{ActiveEventLoop, EventLoop};
use gl_safe::window::winit::window::{Window, WindowAttributes, WindowId};

use super::frames::Frames;

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

pub trait Example: Sized {
    fn open(event_loop: &ActiveEventLoop, attributes: WindowAttributes) -> Result<Self>;

    fn window(&self) -> &Window;

    fn draw(&mut self, frames: &mut Frames) -> Result;

    fn event(&mut self, _: &WindowEvent) {}

    fn suspend(&mut self) {}

    fn resume(&mut self) -> Result {
        Ok(())
    }
}

struct App<E> {
    example: Option<E>,
    frames: Frames,
    outcome: Result,
}

pub fn run<E: Example>() -> Result {
    let mut app = App::<E> { example: None, frames: Frames::from_command_line(), outcome: Ok(()) };
    EventLoop::new()?.run_app(&mut app)?;
    app.outcome
}

impl<E: Example> ApplicationHandler for App<E> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let attributes = Window::default_attributes()
            .with_title("gl-safe")
            .with_inner_size(PhysicalSize::<u32>::from(self.frames.size()));
        self.outcome = match &mut self.example {
            Some(example) => example.resume(),
            None => E::open(event_loop, attributes).map(|example| self.example = Some(example)),
        };
    }

    fn suspended(&mut self, _: &ActiveEventLoop) {
        self.example.iter_mut().for_each(E::suspend);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(example) = self.example.as_mut().filter(|_| self.outcome.is_ok() && !self.frames.is_over()) else {
            return;
        };
        example.event(&event);
        match event {
            WindowEvent::CloseRequested => event_loop.exit(),
            WindowEvent::RedrawRequested => self.outcome = example.draw(&mut self.frames),
            _ => {}
        }
        if let Some(size) = self.frames.take_resize() {
            let _applied_at_once = example.window().request_inner_size(PhysicalSize::<u32>::from(size));
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        match &self.example {
            Some(example) if self.outcome.is_ok() && !self.frames.is_over() => example.window().request_redraw(),
            _ => event_loop.exit(),
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.example = None;
    }
}
