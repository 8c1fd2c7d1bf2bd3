//! The pixels that a comparison leaves out.

use std::ops::Range;

use super::comparison::invalid_setting;
use crate::error::Error;
use crate::image::Image;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Masks {
    /// The columns and the rows of each.
    rectangles: Vec<(Range<u32>, Range<u32>)>,
    images: Vec<Image>,
}

impl Masks {
    pub fn add_rectangle(&mut self, columns: Range<u32>, rows: Range<u32>) {
        self.rectangles.push((columns, rows));
    }

    pub fn add_image(&mut self, image: &Image) {
        self.images.push(image.clone());
    }

    /// Which pixels of a picture of this size they cover.
    pub fn resolve(&self, (width, height): (u32, u32)) -> Result<Mask, Error> {
        if self.rectangles.is_empty() && self.images.is_empty() {
            return Ok(Mask(Vec::new()));
        }
        let mut is_masked = vec![false; width as usize * height as usize];
        for (columns, rows) in &self.rectangles {
            let columns = columns.start as usize..columns.end.min(width) as usize;
            let rows = is_masked.chunks_mut(width as usize).take(rows.end as usize).skip(rows.start as usize);
            for row in rows.filter(|_| !columns.is_empty()) {
                row[columns.clone()].fill(true);
            }
        }
        for image in &self.images {
            if (image.width(), image.height()) != (width, height) {
                let size = format!("{} x {}", image.width(), image.height());
                return Err(invalid_setting("mask_image", size, format!("the image is {width} x {height}")));
            }
            for (is_masked, [color @ .., alpha]) in is_masked.iter_mut().zip(image.pixels()) {
                *is_masked |= *alpha > 0 && *color != [0; 3];
            }
        }
        if !is_masked.contains(&false) {
            return Err(invalid_setting("mask", "every pixel", "a test that compares no pixel cannot fail"));
        }
        Ok(Mask(is_masked))
    }
}

/// A flag for each pixel, or none at all if nothing is masked.
pub(super) struct Mask(Vec<bool>);

impl Mask {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Pixels are numbered along the rows, from the top left.
    pub fn covers(&self, pixel: usize) -> bool {
        self.0.get(pixel) == Some(&true)
    }

    pub fn count(&self) -> u64 {
        self.0.iter().filter(|is_masked| **is_masked).count() as u64
    }
}
