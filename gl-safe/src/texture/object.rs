use std::cell::Cell;
use std::rc::Rc;

use bytemuck::Pod;

use super::sampling::Demands;
use super::{Shape, TextureBuilder};
use crate::buffer::Store;
use crate::context::{Context, Handle, Serial, equal_if_shared, object_methods};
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
#[derive(Clone)]
pub struct Texture(pub(crate) Rc<Stored>);

pub(crate) struct Stored {
    pub handle: Handle,
    pub shape: Shape,
    pub format: Format,
    pub levels: u32,
    /// The texels of a buffer texture.
    pub buffer: Option<Rc<Store>>,
    /// What no sampler may ask of it on this context.
    pub(super) refuses: Demands,
    /// Where there are no sampler objects, the sampler whose settings it has.
    pub(super) sampled_as: Cell<Serial>,
    /// Whether those settings compare depth.
    pub(super) compares: Cell<bool>,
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
    pub fn with_data<T: Pod>(context: &Context, shape: Shape, format: Format, data: &[T]) -> Result<Self, Error> {
        Self::builder(context, shape, format).build_with_data(data)
    }

    /// Starts a texture with mipmaps or a swizzle.
    pub fn builder(context: &Context, shape: Shape, format: Format) -> TextureBuilder<'_> {
        TextureBuilder::new(context, shape, format)
    }

    /// Its kind and size.
    #[inline]
    pub fn shape(&self) -> Shape {
        self.0.shape
    }

    /// The width of level 0.
    pub fn width(&self) -> u32 {
        self.shape().width()
    }

    /// The height of level 0.
    pub fn height(&self) -> u32 {
        self.shape().height()
    }

    /// Its format.
    #[inline]
    pub fn format(&self) -> Format {
        self.0.format
    }

    /// Its number of levels.
    pub fn levels(&self) -> u32 {
        self.0.levels
    }

    pub(crate) fn from_parts(
        handle: Handle,
        shape: Shape,
        format: Format,
        levels: u32,
        buffer: Option<Rc<Store>>,
    ) -> Self {
        let refuses = Demands::refused(handle.context(), shape, format);
        Self(Rc::new(Stored {
            handle,
            shape,
            format,
            levels,
            buffer,
            refuses,
            sampled_as: Cell::new(Serial::NONE),
            compares: Cell::new(false),
        }))
    }

    #[inline]
    pub(crate) fn handle(&self) -> &Handle {
        &self.0.handle
    }
}

object_methods!(Texture, showing shape format levels);
equal_if_shared!(Texture);
