use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::Error;

/// An `#include` that cannot be done, and where it is.
///
/// Where a file is unavailable, its `source` is the [`Error`] that reading the file or your resolver gave.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IncludeError(Box<Inner>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Inner {
    file: Option<Box<str>>,
    line: u32,
    problem: IncludeProblem,
    cause: Option<Cause>,
}

/// The error behind an [`IncludeProblem::Unavailable`]. A `Source` holds it, and must stay `Clone`, `Eq` and unwind-safe.
#[derive(Clone, Debug)]
pub(crate) struct Cause(Arc<AssertUnwindSafe<Error>>);

impl From<Error> for Cause {
    fn from(error: Error) -> Self {
        Self(Arc::new(AssertUnwindSafe(error)))
    }
}

/// Errors cannot be compared. The problem beside it has its message, which is.
impl PartialEq for Cause {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Cause {}

/// The reason why an `#include` cannot be done.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum IncludeProblem {
    /// The directive does not name one path.
    #[error("`#include` needs one path, in quotation marks or in angle brackets")]
    Malformed,
    /// The file is missing, cannot be read, or is no shader's text.
    #[error("cannot include {path:?}: {reason}")]
    #[non_exhaustive]
    Unavailable {
        /// The path in the directive.
        path: Box<str>,
        /// What the file system or the resolver said.
        reason: Box<str>,
    },
    /// Files include each other with no guard.
    #[error("the includes form a cycle, which `#pragma once` or a guard would end: {}", files.join(" includes "))]
    #[non_exhaustive]
    Cycle {
        /// The names of the files, of which the last is the first again.
        files: Vec<Box<str>>,
    },
    /// Includes are nested too deeply.
    #[error("includes can be nested only {max} deep")]
    #[non_exhaustive]
    TooDeep {
        /// The most levels that are allowed.
        max: u32,
    },
    /// The shader has too many files.
    #[error("a shader can have only {max} files")]
    #[non_exhaustive]
    TooManyFiles {
        /// The most files that are allowed.
        max: u32,
    },
    /// The joined text is too long.
    #[error("a shader with its includes can have only {max} bytes")]
    #[non_exhaustive]
    TooLarge {
        /// The most bytes that are allowed.
        max: u64,
    },
}

impl IncludeError {
    /// `row` is counted from 0.
    pub(crate) fn new(file: Option<&str>, row: usize, problem: IncludeProblem) -> Self {
        Self(Box::new(Inner { file: file.map(Box::from), line: row as u32 + 1, problem, cause: None }))
    }

    pub(crate) fn caused_by(mut self, cause: Option<Cause>) -> Self {
        self.0.cause = cause;
        self
    }

    /// The name of the source that has the directive, if it has a name.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line of the directive, counted from 1.
    pub fn line(&self) -> u32 {
        self.0.line
    }

    /// The reason why the directive cannot be done.
    pub fn problem(&self) -> &IncludeProblem {
        &self.0.problem
    }
}

impl fmt::Display for IncludeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {} of {}: {}", self.line(), self.file().unwrap_or("the shader"), self.problem())
    }
}

impl std::error::Error for IncludeError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        let AssertUnwindSafe(error) = &*self.0.cause.as_ref()?.0;
        Some(error)
    }
}

impl From<IncludeError> for Error {
    fn from(error: IncludeError) -> Self {
        Self::Include(error)
    }
}
