use alloc::string::{String, ToString};
use core::fmt;

/// Why a system library, or WebGL, could not be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpenError(String);

impl OpenError {
    pub(super) fn new(reason: String) -> Self {
        Self(reason)
    }

    #[cfg(windows)]
    pub(super) fn last_os_error(call: &str) -> Self {
        Self(alloc::format!("{call} failed: {}", std::io::Error::last_os_error()))
    }
}

impl fmt::Display for OpenError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for OpenError {}

impl From<crate::MissingCommands> for OpenError {
    fn from(missing: crate::MissingCommands) -> Self {
        Self(missing.to_string())
    }
}
