//! Contexts of each window system: making one with no window, and taking hold of the one that is current.

#[cfg(target_os = "macos")]
mod cgl;
mod egl;
mod egl_display;
#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
mod glx;
mod osmesa;
#[cfg(windows)]
mod wgl;

use std::path::Path;
use std::rc::Rc;

use gl_sys::platform::Platform;

#[cfg(all(feature = "window", target_os = "macos"))]
pub(crate) use cgl::share_current_cgl;
#[cfg(feature = "window")]
pub(crate) use osmesa::SlotWatch;

use crate::catalog::Backend;
use crate::context::Binding;
use crate::port::{Port, PortId, Ports, Request};

/// The back ends of this system, in the order in which they are tried.
pub(crate) const BACKENDS: &[Backend] = if cfg!(windows) {
    &[Backend::Wgl, Backend::Egl, Backend::OsMesa]
} else if cfg!(target_os = "macos") {
    &[Backend::Cgl, Backend::Egl, Backend::OsMesa]
} else if cfg!(any(target_vendor = "apple", target_os = "android")) {
    &[Backend::Egl]
} else {
    &[Backend::Egl, Backend::OsMesa, Backend::Glx]
};

/// # Safety
///
/// `egl_library` is an EGL library whose code may run.
pub(crate) unsafe fn ports(backend: Backend, egl_library: Option<&Path>) -> Ports {
    match backend {
        // SAFETY: the caller makes the same promise.
        Backend::Egl => unsafe { egl_display::ports(egl_library) },
        Backend::OsMesa => osmesa::ports(),
        #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
        Backend::Glx => glx::ports(),
        #[cfg(windows)]
        Backend::Wgl => wgl::ports(),
        #[cfg(target_os = "macos")]
        Backend::Cgl => cgl::ports(),
        _ => Err("this system does not have it".to_owned()),
    }
}

/// The context that is current on this thread, whoever made it.
///
/// # Safety
///
/// That context outlives every use of the result.
pub(crate) unsafe fn current() -> Option<Rc<dyn Binding>> {
    // SAFETY: the caller makes the same promise.
    Platform::current().and_then(|platform| unsafe { current_of(platform) })
}

unsafe fn current_of(platform: Platform) -> Option<Rc<dyn Binding>> {
    // SAFETY: the caller vouches for the context's lifetime.
    unsafe {
        match platform {
            Platform::Egl(egl) => egl::current(egl),
            Platform::OsMesa(osmesa) => osmesa::current(osmesa),
            #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
            Platform::Glx(glx) => glx::current(glx),
            #[cfg(windows)]
            Platform::Wgl(wgl) => wgl::current(wgl),
            #[cfg(target_os = "macos")]
            Platform::Cgl(cgl) => cgl::current(cgl),
            _ => None,
        }
    }
}

/// Releases the current context of every window system. They share one dispatch slot, and do not know of each other.
pub(crate) fn release_all() {
    osmesa::release_ours();
    for platform in Platform::claiming_current().filter(|platform| !matches!(platform, Platform::OsMesa(_))) {
        // SAFETY: a context is not destroyed while it is current, and the result is dropped at once.
        if let Some(binding) = unsafe { current_of(platform) } {
            binding.release();
        }
    }
}

/// Lets a native context move to the thread that will use it.
pub(crate) struct Unbound<T>(pub T);

// SAFETY: it is used only for contexts that are current nowhere, which every window system lets any thread bind, and for
// the handle of a live window, to which WGL lets any thread bind one.
unsafe impl<T> Send for Unbound<T> {}

impl<T> Unbound<T> {
    pub fn into_inner(self) -> T {
        self.0
    }
}
