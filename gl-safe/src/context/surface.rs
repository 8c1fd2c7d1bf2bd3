//! The state whose default depends on framebuffer 0.

use gl_sys::gl::{self, types::GLenum};

use super::{Gl, WindowKey};
use crate::catalog::{Id, tables};
use crate::error::Error;

/// The window, as it was last described.
#[derive(Clone, Copy)]
pub(crate) struct Surface {
    size: [i32; 2],
    /// The colour buffer to draw to and read from. In a stereo window, the owner chooses.
    buffer: Option<GLenum>,
}

impl Gl<'_> {
    /// Framebuffer 0 is bound and complete.
    pub fn note_surface(self, size: [i32; 2]) {
        // SAFETY: each is one value.
        let has = |name| self.driver().has(Id::Desktop) && unsafe { self.integer(name) } != 0;
        let is_single = self.driver().has(Id::Desktop) && !has(gl::DOUBLEBUFFER);
        let buffer = if is_single { gl::FRONT } else { gl::BACK };
        self.state().surface.set(Some(Surface { size, buffer: (!has(gl::STEREO)).then_some(buffer) }));
    }

    /// The windows of one context differ only in their sizes.
    #[cfg(all(feature = "window", not(all(target_family = "wasm", target_os = "unknown"))))]
    pub fn resize_surface(self, size: [i32; 2]) {
        let surface = &self.state().surface;
        surface.set(surface.get().map(|known| Surface { size, ..known }));
    }

    /// Makes framebuffer 0 stand for one of the context's windows.
    pub fn show_window(self, key: WindowKey) -> Result<(), Error> {
        self.state().framebuffer.forget();
        self.context().binding().show_window(key).map_err(|reason| Error::window_system("turn to a window", reason))
    }

    pub fn forget_surface(self) {
        self.state().surface.take();
    }

    /// The size that a new context's viewport and scissor box would have, unless only the context's owner knows it.
    pub fn surface_size(self) -> Option<[i32; 2]> {
        match self.state().surface.get() {
            Some(surface) => Some(surface.size),
            None if self.context().binding().is_adopted() => None,
            None => Some(self.state().first_viewport.get()),
        }
    }

    /// Keeps the defaults that the specification leaves to the window and the driver.
    pub(super) fn note_defaults(self) {
        let [_, _, width, height] = self.viewport();
        self.state().first_viewport.set([width, height]);
        // SAFETY: it is one integer.
        let has_byte_masks = unsafe { self.integer(gl::STENCIL_WRITEMASK) } == 0xff;
        self.state().full_stencil_mask.set(if has_byte_masks { 0xff } else { !0 });
    }

    /// Binds framebuffer 0, whether or not there is a window.
    pub fn bind_no_framebuffer(self) {
        let Some(framebuffers) = self.optional::<tables::Framebuffers>().or(self.driver_table()) else { return };
        self.state().framebuffer.forget();
        // SAFETY: it takes no pointer.
        unsafe { (framebuffers.BindFramebuffer)(gl::FRAMEBUFFER, 0) };
        if self.context().binding().has_window(None) {
            self.select_surface_buffer();
        }
    }

    /// Framebuffer 0 is bound. Foreign code may have chosen another of its colour buffers, or none.
    pub(super) fn select_surface_buffer(self) {
        let Some(buffer) = self.state().surface.get().and_then(|surface| surface.buffer) else { return };
        // SAFETY: the one pointer is to the one name that is counted.
        unsafe {
            if let Some(desktop) = self.driver_table::<tables::DesktopRaster>() {
                (desktop.DrawBuffer)(buffer);
                (desktop.ReadBuffer)(buffer);
            } else if let Some(targets) = self.driver_table::<tables::MultipleTargets>() {
                (targets.DrawBuffers)(1, &buffer);
                (targets.ReadBuffer)(buffer);
            }
        }
    }
}
