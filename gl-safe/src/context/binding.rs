use std::rc::Rc;

use gl_sys::WindowSystem;
use gl_sys::platform::Lookup;

use crate::capabilities::Backend;
use crate::error::{Error, Rule};

/// A context that is on its way to another thread, where this makes its binding.
pub(crate) type Seed = Box<dyn FnOnce() -> Result<Rc<dyn Binding>, Error> + Send>;

/// A native context, as its window system sees it.
///
/// # Safety
///
/// After `is_current` has answered true or `make_current` has succeeded, the addresses of `lookup` reach this context,
/// until something else is made current on this thread.
pub(crate) unsafe trait Binding {
    fn is_current(&self) -> bool;

    fn make_current(&self) -> Result<(), String>;

    /// Leaves its window system with no current context. Called while that names this one.
    fn release(&self) {}

    /// Called while the context is current.
    fn lookup(self: Rc<Self>) -> Lookup;

    fn backend(&self) -> Option<Backend>;

    /// Called while the context is current.
    fn window_system(&self) -> Option<WindowSystem> {
        None
    }

    /// Whether other code uses the context between our calls, and may leave any state or error behind.
    fn is_adopted(&self) -> bool;

    /// Whether framebuffer 0 is something that a user could want to draw to.
    fn may_have_window(&self) -> bool {
        self.is_adopted()
    }

    /// Makes another context that shares this one's objects. Called while this one is current.
    fn share(&self) -> Result<Seed, Error> {
        Err(Rule::CannotShare.into())
    }
}
