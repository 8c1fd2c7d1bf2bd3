use core::ffi::c_void;

pub type EGLint = i32;
pub type EGLNativeDisplayType = *mut c_void;
/// As wide as a pointer everywhere: cast an X11 id to it.
pub type EGLNativePixmapType = *mut c_void;
/// As wide as a pointer everywhere: cast an X11 id to it.
pub type EGLNativeWindowType = *mut c_void;
