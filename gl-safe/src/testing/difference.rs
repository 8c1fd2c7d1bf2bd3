use std::fmt;

use crate::error::Error;
use crate::image::Image;

/// How two images of one size differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The pixels with a channel that differs by more than the tolerance.
    pub pixels: u64,
    /// All pixels.
    pub total: u64,
    /// The most that any channel differs by.
    pub largest: u8,
    /// The first pixel that differs by that much, from the top left.
    pub largest_at: (u32, u32),
}

impl Difference {
    /// How two images differ, or `None` if their sizes do. Alpha counts, and so does colour under an alpha of 0.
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
                    (found.largest, found.largest_at) = (distance, (x, y));
                }
            }
        }
        Some(found)
    }

    /// `pixels` as a share of `total`, from 0 to 1.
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

/// Red where the images differ by more than the tolerance, yellow where by less, and elsewhere the reference, faded.
pub(super) fn picture(actual: &Image, reference: &Image, tolerance: u8) -> Result<Image, Error> {
    let (width, height) = (actual.width().max(reference.width()), actual.height().max(reference.height()));
    // A wide image against a tall one must not need their product.
    let height = height.min((Image::MAX_PIXELS / u64::from(width)).try_into().unwrap_or(u32::MAX).max(1));
    Image::from_fn(width, height, |x, y| match actual.get(x, y).zip(reference.get(x, y)) {
        Some((a, b)) if a == b => {
            let grey = 200 + ((u32::from(b[0]) + u32::from(b[1]) + u32::from(b[2])) / 14) as u8;
            [grey, grey, grey, 255]
        }
        Some((a, b)) if distance(a, b) <= tolerance => [255, 220, 0, 255],
        _ => [230, 0, 0, 255],
    })
}

fn distance(a: [u8; 4], b: [u8; 4]) -> u8 {
    a.into_iter().zip(b).map(|(a, b)| a.abs_diff(b)).fold(0, u8::max)
}
