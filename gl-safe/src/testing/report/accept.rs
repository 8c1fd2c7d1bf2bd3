//! Making the images of some failures their references, without running the tests again.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use super::ReportedFailure;
use super::folder::{self, Locked};
use crate::error::Error;
use crate::file;
use crate::testing::reference::{fingerprint, replaceable_contents, variant_path};

/// Which reference an accepted image becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AcceptFor {
    /// The reference that blessing would write.
    All,
    /// A variant for the preset that the image was drawn under, such as `sky@gles2.png`.
    Preset,
    /// A variant for the renderer that drew the image, such as `sky@softpipe.png`.
    Renderer,
}

/// The reason why [`accept`] refused some failures.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AcceptError {
    /// Two of the failures have different images for one reference.
    #[error("{first} and {second} have different images for {}; accept one, or each for its preset", reference.display())]
    #[non_exhaustive]
    Disagreement {
        /// The id of one failure.
        first: String,
        /// The id of the other.
        second: String,
        /// The file that both would write.
        reference: PathBuf,
    },
    /// The reference is no longer the one that the test compared with.
    #[error("{} has changed since the test failed; run the test again", .0.display())]
    Outdated(PathBuf),
    /// The failure with this id is of a kind that a new reference does not cure, such as a NaN or a wrong setting.
    #[error("{0} cannot be cured by a new reference")]
    NotAboutThePicture(String),
    /// The failure with this id has no preset or no renderer to name a variant for.
    #[error("{0} was not drawn under a preset or read from a framebuffer, so it has no such variant")]
    NoVariant(String),
    /// A file cannot be read or written, or the reference is a Git LFS pointer.
    #[error(transparent)]
    File(#[from] Error),
}

/// Makes the images of these failures their references, takes them out of their report, and gives the files that it wrote.
///
/// `gl-images accept` does this from a shell.
///
/// ```no_run
/// use gl_safe::testing::{self, AcceptFor};
///
/// let mut failures = testing::reported_failures("target/gl-safe-report")?;
/// failures.retain(|failure| failure.name().starts_with("menus::"));
/// testing::accept(&failures, AcceptFor::All)?;
/// # Ok::<(), testing::AcceptError>(())
/// ```
///
/// # Errors
///
/// An [`AcceptError`]. Every failure is checked before any reference is written.
pub fn accept(failures: &[ReportedFailure], scope: AcceptFor) -> Result<Vec<PathBuf>, AcceptError> {
    let mut planned: BTreeMap<PathBuf, (&str, Vec<u8>)> = BTreeMap::new();
    for failure in failures {
        let (reference, image) = plan(failure, scope)?;
        if let Some((first, _)) = planned.get(&reference).filter(|(_, other)| *other != image) {
            return Err(AcceptError::Disagreement {
                first: (*first).to_owned(),
                second: failure.id().to_owned(),
                reference,
            });
        }
        planned.insert(reference, (failure.id(), image));
    }
    for (reference, (_, image)) in &planned {
        file::write_atomically(reference, image)?;
    }
    for of_one_report in failures.chunk_by(|a, b| a.folder == b.folder) {
        let locked = Locked::new(&of_one_report[0].folder)?;
        for failure in of_one_report {
            locked.remove(failure.id());
        }
        locked.join()?;
    }
    Ok(planned.into_keys().collect())
}

/// Gives the file to write, and its bytes.
fn plan(failure: &ReportedFailure, scope: AcceptFor) -> Result<(PathBuf, Vec<u8>), AcceptError> {
    let id = || failure.id().to_owned();
    let format = failure.format.as_ref().ok_or_else(|| AcceptError::NotAboutThePicture(id()))?;
    let variant = |name: &Option<String>| {
        let name = name.as_ref().ok_or_else(|| AcceptError::NoVariant(id()))?;
        Ok::<_, AcceptError>(variant_path(&failure.common, name)?)
    };
    let reference = match scope {
        AcceptFor::All => failure.reference().to_owned(),
        AcceptFor::Preset => variant(&failure.variants.preset)?,
        AcceptFor::Renderer => variant(&failure.variants.renderer)?,
    };

    // A variant that the test did not compare with is not ours to replace.
    let expected = if reference == failure.reference() { &failure.fingerprint } else { &fingerprint(None) };
    if fingerprint(replaceable_contents(&reference)?.as_deref()) != *expected {
        return Err(AcceptError::Outdated(reference));
    }
    let actual = folder::path(&failure.folder, failure.id(), &format!(".actual.{format}"));
    Ok((reference, fs::read(&actual).map_err(Error::io(&actual))?))
}
