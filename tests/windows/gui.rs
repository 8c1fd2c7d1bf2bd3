//! egui in a window.

use std::time::Duration;

use gl_safe::window::Window;
use gl_safe::window::winit::dpi::{LogicalSize, PhysicalPosition};
use gl_safe::window::winit::event::{DeviceId, ElementState, MouseButton, WindowEvent};
use gl_safe::window::winit::event_loop::ActiveEventLoop;
use gl_safe::window::winit::window::WindowAttributes;
use gl_safe::{Error, Format, Sampler, Shape, Texture};
use gl_safe_egui::Gui;
use gl_safe_egui::egui::{self, Ui, ViewportCommand};

use crate::support::GREEN;

/// The button is a green square of 40 points, in the top left corner.
pub fn a_button_is_painted_and_clicked(event_loop: &ActiveEventLoop) -> Result<(), Error> {
    let attributes = WindowAttributes::default().with_inner_size(LogicalSize::new(160, 64));
    let mut window = Window::builder(attributes).vsync(false).build(event_loop)?;
    let scale = window.winit().scale_factor();
    let mut gui = Gui::new(&window)?;
    let gl = window.context();
    let green = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &GREEN)?;
    let id = gui.painter_mut().register_texture(&green, &Sampler::nearest(gl)?);
    let show = |ui: &mut Ui| {
        let button = egui::Image::new((id, egui::vec2(40.0, 40.0))).sense(egui::Sense::click());
        if ui.add(button).clicked() {
            ui.send_viewport_cmd(ViewportCommand::Close);
        }
    };

    gui.run(show)?;
    assert_eq!(f64::from(gui.egui().pixels_per_point()), scale);
    let image = window.frame(|target| {
        target.render(|pass| pass.clear_color([0.0, 0.0, 0.0, 1.0]))?;
        gui.paint(target)?;
        target.read_image()
    })?;
    let image = image.expect("the window is visible");
    let at = |points: f64| image.pixel((points * scale) as u32, (points * scale) as u32);
    assert_eq!([at(38.0), at(42.0)], [GREEN, [0, 0, 0, 255]]);

    let device_id = DeviceId::dummy();
    let position = PhysicalPosition::new(30.0 * scale, 30.0 * scale);
    let button = |state| WindowEvent::MouseInput { device_id, state, button: MouseButton::Left };
    for event in [
        WindowEvent::CursorMoved { device_id, position },
        button(ElementState::Pressed),
        button(ElementState::Released),
    ] {
        assert!(!gui.is_close_requested());
        gui.handle_event(&event);
        gui.run(show)?;
    }
    assert!(gui.is_close_requested());
    assert_eq!(gui.redraw_delay(), Some(Duration::ZERO));
    Ok(())
}
