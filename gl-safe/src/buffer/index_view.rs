//! Indices that are some bytes of another buffer.

use std::fmt;
use std::rc::Rc;

use super::{BufferSlice, Index, IndexBuffer, Indices, WatchedRange};
use crate::error::Error;
use crate::memory;

/// The type of an index, for data whose type is known only at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum IndexType {
    #[doc(alias = "GL_UNSIGNED_BYTE")]
    U8,
    #[doc(alias = "GL_UNSIGNED_SHORT")]
    U16,
    /// It needs [`Feature::Indices32`](crate::Feature::Indices32).
    #[doc(alias = "GL_UNSIGNED_INT")]
    U32,
}

impl IndexType {
    /// The size of one index, in bytes.
    pub fn size(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16 => 2,
            Self::U32 => 4,
        }
    }
}

/// Indices that are a range of the bytes of another buffer, such as one that holds a whole model file. Clones share it.
///
/// Draws check its values as they do those of an [`IndexBuffer`]. For that it reads the range back and keeps a copy:
/// when it is made, and in the first draw after anything has changed the range. That draw waits for the GPU.
///
/// ```
/// use gl_safe::{Buffer, IndexType, IndexView};
///
/// # let gl = gl_safe::Context::headless()?;
/// let file = Buffer::new(&gl, &[0u8; 1000])?;
/// let indices = IndexView::new(file.slice(680..752)?, IndexType::U16)?;
/// assert_eq!(indices.len(), 36);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone)]
pub struct IndexView(Rc<View>);

struct View {
    source: Rc<WatchedRange>,
    copy: Box<dyn TypedCopy>,
}

/// The GPU draws from the copy too. So what it reads is what was checked, and the range can start anywhere.
/// An [`IndexBuffer`] of any type. As a trait object, its code is linked only into programs that make a view.
trait TypedCopy {
    fn shared(&self) -> Rc<Indices>;

    fn copy_from(&self, source: &BufferSlice) -> Result<(), Error>;
}

impl<I: Index> TypedCopy for IndexBuffer<I> {
    fn shared(&self) -> Rc<Indices> {
        IndexBuffer::shared(self)
    }

    fn copy_from(&self, source: &BufferSlice) -> Result<(), Error> {
        self.write(0, &read(source, self.len())?)
    }
}

impl IndexView {
    /// Creates a view that reads a range of a buffer's bytes as indices.
    ///
    /// # Errors
    ///
    /// [`Error::SizeMismatch`] if the bytes are no whole number of indices, [`Error::Unsupported`] without
    /// [`Feature::BufferRead`](crate::Feature::BufferRead), and as for [`IndexBuffer::new`].
    pub fn new(bytes: impl Into<BufferSlice>, index_type: IndexType) -> Result<Self, Error> {
        let bytes = bytes.into();
        let len = bytes.len();
        if !len.is_multiple_of(index_type.size()) {
            let whole = len.next_multiple_of(index_type.size()) as u64;
            return Err(Error::size_mismatch(format_args!("a whole number of {index_type:?} indices"), whole, len));
        }
        let source = bytes.slice(..len)?;
        let context = source.store.handle.context();
        let copy: Box<dyn TypedCopy> = match index_type {
            IndexType::U8 => Box::new(IndexBuffer::<u8>::new(context, &read(&source, len)?)?),
            IndexType::U16 => Box::new(IndexBuffer::<u16>::new(context, &read(&source, len / 2)?)?),
            IndexType::U32 => Box::new(IndexBuffer::<u32>::new(context, &read(&source, len / 4)?)?),
        };
        Ok(Self(Rc::new(View { source: WatchedRange::new(source), copy })))
    }

    /// The number of indices in the view.
    pub fn len(&self) -> usize {
        self.shared().len() as usize
    }

    /// Whether the view has no index.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn shared(&self) -> Rc<Indices> {
        self.0.copy.shared()
    }

    pub(crate) fn is_stale(&self) -> bool {
        self.0.source.is_stale.get()
    }

    /// Copies the range again.
    pub(crate) fn catch_up(&self) -> Result<(), Error> {
        let WatchedRange { bytes: source, is_stale } = &*self.0.source;
        // A debug handler may change the range again meanwhile.
        is_stale.set(false);
        self.0.copy.copy_from(source).inspect_err(|_| is_stale.set(true))
    }
}

fn read<I: Index>(source: &BufferSlice, count: usize) -> Result<Vec<I>, Error> {
    let mut indices = memory::zeroed(count)?;
    let gl = source.store.handle.context().activate()?;
    source.store.read_into::<u8>(*gl, source.offset(), bytemuck::cast_slice_mut(&mut indices))?;
    Ok(indices)
}

impl fmt::Debug for IndexView {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IndexView").field("source", &self.0.source.bytes).field("len", &self.len()).finish()
    }
}
