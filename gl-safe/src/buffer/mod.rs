//! Buffers.

mod capture;
mod extents;
mod fill;
mod grow;
mod index;
mod index_stream;
mod index_view;
mod indirect;
mod mapping;
mod pending_read;
mod plain;
mod ring;
mod slice;
mod store;
mod stream;
mod stream_writer;
mod usage;
mod watch;
mod write;

use std::rc::Rc;

pub use capture::Capture;
pub(crate) use extents::Extent;
pub(crate) use index::Indices;
pub use index::{Index, IndexBuffer};
pub use index_stream::IndexStream;
pub use index_view::{IndexType, IndexView};
pub use indirect::{DispatchCommand, DrawCommand, IndexedDrawCommand, IndirectBuffer, IndirectCommand};
pub use mapping::Mapping;
pub(crate) use pending_read::PendingRead;
pub use plain::Buffer;
pub(crate) use ring::{Overflow, Ring};
pub use slice::BufferSlice;
pub(crate) use store::{Contents, Store, Traits};
pub use stream::StreamBuffer;
pub use stream_writer::StreamWriter;
pub use usage::{Access, Usage};
pub(crate) use watch::WatchedRange;

use crate::sealed::{Private, Sealed};

/// A buffer that vertices or instances of `T` can be drawn from: a [`Buffer`], a [`StreamBuffer`], or a [`BufferSlice`],
/// which holds bytes.
pub trait VertexSource<T>: Sealed {
    #[doc(hidden)]
    fn vertex_bytes(&self) -> Private<BufferSlice>;
}

/// A buffer that the GPU can write a `T` to, as a storage block or by transform feedback.
///
/// A [`Buffer`], [`IndexBuffer`] or [`IndirectBuffer`] of `E` holds an `[E]`, and a
/// [`StorageBuffer`](crate::StorageBuffer) holds its block.
pub trait Storage<T: ?Sized>: Sealed {
    #[doc(hidden)]
    fn storage_store(&self) -> Private<&Rc<Store>>;
}
