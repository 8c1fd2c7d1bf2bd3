//! Moving texels between a texture and a buffer, without leaving the GPU.

use std::rc::Rc;

use gl_sys::gl;

use super::region::Place;
use super::{Region, Texture, widen};
use crate::buffer::{Buffer, BufferSlice};
use crate::catalog::{Feature, Workarounds, tables};
use crate::context::{Direction, Gl};
use crate::error::Error;
use crate::memory;

impl Texture {
    /// Replaces a region with the first bytes of a range, which are laid out as [`write`](Self::write) takes them.
    ///
    /// # Errors
    ///
    /// - [`Error::Unsupported`] without [`Feature::PixelBuffers`].
    /// - [`Error::SizeMismatch`] if the range is too short, and [`Rule::RangeAlignment`](crate::Rule::RangeAlignment) unless
    ///   it starts at a multiple of the size of a channel, or of a packed texel.
    /// - [`Error::WrongContext`], and those of [`write_region`](Self::write_region).
    #[doc(alias = "GL_PIXEL_UNPACK_BUFFER")]
    pub fn write_from_buffer(&self, region: impl Into<Region>, source: impl Into<BufferSlice>) -> Result<(), Error> {
        let source = source.into();
        let region = region.into();
        let gl = self.context().activate()?;
        let place = self.locate_transfer(*gl, &region, &source)?;
        if place.size.contains(&0) {
            return Ok(());
        }
        if self.format().is_compressed() && gl.context().capabilities().needs(Workarounds::WRITE_BLOCKS_THROUGH_MEMORY)
        {
            let mut blocks = memory::zeroed::<u8>(place.byte_len())?;
            source.store.read_into(*gl, source.offset(), &mut blocks)?;
            return self.write_region(region, &blocks);
        }
        let bind = gl.table::<tables::Buffers>()?.BindBuffer;
        gl.edit_texture(self.shape().kind.target(), self.handle())?;
        gl.reset_pixel_store(Direction::Upload)?;
        // SAFETY: the buffer is bound, so the pointer is an offset, from which `locate_transfer` found enough bytes.
        let sent = unsafe {
            bind(gl::PIXEL_UNPACK_BUFFER, source.store.handle.name());
            let sent = self.send_from(*gl, &place, std::ptr::without_provenance(source.offset()), false);
            bind(gl::PIXEL_UNPACK_BUFFER, 0);
            sent
        };
        sent.and(gl.check_outside_passes())
    }

    /// Copies a region to the start of a range, laid out as [`read`](Self::read) gives it. The CPU does not wait.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::RegionRead`], where
    /// [`Framebuffer::read_to_buffer`](crate::Framebuffer::read_to_buffer) may do, and as for
    /// [`write_from_buffer`](Self::write_from_buffer).
    pub fn read_to_buffer(&self, region: impl Into<Region>, destination: impl Into<BufferSlice>) -> Result<(), Error> {
        let destination = destination.into();
        let region = region.into();
        let gl = self.context().activate()?;
        let reads = gl.table::<tables::RegionRead>()?;
        let place = self.locate_transfer(*gl, &region, &destination)?;
        if place.size.contains(&0) {
            return Ok(());
        }
        if gl.context().capabilities().needs(Workarounds::READ_TEXELS_THROUGH_MEMORY) {
            let texels = Buffer::<u8>::new(gl.context(), &self.read_region(region)?)?;
            destination.store.set_unverified(true);
            return texels.copy_to(.., &Buffer::from_store(Rc::clone(&destination.store)), destination.offset());
        }
        let bind = gl.table::<tables::Buffers>()?.BindBuffer;
        let name = self.handle().name();
        let level = place.level as i32;
        let [x, y, z] = self.shape().gl_order(place.origin);
        let [width, height, depth] = self.shape().gl_order(place.size);
        let len = place.byte_len() as i32;
        let start = std::ptr::without_provenance_mut(destination.offset());
        gl.reset_pixel_store(Direction::Download)?;
        // SAFETY: the buffer is bound, so the pointer is an offset, from which `locate_transfer` found enough bytes.
        destination.store.overwrite(*gl, || unsafe {
            bind(gl::PIXEL_PACK_BUFFER, destination.store.handle.name());
            match place.format.info().pixel {
                Some((format, kind)) => {
                    (reads.GetTextureSubImage)(name, level, x, y, z, width, height, depth, format, kind, len, start)
                }
                None => (reads.GetCompressedTextureSubImage)(name, level, x, y, z, width, height, depth, len, start),
            }
            bind(gl::PIXEL_PACK_BUFFER, 0);
        });
        gl.check_outside_passes()
    }

    fn locate_transfer(&self, gl: Gl<'_>, region: &Region, bytes: &BufferSlice) -> Result<Place, Error> {
        let format = self.format();
        gl.require(Feature::PixelBuffers)?;
        gl.context().require_needed([(widen::stored_format(gl, format) != format, Feature::RgFormats)])?;
        let place = region.locate(self)?;
        let alignment = match format.channels() {
            Some((_, channel_bytes)) => channel_bytes,
            None if format.is_compressed() => 1,
            None => format.block_bytes() as usize,
        };
        bytes.check_usable(gl.context(), alignment)?;
        bytes.check_holds(format_args!("a region of {format}"), place.byte_len())?;
        Ok(place)
    }
}
