//! Noticing that files have been saved.

use std::fs;
use std::path::{Path, PathBuf};

/// Files with the bytes that they had. Shaders are small, and a time of change can miss two quick saves.
#[derive(Default)]
pub struct Watch(Vec<(PathBuf, Option<Vec<u8>>)>);

impl Watch {
    /// Watches these files from now on. One that was watched already keeps what was last seen of it, so that a save during
    /// a reload is not missed.
    pub fn follow<'a>(&mut self, paths: impl Iterator<Item = &'a Path>) {
        let seen = |path: &Path| match self.0.iter().find(|(known, _)| known == path) {
            Some((_, bytes)) => bytes.clone(),
            None => fs::read(path).ok(),
        };
        self.0 = paths.map(|path| (path.to_owned(), seen(path))).collect();
    }

    /// Whether any file has changed since the last call.
    pub fn take_change(&mut self) -> bool {
        let mut has_changed = false;
        for (path, seen) in &mut self.0 {
            let bytes = fs::read(path).ok();
            has_changed |= bytes != *seen;
            *seen = bytes;
        }
        has_changed
    }
}
