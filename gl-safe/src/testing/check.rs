//! One comparison, from finding its reference to reporting its failure.

use std::io::ErrorKind;
use std::path::Path;

use super::bless::Blessing;
use super::failure::Details;
use super::mask::Mask;
use super::picture::{Mismatch, Picture};
use super::reference::Choice;
use super::report::{Case, Entry};
use super::{Comparison, Failure, Problem, usage};
use crate::environment;
use crate::error::Error;

pub(super) fn in_memory<P: Picture>(comparison: &Comparison, picture: &P, reference: &P) -> Option<Mismatch> {
    match prepare(comparison, picture) {
        Ok(mask) => compare(comparison, picture, reference, &mask),
        Err(mismatch) => Some(mismatch),
    }
}

pub(super) fn against_file<P: Picture>(comparison: &Comparison, picture: &P, common: &Path) -> Result<(), Failure> {
    let test = std::thread::current();
    let name = comparison.name.as_deref().or(test.name()).unwrap_or_default();
    let case = Case::new(name, picture, common);
    let entry = Entry::new(comparison.report_dir.as_deref(), &case);

    let mut check = Check { comparison, picture, case: &case, choice: Choice::common(common), reference: None };
    let Err(Mismatch { problem, summary }) = check.run(entry.folder()) else {
        entry.withdraw();
        return Ok(());
    };
    let Check { choice, reference, .. } = check;
    let exhibits = picture.exhibits(reference.as_ref(), comparison);
    let written = exhibits.and_then(|exhibits| entry.file(picture, &choice, &problem, &summary, &exhibits));
    let reference = std::path::absolute(&choice.read).unwrap_or(choice.read);
    let renderer = case.renderer.to_owned();
    Err(Failure(Box::new(Details { problem, summary, renderer, reference, written })))
}

/// It keeps what it has found on the way, for the report.
struct Check<'a, P> {
    comparison: &'a Comparison,
    picture: &'a P,
    case: &'a Case<'a>,
    choice: Choice,
    reference: Option<P>,
}

impl<P: Picture> Check<'_, P> {
    fn run(&mut self, report_folder: &Path) -> Result<(), Mismatch> {
        usage::note(self.case.common)?;
        let mask = prepare(self.comparison, self.picture)?;
        let is_blessing = self.comparison.is_blessing.map_or_else(environment::is_blessing, Ok)?;
        // It holds a lock, so that no other test blesses between our reading the reference and replacing it.
        let blessing = is_blessing.then(|| Blessing::start(report_folder, self.case)).transpose()?;

        self.choice = Choice::find(self.case.common, self.comparison.variant.as_deref(), &self.case.variants)?;
        let mismatch = self.compare_with_file(&mask);
        match (blessing, mismatch) {
            (None, None) => Ok(()),
            (Some(blessing), None) => Ok(blessing.keep(&self.choice.read)?),
            (Some(blessing), Some(mismatch)) if mismatch.problem.is_cured_by_blessing() => {
                blessing.replace(&self.choice.write, &self.picture.encode()?, &mismatch.summary)
            }
            (_, Some(mismatch)) => Err(mismatch),
        }
    }

    fn compare_with_file(&mut self, mask: &Mask) -> Option<Mismatch> {
        match P::load(&self.choice.read) {
            Ok(reference) => compare(self.comparison, self.picture, self.reference.insert(reference), mask),
            Err(Error::Io { source, .. }) if source.kind() == ErrorKind::NotFound => Some(Problem::Missing.into()),
            Err(error) => Some(error.into()),
        }
    }
}

/// Checks all that does not depend on the reference.
fn prepare<P: Picture>(comparison: &Comparison, picture: &P) -> Result<Mask, Mismatch> {
    comparison.check_share()?;
    let mask = comparison.masks.resolve(picture.size())?;
    match picture.flaw(comparison, &mask) {
        Some(problem) => Err(problem.into()),
        None => Ok(mask),
    }
}

fn compare<P: Picture>(comparison: &Comparison, picture: &P, reference: &P, mask: &Mask) -> Option<Mismatch> {
    if picture.size() != reference.size() {
        return Some(Problem::Size { actual: picture.size(), reference: reference.size() }.into());
    }
    picture.mismatch(reference, comparison, mask)
}
