use alloc::boxed::Box;
use core::ffi::{c_char, c_int, c_void};

use super::library::Library;
use super::{Lookup, OpenError};
use crate::gl::types::{GLboolean, GLenum, GLint, GLsizei};

const NAMES: &[&str] = if cfg!(windows) {
    &["osmesa.dll", "libOSMesa.dll"]
} else if cfg!(target_vendor = "apple") {
    &["libOSMesa.8.dylib", "libOSMesa.dylib"]
} else {
    &["libOSMesa.so.8", "libOSMesa.so.6", "libOSMesa.so"]
};

type Context = *mut c_void;

/// The functions of `osmesa.h`, which no registry describes, without their prefix.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, non_snake_case)]
#[non_exhaustive]
pub struct OsMesaCommands {
    /// Since Mesa 11.2.
    pub CreateContextAttribs: Option<unsafe extern "system" fn(*const c_int, Context) -> Context>,
    pub CreateContextExt: unsafe extern "system" fn(GLenum, GLint, GLint, GLint, Context) -> Context,
    pub DestroyContext: unsafe extern "system" fn(Context),
    pub MakeCurrent: unsafe extern "system" fn(Context, *mut c_void, GLenum, GLsizei, GLsizei) -> GLboolean,
    pub GetCurrentContext: unsafe extern "system" fn() -> Context,
    pub GetIntegerv: unsafe extern "system" fn(GLint, *mut GLint),
    pub GetColorBuffer:
        unsafe extern "system" fn(Context, *mut GLint, *mut GLint, *mut GLint, *mut *mut c_void) -> GLboolean,
    pub GetProcAddress: unsafe extern "system" fn(*const c_char) -> *const c_void,
}

/// Mesa's off-screen library, which Mesa 25.1 removed.
#[derive(Clone, Debug)]
pub struct OsMesa(OsMesaCommands);

impl OsMesa {
    /// Opens the system's OSMesa.
    ///
    /// # Errors
    ///
    /// [`OpenError`] if it is not installed.
    pub fn open() -> Result<Self, OpenError> {
        // SAFETY: the library that the system keeps under this name is OSMesa.
        Self::new(&unsafe { Library::open(NAMES) }?)
    }

    /// OSMesa's own functions.
    pub fn commands(&self) -> &OsMesaCommands {
        &self.0
    }

    /// The handle of this thread's current OSMesa context, or null.
    ///
    /// While a context of Mesa's EGL or GLX is current, the result is neither null nor an OSMesa context.
    pub fn current_context(&self) -> *mut c_void {
        // SAFETY: it takes no argument, and works with no context.
        unsafe { (self.0.GetCurrentContext)() }
    }

    /// The look-up of GL names. It returns an address for any name at all.
    pub fn lookup(&self) -> Lookup {
        let get_proc_address = self.0.GetProcAddress;
        // SAFETY: it takes any C string.
        Box::new(move |name| unsafe { get_proc_address(name.as_ptr()) })
    }

    pub(super) fn loaded() -> impl Iterator<Item = Self> {
        Library::loaded(NAMES).filter_map(|library| Self::new(&library).ok()).take(1)
    }

    fn new(library: &Library) -> Result<Self, OpenError> {
        // SAFETY: the library was opened by one of `NAMES`, and each field has the type that `osmesa.h` gives its name.
        unsafe {
            Ok(Self(OsMesaCommands {
                CreateContextAttribs: library.function(c"OSMesaCreateContextAttribs").ok(),
                CreateContextExt: library.function(c"OSMesaCreateContextExt")?,
                DestroyContext: library.function(c"OSMesaDestroyContext")?,
                MakeCurrent: library.function(c"OSMesaMakeCurrent")?,
                GetCurrentContext: library.function(c"OSMesaGetCurrentContext")?,
                GetIntegerv: library.function(c"OSMesaGetIntegerv")?,
                GetColorBuffer: library.function(c"OSMesaGetColorBuffer")?,
                GetProcAddress: library.function(c"OSMesaGetProcAddress")?,
            }))
        }
    }
}
