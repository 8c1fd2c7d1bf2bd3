use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use super::Serial;

/// Gives equal descriptions one serial for as long as any of them is in use, so that a draw compares one number.
#[derive(Default)]
pub(crate) struct Interner {
    known: RefCell<BTreeMap<String, Weak<Serial>>>,
    /// The size at which unused entries are next removed.
    sweep_at: Cell<usize>,
}

/// The serial of a description. It is held twice, to spare a draw the pointer.
#[derive(Clone, Debug)]
pub(crate) struct Interned {
    pub serial: Serial,
    _in_use: Rc<Serial>,
}

impl Interner {
    pub fn intern(&self, description: String) -> Interned {
        let mut known = self.known.borrow_mut();
        if known.len() >= self.sweep_at.get() {
            known.retain(|_, serial| serial.strong_count() > 0);
            self.sweep_at.set(2 * known.len() + 16);
        }
        let entry = known.entry(description).or_default();
        let serial = entry.upgrade().unwrap_or_else(|| Rc::new(Serial::next()));
        *entry = Rc::downgrade(&serial);
        Interned { serial: *serial, _in_use: serial }
    }
}
