//! Binding, filling and mapping buffers.

use alloc::vec::Vec;
use core::ffi::c_void;
use core::ops::Range;
use core::slice;

use wasm_bindgen::JsValue;

use super::commands::commands;
use super::context::{Context, GlError, Outcome};
use super::js::{Js, methods};
use super::memory::{input, number};
use super::names::ObjectKind::Buffer;
use crate::gl;

methods! {
    bindBuffer(target: u32, buffer: &JsValue);
    bindBufferBase(target: u32, index: u32, buffer: &JsValue);
    bindBufferRange(target: u32, index: u32, buffer: &JsValue, offset: isize, len: isize);
    bufferData(target: u32, bytes: &[u8], usage: u32);
    empty_buffer_data = bufferData(target: u32, len: isize, usage: u32);
    bufferSubData(target: u32, offset: isize, bytes: &[u8]);
    getBufferSubData(target: u32, offset: isize, bytes: &mut [u8]);
    getBufferParameter(target: u32, name: u32) -> JsValue;
}

/// A copy of part of a buffer, which stands in for a mapping.
pub(super) struct Mapping {
    pub buffer: u32,
    offset: isize,
    len: usize,
    access: u32,
    /// Words, so that the address is aligned for any number.
    words: Vec<u64>,
}

impl Mapping {
    fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: the words have at least `len` bytes, and all are initialised.
        unsafe { slice::from_raw_parts_mut(self.words.as_mut_ptr().cast(), self.len) }
    }

    fn send(&mut self, context: &Context, target: u32, range: Range<usize>) -> Outcome {
        let offset = self.offset + range.start as isize;
        context.js.bufferSubData(target, offset, self.bytes().get(range).ok_or(GlError(gl::INVALID_VALUE))?);
        Ok(())
    }
}

impl Context {
    /// Deleting a buffer unmaps and unbinds it.
    pub(super) fn forget_buffers(&self, names: &[u32]) {
        self.mappings.borrow_mut().retain(|mapping| !names.contains(&mapping.buffer));
        for bound in [&self.unpack.buffer, &self.pack.buffer] {
            bound.update(|name| if names.contains(&name) { 0 } else { name });
        }
    }

    fn bound_buffer(&self, target: u32) -> Outcome<u32> {
        let binding = match target {
            gl::ARRAY_BUFFER => gl::ARRAY_BUFFER_BINDING,
            gl::ELEMENT_ARRAY_BUFFER => gl::ELEMENT_ARRAY_BUFFER_BINDING,
            gl::PIXEL_PACK_BUFFER => gl::PIXEL_PACK_BUFFER_BINDING,
            gl::PIXEL_UNPACK_BUFFER => gl::PIXEL_UNPACK_BUFFER_BINDING,
            gl::TRANSFORM_FEEDBACK_BUFFER => gl::TRANSFORM_FEEDBACK_BUFFER_BINDING,
            gl::UNIFORM_BUFFER => gl::UNIFORM_BUFFER_BINDING,
            gl::COPY_READ_BUFFER | gl::COPY_WRITE_BUFFER => target,
            _ => return Err(GlError(gl::INVALID_ENUM)),
        };
        Some(self.name_of(Buffer, &self.js.getParameter(binding))).filter(|name| *name != 0).ok_or(NOT_MAPPABLE)
    }

    fn mapping_index(&self, target: u32) -> Outcome<usize> {
        let buffer = self.bound_buffer(target)?;
        self.mappings.borrow().iter().position(|mapping| mapping.buffer == buffer).ok_or(NOT_MAPPABLE)
    }

    fn map(&self, target: u32, offset: isize, len: isize, access: u32) -> Outcome<*mut c_void> {
        let buffer = self.bound_buffer(target)?;
        let size = number(&self.js.getBufferParameter(target, gl::BUFFER_SIZE));
        if offset < 0 || len <= 0 || offset as f64 + len as f64 > size {
            return Err(GlError(gl::INVALID_VALUE));
        }
        if self.mapping_index(target).is_ok() {
            return Err(NOT_MAPPABLE);
        }
        let len = len as usize;
        let mut mapping = Mapping { buffer, offset, len, access, words: zeroed_words(len)? };
        if access & (gl::MAP_INVALIDATE_RANGE_BIT | gl::MAP_INVALIDATE_BUFFER_BIT) == 0 {
            self.js.getBufferSubData(target, offset, mapping.bytes());
        }
        let address = mapping.words.as_mut_ptr().cast();
        self.mappings.borrow_mut().push(mapping);
        Ok(address)
    }
}

const NOT_MAPPABLE: GlError = GlError(gl::INVALID_OPERATION);

/// Room for `len` bytes.
pub(super) fn zeroed_words(len: usize) -> Outcome<Vec<u64>> {
    let count = len.div_ceil(size_of::<u64>());
    let mut words = Vec::new();
    words.try_reserve_exact(count).map_err(|_| GlError(gl::OUT_OF_MEMORY))?;
    words.resize(count, 0);
    Ok(words)
}

commands! {
    fn BindBuffer(context, target: u32, name: u32) {
        context.js.bindBuffer(target, &*context.nullable(Buffer, name)?);
        match target {
            gl::PIXEL_UNPACK_BUFFER if context.is_webgl2 => context.unpack.buffer.set(name),
            gl::PIXEL_PACK_BUFFER if context.is_webgl2 => context.pack.buffer.set(name),
            _ => {}
        }
        Ok(())
    }

    fn BindBufferBase(context, target: u32, index: u32, name: u32) {
        context.nullable(Buffer, name).map(|buffer| context.js.bindBufferBase(target, index, &buffer))
    }

    fn BindBufferRange(context, target: u32, index: u32, name: u32, offset: isize, len: isize) {
        context.nullable(Buffer, name).map(|buffer| context.js.bindBufferRange(target, index, &buffer, offset, len))
    }

    fn BufferData(context, target: u32, len: isize, bytes: *const c_void, usage: u32) {
        if bytes.is_null() {
            context.js.empty_buffer_data(target, len, usage);
            return Ok(());
        }
        // SAFETY: the caller gives `len` bytes.
        unsafe { input(bytes.cast(), len) }.map(|bytes| context.js.bufferData(target, bytes, usage))
    }

    fn BufferSubData(context, target: u32, offset: isize, len: isize, bytes: *const c_void) {
        // SAFETY: the caller gives `len` bytes.
        unsafe { input(bytes.cast(), len) }.map(|bytes| context.js.bufferSubData(target, offset, bytes))
    }

    fn MapBufferRange(context, target: u32, offset: isize, len: isize, access: u32) -> *mut c_void {
        context.map(target, offset, len, access)
    }

    fn FlushMappedBufferRange(context, target: u32, offset: isize, len: isize) {
        let index = context.mapping_index(target)?;
        let start = offset as usize;
        context.mappings.borrow_mut()[index].send(context, target, start..start.saturating_add(len as usize))
    }

    fn UnmapBuffer(context, target: u32) -> u8 {
        let index = context.mapping_index(target)?;
        let mut mapping = context.mappings.borrow_mut().swap_remove(index);
        if mapping.access & (gl::MAP_WRITE_BIT | gl::MAP_FLUSH_EXPLICIT_BIT) == gl::MAP_WRITE_BIT {
            mapping.send(context, target, 0..mapping.len)?;
        }
        Ok(gl::TRUE)
    }
}
