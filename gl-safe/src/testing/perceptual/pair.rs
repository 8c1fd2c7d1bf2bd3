//! Two images, and how far the surroundings of a pixel explain its difference.

use std::ops::Range;

use crate::testing::difference::distance;

/// A difference that means nothing, however many pixels have it.
pub(super) const ROUNDING: u8 = 1;
/// A greater difference than this is not one of rounding or filtering.
pub(super) const STRONG: u8 = 20;

/// Rows are searched in pieces of this many pixels, most of which are passed over at once.
const PIECE: usize = 32;

#[derive(Clone)]
pub(super) struct Area {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Area {
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        self.rows.clone().flat_map(|y| self.columns.clone().map(move |x| (x, y)))
    }

    pub fn centre(&self) -> (usize, usize) {
        (self.columns.start.midpoint(self.columns.end), self.rows.start.midpoint(self.rows.end))
    }
}

pub(super) struct Pair<'a> {
    actual: &'a [[u8; 4]],
    reference: &'a [[u8; 4]],
    pub width: usize,
    pub height: usize,
}

impl<'a> Pair<'a> {
    pub fn new(actual: &'a [[u8; 4]], reference: &'a [[u8; 4]], width: usize) -> Self {
        Self { actual, reference, width, height: actual.len() / width }
    }

    pub fn whole(&self) -> Area {
        Area { columns: 0..self.width, rows: 0..self.height }
    }

    /// The part of a square that lies in the images.
    pub fn square(&self, left: usize, top: usize, side: usize) -> Area {
        Area { columns: left..self.width.min(left + side), rows: top..self.height.min(top + side) }
    }

    pub fn around(&self, x: usize, y: usize, reach: usize) -> Area {
        let columns = x.saturating_sub(reach)..self.width.min(x + reach + 1);
        Area { columns, rows: y.saturating_sub(reach)..self.height.min(y + reach + 1) }
    }

    /// That of the actual image, and that of the reference.
    pub fn row(&self, y: usize) -> [&'a [[u8; 4]]; 2] {
        let pixels = y * self.width..(y + 1) * self.width;
        [&self.actual[pixels.clone()], &self.reference[pixels]]
    }

    pub fn pixel(&self, x: usize, y: usize) -> [[u8; 4]; 2] {
        [self.actual[y * self.width + x], self.reference[y * self.width + x]]
    }

    pub fn distance(&self, x: usize, y: usize) -> u8 {
        let [actual, reference] = self.pixel(x, y);
        distance(actual, reference)
    }

    /// The places that differ by more than `STRONG`, in the order of the rows.
    pub fn strong_differences(&self) -> Vec<(usize, usize)> {
        let mut places = Vec::new();
        for y in 0..self.height {
            let [actual, reference] = self.row(y);
            if actual.as_flattened() == reference.as_flattened() {
                continue;
            }
            let pieces = actual.chunks(PIECE).zip(reference.chunks(PIECE));
            for (index, (actual, reference)) in pieces.enumerate() {
                let bytes = actual.as_flattened().iter().zip(reference.as_flattened());
                if bytes.fold(0, |most, (a, b)| a.abs_diff(*b).max(most)) > STRONG {
                    let columns = index * PIECE..index * PIECE + actual.len();
                    places.extend(columns.filter(|x| self.distance(*x, y) > STRONG).map(|x| (x, y)));
                }
            }
        }
        places
    }

    /// Measures a pixel against the 3 x 3 around it, in each channel that `channels` computes.
    pub fn excess<const N: usize>(&self, x: usize, y: usize, channels: impl Fn([u8; 4]) -> [i16; N]) -> [Excess; N] {
        let [actual, reference] = self.pixel(x, y).map(&channels);
        let mut near_actual = Spread::of(actual);
        let mut near_reference = Spread::of(reference);
        let area = self.around(x, y, 1);
        for y in area.rows {
            for x in area.columns.clone() {
                let [actual, reference] = self.pixel(x, y);
                near_actual.add(channels(actual));
                near_reference.add(channels(reference));
            }
        }
        std::array::from_fn(|channel| {
            let difference = actual[channel] - reference[channel];
            let blurred = (near_actual.sum[channel] - near_reference.sum[channel]) * difference.signum();
            // Where the neighbours have what the pixel has lost, a line or a point is only spread in another way.
            let is_spread = 4 * blurred < 3 * difference.abs();
            let outside =
                near_reference.outside(channel, actual[channel]).max(near_actual.outside(channel, reference[channel]));
            let contrast = near_actual.contrast(channel).max(near_reference.contrast(channel));
            Excess { unexplained: if is_spread { 0 } else { outside }, contrast }
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Excess {
    /// How far the pixel of one image lies outside the values near it in the other.
    pub unexplained: i16,
    /// How far the values near it lie apart.
    pub contrast: i16,
}

/// The values of some pixels, for each channel.
struct Spread<const N: usize> {
    least: [i16; N],
    most: [i16; N],
    sum: [i16; N],
}

impl<const N: usize> Spread<N> {
    /// The first pixel is yet to be added.
    fn of(first: [i16; N]) -> Self {
        Self { least: first, most: first, sum: [0; N] }
    }

    fn add(&mut self, pixel: [i16; N]) {
        for (channel, value) in pixel.into_iter().enumerate() {
            self.least[channel] = self.least[channel].min(value);
            self.most[channel] = self.most[channel].max(value);
            self.sum[channel] += value;
        }
    }

    fn outside(&self, channel: usize, value: i16) -> i16 {
        (value - self.most[channel]).max(self.least[channel] - value).max(0)
    }

    fn contrast(&self, channel: usize) -> i16 {
        self.most[channel] - self.least[channel]
    }
}
