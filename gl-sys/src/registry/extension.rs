use core::cmp::Ordering;
use core::fmt;

use super::RegistryId;

/// How many names are tried in order, before all are searched.
const NEAR: usize = 6;

/// An extension of the registry. [`gl::extensions`](crate::gl::extensions) has a constant for each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Extension(pub(crate) RegistryId, pub(crate) u16);

impl Extension {
    /// Finds an extension by its full name, such as `GL_KHR_debug`.
    pub fn from_name(name: &str) -> Option<Self> {
        RegistryId::ALL.iter().find_map(|&registry| Self::find(registry, name))
    }

    /// Every extension of OpenGL and OpenGL ES, sorted by name.
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        (0..RegistryId::Gl.extensions().len() as u16).map(|index| Self(RegistryId::Gl, index))
    }

    /// The full name of the extension, such as `GL_KHR_debug`.
    pub fn name(self) -> &'static str {
        self.0.extensions().get(self.1.into())
    }

    pub(crate) fn find(registry: RegistryId, name: &str) -> Option<Self> {
        Self::find_after(registry, name.as_bytes(), None)
    }

    /// Drivers sort their lists, so the next name is a few steps past the last. Any other order is only slower.
    pub(crate) fn find_after(registry: RegistryId, name: &[u8], last: Option<Self>) -> Option<Self> {
        let all = registry.extensions();
        // Most comparisons are settled by the first bytes, and need no call of `memcmp`.
        let head = |name: &[u8]| name.first_chunk().copied().map(u128::from_be_bytes);
        let own = head(name);
        let order_at = |index: usize| {
            let known = all.get(index).as_bytes();
            let by_head = own.zip(head(known)).map_or(Ordering::Equal, |(own, known)| known.cmp(&own));
            by_head.then_with(|| known.cmp(name))
        };
        let hint = last.map_or(all.len(), |last| usize::from(last.1) + 1);
        let mut near = (hint..all.len()).take(NEAR).map(|index| (index, order_at(index)));
        let index = match near.find(|(_, order)| order.is_ge()) {
            Some((index, Ordering::Equal)) => index,
            _ => search(all.len(), order_at)?,
        };
        Some(Self(registry, index as u16))
    }
}

/// Finds the index at which a sorted list is equal to what is sought.
fn search(len: usize, order_at: impl Fn(usize) -> Ordering) -> Option<usize> {
    let mut candidates = 0..len;
    while !candidates.is_empty() {
        let middle = candidates.start.midpoint(candidates.end);
        match order_at(middle) {
            Ordering::Less => candidates.start = middle + 1,
            Ordering::Greater => candidates.end = middle,
            Ordering::Equal => return Some(middle),
        }
    }
    None
}

impl fmt::Display for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Extension {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
