//! Living beside other GL code.

mod disguised;
mod egl_image;
#[cfg(feature = "glow")]
mod for_glow;
mod host;
mod names;
mod scope;
mod widget;

pub use host::Host;
pub use widget::HostFrame;
