use std::fmt;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::Difference;
use crate::error::{Error, ImageProblem};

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
    /// While blessing, two tests or two presets gave different pictures for one reference. It is left as it was.
    #[non_exhaustive]
    Conflict {
        /// The name and the renderer of the test that came first.
        first: String,
        /// Those of the test that failed.
        second: String,
    },
    /// Too many pixels of a float image differ.
    #[cfg(feature = "exr")]
    Floats(super::FloatDifference),
    /// A float image has a NaN.
    #[cfg(feature = "exr")]
    #[non_exhaustive]
    NotANumber {
        /// The number of pixels that have one.
        pixels: u64,
        /// The first of them, from the top left.
        first_at: (u32, u32),
    },
    /// Of a float image and its reference, one has colours and the other depths.
    #[cfg(feature = "exr")]
    #[non_exhaustive]
    Channels {
        /// The number of channels in the image.
        actual: usize,
        /// The number in the reference.
        reference: usize,
    },
}

impl Problem {
    /// Whether replacing the reference ends it, and loses nothing that could not be drawn again.
    pub(super) fn is_cured_by_blessing(&self) -> bool {
        match self {
            Self::Error(Error::BadImage { problem, .. }) => *problem != ImageProblem::GitLfsPointer,
            Self::Error(_) | Self::Conflict { .. } => false,
            #[cfg(feature = "exr")]
            Self::NotANumber { .. } => false,
            _ => true,
        }
    }

    /// Whether a user who has looked at the image may make it a reference.
    pub(super) fn is_about_the_picture(&self) -> bool {
        self.is_cured_by_blessing() || matches!(self, Self::Conflict { .. })
    }

    fn remedy(&self) -> Option<&'static str> {
        match self {
            _ if self.is_cured_by_blessing() => {
                Some("If the image is right, run again with GL_SAFE_BLESS=1 to make it the reference.")
            }
            Self::Conflict { .. } => Some(
                "Fix the one that is wrong. If both are right, give each a reference of its own, \
                as `gl-images accept --for preset` or `Comparison::variant` does.",
            ),
            Self::Error(Error::BadImage { .. }) => {
                Some("Install Git LFS and fetch the file. In a CI job, check out with LFS turned on.")
            }
            Self::Error(Error::Io { source, .. }) if source.kind() == ErrorKind::PermissionDenied => {
                Some("Change the permissions of that file or its folder, or run the tests as its owner.")
            }
            _ => None,
        }
    }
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
            Self::Conflict { first, second } => {
                write!(f, "{first} and {second} give different pictures for one reference, which is left as it was")
            }
            #[cfg(feature = "exr")]
            Self::Floats(difference) => difference.fmt(f),
            #[cfg(feature = "exr")]
            Self::NotANumber { pixels, first_at: (x, y) } => {
                write!(f, "the image has a NaN in {pixels} of its pixels, first at ({x}, {y})")
            }
            #[cfg(feature = "exr")]
            Self::Channels { actual, reference } => {
                write!(f, "the channels of a pixel number {actual} in the image, and {reference} in the reference")
            }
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
    /// The reason why the image does not match its reference.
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

    /// The HTML report of every failure of this run, and of the last run on each other driver or preset.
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
        self.problem().remedy().map_or(Ok(()), |remedy| write!(f, "\n{remedy}"))
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Failure {}
