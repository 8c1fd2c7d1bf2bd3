use alloc::boxed::Box;
use alloc::sync::Arc;
use core::ffi::{CStr, c_char, c_int, c_void};

use super::library::{Library, or_else};
use super::{Lookup, OpenError, SharedLookup};
use crate::description::text;
use crate::glx::commands;
use crate::glx::types::Display;
use crate::{Loader, Version, WindowSystem};

const NAMES: &[&str] = &["libGL.so.1", "libGLX.so.0", "libGL.so"];

/// The GLX library.
#[derive(Clone, Debug)]
pub struct Glx {
    library: Library,
    get_proc_address: unsafe extern "system" fn(*const c_char) -> *const c_void,
    get_current_context: commands::GetCurrentContext,
    get_current_display: commands::GetCurrentDisplay,
    query_version: commands::QueryVersion,
    query_extensions_string: commands::QueryExtensionsString,
}

impl Glx {
    /// Opens the system's GLX.
    ///
    /// # Errors
    ///
    /// [`OpenError`] if it is not installed.
    pub fn open() -> Result<Self, OpenError> {
        // SAFETY: the library that the system keeps under this name is GLX.
        Self::new(unsafe { Library::open(NAMES) }?)
    }

    /// The handle of this thread's current GLX context, or null.
    pub fn current_context(&self) -> *mut c_void {
        // SAFETY: it takes no argument, and works with no context.
        unsafe { (self.get_current_context)() }
    }

    /// The display of this thread's current GLX context, or null.
    pub fn current_display(&self) -> *mut Display {
        // SAFETY: it takes no argument, and works with no context.
        unsafe { (self.get_current_display)() }
    }

    /// A loader gated by the GLX version of a display and the extensions of one of its screens. On a server with no
    /// GLX, nothing is confirmed.
    ///
    /// # Safety
    ///
    /// `display` is an open Xlib display, and `screen` is one of its screens.
    pub unsafe fn screen_loader(&self, display: *mut Display, screen: c_int) -> Loader<'static, WindowSystem> {
        let mut major = 0;
        let mut minor = 0;
        // SAFETY: the caller vouches for the display.
        let has_glx = unsafe { (self.query_version)(display, &mut major, &mut minor) } != 0;
        let number = |value: c_int| if has_glx { u8::try_from(value).unwrap_or(0) } else { 0 };
        let version = Version::new(number(major), number(minor));
        // SAFETY: 1.1 has this query, the caller vouches for its arguments, and the string lasts as long as the display.
        let query = || unsafe { text((self.query_extensions_string)(display, screen)) };
        let extensions = (version >= Version::new(1, 1)).then(query).flatten().unwrap_or_default();

        let glx = self.clone();
        let lookup = move |name: &CStr| or_else(glx.library.export(name), || glx.proc_address(name));
        // SAFETY: both ways of looking up are the library's own.
        unsafe { Loader::for_window_system(WindowSystem::glx(version, &extensions), lookup) }
    }

    /// The look-up of GL names. It needs no context, and returns an address for any name at all.
    pub fn lookup(&self) -> Lookup {
        let shared = self.shared_lookup();
        Box::new(move |name| shared(name))
    }

    /// The same as [`lookup`](Self::lookup), in a form that can be asked at any time and on any thread. Once it is
    /// made, it needs no current context.
    pub fn shared_lookup(&self) -> SharedLookup {
        let glx = self.clone();
        Arc::new(move |name| glx.proc_address(name))
    }

    pub(super) fn loaded() -> impl Iterator<Item = Self> {
        // All of the names lead to the same GLX.
        Library::loaded(NAMES).filter_map(|library| Self::new(library).ok()).take(1)
    }

    fn new(library: Library) -> Result<Self, OpenError> {
        // SAFETY: the library was opened by one of `NAMES`, and each field has the type of its name.
        unsafe {
            Ok(Self {
                // The Linux ABI promises this export, and not the one without the suffix.
                get_proc_address: library.function(c"glXGetProcAddressARB")?,
                get_current_context: library.function(c"glXGetCurrentContext")?,
                get_current_display: library.function(c"glXGetCurrentDisplay")?,
                query_version: library.function(c"glXQueryVersion")?,
                query_extensions_string: library.function(c"glXQueryExtensionsString")?,
                library,
            })
        }
    }

    fn proc_address(&self, name: &CStr) -> *const c_void {
        // SAFETY: it takes any C string.
        unsafe { (self.get_proc_address)(name.as_ptr()) }
    }
}
