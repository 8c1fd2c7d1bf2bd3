//! Making a buffer longer under the same name, so that its vertex arrays go on reading it.

use bytemuck::Pod;

use super::{Buffer, Store, Usage};
use crate::catalog::{Feature, Id};
use crate::context::{Gl, LentObject};
use crate::error::{Error, Rule};

impl<T: Pod> Buffer<T> {
    /// Lengthens the buffer to at least `len` elements. It keeps its contents, the new elements are zero, and its
    /// vertex arrays see them.
    ///
    /// Each call that lengthens it copies all of it, so grow it by doubling.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without either [`Feature::BufferCopy`] or [`Feature::BufferRead`], [`Rule::FixedSize`], and
    /// as for [`new`](Self::new). If the driver runs out of memory, it may drop the contents.
    pub fn grow(&self, len: usize) -> Result<(), Error> {
        if len <= self.len() {
            return Ok(());
        }
        let store = &self.0;
        let context = self.context();
        // It keeps debug handlers, which could change the buffer, from running between the steps.
        let gl = context.activate()?;
        store.check_growable()?;
        let mut bytes = Store::zeros::<T>(context, len)?;
        let kept = store.len();
        if !context.supports(Feature::BufferCopy) {
            store.read_into(*gl, 0, &mut bytes[..kept])?;
            return store.replace(*gl, &bytes);
        }
        let saved = Store::new(context, &bytes[..kept], Usage::Stream)?;
        store.copy::<u8>(0..kept, &saved, 0)?;
        store.replace(*gl, &bytes)?;
        saved.copy::<u8>(0..kept, store, 0)
    }
}

impl Store {
    pub(super) fn check_growable(&self) -> Result<(), Error> {
        self.check_unmapped()?;
        let is_fixed = matches!(self.usage, Usage::Immutable(_)) || self.holds_texels.get();
        self.handle.check_rules([(is_fixed, Rule::FixedSize)])
    }

    /// Gives it new storage. It has passed `check_growable`, and the bytes are within the limit.
    pub(super) fn replace(&self, gl: Gl<'_>, bytes: &[u8]) -> Result<(), Error> {
        let hint = self.usage.hint(gl.has(Id::SizedFormats));
        self.keep_order(gl);
        // SAFETY: the length is that of `bytes`.
        unsafe { (self.bind(gl)?.BufferData)(self.target, bytes.len() as isize, bytes.as_ptr().cast(), hint) };
        self.len.set(bytes.len());
        self.note_renewal();
        // Its size and contents are then unknown, so it counts as empty.
        gl.check_allocation().inspect_err(|_| self.take_back(None))
    }
}
