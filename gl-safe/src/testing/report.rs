//! The folder of a run's failures, which many threads and processes write to.
//!
//! Each failure has a part of the page in a file of its own. Whoever holds the lock joins them into the report.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, io};

use super::failure::Written;
use super::{difference, html};
use crate::error::Error;
use crate::image::Image;
use crate::{environment, file};

const REPORT: &str = "report.html";
const LOCK: &str = ".gl-safe-lock";
const RUN: &str = ".gl-safe-run";
const PART: &str = ".part";
/// The files of one failure. Only these are ever deleted, so the folder may hold others.
const ENDINGS: [&str; 3] = [PART, ".actual.png", ".difference.png"];

/// The place of one comparison in the report, whether or not it has failed.
pub(super) struct Entry<'a> {
    folder: PathBuf,
    stem: String,
    name: &'a str,
    reference: &'a Path,
    renderer: &'a str,
}

impl<'a> Entry<'a> {
    pub fn new(folder: Option<PathBuf>, name: &'a str, reference: &'a Path, renderer: &'a str) -> Self {
        let mut hasher = DefaultHasher::new();
        (name, std::path::absolute(reference).ok(), renderer).hash(&mut hasher);
        let readable = format!("{name}-{}", reference.file_stem().unwrap_or_default().to_string_lossy());
        let readable: String =
            readable.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).take(100).collect();
        let folder = folder.or_else(environment::report_dir).unwrap_or_else(default_folder);
        Self { folder, stem: format!("{readable}-{:016x}", hasher.finish()), name, reference, renderer }
    }

    pub fn file(
        &self,
        summary: &str,
        actual: &Image,
        reference: Option<&Image>,
        tolerance: u8,
    ) -> Result<Written, Error> {
        let [part_path, actual_path, difference_path] = ENDINGS.map(|ending| self.path(ending));
        let difference = reference.map(|reference| difference::picture(actual, reference, tolerance)).transpose()?;
        let encode = |image: Option<&Image>| image.map(Image::encode_png).transpose().map_err(Error::io(&actual_path));
        let pictures = [encode(reference)?, encode(Some(actual))?, encode(difference.as_ref())?];
        let part = html::section(self.name, summary, &[self.renderer, &self.reference.to_string_lossy()], &pictures);

        let _lock = self.lock()?;
        self.start_run()?;
        remove(&self.folder, &self.stem);
        for (path, png) in [&actual_path, &difference_path].into_iter().zip(&pictures[1..]) {
            png.iter().try_for_each(|png| file::write_atomically(path, png))?;
        }
        file::write_atomically(&part_path, part.as_bytes())?;
        Ok(Written { actual: actual_path, difference: difference.map(|_| difference_path), report: self.join()? })
    }

    /// Takes an earlier failure out of the report. A test that passes must not fail over that.
    pub fn withdraw(&self) {
        if self.path(PART).exists()
            && let Ok(_lock) = self.lock()
        {
            remove(&self.folder, &self.stem);
            drop(self.join());
        }
    }

    fn path(&self, ending: &str) -> PathBuf {
        self.folder.join(format!("{}{ending}", self.stem))
    }

    fn lock(&self) -> Result<File, Error> {
        let lock = fs::create_dir_all(&self.folder).and_then(|()| File::create(self.folder.join(LOCK)));
        lock.and_then(|file| file.lock().map(|()| file)).map_err(Error::io(&self.folder))
    }

    /// Clears the failures of any other run.
    fn start_run(&self) -> Result<(), Error> {
        let (path, run) = (self.folder.join(RUN), run_id());
        if fs::read_to_string(&path).is_ok_and(|last| last == run) {
            return Ok(());
        }
        self.stems()?.iter().for_each(|stem| remove(&self.folder, stem));
        file::write_atomically(&path, run.as_bytes())
    }

    fn stems(&self) -> Result<Vec<String>, Error> {
        let is_ours = |stem: &&str| {
            stem.rsplit_once('-').is_some_and(|(_, hash)| hash.len() == 16 && u64::from_str_radix(hash, 16).is_ok())
        };
        let files = fs::read_dir(&self.folder).map_err(Error::io(&self.folder))?.flatten();
        let mut stems: Vec<_> = files
            .filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(PART).filter(is_ours)?.to_owned()))
            .collect();
        stems.sort();
        Ok(stems)
    }

    fn join(&self) -> Result<PathBuf, Error> {
        let parts = self.stems()?.into_iter().map(|stem| fs::read_to_string(self.folder.join(stem + PART)));
        let (parts, path) =
            (parts.collect::<io::Result<Vec<_>>>().map_err(Error::io(&self.folder))?, self.folder.join(REPORT));
        file::write_atomically(&path, html::page(&parts).as_bytes()).map(|()| path)
    }
}

fn remove(folder: &Path, stem: &str) {
    ENDINGS.iter().for_each(|ending| drop(fs::remove_file(folder.join(format!("{stem}{ending}")))));
}

/// Equal in every process of one `cargo test` or `cargo nextest run`.
fn run_id() -> String {
    env::var("NEXTEST_RUN_ID").unwrap_or_else(|_| match env::var_os("CARGO") {
        #[cfg(unix)]
        Some(_) => format!("cargo {}", std::os::unix::process::parent_id()),
        // With no way to tell runs apart, a failure stays until its test passes.
        #[cfg(not(unix))]
        Some(_) => "cargo".to_owned(),
        None => format!("process {}", std::process::id()),
    })
}

/// Inside Cargo's target folder, which it marks as a cache.
fn default_folder() -> PathBuf {
    let test = env::current_exe().unwrap_or_default();
    let target = test
        .ancestors()
        .find(|folder| folder.join("CACHEDIR.TAG").is_file() && folder.join(".rustc_info.json").is_file());
    let beside_profile =
        || test.ancestors().nth(3).filter(|_| test.parent().is_some_and(|folder| folder.ends_with("deps")));
    target.or_else(beside_profile).map_or_else(|| PathBuf::from("target"), Path::to_owned).join("gl-safe-report")
}
