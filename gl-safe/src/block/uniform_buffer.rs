use std::marker::PhantomData;
use std::rc::Rc;

use super::{Block, Layout, Reader, Rules, Writer};
use crate::buffer::{Store, Usage};
use crate::capabilities::{Feature, Limit};
use crate::context::{Context, Handle, object_methods};
use crate::error::Error;
use crate::memory;

/// The value of a uniform block, laid out as `std140`. It can also hold many, such as one for each object of a scene.
///
/// See [`Block`] for an example.
pub struct UniformBuffer<T: Block> {
    store: Rc<Store>,
    layout: Layout,
    /// From one block to the next. Each starts where the driver can bind it.
    stride: usize,
    block: PhantomData<T>,
}

impl<T: Block> UniformBuffer<T> {
    /// Makes a buffer that holds one block.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::UniformBlocks`], [`Error::LimitExceeded`] for a block that is too large,
    /// and [`Rule::RuntimeArray`](crate::Rule::RuntimeArray) if it has a `Vec`.
    pub fn new(context: &Context, block: &T) -> Result<Self, Error> {
        Self::with_blocks(context, std::slice::from_ref(block))
    }

    /// Makes a buffer that holds many blocks. Choose one with [`Pass::set_uniform_block_at`](crate::Pass::set_uniform_block_at).
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn with_blocks(context: &Context, blocks: &[T]) -> Result<Self, Error> {
        context.require(Feature::UniformBlocks)?;
        let (layout, limits) = (Layout::of_block::<T>(Rules::Std140)?, context.limits());
        limits.check(Limit::MaxUniformBlockSize, layout.buffer_size(0))?;
        let alignment = limits.get(Limit::UniformBlockAlignment).unwrap_or(1).max(1);
        let stride = layout.buffer_size(0).max(1).next_multiple_of(alignment as usize);
        limits.check(Limit::MaxAllocationSize, stride.saturating_mul(blocks.len()))?;
        let store = Store::new(context, &encode(&layout, stride, blocks)?, Usage::Dynamic)?;
        Ok(Self { store, layout, stride, block: PhantomData })
    }

    /// The number of blocks.
    pub fn len(&self) -> usize {
        self.store.len() / self.stride
    }

    /// Whether it has no block.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Replaces the first block. Draws that were asked for earlier see the old one.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if it has none.
    pub fn write(&self, block: &T) -> Result<(), Error> {
        self.write_blocks(0, std::slice::from_ref(block))
    }

    /// Replaces the blocks from `start` on.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`].
    pub fn write_blocks(&self, start: usize, blocks: &[T]) -> Result<(), Error> {
        self.store.write(self.offset(start, blocks.len())?, &encode(&self.layout, self.stride, blocks)?)
    }

    /// Reads the first block back.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if it has none.
    pub fn read(&self) -> Result<T, Error> {
        let mut bytes = memory::zeroed(self.stride)?;
        self.store.read_into(*self.context().activate()?, self.offset(0, 1)?, &mut bytes)?;
        Ok(T::read(Reader::new(&self.layout, &bytes)))
    }

    /// The offset and the size of a block.
    #[inline]
    pub(crate) fn range(&self, index: usize) -> Result<(usize, usize), Error> {
        Ok((self.offset(index, 1)?, self.layout.buffer_size(0)))
    }

    #[inline]
    fn offset(&self, start: usize, count: usize) -> Result<usize, Error> {
        self.handle().check_range("blocks", start as u64, count as u64, self.len() as u64).map(|()| start * self.stride)
    }

    pub(crate) fn store(&self) -> &Rc<Store> {
        &self.store
    }

    fn handle(&self) -> &Handle {
        &self.store.handle
    }
}

object_methods!([T: Block] UniformBuffer<T>, lending store, showing len);

fn encode<T: Block>(layout: &Layout, stride: usize, blocks: &[T]) -> Result<Vec<u8>, Error> {
    let mut bytes = memory::zeroed(stride * blocks.len())?;
    blocks.iter().zip(bytes.chunks_mut(stride)).for_each(|(block, place)| block.write(Writer::new(layout, place)));
    Ok(bytes)
}
