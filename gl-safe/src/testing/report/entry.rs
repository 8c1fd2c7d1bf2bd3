//! Putting a failure into the report, and taking it out.

use std::path::{Path, PathBuf};

use super::folder::{self, DIFFERENCE, Locked, PART, RECORD};
use super::html;
use super::record::ReportedFailure;
use crate::environment;
use crate::error::Error;
use crate::testing::failure::Written;
use crate::testing::picture::{Exhibits, Picture};
use crate::testing::reference::{Choice, Variants};
use crate::testing::{Problem, presets, run};

const DEFAULT_FOLDER: &str = "gl-safe-report";
/// It keeps a file's name within what every system allows.
const MOST_READABLE_CHARACTERS: usize = 100;

/// What tells one comparison of a run from the others.
pub(in crate::testing) struct Case<'a> {
    pub name: &'a str,
    pub renderer: &'a str,
    /// The reference that the test names, which may have variants.
    pub common: &'a Path,
    pub variants: Variants,
}

impl<'a> Case<'a> {
    pub fn new(name: &'a str, picture: &'a impl Picture, common: &'a Path) -> Self {
        let mut variants = picture.origin().map(Variants::of).unwrap_or_default();
        // A picture that the test has cropped or converted no longer knows its context.
        variants.preset = variants.preset.or_else(|| presets::current().map(|preset| preset.to_string()));
        Self { name, renderer: picture.renderer_or_none(), common, variants }
    }

    /// For a message, such as `"sky" under gles3 (OpenGL ES 3.0 on llvmpipe)`.
    pub fn label(&self) -> String {
        let preset = self.variants.preset.as_ref().map(|preset| format!(" under {preset}")).unwrap_or_default();
        format!("{:?}{preset} ({})", self.name, self.renderer)
    }
}

/// The place of one comparison in the report, whether or not it has failed.
pub(in crate::testing) struct Entry<'a> {
    folder: PathBuf,
    id: String,
    case: &'a Case<'a>,
}

impl<'a> Entry<'a> {
    pub fn new(folder: Option<&Path>, case: &'a Case<'a>) -> Self {
        let digest = run::digest((case.label(), std::path::absolute(case.common).ok(), run::setup()));
        let readable = format!("{}-{}", case.name, case.common.file_stem().unwrap_or_default().to_string_lossy());
        let plain = readable.chars().map(|character| if character.is_ascii_alphanumeric() { character } else { '_' });
        let plain: String = plain.take(MOST_READABLE_CHARACTERS).collect();

        let in_target = || run::target_folder().unwrap_or_else(|| "target".into()).join(DEFAULT_FOLDER);
        let folder = folder.map(Path::to_owned).or_else(environment::report_dir).unwrap_or_else(in_target);
        Self { folder, id: format!("{plain}-{digest}"), case }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn file<P: Picture>(
        &self,
        picture: &P,
        choice: &Choice,
        problem: &Problem,
        summary: &str,
        exhibits: &Exhibits,
    ) -> Result<Written, Error> {
        let acceptable_format = problem.is_about_the_picture().then_some(P::FORMAT);
        let record = ReportedFailure::new(&self.folder, &self.id, self.case, choice, summary, acceptable_format);
        let part = html::section(&record, exhibits)?;
        let actual = picture.encode()?;
        let difference = exhibits.difference.as_ref().map(Picture::encode).transpose()?;

        let locked = Locked::new(&self.folder)?;
        locked.remove_stale(|other| record.supersedes(other))?;
        locked.remove(&self.id);
        let actual = locked.write(&self.id, &format!(".actual.{}", P::FORMAT), &actual)?;
        let difference = difference.map(|png| locked.write(&self.id, DIFFERENCE, &png)).transpose()?;
        locked.write(&self.id, PART, part.as_bytes())?;
        locked.write(&self.id, RECORD, record.to_fields().to_string().as_bytes())?;
        Ok(Written { actual, difference, report: locked.join()? })
    }

    /// Takes an earlier failure out of the report. A test that passes must not fail over that.
    pub fn withdraw(&self) {
        if folder::path(&self.folder, &self.id, PART).exists()
            && let Ok(locked) = Locked::new(&self.folder)
        {
            locked.remove(&self.id);
            drop(locked.join());
        }
    }
}
