//! Comparisons that say what was found, and what should have been.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use super::{Color, Stop, Verdict};

/// A conversion to 8 bits may give either neighbour, and a blend or a filter may round once more.
const COLOR_TOLERANCE: u8 = 2;

pub fn same<Found: PartialEq<Expected> + Debug, Expected: Debug>(
    what: &str,
    found: Found,
    expected: Expected,
) -> Verdict {
    if found == expected {
        return Ok(());
    }
    Err(Stop::Wrong(format!("{what}: found {found:?}, expected {expected:?}")))
}

pub fn within<T: PartialOrd + Debug>(what: &str, found: T, allowed: RangeInclusive<T>) -> Verdict {
    if allowed.contains(&found) {
        return Ok(());
    }
    Err(Stop::Wrong(format!("{what}: found {found:?}, expected {allowed:?}")))
}

/// Compares colours that were computed, and so may be rounded either way.
pub fn near(what: &str, found: impl AsRef<[Color]>, expected: &[Color]) -> Verdict {
    let found = found.as_ref();
    let mut channels = found.as_flattened().iter().zip(expected.as_flattened());
    if found.len() == expected.len() && channels.all(|(a, b)| a.abs_diff(*b) <= COLOR_TOLERANCE) {
        return Ok(());
    }
    Err(Stop::Wrong(format!("{what}: found {found:?}, expected {expected:?} within {COLOR_TOLERANCE}")))
}
