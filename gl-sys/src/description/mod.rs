//! What a context or a display says of itself.

mod context;
mod extensions;
mod glsl;
mod mask;
mod query;
mod version;
mod window_system;

pub use context::{Description, Flags, Profile};
pub use extensions::Extensions;
pub use glsl::{Dialect, GlslVersion};
pub use mask::Mask;
#[cfg(all(feature = "webgl", target_family = "wasm", target_os = "unknown"))]
pub(crate) use query::QUERIES;
pub(crate) use query::query_name;
#[cfg(all(feature = "platform", not(all(target_family = "wasm", target_os = "unknown"))))]
pub(crate) use query::text;
pub use version::{Api, Version};
pub use window_system::WindowSystem;

use crate::Provider;

/// A [`Description`] or a [`WindowSystem`]: what decides which names a [`Loader`](crate::Loader) may look up.
pub trait Advertises: sealed::Sealed {
    /// Whether the context or display has this version, or a later one, or this extension.
    fn advertises(&self, provider: Provider) -> bool;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Description {}
    impl Sealed for super::WindowSystem {}
}
