//! What real drivers will not do on request: lie, lack things, and fail.

#[cfg(unix)]
mod barriers;
#[cfg(unix)]
mod counted;
mod descriptions;
mod fake;
#[cfg(unix)]
mod faults;
#[cfg(target_os = "linux")]
mod habits;
mod identities;
#[cfg(unix)]
mod kept_state;
#[cfg(unix)]
mod lies;
mod link_log;
#[cfg(unix)]
mod lists;
mod loading;
mod lookups;
#[cfg(target_os = "linux")]
#[path = "../support/pbuffer.rs"]
mod pbuffer;
mod registry;
#[cfg(unix)]
mod stalls;
#[path = "../support/mod.rs"]
mod support;
#[cfg(target_os = "linux")]
mod window_rectangles;
