use std::sync::atomic::{AtomicU64, Ordering};

/// An identity that the process never uses twice. Drivers reuse names, so no cache may be keyed by those.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Serial(u64);

impl Serial {
    /// Equal to no serial that `next` gives.
    pub const NONE: Self = Self(0);

    /// Equal to none of those either, nor to `NONE`, and greater than all.
    pub const NEVER: Self = Self(u64::MAX);

    pub fn next() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    pub fn get(self) -> u64 {
        self.0
    }
}
