//! The host's target, while one of ours is bound in its place.
//!
//! Making a framebuffer or reading a texture binds a target of ours. A host does not bind its own again unless it has
//! a reason, so the next frame would take ours for the host's.

use gl_sys::gl::{self, types::GLuint};

use super::{Gl, Handle};
use crate::capabilities::tables;

#[derive(Clone, Copy)]
pub(super) struct Displaced {
    hosts: GLuint,
    viewport: [i32; 4],
    /// It is alive, and no other code knows its name. So while it is bound, the host has bound nothing since.
    pub ours: GLuint,
}

impl Gl<'_> {
    /// Called before a framebuffer is bound for drawing.
    pub fn note_displacement(self, framebuffer: &Handle) {
        // Inside a host's frame, the end of the frame restores its target.
        if !self.context().binding().is_adopted() || !self.state().host_frames.borrow().is_empty() {
            return;
        }
        let earlier = self.state().displaced.take();
        if !framebuffer.is_private() {
            return;
        }
        let bound = self.bound_framebuffer();
        let (hosts, viewport) = match earlier.filter(|earlier| earlier.ours == bound) {
            Some(earlier) => (earlier.hosts, earlier.viewport),
            None => (bound, self.viewport()),
        };
        self.state().displaced.set(Some(Displaced { hosts, viewport, ours: framebuffer.name() }));
    }

    /// Binds the host's target again with its viewport, if ours is still bound in its place.
    pub fn undo_displacement(self) {
        let Some(Displaced { hosts, viewport: [x, y, width, height], ours }) = self.state().displaced.take() else {
            return;
        };
        let tables = self.optional::<tables::Framebuffers>().zip(self.unmasked::<tables::Drawing>());
        let Some((framebuffers, drawing)) = tables.filter(|_| self.bound_framebuffer() == ours) else { return };
        self.state().framebuffer.forget();
        self.state().raster_owner.forget();
        // SAFETY: no call takes a pointer.
        unsafe {
            let still_exists = (framebuffers.IsFramebuffer)(hosts) != gl::FALSE;
            (framebuffers.BindFramebuffer)(gl::FRAMEBUFFER, if still_exists { hosts } else { 0 });
            (drawing.Viewport)(x, y, width, height);
        }
    }

    /// The one for drawing. The context has framebuffers.
    pub fn bound_framebuffer(self) -> GLuint {
        // SAFETY: the binding is one integer.
        unsafe { self.integer(gl::FRAMEBUFFER_BINDING) as GLuint }
    }

    /// Its origin and its size.
    pub fn viewport(self) -> [i32; 4] {
        let mut viewport = [0; 4];
        if let Some(core) = self.unmasked::<tables::Core>() {
            // SAFETY: a viewport is four values.
            unsafe { (core.GetIntegerv)(gl::VIEWPORT, viewport.as_mut_ptr()) };
        }
        viewport
    }
}
