//! A window whose desktop changes its scale, which on X11 is the resource `Xft.dpi`.

use std::env;
use std::process::Command;
use std::time::{Duration, Instant};

use gl_safe::window::Window;
use gl_safe::window::winit::application::ApplicationHandler;
use gl_safe::window::winit::dpi::LogicalSize;
use gl_safe::window::winit::event::WindowEvent;
use gl_safe::window::winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use gl_safe::window::winit::window::{WindowAttributes, WindowId};

use crate::support::*;

pub const CHILD: &str = "--follow-a-change-of-scale";

const PATIENCE: Duration = Duration::from_secs(30);

/// The dots per inch that the desktop takes in turn, and the pixels that a window of 100 x 40 then has. A scale of 1 is 96.
const STEPS: [(u32, [u32; 2]); 3] = [(96, [100, 40]), (192, [200, 80]), (144, [150, 60])];

pub fn run() {
    // It changes a setting of the whole display, so it gets one of its own.
    let mut child = Command::new("xvfb-run");
    child.args(["--auto-servernum", "--server-args=-screen 0 640x480x24 -noreset"]);
    child.arg(env::current_exe().unwrap()).arg(CHILD);
    assert!(child.env_remove("WINIT_X11_SCALE_FACTOR").env_remove("WAYLAND_DISPLAY").status().unwrap().success());
    println!("a window follows a change of scale: ok");
}

/// `window` is how xprop is told of one.
fn set_dots_per_inch(window: &[&str], dots: u32) {
    let mut xprop = Command::new("xprop");
    xprop.args(window).args(["-f", "RESOURCE_MANAGER", "8s", "-set", "RESOURCE_MANAGER"]);
    assert!(xprop.arg(format!("Xft.dpi:\t{dots}\n")).status().unwrap().success());
}

struct Follower {
    window: Option<Window>,
    step: usize,
    start: Instant,
}

impl ApplicationHandler for Follower {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let attributes = WindowAttributes::default().with_inner_size(LogicalSize::new(100, 40));
        self.window = Some(Window::builder(attributes).vsync(false).build(event_loop).unwrap());
        event_loop.set_control_flow(ControlFlow::Poll);
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, _: WindowEvent) {}

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(window) = &mut self.window else { return };
        let painter = Painter::new(window.context()).unwrap();
        let drawn = window.frame(|target| {
            target.render(|pass| painter.fill(pass, &painter.plain, GREEN))?;
            target.read_image()
        });
        let drawn = drawn.unwrap().unwrap();
        let size = [drawn.width(), drawn.height()];
        let (_, expected) = STEPS[self.step];
        assert!(self.start.elapsed() < PATIENCE, "the target is {size:?}, and should become {expected:?}");
        if size != expected {
            return;
        }
        assert_all(drawn.pixels(), GREEN);
        self.step += 1;
        match STEPS.get(self.step) {
            Some((dots, _)) => {
                set_dots_per_inch(&["-root"], *dots);
                // With no settings daemon, winit reads the root's resources again only when its own window's change.
                set_dots_per_inch(&["-id", &u64::from(window.id()).to_string()], *dots);
            }
            None => {
                self.window = None;
                event_loop.exit();
            }
        }
    }
}

pub fn follow_a_change() {
    set_dots_per_inch(&["-root"], STEPS[0].0);
    let mut follower = Follower { window: None, step: 0, start: Instant::now() };
    EventLoop::new().unwrap().run_app(&mut follower).unwrap();
    assert_eq!(follower.step, STEPS.len());
}
