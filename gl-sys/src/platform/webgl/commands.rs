//! From a command to its function.

use core::ffi::{CStr, c_void};
use core::ptr;

use super::{buffers, forwarded, objects, parameters, pixels, programs, reflection, sync, uniforms};
use crate::{Address, Command, EntryPoint};

/// Defines GL commands, and a function `address` that finds them. Each body has the current context as its first
/// parameter, and gives an `Outcome`. The compiler checks each signature against the registry's.
///
/// Whoever calls a command vouches for its pointers, as the specification of that command demands.
macro_rules! commands {
    ($(fn $name:ident($context:ident $(, $parameter:ident: $type:ty)*) $(-> $result:ty)? $body:block)*) => {
        $(
            #[allow(non_snake_case, clippy::too_many_arguments)]
            #[inline]
            unsafe extern "system" fn $name($($parameter: $type),*) $(-> $result)? {
                $crate::platform::webgl::context::with_current(|$context| $body)
            }
        )*

        pub(super) const fn address(command: $crate::Command) -> Option<$crate::Address> {
            use $crate::gl::commands;
            match command {
                $(commands::$name => Some($crate::Address::of_function($name as commands::$name as _)),)*
                _ => None,
            }
        }
    };
}

pub(super) use commands;

/// The function that is defined under this very name.
pub(super) const fn exact_address(command: Command) -> Option<Address> {
    let candidates = [
        buffers::address(command),
        forwarded::address(command),
        objects::address(command),
        parameters::address(command),
        pixels::address(command),
        programs::address(command),
        reflection::address(command),
        sync::address(command),
        uniforms::address(command),
    ];
    let mut rest = candidates.as_slice();
    while let [None, others @ ..] = rest {
        rest = others;
    }
    rest.first().copied().flatten()
}

/// One function serves all the names of a command, such as `glBindVertexArray` and `glBindVertexArrayOES`.
pub(super) fn look_up(name: &CStr) -> *const c_void {
    let command = name.to_str().ok().and_then(Command::from_name);
    let mut names = command.into_iter().flat_map(Command::entry_points).map(EntryPoint::symbol);
    names.find_map(exact_address).map_or(ptr::null(), Address::as_ptr)
}
