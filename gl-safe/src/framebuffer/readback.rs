use std::fmt;
use std::pin::Pin;
use std::rc::Rc;

use super::read::{from_floats, from_signed};
use super::{Framebuffer, Pixel};
use crate::buffer::{Buffer, BufferSlice, PendingRead, Store, Usage};
use crate::catalog::{Feature, Workarounds};
use crate::error::Error;
use crate::geometry::Rect;
use crate::image::Image;
use crate::texture::ReadDestination;

const NEEDS: [Feature; 3] = [Feature::PixelBuffers, Feature::BufferRead, Feature::Fences];

/// Pixels on their way from the GPU, which goes on rendering meanwhile.
///
/// ```
/// # let gl = gl_safe::Context::headless()?;
/// let target = gl_safe::Framebuffer::offscreen(&gl, 4, 4)?;
/// target.render(|pass| pass.clear_color([1.0; 4]))?;
/// let first_frame = target.start_read(0, target.rect())?;
/// target.render(|pass| pass.clear_color([0.0; 4]))?;
/// assert_eq!(first_frame.into_image()?.pixel(0, 0), [255; 4]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[must_use]
pub struct Readback<P: Pixel> {
    pixels: PendingRead<P>,
    rect: Rect,
}

impl Framebuffer {
    /// Starts to read part of a colour target, as [`read_pixels`](Self::read_pixels) would, and does not wait.
    ///
    /// # Errors
    ///
    /// Those of `read_pixels`, and [`Error::Unsupported`] without [`Feature::PixelBuffers`], [`Feature::BufferRead`] or
    /// [`Feature::Fences`].
    #[doc(alias = "GL_PIXEL_PACK_BUFFER")]
    pub fn start_read<P: Pixel>(&self, index: usize, rect: Rect) -> Result<Readback<P>, Error> {
        let context = self.context();
        NEEDS.into_iter().try_for_each(|feature| context.require(feature))?;
        let store = Store::zeroed::<P>(context, self.count_color::<P>(index, rect)?, Usage::ReadBack)?;
        self.read_color_into(index, rect, ReadDestination::Buffer(&BufferSlice::whole(&store)))?;
        Ok(Readback { pixels: PendingRead::new(Buffer::from_store(store))?, rect })
    }

    /// Reads the first colour target as [`read_image`](Self::read_image) does, and lets other tasks run until the GPU
    /// has drawn it.
    ///
    /// Where [`start_read`](Self::start_read) is unsupported, as in WebGL 1, it blocks.
    ///
    /// # Errors
    ///
    /// As for `read_image`.
    pub fn read_image_async(&self) -> impl Future<Output = Result<Image, Error>> + use<> {
        let can_start = NEEDS.into_iter().all(|feature| self.context().supports(feature));
        let image: Pin<Box<dyn Future<Output = _>>> = match self.color(0) {
            Ok(format) if can_start && <[f32; 4]>::fits(format) => Box::pin(self.start_image(from_floats)),
            Ok(format) if can_start && <[i8; 4]>::fits(format) => Box::pin(self.start_image(from_signed)),
            Ok(_) if can_start => Box::pin(self.start_image(std::convert::identity)),
            _ => Box::pin(std::future::ready(self.read_image())),
        };
        image
    }

    fn start_image<P: Pixel>(&self, convert: fn(P) -> [u8; 4]) -> impl Future<Output = Result<Image, Error>> + use<P> {
        let readback = self.start_read(0, self.rect());
        async move {
            let readback = readback?;
            readback.wait_async().await?;
            readback.into_converted_image(convert)
        }
    }

    /// Copies part of a colour target to the start of a range of a buffer, laid out as by
    /// [`read_pixels`](Self::read_pixels), and does not wait.
    ///
    /// # Errors
    ///
    /// Those of `read_pixels`, [`Error::Unsupported`] without [`Feature::PixelBuffers`], [`Error::SizeMismatch`] if the range
    /// is too short, [`Rule::RangeAlignment`](crate::Rule::RangeAlignment) unless it is aligned for `P`, and
    /// [`Error::WrongContext`].
    pub fn read_to_buffer<P: Pixel>(
        &self,
        index: usize,
        rect: Rect,
        destination: impl Into<BufferSlice>,
    ) -> Result<(), Error> {
        let destination = destination.into();
        self.context().require(Feature::PixelBuffers)?;
        let len = self.count_color::<P>(index, rect)? * size_of::<P>();
        destination.check_usable(self.context(), align_of::<P>())?;
        destination.check_holds("a read-back", len)?;
        let is_unreliable = self.context().capabilities().needs(Workarounds::READ_TEXELS_THROUGH_MEMORY);
        if is_unreliable && len > 0 && self.context().supports(Feature::BufferCopy) {
            let pixels = self.read_pixels::<P>(index, rect)?;
            let bytes = Buffer::<u8>::from_store(Rc::clone(&destination.store));
            Buffer::<u8>::new(self.context(), bytemuck::cast_slice(&pixels))?.copy_to(
                ..,
                &bytes,
                destination.offset(),
            )?;
            destination.store.set_unverified(true);
            return Ok(());
        }
        self.read_color_into(index, rect, ReadDestination::Buffer(&destination.slice(..len)?))
    }
}

impl<P: Pixel> Readback<P> {
    /// Whether the pixels have arrived, so that taking them would not wait.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    pub fn is_ready(&self) -> Result<bool, Error> {
        self.pixels.fence.is_ready()
    }

    /// Lets other tasks run until the read-back [is ready](Self::is_ready).
    ///
    /// # Errors
    ///
    /// As for `is_ready`.
    pub async fn wait_async(&self) -> Result<(), Error> {
        self.pixels.fence.wait_async().await
    }

    /// Waits for the pixels, which have the bottom row first.
    ///
    /// # Errors
    ///
    /// Only if memory runs out, or the context is lost or cannot be made current.
    pub fn into_pixels(self) -> Result<Vec<P>, Error> {
        self.pixels.finish()
    }

    fn into_converted_image(self, convert: impl Fn(P) -> [u8; 4]) -> Result<Image, Error> {
        let context = self.pixels.fence.context().clone();
        let pixels = self.pixels.finish()?.into_iter().map(convert).collect();
        Image::read_from(context.capabilities(), self.rect.width, self.rect.height, pixels)
    }
}

impl Readback<[u8; 4]> {
    /// Waits for the pixels, and gives them as an image with the top row first.
    ///
    /// # Errors
    ///
    /// Those of [`into_pixels`](Self::into_pixels), and [`Rule::EmptySize`](crate::Rule::EmptySize).
    pub fn into_image(self) -> Result<Image, Error> {
        self.into_converted_image(std::convert::identity)
    }
}

impl<P: Pixel> fmt::Debug for Readback<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Readback").field("rect", &self.rect).finish_non_exhaustive()
    }
}
