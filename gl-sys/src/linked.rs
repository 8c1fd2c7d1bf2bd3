//! The registry's commands are a fifth of a small WebAssembly module, and most of those never ask for one by name.

use core::fmt;
use core::hash::{Hash, Hasher};

/// A function that reads the registry's commands, as a part of the value that it is for. A program links it only if it can
/// make such a value, where a call by name would link it into each program that can print an error.
///
/// It is the same in every value of a type, and so takes no part in comparing them.
#[derive(Clone, Copy)]
pub(crate) struct Linked<F>(pub F);

impl<F> PartialEq for Linked<F> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<F> Eq for Linked<F> {}

impl<F> Hash for Linked<F> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl<F> fmt::Debug for Linked<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("_")
    }
}
