//! Reading and writing through the pointers that commands take.

use alloc::borrow::Cow;
use alloc::string::String;
use core::ffi::{CStr, c_char};
use core::slice;

use js_sys::Array;
use wasm_bindgen::{JsCast, JsValue};

use super::context::{GlError, Outcome};
use crate::gl;

/// # Safety
///
/// `start` points to `count` values that stay as they are during `'a`, unless the count is 0 or less.
#[inline]
pub(super) unsafe fn input<'a, T>(start: *const T, count: impl TryInto<usize>) -> Outcome<&'a [T]> {
    match count.try_into() {
        Ok(0) => Ok(&[]),
        // SAFETY: the caller vouches for the values.
        Ok(count) if !start.is_null() => Ok(unsafe { slice::from_raw_parts(start, count) }),
        _ => Err(GlError(gl::INVALID_VALUE)),
    }
}

/// # Safety
///
/// `start` is a C string that lives for `'a`.
pub(super) unsafe fn text<'a>(start: *const c_char) -> Cow<'a, str> {
    // SAFETY: the caller makes the same promise.
    String::from_utf8_lossy(unsafe { CStr::from_ptr(start) }.to_bytes())
}

/// Where a command puts a string.
pub(super) struct TextOutput {
    pub room: i32,
    /// It may be null.
    pub len: *mut i32,
    pub bytes: *mut c_char,
}

impl TextOutput {
    /// Writes as much as fits before a terminator.
    ///
    /// # Safety
    ///
    /// `bytes` has `room` bytes, and `len` is null or has room for one value.
    pub unsafe fn write(self, text: &str) -> Outcome {
        let room = usize::try_from(self.room).map_err(|_| GlError(gl::INVALID_VALUE))?;
        let len = text.len().min(room.saturating_sub(1));
        // SAFETY: `len` bytes and the terminator fit the room, and the caller vouches for the pointers.
        unsafe {
            if room > 0 {
                self.bytes.copy_from_nonoverlapping(text.as_ptr().cast(), len);
                self.bytes.add(len).write(0);
            }
            write_optional(self.len, len as i32);
        }
        Ok(())
    }
}

/// # Safety
///
/// `place` is null, or has room for one value.
pub(super) unsafe fn write_optional<T>(place: *mut T, value: T) {
    if !place.is_null() {
        // SAFETY: it is not null, so the caller vouches for it.
        unsafe { place.write(value) };
    }
}

/// Where a query puts its values, in the type that it gives them in.
#[derive(Clone, Copy)]
pub(super) enum Output {
    Booleans(*mut u8),
    /// Signed or not: a mask of all ones is the same bits in both.
    Integers(*mut i32),
    Longs(*mut i64),
    Floats(*mut f32),
}

impl Output {
    /// Writes WebGL's answer: a number, a Boolean, or a list of those. After an error it is `null`, which counts as 0.
    ///
    /// # Safety
    ///
    /// There is room for all that GL would answer to the same question.
    pub unsafe fn write(self, answer: &JsValue) -> Outcome {
        // SAFETY: the caller vouches for as many values as the answer has.
        unsafe { self.write_at_most(answer, u32::MAX) };
        Ok(())
    }

    /// Says how many values it wrote.
    ///
    /// # Safety
    ///
    /// There is room for `room` values, or for all of the answer.
    pub unsafe fn write_at_most(self, answer: &JsValue, room: u32) -> u32 {
        let list = if answer.is_object() { answer.clone().unchecked_into() } else { Array::of1(answer) };
        let len = list.length().min(room);
        for index in 0..len {
            // SAFETY: the index is below both bounds that the caller vouches for.
            unsafe { self.write_number(index as usize, number(&list.get(index))) };
        }
        len
    }

    unsafe fn write_number(self, index: usize, number: f64) {
        // GL rounds to the nearest integer.
        let integer = (number + 0.5f64.copysign(number)) as i64;
        // SAFETY: the caller vouches for the index.
        unsafe {
            match self {
                Self::Booleans(start) => start.add(index).write((number != 0.0).into()),
                Self::Integers(start) => start.add(index).write(integer.min(u32::MAX.into()) as i32),
                Self::Longs(start) => start.add(index).write(integer),
                Self::Floats(start) => start.add(index).write(number as f32),
            }
        }
    }
}

pub(super) fn number(value: &JsValue) -> f64 {
    value.as_f64().unwrap_or_else(|| u8::from(value.is_truthy()).into())
}
