//! Noticing that a range of a buffer has changed.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use super::BufferSlice;

/// A range of which something keeps a copy.
pub(crate) struct WatchedRange {
    pub bytes: BufferSlice,
    /// Whether the range has changed since it was copied.
    pub is_stale: Cell<bool>,
}

impl WatchedRange {
    pub fn new(bytes: BufferSlice) -> Rc<Self> {
        let watch = Rc::new(Self { bytes, is_stale: Cell::new(false) });
        watch.bytes.store.add_watch(Rc::downgrade(&watch));
        watch
    }

    /// Notes a change to these bytes of the buffer, and says whether the copy was right until now.
    pub(super) fn spoil(&self, changed: &Range<usize>) -> bool {
        let own = self.bytes.range();
        changed.start < own.end && own.start < changed.end && !self.is_stale.replace(true)
    }
}
