//! Telling the driver what it need not keep.

use gl_sys::gl;

use super::Framebuffer;
use crate::catalog::tables;
use crate::context::Gl;
use crate::error::Error;
use crate::format::Format;
use crate::texture;

bitflags::bitflags! {
    /// A choice among the colour, the depth and the stencil of a target.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Aspects: u8 {
        /// Every colour target.
        const COLOR = 1;
        /// The depth.
        const DEPTH = 2;
        /// The stencil.
        const STENCIL = 4;
    }
}

impl Aspects {
    fn of(format: Format) -> Self {
        let mut aspects = Self::empty();
        aspects.set(Self::COLOR, format.is_color());
        aspects.set(Self::DEPTH, format.has_depth());
        aspects.set(Self::STENCIL, format.has_stencil());
        aspects
    }
}

impl Framebuffer {
    /// Says that some contents are no longer needed, such as the depth after a frame, or samples that have been resolved.
    /// A phone's GPU then need not write them to memory.
    ///
    /// It is only a hint, and does nothing without [`Feature::Invalidation`](crate::Feature::Invalidation). It reaches a
    /// window, and each renderbuffer all of whose aspects are named. Such a renderbuffer holds zeros when it is next used.
    /// Textures keep their contents, since anything could sample them.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    #[doc(alias("glInvalidateFramebuffer", "glInvalidateNamedFramebufferData"))]
    pub fn invalidate(&self, aspects: Aspects) -> Result<(), Error> {
        let gl = self.context().activate()?;
        let Some(table) = gl.optional::<tables::Invalidation>() else { return Ok(()) };
        gl.bind_framebuffer(self.handle())?;
        let mut points = Vec::new();
        if self.handle().name() == 0 {
            let parts = [(Aspects::COLOR, gl::COLOR), (Aspects::DEPTH, gl::DEPTH), (Aspects::STENCIL, gl::STENCIL)];
            points.extend(parts.into_iter().filter(|(aspect, _)| aspects.contains(*aspect)).map(|(_, point)| point));
        }
        for (index, attachment) in (0..).zip(&self.0.attachments) {
            if let Some(storage) =
                attachment.renderbuffer().filter(|storage| aspects.contains(Aspects::of(storage.format())))
            {
                storage.is_undefined().set(true);
                points.extend(attachment.points(index));
            }
        }
        if !points.is_empty() {
            // SAFETY: the count is that of `points`.
            unsafe { (table.InvalidateFramebuffer)(gl::FRAMEBUFFER, points.len() as i32, points.as_ptr()) };
        }
        gl.check_outside_passes()
    }

    /// Clears what has been invalidated, so that nothing sees stale memory. None of its targets is muted.
    #[inline]
    pub(crate) fn define_contents(&self, gl: Gl<'_>) -> Result<(), Error> {
        for (index, attachment) in self.0.attachments.iter().enumerate() {
            if let Some(storage) = attachment.renderbuffer().filter(|storage| storage.is_undefined().get()) {
                gl.bind_framebuffer(self.handle())?;
                texture::zero_bound(gl, storage.format(), index)?;
                storage.is_undefined().set(false);
            }
        }
        Ok(())
    }
}
