//! Emptying every unit and indexed binding point, for foreign code. A pass binds each that its program reads.

use std::ops::Range;
use std::ptr;

use gl_sys::gl::{self, types::GLenum};

use super::Gl;
use crate::capabilities::{Id, tables};
use crate::format::TextureKind;

/// A driver that claims more units of any kind must not hang us.
const MOST_UNITS: i32 = 1024;

/// The indexed targets of buffers, each with the limit that counts its binding points.
const INDEXED_TARGETS: [(Id, GLenum, GLenum); 4] = [
    (Id::UniformBlocks, gl::UNIFORM_BUFFER, gl::MAX_UNIFORM_BUFFER_BINDINGS),
    (Id::StorageBlocks, gl::SHADER_STORAGE_BUFFER, gl::MAX_SHADER_STORAGE_BUFFER_BINDINGS),
    (Id::CounterBindings, gl::ATOMIC_COUNTER_BUFFER, gl::MAX_ATOMIC_COUNTER_BUFFER_BINDINGS),
    (Id::TransformFeedback, gl::TRANSFORM_FEEDBACK_BUFFER, gl::MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS),
];

impl Gl<'_> {
    pub(super) fn unbind_all(self) {
        self.unbind_textures();
        self.unbind_samplers();
        self.unbind_images();
        self.unbind_indexed_buffers();
        self.unbind_vertex_array();
        self.reset_attributes();
    }

    /// # Safety
    ///
    /// `limit` is state of a single integer.
    unsafe fn units(self, limit: GLenum) -> Range<u32> {
        // SAFETY: the caller makes the same promise.
        0..unsafe { self.integer(limit) }.clamp(0, MOST_UNITS) as u32
    }

    fn unbind_textures(self) {
        let Some(textures) = self.unmasked::<tables::Textures>() else { return };
        // SAFETY: the limit is one integer.
        let units = unsafe { self.units(gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS) };
        if let Some(multi) = self.unmasked::<tables::MultiBind>() {
            // SAFETY: a null list stands for no texture on any target.
            return unsafe { (multi.BindTextures)(0, units.end as i32, ptr::null()) };
        }
        let exists = |kind: &TextureKind| kind.feature().id().is_some_and(|id| self.driver().has(id));
        let mut targets: Vec<_> = TextureKind::ALL.into_iter().filter(exists).map(TextureKind::target).collect();
        for (id, target) in [(Id::ExternalTextures, gl::TEXTURE_EXTERNAL_OES), (Id::EarlyTextures3d, gl::TEXTURE_3D)] {
            if self.driver().has(id) && !targets.contains(&target) {
                targets.push(target);
            }
        }
        for unit in units {
            // SAFETY: neither takes a pointer.
            unsafe {
                (textures.ActiveTexture)(gl::TEXTURE0 + unit);
                targets.iter().for_each(|&target| (textures.BindTexture)(target, 0));
            }
        }
    }

    fn unbind_samplers(self) {
        if let Some(samplers) = self.unmasked::<tables::SamplerObjects>() {
            // SAFETY: the limit is one integer, and the call takes no pointer.
            unsafe {
                self.units(gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS).for_each(|unit| (samplers.BindSampler)(unit, 0))
            };
        }
    }

    fn unbind_images(self) {
        let Some(images) = self.unmasked::<tables::StorageImages>() else { return };
        let format = if self.driver().has(Id::Desktop) { gl::R8 } else { gl::R32UI };
        // SAFETY: the limit is one integer, and the call takes no pointer.
        unsafe {
            for unit in self.units(gl::MAX_IMAGE_UNITS) {
                (images.BindImageTexture)(unit, 0, 0, gl::FALSE, 0, gl::READ_ONLY, format);
            }
        }
    }

    /// This empties each target's general binding too.
    fn unbind_indexed_buffers(self) {
        let Some(buffers) = self.unmasked::<tables::IndexedBuffers>() else { return };
        for (_, target, limit) in INDEXED_TARGETS.into_iter().filter(|(id, ..)| self.driver().has(*id)) {
            // SAFETY: each limit is one integer, and the call takes no pointer.
            unsafe { self.units(limit).for_each(|index| (buffers.BindBufferBase)(target, index, 0)) };
        }
    }

    /// Resets the constant attributes, and the default vertex array, which is bound, where there is one.
    fn reset_attributes(self) {
        let Some(attributes) = self.unmasked::<tables::CurrentAttributes>() else { return };
        let Some(buffers) = self.unmasked::<tables::Buffers>() else { return };
        let is_compatibility = self.driver().has(Id::CompatibilityProfile);
        // SAFETY: the limit is one integer.
        let locations = unsafe { self.units(gl::MAX_VERTEX_ATTRIBS) };
        // In the compatibility profile, attribute 0 makes a vertex and has no constant.
        for location in locations.clone().skip(is_compatibility.into()) {
            // SAFETY: it takes no pointer.
            unsafe { (attributes.VertexAttrib4f)(location, 0.0, 0.0, 0.0, 1.0) };
        }
        if !is_compatibility && self.driver().has(Id::Desktop) {
            return;
        }
        // SAFETY: the null pointer is only stored, and its array is disabled.
        unsafe {
            (buffers.BindBuffer)(gl::ARRAY_BUFFER, 0);
            (buffers.BindBuffer)(gl::ELEMENT_ARRAY_BUFFER, 0);
            for location in locations {
                (attributes.DisableVertexAttribArray)(location);
                (attributes.VertexAttribPointer)(location, 4, gl::FLOAT, gl::FALSE, 0, ptr::null());
                if let Some(instancing) = self.unmasked::<tables::InstanceAttributes>() {
                    (instancing.VertexAttribDivisor)(location, 0);
                }
            }
        }
    }
}
