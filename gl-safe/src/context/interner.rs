//! Giving equal values one identity, so that a draw compares one number.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Deref;
use std::rc::{Rc, Weak};

use super::Serial;

/// Gives equal values one serial for as long as any of them is in use. No other context has that serial.
#[derive(Default)]
pub(crate) struct Interner {
    /// By the hash of each value, and then by its serial.
    known: RefCell<BTreeMap<(u64, Serial), Weak<dyn Any>>>,
    /// The size at which unused entries are next removed.
    sweep_at: Cell<usize>,
}

/// A value, with a serial that only equal values have.
pub(crate) struct Interned<T: ?Sized> {
    pub serial: Serial,
    value: Rc<T>,
}

impl Interner {
    pub fn intern<T: Hash + PartialEq + 'static>(&self, value: T) -> Interned<T> {
        let mut known = self.known.borrow_mut();
        if known.len() >= self.sweep_at.get() {
            known.retain(|_, value| value.strong_count() > 0);
            self.sweep_at.set(2 * known.len() + 16);
        }
        let mut hasher = DefaultHasher::new();
        value.hash(&mut hasher);
        let hash = hasher.finish();
        for (&(_, serial), other) in known.range((hash, Serial::NONE)..=(hash, Serial::NEVER)) {
            let other = other.upgrade().and_then(|other| other.downcast::<T>().ok());
            if let Some(value) = other.filter(|other| **other == value) {
                return Interned { serial, value };
            }
        }
        let new = Interned { serial: Serial::next(), value: Rc::new(value) };
        known.insert((hash, new.serial), Rc::<T>::downgrade(&new.value));
        new
    }
}

impl<T: Any> Interned<T> {
    /// A clone that a layer which cannot name its type can keep.
    pub fn erased(&self) -> Interned<dyn Any> {
        Interned { serial: self.serial, value: Rc::<T>::clone(&self.value) }
    }
}

impl<T> Clone for Interned<T> {
    fn clone(&self) -> Self {
        Self { serial: self.serial, value: Rc::clone(&self.value) }
    }
}

impl<T: ?Sized> Deref for Interned<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.value
    }
}
