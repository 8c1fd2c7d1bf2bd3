//! Reading the texels of a texture back.

use bytemuck::Pod;
use gl_sys::gl;

use super::region::Place;
use super::{Attachment, Region, Texture, scratch, widen};
use crate::catalog::{Feature, tables};
use crate::context::{Direction, Gl};
use crate::data_type::Scalar;
use crate::error::Error;
use crate::format::{Class, FormatUse};
use crate::memory;
use crate::texture_kind::TextureKind;

impl Texture {
    /// Waits for the GPU, and reads all of level 0, as [`write`](Self::write) takes it.
    ///
    /// # Errors
    ///
    /// As for [`read_region`](Self::read_region).
    #[doc(alias("glGetTexImage", "glGetCompressedTexImage", "glGetTextureImage"))]
    pub fn read<T: Pod>(&self) -> Result<Vec<T>, Error> {
        self.read_region(Region::default())
    }

    /// Waits for the GPU, and reads a region. It needs no barrier after a shader has written.
    ///
    /// # Errors
    ///
    /// - [`Error::Unsupported`] without [`Feature::TextureRead`], unless the format can be rendered to and has channels
    ///   of `u8`, `i8`, `f32` or integers.
    /// - [`Error::SizeMismatch`] if the bytes are no whole number of `T`.
    /// - [`Error::OutOfRange`], [`Rule::BlockAlignment`](crate::Rule::BlockAlignment) and
    ///   [`Rule::NoTransfer`](crate::Rule::NoTransfer).
    #[doc(alias("glGetTextureSubImage", "glGetCompressedTextureSubImage"))]
    pub fn read_region<T: Pod>(&self, region: impl Into<Region>) -> Result<Vec<T>, Error> {
        let place = region.into().locate(self)?;
        let len = place.byte_len();
        if len.checked_rem(size_of::<T>()) != Some(0) {
            let whole = len.next_multiple_of(size_of::<T>().max(1)) as u64;
            return Err(Error::size_mismatch(format!("a whole number of {}", std::any::type_name::<T>()), whole, len));
        }
        let mut texels = memory::zeroed(len / size_of::<T>())?;
        let gl = self.context().activate()?;
        match gl.table::<tables::TextureRead>() {
            _ if len == 0 => {}
            Ok(table) => self.download(*gl, table, &place, bytemuck::cast_slice_mut(&mut texels))?,
            Err(_) if self.can_read_as_target(*gl) => {
                self.read_as_target(*gl, &place, bytemuck::cast_slice_mut(&mut texels))?
            }
            Err(unsupported) => return Err(unsupported),
        }
        gl.check().map(|()| texels)
    }

    /// GL gives only whole levels.
    fn download(&self, gl: Gl<'_>, table: &tables::TextureRead, place: &Place, out: &mut [u8]) -> Result<(), Error> {
        let shape = self.shape();
        let format = place.format;
        let stored = Place { format: widen::stored_format(gl, format), ..*place };
        if stored.format != format {
            let mut wide = memory::zeroed(stored.byte_len())?;
            self.download(gl, table, &stored, &mut wide)?;
            out.copy_from_slice(&widen::convert(&wide, stored.format, format)?);
            return Ok(());
        }
        let whole = Place { origin: [0; 3], size: shape.level_size(place.level), ..*place };
        gl.edit_texture(shape.kind.target(), self.handle())?;
        gl.reset_pixel_store(Direction::Download)?;
        let fetch = |bytes: &mut [u8]| {
            let (first, parts) = if shape.kind == TextureKind::Cube {
                (gl::TEXTURE_CUBE_MAP_POSITIVE_X, 6)
            } else {
                (shape.kind.target(), 1)
            };
            for (target, part) in (first..).zip(bytes.chunks_exact_mut(whole.byte_len() / parts)) {
                let level = place.level as i32;
                let data = part.as_mut_ptr().cast();
                // SAFETY: `part` has the size of the level or face, which never changes, and `reset_pixel_store` left rows
                // tightly packed and no pixel buffer bound.
                unsafe {
                    match format.info().pixel {
                        Some((pixel_format, pixel_type)) => {
                            (table.GetTexImage)(target, level, pixel_format, pixel_type, data)
                        }
                        None => (table.GetCompressedTexImage)(target, level, data),
                    }
                }
            }
        };
        if whole.size == place.size && out.as_ptr().addr().is_multiple_of(format.alignment()) {
            fetch(out);
            return Ok(());
        }
        let mut words = memory::zeroed::<u32>(whole.byte_len().div_ceil(4))?;
        let all = &mut bytemuck::cast_slice_mut(&mut words)[..whole.byte_len()];
        fetch(all);
        let blocks = |[width, height, _]: [u32; 3]| {
            let (row, rows) = format.rows(width, height);
            (row as usize, rows as usize)
        };
        let (stride, layer_rows) = blocks(whole.size);
        let (skipped, first_row) = blocks(place.origin);
        let (row, rows) = blocks(place.size);
        let starts = place
            .layers()
            .flat_map(|layer| (first_row..first_row + rows).map(move |y| (layer as usize * layer_rows + y) * stride));
        out.chunks_mut(row).zip(starts).for_each(|(to, start)| to.copy_from_slice(&all[start + skipped..][..row]));
        Ok(())
    }

    fn can_read_as_target(&self, gl: Gl<'_>) -> bool {
        let format = widen::stored_format(gl, self.format());
        let is_exact = match format.info().class {
            Class::Unorm | Class::Srgb | Class::Snorm => matches!(format.channels(), Some((_, 1))),
            Class::Float => matches!(format.channels(), Some((_, 4))),
            _ => format.is_integer() && format.channels().is_some(),
        };
        is_exact
            && scratch::reads_faithfully(gl, format)
            && gl.context().supports(Feature::Format(format, FormatUse::Render))
    }

    /// ES reads only targets, and only as four channels of `u8` or of 32 bits.
    fn read_as_target(&self, gl: Gl<'_>, place: &Place, out: &mut [u8]) -> Result<(), Error> {
        let format = self.format();
        let (channels, width) = format.channels().unwrap_or((4, 1));
        let read_width = if format.scalar() == Scalar::Float && width == 1 { 1 } else { 4 };
        let kept = if cfg!(target_endian = "big") { read_width - width..read_width } else { 0..width };
        let texels = place.size[0] as usize * place.size[1] as usize;
        let mut wide = memory::zeroed::<u32>(texels.saturating_mul(read_width))?;
        for (layer, out) in place.layers().zip(out.chunks_mut(texels * channels * width)) {
            let attachment = Attachment::from(self).level(place.level).layer(layer);
            attachment.check_place(gl)?;
            let _bound = scratch::bind(gl, &attachment)?;
            scratch::read_color(
                gl,
                format,
                place.rect(),
                scratch::ReadDestination::Memory(bytemuck::cast_slice_mut(&mut wide)),
            )?;
            let read = bytemuck::cast_slice::<_, u8>(&wide)
                .chunks(4 * read_width)
                .flat_map(|texel| texel.chunks(read_width).take(channels));
            out.chunks_mut(width).zip(read).for_each(|(to, from)| to.copy_from_slice(&from[kept.clone()]));
        }
        Ok(())
    }
}
