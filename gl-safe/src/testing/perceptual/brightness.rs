//! A change in the brightness of the whole image.

use super::pair::Pair;

/// 5% less light lowers a value in sRGB by 2.3%.
const LEAST_CHANGE: f64 = 0.019;
/// A driver that rounds down where another rounds up is off by less, on average.
const LEAST_MEAN_DIFFERENCE: f64 = 1.25;
/// Below this value, 5% is as little as rounding.
const DARK: u8 = 32;
/// A value that differs by more than an eighth is on an edge that has moved.
const EDGE_DIVISOR: u8 = 8;
const SAMPLED_ROWS: usize = 128;

/// The ratio of the image's brightness to the reference's, if it is too far from 1.
pub(super) fn changed_ratio(pair: &Pair<'_>) -> Option<f64> {
    // A few rows rule it out for nearly all images.
    ratio_in(pair, pair.height.div_ceil(SAMPLED_ROWS))?;
    ratio_in(pair, 1)
}

fn ratio_in(pair: &Pair<'_>, row_step: usize) -> Option<f64> {
    let mut actual_sum = 0u64;
    let mut reference_sum = 0u64;
    let mut count = 0u64;
    for [actual, reference] in (0..pair.height).step_by(row_step).map(|y| pair.row(y)) {
        for (actual, reference) in actual.iter().zip(reference) {
            for (&actual, &reference) in actual[..3].iter().zip(reference) {
                let level = actual.max(reference);
                let weight = u64::from(level >= DARK && actual.abs_diff(reference) <= level / EDGE_DIVISOR);
                actual_sum += weight * u64::from(actual);
                reference_sum += weight * u64::from(reference);
                count += weight;
            }
        }
    }
    let difference = actual_sum.abs_diff(reference_sum) as f64;
    let is_changed = difference > LEAST_CHANGE * actual_sum.max(reference_sum) as f64
        && difference > LEAST_MEAN_DIFFERENCE * count as f64;
    is_changed.then(|| actual_sum as f64 / reference_sum as f64)
}
