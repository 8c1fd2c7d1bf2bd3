//! Writing data that is not laid out as the texture's format.

use bytemuck::Pod;

use super::region::Place;
use super::{Region, Texture};
use crate::catalog::Feature;
use crate::error::{Error, Rule};
use crate::format::{Class, Format};
use crate::memory;

/// The layout of data that [`Texture::write_as`] converts.
///
/// Those of bytes go into a format of `u8` channels, sRGB or not, whose values they keep. A missing colour becomes 0, a
/// missing alpha 255, and an alpha beside colours is dropped where the format has none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DataFormat {
    /// Red, green and blue.
    #[doc(alias = "GL_RGB")]
    Rgb8,
    /// Red, green, blue and alpha.
    #[doc(alias = "GL_RGBA")]
    Rgba8,
    /// Blue, green and red.
    #[doc(alias = "GL_BGR")]
    Bgr8,
    /// Blue, green, red and alpha, as Cairo, Skia and Windows have them.
    #[doc(alias = "GL_BGRA")]
    Bgra8,
    /// Alpha alone. An `R8` texture with a swizzle gives the same in a quarter of the memory.
    #[doc(alias = "GL_ALPHA")]
    Alpha8,
    /// One value for red, green and blue.
    #[doc(alias = "GL_LUMINANCE")]
    Luminance8,
    /// One value for red, green and blue, and then alpha.
    #[doc(alias = "GL_LUMINANCE_ALPHA")]
    LuminanceAlpha8,
    /// One `f32` for each channel of a float format. It needs [`Feature::FloatConversion`] unless that holds `f32` too.
    Float32,
}

/// Where a channel comes from.
#[derive(Clone, Copy)]
enum ChannelSource {
    Byte(usize),
    Constant(u8),
}

impl DataFormat {
    /// A format whose texels have the size of this data's, if the data can go into `format`.
    fn carrier(self, format: Format) -> Option<Format> {
        let channels = format.channel_count() as usize;
        if self == Self::Float32 {
            let wide = [Format::R32Float, Format::Rg32Float, Format::Rgb32Float, Format::Rgba32Float][channels - 1];
            return (format.info().class == Class::Float && !format.is_compressed()).then_some(wide);
        }
        let (carrier, least_channels) = match self {
            Self::Luminance8 => (Format::R8, 1),
            Self::Alpha8 => (Format::R8, 4),
            Self::LuminanceAlpha8 => (Format::Rg8, 3),
            Self::Rgb8 | Self::Bgr8 => (Format::Rgb8, 3),
            Self::Rgba8 | Self::Bgra8 | Self::Float32 => (Format::Rgba8, 3),
        };
        let has_bytes =
            matches!(format.info().class, Class::Unorm | Class::Srgb) && format.channels() == Some((channels, 1));
        (has_bytes && channels >= least_channels).then_some(carrier)
    }

    /// For red, green, blue and alpha, where the data is of bytes.
    fn picks(self) -> Option<[ChannelSource; 4]> {
        use ChannelSource::{Byte, Constant};
        Some(match self {
            Self::Rgb8 => [Byte(0), Byte(1), Byte(2), Constant(255)],
            Self::Rgba8 => [Byte(0), Byte(1), Byte(2), Byte(3)],
            Self::Bgr8 => [Byte(2), Byte(1), Byte(0), Constant(255)],
            Self::Bgra8 => [Byte(2), Byte(1), Byte(0), Byte(3)],
            Self::Alpha8 => [Constant(0), Constant(0), Constant(0), Byte(0)],
            Self::Luminance8 => [Byte(0), Byte(0), Byte(0), Constant(255)],
            Self::LuminanceAlpha8 => [Byte(0), Byte(0), Byte(0), Byte(1)],
            Self::Float32 => return None,
        })
    }
}

impl Texture {
    /// Replaces a region with data of another layout.
    ///
    /// ```
    /// use gl_safe::{DataFormat, Format, Region, Shape, Texture};
    ///
    /// # let gl = gl_safe::Context::headless()?;
    /// let texture = Texture::new(&gl, Shape::d2(1, 1), Format::Rgba8)?;
    /// texture.write_as(Region::default(), DataFormat::Bgra8, &[1u8, 2, 3, 4])?;
    /// assert_eq!(texture.read::<u8>()?, [3, 2, 1, 4]);
    /// # Ok::<(), gl_safe::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Rule::DataFormat`], [`Error::Unsupported`], and those of [`write_region`](Self::write_region).
    pub fn write_as<T: Pod>(&self, region: impl Into<Region>, layout: DataFormat, data: &[T]) -> Result<(), Error> {
        self.write_converted(&region.into(), layout, bytemuck::cast_slice(data), None)
    }

    /// Replaces a region as [`write_as`](Self::write_as) does, with rows that start `row_stride` bytes apart.
    ///
    /// # Errors
    ///
    /// Those of `write_as`, and [`Rule::RowStride`].
    pub fn write_rows_as<T: Pod>(
        &self,
        region: impl Into<Region>,
        layout: DataFormat,
        data: &[T],
        row_stride: usize,
    ) -> Result<(), Error> {
        self.write_converted(&region.into(), layout, bytemuck::cast_slice(data), Some(row_stride))
    }

    fn write_converted(
        &self,
        region: &Region,
        layout: DataFormat,
        bytes: &[u8],
        row_stride: Option<usize>,
    ) -> Result<(), Error> {
        let place = region.locate(self)?;
        let misfit = || {
            self.handle()
                .breaks(Rule::DataFormat)
                .with_detail(format_args!("{layout:?} does not go into {}", place.format))
        };
        let given = Place { format: layout.carrier(place.format).ok_or_else(misfit)?, ..place };
        let bytes = given.tighten(bytes, row_stride)?;
        let Some(picks) = layout.picks() else {
            self.context().require_needed([(given.format != place.format, Feature::FloatConversion)])?;
            return self.write_place(&given, &bytes);
        };
        // ES has no BGRA, and the core profile no alpha or luminance, so the CPU does it alike for all.
        let mut converted = memory::zeroed::<u8>(place.byte_len())?;
        let texels = converted.chunks_exact_mut(place.format.block_bytes() as usize);
        for (texel, source) in texels.zip(bytes.chunks_exact(given.format.block_bytes() as usize)) {
            for (channel, pick) in texel.iter_mut().zip(picks) {
                *channel = match pick {
                    ChannelSource::Byte(index) => source[index],
                    ChannelSource::Constant(value) => value,
                };
            }
        }
        self.write_place(&place, &converted)
    }
}
