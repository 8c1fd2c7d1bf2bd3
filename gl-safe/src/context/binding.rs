use std::rc::Rc;

use gl_sys::WindowSystem;
use gl_sys::platform::{Lookup, SharedLookup};

use crate::catalog::Backend;
use crate::error::{Error, Rule};

/// A context that is on its way to another thread, where this makes its binding.
pub(crate) type PendingBinding = Box<dyn FnOnce() -> Result<Rc<dyn Binding>, Error> + Send>;

/// Tells the windows of one context apart. A window system can give a closed window's id to a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WindowKey(pub super::Serial);

/// A native context, as its window system sees it.
///
/// # Safety
///
/// After `is_current` has answered true or `make_current` has succeeded, the addresses of `lookup` reach this context,
/// until something else is made current on this thread.
pub(crate) unsafe trait Binding {
    fn is_current(&self) -> bool;

    fn make_current(&self) -> Result<(), String>;

    /// Whether `make_current` fails because the context is lost.
    fn is_lost(&self) -> bool {
        false
    }

    /// Whether GL's errors should be asked for only after storage is allocated. A browser blocks the page until its
    /// other process has answered, checks every access to memory itself, and tells of a lost context at no cost.
    fn spares_error_checks(&self) -> bool {
        false
    }

    /// Leaves its window system with no current context. Called while that names this one.
    #[cfg_attr(all(target_family = "wasm", target_os = "unknown"), allow(dead_code))]
    fn release(&self) {}

    /// Called while the context is current.
    fn lookup(self: Rc<Self>) -> Lookup;

    #[cfg(all(target_family = "wasm", target_os = "unknown"))]
    fn webgl(&self) -> &gl_sys::platform::WebGl;

    /// The same look-up, if it can also be asked later and on other threads. Called while the context is current.
    fn shared_lookup(&self) -> Option<SharedLookup> {
        None
    }

    fn backend(&self) -> Option<Backend>;

    /// Called while the context is current.
    fn window_system(&self) -> Option<WindowSystem> {
        None
    }

    /// Whether other code uses the context between our calls, and may leave any state or error behind.
    fn is_adopted(&self) -> bool;

    /// Whether a window is there to be drawn to. `None` stands for whichever framebuffer 0 is now.
    fn has_window(&self, _key: Option<WindowKey>) -> bool {
        self.is_adopted()
    }

    /// The window that framebuffer 0 is now, where a context can have several.
    fn shown_window(&self) -> Option<WindowKey> {
        None
    }

    /// Makes framebuffer 0 stand for a window that it has. The context is current, and stays so.
    fn show_window(&self, _key: WindowKey) -> Result<(), String> {
        Ok(())
    }

    /// Makes another context that shares this one's objects. Called while this one is current.
    fn share(&self) -> Result<PendingBinding, Error> {
        Err(Rule::CannotShare.into())
    }
}
