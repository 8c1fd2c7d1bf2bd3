use std::fmt;
use std::marker::PhantomData;
use std::ptr::NonNull;

use bytemuck::Pod;

use crate::context::Handle;
use crate::error::Error;

/// Room in a stream, for [`StreamBuffer::push_with`](crate::StreamBuffer::push_with) to fill.
///
/// It is no slice, since GL forbids reading this memory.
pub struct StreamWriter<'a, T> {
    stream: &'a Handle,
    start: NonNull<u8>,
    len: usize,
    room: usize,
    element: PhantomData<&'a mut [T]>,
}

impl<'a, T: Pod> StreamWriter<'a, T> {
    /// # Safety
    ///
    /// For as long as it lives, it alone may write the bytes of `room` elements from `start`.
    #[inline]
    pub(super) unsafe fn new(stream: &'a Handle, start: NonNull<u8>, room: usize) -> Self {
        Self { stream, start, len: 0, room, element: PhantomData }
    }

    /// The number of elements that have been written.
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether no element has been written.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Writes one more element to the stream.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if the room that was asked for is full.
    #[inline]
    pub fn push(&mut self, element: T) -> Result<(), Error> {
        self.push_all(&[element])
    }

    /// Writes several more elements to the stream.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if they do not all fit the room that was asked for. None is written then.
    #[inline]
    pub fn push_all(&mut self, elements: &[T]) -> Result<(), Error> {
        self.stream.check_range("reserved elements", self.len as u64, elements.len() as u64, self.room as u64)?;
        let bytes: &[u8] = bytemuck::cast_slice(elements);
        // SAFETY: the elements lie inside the room, checked above.
        unsafe { self.start.add(self.len * size_of::<T>()).as_ptr().copy_from(bytes.as_ptr(), bytes.len()) };
        self.len += elements.len();
        Ok(())
    }
}

impl<T> fmt::Debug for StreamWriter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamWriter").field("len", &self.len).field("room", &self.room).finish_non_exhaustive()
    }
}
