//! The `image` crate's pictures.

use ::image::{DynamicImage, RgbaImage};

use crate::error::Error;
use crate::image::Image;

impl From<Image> for RgbaImage {
    fn from(image: Image) -> Self {
        Self::from_raw(image.width(), image.height(), image.into_pixels().into_flattened()).unwrap_or_default()
    }
}

/// It fails for a picture with no pixel.
impl TryFrom<&RgbaImage> for Image {
    type Error = Error;

    fn try_from(image: &RgbaImage) -> Result<Self, Error> {
        Self::from_fn(image.width(), image.height(), |x, y| image.get_pixel(x, y).0)
    }
}

/// It converts to 8-bit RGBA, and fails for a picture with no pixel.
impl TryFrom<&DynamicImage> for Image {
    type Error = Error;

    fn try_from(image: &DynamicImage) -> Result<Self, Error> {
        Self::try_from(&image.to_rgba8())
    }
}
