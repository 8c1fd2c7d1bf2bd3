//! Which API a window takes, on a Mesa that is told to offer less.

use std::env;
use std::process::Command;

use gl_safe::window::Window;
use gl_safe::window::winit::application::ApplicationHandler;
use gl_safe::window::winit::event::WindowEvent;
use gl_safe::window::winit::event_loop::{ActiveEventLoop, EventLoop};
use gl_safe::window::winit::window::WindowId;

use crate::support::*;

pub const CHILD: &str = "--describe-a-window";

pub fn run() {
    // The driver's GL, its GLSL and its ES, and what a window must take.
    let drivers = [
        ("3.1", "140", "3.1", "OpenGL ES 3.1"),
        ("1.4", "110", "2.0", "OpenGL ES 2.0"),
        ("2.1", "120", "2.0", "OpenGL 2.1"),
        ("3.3", "330", "3.2", "OpenGL 3.3 core"),
    ];
    for (desktop, glsl, embedded, expected) in drivers {
        let mut child = Command::new(env::current_exe().unwrap());
        child.arg(CHILD).env("MESA_GL_VERSION_OVERRIDE", desktop).env("MESA_GLSL_VERSION_OVERRIDE", glsl);
        let output = child.env("MESA_GLES_VERSION_OVERRIDE", embedded).output().unwrap();
        let found = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && found.starts_with(expected), "GL {desktop}, ES {embedded}: {output:?}");
    }
    println!("a window falls back from an old GL to ES: ok");
}

struct Describer;

impl ApplicationHandler for Describer {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let mut window = Window::new(event_loop, "Fall-back").unwrap();
        let painter = Painter::new(window.context()).unwrap();
        let drawn = window.frame(|target| {
            target.render(|pass| painter.fill(pass, &painter.plain, GREEN))?;
            pixels(target)
        });
        assert_all(&drawn.unwrap().unwrap(), GREEN);
        println!("{}", window.context().capabilities());
        event_loop.exit();
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, _: WindowEvent) {}
}

pub fn describe_a_window() {
    EventLoop::new().unwrap().run_app(&mut Describer).unwrap();
}
