//! Our scene, on a context that the program makes itself with glutin.
//!
//! `cargo run --release --features window --example glutin`

#[path = "common/app.rs"]
mod app;
#[path = "common/darkroom.rs"]
mod darkroom;
#[path = "common/frames.rs"]
mod frames;
#[path = "scene/scene.rs"]
mod scene;

use gl_safe::window::winit::event_loop::ActiveEventLoop;
use gl_safe::window::winit::window::{Window, WindowAttributes};
use gl_safe::{Context, Framebuffer};
use glutin::context::{ContextAttributesBuilder, PossiblyCurrentContext};
use glutin::display::GetGlDisplay;
use glutin::prelude::*;
use glutin::surface::{Surface, WindowSurface};
use glutin_winit::{DisplayBuilder, GlWindow};

/// The fields drop in this order, so glutin's context outlives ours.
struct Viewer {
    scene: scene::Scene,
    gl: Context,
    context: PossiblyCurrentContext,
    surface: Surface<WindowSurface>,
    window: Window,
}

impl app::Example for Viewer {
    fn open(event_loop: &ActiveEventLoop, attributes: WindowAttributes) -> app::Result<Self> {
        let display = DisplayBuilder::new().with_window_attributes(Some(attributes));
        let (window, config) =
            display.build(event_loop, Default::default(), |mut configs| configs.next().expect("a pixel format"))?;
        let window = window.ok_or("there is no window")?;
        let display = config.display();
        // SAFETY: the window outlives the surface, and the context outlives ours and is used for nothing else.
        unsafe {
            let surface =
                display.create_window_surface(&config, &window.build_surface_attributes(Default::default())?)?;
            let context = display
                .create_context(&config, &ContextAttributesBuilder::new().build(None))?
                .make_current(&surface)?;
            let gl = Context::adopt_current()?;
            Ok(Self { scene: scene::Scene::new(&gl)?, gl, context, surface, window })
        }
    }

    fn window(&self) -> &Window {
        &self.window
    }

    fn draw(&mut self, frames: &mut frames::Frames) -> app::Result {
        let (width, height) = self.window.inner_size().into();
        if width > 0 && height > 0 {
            self.window.resize_surface(&self.surface, &self.context);
            let target = Framebuffer::window(&self.gl, width, height)?;
            self.scene.draw(&target, frames.seconds())?;
            frames.record(&target)?;
            self.surface.swap_buffers(&self.context)?;
        }
        Ok(())
    }
}

fn main() -> app::Result {
    app::run::<Viewer>()
}
