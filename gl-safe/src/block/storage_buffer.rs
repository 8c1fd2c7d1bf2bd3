use std::marker::PhantomData;
use std::rc::Rc;

use super::{Block, Layout, Reader, Rules, Writer};
use crate::buffer::{Storage, Store, Usage};
use crate::catalog::{Feature, Limit};
use crate::context::{Context, Handle, object_methods};
use crate::error::Error;
use crate::memory;
use crate::sealed::{Private, Sealed};

/// A buffer that holds the value of a storage block, laid out as `std430`.
///
/// For a block that is one array, a plain [`Buffer`](crate::Buffer) does too, and can also be drawn from; see
/// [`Program::storage_array`](crate::Program::storage_array).
///
/// ```
/// use gl_safe::{Block, StorageBuffer};
///
/// #[derive(Block)]
/// struct Histogram {
///     total: u32,
///     bins: Vec<u32>,
/// }
///
/// # let gl = gl_safe::Context::headless()?;
/// let histogram = StorageBuffer::new(&gl, &Histogram { total: 0, bins: vec![0; 256] })?;
/// assert_eq!(histogram.read()?.bins.len(), 256);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias = "GL_SHADER_STORAGE_BUFFER")]
pub struct StorageBuffer<T: Block> {
    store: Rc<Store>,
    layout: Layout,
    block: PhantomData<T>,
}

impl<T: Block> StorageBuffer<T> {
    /// Creates a storage buffer that holds a copy of the block. A `Vec` at its end keeps the length that it has now.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::StorageBlocks`], [`Error::LimitExceeded`] for a block that is too large,
    /// and [`Rule::RuntimeArray`](crate::Rule::RuntimeArray) for a `Vec` anywhere else.
    pub fn new(context: &Context, block: &T) -> Result<Self, Error> {
        context.require(Feature::StorageBlocks)?;
        let layout = Layout::of_block::<T>(Rules::Std430)?;
        let len = layout.buffer_size(block.tail_len());
        context.limits().check(Limit::MaxStorageBlockSize, len)?;
        let store = Store::new(context, &encode(&layout, len, block)?, Usage::Dynamic)?;
        Ok(Self { store, layout, block: PhantomData })
    }

    /// Replaces the block that the buffer holds.
    ///
    /// # Errors
    ///
    /// [`Error::SizeMismatch`] if the `Vec` at its end has another length than the buffer was made with.
    pub fn write(&self, block: &T) -> Result<(), Error> {
        match self.layout.buffer_size(block.tail_len()) {
            len if len == self.store.len() => self.store.write(0, &encode(&self.layout, len, block)?),
            len => Err(Error::size_mismatch(self.handle().id(), self.store.len() as u64, len)),
        }
    }

    /// Waits for the GPU, and reads the block. It needs no barrier after a shader has written.
    ///
    /// # Errors
    ///
    /// Only if memory runs out, or the context is lost or cannot be made current.
    pub fn read(&self) -> Result<T, Error> {
        Ok(T::read(Reader::new(&self.layout, &self.store.read()?)))
    }

    fn store(&self) -> &Rc<Store> {
        &self.store
    }

    fn handle(&self) -> &Handle {
        &self.store.handle
    }
}

object_methods!([T: Block] StorageBuffer<T>, lending store);

impl<T: Block> Sealed for StorageBuffer<T> {}

impl<T: Block> Storage<T> for StorageBuffer<T> {
    fn storage_store(&self) -> Private<&Rc<Store>> {
        Private(&self.store)
    }
}

fn encode<T: Block>(layout: &Layout, len: usize, block: &T) -> Result<Vec<u8>, Error> {
    let mut bytes = memory::zeroed(len)?;
    block.write(Writer::new(layout, &mut bytes));
    Ok(bytes)
}

/// Lays a block out as `std430`, with no buffer.
pub(crate) fn encode_alone<T: Block>(block: &T) -> Result<(Layout, Vec<u8>), Error> {
    let layout = Layout::of_block::<T>(Rules::Std430)?;
    let bytes = encode(&layout, layout.buffer_size(block.tail_len()), block)?;
    Ok((layout, bytes))
}
