use std::rc::Rc;

use bytemuck::Pod;
use gl_sys::gl::{self, types::GLenum};

use super::kinds::{fits_buffer, fits_kind, wrong_kind};
use super::region::Place;
use super::{Shape, Texture, widen};
use crate::buffer::Buffer;
use crate::capabilities::{Feature, Limit, Workarounds, tables};
use crate::context::{Context, Gl, Handle};
use crate::error::{Error, ObjectKind, Rule};
use crate::format::{Format, FormatUse, TextureKind};

/// Where a channel that a shader reads comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Swizzle {
    Red,
    Green,
    Blue,
    Alpha,
    Zero,
    One,
}

/// Describes a [`Texture`].
#[derive(Clone, Debug)]
#[must_use]
pub struct TextureBuilder<'a> {
    context: &'a Context,
    pub(super) shape: Shape,
    pub(super) format: Format,
    levels: u32,
    swizzle: Option<[Swizzle; 4]>,
}

impl<'a> TextureBuilder<'a> {
    pub(super) fn new(context: &'a Context, shape: Shape, format: Format) -> Self {
        Self { context, shape, format, levels: 1, swizzle: None }
    }

    /// Gives it every level, down to 1 x 1.
    pub fn mipmapped(self) -> Self {
        Self { levels: self.shape.max_levels(), ..self }
    }

    /// Gives it this many levels.
    pub fn levels(self, levels: u32) -> Self {
        Self { levels, ..self }
    }

    /// Says where the red, green, blue and alpha that a sampler gives come from.
    pub fn swizzle(self, channels: [Swizzle; 4]) -> Self {
        Self { swizzle: Some(channels), ..self }
    }

    /// Makes it, full of zeros.
    ///
    /// # Errors
    ///
    /// - [`Error::Unsupported`] for the kind, the format, the levels or the swizzle.
    /// - [`Error::LimitExceeded`] and [`Error::OutOfMemory`].
    /// - [`Rule::EmptySize`], [`Rule::LevelCount`], [`Rule::FormatForKind`] and [`Rule::BlockAlignment`].
    pub fn build(&self) -> Result<Texture, Error> {
        let gl = self.context.activate()?;
        self.check(*gl)?;
        self.create(*gl, None)
    }

    /// Makes it with `data` in level 0, and generates any other levels from that.
    ///
    /// # Errors
    ///
    /// Those of [`build`](Self::build), [`Texture::write`] and [`Texture::generate_mipmaps`].
    pub fn build_with_data<T: Pod>(&self, data: &[T]) -> Result<Texture, Error> {
        let gl = self.context.activate()?;
        self.check(*gl)?;
        if !self.shape.kind.is_plain() {
            return Err(Rule::NoTransfer.into());
        }
        let whole = Place { format: self.format, level: 0, origin: [0; 3], size: self.shape.size };
        let bytes = whole.tighten(bytemuck::cast_slice(data), None)?;
        if self.levels > 1 {
            super::write::check_mipmap_format(*gl, self.format)?;
        }
        let texture = self.create(*gl, Some(&bytes))?;
        texture.generate_mipmaps().map(|()| texture)
    }

    pub(crate) fn check(&self, gl: Gl<'_>) -> Result<(), Error> {
        let Self { shape, format, levels, .. } = *self;
        shape.check(gl)?;
        gl.require(Feature::Format(format, FormatUse::Sample))?;
        if !fits_kind(gl, format, shape.kind) {
            return Err(wrong_kind(gl, format, |other| fits_kind(gl, other, shape.kind)));
        }
        if !(1..=shape.max_levels()).contains(&levels) {
            return Err(Rule::LevelCount.into());
        }
        let is_bc = !matches!(format.compression(), None | Some(Feature::Etc2 | Feature::Astc));
        let has_whole_blocks = shape.width().is_multiple_of(4) && shape.height().is_multiple_of(4);
        if is_bc && !has_whole_blocks && self.context.capabilities().needs(Workarounds::WHOLE_BC_BLOCKS) {
            return Err(
                Error::from(Rule::BlockAlignment).with_detail("on Direct3D, a BC format is sized in whole blocks too")
            );
        }
        let needs = [
            (levels > 1 && levels < shape.max_levels(), Feature::MipmapControl),
            (levels > 1 && !shape.is_power_of_two(), Feature::NpotTextures),
            (shape.kind == TextureKind::Cube && !format.is_color(), Feature::DepthCubes),
            (shape.kind.is_multisample(), Feature::Format(format, FormatUse::Render)),
            (self.swizzle.is_some(), Feature::TextureSwizzle),
        ];
        self.context.require_needed(needs)?;
        let bytes = widen::stored_format(gl, format).byte_len(shape.size);
        gl.check_limit(Limit::MaxAllocationSize, bytes.saturating_mul(shape.samples().into()))
    }

    fn create(&self, gl: Gl<'_>, first_level: Option<&[u8]>) -> Result<Texture, Error> {
        let textures = gl.table::<tables::Textures>()?;
        let handle = Handle::generate(gl, ObjectKind::Texture, textures.GenTextures)?;
        let texture = Texture::from_parts(handle, self.shape, self.format, self.levels, None);
        texture.allocate(gl, first_level)?;
        let channels = [gl::TEXTURE_SWIZZLE_R, gl::TEXTURE_SWIZZLE_G, gl::TEXTURE_SWIZZLE_B, gl::TEXTURE_SWIZZLE_A];
        for (channel, source) in channels.into_iter().zip(self.swizzle.into_iter().flatten()) {
            let source: GLenum = [gl::RED, gl::GREEN, gl::BLUE, gl::ALPHA, gl::ZERO, gl::ONE][source as usize];
            // SAFETY: it takes no pointer.
            unsafe { (textures.TexParameteri)(self.shape.kind.target(), channel, source as i32) };
        }
        gl.check().map(|()| texture)
    }
}

impl Texture {
    /// Makes a buffer texture, whose texels are the bytes of a buffer. It keeps that memory alive.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::BufferTextures`], [`Error::LimitExceeded`], and [`Rule::FormatForKind`]
    /// unless the format has one, two or four equal channels that are not signed normalised or sRGB. `Rgb32Float` works
    /// too, from OpenGL 4.0 and on ES.
    pub fn from_buffer<T: Pod>(buffer: &Buffer<T>, format: Format) -> Result<Self, Error> {
        let gl = buffer.context().activate()?;
        let attach = gl.table::<tables::BufferTextures>()?.TexBuffer;
        gl.require(Feature::Format(format, FormatUse::Sample))?;
        buffer.context().require_needed([(matches!(format, Format::R8 | Format::Rg8), Feature::RgFormats)])?;
        if !fits_buffer(*gl, format) {
            return Err(wrong_kind(*gl, format, |other| fits_buffer(*gl, other)));
        }
        let texels = buffer.0.len() / format.block_bytes() as usize;
        gl.check_limit(Limit::MaxBufferTextureSize, texels)?;
        let handle = Handle::generate(*gl, ObjectKind::Texture, gl.table::<tables::Textures>()?.GenTextures)?;
        gl.edit_texture(gl::TEXTURE_BUFFER, &handle)?;
        // SAFETY: it takes no pointer, and the buffer is alive in this context.
        unsafe { attach(gl::TEXTURE_BUFFER, format.info().internal, buffer.0.handle.name()) };
        buffer.0.holds_texels.set(true);
        let shape = Shape::new(TextureKind::Buffer, [texels as u32, 1, 1]);
        gl.check().map(|()| Self::from_parts(handle, shape, format, 1, Some(Rc::clone(&buffer.0))))
    }
}
