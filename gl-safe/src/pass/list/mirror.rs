//! A buffer that follows some bytes in the CPU's memory.

use std::ops::Range;
use std::rc::Rc;

use crate::buffer::{Store, Usage};
use crate::catalog::Limit;
use crate::context::Context;
use crate::error::Error;
use crate::memory;

/// Changes are tracked in pages of this many bytes, and neighbouring pages are uploaded together.
const PAGE: usize = 4096;

pub(super) struct MirroredBuffer {
    bytes: Vec<u8>,
    /// It is made by the first upload, unless there are no bytes.
    store: Option<Rc<Store>>,
    is_page_changed: Vec<bool>,
    has_changes: bool,
}

impl MirroredBuffer {
    pub fn zeroed(context: &Context, len: usize) -> Result<Self, Error> {
        context.limits().check(Limit::MaxAllocationSize, len)?;
        let is_page_changed = vec![false; len.div_ceil(PAGE)];
        Ok(Self { bytes: memory::zeroed(len)?, store: None, is_page_changed, has_changes: len > 0 })
    }

    /// The buffer, as of the last upload.
    pub fn store(&self) -> Option<&Rc<Store>> {
        self.store.as_ref()
    }

    #[inline]
    pub fn write(&mut self, offset: usize, bytes: &[u8]) {
        let end = offset + bytes.len();
        self.bytes[offset..end].copy_from_slice(bytes);
        self.is_page_changed[offset / PAGE..end.div_ceil(PAGE)].fill(true);
        self.has_changes = true;
    }

    pub fn upload(&mut self, context: &Context) -> Result<(), Error> {
        // A write that is found to have failed leaves the buffer unverified.
        match self.store.as_ref().filter(|store| !store.is_unverified()) {
            Some(_) if !self.has_changes => return Ok(()),
            Some(store) => {
                let mut next = 0;
                while let Some(pages) = self.changed_pages_from(next) {
                    let bytes = &self.bytes[pages.start * PAGE..self.bytes.len().min(pages.end * PAGE)];
                    store.write_with_copy(pages.start * PAGE, bytes, || ())?;
                    next = pages.end;
                }
            }
            None if self.bytes.is_empty() => {}
            None => self.store = Some(Store::new(context, &self.bytes, Usage::Dynamic)?),
        }
        self.is_page_changed.fill(false);
        self.has_changes = false;
        Ok(())
    }

    fn changed_pages_from(&self, page: usize) -> Option<Range<usize>> {
        let start = page + self.is_page_changed[page..].iter().position(|is_changed| *is_changed)?;
        let count = self.is_page_changed[start..].iter().take_while(|is_changed| **is_changed).count();
        Some(start..start + count)
    }
}
