//! How a check can end.

use gl_safe::{Error, Feature};

/// What became of one feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It gave the result that the specification demands.
    Ok,
    /// Its calls did no harm, and it has no result of its own.
    Called,
    /// It gave another result, or an error.
    Wrong,
    /// Its check needs something else that the context lacks.
    NotRun,
    /// The context does not claim it.
    Unclaimed,
}

/// A status, and the reason for any other than `Ok`.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub status: Status,
    pub detail: String,
}

impl Outcome {
    pub fn new(status: Status, detail: impl Into<String>) -> Self {
        Self { status, detail: detail.into() }
    }
}

pub type Verdict = Result<(), Stop>;

/// Why a check ended early.
pub enum Stop {
    Wrong(String),
    /// The context lacks something that no `Feature` stands for.
    Lacks(&'static str),
    Library(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl Stop {
    pub fn outcome(self, checked: Feature) -> Outcome {
        match self {
            Self::Wrong(difference) => Outcome::new(Status::Wrong, difference),
            Self::Lacks(need) => Outcome::new(Status::NotRun, format!("the check needs {need}")),
            Self::Library(Error::Unsupported(missing)) if missing.feature() != checked => {
                Outcome::new(Status::NotRun, format!("the check needs {}", missing.feature()))
            }
            // The checks are valid GL, so a driver that claims the feature has no reason to refuse one.
            Self::Library(error) => Outcome::new(Status::Wrong, error.to_string()),
        }
    }
}
