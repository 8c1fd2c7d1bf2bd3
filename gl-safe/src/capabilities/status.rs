//! What a context says of one entry of the list.

use gl_sys::{Advertises, Description, MissingCommands, Provider};

use crate::catalog::Alternatives;

pub(super) enum Status<'a> {
    Confirmed(&'static [Provider]),
    /// Not advertised, or hidden.
    Absent,
    #[cfg_attr(
        all(target_family = "wasm", target_os = "unknown"),
        expect(dead_code, reason = "the commands are our own")
    )]
    Broken(&'a MissingCommands),
}

/// `None` for what is not advertised, or is hidden.
pub(super) type Providers = Option<&'static [Provider]>;

pub(super) fn first_advertised(alternatives: Alternatives, description: &Description) -> Providers {
    alternatives.iter().copied().find(|all| all.iter().all(|&provider| description.advertises(provider)))
}
