//! A place in the bytes of a block. What lies outside them is not written, and reads as zero.

use super::{Form, Layout};

/// Where a value is to be written.
#[derive(Debug)]
pub struct Writer<'a> {
    layout: &'a Layout,
    bytes: &'a mut [u8],
}

impl<'a> Writer<'a> {
    pub(super) fn new(layout: &'a Layout, bytes: &'a mut [u8]) -> Self {
        Self { layout, bytes }
    }

    /// Where a member or an element goes.
    #[inline]
    pub fn member(&mut self, index: usize) -> Writer<'_> {
        let (offset, layout) = self.layout.part(index);
        Writer { layout, bytes: self.bytes.get_mut(offset..).unwrap_or_default() }
    }

    #[inline]
    pub(super) fn put<const N: usize>(self, value: [u8; N]) {
        if let Some(place) = self.bytes.first_chunk_mut() {
            *place = value;
        }
    }
}

/// Where a value is to be read.
#[derive(Clone, Copy, Debug)]
pub struct Reader<'a> {
    layout: &'a Layout,
    bytes: &'a [u8],
}

impl<'a> Reader<'a> {
    pub(super) fn new(layout: &'a Layout, bytes: &'a [u8]) -> Self {
        Self { layout, bytes }
    }

    /// Where a member or an element is.
    #[inline]
    #[must_use]
    pub fn member(self, index: usize) -> Self {
        let (offset, layout) = self.layout.part(index);
        Self { layout, bytes: self.bytes.get(offset..).unwrap_or_default() }
    }

    #[inline]
    pub(super) fn get<const N: usize>(self) -> [u8; N] {
        self.bytes.first_chunk().copied().unwrap_or([0; N])
    }

    /// How many elements of an array the remaining bytes hold.
    pub(super) fn elements_left(self) -> usize {
        match self.layout.form {
            Form::Sequence { stride, .. } => self.bytes.len().checked_div(stride).unwrap_or(0),
            _ => 0,
        }
    }
}
