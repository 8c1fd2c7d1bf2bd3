#[cfg(target_vendor = "apple")]
pub type GLhandleARB = *mut core::ffi::c_void;
#[cfg(not(target_vendor = "apple"))]
pub type GLhandleARB = core::ffi::c_uint;
