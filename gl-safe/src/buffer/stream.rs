use std::marker::PhantomData;
use std::ops::Range;

use bytemuck::Pod;

use super::ring::{Overflow, Ring};
use super::{BufferSlice, Contents, StreamWriter, VertexSource};
use crate::context::{Context, Handle, object_methods};
use crate::error::Error;
use crate::sealed::{Private, Sealed};

/// Vertices or instances that change on every frame, written without waiting for the GPU.
///
/// A [`VertexArray`](crate::VertexArray) sees it as a buffer that holds what has been pushed in this frame, and nothing
/// else. So one index buffer serves every frame, with no base vertex. For indices that change too there is
/// [`IndexStream`](crate::IndexStream), and for blocks [`UniformStream`](crate::UniformStream).
///
/// Where there is [`Feature::BufferStorage`](crate::Feature::BufferStorage), it takes turns among three buffers that stay
/// mapped, each guarded by a fence, so its GL name changes with the frame. Elsewhere each frame orphans its buffer, and a
/// push maps it unsynchronised if the context can.
///
/// ```
/// use gl_safe::{IndexBuffer, StreamBuffer, VertexArray};
///
/// #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, gl_safe::Vertex)]
/// #[repr(C)]
/// struct Corner {
///     position: [f32; 2],
/// }
///
/// # let gl = gl_safe::Context::headless()?;
/// # let program = gl_safe::Program::from_sources(&gl, "#version 330\nin vec4 position; void main() { gl_Position = position; }", "#version 330\nout vec4 color; void main() { color = vec4(1); }")?;
/// # let pipeline = gl_safe::Pipeline::builder(&program).build()?;
/// # let target = gl_safe::Framebuffer::offscreen(&gl, 2, 2)?;
/// const SPRITES: u16 = 1000;
/// let mut stream = StreamBuffer::new(&gl, 4 * usize::from(SPRITES))?;
/// let indices: Vec<_> = (0..SPRITES).flat_map(|sprite| [0, 1, 2, 2, 1, 3].map(|corner| 4 * sprite + corner)).collect();
/// let sprites = VertexArray::builder(&program).vertices(&stream).indices(&IndexBuffer::new(&gl, &indices)?).build()?;
///
/// for _frame in 0..10 {
///     target.render(|pass| {
///         pass.set_pipeline(&pipeline)?;
///         let batch = stream.push(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(|position| Corner { position }))?;
///         pass.draw_with(&sprites, batch.start / 4 * 6..batch.end / 4 * 6)
///     })?;
///     stream.next_frame()?;
/// }
/// # assert_eq!(target.read_image()?.pixels(), [[0; 4], [255; 4], [0; 4], [0; 4]]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias = "GL_MAP_PERSISTENT_BIT")]
pub struct StreamBuffer<T: Pod> {
    ring: Ring,
    element: PhantomData<fn() -> T>,
}

impl<T: Pod> StreamBuffer<T> {
    /// Makes a stream with room for `capacity` elements in each frame, and no more.
    ///
    /// # Errors
    ///
    /// As for [`Buffer::new`](crate::Buffer::new).
    pub fn new(context: &Context, capacity: usize) -> Result<Self, Error> {
        Self::with_overflow(context, capacity, Overflow::Refuse)
    }

    /// Makes a stream that starts with room for `capacity` elements, and grows whenever a frame needs more.
    ///
    /// # Errors
    ///
    /// As for [`Buffer::new`](crate::Buffer::new).
    pub fn growing(context: &Context, capacity: usize) -> Result<Self, Error> {
        Self::with_overflow(context, capacity, Overflow::Grow)
    }

    /// The number of elements that one frame can hold without growing.
    pub fn capacity(&self) -> usize {
        self.ring.capacity()
    }

    /// The number of elements that this frame still has room for without growing.
    pub fn remaining(&self) -> usize {
        self.ring.remaining()
    }

    /// Whether the stream is written through a persistent mapping.
    pub fn is_persistent(&self) -> bool {
        self.ring.is_persistent()
    }

    /// Appends elements to this frame, and gives the range that they take in it. Each frame starts at 0.
    ///
    /// # Errors
    ///
    /// - [`Error::OutOfRange`] if the frame has no room for them. To go on, draw what it holds and call
    ///   [`next_frame`](Self::next_frame) early.
    /// - For a stream that [grows](Self::growing), those of [`Buffer::new`](crate::Buffer::new) instead.
    #[inline(always)]
    pub fn push(&mut self, data: &[T]) -> Result<Range<u32>, Error> {
        let start = self.ring.push(bytemuck::cast_slice(data))? / size_of::<T>();
        Ok(start as u32..(start + data.len()) as u32)
    }

    /// Appends up to `most` elements that `write` makes, straight into the stream's memory, and says where they are.
    ///
    /// ```
    /// # let gl = gl_safe::Context::headless()?;
    /// let mut circle = gl_safe::StreamBuffer::growing(&gl, 0)?;
    /// let angles = (0..60).map(|step| (step as f32 * 6.0).to_radians());
    /// let range = circle.push_with(60, |out| angles.into_iter().try_for_each(|at| out.push([at.cos(), at.sin()])))?;
    /// assert_eq!(range, 0..60);
    /// # Ok::<(), gl_safe::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`push`](Self::push) for `most` elements, and those of `write`. Nothing is appended then.
    #[inline]
    pub fn push_with(
        &mut self,
        most: usize,
        write: impl FnOnce(&mut StreamWriter<'_, T>) -> Result<(), Error>,
    ) -> Result<Range<u32>, Error> {
        let place = self.ring.reserve(most.saturating_mul(size_of::<T>()))?;
        // SAFETY: `reserve` gave room for `most` elements, and the writer's borrow keeps the ring as it is.
        let mut writer = unsafe { StreamWriter::new(self.handle(), place, most) };
        write(&mut writer)?;
        let count = writer.len();
        let start = self.ring.store().count::<T>();
        self.ring.commit(start * size_of::<T>()..(start + count) * size_of::<T>())?;
        Ok(start as u32..(start + count) as u32)
    }

    /// Empties the stream for the next frame. Call it after the frame's draws. It waits only if the GPU is three frames
    /// behind.
    ///
    /// # Errors
    ///
    /// Only if memory runs out, or the context is lost or cannot be made current.
    pub fn next_frame(&mut self) -> Result<(), Error> {
        self.ring.next_frame(|| ())
    }

    fn with_overflow(context: &Context, capacity: usize, overflow: Overflow) -> Result<Self, Error> {
        const { assert!(size_of::<T>() > 0, "a buffer cannot hold a type of no size") };
        Ok(Self { ring: Ring::new(Contents::Data, context, capacity, size_of::<T>(), overflow)?, element: PhantomData })
    }

    #[inline]
    fn handle(&self) -> &Handle {
        &self.ring.store().handle
    }
}

object_methods!([T: Pod] StreamBuffer<T>, showing capacity remaining);

impl<T: Pod> Sealed for StreamBuffer<T> {}

impl<T: Pod> VertexSource<T> for StreamBuffer<T> {
    fn vertex_bytes(&self) -> Private<BufferSlice> {
        Private(BufferSlice::whole(self.ring.store()))
    }
}
