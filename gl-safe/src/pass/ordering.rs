//! Keeping what shaders write in order with all other work.
//!
//! GL orders everything but the stores of shaders. A barrier before a draw or dispatch that stores keeps it from
//! overtaking earlier reads, and one after it makes the stores visible. The second waits until something else happens:
//! it is the next barrier here, or the one in `Context::activate`.

use gl_sys::gl;

use super::Pass;
use crate::catalog::{Id, tables};
use crate::context::interrupt;
use crate::error::Error;

bitflags::bitflags! {
    /// How the rest of a pass will use what its shaders have written.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Barriers: u32 {
        /// As vertices or instances.
        #[doc(alias = "GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT")]
        const VERTICES = gl::VERTEX_ATTRIB_ARRAY_BARRIER_BIT;
        /// As indices.
        #[doc(alias = "GL_ELEMENT_ARRAY_BARRIER_BIT")]
        const INDICES = gl::ELEMENT_ARRAY_BARRIER_BIT;
        /// Through a sampler.
        #[doc(alias = "GL_TEXTURE_FETCH_BARRIER_BIT")]
        const TEXTURES = gl::TEXTURE_FETCH_BARRIER_BIT;
        /// As a storage image.
        #[doc(alias = "GL_SHADER_IMAGE_ACCESS_BARRIER_BIT")]
        const IMAGES = gl::SHADER_IMAGE_ACCESS_BARRIER_BIT;
        /// As indirect commands.
        #[doc(alias = "GL_COMMAND_BARRIER_BIT")]
        const COMMANDS = gl::COMMAND_BARRIER_BIT;
        /// As the buffer of a capture, which overwrites it.
        #[doc(alias = "GL_TRANSFORM_FEEDBACK_BARRIER_BIT")]
        const CAPTURES = gl::TRANSFORM_FEEDBACK_BARRIER_BIT;
        /// As a storage block.
        #[doc(alias = "GL_SHADER_STORAGE_BARRIER_BIT")]
        const STORAGE = gl::SHADER_STORAGE_BARRIER_BIT;
        /// As atomic counters.
        #[doc(alias = "GL_ATOMIC_COUNTER_BARRIER_BIT")]
        const COUNTERS = gl::ATOMIC_COUNTER_BARRIER_BIT;
        /// As a uniform block.
        #[doc(alias = "GL_UNIFORM_BARRIER_BIT")]
        const UNIFORMS = gl::UNIFORM_BARRIER_BIT;
    }
}

/// Who orders the draws and dispatches of a pass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Automatic,
    /// The user does, once the pass has waited for what came from outside it.
    Manual {
        has_waited: bool,
    },
}

impl Pass<'_> {
    /// Lets the following draws and dispatches of this pass overlap, unless a [`barrier`](Self::barrier) parts them.
    ///
    /// By default, one whose shaders write a storage block or image waits for all earlier work, and all later work waits
    /// for it. That is a waste where the order does not matter, as for many draws that add to one list of fragments.
    /// Other passes, writes and read-backs stay in order either way.
    pub fn allow_overlap(&mut self, is_allowed: bool) {
        self.order = if is_allowed { Order::Manual { has_waited: false } } else { Order::Automatic };
        interrupt();
    }

    /// Makes what shaders have written so far visible to the rest of this pass. It is needed only after
    /// [`allow_overlap`](Self::allow_overlap).
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::MemoryBarriers`](crate::Feature::MemoryBarriers).
    #[doc(alias = "glMemoryBarrier")]
    pub fn barrier(&mut self, barriers: Barriers) -> Result<(), Error> {
        let place = self.gl.table::<tables::MemoryBarriers>()?.MemoryBarrier;
        let known = if self.gl.has(Id::StorageBlocks) { Barriers::all() } else { Barriers::all() - Barriers::STORAGE };
        self.ensure_state()?;
        // ANGLE refuses an empty set.
        if self.order != Order::Automatic && barriers.intersects(known) {
            // SAFETY: it takes no pointer.
            unsafe { place((barriers & known).bits()) };
        }
        Ok(())
    }

    /// Places the barrier that the next draw or dispatch needs, if any. The context is current.
    pub(super) fn order_work(&mut self, writes: bool) {
        let is_needed = match &mut self.order {
            Order::Automatic => writes || self.gl.state().shader_writes.get(),
            Order::Manual { has_waited } => writes && !std::mem::replace(has_waited, true),
        };
        if is_needed {
            self.gl.place_full_barrier();
        }
        if writes {
            self.gl.state().shader_writes.set(true);
        }
    }
}
