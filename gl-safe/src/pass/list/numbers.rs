//! Numbering the different things that a list is given.

use std::collections::BTreeMap;

/// Gives each different key the next number, from 0.
#[derive(Default)]
pub(super) struct KeyNumbering(BTreeMap<Vec<u64>, usize>);

impl KeyNumbering {
    pub fn find(&self, key: &[u64]) -> Option<usize> {
        self.0.get(key).copied()
    }

    /// Finds the number of a key. A new key gets the next, and `keep` is then called.
    pub fn find_or_add(&mut self, key: &[u64], keep: impl FnOnce()) -> usize {
        self.find(key).unwrap_or_else(|| {
            keep();
            self.add(key)
        })
    }

    /// The key is new.
    pub fn add(&mut self, key: &[u64]) -> usize {
        let number = self.0.len();
        self.0.insert(key.to_vec(), number);
        number
    }

    /// For each number, the place of its key among all the keys.
    pub fn ranks(&self) -> Vec<usize> {
        let mut ranks = vec![0; self.0.len()];
        for (rank, number) in self.0.values().enumerate() {
            ranks[*number] = rank;
        }
        ranks
    }
}
