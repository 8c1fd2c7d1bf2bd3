//! What real drivers will not do on request: lie, lack things, and fail.

mod descriptions;
mod fake;
#[cfg(unix)]
mod faults;
#[cfg(unix)]
mod lies;
mod loading;
#[path = "../support/mod.rs"]
mod support;
