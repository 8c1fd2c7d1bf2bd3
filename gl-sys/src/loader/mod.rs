//! Looking commands up for one context.

mod resolve;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ffi::{CStr, c_void};
use core::{fmt, ptr};

use crate::{Address, Advertises, Command, Description, Error, Mask, MissingCommand, MissingCommands, WindowSystem};
pub use resolve::Resolved;

type Lookup<'a> = dyn FnMut(&CStr) -> *const c_void + 'a;

/// A look-up function, with what its context advertises. Tables load from it.
///
/// `Loader<WindowSystem>` does the same for the commands of EGL, GLX or WGL.
pub struct Loader<'a, D = Description> {
    description: D,
    lookup: Box<Lookup<'a>>,
}

impl<'a> Loader<'a> {
    /// Describes the current context, through a look-up that takes C strings, as glutin's does.
    ///
    /// # Errors
    ///
    /// Any [`Error`] but `MissingCommands`, when there is no context or its answers make no sense.
    ///
    /// # Safety
    ///
    /// For a name that the context provides, `lookup` returns that function's address or an invalid [`Address`].
    /// If a context is current, it is the one that `lookup` belongs to, now and whenever this loader is used.
    pub unsafe fn new(mut lookup: impl FnMut(&CStr) -> *const c_void + 'a) -> Result<Self, Error> {
        // SAFETY: the caller makes the same promise.
        let description = unsafe { Description::query(&mut lookup) }?;
        Ok(Self { description, lookup: Box::new(lookup) })
    }

    /// Describes the current context as [`new`](Self::new) does, through a look-up that takes `&str`, as those of SDL2
    /// and GLFW do.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    ///
    /// # Safety
    ///
    /// As for [`new`](Self::new).
    pub unsafe fn from_str_lookup(mut lookup: impl FnMut(&str) -> *const c_void + 'a) -> Result<Self, Error> {
        // SAFETY: the caller makes the same promise.
        unsafe { Self::new(move |name| name.to_str().map_or(ptr::null(), &mut lookup)) }
    }

    /// Makes a loader for a context that has been described already. It calls no GL command.
    ///
    /// # Safety
    ///
    /// `lookup` gives the addresses of that context's commands, or invalid ones, whenever the loader is used.
    pub unsafe fn with_description(description: Description, lookup: impl FnMut(&CStr) -> *const c_void + 'a) -> Self {
        Self { description, lookup: Box::new(lookup) }
    }

    /// Hides what the mask removes from everything that is loaded afterwards.
    #[must_use]
    pub fn masked(mut self, mask: &Mask) -> Self {
        mask.apply(&mut self.description);
        self
    }
}

impl<'a> Loader<'a, WindowSystem> {
    /// A loader for the commands of a window system. The `platform` module makes these for the system's libraries.
    ///
    /// # Safety
    ///
    /// For a name that `window_system` provides, `lookup` returns that function's address or an invalid [`Address`].
    pub unsafe fn for_window_system(
        window_system: WindowSystem,
        lookup: impl FnMut(&CStr) -> *const c_void + 'a,
    ) -> Self {
        Self { description: window_system, lookup: Box::new(lookup) }
    }
}

impl<D: Advertises> Loader<'_, D> {
    /// What the context or display advertises.
    pub fn description(&self) -> &D {
        &self.description
    }

    /// Confirms that the context provides one command, and gives its address. A name whose provider is not advertised
    /// is never looked up.
    ///
    /// # Errors
    ///
    /// [`MissingCommand`] if no advertised provider has a valid address for it.
    pub fn resolve(&mut self, command: Command) -> Result<Resolved, MissingCommand> {
        resolve::command(&self.description, &mut *self.lookup, command)
    }

    /// Confirms all of some commands, and gives their addresses in order.
    ///
    /// # Errors
    ///
    /// [`MissingCommands`], with every one that is not confirmed.
    pub fn resolve_all(&mut self, commands: &[Command]) -> Result<Vec<Address>, MissingCommands> {
        let mut addresses = Vec::with_capacity(commands.len());
        let mut missing = Vec::new();
        for &command in commands {
            match self.resolve(command) {
                Ok(resolved) => addresses.push(resolved.address()),
                Err(error) => missing.push(error),
            }
        }
        if missing.is_empty() { Ok(addresses) } else { Err(MissingCommands(missing)) }
    }

    /// A look-up for other bindings, such as glow or the `gl` crate: the address of a confirmed command, else null.
    pub fn get_proc_address(&mut self, name: &str) -> *const c_void {
        let resolved = Command::from_name(name).and_then(|command| self.resolve(command).ok());
        resolved.map_or(ptr::null(), |resolved| resolved.address().as_ptr())
    }
}

impl<D: fmt::Debug> fmt::Debug for Loader<'_, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loader").field("description", &self.description).finish_non_exhaustive()
    }
}
