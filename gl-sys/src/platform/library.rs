//! Shared libraries that stay loaded.

use alloc::format;
use alloc::string::ToString;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::error::Error as _;
use core::ffi::{CStr, c_void};
use core::mem::{ManuallyDrop, transmute_copy};
use core::ptr;
use std::ffi::OsStr;

use super::OpenError;
use crate::Address;

#[derive(Clone, Debug)]
pub(super) struct Library(Arc<ManuallyDrop<libloading::Library>>);

impl Library {
    /// Opens the first name that opens.
    ///
    /// # Safety
    ///
    /// The library's initialisers run.
    pub unsafe fn open(names: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Result<Self, OpenError> {
        let mut reasons = Vec::new();
        for name in names {
            let name = name.as_ref();
            // SAFETY: the caller vouches for the initialisers, and no finaliser runs, since it is never unloaded.
            match unsafe { libloading::Library::new(name) } {
                Ok(library) => return Ok(Self::keep(library)),
                Err(error) => {
                    let reason = error.source().map_or_else(|| error.to_string(), ToString::to_string);
                    let name = name.to_string_lossy();
                    reasons.push(if reason.contains(&*name) { reason } else { format!("{name}: {reason}") });
                }
            }
        }
        // The later names are only fallbacks, and fail in the same way.
        Err(OpenError::new(reasons.into_iter().next().unwrap_or_default()))
    }

    /// Those of the names that the process has loaded already.
    pub fn loaded(names: &'static [&'static str]) -> impl Iterator<Item = Self> {
        names.iter().filter_map(|name| already_loaded(name)).map(Self::keep)
    }

    /// The address of an exported name, or null.
    pub fn export(&self, name: &CStr) -> *const c_void {
        // SAFETY: the symbol is only read as an address.
        unsafe { self.0.get::<*const c_void>(name) }.map_or(ptr::null(), |symbol| *symbol)
    }

    /// # Safety
    ///
    /// `F` is the function pointer type of `name`.
    pub unsafe fn function<F: Copy>(&self, name: &CStr) -> Result<F, OpenError> {
        const { assert!(size_of::<F>() == size_of::<Address>()) };
        let address = Address::new(self.export(name));
        let address =
            address.ok_or_else(|| OpenError::new(format!("the library has no {}", name.to_string_lossy())))?;
        // SAFETY: the address is valid, and the caller vouches for its type.
        Ok(unsafe { transmute_copy(&address) })
    }

    fn keep(library: libloading::Library) -> Self {
        Self(Arc::new(ManuallyDrop::new(library)))
    }
}

/// `first`, unless it is invalid.
pub(super) fn or_else(first: *const c_void, second: impl FnOnce() -> *const c_void) -> *const c_void {
    Address::new(first).map_or_else(second, Address::as_ptr)
}

#[cfg(unix)]
fn already_loaded(name: &str) -> Option<libloading::Library> {
    #[cfg(not(target_os = "linux"))]
    use libc::RTLD_NOLOAD;
    use libloading::os::unix::{Library, RTLD_LAZY};
    #[cfg(target_os = "linux")]
    const RTLD_NOLOAD: core::ffi::c_int = {
        let is_mips =
            cfg!(any(target_arch = "mips", target_arch = "mips64", target_arch = "mips32r6", target_arch = "mips64r6"));
        if is_mips && !cfg!(target_env = "musl") { 8 } else { 4 }
    };

    // SAFETY: with `RTLD_NOLOAD` nothing is loaded, so no initialiser runs.
    let library = unsafe { Library::open(Some(name), RTLD_LAZY | RTLD_NOLOAD) };
    library.ok().map(Into::into)
}

#[cfg(windows)]
fn already_loaded(name: &str) -> Option<libloading::Library> {
    libloading::os::windows::Library::open_already_loaded(name).ok().map(Into::into)
}
