//! Giving equal values one identity, so that a draw compares one number.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Deref;
use std::rc::{Rc, Weak};

use super::Serial;

/// Gives equal values one serial for as long as any of them is in use. No other context has that serial.
#[derive(Default)]
pub(crate) struct Interner {
    /// By the hash of each value.
    known: RefCell<HashMap<u64, Vec<Entry>>>,
    /// The size at which unused entries are next removed.
    sweep_at: Cell<usize>,
}

type Entry = (Serial, Weak<dyn Any>);

/// A value, with a serial that only equal values have.
pub(crate) struct Interned<T: ?Sized> {
    pub serial: Serial,
    value: Rc<T>,
}

impl Interner {
    pub fn intern<T: Hash + PartialEq + 'static>(&self, value: T) -> Interned<T> {
        let mut known = self.known.borrow_mut();
        if known.len() >= self.sweep_at.get() {
            known.retain(|_, entries| entries.iter().any(|(_, value)| value.strong_count() > 0));
            self.sweep_at.set(2 * known.len() + 16);
        }
        let mut hasher = DefaultHasher::new();
        value.hash(&mut hasher);
        let entries = known.entry(hasher.finish()).or_default();
        entries.retain(|(_, other)| other.strong_count() > 0);
        for &(serial, ref other) in &*entries {
            let other = other.upgrade().and_then(|other| other.downcast::<T>().ok());
            if let Some(value) = other.filter(|other| **other == value) {
                return Interned { serial, value };
            }
        }
        let new = Interned { serial: Serial::next(), value: Rc::new(value) };
        entries.push((new.serial, Rc::<T>::downgrade(&new.value)));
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
