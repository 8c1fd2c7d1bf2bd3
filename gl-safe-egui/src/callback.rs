//! The user's own drawing, between egui's meshes.

use std::sync::Arc;

use egui::{PaintCallback, PaintCallbackInfo};
use fragile::Sticky;
use gl_safe::{Framebuffer, Pass};

use crate::error::Error;
use crate::geometry::in_pixels;

type Draw = dyn Fn(&mut Pass<'_>, &PaintCallbackInfo) -> Result<(), gl_safe::Error>;

/// egui needs a callback that can be sent to other threads, and the objects that it draws with cannot be.
struct OnOwnThread(Sticky<Box<Draw>>);

/// Makes a shape that runs `draw` when its turn comes to be painted.
///
/// `draw` gets a new pass on the painter's target. Its viewport is the part of `rect` that lies on the screen, and its
/// scissor and its clear area are the part of that which egui does not clip. Nothing that it sets affects egui's meshes.
/// It can own pipelines, textures and other objects of the context, since it stays on this thread.
///
/// ```
/// use gl_safe_egui::{Offscreen, egui, paint_callback};
///
/// # let gl = gl_safe::Context::headless()?;
/// let image = Offscreen::new(&gl, 100, 100)?.capture(|ui| {
///     let (rect, _) = ui.allocate_exact_size(egui::vec2(50.0, 50.0), egui::Sense::hover());
///     ui.painter().add(paint_callback(rect, |pass, _| pass.clear_color([0.0, 1.0, 0.0, 1.0])));
/// })?;
/// assert_eq!(image.pixel(25, 25), [0, 255, 0, 255]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
pub fn paint_callback(
    rect: egui::Rect,
    draw: impl Fn(&mut Pass<'_>, &PaintCallbackInfo) -> Result<(), gl_safe::Error> + 'static,
) -> PaintCallback {
    let draw: Box<Draw> = Box::new(draw);
    PaintCallback { rect, callback: Arc::new(OnOwnThread(Sticky::new(draw))) }
}

pub(crate) fn run(callback: &PaintCallback, target: &Framebuffer, info: &PaintCallbackInfo) -> Result<(), Error> {
    fragile::stack_token!(token);
    let OnOwnThread(sticky) = callback.callback.downcast_ref().ok_or(Error::ForeignCallback)?;
    let draw = sticky.try_get(token).map_err(|_| Error::ForeignCallback)?;

    let viewport = in_pixels(info.viewport, info.pixels_per_point, target);
    let visible = in_pixels(info.viewport.intersect(info.clip_rect), info.pixels_per_point, target);
    if viewport.width == 0 || viewport.height == 0 {
        return Ok(());
    }
    Ok(target.render(|pass| {
        pass.set_viewport(viewport)?;
        pass.set_scissor(visible)?;
        pass.set_clear_area(visible)?;
        draw(pass, info)
    })?)
}
