//! Changing the texels of a texture.

use bytemuck::Pod;
use gl_sys::gl::{self, types::GLenum};

use super::region::Place;
use super::{Region, Texture, widen};
use crate::catalog::{Feature, Id, Workarounds, tables};
use crate::context::{Direction, Gl};
use crate::error::{Error, Rule};
use crate::format::{Format, FormatUse};
use crate::memory;
use crate::texture_kind::TextureKind;

/// The largest upload that Apple's drivers are known to bear.
const BAND_BYTES: usize = 120 * 1024 - 1;

impl Texture {
    /// Replaces all of the texture's level 0. Other levels stay as they are until
    /// [`generate_mipmaps`](Self::generate_mipmaps).
    ///
    /// # Errors
    ///
    /// [`Error::SizeMismatch`] unless `data` has exactly its size, and [`Rule::NoTransfer`].
    pub fn write<T: Pod>(&self, data: &[T]) -> Result<(), Error> {
        self.write_region(Region::default(), data)
    }

    /// Replaces a [`Region`], or a [`Rect`](crate::Rect) of level 0. An empty one, such as the glyph of a space, takes no data.
    ///
    /// # Errors
    ///
    /// Those of [`write`](Self::write), [`Error::OutOfRange`] and [`Rule::BlockAlignment`].
    #[doc(alias("glTexSubImage1D", "glTexSubImage2D", "glTexSubImage3D", "glCompressedTexSubImage2D"))]
    #[doc(alias("glCompressedTexSubImage3D", "glTextureSubImage1D", "glTextureSubImage2D", "glTextureSubImage3D"))]
    pub fn write_region<T: Pod>(&self, region: impl Into<Region>, data: &[T]) -> Result<(), Error> {
        self.write_bytes(&region.into(), bytemuck::cast_slice(data), None)
    }

    /// Replaces a region with rows that start `row_stride` bytes apart, such as part of a wider picture. `data` may end
    /// anywhere after the last row.
    ///
    /// # Errors
    ///
    /// Those of [`write_region`](Self::write_region), and [`Rule::RowStride`].
    #[doc(alias("glPixelStorei", "GL_UNPACK_ROW_LENGTH", "GL_UNPACK_ALIGNMENT"))]
    pub fn write_rows<T: Pod>(&self, region: impl Into<Region>, data: &[T], row_stride: usize) -> Result<(), Error> {
        self.write_bytes(&region.into(), bytemuck::cast_slice(data), Some(row_stride))
    }

    /// Computes every other level from level 0.
    ///
    /// # Errors
    ///
    /// [`Rule::MipmapFormat`], and [`Error::Unsupported`] where the format cannot be filtered or, on ES, rendered to.
    #[doc(alias("glGenerateMipmap", "glGenerateTextureMipmap"))]
    pub fn generate_mipmaps(&self) -> Result<(), Error> {
        if self.levels() == 1 {
            return Ok(());
        }
        let gl = self.context().activate()?;
        let target = self.shape().kind.target();
        check_mipmap_format(*gl, self.format())?;
        if self.format().is_srgb() && gl.context().capabilities().needs(Workarounds::AVERAGE_SRGB_MIPMAPS) {
            return self.average_srgb_levels();
        }
        gl.edit_texture(target, self.handle())?;
        gl.reset_mipmap_state();
        // SAFETY: it takes no pointer.
        unsafe { (gl.table::<tables::Framebuffers>()?.GenerateMipmap)(target) };
        gl.check_outside_passes()
    }

    fn write_bytes(&self, region: &Region, bytes: &[u8], row_stride: Option<usize>) -> Result<(), Error> {
        let place = region.locate(self)?;
        self.write_place(&place, &place.tighten(bytes, row_stride)?)
    }

    /// The place's format is that of the bytes.
    pub(crate) fn write_place(&self, place: &Place, bytes: &[u8]) -> Result<(), Error> {
        let gl = self.context().activate()?;
        gl.edit_texture(self.shape().kind.target(), self.handle())?;
        gl.reset_pixel_store(Direction::Upload)?;
        self.send(*gl, place, bytes, false)?;
        gl.check_outside_passes()
    }

    /// The texture is bound, and the pixel store is reset. `defines` makes the level, of which `place` is then the whole.
    pub(super) fn send(&self, gl: Gl<'_>, place: &Place, bytes: &[u8], defines: bool) -> Result<(), Error> {
        if bytes.len() != place.byte_len() {
            return Err(Error::size_mismatch(self.handle().id(), place.byte_len() as u64, bytes.len()));
        }
        if bytes.is_empty() {
            return Ok(());
        }
        let stored = Place { format: widen::stored_format(gl, place.format), ..*place };
        if stored.format != place.format {
            return self.send(gl, &stored, &widen::convert(bytes, place.format, stored.format)?, defines);
        }
        if !defines
            && bytes.len() > BAND_BYTES
            && gl.context().capabilities().needs(Workarounds::UPLOAD_IN_BANDS)
            && let Some([first, second]) = place.halves()
        {
            let (first_bytes, second_bytes) = bytes.split_at(first.byte_len());
            self.send(gl, &first, first_bytes, false)?;
            return self.send(gl, &second, second_bytes, false);
        }
        // GL reads whole components, and a slice of bytes may start anywhere.
        let mut aligned: Vec<u32>;
        let bytes = if bytes.as_ptr().addr().is_multiple_of(place.format.alignment()) {
            bytes
        } else {
            aligned = memory::zeroed(bytes.len().div_ceil(4))?;
            let copy = &mut bytemuck::cast_slice_mut(&mut aligned)[..bytes.len()];
            copy.copy_from_slice(bytes);
            copy
        };
        // SAFETY: `bytes` is aligned and has the size of the place, and `reset_pixel_store` left no pixel buffer bound.
        unsafe { self.send_from(gl, place, bytes.as_ptr(), defines) }
    }

    /// # Safety
    ///
    /// The pixel store is reset, and `start` is the address of the bytes of the place, or their offset in the bound buffer.
    /// It may be null where it defines a level.
    pub(super) unsafe fn send_from(
        &self,
        gl: Gl<'_>,
        place: &Place,
        start: *const u8,
        defines: bool,
    ) -> Result<(), Error> {
        let has_data = !(defines && start.is_null());
        gl.context().require_needed([
            (has_data && place.format.has_depth(), Feature::DepthUploads),
            (has_data && place.format == Format::Depth32FloatStencil8, Feature::FloatDepthStencilUploads),
        ])?;
        if self.shape().kind != TextureKind::Cube {
            // SAFETY: the caller makes the same promise.
            return unsafe { self.send_to(gl, self.shape().kind.target(), place, start, defines) };
        }
        let one_face = Place { size: [place.size[0], place.size[1], 1], ..*place };
        place.layers().enumerate().try_for_each(|(index, face)| {
            let start = if has_data { start.wrapping_add(index * one_face.byte_len()) } else { start };
            // SAFETY: the face is part of the place that the caller vouches for.
            unsafe { self.send_to(gl, gl::TEXTURE_CUBE_MAP_POSITIVE_X + face, &one_face, start, defines) }
        })
    }

    /// # Safety
    ///
    /// As for `send_from`.
    unsafe fn send_to(
        &self,
        gl: Gl<'_>,
        target: GLenum,
        place: &Place,
        start: *const u8,
        defines: bool,
    ) -> Result<(), Error> {
        let [x, y, z] = self.shape().gl_order(place.origin);
        let [w, h, d] = self.shape().gl_order(place.size);
        let level = place.level as i32;
        let len = place.byte_len() as i32;
        let data = start.cast();
        let info = place.format.info();
        let is_sized = gl.has(Id::SizedFormats);
        let pixel = if is_sized { info.pixel } else { place.format.unsized_pixel() };
        let internal = match pixel {
            Some((format, _)) if !is_sized => format,
            _ => info.internal,
        };
        let d1 = || gl.table::<tables::Textures1d>();
        let d2 = gl.table::<tables::Textures>()?;
        let d3 = || gl.table::<tables::Textures3d>();
        let dimensions = if self.shape().kind == TextureKind::D1 { 1 } else { 2 + u8::from(self.is_volume()) };
        // SAFETY: the caller vouches for the bytes of the place, whose rows are tightly packed.
        unsafe {
            match (pixel, dimensions, defines) {
                (Some((format, kind)), 1, true) => {
                    (d1()?.TexImage1D)(target, level, internal as i32, w, 0, format, kind, data)
                }
                (Some((format, kind)), 1, false) => (d1()?.TexSubImage1D)(target, level, x, w, format, kind, data),
                (Some((format, kind)), 2, true) => {
                    (d2.TexImage2D)(target, level, internal as i32, w, h, 0, format, kind, data)
                }
                (Some((format, kind)), 2, false) => (d2.TexSubImage2D)(target, level, x, y, w, h, format, kind, data),
                (Some((format, kind)), _, true) => {
                    (d3()?.TexImage3D)(target, level, internal as i32, w, h, d, 0, format, kind, data)
                }
                (Some((format, kind)), _, false) => {
                    (d3()?.TexSubImage3D)(target, level, x, y, z, w, h, d, format, kind, data)
                }
                (None, 2, true) => (d2.CompressedTexImage2D)(target, level, internal, w, h, 0, len, data),
                (None, 2, false) => (d2.CompressedTexSubImage2D)(target, level, x, y, w, h, internal, len, data),
                (None, _, true) => (d3()?.CompressedTexImage3D)(target, level, internal, w, h, d, 0, len, data),
                (None, _, false) => {
                    (d3()?.CompressedTexSubImage3D)(target, level, x, y, z, w, h, d, internal, len, data)
                }
            }
        }
        Ok(())
    }
}

pub(super) fn check_mipmap_format(gl: Gl<'_>, format: Format) -> Result<(), Error> {
    let Some(error) = lacking_for_mipmaps(gl, format) else { return Ok(()) };
    Err(error.suggesting(format.nearest(|other| lacking_for_mipmaps(gl, other).is_none())))
}

fn lacking_for_mipmaps(gl: Gl<'_>, format: Format) -> Option<Error> {
    let can = |usage| gl.require(Feature::Format(widen::stored_format(gl, format), usage));
    if !format.is_color() || format.is_integer() || format.is_compressed() {
        return Some(Rule::MipmapFormat.into());
    }
    // Only ES demands a format that can be rendered to.
    if gl.has(Id::Desktop) {
        return can(FormatUse::Filter).err();
    }
    let is_seldom_target = format.is_optional_target() || format.needs(FormatUse::Render).is_none();
    if is_seldom_target && can(FormatUse::Render).is_err() {
        return Some(Rule::MipmapFormat.into());
    }
    // `EXT_sRGB` forbids it.
    if format.is_srgb() && !gl.has(Id::SizedFormats) {
        return gl.require(Feature::MipmapControl).err();
    }
    can(FormatUse::Filter).and(can(FormatUse::Render)).err()
}
