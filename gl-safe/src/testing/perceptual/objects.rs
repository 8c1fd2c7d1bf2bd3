//! Something that only one image has: a few pixels, close together, that nothing near them in the other image explains.

use super::pair::{Area, Excess, Pair, STRONG};

/// Drivers gain and lose single pixels at the tips of thin shapes and the ends of lines.
const FEWEST_PIXELS: usize = 4;
/// They must lie this near one of them.
const REACH: usize = 2;
/// Where contrast is high, filters disagree by this many twentieths of it.
const TWENTIETHS_OF_CONTRAST: i16 = 9;

/// `strong` has the places that differ strongly.
pub(super) fn find(pair: &Pair<'_>, strong: &[(usize, usize)]) -> Vec<Area> {
    let is_too_much =
        |excess: Excess| excess.unexplained > i16::from(STRONG) + excess.contrast * TWENTIETHS_OF_CONTRAST / 20;
    let is_foreign = |&(x, y): &(usize, usize)| pair.excess(x, y, with_opponents).into_iter().any(is_too_much);
    let foreign: Vec<_> = strong.iter().copied().filter(is_foreign).collect();
    if foreign.is_empty() {
        return Vec::new();
    }

    let mut is_at = vec![false; pair.width * pair.height];
    for &(x, y) in &foreign {
        is_at[y * pair.width + x] = true;
    }
    let fewest = FEWEST_PIXELS.min(is_at.len());
    let mut areas = Vec::new();
    let mut last = None;
    for (x, y) in foreign {
        // The last area reaches to here, so a large object needs fewer.
        if last.is_some_and(|(last_x, last_y)| last_y == y && x - last_x <= REACH) {
            continue;
        }
        let area = pair.around(x, y, REACH);
        if area.places().filter(|(x, y)| is_at[y * pair.width + x]).count() >= fewest {
            areas.push(area);
            last = Some((x, y));
        }
    }
    areas
}

/// Red can lie between black and white in each of red, green and blue, but not in their differences.
fn with_opponents(pixel: [u8; 4]) -> [i16; 7] {
    let [red, green, blue, alpha] = pixel.map(i16::from);
    [red, green, blue, alpha, red - green, green - blue, blue - red]
}
