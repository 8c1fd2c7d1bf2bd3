//! Pictures in the CPU's memory.

mod origin;
mod png;

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::capabilities::Capabilities;
use crate::error::{Error, Rule};
use crate::memory;
pub(crate) use origin::Origin;

/// A picture of 8-bit red, green, blue and alpha, with the top row first.
///
/// ```
/// use gl_safe::Image;
///
/// let ramp = Image::from_fn(256, 1, |x, _| [x as u8, 0, 0, 255])?;
/// assert_eq!(ramp.pixel(128, 0), [128, 0, 0, 255]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone)]
pub struct Image {
    width: u32,
    height: u32,
    pixels: Vec<[u8; 4]>,
    pub(crate) origin: Option<Origin>,
}

impl Image {
    /// The most pixels that [`load_png`](Self::load_png) takes: 16,384 x 16,384.
    pub const MAX_PIXELS: u64 = 1 << 28;

    /// Creates an image from its pixels, row by row from the top.
    ///
    /// # Errors
    ///
    /// [`Rule::EmptySize`], and [`Error::SizeMismatch`] unless there are `width` x `height` of them.
    pub fn new(width: u32, height: u32, pixels: Vec<[u8; 4]>) -> Result<Self, Error> {
        match area(width, height)? {
            area if area == pixels.len() as u64 => Ok(Self { width, height, pixels, origin: None }),
            area => Err(Error::size_mismatch(
                format!("an image of {width} x {height}"),
                area.saturating_mul(4),
                pixels.len() * 4,
            )),
        }
    }

    /// Creates an image by computing each pixel from its column and its row.
    ///
    /// # Errors
    ///
    /// [`Rule::EmptySize`] and [`Error::OutOfMemory`].
    pub fn from_fn(width: u32, height: u32, mut pixel: impl FnMut(u32, u32) -> [u8; 4]) -> Result<Self, Error> {
        let mut pixels = memory::zeroed(area(width, height)?.try_into().unwrap_or(usize::MAX))?;
        for (y, row) in (0..).zip(pixels.chunks_mut(width as usize)) {
            (0..).zip(row).for_each(|(x, place)| *place = pixel(x, y));
        }
        Ok(Self { width, height, pixels, origin: None })
    }

    /// The width of the image, in pixels.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height of the image, in pixels.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The pixel at a column and a row, counted from the top left. Outside the image it is `[0; 4]`, so a test that
    /// expects that value should use [`get`](Self::get).
    pub fn pixel(&self, x: u32, y: u32) -> [u8; 4] {
        self.get(x, y).unwrap_or_default()
    }

    /// The pixel at a column and a row, counted from the top left, or `None` outside the image.
    pub fn get(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        (x < self.width && y < self.height).then(|| self.pixels[y as usize * self.width as usize + x as usize])
    }

    /// Every pixel, row by row from the top.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }

    /// Every pixel, row by row from the top, to be changed.
    pub fn pixels_mut(&mut self) -> &mut [[u8; 4]] {
        &mut self.pixels
    }

    /// The bytes of [`pixels`](Self::pixels).
    pub fn as_bytes(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// Turns the image into its pixels, row by row from the top.
    #[must_use]
    pub fn into_pixels(self) -> Vec<[u8; 4]> {
        self.pixels
    }

    /// A description of the context that the image was read from. Equality ignores it.
    pub fn renderer(&self) -> Option<&str> {
        self.origin.as_ref().map(|origin| &*origin.description)
    }

    /// Turns the image upside down, which is the order of rows that a texture takes.
    pub fn flip(&mut self) {
        let mut rows = self.pixels.chunks_exact_mut(self.width as usize);
        while let (Some(top), Some(bottom)) = (rows.next(), rows.next_back()) {
            top.swap_with_slice(bottom);
        }
    }

    pub(crate) fn flipped(&self) -> Result<Self, Error> {
        let mut copy = Self::new(self.width, self.height, memory::copied(&self.pixels)?)?;
        copy.flip();
        Ok(copy)
    }

    /// Takes pixels as GL gives them.
    pub(crate) fn read_from(
        source: &Capabilities,
        width: u32,
        height: u32,
        pixels: Vec<[u8; 4]>,
    ) -> Result<Self, Error> {
        let mut image = Self { origin: Some(Origin::of(source)), ..Self::new(width, height, pixels)? };
        image.flip();
        Ok(image)
    }
}

impl PartialEq for Image {
    fn eq(&self, other: &Self) -> bool {
        self.width == other.width && self.as_bytes() == other.as_bytes()
    }
}

impl Eq for Image {}

impl Hash for Image {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.width, self.as_bytes()).hash(state);
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({} x {})", self.width, self.height)
    }
}

fn area(width: u32, height: u32) -> Result<u64, Error> {
    let area = u64::from(width) * u64::from(height);
    if area == 0 { Err(Rule::EmptySize.into()) } else { Ok(area) }
}
