use std::rc::Rc;

use super::{Block, Encoder};
use crate::buffer::{Contents, Overflow, Ring, Store};
use crate::context::{Context, Handle, object_methods};
use crate::error::Error;

/// Uniform blocks that change on every frame or draw, written without waiting for the GPU. It grows whenever a frame
/// needs more room.
///
/// It works as a [`StreamBuffer`](crate::StreamBuffer) does. Writing one [`UniformBuffer`](crate::UniformBuffer) before
/// each draw gives the same picture, but makes many drivers wait or copy.
///
/// ```
/// use gl_safe::{Block, UniformStream};
///
/// #[derive(Block)]
/// struct Paint {
///     tint: [f32; 4],
/// }
///
/// # let gl = gl_safe::Context::headless()?;
/// # let program = gl_safe::Program::from_sources(&gl, "#version 330\nvoid main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }", "#version 330\nlayout(std140) uniform Paint { vec4 tint; }; out vec4 color; void main() { color = tint; }")?;
/// # let pipeline = gl_safe::Pipeline::builder(&program).build()?;
/// # let shape = gl_safe::VertexArray::builder(&program).vertex_count(3).build()?;
/// # let target = gl_safe::Framebuffer::offscreen(&gl, 1, 1)?;
/// let slot = program.uniform_block::<Paint>("Paint")?;
/// let mut paints = UniformStream::new(&gl, 100)?;
/// target.render(|pass| {
///     pass.set_pipeline(&pipeline)?;
///     let red = paints.push(&Paint { tint: [1.0, 0.0, 0.0, 1.0] })?;
///     pass.set_streamed_block(&slot, &paints, red)?;
///     pass.draw(&shape)
/// })?;
/// paints.next_frame()?;
/// # assert_eq!(target.read_image()?.pixels(), [[255, 0, 0, 255]]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
pub struct UniformStream<T: Block> {
    ring: Ring,
    encoder: Encoder<T>,
}

impl<T: Block> UniformStream<T> {
    /// Makes a stream that starts with room for `capacity` blocks in each frame.
    ///
    /// # Errors
    ///
    /// As for [`UniformBuffer::new`](crate::UniformBuffer::new).
    pub fn new(context: &Context, capacity: usize) -> Result<Self, Error> {
        let encoder = Encoder::new(context)?;
        Ok(Self { ring: Ring::new(Contents::Data, context, capacity, encoder.stride, Overflow::Grow)?, encoder })
    }

    /// The number of blocks that one frame can hold without growing.
    pub fn capacity(&self) -> usize {
        self.ring.capacity()
    }

    /// Appends a block to this frame, and gives its index for [`Pass::set_streamed_block`](crate::Pass::set_streamed_block).
    ///
    /// # Errors
    ///
    /// As for [`Buffer::new`](crate::Buffer::new), if it has to grow.
    #[inline]
    pub fn push(&mut self, block: &T) -> Result<usize, Error> {
        let offset = self.encoder.encode(block, |bytes| self.ring.push(bytes))?;
        Ok(offset / self.encoder.stride)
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

    /// The offset and the size of a block.
    #[inline(always)]
    pub(crate) fn range(&self, index: usize) -> Result<(usize, usize), Error> {
        self.encoder.range(self.store(), index)
    }

    #[inline]
    pub(crate) fn store(&self) -> &Rc<Store> {
        self.ring.store()
    }

    fn handle(&self) -> &Handle {
        &self.store().handle
    }
}

object_methods!([T: Block] UniformStream<T>, showing capacity);
