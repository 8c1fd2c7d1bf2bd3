//! Our scene, in a `GLArea` of GTK 4.
//!
//! `cargo run --release --manifest-path examples/toolkits/Cargo.toml --no-default-features --features gtk`

#[path = "../common/darkroom.rs"]
mod darkroom;
#[path = "../common/frames.rs"]
mod frames;
#[path = "../scene/scene.rs"]
mod scene;

use std::cell::RefCell;
use std::error::Error;
use std::rc::Rc;

use gl_safe::Context;
use gtk::glib;
use gtk::prelude::*;

use crate::frames::Frames;
use crate::scene::Scene;

type Outcome = Result<(), Box<dyn Error>>;

/// What lives on the widget's context.
struct Renderer {
    gl: Context,
    scene: Scene,
}

struct Viewer {
    renderer: Option<Renderer>,
    frames: Frames,
    outcome: Outcome,
}

impl Viewer {
    /// GTK calls this with the widget's context current and its framebuffer bound.
    fn render(&mut self) -> Outcome {
        let Renderer { gl, scene } = match &mut self.renderer {
            Some(renderer) => renderer,
            None => {
                // SAFETY: the widget's context lives until `unrealize`, where all of ours is dropped. GTK touches
                // only its own objects, and not while we draw.
                let gl = unsafe { Context::adopt_current() }?;
                let scene = gl.draw_in_host(|_| Scene::new(&gl))?;
                self.renderer.insert(Renderer { gl, scene })
            }
        };
        gl.draw_in_host(|target| {
            scene.draw(target, self.frames.seconds())?;
            self.frames.record(target)
        })?;
        Ok(())
    }

    fn is_over(&self) -> bool {
        self.outcome.is_err() || self.frames.is_over()
    }
}

fn main() -> Outcome {
    let frames = Frames::from_command_line();
    gtk::init()?;
    let area = gtk::GLArea::new();
    let window = gtk::Window::builder().title("gl-safe").child(&area).build();
    let (width, height) = frames.size();
    window.set_default_size(width as i32, height as i32);
    let viewer = Rc::new(RefCell::new(Viewer { renderer: None, frames, outcome: Ok(()) }));

    let shared = Rc::clone(&viewer);
    area.connect_render(move |_, _| {
        let mut viewer = shared.borrow_mut();
        if !viewer.is_over() {
            viewer.outcome = viewer.render();
        }
        glib::Propagation::Stop
    });
    let shared = Rc::clone(&viewer);
    area.connect_unrealize(move |area| {
        area.make_current();
        shared.borrow_mut().renderer = None;
    });
    area.add_tick_callback(|area, _| {
        area.queue_render();
        glib::ControlFlow::Continue
    });

    window.present();
    while window.is_visible() && !viewer.borrow().is_over() {
        glib::MainContext::default().iteration(true);
        let resize = viewer.borrow_mut().frames.take_resize();
        if let Some((width, height)) = resize {
            window.set_default_size(width as i32, height as i32);
        }
        if let Some(error) = area.error() {
            return Err(error.into());
        }
    }
    window.destroy();
    std::mem::replace(&mut viewer.borrow_mut().outcome, Ok(()))
}
