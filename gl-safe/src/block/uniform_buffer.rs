use std::rc::Rc;

use super::{Block, Encoder, Reader, Writer};
use crate::buffer::{Store, Usage};
use crate::catalog::Limit;
use crate::context::{Context, Handle, object_methods};
use crate::error::Error;
use crate::memory;

/// The bytes of two matrices.
const SMALL_BLOCK: usize = 128;

/// A buffer that holds one or more values of a uniform block, laid out as `std140`. It can also hold many, such as one
/// for each object of a scene.
///
/// See [`Block`] for an example.
///
/// ```
/// use gl_safe::{Block, Program, UniformBuffer};
///
/// #[derive(Block)]
/// struct Material {
///     tint: [f32; 4],
/// }
///
/// # let gl = gl_safe::Context::headless()?;
/// # let vertex = "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }";
/// let fragment = "layout(std140) uniform Material { vec4 tint; }; out vec4 color; void main() { color = tint; }";
/// # let [vertex, fragment] = [vertex, fragment].map(|text| gl_safe::Source::new(text).portable());
/// let program = Program::from_sources(&gl, vertex, fragment)?;
/// # let triangle = gl_safe::VertexArray::builder(&program).vertex_count(3).build()?;
/// # let pipeline = gl_safe::Pipeline::builder(&program).build()?;
/// # let target = gl_safe::Framebuffer::offscreen(&gl, 1, 1)?;
/// let slot = program.uniform_block::<Material>("Material")?;
/// let material = UniformBuffer::new(&gl, &Material { tint: [0.0, 0.0, 1.0, 1.0] })?;
///
/// target.render(|pass| {
///     pass.set_pipeline(&pipeline)?;
///     pass.set_uniform_block(&slot, &material)?;
///     pass.draw(&triangle)
/// })?;
/// assert_eq!(target.read_image()?.pixel(0, 0), [0, 0, 255, 255]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias = "GL_UNIFORM_BUFFER")]
pub struct UniformBuffer<T: Block> {
    store: Rc<Store>,
    encoder: Encoder<T>,
}

impl<T: Block> UniformBuffer<T> {
    /// Makes a buffer that holds one block.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::UniformBlocks`](crate::Feature::UniformBlocks),
    /// [`Error::LimitExceeded`] for a block that is too large, and
    /// [`Rule::RuntimeArray`](crate::Rule::RuntimeArray) if it has a `Vec`.
    pub fn new(context: &Context, block: &T) -> Result<Self, Error> {
        Self::with_blocks(context, std::slice::from_ref(block))
    }

    /// Makes a buffer that holds many blocks. Choose one with [`Pass::set_uniform_block_at`](crate::Pass::set_uniform_block_at).
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_blocks(context: &Context, blocks: &[T]) -> Result<Self, Error> {
        let encoder = Encoder::new(context)?;
        context.limits().check(Limit::MaxAllocationSize, encoder.stride.saturating_mul(blocks.len()))?;
        let store = Store::new(context, &encoder.encode_all(blocks)?, Usage::Dynamic)?;
        Ok(Self { store, encoder })
    }

    /// The number of blocks in the buffer.
    pub fn len(&self) -> usize {
        self.store.len() / self.encoder.stride
    }

    /// Whether the buffer holds no block.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Replaces the first block of the buffer. Draws that were asked for earlier see the old one.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if it has none.
    #[inline]
    pub fn write(&self, block: &T) -> Result<(), Error> {
        self.write_one(0, block)
    }

    /// Replaces the blocks from `start` on.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`].
    pub fn write_blocks(&self, start: usize, blocks: &[T]) -> Result<(), Error> {
        if let [block] = blocks {
            return self.write_one(start, block);
        }
        let offset = self.encoder.offset(&self.store, start, blocks.len())?;
        self.store.write(offset, &self.encoder.encode_all(blocks)?)
    }

    /// Waits for the GPU, and reads the first block of the buffer.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if it has none.
    pub fn read(&self) -> Result<T, Error> {
        let mut bytes = memory::zeroed(self.encoder.size)?;
        self.store.read_into(*self.context().activate()?, self.range(0)?.0, &mut bytes)?;
        Ok(T::read(Reader::new(&self.encoder.layout, &bytes)))
    }

    /// The offset and the size of a block.
    #[inline(always)]
    pub(crate) fn range(&self, index: usize) -> Result<(usize, usize), Error> {
        self.encoder.range(&self.store, index)
    }

    #[inline(always)]
    fn write_one(&self, index: usize, block: &T) -> Result<(), Error> {
        let (offset, size) = self.range(index)?;
        // A small block with no padding inside goes by way of the stack, which is quickest.
        if let Some(len) = T::PACKED_SIZE.filter(|len| *len <= SMALL_BLOCK) {
            let mut bytes = [0; SMALL_BLOCK];
            if Writer::new(&self.encoder.layout, &mut bytes).pack(block) {
                return self.store.write(offset, &bytes[..len]);
            }
        }
        self.write_padded(offset, size, block)
    }

    fn write_padded(&self, offset: usize, size: usize, block: &T) -> Result<(), Error> {
        self.encoder.encode(block, |bytes| self.store.write(offset, &bytes[..size]))
    }

    #[inline]
    pub(crate) fn store(&self) -> &Rc<Store> {
        &self.store
    }

    fn handle(&self) -> &Handle {
        &self.store.handle
    }
}

object_methods!([T: Block] UniformBuffer<T>, lending store, showing len);
