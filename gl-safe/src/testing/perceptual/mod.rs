//! Telling a regression from what correct drivers disagree on.
//!
//! Drivers move an edge by up to a pixel, blur a texture more or less, and round either way. So a pixel is first excused as
//! far as the pixels around it in the other image explain it, as pixelmatch excuses antialiasing. As in FLIP, colours are
//! also compared by their opponent channels, and a difference counts only if it survives a slight blur. Four tests then
//! look for what is left. Their limits were set with `cargo xtask study`, on the seeds 1 to 3.

mod brightness;
mod objects;
mod pair;
mod shifts;
mod tints;

use std::borrow::Cow;
use std::fmt;

use super::difference::distance;
use crate::image::Image;
use pair::{Area, Pair, ROUNDING};

#[derive(Clone, Copy)]
pub(super) enum Finding {
    /// The whole image has this ratio to the reference.
    Brightness(f64),
    Object((usize, usize)),
    Shift((usize, usize)),
    Tint((usize, usize)),
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Brightness(ratio) => {
                let direction = if ratio > 1.0 { "brighter" } else { "darker" };
                write!(f, "the image is {:.1}% {direction}", (ratio - 1.0).abs() * 100.0)
            }
            Self::Object((x, y)) => write!(f, "something near ({x}, {y}) is missing, new or moved"),
            Self::Shift((x, y)) => write!(f, "something near ({x}, {y}) has moved by a pixel"),
            Self::Tint((x, y)) => write!(f, "the colour near ({x}, {y}) has changed"),
        }
    }
}

/// What no driver explains.
pub(super) struct Findings {
    first: Option<Finding>,
    /// A flag for each pixel. It is empty while there is no finding.
    is_blamed: Vec<bool>,
}

impl Findings {
    /// The images have one size. Pixels that are within the tolerance count as equal.
    pub fn of(image: &Image, reference: &Image, tolerance: u8) -> Self {
        let pixels = without_tolerated(image.pixels(), reference.pixels(), tolerance);
        let pair = Pair::new(&pixels, reference.pixels(), image.width() as usize);
        let mut findings = Self { first: None, is_blamed: Vec::new() };
        if let Some(ratio) = brightness::changed_ratio(&pair) {
            findings.add(&pair, Finding::Brightness(ratio), pair.whole());
            return findings;
        }
        let strong = pair.strong_differences();
        for area in objects::find(&pair, &strong) {
            findings.add(&pair, Finding::Object(area.centre()), area);
        }
        for area in shifts::find(&pair, &strong) {
            findings.add(&pair, Finding::Shift(area.centre()), area);
        }
        for area in tints::find(&pair).into_iter().chain(tints::find_among_noise(&pair, &strong)) {
            findings.add(&pair, Finding::Tint(area.centre()), area);
        }
        findings
    }

    pub fn first(&self) -> Option<Finding> {
        self.first
    }

    /// The number of pixels that are blamed.
    pub fn pixels(&self) -> u64 {
        self.is_blamed.iter().filter(|is_blamed| **is_blamed).count() as u64
    }

    /// Pixels are numbered along the rows, from the top left.
    pub fn blames(&self, pixel: usize) -> bool {
        self.is_blamed.get(pixel) == Some(&true)
    }

    fn add(&mut self, pair: &Pair<'_>, finding: Finding, area: Area) {
        self.first.get_or_insert(finding);
        self.is_blamed.resize(pair.width * pair.height, false);
        for (x, y) in area.places() {
            self.is_blamed[y * pair.width + x] |= pair.distance(x, y) > ROUNDING;
        }
    }
}

fn without_tolerated<'a>(pixels: &'a [[u8; 4]], reference: &[[u8; 4]], tolerance: u8) -> Cow<'a, [[u8; 4]]> {
    if tolerance == 0 {
        return Cow::Borrowed(pixels);
    }
    let choose = |(pixel, expected): (&[u8; 4], &[u8; 4])| {
        if distance(*pixel, *expected) > tolerance { *pixel } else { *expected }
    };
    pixels.iter().zip(reference).map(choose).collect()
}
