//! One sort for every type. The standard library's is compiled anew for each use, which slows every user's build.

use std::collections::BinaryHeap;

/// Up to five numbers, which are compared in order.
type SortKey = [i64; 5];

/// Items with equal keys keep their order.
pub(crate) fn sort_by_numbers<T, const N: usize>(items: &mut [T], key: impl Fn(&T) -> [i64; N]) {
    let mut keys = Vec::with_capacity(items.len());
    for item in &*items {
        let mut padded = SortKey::default();
        padded[..N].copy_from_slice(&key(item));
        keys.push((padded, keys.len()));
    }
    for (first, second) in swaps_that_sort(keys) {
        items.swap(first, second);
    }
}

/// Each key comes with its position.
fn swaps_that_sort(mut keys: Vec<(SortKey, usize)>) -> Vec<(usize, usize)> {
    if cfg!(target_family = "wasm") {
        // It is slower, and a fifth of the code that a page must download.
        keys = BinaryHeap::from(keys).into_sorted_vec();
    } else {
        keys.sort_unstable();
    }
    let mut destinations = vec![0; keys.len()];
    for (destination, (_, position)) in keys.iter().enumerate() {
        destinations[*position] = destination;
    }
    let mut swaps = Vec::new();
    for position in 0..destinations.len() {
        while destinations[position] != position {
            let destination = destinations[position];
            swaps.push((position, destination));
            destinations.swap(position, destination);
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded(64))]

        #[test]
        fn it_agrees_with_the_standard_stable_sort(mut items in prop::collection::vec((-3..3i64, 0..3i64, any::<u8>()), 0..40)) {
            let mut expected = items.clone();
            expected.sort_by_key(|item| (item.0, item.1));
            super::sort_by_numbers(&mut items, |item| [item.0, item.1]);
            prop_assert_eq!(items, expected);
        }
    }
}
