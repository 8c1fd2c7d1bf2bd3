//! Setting a range of a buffer to one value.

use std::ops::RangeBounds;

use bytemuck::Pod;
use gl_sys::gl::{self, types::GLenum};

use super::store::EDIT;
use super::{Access, Buffer};
use crate::catalog::tables;
use crate::context::Direction;
use crate::error::Error;
use crate::memory;

impl<T: Pod> Buffer<T> {
    /// Sets each element of a range to `value`. From OpenGL 4.3, the GPU does it for an element of 1, 2, 4, 8 or 16 bytes.
    ///
    /// # Errors
    ///
    /// As for [`write`](Self::write).
    #[doc(alias("glClearBufferData", "glClearBufferSubData", "glClearNamedBufferData"))]
    #[doc(alias = "glClearNamedBufferSubData")]
    pub fn fill(&self, range: impl RangeBounds<usize>, value: T) -> Result<(), Error> {
        let store = &self.0;
        let range = store.elements::<T>(range)?;
        let gl = self.context().activate()?;
        let on_gpu = gl.optional::<tables::BufferClears>().zip(texel_of(size_of::<T>()));
        let Some((clears, [internal, format, kind])) = on_gpu.filter(|_| !range.is_empty()) else {
            let mut values = memory::zeroed(range.len())?;
            values.fill(value);
            return store.write(range.start, &values);
        };
        store.check_unmapped()?;
        store.check_access(Access::WRITE)?;
        let mut aligned = [0u32; 4];
        bytemuck::bytes_of_mut(&mut aligned)[..size_of::<T>()].copy_from_slice(bytemuck::bytes_of(&value));
        let offset = (range.start * size_of::<T>()) as isize;
        let len = (range.len() * size_of::<T>()) as isize;
        store.bind(*gl)?;
        // Mesa converts the value as it does an upload.
        gl.reset_pixel_store(Direction::Upload)?;
        // SAFETY: `aligned` holds one texel, and the range was checked.
        store.overwrite(*gl, || unsafe {
            (clears.ClearBufferSubData)(EDIT, internal, offset, len, format, kind, aligned.as_ptr().cast());
        });
        gl.check_outside_passes()
    }
}

/// The internal format, the format and the type of an integer texel of this many bytes.
fn texel_of(bytes: usize) -> Option<[GLenum; 3]> {
    match bytes {
        1 => Some([gl::R8UI, gl::RED_INTEGER, gl::UNSIGNED_BYTE]),
        2 => Some([gl::R16UI, gl::RED_INTEGER, gl::UNSIGNED_SHORT]),
        4 => Some([gl::R32UI, gl::RED_INTEGER, gl::UNSIGNED_INT]),
        8 => Some([gl::RG32UI, gl::RG_INTEGER, gl::UNSIGNED_INT]),
        16 => Some([gl::RGBA32UI, gl::RGBA_INTEGER, gl::UNSIGNED_INT]),
        _ => None,
    }
}
