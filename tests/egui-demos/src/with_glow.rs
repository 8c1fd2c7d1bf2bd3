//! `egui_glow`, in one of our contexts.

use std::sync::Arc;

use egui_glow::glow;
use gl_safe::{Context, Error, Framebuffer};

use crate::Frame;

/// The painter that ours is measured against.
pub struct GlowPainter {
    gl: Context,
    painter: egui_glow::Painter,
}

impl GlowPainter {
    /// Creates the painter, with a glow context of its own version.
    ///
    /// # Errors
    ///
    /// Those of the context and of `egui_glow`.
    pub fn new(gl: &Context, dithers: bool) -> Result<Self, Error> {
        // SAFETY: glow and egui touch only objects of their own.
        let painter = unsafe {
            gl.with_raw_gl(|| {
                let glow = glow::Context::from_loader_function(|name| gl.get_proc_address(name));
                egui_glow::Painter::new(Arc::new(glow), "", None, dithers)
            })
        }?;
        Ok(Self { gl: gl.clone(), painter: painter.map_err(Error::other)? })
    }

    /// Makes a frame's changes to textures, and then paints it a number of times.
    ///
    /// # Errors
    ///
    /// Those of the pass.
    pub fn paint(&mut self, target: &Framebuffer, frame: &Frame, times: usize) -> Result<(), Error> {
        let mut changes = frame.textures_delta();
        let mut paint = || {
            for _ in 0..times {
                self.painter.paint_and_update_textures(
                    frame.size,
                    frame.pixels_per_point,
                    &frame.primitives,
                    &mut changes,
                );
            }
        };
        // SAFETY: egui touches only objects of its own, and draws to the target that the pass has bound.
        let outcome = target.render(|pass| unsafe { pass.with_raw_gl(&mut paint) });
        changes.clear();
        outcome
    }
}

impl Drop for GlowPainter {
    fn drop(&mut self) {
        // SAFETY: egui deletes only objects of its own.
        let _lost_with_the_context = unsafe { self.gl.with_raw_gl(|| self.painter.destroy()) };
    }
}

impl std::fmt::Debug for GlowPainter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("GlowPainter").finish_non_exhaustive()
    }
}
