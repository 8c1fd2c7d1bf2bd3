//! Windows, through winit and glutin. This module needs the cargo feature `window`.
//!
//! You keep winit's `ApplicationHandler`, and open a [`Window`] in it.
//!
//! ```no_run
//! use gl_safe::window::Window;
//! use gl_safe::window::winit::application::ApplicationHandler;
//! use gl_safe::window::winit::event::WindowEvent;
//! use gl_safe::window::winit::event_loop::{ActiveEventLoop, EventLoop};
//! use gl_safe::window::winit::window::WindowId;
//!
//! struct App(Option<Window>);
//!
//! impl ApplicationHandler for App {
//!     fn resumed(&mut self, event_loop: &ActiveEventLoop) {
//!         self.0 = Some(Window::new(event_loop, "Blue").unwrap());
//!     }
//!
//!     fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
//!         match (event, &mut self.0) {
//!             (WindowEvent::RedrawRequested, Some(window)) => {
//!                 window.frame(|target| target.render(|pass| pass.clear_color([0.0, 0.0, 1.0, 1.0]))).unwrap();
//!             }
//!             (WindowEvent::CloseRequested, _) => event_loop.exit(),
//!             _ => {}
//!         }
//!     }
//! }
//!
//! EventLoop::new().unwrap().run_app(&mut App(None)).unwrap();
//! ```

mod builder;
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
mod canvas;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod glutin;
mod open;

#[cfg(all(target_family = "wasm", target_os = "unknown"))]
use self::canvas::Screen;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
use self::glutin::Screen;
pub use builder::WindowBuilder;
pub use open::Window;
pub use winit;
