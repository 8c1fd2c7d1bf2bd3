use std::fmt;
use std::rc::Rc;

use super::{Framebuffer, Pixel};
use crate::buffer::{Buffer, BufferSlice, Store, Usage};
use crate::capabilities::{Feature, Workarounds};
use crate::error::Error;
use crate::geometry::Rect;
use crate::image::Image;
use crate::sync::Fence;
use crate::texture::Sink;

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
    buffer: Buffer<P>,
    fence: Fence,
    rect: Rect,
}

impl Framebuffer {
    /// As [`read_pixels`](Self::read_pixels), without waiting.
    ///
    /// # Errors
    ///
    /// Those of `read_pixels`, and [`Error::Unsupported`] without [`Feature::PixelBuffers`], [`Feature::BufferRead`] or
    /// [`Feature::Fences`].
    pub fn start_read<P: Pixel>(&self, index: usize, rect: Rect) -> Result<Readback<P>, Error> {
        let context = self.context();
        [Feature::PixelBuffers, Feature::BufferRead, Feature::Fences]
            .into_iter()
            .try_for_each(|feature| context.require(feature))?;
        let store = Store::zeroed::<P>(context, self.count_color::<P>(index, rect)?, Usage::ReadBack)?;
        self.read_color_into(index, rect, Sink::Buffer(&BufferSlice::whole(&store)))?;
        let fence = Fence::new(context)?;
        context.flush().map(|()| Readback { buffer: Buffer::from_store(store), fence, rect })
    }

    /// As [`read_pixels`](Self::read_pixels), to the start of a range of a buffer, without waiting.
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
        self.read_color_into(index, rect, Sink::Buffer(&destination.slice(..len)?))
    }
}

impl<P: Pixel> Readback<P> {
    /// Whether taking the pixels would not wait.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    pub fn is_ready(&self) -> Result<bool, Error> {
        self.fence.is_ready()
    }

    /// Waits for the pixels, which have the bottom row first.
    ///
    /// # Errors
    ///
    /// Only if memory runs out, or the context is lost or cannot be made current.
    pub fn into_pixels(self) -> Result<Vec<P>, Error> {
        self.buffer.read()
    }
}

impl Readback<[u8; 4]> {
    /// Waits for the pixels, and turns them upright.
    ///
    /// # Errors
    ///
    /// Those of [`into_pixels`](Self::into_pixels), and [`Rule::EmptySize`](crate::Rule::EmptySize).
    pub fn into_image(self) -> Result<Image, Error> {
        Image::read_from(self.buffer.context().capabilities(), self.rect.width, self.rect.height, self.buffer.read()?)
    }
}

impl<P: Pixel> fmt::Debug for Readback<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Readback").field("rect", &self.rect).finish_non_exhaustive()
    }
}
