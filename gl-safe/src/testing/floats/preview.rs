//! Float images as pictures that a report can show.

use super::image::{FloatImage, Kind};
use crate::error::Error;
use crate::image::Image;
use crate::testing::picture::Exhibit;

const NAN: [u8; 4] = [255, 0, 255, 255];

/// The depths that become black and white. Those of a scene often lie within a hundredth.
#[derive(Clone, Copy)]
pub(super) struct DepthRange {
    nearest: f32,
    furthest: f32,
}

impl DepthRange {
    pub fn of<'a>(images: impl Iterator<Item = &'a FloatImage>) -> Self {
        let mut range = Self { nearest: f32::MAX, furthest: f32::MIN };
        let depths = images.filter(|image| image.kind == Kind::Depth).flat_map(FloatImage::values);
        for depth in depths.filter(|depth| depth.is_finite()) {
            range.nearest = range.nearest.min(*depth);
            range.furthest = range.furthest.max(*depth);
        }
        range
    }

    fn grey(self, depth: f32) -> u8 {
        to_byte((depth - self.nearest) / (self.furthest - self.nearest))
    }
}

pub(super) fn exhibit(image: &FloatImage, range: DepthRange) -> Result<Exhibit, Error> {
    let show = |pixel: &[f32]| match *pixel {
        _ if pixel.iter().any(|value| value.is_nan()) => NAN,
        [red, green, blue, alpha] => [tone(red), tone(green), tone(blue), to_byte(alpha)],
        _ => [range.grey(pixel[0]), range.grey(pixel[0]), range.grey(pixel[0]), 255],
    };
    let shown = Image::new(image.width(), image.height(), image.pixels().map(show).collect())?;
    let floats = image.values().iter().map(|value| value.to_le_bytes()).collect();
    let floats_in_a_row = image.width().saturating_mul(image.kind.channel_names().len() as u32);
    Ok(Exhibit { shown, floats: Some(Image::new(floats_in_a_row, image.height(), floats)?) })
}

/// Reinhard's curve and a gamma of 2.2, so that light beyond white still shows its differences.
fn tone(light: f32) -> u8 {
    let compressed = 1.0 - 1.0 / (1.0 + light.max(0.0));
    to_byte(compressed.powf(1.0 / 2.2))
}

fn to_byte(share: f32) -> u8 {
    (share * 255.0).round() as u8
}
