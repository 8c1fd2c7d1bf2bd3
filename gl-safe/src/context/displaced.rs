//! The host's target, while one of ours is bound in its place.
//!
//! Making a framebuffer or reading a texture binds a target of ours. A host does not bind its own again unless it has
//! a reason, so the next frame would take ours for the host's.

use gl_sys::gl::{self, types::GLuint};

use super::{Gl, Handle, Serial};
use crate::catalog::tables;

#[derive(Clone, Copy)]
pub(super) struct DisplacedTarget {
    hosts: GLuint,
    hosts_viewport: [i32; 4],
    /// It is one that we own. So while it is bound, the host has bound nothing since.
    pub ours: GLuint,
    /// The last that one of our passes set.
    our_viewport: Option<[i32; 4]>,
}

impl DisplacedTarget {
    /// A host whose window is resized sets its viewport again, and binds nothing.
    fn hosts_viewport(self, present: [i32; 4]) -> [i32; 4] {
        if self.our_viewport == Some(present) { self.hosts_viewport } else { present }
    }
}

impl Gl<'_> {
    /// Called before a framebuffer is bound for drawing.
    #[inline]
    pub fn note_displacement(self, framebuffer: &Handle) {
        if self.context().is_adopted() || !self.state().host_frames.borrow().is_empty() {
            self.displace(framebuffer);
        }
    }

    fn displace(self, framebuffer: &Handle) {
        let earlier = self.state().displaced.take();
        let ours = framebuffer.name();
        if !self.owns_framebuffer(ours) {
            return;
        }
        if let Some(earlier) = earlier.filter(|_| !self.state().framebuffer.is(Serial::NONE)) {
            // The cache still knows what is bound, so the host has done nothing since.
            self.state().displaced.set(Some(DisplacedTarget { ours, ..earlier }));
            return;
        }
        let bound = self.bound_framebuffer();
        let viewport = self.viewport();
        let displaced = match earlier.filter(|earlier| earlier.ours == bound) {
            Some(earlier) => DisplacedTarget { hosts_viewport: earlier.hosts_viewport(viewport), ours, ..earlier },
            None => DisplacedTarget { hosts: bound, hosts_viewport: viewport, ours, our_viewport: None },
        };
        self.state().displaced.set(Some(displaced));
    }

    /// Called when a pass sets the viewport.
    #[inline]
    pub fn note_viewport(self, viewport: [i32; 4]) {
        if let Some(displaced) = self.state().displaced.get() {
            self.state().displaced.set(Some(DisplacedTarget { our_viewport: Some(viewport), ..displaced }));
        }
    }

    /// Binds the host's target again with its viewport, if ours is still bound in its place.
    pub fn undo_displacement(self) {
        let Some(displaced) =
            self.state().displaced.take().filter(|displaced| displaced.ours == self.bound_framebuffer())
        else {
            return;
        };
        let tables = self.optional::<tables::Framebuffers>().zip(self.driver_table::<tables::Drawing>());
        let Some((framebuffers, drawing)) = tables else { return };
        let [x, y, width, height] = displaced.hosts_viewport(self.viewport());
        self.state().framebuffer.forget();
        self.state().raster_owner.forget();
        // SAFETY: no call takes a pointer.
        unsafe {
            let still_exists = (framebuffers.IsFramebuffer)(displaced.hosts) != gl::FALSE;
            (framebuffers.BindFramebuffer)(gl::FRAMEBUFFER, if still_exists { displaced.hosts } else { 0 });
            (drawing.Viewport)(x, y, width, height);
        }
    }

    pub fn owns_framebuffer(self, name: GLuint) -> bool {
        self.context().0.objects.has_framebuffer(name)
    }

    /// The one for drawing. The context has framebuffers.
    pub fn bound_framebuffer(self) -> GLuint {
        // SAFETY: the binding is one integer.
        unsafe { self.integer(gl::FRAMEBUFFER_BINDING) as GLuint }
    }

    /// Its origin and its size.
    pub fn viewport(self) -> [i32; 4] {
        let mut viewport = [0; 4];
        if let Some(core) = self.driver_table::<tables::Core>() {
            // SAFETY: a viewport is four values.
            unsafe { (core.GetIntegerv)(gl::VIEWPORT, viewport.as_mut_ptr()) };
        }
        viewport
    }
}
