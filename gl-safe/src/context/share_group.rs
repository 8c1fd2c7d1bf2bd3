use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use super::handle::RawName;

/// The contexts that see the same buffers, textures and fences.
#[derive(Debug, Default)]
pub(crate) struct ShareGroup {
    /// Objects that were dropped between two threads. The next context that is used deletes them.
    orphans: Mutex<Vec<RawName>>,
    has_orphans: AtomicBool,
}

impl ShareGroup {
    pub(super) fn abandon(&self, name: RawName) {
        self.orphans.lock().unwrap_or_else(PoisonError::into_inner).push(name);
        self.has_orphans.store(true, Ordering::Release);
    }

    #[inline]
    pub(super) fn has_orphans(&self) -> bool {
        self.has_orphans.load(Ordering::Acquire)
    }

    pub(super) fn take_orphans(&self) -> Vec<RawName> {
        if !self.has_orphans() {
            return Vec::new();
        }
        let mut orphans = self.orphans.lock().unwrap_or_else(PoisonError::into_inner);
        self.has_orphans.store(false, Ordering::Release);
        std::mem::take(&mut orphans)
    }
}
