//! Textures whose texels are the bytes of a buffer.

use std::rc::Rc;

use bytemuck::Pod;
use gl_sys::gl::{self, types::GLenum};

use super::kinds::{fits_buffer, wrong_kind};
use super::{Shape, Texture, TextureData, Traits};
use crate::buffer::{Buffer, BufferSlice};
use crate::catalog::{Feature, Limit, tables};
use crate::context::{Gl, Handle};
use crate::error::{Error, ObjectKind, Rule};
use crate::format::{Format, FormatUse};
use crate::texture_kind::TextureKind;

impl Texture {
    /// Makes a buffer texture, whose texels are the bytes of a buffer. It keeps that memory alive.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::BufferTextures`], [`Error::LimitExceeded`], and [`Rule::FormatForKind`]
    /// unless the format has one, two or four equal channels that are not signed normalised or sRGB. Three channels of
    /// 32 bits work too, from OpenGL 4.0 and on ES.
    #[doc(alias("glTexBuffer", "glTextureBuffer"))]
    pub fn from_buffer<T: Pod>(buffer: &Buffer<T>, format: Format) -> Result<Self, Error> {
        let gl = buffer.context().activate()?;
        let attach = gl.table::<tables::BufferTextures>()?.TexBuffer;
        // SAFETY: it takes no pointer, and the buffer is alive in this context.
        let attach = |internal| unsafe { attach(gl::TEXTURE_BUFFER, internal, buffer.0.handle.name()) };
        Self::of_bytes(*gl, &buffer.into(), format, attach)
    }

    /// Makes a buffer texture of part of a buffer.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::BufferTextureRanges`], [`Rule::RangeAlignment`] unless the range starts at
    /// a multiple of [`Limit::BufferTextureAlignment`], [`Rule::EmptySize`], and as for [`from_buffer`](Self::from_buffer).
    #[doc(alias("glTexBufferRange", "glTextureBufferRange"))]
    pub fn from_buffer_range(range: impl Into<BufferSlice>, format: Format) -> Result<Self, Error> {
        let range = range.into();
        let buffer = &range.store.handle;
        let gl = buffer.context().activate()?;
        let attach = gl.table::<tables::BufferTextureRanges>()?.TexBufferRange;
        let alignment = gl.context().limits().get(Limit::BufferTextureAlignment).unwrap_or(1);
        range.check_usable(gl.context(), alignment as usize)?;
        buffer.check_rules([(range.len() < format.block_bytes() as usize, Rule::EmptySize)])?;
        // SAFETY: it takes no pointer, and the range lies in a buffer that is alive in this context.
        let attach = |internal| unsafe {
            attach(gl::TEXTURE_BUFFER, internal, buffer.name(), range.offset() as isize, range.len() as isize);
        };
        Self::of_bytes(*gl, &range, format, attach)
    }

    /// `attach` gives the bytes to the bound texture, in an internal format.
    fn of_bytes(gl: Gl<'_>, bytes: &BufferSlice, format: Format, attach: impl FnOnce(GLenum)) -> Result<Self, Error> {
        gl.require(Feature::Format(format, FormatUse::Sample))?;
        gl.context().require_needed([(matches!(format, Format::R8 | Format::Rg8), Feature::RgFormats)])?;
        if !fits_buffer(gl, format) {
            return Err(wrong_kind(gl, format, |other| fits_buffer(gl, other)));
        }
        let texels = bytes.len() / format.block_bytes() as usize;
        gl.check_limit(Limit::MaxBufferTextureSize, texels)?;
        let handle = Handle::generate(gl, ObjectKind::Texture, gl.table::<tables::Textures>()?.GenTextures)?;
        gl.edit_texture(gl::TEXTURE_BUFFER, &handle)?;
        gl.note_texel_unit(0);
        attach(format.info().internal);
        bytes.store.note_texels();
        gl.check()?;
        let shape = Shape::new(TextureKind::Buffer, [texels as u32, 1, 1]);
        let stored = TextureData::new(handle, Traits::new(shape, format, 1));
        Ok(Self(Rc::new(TextureData { buffer: Some(Rc::clone(&bytes.store)), ..stored })))
    }
}
