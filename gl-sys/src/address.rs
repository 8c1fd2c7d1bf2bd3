use alloc::vec::Vec;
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

    /// For `table!`. One copy compiles much faster than a conversion for each field.
    ///
    /// # Safety
    ///
    /// `T` holds only pointers to the functions at these addresses, in their order.
    #[doc(hidden)]
    pub unsafe fn into_table<T: Copy>(addresses: Vec<Self>) -> T {
        assert!(size_of::<T>() == size_of_val(&*addresses), "a table cannot have padding");
        // SAFETY: the size was checked above, and the caller vouches for the fields.
        unsafe { addresses.as_ptr().cast::<T>().read_unaligned() }
    }
}

// SAFETY: the address is of code, and nothing is read or written through it.
unsafe impl Send for Address {}
// SAFETY: as for `Send`.
unsafe impl Sync for Address {}
