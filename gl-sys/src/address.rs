use alloc::vec::Vec;
use core::ffi::c_void;
use core::ptr::NonNull;

/// The address of a function, known not to be one of the values that drivers use for failure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Address(NonNull<c_void>);

impl Address {
    /// Checks an address, and refuses 0, 1, 2, 3 and -1, all of which `wglGetProcAddress` is known to return. In
    /// WebAssembly, where an address is an index into a table, it takes 1, 2 and 3.
    ///
    /// ```
    /// assert!(gl_sys::Address::new(3 as *const _).is_none());
    /// ```
    pub fn new(pointer: *const c_void) -> Option<Self> {
        let is_failure = |address| address == usize::MAX || (address <= 3 && !cfg!(target_family = "wasm"));
        NonNull::new(pointer.cast_mut()).filter(|pointer| !is_failure(pointer.addr().get())).map(Self)
    }

    /// That of a function of ours.
    #[cfg(all(feature = "webgl", target_family = "wasm", target_os = "unknown"))]
    pub(crate) const fn of_function(function: *const c_void) -> Self {
        Self(NonNull::new(function.cast_mut()).expect("no function is at null"))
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
