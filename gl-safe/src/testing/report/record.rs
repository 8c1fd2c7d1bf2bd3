//! What the report's folder remembers of a failure.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::Case;
use super::folder::{self, RECORD};
use crate::error::Error;
use crate::testing::fields::Fields;
use crate::testing::reference::{Choice, Variants, contents, fingerprint, identity};
use crate::testing::run;

/// A failed comparison, as a report's folder holds it. [`accept`](super::accept()) can make its image the reference.
#[derive(Clone, Debug)]
pub struct ReportedFailure {
    pub(super) folder: PathBuf,
    id: String,
    name: String,
    renderer: String,
    summary: String,
    pub(super) setup: String,
    run: Option<String>,
    /// The file that blessing would write, and the one that the test named.
    reference: PathBuf,
    pub(super) common: PathBuf,
    pub(super) variants: Variants,
    /// Of `reference`, when the test failed.
    pub(super) fingerprint: String,
    /// The ending of the image's file. It is `None` if the image must not become a reference.
    pub(super) format: Option<String>,
}

/// Reads the failures in a report's folder, such as `target/gl-safe-report`. A folder that does not exist has none.
///
/// Paths are stored relative to the folder. So one from a CI job works too, if it is put in the same place in the checkout.
///
/// ```
/// for failure in gl_safe::testing::reported_failures("target/gl-safe-report")? {
///     println!("{}: {}", failure.name(), failure.summary());
/// }
/// # Ok::<(), gl_safe::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Io`] if the folder cannot be read. A damaged record is left out.
pub fn reported_failures(folder: impl AsRef<Path>) -> Result<Vec<ReportedFailure>, Error> {
    let folder = folder.as_ref();
    let ids = match folder::ids(folder, RECORD) {
        Err(Error::Io { source, .. }) if source.kind() == ErrorKind::NotFound => Vec::new(),
        ids => ids?,
    };
    Ok(ids.into_iter().filter_map(|id| ReportedFailure::read(folder, id)).collect())
}

impl ReportedFailure {
    /// The name that the failure's files start with, which no other failure has.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The name of the test, or the one that [`Comparison::name`](crate::testing::Comparison::name) gave.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The description of the context that drew the image.
    pub fn renderer(&self) -> &str {
        &self.renderer
    }

    /// What is wrong, as a sentence with figures.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// The file that accepting the failure would write.
    pub fn reference(&self) -> &Path {
        &self.reference
    }

    pub(super) fn new(
        folder: &Path,
        id: &str,
        case: &Case<'_>,
        choice: &Choice,
        summary: &str,
        format: Option<&str>,
    ) -> Self {
        let reference = identity(&choice.write);
        Self {
            folder: folder.to_owned(),
            id: id.to_owned(),
            name: case.name.to_owned(),
            renderer: case.renderer.to_owned(),
            summary: summary.to_owned(),
            setup: run::setup(),
            run: run::id(),
            fingerprint: fingerprint(contents(&reference).ok().flatten().as_deref()),
            // The record is text, and must not name another file than the one that was meant.
            format: format.filter(|_| reference.to_str().is_some()).map(str::to_owned),
            common: identity(case.common),
            variants: case.variants.clone(),
            reference,
        }
    }

    /// A new run replaces the failures of the last one on the same driver. Where runs cannot be told apart, a failure stays
    /// until its test passes.
    pub(super) fn supersedes(&self, other: &Self) -> bool {
        self.setup == other.setup && self.run != other.run
    }

    /// The reference as a user would type it, where the tests run.
    pub(super) fn short_reference(&self) -> String {
        let here = identity(Path::new("."));
        self.reference.strip_prefix(here).unwrap_or(&self.reference).to_string_lossy().into_owned()
    }

    pub(super) fn to_fields(&self) -> Fields {
        let folder = identity(&self.folder);
        let relative = |path: &Path| {
            let relative = pathdiff::diff_paths(path, &folder).unwrap_or_else(|| path.to_owned());
            // Every system can read forward slashes in a relative path.
            let separator = if relative.is_relative() { "/" } else { std::path::MAIN_SEPARATOR_STR };
            relative.to_string_lossy().replace(std::path::MAIN_SEPARATOR, separator)
        };
        let mut fields = Fields::default();
        fields.add("name", &self.name);
        fields.add("renderer", &self.renderer);
        fields.add("summary", &self.summary);
        fields.add("setup", &self.setup);
        fields.add("reference", &relative(&self.reference));
        fields.add("common", &relative(&self.common));
        fields.add("fingerprint", &self.fingerprint);
        let optional = [
            ("run", &self.run),
            ("preset_variant", &self.variants.preset),
            ("renderer_variant", &self.variants.renderer),
            ("format", &self.format),
        ];
        for (key, value) in optional {
            if let Some(value) = value {
                fields.add(key, value);
            }
        }
        fields
    }

    fn read(folder: &Path, id: String) -> Option<Self> {
        let bytes = fs::read(folder::path(folder, &id, RECORD)).ok()?;
        let record = Fields::parse(&bytes);
        let text = |key: &str| record.first(key).map(str::to_owned);
        let path = |key: &str| Some(identity(&folder.join(text(key)?)));
        Some(Self {
            folder: folder.to_owned(),
            id,
            name: text("name")?,
            renderer: text("renderer")?,
            summary: text("summary")?,
            setup: text("setup")?,
            run: text("run"),
            reference: path("reference")?,
            common: path("common")?,
            variants: Variants { preset: text("preset_variant"), renderer: text("renderer_variant") },
            fingerprint: text("fingerprint")?,
            format: text("format").filter(|format| matches!(&**format, "png" | "exr")),
        })
    }
}
