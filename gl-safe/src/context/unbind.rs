//! Every unit and indexed binding point: emptied for foreign code, or saved for a host. A pass binds each that its
//! program reads.

use std::ops::Range;
use std::ptr;

use gl_sys::gl::{self, types::GLenum};

use super::Gl;
use super::tape::StateTape;
use crate::catalog::{Id, tables};
use crate::texture_kind::TextureKind;

/// A driver that claims more units of any kind must not hang us.
const MOST_UNITS: i32 = 1024;

/// A target of buffers with several binding points.
struct Indexed {
    id: Id,
    target: GLenum,
    count: GLenum,
    /// The names of each point's buffer, start and size.
    state: [GLenum; 3],
}

#[rustfmt::skip]
const INDEXED_TARGETS: [Indexed; 4] = {
    use gl::*;
    [
        Indexed {
            id: Id::UniformBlocks, target: UNIFORM_BUFFER, count: MAX_UNIFORM_BUFFER_BINDINGS,
            state: [UNIFORM_BUFFER_BINDING, UNIFORM_BUFFER_START, UNIFORM_BUFFER_SIZE],
        },
        Indexed {
            id: Id::StorageBlocks, target: SHADER_STORAGE_BUFFER, count: MAX_SHADER_STORAGE_BUFFER_BINDINGS,
            state: [SHADER_STORAGE_BUFFER_BINDING, SHADER_STORAGE_BUFFER_START, SHADER_STORAGE_BUFFER_SIZE],
        },
        Indexed {
            id: Id::CounterBindings, target: ATOMIC_COUNTER_BUFFER, count: MAX_ATOMIC_COUNTER_BUFFER_BINDINGS,
            state: [ATOMIC_COUNTER_BUFFER_BINDING, ATOMIC_COUNTER_BUFFER_START, ATOMIC_COUNTER_BUFFER_SIZE],
        },
        Indexed {
            id: Id::TransformFeedback, target: TRANSFORM_FEEDBACK_BUFFER, count: MAX_TRANSFORM_FEEDBACK_SEPARATE_ATTRIBS,
            state: [TRANSFORM_FEEDBACK_BUFFER_BINDING, TRANSFORM_FEEDBACK_BUFFER_START, TRANSFORM_FEEDBACK_BUFFER_SIZE],
        },
    ]
};

impl Gl<'_> {
    pub(super) fn unbind_all(self) {
        self.load_units(&mut StateTape::Defaults);
        self.unbind_vertex_array();
        self.reset_attributes();
    }

    /// Sets every unit and binding point to what the tape gives. While recording, it sets none.
    pub(super) fn load_units(self, tape: &mut StateTape) {
        self.load_textures(tape);
        self.load_images(tape);
        for indexed in INDEXED_TARGETS.iter().filter(|indexed| self.driver().has(indexed.id)) {
            self.load_indexed_buffers(indexed, tape);
        }
    }

    /// # Safety
    ///
    /// `limit` is state of a single integer.
    pub(super) unsafe fn units(self, limit: GLenum) -> Range<u32> {
        // SAFETY: the caller makes the same promise.
        0..unsafe { self.integer(limit) }.clamp(0, MOST_UNITS) as u32
    }

    /// With their samplers.
    fn load_textures(self, tape: &mut StateTape) {
        let Some(textures) = self.driver_table::<tables::Textures>() else { return };
        let samplers = self.driver_table::<tables::SamplerObjects>();
        // SAFETY: the limit is one integer.
        let units = unsafe { self.units(gl::MAX_COMBINED_TEXTURE_IMAGE_UNITS) };
        let exists = |kind: &TextureKind| {
            let is_early = *kind == TextureKind::D3 && self.driver().has(Id::EarlyTextures3d);
            is_early || kind.feature().id().is_some_and(|id| self.driver().has(id))
        };
        let kinds: Vec<_> = TextureKind::ALL.into_iter().filter(exists).collect();
        let active = tape.value(self, gl::ACTIVE_TEXTURE, 0, gl::TEXTURE0);
        let multi = self.driver_table::<tables::MultiBind>().filter(|_| !tape.is_recording());
        // SAFETY: a null list stands for no texture on any target, and each name is 0 or one that the driver gave.
        unsafe {
            if let Some(multi) = multi {
                (multi.BindTextures)(0, units.end as i32, ptr::null());
            }
            for unit in units {
                (textures.ActiveTexture)(gl::TEXTURE0 + unit);
                for kind in &kinds {
                    let name = tape.value(self, kind.binding(), 0, 0);
                    if !tape.is_recording() && (name != 0 || multi.is_none()) {
                        (textures.BindTexture)(kind.target(), name);
                    }
                }
                if let Some(samplers) = samplers {
                    (samplers.BindSampler)(unit, tape.value(self, gl::SAMPLER_BINDING, 0, 0));
                }
            }
            (textures.ActiveTexture)(active);
        }
    }

    fn load_images(self, tape: &mut StateTape) {
        let Some(images) = self.driver_table::<tables::StorageImages>() else { return };
        let default_format = if self.driver().has(Id::Desktop) { gl::R8 } else { gl::R32UI };
        // SAFETY: the limit is one integer.
        for unit in unsafe { self.units(gl::MAX_IMAGE_UNITS) } {
            let [name] = tape.indexed(self, gl::IMAGE_BINDING_NAME, unit, [0]);
            let [level] = tape.indexed(self, gl::IMAGE_BINDING_LEVEL, unit, [0]);
            let [is_layered] = tape.indexed(self, gl::IMAGE_BINDING_LAYERED, unit, [gl::FALSE]);
            let [layer] = tape.indexed(self, gl::IMAGE_BINDING_LAYER, unit, [0]);
            let [access] = tape.indexed(self, gl::IMAGE_BINDING_ACCESS, unit, [gl::READ_ONLY]);
            let [format] = tape.indexed(self, gl::IMAGE_BINDING_FORMAT, unit, [default_format]);
            if !tape.is_recording() {
                // SAFETY: it takes no pointer.
                unsafe { (images.BindImageTexture)(unit, name, level, is_layered, layer, access, format) };
            }
        }
    }

    /// With the target's general binding.
    fn load_indexed_buffers(self, indexed: &Indexed, tape: &mut StateTape) {
        let Some((points, buffers)) =
            self.driver_table::<tables::IndexedBuffers>().zip(self.driver_table::<tables::Buffers>())
        else {
            return;
        };
        let general = tape.value(self, indexed.state[0], 0, 0);
        // SAFETY: the count is one integer, and no call takes a pointer.
        unsafe {
            for index in self.units(indexed.count) {
                let [[name], [start], [size]] = indexed.state.map(|state| tape.indexed(self, state, index, [0u32]));
                match size {
                    _ if tape.is_recording() => {}
                    0 => (points.BindBufferBase)(indexed.target, index, name),
                    _ => (points.BindBufferRange)(indexed.target, index, name, start as isize, size as isize),
                }
            }
            (buffers.BindBuffer)(indexed.target, general);
        }
    }

    /// Resets the constant attributes, and the default vertex array, which is bound, where there is one.
    fn reset_attributes(self) {
        let Some(attributes) = self.driver_table::<tables::CurrentAttributes>() else { return };
        let Some(buffers) = self.driver_table::<tables::Buffers>() else { return };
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
                if let Some(instancing) = self.driver_table::<tables::InstanceAttributes>() {
                    (instancing.VertexAttribDivisor)(location, 0);
                }
            }
        }
    }
}
