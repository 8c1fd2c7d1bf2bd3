//! The ways of comparing that are measured.

use anyhow::Result;
use gl_safe::Image;
use gl_safe::testing::Comparison;

/// It gives a score, which is higher for pictures that differ more.
pub struct Judge {
    pub name: &'static str,
    pub score: fn(image: &Image, reference: &Image) -> Result<f64>,
    /// The highest score that passes. Where its makers name none, `None` stands for the one that makes the fewest mistakes.
    pub limit: Option<f64>,
}

/// The first is the one that must meet the goals.
pub const JUDGES: &[Judge] = &[
    Judge { name: "`across_drivers()`", score: |a, b| verdict(Comparison::across_drivers(), a, b), limit: Some(0.0) },
    Judge {
        name: "`tolerance(2).max_share(0.001)`",
        score: |a, b| verdict(Comparison::exact().tolerance(2).max_share(0.001), a, b),
        limit: Some(0.0),
    },
    #[cfg(feature = "rivals")]
    Judge { name: "pixelmatch's defaults", score: rivals::pixelmatch, limit: Some(0.0) },
    #[cfg(feature = "rivals")]
    Judge { name: "pixelmatch, with the best count of pixels", score: rivals::pixelmatch, limit: None },
    #[cfg(feature = "rivals")]
    Judge {
        name: "FLIP, with the best limit on its mean",
        score: |a, b| Ok(rivals::flip(a, b).mean().into()),
        limit: None,
    },
    #[cfg(feature = "rivals")]
    Judge {
        name: "FLIP, with the best limit on its maximum",
        score: |a, b| Ok(rivals::flip(a, b).max_value().into()),
        limit: None,
    },
];

fn verdict(comparison: Comparison, image: &Image, reference: &Image) -> Result<f64> {
    Ok(if comparison.matches(image, reference) { 0.0 } else { 1.0 })
}

#[cfg(feature = "rivals")]
mod rivals {
    use anyhow::{Result, anyhow};
    use gl_safe::Image;
    use nv_flip::{DEFAULT_PIXELS_PER_DEGREE, FlipImageRgb8, FlipPool};

    pub fn pixelmatch(image: &Image, reference: &Image) -> Result<f64> {
        let [image, reference] = [image.to_png()?, reference.to_png()?];
        let count = pixelmatch::pixelmatch(&image[..], &reference[..], None::<&mut Vec<u8>>, None, None, None);
        Ok(count.map_err(|error| anyhow!("{error}"))? as f64)
    }

    pub fn flip(image: &Image, reference: &Image) -> FlipPool {
        let convert = |image: &Image| {
            let colors: Vec<_> = image.pixels().iter().flat_map(|pixel| &pixel[..3]).copied().collect();
            FlipImageRgb8::with_data(image.width(), image.height(), &colors)
        };
        FlipPool::from_image(&nv_flip::flip(convert(reference), convert(image), DEFAULT_PIXELS_PER_DEGREE))
    }
}
