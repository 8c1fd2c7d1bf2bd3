//! Opening each system's GL library, and looking names up in the way that it needs.
//!
//! This module needs the cargo feature `platform`, or in a browser `webgl`.
//!
//! A library is never unloaded, since each reload of a driver leaks its threads.

#[cfg(target_os = "macos")]
mod cgl;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod egl;
mod error;
#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
mod glx;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod library;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod mesa;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod osmesa;
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
mod webgl;
#[cfg(windows)]
mod wgl;
#[cfg(windows)]
mod wgl_window;
#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
mod x11;

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::ffi::{CStr, c_void};
use core::panic::RefUnwindSafe;

#[cfg(target_os = "macos")]
pub use cgl::{Cgl, CglCommands};
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub use egl::Egl;
pub use error::OpenError;
#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
pub use glx::Glx;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub use mesa::MesaDispatch;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub use osmesa::{OsMesa, OsMesaCommands};
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub(crate) use webgl::{FIND_MISSING, FindMissing};
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub use webgl::{WebGl, WebObjectKind};
#[cfg(windows)]
pub use wgl::Wgl;
#[cfg(windows)]
pub use wgl_window::HiddenWindow;
#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
pub use x11::X11Connection;

use crate::{Error, Loader};

/// A look-up function for [`Loader::new`].
pub type Lookup = Box<dyn Fn(&CStr) -> *const c_void>;

/// A [`Lookup`] whose answers do not depend on the current context, so that it can be asked at any time and on any thread.
pub type SharedLookup = Arc<dyn Fn(&CStr) -> *const c_void + Send + Sync + RefUnwindSafe>;

/// An opened library that makes contexts.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Platform {
    /// EGL, on any system.
    #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
    Egl(Egl),
    /// GLX, on X11.
    #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
    Glx(Glx),
    /// WGL, on Windows.
    #[cfg(windows)]
    Wgl(Wgl),
    /// CGL, on macOS.
    #[cfg(target_os = "macos")]
    Cgl(Cgl),
    /// Mesa's off-screen interface.
    #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
    OsMesa(OsMesa),
    /// WebGL, in a browser.
    #[cfg(all(target_family = "wasm", target_os = "unknown"))]
    WebGl(WebGl),
}

impl Platform {
    /// The platform that has a context current on this thread, whichever toolkit made it.
    ///
    /// Only libraries that the process has already loaded are asked.
    pub fn current() -> Option<Self> {
        Self::claiming_current().next()
    }

    /// Every loaded platform that names a current context, the most trustworthy first.
    ///
    /// There can be several, since they do not know of each other. OSMesa also names any other Mesa context as its own.
    pub fn claiming_current() -> impl Iterator<Item = Self> {
        #[cfg(all(target_family = "wasm", target_os = "unknown"))]
        let loaded = WebGl::current().map(Self::WebGl).into_iter();
        #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
        let loaded = Egl::loaded().map(Self::Egl);
        #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
        let loaded = loaded.chain(Glx::loaded().map(Self::Glx));
        #[cfg(windows)]
        let loaded = loaded.chain(Wgl::loaded().map(Self::Wgl));
        #[cfg(target_os = "macos")]
        let loaded = loaded.chain(Cgl::loaded().map(Self::Cgl));
        #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
        let loaded = loaded.chain(OsMesa::loaded().map(Self::OsMesa));
        loaded.filter(|platform| !platform.current_context().is_null())
    }

    /// The platform's handle of the current context, or null.
    pub fn current_context(&self) -> *mut c_void {
        match self {
            #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
            Self::Egl(egl) => egl.current_context(),
            #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
            Self::Glx(glx) => glx.current_context(),
            #[cfg(windows)]
            Self::Wgl(wgl) => wgl.current_context(),
            #[cfg(target_os = "macos")]
            Self::Cgl(cgl) => cgl.current_context(),
            #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
            Self::OsMesa(osmesa) => osmesa.current_context(),
            #[cfg(all(target_family = "wasm", target_os = "unknown"))]
            Self::WebGl(webgl) => webgl.current_context(),
        }
    }

    /// The look-up of GL names for the context that is current now.
    pub fn lookup(&self) -> Lookup {
        match self {
            #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
            Self::Egl(egl) => egl.lookup(),
            #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
            Self::Glx(glx) => glx.lookup(),
            #[cfg(windows)]
            Self::Wgl(wgl) => wgl.lookup(),
            #[cfg(target_os = "macos")]
            Self::Cgl(cgl) => cgl.lookup(),
            #[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
            Self::OsMesa(osmesa) => osmesa.lookup(),
            #[cfg(all(target_family = "wasm", target_os = "unknown"))]
            Self::WebGl(webgl) => webgl.lookup(),
        }
    }
}

impl Loader<'static> {
    /// A loader for the context that is current on this thread, whichever toolkit made it.
    ///
    /// # Errors
    ///
    /// [`Error::NoContext`] if no [`Platform`] has one, and otherwise as for [`Loader::new`].
    ///
    /// # Safety
    ///
    /// That context is current whenever the loader is used.
    pub unsafe fn current() -> Result<Self, Error> {
        let platform = Platform::current().ok_or(Error::NoContext)?;
        // SAFETY: the look-up is that of the platform which has the current context.
        unsafe { Self::new(platform.lookup()) }
    }
}
