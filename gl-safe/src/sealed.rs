//! Keeps traits open to new methods, and closed to implementations that could lie.

/// Nameable only in this crate.
pub trait Sealed {}

/// A parameter that keeps a method of a public trait to this crate, and a wrapper for what such a method returns.
pub struct Private<T = ()>(pub(crate) T);

impl<T> std::fmt::Debug for Private<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Private")
    }
}
