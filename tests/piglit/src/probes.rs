//! Comparing results with what a test expects, by piglit's tolerances.

use std::cmp::Ordering;
use std::collections::HashMap;

use anyhow::{Context as _, Result};
use gl_safe::*;

use crate::numbers::{double, float, floats, integer, unsigned};
use crate::session::Session;
use crate::worker::Miss;

/// The pixels of a target, with the bottom row first.
pub enum Picture {
    Bytes(Vec<[u8; 4]>),
    Floats(Vec<[f32; 4]>),
    Integers(Vec<[i32; 4]>),
}

impl Session<'_> {
    pub fn probe(&mut self, words: &[&str]) -> Result<()> {
        let [width, height] = [self.read_target.width(), self.read_target.height()];
        let scaled = |share: f32, side: u32| (share * side as f32) as u32;
        match words {
            ["probe", "all", channels, color @ ..] => self.probe_rect(self.read_target.rect(), channels, color),
            ["probe", "rect", channels, x, y, columns, rows, color @ ..] => self.probe_rect(
                Rect::new(unsigned(x)?, unsigned(y)?, unsigned(columns)?, unsigned(rows)?),
                channels,
                color,
            ),
            ["relative", "probe", "rect", channels, rest @ ..] => {
                let rest = rest.strip_prefix(&["int"]).unwrap_or(rest);
                let [x, y, columns, rows] = floats(rest)?;
                let rect = Rect::new(scaled(x, width), scaled(y, height), scaled(columns, width), scaled(rows, height));
                self.probe_rect(rect, channels, rest.get(4..).unwrap_or_default())
            }
            ["relative", "probe", channels, x, y, color @ ..] => {
                let x = scaled(float(x)?, width).min(width - 1);
                self.probe_pixel(x, scaled(float(y)?, height).min(height - 1), channels, color)
            }
            ["probe", channels @ ("rgb" | "rgba"), x, y, color @ ..] => {
                self.probe_pixel(float(x)? as u32, float(y)? as u32, channels, color)
            }
            ["probe", "depth", x, y, depth] => {
                let found = self.read_target.read_depth(Rect::new(unsigned(x)?, unsigned(y)?, 1, 1))?[0];
                demand((found - float(depth)?).abs() < 0.01, found)
            }
            _ => self.probe_memory(words),
        }
    }

    fn probe_memory(&self, words: &[&str]) -> Result<()> {
        match words {
            ["probe", "atomic", "counter", "buffer", binding, offset, relation, expected] => {
                relate(&self.counters, binding, unsigned(offset)?, "uint", relation, expected)
            }
            ["probe", "atomic", "counter", index, relation, expected] => {
                relate(&self.counters, "0", unsigned(index)? * 4, "uint", relation, expected)
            }
            ["probe", "ssbo", type_name, binding, offset, relation, expected] => {
                relate(&self.storage, binding, unsigned(offset)?, type_name, relation, expected)
            }
            ["probe", "xfb", "buffer", type_name, binding, index, expected] => {
                let index = unsigned(index)?;
                let found = match *type_name {
                    "double" => f64::from_ne_bytes(bytes_at(&self.captures, binding, index * 8)?),
                    _ => f32::from_ne_bytes(bytes_at(&self.captures, binding, index * 4)?).into(),
                };
                demand((found - double(expected)?).abs() < self.tolerance[0].into(), found)
            }
            ["verify", "query_object", name, expected] => {
                let found = self.capture_counts[usize::from(*name != "GL_PRIMITIVES_GENERATED")];
                demand(i128::from(found) == integer(expected)?, found)
            }
            _ => Err(Miss::unknown("probe")),
        }
    }

    fn probe_pixel(&mut self, x: u32, y: u32, channels: &str, color: &[&str]) -> Result<()> {
        self.compare(Rect::new(x, y, 1, 1), channels.len(), floats(color)?, self.tolerance)
    }

    /// piglit compares a rectangle of 8-bit pixels as bytes, with the colour rounded down and the tolerance up.
    fn probe_rect(&mut self, rect: Rect, channels: &str, color: &[&str]) -> Result<()> {
        let mut color = floats(color)?;
        let mut tolerance = self.tolerance;
        if self.read_target.color_formats() == [Format::Rgba8] {
            color = color.map(|channel| (channel * 255.0).floor() / 255.0);
            tolerance = tolerance.map(|channel| ((channel * 255.0).ceil() + 0.5) / 255.0);
        }
        self.compare(rect, channels.len(), color, tolerance)
    }

    fn compare(&mut self, rect: Rect, channels: usize, expected: [f32; 4], tolerance: [f32; 4]) -> Result<()> {
        let picture = match &mut self.picture {
            Some(picture) => picture,
            unread => unread.insert(Picture::of(&self.read_target)?),
        };
        let width = self.read_target.width();
        for y in rect.y..rect.y + rect.height {
            for x in rect.x..rect.x + rect.width {
                let found = picture
                    .pixel((y * width + x) as usize)
                    .filter(|_| x < width)
                    .context("it is outside the target")?;
                if !(0..channels).all(|channel| (found[channel] - expected[channel]).abs() <= tolerance[channel]) {
                    return Err(Miss::wrong(format!("{found:?} at {x}, {y}")));
                }
            }
        }
        Ok(())
    }
}

impl Picture {
    fn of(target: &Framebuffer) -> Result<Self, Error> {
        Ok(match target.color_formats().first() {
            Some(Format::R32Float | Format::Rgba32Float) => Self::Floats(target.read_pixels(0, target.rect())?),
            Some(format) if format.is_integer() => Self::Integers(target.read_pixels(0, target.rect())?),
            _ => Self::Bytes(target.read_pixels(0, target.rect())?),
        })
    }

    fn pixel(&self, index: usize) -> Option<[f32; 4]> {
        Some(match self {
            Self::Bytes(pixels) => pixels.get(index)?.map(|channel| f32::from(channel) / 255.0),
            Self::Floats(pixels) => *pixels.get(index)?,
            Self::Integers(pixels) => pixels.get(index)?.map(|channel| channel as f32),
        })
    }
}

pub fn demand(is_right: bool, found: impl std::fmt::Debug) -> Result<()> {
    if is_right { Ok(()) } else { Err(Miss::wrong(format!("{found:?}"))) }
}

fn bytes_at<const N: usize>(buffers: &HashMap<u32, Buffer<u8>>, binding: &str, offset: u32) -> Result<[u8; N]> {
    let mut bytes = [0; N];
    buffers.get(&unsigned(binding)?).context("there is no such buffer")?.read_into(offset as usize, &mut bytes)?;
    Ok(bytes)
}

/// Demands `found relation expected` of a number in a buffer.
fn relate(
    buffers: &HashMap<u32, Buffer<u8>>,
    binding: &str,
    offset: u32,
    type_name: &str,
    relation: &str,
    expected: &str,
) -> Result<()> {
    let narrow = || bytes_at::<4>(buffers, binding, offset);
    let wide = || bytes_at::<8>(buffers, binding, offset);
    let order = match type_name {
        "float" => f32::from_ne_bytes(narrow()?).partial_cmp(&float(expected)?),
        "double" => f64::from_ne_bytes(wide()?).partial_cmp(&double(expected)?),
        "int" => i32::from_ne_bytes(narrow()?).partial_cmp(&(integer(expected)? as i32)),
        "uint" => u32::from_ne_bytes(narrow()?).partial_cmp(&(integer(expected)? as u32)),
        "int64" => i64::from_ne_bytes(wide()?).partial_cmp(&(integer(expected)? as i64)),
        _ => u64::from_ne_bytes(wide()?).partial_cmp(&(integer(expected)? as u64)),
    };
    let holds = match relation {
        "==" => Ordering::is_eq,
        "!=" => Ordering::is_ne,
        "<" => Ordering::is_lt,
        "<=" => Ordering::is_le,
        ">" => Ordering::is_gt,
        ">=" => Ordering::is_ge,
        _ => return Err(Miss::unknown(relation)),
    };
    demand(order.is_some_and(holds), order)
}
