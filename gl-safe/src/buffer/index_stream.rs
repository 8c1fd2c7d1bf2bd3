use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use super::index::{IndexCopy, find_wrong, require_index_type};
use super::ring::{Overflow, Ring};
use super::store::Contents;
use super::{Extent, Index, Indices};
use crate::context::{Context, Handle, object_methods};
use crate::error::Error;

/// Indices that change on every frame, written without waiting for the GPU. It grows whenever a frame needs more room.
///
/// It works as a [`StreamBuffer`](crate::StreamBuffer) does. Draws check the values of its indices, so it keeps a copy of
/// this frame's.
///
/// ```
/// use gl_safe::{IndexStream, StreamBuffer, VertexArray};
///
/// # let gl = gl_safe::Context::headless()?;
/// # let program = gl_safe::Program::from_sources(&gl, "#version 330\nin vec4 position; void main() { gl_Position = position; }", "#version 330\nout vec4 color; void main() { color = vec4(1); }")?;
/// # let pipeline = gl_safe::Pipeline::builder(&program).build()?;
/// # let target = gl_safe::Framebuffer::offscreen(&gl, 1, 1)?;
/// let mut corners = StreamBuffer::<[f32; 2]>::growing(&gl, 1000)?;
/// let mut indices = IndexStream::<u16>::new(&gl, 1500)?;
/// let shapes = VertexArray::builder(&program).attribute("position", &corners).index_stream(&indices).build()?;
///
/// target.render(|pass| {
///     pass.set_pipeline(&pipeline)?;
///     let first = corners.push(&[[-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0], [1.0, 1.0]])?.start as u16;
///     let square = indices.push(&[0, 1, 2, 2, 1, 3].map(|corner| first + corner))?;
///     pass.draw_with(&shapes, square)
/// })?;
/// corners.next_frame()?;
/// indices.next_frame()?;
/// # assert_eq!(target.read_image()?.pixels(), [[255; 4]]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
pub struct IndexStream<I: Index> {
    ring: Ring,
    indices: Rc<Indices<RefCell<FrameIndices<I>>>>,
}

/// A copy of one frame.
struct FrameIndices<I> {
    indices: Vec<I>,
    /// Where each push lies, and its extent.
    batches: Vec<(Range<usize>, Extent)>,
}

impl<I: Index> IndexCopy for RefCell<FrameIndices<I>> {
    fn extent(&self, range: Range<usize>) -> Extent {
        let FrameIndices { indices, batches } = &*self.borrow();
        match batches.get(batches.partition_point(|(batch, _)| batch.start < range.start)) {
            Some((batch, extent)) if *batch == range => *extent,
            _ => Extent::of(&indices[range]),
        }
    }

    fn find(&self, range: Range<usize>, is_wrong: &dyn Fn(Extent) -> bool) -> Option<(usize, u32)> {
        find_wrong(&self.borrow().indices, range, is_wrong)
    }
}

impl<I: Index> IndexStream<I> {
    /// Makes a stream that starts with room for `capacity` indices in each frame.
    ///
    /// # Errors
    ///
    /// As for [`IndexBuffer::new`](crate::IndexBuffer::new).
    pub fn new(context: &Context, capacity: usize) -> Result<Self, Error> {
        require_index_type::<I>(context)?;
        let ring = Ring::new(Contents::Indices, context, capacity, size_of::<I>(), Overflow::Grow)?;
        let indices = Indices {
            store: Rc::clone(ring.store()),
            gl_type: I::GL_TYPE,
            shift: size_of::<I>().ilog2(),
            whole: Cell::new(Extent::EMPTY),
            shadow: RefCell::new(FrameIndices { indices: Vec::new(), batches: Vec::new() }),
        };
        Ok(Self { ring, indices: Rc::new(indices) })
    }

    /// The number of indices that one frame can hold without growing.
    pub fn capacity(&self) -> usize {
        self.ring.capacity()
    }

    /// Appends indices to this frame, and gives the range that they take in it. Each frame starts at 0.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), if it has to grow.
    #[inline]
    pub fn push(&mut self, indices: &[I]) -> Result<Range<u32>, Error> {
        let start = self.ring.store().count::<I>();
        let batch = start..start + indices.len();
        let extent = Extent::of(indices);
        // The copy comes first, since a debug handler may draw as soon as the stream has them.
        {
            let mut pushed = self.indices.shadow.borrow_mut();
            pushed.forget_from(start);
            pushed.indices.try_reserve(indices.len()).map_err(|_| Error::OutOfMemory)?;
            pushed.indices.extend_from_slice(indices);
            pushed.batches.push((batch.clone(), extent));
        }
        self.indices.whole.set(self.indices.whole.get().join(extent));
        self.ring.push(bytemuck::cast_slice(indices))?;
        Ok(batch.start as u32..batch.end as u32)
    }

    /// Empties the stream for the next frame. Call it after the frame's draws. It waits only if the GPU is three frames
    /// behind.
    ///
    /// # Errors
    ///
    /// Only if memory runs out, or the context is lost or cannot be made current.
    pub fn next_frame(&mut self) -> Result<(), Error> {
        self.ring.next_frame(|| {
            let mut pushed = self.indices.shadow.borrow_mut();
            pushed.indices.clear();
            pushed.batches.clear();
            self.indices.whole.set(Extent::EMPTY);
        })
    }

    pub(crate) fn shared(&self) -> Rc<Indices> {
        Rc::clone(&self.indices) as _
    }

    fn handle(&self) -> &Handle {
        &self.ring.store().handle
    }
}

impl<I> FrameIndices<I> {
    /// Removes what a push that failed has left beyond the stream's end.
    #[inline]
    fn forget_from(&mut self, end: usize) {
        if self.indices.len() > end {
            self.indices.truncate(end);
            self.batches.retain(|(batch, _)| batch.end <= end);
        }
    }
}

object_methods!([I: Index] IndexStream<I>, showing capacity);
