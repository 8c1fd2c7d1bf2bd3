use core::ffi::c_void;

use super::library::Library;

/// The one slot for each thread through which Mesa's EGL, GLX and OSMesa all dispatch.
///
/// When OSMesa takes or clears the slot, EGL and GLX go on naming their old context as current, and ignore a request
/// to bind it again. Comparing the slot with what it held after binding shows that this has happened.
#[derive(Clone, Copy, Debug)]
pub struct MesaDispatch(unsafe extern "C" fn() -> *mut c_void);

impl MesaDispatch {
    /// The slot, if the process has loaded a Mesa that shares one.
    pub fn loaded() -> Option<Self> {
        let library = Library::loaded(&["libglapi.so.0"]).next()?;
        // SAFETY: this is the function's type in `glapi.h`.
        unsafe { library.function(c"_glapi_get_context") }.ok().map(Self)
    }

    /// A value that differs for each context that holds this thread's slot.
    pub fn holder(self) -> usize {
        // SAFETY: it takes no argument, and only reads a thread-local.
        unsafe { (self.0)() }.addr()
    }
}
