//! Keeping draws from some of the colour targets.

use std::rc::Rc;

use gl_sys::gl;

use super::Framebuffer;
use super::target::Target;
use crate::catalog::tables;
use crate::context::{Gl, NarrowedObject};

impl Framebuffer {
    /// Lets draws reach only these colour targets, with a bit for each, until the context is next activated. It is bound.
    #[inline]
    pub(crate) fn draw_only_to(&self, gl: Gl<'_>, targets: u32) {
        // A pipeline that writes no colour at all masks it, which works on a window too.
        let is_ours = !self.0.attachments.is_empty() || self.0.is_canvas();
        let all = !u32::MAX.unbounded_shl(self.0.colors.len() as u32);
        let muted = if is_ours && targets != 0 { all & !targets } else { 0 };
        if self.0.muted.get() != muted {
            gl.state().note_narrowed(Rc::<Target>::downgrade(&self.0));
            self.0.mute(gl, muted);
        }
    }
}

impl Target {
    /// WebGL drops a draw to it whose program writes only to other targets.
    #[inline]
    fn is_canvas(&self) -> bool {
        cfg!(target_family = "wasm") && self.handle.name() == 0
    }

    #[cold]
    fn mute(&self, gl: Gl<'_>, muted: u32) {
        let Some(table) = gl.driver_table::<tables::MultipleTargets>() else { return };
        let first = if self.is_canvas() { gl::BACK } else { gl::COLOR_ATTACHMENT0 };
        let point = |index: u32| if muted & 1u32.unbounded_shl(index) == 0 { first + index } else { gl::NONE };
        let points: Vec<_> = (0..self.colors.len() as u32).map(point).collect();
        // SAFETY: the count is that of `points`.
        unsafe { (table.DrawBuffers)(points.len() as i32, points.as_ptr()) };
        self.muted.set(muted);
    }
}

impl NarrowedObject for Target {
    fn widen(&self, gl: Gl<'_>) {
        if self.muted.get() != 0 && gl.bind_framebuffer(&self.handle).is_ok() {
            self.mute(gl, 0);
        }
    }
}
