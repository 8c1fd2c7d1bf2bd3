//! For small modules. [`WebGl::lookup`] links the whole registry and every command, and these link only what is used.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ffi::{CStr, c_void};
use core::ptr;

use super::extensions::IMPLIED;
use super::{WebGl, commands};
use crate::description::QUERIES;
use crate::linked::Linked;
use crate::platform::Lookup;
use crate::registry::webgl::WEBGL_EXTENSIONS;
use crate::{Address, Command, Description, Extension, Loader, MissingCommand, Provider, TableInfo};

impl WebGl {
    /// The function of a command, under the name that the newest OpenGL has for it. In a constant, it links only that
    /// function.
    ///
    /// It is there whether or not a context provides the command. A call that its context lacks is an error of GL, or an
    /// exception.
    pub const fn address(command: Command) -> Option<Address> {
        commands::exact_address(command)
    }

    /// Whether any browser's context can advertise this.
    pub const fn may_advertise(provider: Provider) -> bool {
        match provider {
            Provider::WebGl(_) => true,
            Provider::Gles(version) => version.major < 3 || version.minor == 0,
            Provider::Extension(extension) => may_list(extension),
            _ => false,
        }
    }

    /// A look-up of only the commands that [`Loader::new`] needs to describe the context.
    pub fn least_lookup(&self) -> Lookup {
        Box::new(look_up_query)
    }

    /// The commands of a table that a `Loader` would not confirm, for a context of WebGL with this description.
    pub fn missing_commands(table: &TableInfo, description: &Description) -> Vec<MissingCommand> {
        table.missing_in_webgl.0(table, description)
    }
}

pub(crate) type FindMissing = Linked<fn(&TableInfo, &Description) -> Vec<MissingCommand>>;

pub(crate) const FIND_MISSING: FindMissing = Linked(|table, description| {
    // SAFETY: every context of WebGL has this look-up, and no address leaves here.
    let mut loader = unsafe { Loader::with_description(description.clone(), commands::look_up) };
    loader.resolve_all(table.commands()).map_or_else(|missing| missing.0, |_| Vec::new())
});

fn look_up_query(name: &CStr) -> *const c_void {
    const ADDRESSES: [Option<Address>; QUERIES.len()] = {
        let [(first, _), (second, _), (third, _), (fourth, _)] = QUERIES;
        [WebGl::address(first), WebGl::address(second), WebGl::address(third), WebGl::address(fourth)]
    };
    let index = QUERIES.iter().position(|(_, known)| *known == name);
    index.and_then(|index| ADDRESSES[index]).map_or(ptr::null(), Address::as_ptr)
}

const fn may_list(extension: Extension) -> bool {
    let mut rows = WEBGL_EXTENSIONS;
    while let [(_, equivalents), rest @ ..] = rows {
        if contains(equivalents, extension) {
            return true;
        }
        rows = rest;
    }
    contains(IMPLIED, extension)
}

const fn contains(mut extensions: &[Extension], wanted: Extension) -> bool {
    while let [first, rest @ ..] = extensions {
        if first.0 as u8 == wanted.0 as u8 && first.1 == wanted.1 {
            return true;
        }
        extensions = rest;
    }
    false
}
