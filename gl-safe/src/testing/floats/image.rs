use std::fmt;

use crate::error::{Error, Rule};
use crate::framebuffer::Framebuffer;
use crate::image::Origin;

/// A picture of 32-bit floats, with the top row first. A pixel has red, green, blue and alpha, or else one depth.
///
/// This needs the cargo feature `exr`.
///
/// ```
/// use gl_safe::testing::{Comparison, FloatImage};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("depth.exr");
/// FloatImage::depth(2, 1, vec![0.25, 1.0])?.save_exr(&path)?;
/// let on_another_driver = FloatImage::depth(2, 1, vec![0.250_001, 1.0])?;
/// Comparison::exact().float_tolerance(1e-5, 0.0).assert_floats(&on_another_driver, &path);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone)]
pub struct FloatImage {
    width: u32,
    height: u32,
    pub(super) kind: Kind,
    values: Vec<f32>,
    pub(super) origin: Option<Origin>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Color,
    Depth,
}

impl Kind {
    /// As OpenEXR names them.
    pub fn channel_names(self) -> &'static [&'static str] {
        match self {
            Self::Color => &["R", "G", "B", "A"],
            Self::Depth => &["Z"],
        }
    }
}

impl FloatImage {
    /// Creates a picture of colours from its pixels, with the top row first.
    ///
    /// # Errors
    ///
    /// [`Rule::EmptySize`], and [`Error::SizeMismatch`] for another number of pixels than the size has.
    pub fn color(width: u32, height: u32, pixels: Vec<[f32; 4]>) -> Result<Self, Error> {
        Self::new(width, height, Kind::Color, pixels.into_flattened())
    }

    /// Creates a picture of depths from its pixels, with the top row first.
    ///
    /// # Errors
    ///
    /// As for [`color`](Self::color).
    pub fn depth(width: u32, height: u32, pixels: Vec<f32>) -> Result<Self, Error> {
        Self::new(width, height, Kind::Depth, pixels)
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The four channels or the one depth of a pixel, counted from the top left. It is `None` outside the picture.
    pub fn get(&self, x: u32, y: u32) -> Option<&[f32]> {
        let is_inside = x < self.width && y < self.height;
        is_inside.then(|| self.pixels().nth(y as usize * self.width as usize + x as usize))?
    }

    /// The channels of all pixels, one after another.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    pub(super) fn new(width: u32, height: u32, kind: Kind, values: Vec<f32>) -> Result<Self, Error> {
        let area = u64::from(width) * u64::from(height);
        if area == 0 {
            return Err(Rule::EmptySize.into());
        }
        let bytes = area.saturating_mul((kind.channel_names().len() * size_of::<f32>()) as u64);
        if bytes != size_of_val(&values[..]) as u64 {
            let what = format!("an image of {width} x {height}");
            return Err(Error::size_mismatch(what, bytes, size_of_val(&values[..])));
        }
        Ok(Self { width, height, kind, values, origin: None })
    }

    pub(super) fn pixels(&self) -> std::slice::ChunksExact<'_, f32> {
        self.values.chunks_exact(self.kind.channel_names().len())
    }

    /// The column and the row of a pixel that is numbered along the rows.
    pub(super) fn place(&self, pixel: usize) -> (u32, u32) {
        let width = self.width as usize;
        ((pixel % width) as u32, (pixel / width) as u32)
    }
}

impl fmt::Debug for FloatImage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "FloatImage({} x {}, {})", self.width, self.height, self.kind.channel_names().concat())
    }
}

impl Framebuffer {
    /// Waits for the GPU, and reads the first colour target of floats, with its values unclamped.
    ///
    /// This needs the cargo feature `exr`.
    ///
    /// # Errors
    ///
    /// Those of [`read_pixels`](Self::read_pixels), such as [`Rule::PixelType`] for a target that does not hold floats.
    pub fn read_float_image(&self) -> Result<FloatImage, Error> {
        let pixels: Vec<[f32; 4]> = self.read_pixels(0, self.rect())?;
        self.upright(Kind::Color, pixels.as_flattened())
    }

    /// Waits for the GPU, and reads the depth as a picture.
    ///
    /// This needs the cargo feature `exr`.
    ///
    /// # Errors
    ///
    /// Those of [`read_depth`](Self::read_depth).
    pub fn read_depth_image(&self) -> Result<FloatImage, Error> {
        self.upright(Kind::Depth, &self.read_depth(self.rect())?)
    }

    fn upright(&self, kind: Kind, bottom_up: &[f32]) -> Result<FloatImage, Error> {
        let row_len = self.width() as usize * kind.channel_names().len();
        let values = bottom_up.rchunks(row_len.max(1)).flatten().copied().collect();
        let image = FloatImage::new(self.width(), self.height(), kind, values)?;
        Ok(FloatImage { origin: Some(Origin::of(self.context().capabilities())), ..image })
    }
}
