//! A place in the bytes of a block. What lies outside them is not written, and reads as zero.

use super::{Block, Form, Layout};

/// Where a value is to be written.
#[derive(Debug)]
pub struct Writer<'a> {
    layout: &'a Layout,
    bytes: &'a mut [u8],
}

impl<'a> Writer<'a> {
    #[inline]
    pub(crate) fn new(layout: &'a Layout, bytes: &'a mut [u8]) -> Self {
        Self { layout, bytes }
    }

    /// Writes the whole value if its layout has no padding inside, and says whether it has done so.
    #[inline(always)]
    pub fn pack<T: Block>(&mut self, value: &T) -> bool {
        let place = T::PACKED_SIZE.filter(|_| self.layout.is_packed).and_then(|size| self.bytes.get_mut(..size));
        place.map(|rest| value.pack(&mut Packer { rest })).is_some()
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

/// Where the next number of a value with no padding is to be written.
#[derive(Debug)]
pub struct Packer<'a> {
    rest: &'a mut [u8],
}

impl Packer<'_> {
    #[inline(always)]
    pub(super) fn put<const N: usize>(&mut self, value: [u8; N]) {
        if let Some((place, rest)) = std::mem::take(&mut self.rest).split_first_chunk_mut() {
            *place = value;
            self.rest = rest;
        }
    }
}

/// The packed size of a struct with members of these.
pub const fn packed_size(mut members: &[Option<usize>]) -> Option<usize> {
    let mut sum = 0;
    while let [member, rest @ ..] = members {
        let Some(size) = member else { return None };
        sum += *size;
        members = rest;
    }
    Some(sum)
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
