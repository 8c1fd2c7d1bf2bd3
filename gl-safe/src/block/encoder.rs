//! Laying a row of uniform blocks out.

use std::cell::Cell;
use std::marker::PhantomData;

use super::{Block, Layout, Rules, Writer};
use crate::buffer::Store;
use crate::catalog::{Feature, Limit};
use crate::context::Context;
use crate::error::Error;
use crate::memory;

/// Where each of a buffer's `std140` blocks lies, and how its bytes are made.
pub(crate) struct Encoder<T> {
    pub layout: Layout,
    pub size: usize,
    /// From one block to the next. Each starts where the driver can bind it.
    pub stride: usize,
    /// One stride, whose padding stays zero. It is empty while it is lent.
    scratch: Cell<Box<[u8]>>,
    block: PhantomData<T>,
}

impl<T: Block> Encoder<T> {
    pub fn new(context: &Context) -> Result<Self, Error> {
        context.require(Feature::UniformBlocks)?;
        let layout = Layout::of_block::<T>(Rules::Std140)?;
        let size = layout.buffer_size(0);
        context.limits().check(Limit::MaxUniformBlockSize, size)?;
        let alignment = context.limits().get(Limit::UniformBlockAlignment).unwrap_or(1).max(1);
        let stride = size.max(1).next_multiple_of(alignment as usize);
        Ok(Self { layout, size, stride, scratch: Cell::default(), block: PhantomData })
    }

    /// Lends one stride of bytes that holds the block.
    #[inline(always)]
    pub fn encode<R>(&self, block: &T, take: impl FnOnce(&[u8]) -> R) -> R {
        let mut bytes = self.scratch.take();
        if bytes.is_empty() {
            bytes = self.new_scratch();
        }
        block.write(Writer::new(&self.layout, &mut bytes));
        let result = take(&bytes);
        self.scratch.set(bytes);
        result
    }

    pub fn encode_all(&self, blocks: &[T]) -> Result<Vec<u8>, Error> {
        let mut bytes = memory::zeroed(self.stride * blocks.len())?;
        for (block, place) in blocks.iter().zip(bytes.chunks_mut(self.stride)) {
            block.write(Writer::new(&self.layout, place));
        }
        Ok(bytes)
    }

    /// The offset and the size of one block of a buffer.
    #[inline(always)]
    pub fn range(&self, store: &Store, index: usize) -> Result<(usize, usize), Error> {
        match index.checked_mul(self.stride) {
            Some(offset) if store.len().checked_sub(offset).is_some_and(|rest| rest >= self.stride) => {
                Ok((offset, self.size))
            }
            _ => self.offset(store, index, 1).map(|offset| (offset, self.size)),
        }
    }

    /// The offset of some blocks of a buffer.
    #[cold]
    pub fn offset(&self, store: &Store, start: usize, count: usize) -> Result<usize, Error> {
        let len = store.len() / self.stride;
        store.handle.check_range("blocks", start as u64, count as u64, len as u64)?;
        Ok(start * self.stride)
    }

    #[cold]
    fn new_scratch(&self) -> Box<[u8]> {
        vec![0; self.stride].into()
    }
}
