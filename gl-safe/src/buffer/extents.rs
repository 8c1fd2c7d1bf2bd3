//! The least and greatest index of any range, in time that does not depend on the size of the buffer.

use std::ops::Range;

use super::Index;
use crate::error::Error;
use crate::memory;

/// The indices under a leaf of the tree.
const LEAF: usize = 1024;
/// The children of every other node.
const FAN: usize = 16;

/// Fewer indices than this fill no vector register.
const SHORTEST_WIDE_SCAN: usize = 8;

/// A summary of some indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    pub(crate) min: u32,
    max: u32,
    /// One more than the greatest index that is not the restart index, or 0 if there is none.
    end_with_restart: u32,
}

impl Extent {
    pub(crate) const EMPTY: Self = Self { min: u32::MAX, max: 0, end_with_restart: 0 };

    /// Whether every index that names a vertex lies in `0..vertices` once `base` is added.
    #[inline]
    pub(crate) fn fits(self, base: i32, vertices: u32, restarts: bool) -> bool {
        let end = if restarts { i64::from(self.end_with_restart) } else { i64::from(self.max) + 1 };
        let base = i64::from(base);
        (end + base <= i64::from(vertices) && i64::from(self.min) + base >= 0) || end <= i64::from(self.min)
    }

    /// The vertices that all its indices lie among once `base` is added, where none of them restarts a primitive.
    #[inline(always)]
    pub(crate) fn vertices_needed(self, base: i32) -> Option<u32> {
        self.min.checked_add_signed(base)?;
        self.max.checked_add_signed(base)?.checked_add(1)
    }

    pub(crate) fn has_only_restarts(self) -> bool {
        self.end_with_restart == 0
    }

    #[inline]
    pub(super) fn join(self, other: Self) -> Self {
        let end_with_restart = self.end_with_restart.max(other.end_with_restart);
        Self { min: self.min.min(other.min), max: self.max.max(other.max), end_with_restart }
    }

    fn join_all(extents: &[Self]) -> Self {
        extents.iter().copied().fold(Self::EMPTY, Self::join)
    }

    #[inline]
    pub(crate) fn of<I: Index>(indices: &[I]) -> Self {
        if indices.len() < SHORTEST_WIDE_SCAN {
            return Self::scan(indices.iter().copied());
        }
        Self::scan_widely(indices.iter().copied())
    }

    /// Copies in the same loop, so that the comparisons fill the waits for memory.
    fn of_copied<I: Index>(from: &[I], to: &mut [I]) -> Self {
        Self::scan_widely(from.iter().zip(to).map(|(&index, place)| {
            *place = index;
            index
        }))
    }

    fn scan_widely<I: Index>(indices: impl ExactSizeIterator<Item = I>) -> Self {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if is_x86_feature_detected!("avx2") {
            #[target_feature(enable = "avx2")]
            fn wide<I: Index>(indices: impl ExactSizeIterator<Item = I>) -> Extent {
                Extent::scan(indices)
            }
            // SAFETY: the processor has AVX2, checked above.
            return unsafe { wide(indices) };
        }
        Self::scan(indices)
    }

    /// Stays in the index's own width, so that the compiler fills its vectors. The restart index wraps to 0.
    #[inline(always)]
    fn scan<I: Index>(indices: impl ExactSizeIterator<Item = I>) -> Self {
        if indices.len() == 0 {
            return Self::EMPTY;
        }
        let start = (I::RESTART, I::zeroed(), I::zeroed());
        let (min, max, end) = indices
            .fold(start, |(min, max, end), index| (min.min(index), max.max(index), end.max(index.wrapping_next())));
        Self { min: min.into(), max: max.into(), end_with_restart: end.into() }
    }
}

/// A copy of an index buffer, with a tree of extents over it.
pub(super) struct Extents<I> {
    indices: Vec<I>,
    /// From the leaves up. The last has at most one node.
    levels: Vec<Vec<Extent>>,
}

impl<I: Index> Extents<I> {
    pub fn new(indices: Vec<I>) -> Self {
        let widths = std::iter::successors(Some(indices.len().div_ceil(LEAF)), |&width| {
            (width > 1).then(|| width.div_ceil(FAN))
        });
        let mut this = Self { levels: widths.map(|width| vec![Extent::EMPTY; width]).collect(), indices };
        this.update(0..this.indices.len(), |own, _| Extent::of(own));
        this
    }

    pub fn copy_of(indices: &[I]) -> Result<Self, Error> {
        memory::copied(indices).map(Self::new)
    }

    pub fn indices(&self) -> &[I] {
        &self.indices
    }

    pub fn into_indices(self) -> Vec<I> {
        self.indices
    }

    /// The range exists.
    pub fn write(&mut self, start: usize, data: &[I]) {
        self.update(start..start + data.len(), |own, at| Extent::of_copied(&data[at - start..], own));
    }

    /// `fill` gets each part of the range with its position, and gives the extent that it leaves there.
    fn update(&mut self, range: Range<usize>, mut fill: impl FnMut(&mut [I], usize) -> Extent) {
        let mut nodes = range.start / LEAF..range.end.div_ceil(LEAF);
        for leaf in nodes.clone() {
            let start = leaf * LEAF;
            let end = self.indices.len().min((leaf + 1) * LEAF);
            let changed = start.max(range.start)..end.min(range.end);
            let filled = fill(&mut self.indices[changed.clone()], changed.start);
            self.levels[0][leaf] = if changed == (start..end) { filled } else { Extent::of(&self.indices[start..end]) };
        }
        for level in 1..self.levels.len() {
            nodes = nodes.start / FAN..nodes.end.div_ceil(FAN);
            for node in nodes.clone() {
                let children = &self.levels[level - 1][node * FAN..];
                self.levels[level][node] = Extent::join_all(&children[..children.len().min(FAN)]);
            }
        }
    }

    pub fn whole(&self) -> Extent {
        self.levels.last().map_or(Extent::EMPTY, |root| Extent::join_all(root))
    }

    /// The range exists.
    pub fn of(&self, range: Range<usize>) -> Extent {
        let (mut nodes, edges) = split(range, LEAF);
        let mut extent =
            edges.into_iter().map(|edge| Extent::of(&self.indices[edge])).fold(Extent::EMPTY, Extent::join);
        for level in &self.levels {
            if nodes.is_empty() {
                break;
            }
            let (above, edges) = split(nodes, FAN);
            extent = edges.into_iter().map(|edge| Extent::join_all(&level[edge])).fold(extent, Extent::join);
            nodes = above;
        }
        extent
    }
}

/// The whole groups inside a range, and what is left on either side of them.
fn split(range: Range<usize>, group: usize) -> (Range<usize>, [Range<usize>; 2]) {
    let whole = range.start.div_ceil(group)..range.end / group;
    if whole.is_empty() {
        return (0..0, [range, 0..0]);
    }
    (whole.clone(), [range.start..whole.start * group, whole.end * group..range.end])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(48))]

        #[test]
        fn any_range_fits_exactly_when_each_of_its_indices_does(
            len in 0usize..40_000,
            writes in prop::collection::vec((any::<usize>(), prop::collection::vec(prop_oneof![0u16..300, Just(u16::MAX)], 0..1500)), 0..4),
            ranges in prop::collection::vec((any::<usize>(), any::<usize>(), -120i32..20, 0u32..330, any::<bool>()), 40),
        ) {
            let mut model = vec![100u16; len];
            let mut extents = Extents::new(model.clone());
            for (start, data) in writes {
                let start = start % (len + 1);
                let data = &data[..data.len().min(len - start)];
                model[start..][..data.len()].copy_from_slice(data);
                extents.write(start, data);
            }
            prop_assert_eq!(extents.whole(), Extent::of(&model));
            for (a, b, base, vertices, restarts) in ranges {
                let a = a % (len + 1);
                let b = b % (len + 1);
                let range = a.min(b)..a.max(b);
                let is_valid = |&index: &u16| (restarts && index == u16::MAX) || (0..vertices as i32).contains(&(i32::from(index) + base));
                prop_assert_eq!(extents.of(range.clone()).fits(base, vertices, restarts), model[range].iter().all(is_valid));
            }
        }
    }
}
