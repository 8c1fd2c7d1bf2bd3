use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use crate::registry::RegistryId;
use crate::{Address, Command, Description, Loader, MissingCommand};

/// Every command of OpenGL and OpenGL ES as a method, for people who come from the `gl` crate or glad.
///
/// This needs the cargo feature `full`.
///
/// Each method is `unsafe`: the context must be current, and the arguments valid for that command. Calling a command
/// that is not confirmed panics with its name and providers. It never jumps to null.
///
/// ```no_run
/// use gl_sys::{Gl, gl};
///
/// # fn run(loader: &mut gl_sys::Loader) {
/// let gl = Gl::load(loader);
/// if gl.has(gl::commands::DispatchCompute) {
///     // SAFETY: the loader's context is current.
///     unsafe { gl.DispatchCompute(1, 1, 1) };
/// }
/// # }
/// ```
#[derive(Clone)]
pub struct Gl {
    addresses: Box<[Option<Address>]>,
    /// The commands that were advertised and had no address.
    broken: Vec<MissingCommand>,
    description: Description,
}

impl Gl {
    /// Loads every command that the context provides.
    pub fn load(loader: &mut Loader<'_>) -> Self {
        let mut broken = Vec::new();
        let confirm = |command| match loader.resolve(command) {
            Ok(resolved) => Some(resolved.address()),
            Err(missing) => {
                if !missing.invalid.is_empty() {
                    broken.push(missing);
                }
                None
            }
        };
        let addresses = Command::all().map(confirm).collect();
        Self { addresses, broken, description: loader.description().clone() }
    }

    /// Whether a command is confirmed.
    pub fn has(&self, command: Command) -> bool {
        self.address(command).is_some()
    }

    /// The address of a confirmed command.
    pub fn address(&self, command: Command) -> Option<Address> {
        (command.0 == RegistryId::Gl).then(|| self.addresses[usize::from(command.1)]).flatten()
    }

    /// What the context advertises.
    pub fn description(&self) -> &Description {
        &self.description
    }

    #[inline]
    #[track_caller]
    pub(crate) fn confirmed(&self, index: u16) -> Address {
        match self.addresses[usize::from(index)] {
            Some(address) => address,
            None => self.refuse(Command(RegistryId::Gl, index)),
        }
    }

    #[cold]
    #[track_caller]
    fn refuse(&self, command: Command) -> ! {
        let broken = self.broken.iter().find(|missing| missing.command == command).cloned();
        let missing = broken.unwrap_or_else(|| MissingCommand::new(command, Vec::new()));
        panic!("{missing}; this context is {}", self.description)
    }
}

impl fmt::Debug for Gl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Gl").field("description", &self.description).finish_non_exhaustive()
    }
}
