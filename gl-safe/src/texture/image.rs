//! Moving an [`Image`] to and from a texture, which holds its rows the other way up.

use super::{Region, Shape, Texture, TextureBuilder};
use crate::context::Context;
use crate::error::{Error, Rule};
use crate::format::Format;
use crate::image::Image;

impl Texture {
    /// Makes a 2D texture with one level, and with the top of the image at `v = 1`. For mipmaps, use
    /// [`TextureBuilder::build_with_image`].
    ///
    /// # Errors
    ///
    /// As for `build_with_image`.
    pub fn from_image(context: &Context, image: &Image, format: Format) -> Result<Self, Error> {
        Self::builder(context, Shape::d2(image.width(), image.height()), format).build_with_image(image)
    }

    /// Replaces the first layer of level 0, with the top of the image at `v = 1`. Other levels stay as they are until
    /// [`generate_mipmaps`](Self::generate_mipmaps).
    ///
    /// # Errors
    ///
    /// [`Rule::ImageShape`], and as for [`write`](Self::write).
    pub fn write_image(&self, image: &Image) -> Result<(), Error> {
        check_fit(self.shape(), self.format(), Some((image.width(), image.height())))?;
        self.write_region(Region::default().layer(0), image.flipped()?.as_bytes())
    }

    /// Waits for the GPU, and reads the first layer of level 0, with `v = 1` at the top.
    ///
    /// # Errors
    ///
    /// [`Rule::ImageShape`], and as for [`read_region`](Self::read_region).
    pub fn read_image(&self) -> Result<Image, Error> {
        check_fit(self.shape(), self.format(), None)?;
        let pixels = self.read_region(Region::default().layer(0))?;
        Image::read_from(self.context().capabilities(), self.width(), self.height(), pixels)
    }
}

impl TextureBuilder<'_> {
    /// Creates the texture with an image in level 0, whose top is at `v = 1`, and generates any other levels from that.
    ///
    /// # Errors
    ///
    /// [`Rule::ImageShape`], and as for [`build_with_data`](Self::build_with_data).
    pub fn build_with_image(&self, image: &Image) -> Result<Texture, Error> {
        check_fit(self.shape, self.format, Some((image.width(), image.height())))?;
        self.build_with_data(image.flipped()?.as_bytes())
    }
}

/// `image_size` is the width and height of a picture that is to be written.
pub(crate) fn check_fit(shape: Shape, format: Format, image_size: Option<(u32, u32)>) -> Result<(), Error> {
    let width = shape.width();
    let height = shape.height();
    match image_size {
        _ if !matches!(format, Format::Rgba8 | Format::Srgb8Alpha8) => {
            Err(Error::from(Rule::ImageShape).with_detail(format_args!("the texture is {format}")))
        }
        Some((across, down)) if (across, down) != (width, height) => Err(Error::from(Rule::ImageShape)
            .with_detail(format_args!("the texture is {width} x {height}, and the image is {across} x {down}"))),
        _ => Ok(()),
    }
}
