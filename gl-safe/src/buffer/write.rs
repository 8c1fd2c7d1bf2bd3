//! Writing to a buffer from the CPU's memory.

use std::rc::Rc;

use bytemuck::Pod;

use super::store::{EDIT, part_batches};
use super::{Access, Store};
use crate::catalog::{Workarounds, tables};
use crate::context::{Gl, UnconfirmedWrite};
use crate::error::Error;

impl Store {
    /// For a buffer of which no copy is kept.
    #[inline]
    pub(crate) fn write<T: Pod>(&self, start: usize, data: &[T]) -> Result<(), Error> {
        let bytes = bytemuck::cast_slice(data);
        if let Some(gl) = self.handle.context().inside_pass()
            && self.has_plain_writes.get() & !self.is_mapped.get() & !gl.state().shader_writes.get()
            && start.checked_add(data.len()).is_some_and(|end| end <= self.count::<T>())
        {
            return self.write_inside_pass(gl, start * size_of::<T>(), bytes);
        }
        self.write_anywhere::<T>(start, data)
    }

    /// For a buffer of which a copy is kept. `update_copy` runs once the contents have changed, and before any code of the
    /// user's can.
    pub(crate) fn write_with_copy<T: Pod>(
        self: &Rc<Self>,
        start: usize,
        data: &[T],
        update_copy: impl FnOnce(),
    ) -> Result<(), Error> {
        let gl = self.handle.context().activate()?;
        let (offset, _) = self.bytes::<T>(start, data.len())?;
        self.send(*gl, offset as usize, bytemuck::cast_slice(data))?;
        update_copy();
        self.await_confirmation(*gl);
        gl.check_outside_passes()
    }

    /// Has the copy distrusted if GL reports an error for what was just written.
    pub(super) fn await_confirmation(self: &Rc<Self>, gl: Gl<'_>) {
        if !self.is_unconfirmed.replace(true) {
            gl.confirm_later(Rc::<Self>::downgrade(self));
        }
    }

    /// The bytes lie inside the buffer, which has plain writes and is not mapped, and no barrier is due.
    #[inline(always)]
    fn write_inside_pass(&self, gl: Gl<'_>, offset: usize, bytes: &[u8]) -> Result<(), Error> {
        let buffers = gl.table::<tables::Buffers>()?;
        if !gl.state().edited_buffer.is(self.handle.serial()) {
            self.bind_for_writes(gl)?;
        }
        // SAFETY: the length is that of `bytes`.
        unsafe { (buffers.BufferSubData)(EDIT, offset as isize, bytes.len() as isize, bytes.as_ptr().cast()) };
        Ok(())
    }

    #[inline(never)]
    fn bind_for_writes(&self, gl: Gl<'_>) -> Result<(), Error> {
        self.bind(gl)?;
        // On a driver that needs buffer textures unbound first, each write must look for them.
        if !gl.context().capabilities().needs(Workarounds::UNBIND_BUFFER_TEXTURES) {
            gl.state().edited_buffer.change(self.handle.serial());
        }
        Ok(())
    }

    #[inline(never)]
    fn write_anywhere<T: Pod>(&self, start: usize, data: &[T]) -> Result<(), Error> {
        let gl = self.handle.context().activate()?;
        let (offset, _) = self.bytes::<T>(start, data.len())?;
        self.send(*gl, offset as usize, bytemuck::cast_slice(data))?;
        gl.check_outside_passes()
    }

    /// The bytes lie inside the buffer, which is not mapped.
    pub(super) fn send(&self, gl: Gl<'_>, offset: usize, bytes: &[u8]) -> Result<(), Error> {
        self.check_access(Access::WRITE)?;
        self.note_change(offset..offset + bytes.len());
        self.keep_order(gl);
        let send = self.bind(gl)?.BufferSubData;
        let is_parted =
            self.holds_texels.get() && gl.context().capabilities().needs(Workarounds::WRITE_TEXELS_IN_PARTS);
        let (first, rest) = bytes.split_at(if is_parted { bytes.len() / 2 } else { bytes.len() });
        // SAFETY: each length is that of its slice.
        unsafe {
            send(self.target, offset as isize, first.len() as isize, first.as_ptr().cast());
            if !rest.is_empty() {
                send(self.target, (offset + first.len()) as isize, rest.len() as isize, rest.as_ptr().cast());
            }
        }
        part_batches(gl);
        Ok(())
    }
}

impl UnconfirmedWrite for Store {
    fn settle(&self, has_worked: bool) {
        self.is_unconfirmed.set(false);
        if !has_worked {
            self.set_unverified(true);
        }
    }
}
