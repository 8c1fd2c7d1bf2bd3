//! The folder of failures, which many threads and processes write to.
//!
//! Each failure has a record, its pictures and a part of the page, in files of its own. Whoever holds the folder's lock joins
//! them into the page and the summary.

mod accept;
mod entry;
mod folder;
mod html;
mod markdown;
mod record;

pub use accept::{AcceptError, AcceptFor, accept};
pub(super) use entry::{Case, Entry};
pub use record::{ReportedFailure, reported_failures};
