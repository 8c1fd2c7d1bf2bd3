//! Comparing 8-bit images.

use std::borrow::Cow;
use std::path::Path;

use super::difference::{self, Mark, distance};
use super::mask::Mask;
use super::perceptual::Findings;
use super::picture::{Exhibit, Exhibits, Mismatch, Picture};
use super::{Comparison, Difference, Problem};
use crate::error::Error;
use crate::image::{Image, Origin};

impl Picture for Image {
    const FORMAT: &str = "png";

    fn load(path: &Path) -> Result<Self, Error> {
        Self::load_png(path)
    }

    fn encode(&self) -> Result<Vec<u8>, Error> {
        self.to_png()
    }

    fn size(&self) -> (u32, u32) {
        (self.width(), self.height())
    }

    fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    fn flaw(&self, _: &Comparison, _: &Mask) -> Option<Problem> {
        None
    }

    fn mismatch(&self, reference: &Self, comparison: &Comparison, mask: &Mask) -> Option<Mismatch> {
        let image = without_ignored(self, reference, comparison, mask);
        let findings = comparison.is_across_drivers.then(|| Findings::of(&image, reference, comparison.tolerance));
        // Most comparisons pass, and need no figures.
        if findings.as_ref().is_some_and(|found| found.pixels() == 0) && comparison.max_difference.is_none() {
            return None;
        }

        let mut difference = Difference::between(&image, reference, comparison.tolerance)?;
        difference.total -= mask.count();
        if let Some(findings) = &findings {
            difference.pixels = findings.pixels();
        }
        let allowance = comparison.allowance(difference.total);
        let exceeded_cap = comparison.max_difference.filter(|cap| difference.largest > *cap);
        let reason = match (exceeded_cap, findings.as_ref().and_then(Findings::first)) {
            (Some(cap), _) => format!("none may differ by more than {cap}"),
            _ if difference.pixels <= comparison.allowed(difference.total) => return None,
            (None, Some(finding)) => finding.to_string(),
            (None, None) if comparison.tolerance == 0 => allowance,
            (None, None) => format!("{allowance} by more than {}", comparison.tolerance),
        };
        Some(Mismatch { summary: format!("{difference}; {reason}"), problem: Problem::Pixels(difference) })
    }

    fn exhibits(&self, reference: Option<&Self>, comparison: &Comparison) -> Result<Exhibits, Error> {
        let exhibit = |image: &Self| Exhibit { shown: image.clone(), floats: None };
        let difference = reference.map(|reference| difference_picture(self, reference, comparison)).transpose()?;
        Ok(Exhibits { reference: reference.map(exhibit), actual: exhibit(self), difference })
    }
}

/// The image, with the reference's pixels wherever the comparison does not look.
fn without_ignored<'a>(image: &'a Image, reference: &Image, comparison: &Comparison, mask: &Mask) -> Cow<'a, Image> {
    if mask.is_empty() && !comparison.ignores_hidden_color {
        return Cow::Borrowed(image);
    }
    let mut changed = image.clone();
    for (index, (pixel, expected)) in changed.pixels_mut().iter_mut().zip(reference.pixels()).enumerate() {
        let is_hidden = comparison.ignores_hidden_color && pixel[3] == 0 && expected[3] == 0;
        if is_hidden || mask.covers(index) {
            *pixel = *expected;
        }
    }
    Cow::Owned(changed)
}

fn difference_picture(image: &Image, reference: &Image, comparison: &Comparison) -> Result<Image, Error> {
    let mask = comparison.masks.resolve(image.size()).ok().filter(|_| image.size() == reference.size());
    let compared =
        mask.as_ref().map_or(Cow::Borrowed(image), |mask| without_ignored(image, reference, comparison, mask));
    let is_perceptual = comparison.is_across_drivers && mask.is_some();
    let findings = is_perceptual.then(|| Findings::of(&compared, reference, comparison.tolerance));

    difference::picture(image.size(), reference, |x, y| {
        let Some((pixel, expected)) = compared.get(x, y).zip(reference.get(x, y)) else { return Mark::Wrong };
        let index = y as usize * image.width() as usize + x as usize;
        let distance = distance(pixel, expected);
        let is_wrong = findings.as_ref().map_or(distance > comparison.tolerance, |found| found.blames(index));
        match distance {
            _ if mask.as_ref().is_some_and(|mask| mask.covers(index)) => Mark::Masked,
            0 => Mark::Equal,
            _ if is_wrong || comparison.max_difference.is_some_and(|cap| distance > cap) => Mark::Wrong,
            _ => Mark::Allowed,
        }
    })
}
