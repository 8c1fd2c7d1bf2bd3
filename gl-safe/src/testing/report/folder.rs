//! The files of a report's folder.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use super::{ReportedFailure, html, markdown, reported_failures};
use crate::error::Error;
use crate::file;
use crate::testing::run;

const PAGE: &str = "report.html";
const SUMMARY: &str = "summary.md";

pub(super) const RECORD: &str = ".record";
pub(super) const PART: &str = ".part";
pub(super) const DIFFERENCE: &str = ".difference.png";
/// The files of one failure. Only these are ever deleted, so the folder may hold others.
const ENDINGS: [&str; 5] = [RECORD, PART, DIFFERENCE, ".actual.png", ".actual.exr"];

/// The ids of the failures that have a file with this ending, in order.
pub(super) fn ids(folder: &Path, ending: &str) -> Result<Vec<String>, Error> {
    let is_ours = |id: &&str| {
        let (_, digest) = id.rsplit_once('-').unwrap_or_default();
        digest.len() == 16 && u64::from_str_radix(digest, 16).is_ok()
    };
    let files = fs::read_dir(folder).map_err(Error::io(folder))?.flatten();
    let id = |file: fs::DirEntry| Some(file.file_name().to_str()?.strip_suffix(ending).filter(is_ours)?.to_owned());
    let mut ids: Vec<_> = files.filter_map(id).collect();
    ids.sort();
    Ok(ids)
}

pub(super) fn path(folder: &Path, id: &str, ending: &str) -> PathBuf {
    folder.join(format!("{id}{ending}"))
}

/// A report's folder, while nobody else may change it.
pub(super) struct Locked<'a> {
    folder: &'a Path,
    _lock: File,
}

impl<'a> Locked<'a> {
    pub fn new(folder: &'a Path) -> Result<Self, Error> {
        Ok(Self { folder, _lock: run::lock(folder)? })
    }

    pub fn write(&self, id: &str, ending: &str, bytes: &[u8]) -> Result<PathBuf, Error> {
        let path = path(self.folder, id, ending);
        file::write_atomically(&path, bytes)?;
        Ok(path)
    }

    pub fn remove(&self, id: &str) {
        for ending in ENDINGS {
            let _may_be_absent = fs::remove_file(path(self.folder, id, ending));
        }
    }

    /// Removes the failures that `is_stale` picks, and those that have lost their records.
    pub fn remove_stale(&self, is_stale: impl Fn(&ReportedFailure) -> bool) -> Result<(), Error> {
        let mut kept = reported_failures(self.folder)?;
        kept.retain(|failure| !is_stale(failure));
        for id in ids(self.folder, PART)? {
            if !kept.iter().any(|failure| failure.id() == id) {
                self.remove(&id);
            }
        }
        Ok(())
    }

    /// Writes the page and the summary, and gives the page's path.
    pub fn join(&self) -> Result<PathBuf, Error> {
        let failures = reported_failures(self.folder)?;
        let part = |failure: &ReportedFailure| fs::read_to_string(path(self.folder, failure.id(), PART)).ok();
        let parts: Vec<_> = failures.iter().filter_map(part).collect();
        file::write_atomically(&self.folder.join(SUMMARY), markdown::summary(&failures).as_bytes())?;
        let page = self.folder.join(PAGE);
        file::write_atomically(&page, html::page(&parts).as_bytes())?;
        Ok(page)
    }
}

pub(super) fn headline(failures: usize) -> String {
    match failures {
        0 => "No image differs from its reference".to_owned(),
        1 => "1 image differs from its reference".to_owned(),
        count => format!("{count} images differ from their references"),
    }
}
