use core::ffi::c_void;
use core::ptr::NonNull;

/// The address of a function, known not to be one of the values that drivers use for failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Address(NonNull<c_void>);

impl Address {
    /// Refuses 0, 1, 2, 3 and -1, all of which `wglGetProcAddress` is known to return.
    ///
    /// ```
    /// assert!(gl_sys::Address::new(3 as *const _).is_none());
    /// ```
    pub fn new(pointer: *const c_void) -> Option<Self> {
        NonNull::new(pointer.cast_mut()).filter(|pointer| !matches!(pointer.addr().get(), 1..=3 | usize::MAX)).map(Self)
    }

    /// The address as a pointer.
    pub fn as_ptr(self) -> *const c_void {
        self.0.as_ptr()
    }
}

// SAFETY: the address is of code, and nothing is read or written through it.
unsafe impl Send for Address {}
// SAFETY: as for `Send`.
unsafe impl Sync for Address {}
