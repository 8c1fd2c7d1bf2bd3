use std::marker::PhantomData;
use std::ops::RangeBounds;
use std::rc::Rc;

use bytemuck::Pod;

use super::{BufferSlice, Mapping, Storage, Store, Usage, VertexSource};
use crate::context::{Context, Handle, object_methods};
use crate::error::Error;
use crate::sealed::{Private, Sealed};

/// An array of `T` in the GPU's memory: vertices, instances, or the array of a storage block.
///
/// Positions and lengths count elements. A vertex array or a pass that uses the buffer keeps its memory alive.
///
/// ```
/// # let gl = gl_safe::Context::headless()?;
/// let buffer = gl_safe::Buffer::new(&gl, &[1u32, 2, 3, 4])?;
/// buffer.write(1, &[20, 30])?;
/// assert_eq!(buffer.read()?, [1, 20, 30, 4]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias("glGenBuffers", "glCreateBuffers", "glDeleteBuffers", "glBindBuffer", "GL_ARRAY_BUFFER"))]
pub struct Buffer<T: Pod>(pub(crate) Rc<Store>, PhantomData<T>);

impl<T: Pod> Buffer<T> {
    /// Makes a buffer that holds a copy of `data`, for [`Usage::Static`].
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::Buffers`](crate::Feature::Buffers), [`Error::LimitExceeded`] from 2 GiB,
    /// and [`Error::OutOfMemory`].
    #[doc(alias("glBufferData", "glNamedBufferData"))]
    pub fn new(context: &Context, data: &[T]) -> Result<Self, Error> {
        Self::with_usage(context, data, Usage::Static)
    }

    /// Makes a buffer that holds a copy of `data`.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and [`Error::Unsupported`] for immutable storage where there is none.
    #[doc(alias("glBufferStorage", "glNamedBufferStorage"))]
    pub fn with_usage(context: &Context, data: &[T], usage: Usage) -> Result<Self, Error> {
        Store::new(context, bytemuck::cast_slice(data), usage).map(Self::from_store)
    }

    /// Makes a buffer of `len` zeroed elements, for [`Usage::Dynamic`].
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn zeroed(context: &Context, len: usize) -> Result<Self, Error> {
        Store::zeroed::<T>(context, len, Usage::Dynamic).map(Self::from_store)
    }

    /// The number of elements in the buffer.
    #[doc(alias("glGetBufferParameteriv", "GL_BUFFER_SIZE"))]
    pub fn len(&self) -> usize {
        self.0.count::<T>()
    }

    /// Whether the buffer holds no element.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Replaces the elements from `start` on. Draws that were asked for earlier see the old ones.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`], and [`Rule::BufferAccess`](crate::Rule::BufferAccess) for immutable storage.
    #[doc(alias("glBufferSubData", "glNamedBufferSubData"))]
    pub fn write(&self, start: usize, data: &[T]) -> Result<(), Error> {
        self.0.write(start, data)
    }

    /// Waits for the GPU, and reads every element. It needs no barrier after a shader has written.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::BufferRead`](crate::Feature::BufferRead).
    #[doc(alias("glGetBufferSubData", "glGetNamedBufferSubData"))]
    pub fn read(&self) -> Result<Vec<T>, Error> {
        self.0.read()
    }

    /// Fills `out` with the elements from `start` on.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`], and as for [`read`](Self::read).
    pub fn read_into(&self, start: usize, out: &mut [T]) -> Result<(), Error> {
        self.0.read_into(*self.context().activate()?, start, out)
    }

    /// Copies a range to the elements of `destination` from `start` on, without leaving the GPU.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::BufferCopy`](crate::Feature::BufferCopy), [`Error::OutOfRange`], and
    /// [`Rule::OverlappingCopy`](crate::Rule::OverlappingCopy).
    #[doc(alias("glCopyBufferSubData", "glCopyNamedBufferSubData"))]
    pub fn copy_to(&self, range: impl RangeBounds<usize>, destination: &Self, start: usize) -> Result<(), Error> {
        self.0.copy::<T>(self.0.elements::<T>(range)?, &destination.0, start)
    }

    /// Waits for the GPU, and maps a range of the buffer so that it can be used as a slice. Meanwhile, a draw that uses
    /// the buffer is an error.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::BufferMapping`](crate::Feature::BufferMapping), [`Error::OutOfRange`],
    /// [`Rule::BufferAccess`](crate::Rule::BufferAccess) and [`Rule::MappingFailed`](crate::Rule::MappingFailed).
    #[doc(alias("glMapBuffer", "glMapBufferRange", "glMapNamedBuffer", "glMapNamedBufferRange"))]
    pub fn map(&mut self, range: impl RangeBounds<usize>) -> Result<Mapping<'_, T>, Error> {
        let range = self.0.elements::<T>(range)?;
        Mapping::new(self, range)
    }

    pub(crate) fn from_store(store: Rc<Store>) -> Self {
        // Refuses a type of no size when the program is compiled.
        store.count::<T>();
        Self(store, PhantomData)
    }

    fn store(&self) -> &Rc<Store> {
        &self.0
    }

    fn handle(&self) -> &Handle {
        &self.0.handle
    }
}

object_methods!([T: Pod] Buffer<T>, lending store, showing len);

impl<T: Pod> Sealed for Buffer<T> {}

impl<T: Pod> VertexSource<T> for Buffer<T> {
    fn vertex_bytes(&self) -> Private<BufferSlice> {
        Private(self.into())
    }
}

impl<T: Pod> Storage<[T]> for Buffer<T> {
    fn storage_store(&self) -> Private<&Rc<Store>> {
        Private(&self.0)
    }
}
