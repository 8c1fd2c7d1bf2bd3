//! A window with the default settings, on X11. It is a program of its own, since a process has only one event loop.
#![cfg(all(feature = "window", target_os = "linux"))]

use std::process::Command;

use gl_safe::window::Window;
use gl_safe::window::winit::application::ApplicationHandler;
use gl_safe::window::winit::event::WindowEvent;
use gl_safe::window::winit::event_loop::{ActiveEventLoop, EventLoop};
use gl_safe::window::winit::platform::x11::EventLoopBuilderExtX11;
use gl_safe::window::winit::window::WindowId;
use gl_safe::{Backend, Error};

struct Runner {
    outcome: Option<Result<(), Error>>,
}

impl ApplicationHandler for Runner {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.outcome = Some(use_a_window(event_loop));
        event_loop.exit();
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, _: WindowEvent) {}
}

#[test]
fn a_new_window_has_its_title_and_draws_with_and_without_vsync() -> Result<(), Error> {
    let mut runner = Runner { outcome: None };
    EventLoop::builder().with_x11().with_any_thread(true).build().unwrap().run_app(&mut runner).unwrap();
    runner.outcome.expect("the event loop never resumed")
}

fn use_a_window(event_loop: &ActiveEventLoop) -> Result<(), Error> {
    let mut window = Window::new(event_loop, "Harbour")?;
    assert_eq!(title(&window), "WM_NAME(STRING) = \"Harbour\"");

    for (has_vsync, color) in [(false, [255, 0, 0, 255]), (true, [0, 0, 255, 255])] {
        match window.set_vsync(has_vsync) {
            // glutin also tries the extensions that only GLX's client library lists, so it may succeed without one.
            Ok(()) => {}
            Err(Error::WindowSystem { source, .. }) => {
                assert!(!has_swap_control(&window));
                assert!(source.unwrap().is::<glutin::error::Error>());
            }
            Err(other) => return Err(other),
        }
        let drawn = window.try_frame(|target| -> Result<_, Error> {
            // The framebuffer of a window is GL's default one, which is no object.
            assert_eq!(target.glow_handle(), None);
            target.render(|pass| pass.clear_color(color.map(|channel| f32::from(channel) / 255.0)))?;
            Ok(target.read_image()?.pixel(0, 0))
        })?;
        assert_eq!(drawn, Some(color));
    }
    Ok(())
}

/// As the server has it. On X11, winit cannot read a title.
fn title(window: &Window) -> String {
    let output = Command::new("xprop").args(["-id", &u64::from(window.id()).to_string(), "WM_NAME"]).output().unwrap();
    String::from_utf8_lossy(&output.stdout).trim().to_owned()
}

/// EGL always has a swap interval, and GLX has one only through an extension.
fn has_swap_control(window: &Window) -> bool {
    let capabilities = window.context().capabilities();
    let is_listed = |name| capabilities.window_system().is_some_and(|it| it.extensions().contains_name(name));
    capabilities.backend() == Some(Backend::Egl)
        || ["GLX_EXT_swap_control", "GLX_MESA_swap_control", "GLX_SGI_swap_control"].into_iter().any(is_listed)
}
