use std::cell::Cell;
use std::rc::Rc;

use bytemuck::Pod;

use super::sampling::SamplingNeeds;
use super::view::Origin;
use super::{Shape, TextureBuilder};
use crate::buffer::Store;
use crate::context::{Context, Handle, Serial, equal_if_shared, object_methods};
use crate::data_type::Scalar;
use crate::error::Error;
use crate::format::Format;

/// A texture of any [`Shape`] and [`Format`], both fixed when it is made. Clones share the texture.
///
/// Data is a slice of any plain type, with the bytes that the format describes: rows with no padding, from the row at
/// `v = 0`, and then layer by layer.
///
/// ```
/// use gl_safe::{Format, Rect, Shape, Texture};
///
/// # let gl = gl_safe::Context::headless()?;
/// let texture = Texture::new(&gl, Shape::d2(2, 1), Format::Rgba8)?;
/// texture.write_region(Rect::new(1, 0, 1, 1), &[[255u8, 0, 0, 255]])?;
/// assert_eq!(texture.read::<[u8; 4]>()?, [[0, 0, 0, 0], [255, 0, 0, 255]]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias("glGenTextures", "glCreateTextures", "glDeleteTextures"))]
#[derive(Clone)]
pub struct Texture(pub(crate) Rc<TextureData>);

pub(crate) struct TextureData {
    pub handle: Handle,
    pub shape: Shape,
    pub format: Format,
    pub levels: u32,
    /// The texels of a buffer texture.
    pub buffer: Option<Rc<Store>>,
    /// Where the texels of a view lie.
    pub(super) origin: Option<Origin>,
    /// The texture that owns the texels, which is this one unless it is a view.
    pub storage: Serial,
    /// Whether its texels are those of an EGL image, which is no immutable storage.
    pub is_imported: bool,
    /// What samplers see: its format, or only the stencil of that.
    pub(super) sampled_format: Format,
    pub(super) sampled_scalar: Scalar,
    /// What no sampler may ask of it on this context.
    pub(super) refuses: SamplingNeeds,
    /// Where there are no sampler objects, the sampler whose settings it has.
    pub(super) sampled_as: Cell<Serial>,
    /// Whether those settings compare depth.
    pub(super) compares: Cell<bool>,
}

/// What is known of a texture, apart from its name.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    pub(super) shape: Shape,
    pub(super) format: Format,
    pub(super) levels: u32,
    pub(super) samples_stencil: bool,
    pub(crate) is_imported: bool,
}

impl Traits {
    pub(crate) fn new(shape: Shape, format: Format, levels: u32) -> Self {
        Self { shape, format, levels, samples_stencil: false, is_imported: false }
    }
}

impl TextureData {
    pub(super) fn new(handle: Handle, Traits { shape, format, levels, samples_stencil, is_imported }: Traits) -> Self {
        let sampled_format = if samples_stencil { Format::Stencil8 } else { format };
        Self {
            refuses: SamplingNeeds::refused(handle.context(), shape, sampled_format),
            storage: handle.serial(),
            handle,
            shape,
            format,
            levels,
            buffer: None,
            origin: None,
            is_imported,
            sampled_format,
            sampled_scalar: sampled_format.scalar(),
            sampled_as: Cell::new(Serial::NONE),
            compares: Cell::new(false),
        }
    }

    pub fn into_parts(self) -> (Handle, Traits) {
        let Self { handle, shape, format, levels, sampled_format, is_imported, .. } = self;
        (handle, Traits { shape, format, levels, samples_stencil: sampled_format != format, is_imported })
    }
}

impl Texture {
    /// Makes a texture of zeros, with one level.
    ///
    /// # Errors
    ///
    /// As for [`TextureBuilder::build`].
    pub fn new(context: &Context, shape: Shape, format: Format) -> Result<Self, Error> {
        Self::builder(context, shape, format).build()
    }

    /// Makes a texture with one level, which holds `data`.
    ///
    /// # Errors
    ///
    /// As for [`TextureBuilder::build_with_data`].
    #[doc(alias("glTexImage1D", "glTexImage2D", "glTexImage3D", "glCompressedTexImage2D"))]
    #[doc(alias = "glCompressedTexImage3D")]
    pub fn with_data<T: Pod>(context: &Context, shape: Shape, format: Format, data: &[T]) -> Result<Self, Error> {
        Self::builder(context, shape, format).build_with_data(data)
    }

    /// Starts to describe a texture with mipmaps or a swizzle.
    pub fn builder(context: &Context, shape: Shape, format: Format) -> TextureBuilder<'_> {
        TextureBuilder::new(context, shape, format)
    }

    /// The kind and the size of the texture.
    #[doc(alias = "glGetTexLevelParameteriv")]
    #[inline]
    pub fn shape(&self) -> Shape {
        self.0.shape
    }

    /// The width of the texture's level 0, in texels.
    pub fn width(&self) -> u32 {
        self.shape().width()
    }

    /// The height of the texture's level 0, in texels.
    pub fn height(&self) -> u32 {
        self.shape().height()
    }

    /// The format of the texture's texels.
    #[inline]
    pub fn format(&self) -> Format {
        self.0.format
    }

    /// The number of levels that the texture has.
    pub fn levels(&self) -> u32 {
        self.0.levels
    }

    /// Whether its texels are those of a buffer or of another texture.
    pub(crate) fn is_borrowed(&self) -> bool {
        self.0.buffer.is_some() || self.0.origin.is_some()
    }

    pub(crate) fn from_parts(handle: Handle, traits: Traits) -> Self {
        Self(Rc::new(TextureData::new(handle, traits)))
    }

    #[inline]
    pub(crate) fn handle(&self) -> &Handle {
        &self.0.handle
    }
}

object_methods!(Texture, showing shape format levels);
equal_if_shared!(Texture);
