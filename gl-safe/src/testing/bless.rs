//! Blessing, in which all tests of a run that share a reference must agree on it.
//!
//! A ledger for each reference lists the tests that have accepted it in this run. A test that would replace it after
//! another has accepted it is in conflict. Either may be the wrong one, so the reference goes back to what it was.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::fields::Fields;
use super::picture::Mismatch;
use super::reference::{contents, fingerprint, identity, replaceable_contents};
use super::report::Case;
use super::{Problem, run};
use crate::error::Error;
use crate::file;

const FOLDER: &str = "gl-safe-blessings";

pub(super) struct Blessing {
    folder: PathBuf,
    claimant: Claimant,
    _lock: File,
}

#[derive(Clone, PartialEq)]
struct Claimant {
    /// The test and its renderer, for a message.
    label: String,
    /// Two test programs can have a test of the same name.
    program: String,
}

impl Blessing {
    pub fn start(report_folder: &Path, case: &Case<'_>) -> Result<Self, Error> {
        let in_target = run::target_folder().map(|target| target.join(FOLDER));
        let locked = |folder: PathBuf| run::lock(&folder).map(|lock| (folder, lock));
        // A test program may have been copied elsewhere, or be run by a user who cannot write beside it.
        let (folder, lock) = match in_target.map(locked) {
            Some(Ok(locked)) => locked,
            _ => locked(report_folder.join(FOLDER))?,
        };
        let program = std::env::current_exe().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { folder, claimant: Claimant { label: case.label(), program }, _lock: lock })
    }

    /// Notes that the reference matches.
    pub fn keep(&self, reference: &Path) -> Result<(), Error> {
        let mut ledger = Ledger::open(&self.folder, reference)?;
        if !ledger.claimants.contains(&self.claimant) {
            ledger.claimants.push(self.claimant.clone());
        }
        ledger.save()
    }

    /// `reason` says why the reference does not match.
    pub fn replace(&self, reference: &Path, new: &[u8], reason: &str) -> Result<(), Mismatch> {
        let old = replaceable_contents(reference)?;
        let mut ledger = Ledger::open(&self.folder, reference)?;
        // A test that has accepted the reference may change its own mind.
        let rival = ledger.claimants.first().filter(|_| !ledger.claimants.contains(&self.claimant));
        if let Some(rival) = rival {
            let problem = Problem::Conflict { first: rival.label.clone(), second: self.claimant.label.clone() };
            ledger.undo()?;
            return Err(Mismatch { summary: format!("{problem}: {reason}"), problem });
        }

        ledger.claimants = vec![self.claimant.clone()];
        ledger.write(old.as_deref(), new)?;
        let subject = format!("the reference {} for {}", reference.display(), self.claimant.label);
        match old {
            Some(_) => announce(&format!("Replaced {subject}: {reason}")),
            None => announce(&format!("Created {subject}")),
        }
        Ok(())
    }
}

/// What this run has done to one reference.
struct Ledger<'a> {
    reference: &'a Path,
    path: PathBuf,
    run: String,
    claimants: Vec<Claimant>,
    /// Whether this run has written the reference. The backup then holds the old one, or is absent if there was none.
    has_written: bool,
}

impl<'a> Ledger<'a> {
    /// It is empty if it is of another run, or if something else has changed the reference since.
    fn open(folder: &Path, reference: &'a Path) -> Result<Self, Error> {
        let path = folder.join(run::digest(identity(reference))).with_extension("ledger");
        let run = run::id().unwrap_or_else(run::process_id);
        let present = fingerprint(contents(reference)?.as_deref());
        let is_current =
            |stored: &Fields| stored.first("run") == Some(&run) && stored.first("fingerprint") == Some(&present);
        let stored = contents(&path)?.map(|bytes| Fields::parse(&bytes));
        let stored = stored.filter(is_current).unwrap_or_default();

        let claimants = stored.all("label").zip(stored.all("program"));
        let claimants = claimants.map(|(label, program)| Claimant { label: label.into(), program: program.into() });
        let has_written = stored.first("has_written") == Some("true");
        Ok(Self { reference, path, run, claimants: claimants.collect(), has_written })
    }

    fn save(&self) -> Result<(), Error> {
        let mut stored = Fields::default();
        stored.add("run", &self.run);
        stored.add("fingerprint", &fingerprint(contents(self.reference)?.as_deref()));
        stored.add("has_written", &self.has_written.to_string());
        for claimant in &self.claimants {
            stored.add("label", &claimant.label);
            stored.add("program", &claimant.program);
        }
        file::write_atomically(&self.path, stored.to_string().as_bytes())
    }

    fn backup(&self) -> PathBuf {
        self.path.with_extension("old")
    }

    fn write(&mut self, old: Option<&[u8]>, new: &[u8]) -> Result<(), Error> {
        put(&self.backup(), old)?;
        put(self.reference, Some(new))?;
        self.has_written = true;
        self.save()
    }

    fn undo(&mut self) -> Result<(), Error> {
        if !std::mem::take(&mut self.has_written) {
            return Ok(());
        }
        let old = contents(&self.backup())?;
        put(self.reference, old.as_deref())?;
        let verb = if old.is_some() { "Restored" } else { "Removed" };
        announce(&format!("{verb} the reference {}, on which two tests disagree", self.reference.display()));
        self.save()
    }
}

/// Writes a file, or makes sure that there is none.
fn put(path: &Path, contents: Option<&[u8]>) -> Result<(), Error> {
    match contents {
        Some(bytes) => file::write_atomically(path, bytes),
        None if path.exists() => fs::remove_file(path).map_err(Error::io(path)),
        None => Ok(()),
    }
}

/// The test harness would hide what `eprintln!` prints in a test that passes.
fn announce(line: &str) {
    let _nowhere_to_report = io::stderr().write_all(format!("{line}\n").as_bytes());
}
