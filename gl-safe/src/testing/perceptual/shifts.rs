//! A shape that has moved by exactly one pixel.
//!
//! Each pixel of that is explained by its neighbours. But a driver moves only some pixels of a curve, where a shift moves all.

use std::collections::BTreeMap;

use super::pair::{Area, Pair, ROUNDING, STRONG};
use crate::testing::difference::distance;

/// Squares of twice this side overlap by half.
const STEP: usize = 16;
const FEWEST_SLANTED_PIXELS: usize = 16;
/// A shift must explain all but one in so many of the pixels that differ.
const MISFIT_DIVISOR: usize = 12;

const OFFSETS: [(isize, isize); 8] = [(-1, -1), (0, -1), (1, -1), (-1, 0), (1, 0), (-1, 1), (0, 1), (1, 1)];

#[derive(Default)]
struct Count {
    differing: usize,
    slanted: usize,
}

/// `strong` has the places that differ strongly.
pub(super) fn find(pair: &Pair<'_>, strong: &[(usize, usize)]) -> Vec<Area> {
    let mut cells: BTreeMap<_, Count> = BTreeMap::new();
    for in_one_cell in strong.chunk_by(|a, b| a.1 == b.1 && a.0 / STEP == b.0 / STEP) {
        let (x, y) = in_one_cell[0];
        let count = cells.entry((y / STEP, x / STEP)).or_default();
        count.differing += in_one_cell.len();
        count.slanted +=
            in_one_cell.iter().filter(|(x, y)| is_slanted(pair, *x, *y) && !is_of_a_line(pair, *x, *y)).count();
    }

    let mut areas = Vec::new();
    for &(row, column) in cells.keys() {
        let four = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(down, across)| cells.get(&(row + down, column + across)));
        let slanted: usize = four.iter().flatten().map(|count| count.slanted).sum();
        let differing: usize = four.iter().flatten().map(|count| count.differing).sum();
        let area = pair.square(column * STEP, row * STEP, 2 * STEP);
        let explains =
            |offset: &&(isize, isize)| misfits(pair, &area, **offset).nth(differing / MISFIT_DIVISOR).is_none();
        // Several shifts explain a straight line, which a driver may move whole.
        if slanted >= FEWEST_SLANTED_PIXELS && OFFSETS.iter().filter(explains).count() == 1 {
            areas.push(area);
        }
    }
    areas
}

/// A driver may move a level or upright edge whole, where it runs through the centres of pixels.
fn is_slanted(pair: &Pair<'_>, x: usize, y: usize) -> bool {
    let differs = |x: usize, y: usize| x < pair.width && y < pair.height && pair.distance(x, y) > STRONG;
    let is_level = differs(x.wrapping_sub(1), y) && differs(x + 1, y);
    let is_upright = differs(x, y.wrapping_sub(1)) && differs(x, y + 1);
    !is_level && !is_upright
}

/// A driver may also move a thin, hard line whole. Each of its pixels then trades colours with a neighbour.
fn is_of_a_line(pair: &Pair<'_>, x: usize, y: usize) -> bool {
    let [actual, reference] = pair.pixel(x, y);
    let has_traded = |[near_actual, near_reference]: [[u8; 4]; 2]| {
        distance(near_actual, reference) <= ROUNDING && distance(near_reference, actual) <= ROUNDING
    };
    pair.around(x, y, 1).places().any(|(x, y)| has_traded(pair.pixel(x, y)))
}

/// The places of the image that differ from the shifted reference.
fn misfits(pair: &Pair<'_>, area: &Area, (across, down): (isize, isize)) -> impl Iterator<Item = (usize, usize)> {
    area.places().filter(move |&(x, y)| {
        let from_x = x.saturating_add_signed(across).min(pair.width - 1);
        let from_y = y.saturating_add_signed(down).min(pair.height - 1);
        let [actual, _] = pair.pixel(x, y);
        let [_, reference] = pair.pixel(from_x, from_y);
        distance(actual, reference) > STRONG
    })
}
