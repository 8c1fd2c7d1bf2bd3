use alloc::collections::BinaryHeap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::registry::{Extension, RegistryId};

/// The extensions that a context or display advertises, with those that the registry does not know.
#[derive(Clone, PartialEq, Eq)]
pub struct Extensions {
    registry: RegistryId,
    /// Indexed as the registry's extensions are, so that the loader compares no strings.
    known: Vec<bool>,
    /// Sorted.
    others: Vec<String>,
}

impl Extensions {
    /// The most extensions that a context may list. Real drivers list under 500.
    pub const MAX_COUNT: usize = 65_536;

    /// Whether the list has this whole name.
    pub fn contains_name(&self, name: &str) -> bool {
        match Extension::find(self.registry, name) {
            Some(extension) => self.contains(extension),
            None => self.others.binary_search_by(|other| other.as_str().cmp(name)).is_ok(),
        }
    }

    /// Whether the list has this extension.
    pub fn contains(&self, extension: Extension) -> bool {
        extension.0 == self.registry && self.known[usize::from(extension.1)]
    }

    /// The names of the extensions, sorted, each once.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        let known = self.registry.extensions().iter().zip(&self.known).filter(|(_, present)| **present);
        let known = known.map(|(name, _)| name);
        let others = self.others.iter().map(String::as_str);
        sorted(known.chain(others).collect()).into_iter()
    }

    /// Each text holds any number of names, between white space.
    pub(crate) fn new(registry: RegistryId, texts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut known = vec![false; registry.extensions().len()];
        let mut others = Vec::new();
        let mut last = None;
        let mut is_known = |name: &[u8]| {
            let found = Extension::find_after(registry, name, last);
            last = found.or(last);
            if let Some(extension) = found {
                known[usize::from(extension.1)] = true;
            }
            found.is_some()
        };
        for text in texts {
            // Most texts are one name, and need not be split.
            if !is_known(text.as_ref()) {
                let names = text.as_ref().split(u8::is_ascii_whitespace).filter(|name| !name.is_empty());
                others.extend(
                    names.filter(|name| !is_known(name)).map(|name| String::from_utf8_lossy(name).into_owned()),
                );
            }
        }
        let mut others = sorted(others);
        others.dedup();
        Self { registry, known, others }
    }

    pub(crate) fn retain(&mut self, keep: impl Fn(&str) -> bool) {
        for (name, present) in self.registry.extensions().iter().zip(&mut self.known) {
            *present = *present && keep(name);
        }
        self.others.retain(|name| keep(name));
    }
}

/// A heap's sort is a fifth of the code of a slice's, and few names come here.
fn sorted<T: Ord>(names: Vec<T>) -> Vec<T> {
    BinaryHeap::from(names).into_sorted_vec()
}

impl fmt::Debug for Extensions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
