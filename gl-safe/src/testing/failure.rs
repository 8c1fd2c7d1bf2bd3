use std::fmt;
use std::path::{Path, PathBuf};

use super::Difference;
use crate::error::Error;

/// Why an image does not match its reference.
#[derive(Debug)]
#[non_exhaustive]
pub enum Problem {
    /// There is no reference yet.
    Missing,
    /// The sizes differ.
    #[non_exhaustive]
    Size {
        /// The width and height of the image.
        actual: (u32, u32),
        /// Those of the reference.
        reference: (u32, u32),
    },
    /// Too many pixels differ.
    Pixels(Difference),
    /// The reference cannot be read or written, or a setting is wrong.
    Error(Error),
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => f.write_str("there is no reference image"),
            Self::Size { actual, reference } => {
                write!(
                    f,
                    "the image is {} x {}, and the reference is {} x {}",
                    actual.0, actual.1, reference.0, reference.1
                )
            }
            Self::Pixels(difference) => difference.fmt(f),
            Self::Error(error) => error.fmt(f),
        }
    }
}

/// A failed [`Comparison`](super::Comparison). It prints the figures, the renderer and the paths.
pub struct Failure(pub(super) Box<Details>);

pub(super) struct Details {
    pub problem: Problem,
    /// The problem and what was allowed, as prose.
    pub summary: String,
    pub renderer: String,
    pub reference: PathBuf,
    pub written: Result<Written, Error>,
}

pub(super) struct Written {
    pub actual: PathBuf,
    pub difference: Option<PathBuf>,
    pub report: PathBuf,
}

impl Failure {
    /// What is wrong.
    pub fn problem(&self) -> &Problem {
        &self.0.problem
    }

    /// Where the image was saved, unless that failed.
    pub fn actual_path(&self) -> Option<&Path> {
        Some(&self.0.written.as_ref().ok()?.actual)
    }

    /// Where a picture of the difference was saved, if there was a reference.
    pub fn difference_path(&self) -> Option<&Path> {
        self.0.written.as_ref().ok()?.difference.as_deref()
    }

    /// The HTML report of every failure of this run.
    pub fn report_path(&self) -> Option<&Path> {
        Some(&self.0.written.as_ref().ok()?.report)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { summary, renderer, reference, written, .. } = &*self.0;
        write!(f, "{summary}\n  renderer:   {renderer}\n  reference:  {}", reference.display())?;
        let paths =
            [("actual:", self.actual_path()), ("difference:", self.difference_path()), ("report:", self.report_path())];
        for (name, path) in paths {
            path.map_or(Ok(()), |path| write!(f, "\n  {name:<11} {}", path.display()))?;
        }
        if let Err(error) = written {
            write!(f, "\n  no report could be written: {error}")?;
        }
        f.write_str("\nIf the image is right, run again with GL_SAFE_BLESS=1 to make it the reference.")
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Failure {}
