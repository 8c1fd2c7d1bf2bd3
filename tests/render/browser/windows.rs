//! `window::Window` on a canvas, under winit's event loop.

use gl_safe::window::Window;
use gl_safe::window::winit::application::ApplicationHandler;
use gl_safe::window::winit::dpi::PhysicalSize;
use gl_safe::window::winit::event::WindowEvent;
use gl_safe::window::winit::event_loop::{ActiveEventLoop, EventLoop};
use gl_safe::window::winit::platform::web::{EventLoopExtWebSys, WindowExtWebSys};
use gl_safe::window::winit::window::{WindowAttributes, WindowId};
use gl_safe::*;

use super::*;

/// Draws at winit's first size, and then at one that it asks for.
struct App {
    window: Option<Window>,
    finish: Function,
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let window = Window::new(event_loop, "Blue").unwrap();
        assert_error!(
            Window::builder(WindowAttributes::default()).build_beside(event_loop, &window),
            Error::WindowSystem { .. }
        );
        self.window = Some(window);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let (WindowEvent::RedrawRequested, Some(window)) = (event, &mut self.window) else { return };
        let element = window.winit().canvas().unwrap();
        let clear = |target: &Framebuffer| {
            target.render(|pass| pass.clear_color(floats(BLUE))).map(|()| [target.width(), target.height()])
        };
        match window.frame(clear).unwrap() {
            Some([800, 600]) => _ = window.winit().request_inner_size(PhysicalSize::new(3, 2)),
            Some([3, 2]) => {
                assert_eq!(shown(&element), [BLUE; 6]);
                assert!(element.is_connected());
                assert_error!(window.set_vsync(false), Error::WindowSystem { .. });
                window.suspend();
                assert_eq!(window.frame(clear).unwrap(), None);
                self.window = None;
                assert!(!element.is_connected());
                event_loop.exit();
                self.finish.call0(&JsValue::NULL).unwrap();
                return;
            }
            other => assert_eq!(other, None),
        }
        window.winit().request_redraw();
    }
}

#[test]
fn a_window_is_a_canvas_that_follows_its_size_in_the_page() {
    run(async || {
        let finished = Promise::new(&mut |finish, _| EventLoop::new().unwrap().spawn_app(App { window: None, finish }));
        JsFuture::from(finished).await.unwrap();
        Ok(())
    });
}
