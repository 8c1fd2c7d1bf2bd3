use std::fmt;
use std::ops::{Deref, DerefMut, Range};
use std::ptr::NonNull;

use bytemuck::Pod;
use gl_sys::gl;

use super::{Access, Buffer};
use crate::catalog::Feature;
use crate::error::Error;

/// A part of a [`Buffer`] that is mapped into memory, and can be used as a slice. Dropping it unmaps the buffer.
///
/// ```
/// # let gl = gl_safe::Context::headless()?;
/// let mut buffer = gl_safe::Buffer::new(&gl, &[3u8, 1, 2])?;
/// buffer.map(..)?.sort();
/// assert_eq!(buffer.read()?, [1, 2, 3]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[must_use]
pub struct Mapping<'a, T: Pod> {
    buffer: &'a mut Buffer<T>,
    elements: NonNull<[T]>,
}

impl<'a, T: Pod> Mapping<'a, T> {
    pub(super) fn new(buffer: &'a mut Buffer<T>, range: Range<usize>) -> Result<Self, Error> {
        let store = &buffer.0;
        let len = range.len();
        let gl = store.handle.context().activate()?;
        gl.require(Feature::BufferMapping)?;
        store.check_access(Access::MAP)?;
        // The borrow is unique, so a mapping that is still there was forgotten.
        store.unmap(*gl)?;
        // A slice can be read, and reading a write-only mapping is undefined.
        let start =
            if len == 0 { NonNull::dangling() } else { store.map(*gl, range, gl::MAP_READ_BIT | gl::MAP_WRITE_BIT)? };
        drop(gl);
        Ok(Self { buffer, elements: NonNull::slice_from_raw_parts(start, len) })
    }

    /// Unmaps the buffer. Dropping does the same, and leaves any error to the context's next call.
    ///
    /// # Errors
    ///
    /// [`Rule::MappingLost`](crate::Rule::MappingLost) if the driver lost the contents meanwhile.
    #[doc(alias("glUnmapBuffer", "glUnmapNamedBuffer"))]
    pub fn unmap(self) -> Result<(), Error> {
        self.end()
    }

    fn end(&self) -> Result<(), Error> {
        self.buffer.0.unmap(*self.buffer.context().activate_even_if_lost()?)
    }
}

impl<T: Pod> Deref for Mapping<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: `Store::map` checked the address and the range, the storage was initialised when it was made, and only
        // the holder of the buffer's unique borrow can unmap it.
        unsafe { self.elements.as_ref() }
    }
}

impl<T: Pod> DerefMut for Mapping<'_, T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as for `deref`, and every use by the GPU checks that the buffer is not mapped.
        unsafe { self.elements.as_mut() }
    }
}

impl<T: Pod> Drop for Mapping<'_, T> {
    fn drop(&mut self) {
        if let Err(error) = self.end() {
            self.buffer.context().defer(error);
        }
    }
}

impl<T: Pod> fmt::Debug for Mapping<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mapping").field("buffer", &self.buffer).field("len", &self.len()).finish()
    }
}
