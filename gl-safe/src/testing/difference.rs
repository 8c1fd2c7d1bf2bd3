use std::fmt;

use crate::error::Error;
use crate::image::Image;

/// How two images of one size differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The pixels with a channel that differs by more than the tolerance. Under `across_drivers`, those that it blames.
    pub pixels: u64,
    /// All pixels that were compared.
    pub total: u64,
    /// The most that any channel differs by.
    pub largest: u8,
    /// The first pixel that differs by that much, from the top left.
    pub largest_at: (u32, u32),
}

impl Difference {
    /// Measures how two images differ, or gives `None` if their sizes do. Alpha counts, and so does colour under an
    /// alpha of 0.
    #[must_use]
    pub fn between(actual: &Image, reference: &Image, tolerance: u8) -> Option<Self> {
        if (actual.width(), actual.height()) != (reference.width(), reference.height()) {
            return None;
        }
        let mut found = Self { total: actual.pixels().len() as u64, ..Self::default() };
        let rows =
            actual.pixels().chunks(actual.width() as usize).zip(reference.pixels().chunks(actual.width() as usize));
        for (y, (a, b)) in (0..).zip(rows).filter(|(_, (a, b))| a.as_flattened() != b.as_flattened()) {
            for (x, distance) in (0..).zip(a.iter().zip(b).map(|(a, b)| distance(*a, *b))) {
                found.pixels += u64::from(distance > tolerance);
                if distance > found.largest {
                    found.largest = distance;
                    found.largest_at = (x, y);
                }
            }
        }
        Some(found)
    }

    /// The share of all pixels that differ, from 0 to 1.
    pub fn share(&self) -> f64 {
        self.pixels as f64 / self.total.max(1) as f64
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pixels, total, largest, largest_at: (x, y) } = self;
        write!(f, "{pixels} of {total} pixels ({:.3}%) differ, by up to {largest} at ({x}, {y})", self.share() * 100.0)
    }
}

/// What a picture of the difference shows of a pixel.
pub(super) enum Mark {
    Equal,
    Masked,
    /// It differs, and the comparison accepts that.
    Allowed,
    Wrong,
}

/// A picture that is large enough for both images. Where they are equal, it shows the reference, faded.
pub(super) fn picture(
    (actual_width, actual_height): (u32, u32),
    reference: &Image,
    mark: impl Fn(u32, u32) -> Mark,
) -> Result<Image, Error> {
    let width = actual_width.max(reference.width());
    // A wide image against a tall one must not need their product.
    let tallest = u32::try_from(Image::MAX_PIXELS / u64::from(width)).unwrap_or(u32::MAX).max(1);
    let height = actual_height.max(reference.height()).min(tallest);
    Image::from_fn(width, height, |x, y| {
        let [red, green, blue, _] = reference.pixel(x, y).map(u32::from);
        let grey = 200 + ((red + green + blue) / 14) as u8;
        match mark(x, y) {
            Mark::Equal => [grey, grey, grey, 255],
            Mark::Masked => [grey - 70, grey - 30, 255, 255],
            Mark::Allowed => [255, 220, 0, 255],
            Mark::Wrong => [230, 0, 0, 255],
        }
    })
}

/// The most that a channel differs by.
pub(super) fn distance(a: [u8; 4], b: [u8; 4]) -> u8 {
    let color = a[0].abs_diff(b[0]).max(a[1].abs_diff(b[1])).max(a[2].abs_diff(b[2]));
    color.max(a[3].abs_diff(b[3]))
}
