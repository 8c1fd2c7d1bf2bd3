//! Windows, through winit and glutin. You keep winit's `ApplicationHandler`.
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

mod binding;
mod builder;
mod config;
mod open;

pub use builder::WindowBuilder;
pub use open::Window;
pub use winit;
