//! Mipmaps of an sRGB texture, computed on the CPU.

use std::ops::Range;

use super::{Region, Texture};
use crate::error::Error;
use crate::memory;

const ALPHA: usize = 3;

impl Texture {
    /// Makes each texel of each later level the mean, in linear light, of those that it covers in the level before.
    pub(super) fn average_srgb_levels(&self) -> Result<(), Error> {
        let channels = self.format().block_bytes() as usize;
        let mut above: Vec<u8> = self.read()?;
        for level in 1..self.levels() {
            let from = self.shape().level_size(level - 1).map(|side| side as usize);
            let to = self.shape().level_size(level).map(|side| side as usize);
            above = shrink(&above, from, to, channels)?;
            self.write_region(Region::level(level), &above)?;
        }
        Ok(())
    }
}

fn shrink(above: &[u8], from: [usize; 3], to: [usize; 3], channels: usize) -> Result<Vec<u8>, Error> {
    let linear: [f32; 256] = std::array::from_fn(|code| decode(code as f32 / 255.0));
    let covered = |axis: usize, at: usize| -> Range<usize> {
        at * from[axis] / to[axis]..((at + 1) * from[axis]).div_ceil(to[axis])
    };
    let mut below = memory::zeroed::<u8>(to.iter().product::<usize>() * channels)?;
    for (index, texel) in below.chunks_exact_mut(channels).enumerate() {
        let columns = covered(0, index % to[0]);
        let rows = covered(1, index / to[0] % to[1]);
        let layers = covered(2, index / to[0] / to[1]);
        let count = (columns.len() * rows.len() * layers.len()) as f32;
        let mut sums = [0.0; 4];
        for row in layers.flat_map(|layer| rows.clone().map(move |row| layer * from[1] + row)) {
            let codes = &above[(row * from[0] + columns.start) * channels..][..columns.len() * channels];
            for (channel, code) in (0..channels).cycle().zip(codes) {
                sums[channel] += if channel == ALPHA { f32::from(*code) / 255.0 } else { linear[usize::from(*code)] };
            }
        }
        for (channel, code) in texel.iter_mut().enumerate() {
            let mean = sums[channel] / count;
            let value = if channel == ALPHA { mean } else { encode(mean) };
            *code = (value * 255.0).round() as u8;
        }
    }
    Ok(below)
}

/// Equation 8.17 of OpenGL 4.6.
fn decode(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn encode(light: f32) -> f32 {
    if light <= 0.003_130_8 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}
