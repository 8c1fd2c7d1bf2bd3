//! A range of the bytes of a buffer.

use std::fmt;
use std::ops::{Range, RangeBounds};
use std::rc::Rc;

use bytemuck::Pod;

use super::{Buffer, Index, IndexBuffer, IndirectBuffer, IndirectCommand, Store, VertexSource};
use crate::context::Context;
use crate::error::{Error, Rule};
use crate::geometry::resolve_range;
use crate::sealed::{Private, Sealed};

/// A checked range of the bytes of a buffer, whatever their type. It keeps that memory alive.
///
/// A reference to a buffer converts to all of it. A slice with no end of its own follows its buffer as that grows.
///
/// ```
/// # let gl = gl_safe::Context::headless()?;
/// let file = gl_safe::Buffer::new(&gl, &[0u8; 1000])?;
/// let view = file.slice(200..800)?;
/// let accessor = view.slice(12..)?;
/// assert_eq!((accessor.offset(), accessor.len()), (212, 588));
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone)]
pub struct BufferSlice {
    pub(crate) store: Rc<Store>,
    start: usize,
    end: Option<usize>,
}

impl BufferSlice {
    /// Where the slice starts in its buffer, in bytes.
    pub fn offset(&self) -> usize {
        self.start
    }

    /// The length of the slice, in bytes.
    pub fn len(&self) -> usize {
        // Foreign code may have shortened the buffer.
        self.end.unwrap_or(usize::MAX).min(self.store.len()).saturating_sub(self.start)
    }

    /// Whether the slice has no byte.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Takes a smaller slice, by a range of this one's bytes.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`].
    pub fn slice(&self, bytes: impl RangeBounds<usize>) -> Result<Self, Error> {
        let Range { start, end } = resolve_range(&bytes, self.len(), |index| index.saturating_add(1));
        self.store.handle.check_bounds("bytes", start as u64, end as u64, self.len() as u64)?;
        let end = if is_open(&bytes) { self.end } else { Some(self.start + end) };
        Ok(Self { store: Rc::clone(&self.store), start: self.start + start, end })
    }

    /// `None` where it follows its buffer as that grows.
    pub(crate) fn fixed_end(&self) -> Option<usize> {
        self.end
    }

    pub(crate) fn whole(store: &Rc<Store>) -> Self {
        Self { store: Rc::clone(store), start: 0, end: None }
    }

    /// Whether a command of this context may touch it now, given what its offset must be a multiple of.
    pub(crate) fn check_usable(&self, context: &Context, alignment: usize) -> Result<(), Error> {
        let handle = &self.store.handle;
        handle.check_owner(context)?;
        self.store.check_unmapped()?;
        self.store.check_holds_data()?;
        handle.check_bounds("bytes", self.start as u64, self.start as u64, self.store.len() as u64)?;
        if self.start.is_multiple_of(alignment.max(1)) {
            return Ok(());
        }
        let detail = format!("it starts at {}, which is no multiple of {alignment}", self.start);
        Err(handle.breaks(Rule::RangeAlignment).with_detail(detail))
    }

    /// Whether it has at least the bytes that `what` needs.
    pub(crate) fn check_holds(&self, what: impl fmt::Display, needed: usize) -> Result<(), Error> {
        if self.len() < needed { Err(Error::size_mismatch(what, needed as u64, self.len())) } else { Ok(()) }
    }

    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.store, &other.store) && self.start < other.range().end && other.start < self.range().end
    }

    pub(crate) fn range(&self) -> Range<usize> {
        self.start..self.start + self.len()
    }
}

fn is_open(range: &impl RangeBounds<usize>) -> bool {
    range.end_bound() == std::ops::Bound::Unbounded
}

impl<T: Pod> Buffer<T> {
    /// Takes the bytes of a range of elements.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`].
    pub fn slice(&self, elements: impl RangeBounds<usize>) -> Result<BufferSlice, Error> {
        let has_end = !is_open(&elements);
        let Range { start, end } = self.0.elements::<T>(elements)?;
        Ok(BufferSlice {
            store: Rc::clone(&self.0),
            start: start * size_of::<T>(),
            end: has_end.then_some(end * size_of::<T>()),
        })
    }
}

impl<T: Pod> From<&Buffer<T>> for BufferSlice {
    fn from(buffer: &Buffer<T>) -> Self {
        Self::whole(&buffer.0)
    }
}

impl<I: Index> From<&IndexBuffer<I>> for BufferSlice {
    fn from(buffer: &IndexBuffer<I>) -> Self {
        Self::whole(buffer.store())
    }
}

impl<C: IndirectCommand> From<&IndirectBuffer<C>> for BufferSlice {
    fn from(buffer: &IndirectBuffer<C>) -> Self {
        Self::whole(buffer.store())
    }
}

impl From<&Self> for BufferSlice {
    fn from(slice: &Self) -> Self {
        slice.clone()
    }
}

impl Sealed for BufferSlice {}

impl VertexSource<u8> for BufferSlice {
    fn vertex_bytes(&self) -> Private<BufferSlice> {
        Private(self.clone())
    }
}

impl fmt::Debug for BufferSlice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BufferSlice").field("buffer", &self.store.handle.id()).field("bytes", &self.range()).finish()
    }
}
