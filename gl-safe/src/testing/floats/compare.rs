//! Comparing float images.

use std::fmt;
use std::path::Path;

use super::image::FloatImage;
use super::preview;
use crate::error::Error;
use crate::image::Origin;
use crate::testing::comparison::invalid_setting;
use crate::testing::difference::{self, Mark};
use crate::testing::mask::Mask;
use crate::testing::picture::{Exhibits, Mismatch, Picture};
use crate::testing::{Comparison, Failure, Problem, check};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::testing) struct Tolerance {
    absolute: f32,
    relative: f32,
}

/// How two float images of one size differ.
///
/// This needs the cargo feature `exr`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FloatDifference {
    /// The pixels with a channel that differs by more than the tolerance.
    pub pixels: u64,
    /// All pixels that were compared.
    pub total: u64,
    /// The most that a channel of those pixels differs by. It is infinite if the reference has a NaN.
    pub largest: f32,
    /// The first pixel that differs by that much, from the top left.
    pub largest_at: (u32, u32),
}

impl fmt::Display for FloatDifference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pixels, total, largest, largest_at: (x, y) } = self;
        write!(f, "{pixels} of {total} pixels differ, by up to {largest:?} at ({x}, {y})")
    }
}

impl Comparison {
    /// Makes a float differ only if it is off by more than `absolute` plus `relative` times the reference's size.
    ///
    /// This needs the cargo feature `exr`.
    ///
    /// A half float is rounded by up to 0.0005 of its size, and a 24-bit depth by 3e-8. It has no effect on 8-bit images.
    pub fn float_tolerance(self, absolute: f32, relative: f32) -> Self {
        Self { float_tolerance: Tolerance { absolute, relative }, ..self }
    }

    /// Compares a float image with a reference in an OpenEXR file.
    ///
    /// This needs the cargo feature `exr`.
    ///
    /// # Panics
    ///
    /// With the error of [`check_floats`](Self::check_floats).
    #[track_caller]
    pub fn assert_floats(&self, image: &FloatImage, reference: impl AsRef<Path>) {
        if let Err(failure) = self.check_floats(image, reference) {
            panic!("{failure}");
        }
    }

    /// Compares a float image with a reference in an OpenEXR file, as [`check`](Self::check) does an 8-bit one.
    ///
    /// This needs the cargo feature `exr`.
    ///
    /// A NaN in the image always fails unless it is masked, and is never blessed. An infinity equals only itself.
    ///
    /// # Errors
    ///
    /// A [`Failure`]. It is an invalid setting to use `across_drivers`, `tolerance` or `max_difference`, which count in 255ths.
    pub fn check_floats(&self, image: &FloatImage, reference: impl AsRef<Path>) -> Result<(), Failure> {
        check::against_file(self, image, reference.as_ref())
    }

    fn check_float_settings(&self) -> Result<(), Error> {
        let Tolerance { absolute, relative } = self.float_tolerance;
        if ![absolute, relative].iter().all(|bound| (0.0..f32::INFINITY).contains(bound)) {
            let value = format!("{absolute}, {relative}");
            return Err(invalid_setting("float_tolerance", value, "both must be finite and not negative"));
        }
        let of_bytes = [
            ("across_drivers", self.is_across_drivers),
            ("tolerance", self.tolerance > 0),
            ("max_difference", self.max_difference.is_some()),
        ];
        match of_bytes.into_iter().find(|(_, is_set)| *is_set) {
            Some((setting, _)) => Err(invalid_setting(setting, "set", "floats take `exact` and `float_tolerance`")),
            None => Ok(()),
        }
    }

    /// The most that a channel is off by, among those that are past the tolerance.
    fn float_excess(&self, pixel: &[f32], expected: &[f32]) -> Option<f32> {
        if self.ignores_hidden_color && pixel.get(3) == Some(&0.0) && expected.get(3) == Some(&0.0) {
            return None;
        }
        let Tolerance { absolute, relative } = self.float_tolerance;
        let excess = |(value, expected): (&f32, &f32)| {
            let distance = (value - expected).abs();
            match distance.is_finite() {
                _ if value == expected => None,
                true => Some(distance).filter(|distance| *distance > absolute + relative * expected.abs()),
                false => Some(f32::INFINITY),
            }
        };
        pixel.iter().zip(expected).filter_map(excess).reduce(f32::max)
    }
}

impl Picture for FloatImage {
    const FORMAT: &str = "exr";

    fn load(path: &Path) -> Result<Self, Error> {
        Self::load_exr(path)
    }

    fn encode(&self) -> Result<Vec<u8>, Error> {
        self.encode_exr().map_err(Error::io(Path::new("<memory>")))
    }

    fn size(&self) -> (u32, u32) {
        (self.width(), self.height())
    }

    fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    fn flaw(&self, comparison: &Comparison, mask: &Mask) -> Option<Problem> {
        if let Err(error) = comparison.check_float_settings() {
            return Some(Problem::Error(error));
        }
        let has_nan =
            |(index, pixel): &(usize, &[f32])| !mask.covers(*index) && pixel.iter().any(|value| value.is_nan());
        let mut with_nan = self.pixels().enumerate().filter(has_nan);
        let (first, _) = with_nan.next()?;
        Some(Problem::NotANumber { pixels: 1 + with_nan.count() as u64, first_at: self.place(first) })
    }

    fn mismatch(&self, reference: &Self, comparison: &Comparison, mask: &Mask) -> Option<Mismatch> {
        if self.kind != reference.kind {
            let [actual, reference] = [self, reference].map(|image| image.kind.channel_names().len());
            return Some(Problem::Channels { actual, reference }.into());
        }
        let mut found = FloatDifference { total: self.pixels().len() as u64 - mask.count(), ..Default::default() };
        for (index, (pixel, expected)) in self.pixels().zip(reference.pixels()).enumerate() {
            let Some(excess) = comparison.float_excess(pixel, expected).filter(|_| !mask.covers(index)) else {
                continue;
            };
            found.pixels += 1;
            if excess > found.largest {
                found.largest = excess;
                found.largest_at = self.place(index);
            }
        }
        let summary = format!("{found}; {}", comparison.allowance(found.total));
        (found.pixels > comparison.allowed(found.total))
            .then_some(Mismatch { summary, problem: Problem::Floats(found) })
    }

    fn exhibits(&self, reference: Option<&Self>, comparison: &Comparison) -> Result<Exhibits, Error> {
        let range = preview::DepthRange::of([self].into_iter().chain(reference));
        let actual = preview::exhibit(self, range)?;
        let Some(reference) = reference else { return Ok(Exhibits { reference: None, actual, difference: None }) };
        let shown_reference = preview::exhibit(reference, range)?;

        let mask = comparison.masks.resolve(self.size()).ok();
        let difference = difference::picture(self.size(), &shown_reference.shown, |x, y| {
            let index = y as usize * self.width() as usize + x as usize;
            match self.get(x, y).zip(reference.get(x, y)).filter(|_| self.kind == reference.kind) {
                Some(_) if mask.as_ref().is_some_and(|mask| mask.covers(index)) => Mark::Masked,
                Some((pixel, expected)) if pixel == expected => Mark::Equal,
                Some((pixel, expected)) if comparison.float_excess(pixel, expected).is_none() => Mark::Allowed,
                _ => Mark::Wrong,
            }
        })?;
        Ok(Exhibits { reference: Some(shown_reference), actual, difference: Some(difference) })
    }
}
