use bytemuck::Pod;

use super::channels::Channels;
use super::kinds::{fits_kind, wrong_kind};
use super::region::Place;
use super::{Shape, Swizzle, Texture, Traits, widen};
use crate::catalog::{Feature, Limit, Workarounds, tables};
use crate::context::{Context, Gl, Handle};
use crate::error::{Error, ObjectKind, Rule};
use crate::format::{Format, FormatUse};
use crate::texture_kind::TextureKind;

/// Collects the levels and the swizzle of a new [`Texture`].
///
/// ```
/// use gl_safe::{Format, Shape, Texture};
///
/// # let gl = gl_safe::Context::headless()?;
/// let grey = [[128u8; 4]; 16];
/// let texture = Texture::builder(&gl, Shape::d2(4, 4), Format::Rgba8).mipmapped().build_with_data(&grey)?;
/// assert_eq!(texture.levels(), 3);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct TextureBuilder<'a> {
    context: &'a Context,
    pub(super) shape: Shape,
    pub(super) format: Format,
    levels: u32,
    channels: Channels,
}

impl<'a> TextureBuilder<'a> {
    pub(super) fn new(context: &'a Context, shape: Shape, format: Format) -> Self {
        Self { context, shape, format, levels: 1, channels: Channels::default() }
    }

    /// Gives the texture every level, down to 1 x 1.
    pub fn mipmapped(self) -> Self {
        Self { levels: self.shape.max_levels(), ..self }
    }

    /// Gives the texture this many levels.
    pub fn levels(self, levels: u32) -> Self {
        Self { levels, ..self }
    }

    /// Says where the red, green, blue and alpha that a sampler gives come from.
    #[doc(alias("GL_TEXTURE_SWIZZLE_R", "GL_TEXTURE_SWIZZLE_RGBA"))]
    pub fn swizzle(mut self, channels: [Swizzle; 4]) -> Self {
        self.channels.swizzle = Some(channels);
        self
    }

    /// Makes samplers give the stencil of a depth and stencil format, to a `usampler`, in place of the depth. It needs
    /// [`Feature::StencilSampling`]. To sample both, make a [view](Texture::view).
    #[doc(alias = "GL_DEPTH_STENCIL_TEXTURE_MODE")]
    pub fn sample_stencil(mut self) -> Self {
        self.channels.wants_stencil = true;
        self
    }

    /// Creates the texture, full of zeros.
    ///
    /// # Errors
    ///
    /// - [`Error::Unsupported`] for the kind, the format, the levels or the swizzle.
    /// - [`Error::LimitExceeded`] and [`Error::OutOfMemory`].
    /// - [`Rule::EmptySize`], [`Rule::LevelCount`], [`Rule::FormatForKind`] and [`Rule::BlockAlignment`].
    #[doc(alias("glTexStorage1D", "glTexStorage2D", "glTexStorage3D", "glTextureStorage1D", "glTextureStorage2D"))]
    #[doc(alias = "glTextureStorage3D")]
    pub fn build(&self) -> Result<Texture, Error> {
        let gl = self.context.activate()?;
        self.check(*gl)?;
        self.create(*gl, None)
    }

    /// Creates the texture with `data` in level 0, and generates any other levels from that.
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
        let capabilities = self.context.capabilities();
        let needs_whole_blocks = capabilities.webgl().is_some() || capabilities.needs(Workarounds::WHOLE_BC_BLOCKS);
        if is_bc && !has_whole_blocks && needs_whole_blocks {
            let detail = "in WebGL and on Direct3D, a BC format is sized in whole blocks too";
            return Err(Error::from(Rule::BlockAlignment).with_detail(detail));
        }
        let needs = [
            (levels > 1 && levels < shape.max_levels(), Feature::MipmapControl),
            (levels > 1 && !shape.is_power_of_two(), Feature::NpotTextures),
            // `WEBGL_depth_texture` has one level, which only draws can fill.
            (levels > 1 && format.has_depth(), Feature::DepthUploads),
            (shape.kind == TextureKind::Cube && !format.is_color(), Feature::DepthCubes),
            (shape.kind.is_multisample(), Feature::Format(format, FormatUse::Render)),
        ];
        self.context.require_needed(needs)?;
        self.channels.check(gl, format)?;
        let bytes = widen::stored_format(gl, format).byte_len(shape.size);
        gl.check_limit(Limit::MaxAllocationSize, bytes.saturating_mul(shape.samples().into()))
    }

    fn create(&self, gl: Gl<'_>, first_level: Option<&[u8]>) -> Result<Texture, Error> {
        let textures = gl.table::<tables::Textures>()?;
        let handle = Handle::generate(gl, ObjectKind::Texture, textures.GenTextures)?;
        let samples_stencil = self.channels.samples_stencil(self.format);
        let traits = Traits { samples_stencil, ..Traits::new(self.shape, self.format, self.levels) };
        let texture = Texture::from_parts(handle, traits);
        texture.allocate(gl, first_level)?;
        self.channels.apply(gl, &texture)?;
        gl.check_allocation().map(|()| texture)
    }
}
