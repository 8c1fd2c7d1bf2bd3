//! Moving pixels between memory and textures or framebuffers.
//!
//! WebGL wants a typed array where GL takes a pointer, so the length and the type are worked out here. If other code has
//! changed the pixel store behind our back, WebGL finds the array too short, and touches no other memory.

use core::cell::Cell;
use core::ffi::c_void;

use js_sys::{Float32Array, Int8Array, Int16Array, Int32Array, Uint8Array, Uint16Array, Uint32Array};
use wasm_bindgen::{JsCast, JsValue};

use super::buffers::zeroed_words;
use super::commands::commands;
use super::context::{Context, GlError, Outcome};
use super::js::{Js, methods};
use crate::gl;

methods! {
    pixelStorei(name: u32, value: i32);
    readPixels(x: i32, y: i32, width: i32, height: i32, format: u32, kind: u32, pixels: &JsValue);
    texImage2D(
        target: u32, level: i32, internal: i32, width: i32, height: i32, border: i32, format: u32, kind: u32, pixels: &JsValue
    );
    texImage3D(
        target: u32, level: i32, internal: i32, width: i32, height: i32, depth: i32, border: i32, format: u32, kind: u32,
        pixels: &JsValue
    );
    texSubImage2D(target: u32, level: i32, x: i32, y: i32, width: i32, height: i32, format: u32, kind: u32, pixels: &JsValue);
    texSubImage3D(
        target: u32, level: i32, x: i32, y: i32, z: i32, width: i32, height: i32, depth: i32, format: u32, kind: u32,
        pixels: &JsValue
    );
    // After the array comes nothing, and after the length of a range of a buffer comes its offset.
    compressedTexImage2D(target: u32, level: i32, format: u32, width: i32, height: i32, border: i32, blocks: &JsValue);
    compressed_image_from_buffer = compressedTexImage2D(
        target: u32, level: i32, format: u32, width: i32, height: i32, border: i32, len: i32, offset: usize
    );
    compressedTexSubImage2D(target: u32, level: i32, x: i32, y: i32, width: i32, height: i32, format: u32, blocks: &JsValue);
    compressed_part_from_buffer = compressedTexSubImage2D(
        target: u32, level: i32, x: i32, y: i32, width: i32, height: i32, format: u32, len: i32, offset: usize
    );
    compressedTexImage3D(
        target: u32, level: i32, format: u32, width: i32, height: i32, depth: i32, border: i32, blocks: &JsValue, offset: usize
    );
    compressedTexSubImage3D(
        target: u32, level: i32, x: i32, y: i32, z: i32, width: i32, height: i32, depth: i32, format: u32, blocks: &JsValue,
        offset: usize
    );
}

/// What has been set for uploads, or for read-backs.
pub(super) struct PixelStore {
    /// The name of the bound pixel buffer, or 0.
    pub buffer: Cell<u32>,
    alignment: Cell<u32>,
    row_length: Cell<u32>,
    image_height: Cell<u32>,
    /// Pixels, rows and images.
    skips: [Cell<u32>; 3],
}

/// The pixels of one transfer.
struct Transfer {
    width: i32,
    height: i32,
    /// `None` for a command of two dimensions, which ignores what is set for images.
    depth: Option<i32>,
    format: u32,
    kind: u32,
}

impl PixelStore {
    pub fn new() -> Self {
        let zero = Cell::default;
        Self {
            buffer: zero(),
            alignment: 4.into(),
            row_length: zero(),
            image_height: zero(),
            skips: Default::default(),
        }
    }

    fn has_buffer(&self) -> bool {
        self.buffer.get() != 0
    }

    /// From the start of the memory to the end of the last pixel, as section 3.7 of ES 3.0's specification has it.
    fn byte_len(&self, transfer: &Transfer) -> Option<usize> {
        let side = |side: i32| usize::try_from(side).ok();
        let [width, height, depth] =
            [side(transfer.width)?, side(transfer.height)?, side(transfer.depth.unwrap_or(1))?];
        if width == 0 || height == 0 || depth == 0 {
            return Some(0);
        }
        let or = |setting: &Cell<u32>, default| if setting.get() == 0 { default } else { setting.get() as usize };
        let [skipped_pixels, skipped_rows, skipped_images] = self.skips.each_ref().map(|skip| skip.get() as usize);
        let pixel = pixel_size(transfer.format, transfer.kind);
        let row = or(&self.row_length, width).checked_mul(pixel)?.checked_next_multiple_of(or(&self.alignment, 1))?;
        let earlier_images = transfer.depth.map_or(0, |_| skipped_images + depth - 1);
        let earlier_rows =
            earlier_images.checked_mul(or(&self.image_height, height))?.checked_add(skipped_rows + height - 1)?;
        earlier_rows.checked_mul(row)?.checked_add((skipped_pixels + width).checked_mul(pixel)?)
    }
}

/// The bytes of one element of the array that WebGL wants for this type.
fn element_size(kind: u32) -> usize {
    match kind {
        gl::BYTE | gl::UNSIGNED_BYTE => 1,
        gl::SHORT | gl::UNSIGNED_SHORT | gl::HALF_FLOAT | gl::HALF_FLOAT_OES => 2,
        gl::UNSIGNED_SHORT_4_4_4_4 | gl::UNSIGNED_SHORT_5_5_5_1 | gl::UNSIGNED_SHORT_5_6_5 => 2,
        _ => 4,
    }
}

fn pixel_size(format: u32, kind: u32) -> usize {
    let is_packed = !matches!(kind, gl::BYTE..=gl::FLOAT | gl::HALF_FLOAT | gl::HALF_FLOAT_OES);
    let elements = match format {
        _ if kind == gl::FLOAT_32_UNSIGNED_INT_24_8_REV => 2,
        _ if is_packed => 1,
        gl::RG | gl::RG_INTEGER | gl::LUMINANCE_ALPHA => 2,
        gl::RGB | gl::RGB_INTEGER | gl::SRGB_EXT => 3,
        gl::RGBA | gl::RGBA_INTEGER | gl::SRGB_ALPHA_EXT => 4,
        _ => 1,
    };
    elements * element_size(kind)
}

/// An array over our memory, which holds until anything is allocated.
///
/// # Safety
///
/// `start` has `len` bytes and is aligned for the type. They can be written, if the array is.
unsafe fn view(kind: u32, start: *mut u8, len: usize) -> JsValue {
    let count = len / element_size(kind);
    loop {
        // SAFETY: the caller vouches for the bytes.
        let array: JsValue = unsafe {
            match (kind, element_size(kind)) {
                (gl::BYTE, _) => Int8Array::view_mut_raw(start.cast(), count).into(),
                (gl::SHORT, _) => Int16Array::view_mut_raw(start.cast(), count).into(),
                (gl::INT, _) => Int32Array::view_mut_raw(start.cast(), count).into(),
                (gl::FLOAT, _) => Float32Array::view_mut_raw(start.cast(), count).into(),
                (_, 1) => Uint8Array::view_mut_raw(start, count).into(),
                (_, 2) => Uint16Array::view_mut_raw(start.cast(), count).into(),
                _ => Uint32Array::view_mut_raw(start.cast(), count).into(),
            }
        };
        // Taking a handle of the array can itself grow the memory, which empties the array.
        if array.unchecked_ref::<Uint8Array>().length() as usize == count {
            return array;
        }
    }
}

impl Context {
    /// Gives `send` what WebGL takes for the pointer: an offset into the bound buffer, `null` or an array.
    ///
    /// # Safety
    ///
    /// Unless a buffer is bound, `pixels` is null or has the bytes of the transfer.
    unsafe fn upload(&self, transfer: Transfer, pixels: *const c_void, send: &dyn Fn(&JsValue)) -> Outcome {
        let has_no_memory = self.unpack.has_buffer() || pixels.is_null();
        if has_no_memory {
            send(&if self.unpack.has_buffer() { pixels.addr().into() } else { JsValue::NULL });
            return Ok(());
        }
        let len = self.unpack.byte_len(&transfer).ok_or(GlError(gl::INVALID_VALUE))?;
        let mut start = pixels.cast::<u8>().cast_mut();
        let mut aligned;
        if !start.addr().is_multiple_of(element_size(transfer.kind)) {
            aligned = zeroed_words(len)?;
            // SAFETY: the caller vouches for `len` bytes, and the copy has room for them.
            unsafe { start.copy_to_nonoverlapping(aligned.as_mut_ptr().cast(), len) };
            start = aligned.as_mut_ptr().cast();
        }
        // SAFETY: the bytes are the caller's or their copy, and are aligned. An upload only reads them.
        send(&unsafe { view(transfer.kind, start, len) });
        Ok(())
    }

    /// What WebGL takes in place of the length and the pointer of compressed blocks.
    ///
    /// # Safety
    ///
    /// Unless a buffer is bound, `blocks` is null or has `len` bytes.
    unsafe fn blocks(&self, len: i32, blocks: *const c_void) -> Outcome<(JsValue, usize)> {
        let len = usize::try_from(len).map_err(|_| GlError(gl::INVALID_VALUE))?;
        if self.unpack.has_buffer() {
            return Ok((len.into(), blocks.addr()));
        }
        if blocks.is_null() {
            return Ok((Uint8Array::new_with_length(len as u32).into(), 0));
        }
        // SAFETY: the caller vouches for the bytes, which an upload only reads.
        Ok((unsafe { view(gl::UNSIGNED_BYTE, blocks.cast_mut().cast(), len) }, 0))
    }
}

commands! {
    fn PixelStorei(context, name: u32, value: i32) {
        context.js.pixelStorei(name, value);
        let [unpack, pack] = [&context.unpack, &context.pack];
        let setting = match name {
            gl::UNPACK_ALIGNMENT if matches!(value, 1 | 2 | 4 | 8) => &unpack.alignment,
            gl::PACK_ALIGNMENT if matches!(value, 1 | 2 | 4 | 8) => &pack.alignment,
            _ if value < 0 || !context.is_webgl2 => return Ok(()),
            gl::UNPACK_ROW_LENGTH => &unpack.row_length,
            gl::UNPACK_IMAGE_HEIGHT => &unpack.image_height,
            gl::UNPACK_SKIP_PIXELS => &unpack.skips[0],
            gl::UNPACK_SKIP_ROWS => &unpack.skips[1],
            gl::UNPACK_SKIP_IMAGES => &unpack.skips[2],
            gl::PACK_ROW_LENGTH => &pack.row_length,
            gl::PACK_SKIP_PIXELS => &pack.skips[0],
            gl::PACK_SKIP_ROWS => &pack.skips[1],
            _ => return Ok(()),
        };
        setting.set(value as u32);
        Ok(())
    }

    fn ReadPixels(context, x: i32, y: i32, width: i32, height: i32, format: u32, kind: u32, pixels: *mut c_void) {
        if context.pack.has_buffer() {
            context.js.readPixels(x, y, width, height, format, kind, &pixels.addr().into());
            return Ok(());
        }
        let len = context.pack.byte_len(&Transfer { width, height, depth: None, format, kind });
        let len = len.filter(|_| !pixels.is_null()).ok_or(GlError(gl::INVALID_VALUE))?;
        if !pixels.addr().is_multiple_of(element_size(kind)) {
            return Err(GlError(gl::INVALID_OPERATION));
        }
        // SAFETY: the caller gives room for the pixels, and the alignment was checked above.
        context.js.readPixels(x, y, width, height, format, kind, &unsafe { view(kind, pixels.cast(), len) });
        Ok(())
    }

    fn TexImage2D(
        context, target: u32, level: i32, internal: i32, width: i32, height: i32, border: i32, format: u32, kind: u32,
        pixels: *const c_void
    ) {
        let send = |pixels: &_| context.js.texImage2D(target, level, internal, width, height, border, format, kind, pixels);
        // SAFETY: the caller gives the pixels of this transfer.
        unsafe { context.upload(Transfer { width, height, depth: None, format, kind }, pixels, &send) }
    }

    fn TexImage3D(
        context, target: u32, level: i32, internal: i32, width: i32, height: i32, depth: i32, border: i32, format: u32,
        kind: u32, pixels: *const c_void
    ) {
        let send = |pixels: &_| context.js.texImage3D(target, level, internal, width, height, depth, border, format, kind, pixels);
        // SAFETY: the caller gives the pixels of this transfer.
        unsafe { context.upload(Transfer { width, height, depth: Some(depth), format, kind }, pixels, &send) }
    }

    fn TexSubImage2D(
        context, target: u32, level: i32, x: i32, y: i32, width: i32, height: i32, format: u32, kind: u32, pixels: *const c_void
    ) {
        let send = |pixels: &_| context.js.texSubImage2D(target, level, x, y, width, height, format, kind, pixels);
        // SAFETY: the caller gives the pixels of this transfer.
        unsafe { context.upload(Transfer { width, height, depth: None, format, kind }, pixels, &send) }
    }

    fn TexSubImage3D(
        context, target: u32, level: i32, x: i32, y: i32, z: i32, width: i32, height: i32, depth: i32, format: u32, kind: u32,
        pixels: *const c_void
    ) {
        let send = |pixels: &_| context.js.texSubImage3D(target, level, x, y, z, width, height, depth, format, kind, pixels);
        // SAFETY: the caller gives the pixels of this transfer.
        unsafe { context.upload(Transfer { width, height, depth: Some(depth), format, kind }, pixels, &send) }
    }

    fn CompressedTexImage2D(
        context, target: u32, level: i32, format: u32, width: i32, height: i32, border: i32, len: i32, blocks: *const c_void
    ) {
        if context.unpack.has_buffer() {
            context.js.compressed_image_from_buffer(target, level, format, width, height, border, len, blocks.addr());
            return Ok(());
        }
        // SAFETY: the caller gives `len` bytes.
        let (blocks, _) = unsafe { context.blocks(len, blocks) }?;
        context.js.compressedTexImage2D(target, level, format, width, height, border, &blocks);
        Ok(())
    }

    fn CompressedTexSubImage2D(
        context, target: u32, level: i32, x: i32, y: i32, width: i32, height: i32, format: u32, len: i32, blocks: *const c_void
    ) {
        if context.unpack.has_buffer() {
            context.js.compressed_part_from_buffer(target, level, x, y, width, height, format, len, blocks.addr());
            return Ok(());
        }
        // SAFETY: the caller gives `len` bytes.
        let (blocks, _) = unsafe { context.blocks(len, blocks) }?;
        context.js.compressedTexSubImage2D(target, level, x, y, width, height, format, &blocks);
        Ok(())
    }

    fn CompressedTexImage3D(
        context, target: u32, level: i32, format: u32, width: i32, height: i32, depth: i32, border: i32, len: i32,
        blocks: *const c_void
    ) {
        // SAFETY: the caller gives `len` bytes.
        let (blocks, offset) = unsafe { context.blocks(len, blocks) }?;
        context.js.compressedTexImage3D(target, level, format, width, height, depth, border, &blocks, offset);
        Ok(())
    }

    fn CompressedTexSubImage3D(
        context, target: u32, level: i32, x: i32, y: i32, z: i32, width: i32, height: i32, depth: i32, format: u32, len: i32,
        blocks: *const c_void
    ) {
        // SAFETY: the caller gives `len` bytes.
        let (blocks, offset) = unsafe { context.blocks(len, blocks) }?;
        context.js.compressedTexSubImage3D(target, level, x, y, z, width, height, depth, format, &blocks, offset);
        Ok(())
    }
}
