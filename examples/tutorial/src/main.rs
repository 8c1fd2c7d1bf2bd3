use std::time::Instant;

use cube::Renderer;
use gl_safe::Error;
use gl_safe::window::Window;
use gl_safe::window::winit::application::ApplicationHandler;
use gl_safe::window::winit::event::WindowEvent;
use gl_safe::window::winit::event_loop::{ActiveEventLoop, EventLoop};
use gl_safe::window::winit::window::WindowId;

struct View {
    window: Window,
    renderer: Renderer,
    start: Instant,
}

impl View {
    fn open(event_loop: &ActiveEventLoop) -> Result<Self, Error> {
        let window = Window::new(event_loop, "Cube")?;
        let renderer = Renderer::new(window.context())?;
        Ok(Self { window, renderer, start: Instant::now() })
    }

    fn draw(&mut self) -> Result<(), Error> {
        let seconds = self.start.elapsed().as_secs_f32();
        self.window.frame(|target| self.renderer.draw(target, seconds))?;
        self.window.winit().request_redraw();
        Ok(())
    }
}

/// winit lets a window open only once its loop runs, so there is no view at first.
struct App(Option<View>);

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.0 = Some(View::open(event_loop).expect("cannot start"));
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(view) = &mut self.0 else { return };
        match event {
            WindowEvent::RedrawRequested => view.draw().expect("cannot draw"),
            WindowEvent::CloseRequested => event_loop.exit(),
            _ => {}
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    EventLoop::new()?.run_app(&mut App(None))?;
    Ok(())
}
