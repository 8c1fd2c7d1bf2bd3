//! A region in which one channel has moved one way. Rounding and filtering move some pixels up and others down.

use std::collections::BTreeMap;

use super::pair::{Area, Pair, ROUNDING};

/// The side of the squares that pixels are counted in.
const CELL: usize = 8;
/// A pixel that has moved the other way cancels this many.
const WEIGHT_AGAINST: i32 = 3;
/// A pixel must have moved by a fortieth of its value.
const LEVEL_DIVISOR: u8 = 40;

/// A size of region. Regions overlap by half.
struct Scale {
    cells: usize,
    /// How much of a pixel's difference must be unexplained, for it to count.
    least_excess: u8,
    fewest_pixels: i32,
}

/// The first finds a slight change of a surface, and the second a greater one of thin lines or scattered points.
const SCALES: [Scale; 2] =
    [Scale { cells: 2, least_excess: 3, fewest_pixels: 36 }, Scale { cells: 8, least_excess: 8, fewest_pixels: 28 }];

/// For a still greater change, of something that lies over a noisy background.
const AMONG_NOISE: Scale = Scale { cells: 4, least_excess: 12, fewest_pixels: 24 };

/// For each channel, a number of pixels that are higher than the reference's, and of those that are lower.
type Moves = [[u8; 4]; 2];

pub(super) fn find(pair: &Pair<'_>) -> Vec<Area> {
    let columns = pair.width.div_ceil(CELL);
    let rows = pair.height.div_ceil(CELL);
    let moves = count_moves(pair);
    let mut areas = Vec::new();
    for scale in &SCALES {
        // These are slow to count, and few regions need them.
        let mut unexplained = vec![None; moves.len()];
        for top in (0..rows).step_by(scale.cells / 2) {
            for left in (0..columns).step_by(scale.cells / 2) {
                let cells =
                    Area { columns: left..columns.min(left + scale.cells), rows: top..rows.min(top + scale.cells) };
                let all = total(&cells, |column, row| moves[row * columns + column]);
                if !is_one_sided(all, all, scale) {
                    continue;
                }
                let counted = total(&cells, |column, row| {
                    let count = || count_unexplained(pair, &pair.square(column * CELL, row * CELL, CELL), scale);
                    *unexplained[row * columns + column].get_or_insert_with(count)
                });
                if is_one_sided(counted, all, scale) {
                    areas.push(pair.square(left * CELL, top * CELL, scale.cells * CELL));
                }
            }
        }
    }
    areas
}

/// Only unexplained pixels count against a change here. `strong` has the places that differ strongly.
pub(super) fn find_among_noise(pair: &Pair<'_>, strong: &[(usize, usize)]) -> Vec<Area> {
    let mut moves = BTreeMap::new();
    for &(x, y) in strong {
        let count = || count_unexplained(pair, &pair.square(x / CELL * CELL, y / CELL * CELL, CELL), &AMONG_NOISE);
        moves.entry((x / CELL, y / CELL)).or_insert_with(count);
    }
    let mut areas = Vec::new();
    for &(left, top) in moves.keys() {
        let cells = Area { columns: left..left + AMONG_NOISE.cells, rows: top..top + AMONG_NOISE.cells };
        let counted = total(&cells, |column, row| moves.get(&(column, row)).copied().unwrap_or_default());
        if is_one_sided(counted, counted, &AMONG_NOISE) {
            areas.push(pair.square(left * CELL, top * CELL, AMONG_NOISE.cells * CELL));
        }
    }
    areas
}

fn total(cells: &Area, mut moves_at: impl FnMut(usize, usize) -> Moves) -> [[i32; 4]; 2] {
    let mut total = [[0; 4]; 2];
    for row in cells.rows.clone() {
        for column in cells.columns.clone() {
            let moves = moves_at(column, row);
            for (sum, count) in total.as_flattened_mut().iter_mut().zip(moves.as_flattened()) {
                *sum += i32::from(*count);
            }
        }
    }
    total
}

fn is_one_sided([higher, lower]: [[i32; 4]; 2], [all_higher, all_lower]: [[i32; 4]; 2], scale: &Scale) -> bool {
    let outweighs = |pixels: i32, against: i32| pixels - WEIGHT_AGAINST * against >= scale.fewest_pixels;
    (0..4)
        .any(|channel| outweighs(higher[channel], all_lower[channel]) || outweighs(lower[channel], all_higher[channel]))
}

/// Whether a value is higher than another by more than rounding. If it is by over a third, an edge has moved.
fn has_risen(value: u8, other: u8) -> bool {
    let rise = value.saturating_sub(other);
    (rise > ROUNDING) & (rise.saturating_add(rise) <= other)
}

/// Counts every cell. It sums each column of bytes first, since the compiler can do that many at a time.
fn count_moves(pair: &Pair<'_>) -> Vec<Moves> {
    let mut cells = Vec::new();
    let mut higher = vec![[0u8; 4]; pair.width];
    let mut lower = vec![[0u8; 4]; pair.width];
    for top in (0..pair.height).step_by(CELL) {
        let rows = (top..pair.height.min(top + CELL)).map(|y| pair.row(y).map(<[_]>::as_flattened));
        let mut has_differed = false;
        for [actual, reference] in rows.filter(|[actual, reference]| actual != reference) {
            count_rises(higher.as_flattened_mut(), actual, reference);
            count_rises(lower.as_flattened_mut(), reference, actual);
            has_differed = true;
        }
        if !has_differed {
            cells.resize(cells.len() + pair.width.div_ceil(CELL), Moves::default());
            continue;
        }
        cells.extend(higher.chunks(CELL).zip(lower.chunks(CELL)).map(|(higher, lower)| [sum(higher), sum(lower)]));
        higher.fill([0; 4]);
        lower.fill([0; 4]);
    }
    cells
}

fn count_rises(counts: &mut [u8], values: &[u8], others: &[u8]) {
    for ((count, value), other) in counts.iter_mut().zip(values).zip(others) {
        *count += u8::from(has_risen(*value, *other));
    }
}

/// A cell has 64 pixels, so no byte of the sum carries into the next.
fn sum(counts: &[[u8; 4]]) -> [u8; 4] {
    counts.iter().map(|count| u32::from_ne_bytes(*count)).sum::<u32>().to_ne_bytes()
}

fn count_unexplained(pair: &Pair<'_>, cell: &Area, scale: &Scale) -> Moves {
    let [mut higher, mut lower] = Moves::default();
    for (x, y) in cell.places().filter(|(x, y)| pair.distance(*x, *y) >= scale.least_excess) {
        let [actual, reference] = pair.pixel(x, y);
        for (channel, excess) in pair.excess(x, y, |pixel| pixel.map(i16::from)).into_iter().enumerate() {
            let level = actual[channel].max(reference[channel]);
            if excess.unexplained >= i16::from(scale.least_excess.max(level.div_ceil(LEVEL_DIVISOR))) {
                higher[channel] += u8::from(has_risen(actual[channel], reference[channel]));
                lower[channel] += u8::from(has_risen(reference[channel], actual[channel]));
            }
        }
    }
    [higher, lower]
}
