//! Contexts of each window system: making one with no window, and taking hold of the one that is current.

#[cfg(target_os = "macos")]
mod cgl;
mod egl;
mod egl_display;
#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
mod glx;
mod osmesa;
mod request;
#[cfg(windows)]
mod wgl;

use std::path::Path;
use std::rc::Rc;

use gl_sys::platform::Platform;

#[cfg(all(feature = "window", target_os = "macos"))]
pub(crate) use cgl::share_current_cgl;
#[cfg(feature = "window")]
pub(crate) use osmesa::SlotWatch;
pub(crate) use request::Request;

use crate::capabilities::Backend;
use crate::context::Binding;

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

/// Tells the ports of one back end apart, for as long as the process runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PortId {
    /// Whichever renderer the back end picks, in its first or second way.
    Default(u8),
    /// One renderer in particular.
    Renderer(usize),
}

/// Somewhere that contexts can be made: a display, a device or a renderer.
pub(crate) trait Port {
    fn id(&self) -> PortId;

    fn name(&self) -> String;

    /// A bit for each display that it drives, where the back end tells.
    fn display_mask(&self) -> Option<u32> {
        None
    }

    /// Makes a context, and may leave it current.
    fn create(&self, request: &Request) -> Result<Rc<dyn Binding>, String>;
}

pub(crate) type Ports = Result<Vec<Box<dyn Port>>, String>;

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
        unsafe { current_of(platform) }.inspect(|binding| binding.release());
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
