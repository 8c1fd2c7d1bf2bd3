//! Reading a buffer back without blocking.

use bytemuck::Pod;

use super::{Buffer, Store, Usage};
use crate::catalog::Feature;
use crate::error::Error;
use crate::memory;
use crate::sync::Fence;

/// A buffer that the GPU is filling for the CPU to read, and the fence after that.
pub(crate) struct PendingRead<T: Pod> {
    buffer: Buffer<T>,
    pub fence: Fence,
}

impl<T: Pod> PendingRead<T> {
    /// The work that fills the buffer has been asked for.
    pub fn new(buffer: Buffer<T>) -> Result<Self, Error> {
        let fence = Fence::new(buffer.context())?;
        buffer.context().flush()?;
        Ok(Self { buffer, fence })
    }

    /// It waits, if it must.
    pub fn finish(self) -> Result<Vec<T>, Error> {
        let context = self.buffer.context();
        if context.supports(Feature::BlockingWaits)
            || !context.supports(Feature::BufferCopy)
            || self.fence.is_ready()?
        {
            return self.buffer.read();
        }
        // A browser fetches a buffer for read-backs once its fence is passed, and warns of one that is read before.
        let ordinary = Buffer::from_store(Store::zeroed::<T>(context, self.buffer.len(), Usage::Stream)?);
        self.buffer.copy_to(.., &ordinary, 0)?;
        ordinary.read()
    }
}

/// How the contents of a buffer are coming.
enum Reading<T: Pod> {
    Pending(PendingRead<T>),
    Done(Vec<T>),
}

impl<T: Pod> Buffer<T> {
    /// Reads every element as it is now, and lets other tasks run until the GPU has got that far.
    ///
    /// Without [`Feature::BufferCopy`] and [`Feature::Fences`] it blocks, as [`read`](Self::read) does.
    ///
    /// # Errors
    ///
    /// As for `read`.
    pub fn read_async(&self) -> impl Future<Output = Result<Vec<T>, Error>> + use<T> {
        let reading = self.start_reading();
        async move {
            match reading? {
                Reading::Done(elements) => Ok(elements),
                Reading::Pending(pending) => {
                    pending.fence.wait_async().await?;
                    pending.finish()
                }
            }
        }
    }

    fn start_reading(&self) -> Result<Reading<T>, Error> {
        let context = self.context();
        let needs = [Feature::BufferRead, Feature::BufferCopy, Feature::Fences];
        if !needs.into_iter().all(|feature| context.supports(feature)) {
            return self.read().map(Reading::Done);
        }
        let copy = Self::with_usage(context, &memory::zeroed(self.len())?, Usage::ReadBack)?;
        self.copy_to(.., &copy, 0)?;
        PendingRead::new(copy).map(Reading::Pending)
    }
}
