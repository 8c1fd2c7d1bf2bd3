//! Reading a target back.

use std::borrow::Cow;

use bytemuck::Pod;
use gl_sys::gl::{self, types::GLenum};

use super::{Blit, Framebuffer};
use crate::catalog::{Feature, Id, Limit, tables};
use crate::context::Direction;
use crate::error::Error;
use crate::format::{Class, Format};
use crate::geometry::Rect;
use crate::image::Image;
use crate::memory;
use crate::sealed::Sealed;
use crate::texture::{self, ReadDestination, Renderbuffer};

/// What a colour target is read as: `[u8; 4]` for normalised and sRGB formats, `[i8; 4]` for signed normalised ones,
/// `[f32; 4]` for floats, and `[i32; 4]` or `[u32; 4]` for integers.
///
/// A channel that the format lacks is 0, or 1 for alpha.
pub trait Pixel: Sealed + Pod {
    #[doc(hidden)]
    fn fits(format: Format) -> bool;
}

macro_rules! pixels {
    ($($channel:ident: $class:pat,)*) => {
        $(
            impl Sealed for [$channel; 4] {}

            impl Pixel for [$channel; 4] {
                fn fits(format: Format) -> bool {
                    matches!(format.info().class, $class)
                }
            }
        )*

        fn pixel_name(format: Format) -> &'static str {
            match format.info().class {
                $($class => concat!("[", stringify!($channel), "; 4]"),)*
                _ => "no type",
            }
        }
    };
}

pixels! {
    u8: Class::Unorm | Class::Srgb,
    i8: Class::Snorm,
    f32: Class::Float,
    i32: Class::Int,
    u32: Class::Uint,
}

pub(super) fn from_floats(pixel: [f32; 4]) -> [u8; 4] {
    pixel.map(|channel| (channel * 255.0).round() as u8)
}

pub(super) fn from_signed(pixel: [i8; 4]) -> [u8; 4] {
    pixel.map(|channel| (f32::from(channel) * 255.0 / 127.0).round() as u8)
}

impl Framebuffer {
    /// Waits for the GPU, and reads the first colour target, with the top row first.
    ///
    /// Samples are resolved, other values are clamped to 0 to 1, and sRGB stays encoded, as a PNG file wants it.
    ///
    /// # Errors
    ///
    /// [`Rule::PixelType`](crate::Rule::PixelType) for integers, and [`Error::OutOfRange`] if it has no colour.
    #[doc(alias = "glReadPixels")]
    pub fn read_image(&self) -> Result<Image, Error> {
        let pixels = if <[f32; 4]>::fits(self.color(0)?) {
            self.read_pixels(0, self.rect())?.into_iter().map(from_floats).collect()
        } else if <[i8; 4]>::fits(self.color(0)?) {
            self.read_pixels(0, self.rect())?.into_iter().map(from_signed).collect()
        } else {
            self.read_pixels(0, self.rect())?
        };
        Image::read_from(self.context().capabilities(), self.width(), self.height(), pixels)
    }

    /// Waits for the GPU, and reads part of a colour target, with the bottom row first. Samples are resolved.
    ///
    /// # Errors
    ///
    /// [`Rule::PixelType`](crate::Rule::PixelType) and [`Error::OutOfRange`].
    #[doc(alias("glReadPixels", "glReadnPixels", "glReadBuffer"))]
    pub fn read_pixels<P: Pixel>(&self, index: usize, rect: Rect) -> Result<Vec<P>, Error> {
        let mut pixels = memory::zeroed(self.count_color::<P>(index, rect)?)?;
        self.read_color_into(index, rect, ReadDestination::Memory(bytemuck::cast_slice_mut(&mut pixels)))
            .map(|()| pixels)
    }

    /// Waits for the GPU, and reads part of the depth, with the bottom row first.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::DepthStencilRead`], [`Rule::MissingDepth`](crate::Rule::MissingDepth) and [`Error::OutOfRange`].
    pub fn read_depth(&self, rect: Rect) -> Result<Vec<f32>, Error> {
        self.read_plane(rect, self.depth()?, Blit::depth(), (gl::DEPTH_COMPONENT, gl::FLOAT))
    }

    /// Waits for the GPU, and reads part of the stencil, with the bottom row first.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::DepthStencilRead`], [`Rule::MissingStencil`](crate::Rule::MissingStencil) and [`Error::OutOfRange`].
    pub fn read_stencil(&self, rect: Rect) -> Result<Vec<u8>, Error> {
        self.read_plane(rect, self.stencil()?, Blit::stencil(), (gl::STENCIL_INDEX, gl::UNSIGNED_BYTE))
    }

    /// The pixels of a read that is valid.
    pub(super) fn count_color<P: Pixel>(&self, index: usize, rect: Rect) -> Result<usize, Error> {
        match self.color(index)? {
            format if P::fits(format) => self.count::<P>(rect),
            format => Err(self.wrong_pixel(index, &format!("which is read as `{}`", pixel_name(format)))),
        }
    }

    pub(super) fn read_color_into(&self, index: usize, rect: Rect, sink: ReadDestination<'_>) -> Result<(), Error> {
        let format = self.color(index)?;
        let source = self.resolved(format, Blit::color(index))?;
        let gl = self.context().activate()?;
        source.bind_for_reading(*gl, index)?;
        texture::read_color(*gl, format, rect, sink)?;
        gl.check()
    }

    fn count<P>(&self, rect: Rect) -> Result<usize, Error> {
        rect.check_inside(self.handle(), self.width(), self.height())?;
        let count = u64::from(rect.width) * u64::from(rect.height);
        self.context()
            .limits()
            .check(Limit::MaxAllocationSize, count.saturating_mul(size_of::<P>() as u64))
            .map(|()| count as usize)
    }

    /// `T` is one value of the type.
    fn read_plane<T: Pod>(
        &self,
        rect: Rect,
        format: Format,
        blit: Blit,
        (plane, kind): (GLenum, GLenum),
    ) -> Result<Vec<T>, Error> {
        self.context().require(Feature::DepthStencilRead)?;
        let mut values = memory::zeroed::<T>(self.count::<T>(rect)?)?;
        let source = self.resolved(format, blit)?;
        let gl = self.context().activate()?;
        let [x, y, width, height] = rect.signed();
        source.bind_for_reading(*gl, 0)?;
        gl.reset_pixel_store(Direction::Download)?;
        // SAFETY: there is one `T` for each pixel, and `reset_pixel_store` left rows tightly packed and no buffer bound.
        unsafe {
            (gl.table::<tables::Framebuffers>()?.ReadPixels)(
                x,
                y,
                width,
                height,
                plane,
                kind,
                values.as_mut_ptr().cast(),
            )
        };
        gl.check().map(|()| values)
    }

    /// Itself, or a copy of one part with one sample.
    pub(super) fn resolved(&self, format: Format, blit: Blit) -> Result<Cow<'_, Self>, Error> {
        // Mesa reads one sample of a window, and not their average. But only GL's blit of colour can take a window's format.
        let is_direct = self.handle().name() == 0
            && !(format.is_color() && self.context().capabilities().support().has(Id::Desktop));
        if !self.is_multisample() || is_direct {
            return Ok(Cow::Borrowed(self));
        }
        let storage = Renderbuffer::new(self.context(), self.width(), self.height(), format)?;
        let builder = Self::builder(self.context());
        let copy = if format.is_color() { builder.color(&storage) } else { builder.depth_stencil(&storage) }.build()?;
        self.blit_with(&copy, blit).map(|()| Cow::Owned(copy))
    }
}
