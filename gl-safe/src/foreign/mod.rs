//! Living beside other GL code.

mod egl_image;
mod emulated_queries;
#[cfg(all(feature = "glow", not(all(target_family = "wasm", target_os = "unknown"))))]
mod for_glow;
#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod host;
mod names;
mod scope;
mod widget;

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub use host::Host;
pub use widget::HostFrame;
