//! Allocations whose size the user chooses, and which so must fail with an error.

use bytemuck::Zeroable;

use crate::error::Error;

pub(crate) fn zeroed<T: Zeroable>(len: usize) -> Result<Vec<T>, Error> {
    bytemuck::try_zeroed_vec(len).map_err(|()| Error::OutOfMemory)
}

pub(crate) fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>, Error> {
    let mut copy = Vec::new();
    copy.try_reserve_exact(items.len()).map_err(|_| Error::OutOfMemory)?;
    copy.extend_from_slice(items);
    Ok(copy)
}

/// A copy that is aligned for any number. Its last word is filled up with zeros.
pub(crate) fn in_words(bytes: &[u8]) -> Vec<u64> {
    bytemuck::pod_collect_to_vec(bytes)
}

pub(crate) fn repeated(pattern: &[u8], count: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = zeroed(pattern.len().saturating_mul(count))?;
    bytes.chunks_exact_mut(pattern.len().max(1)).for_each(|place| place.copy_from_slice(pattern));
    Ok(bytes)
}
