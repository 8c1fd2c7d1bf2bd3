//! Living beside other GL code.

mod disguised;
mod egl_image;
#[cfg(feature = "glow")]
mod for_glow;
mod host;
mod names;
mod scope;

pub use host::Host;
