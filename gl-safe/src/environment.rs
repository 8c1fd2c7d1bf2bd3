//! The `GL_SAFE_*` variables. One that is empty counts as not set.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;

use gl_sys::Api;

use crate::catalog::{Backend, Emulation};
use crate::error::Error;
use crate::prose::prose_list;

pub(crate) fn backend() -> Result<Option<Backend>, Error> {
    read("GL_SAFE_BACKEND", str::parse)
}

pub(crate) fn api() -> Result<Option<Api>, Error> {
    read("GL_SAFE_API", |value| choose(value, &[("gl", Api::Gl), ("gles", Api::Gles)]))
}

pub(crate) fn emulation() -> Result<Emulation, Error> {
    Ok(read("GL_SAFE_EMULATE", str::parse)?.unwrap_or_default())
}

pub(crate) fn egl_library() -> Option<PathBuf> {
    path("GL_SAFE_EGL_LIBRARY")
}

#[cfg(feature = "testing")]
pub(crate) fn report_dir() -> Option<PathBuf> {
    path("GL_SAFE_REPORT_DIR")
}

#[cfg(feature = "testing")]
pub(crate) fn used_log() -> Option<PathBuf> {
    path("GL_SAFE_USED_LOG")
}

#[cfg(feature = "testing")]
pub(crate) fn is_blessing() -> Result<bool, Error> {
    Ok(read("GL_SAFE_BLESS", |value| choose(value, &[("1", true), ("0", false)]))?.unwrap_or(false))
}

/// A browser has none. Saying so here keeps the parsers out of its module.
#[inline(always)]
fn variable(setting: &str) -> Option<OsString> {
    if cfg!(all(target_family = "wasm", target_os = "unknown")) { None } else { env::var_os(setting) }
}

fn path(setting: &str) -> Option<PathBuf> {
    variable(setting).filter(|path| !path.is_empty()).map(PathBuf::from)
}

fn choose<T: Copy>(value: &str, known: &[(&str, T)]) -> Result<T, Error> {
    if let Some((_, choice)) = known.iter().find(|(name, _)| name.eq_ignore_ascii_case(value)) {
        return Ok(*choice);
    }
    let names = prose_list(known.iter().map(|(name, _)| name), "and");
    // `read` fills in the name of the variable.
    Err(Error::InvalidSetting { setting: "", value: value.into(), expected: format!("the values are {names}").into() })
}

fn read<T>(setting: &'static str, parse: impl FnOnce(&str) -> Result<T, Error>) -> Result<Option<T>, Error> {
    let Some(value) = variable(setting) else { return Ok(None) };
    match value.to_string_lossy().trim() {
        "" => Ok(None),
        value => parse(value).map(Some).map_err(|error| match error {
            Error::InvalidSetting { value, expected, .. } => Error::InvalidSetting { setting, value, expected },
            other => other,
        }),
    }
}
