//! Raw OpenGL and OpenGL ES, generated from the Khronos registry, with a loader for each context.
//!
//! **A command is confirmed when the context advertises one of its providers, and the address of that provider's name
//! is valid.** Neither half is enough: Mesa returns an address for any name, and some phones advertise extensions
//! whose functions are null.
//!
//! Each context has tables of its own. The only global state belongs to the feature `platform`: one connection to the X
//! server, and the trap for Xlib's errors, whose handler the whole process shares.
//!
//! Declare what you call with [`table!`], and load it through any look-up function:
//!
//! ```no_run
//! use gl_sys::{Loader, gl};
//!
//! gl_sys::table! {
//!     struct Clearing { ClearColor, Clear }
//! }
//!
//! # fn get_proc_address(_: &std::ffi::CStr) -> *const std::ffi::c_void { std::ptr::null() }
//! // SAFETY: a context is current, and `get_proc_address` belongs to it.
//! let mut loader = unsafe { Loader::new(get_proc_address) }?;
//! println!("{}", loader.description());
//! let table = Clearing::load(&mut loader)?;
//! // SAFETY: the context is still current.
//! unsafe {
//!     (table.ClearColor)(0.0, 0.0, 1.0, 1.0);
//!     (table.Clear)(gl::COLOR_BUFFER_BIT);
//! }
//! # Ok::<(), gl_sys::Error>(())
//! ```
//!
//! # Cargo features
//!
//! None is on by default, and then the crate needs only `core` and `alloc`.
//!
//! | Feature | Adds |
//! |---|---|
//! | `full` | `Gl`, the table of every command: `gl.Clear(COLOR_BUFFER_BIT)` |
//! | `egl`, `glx`, `wgl` | the types, constants and commands of that window system |
//! | `platform` | those three and `webgl`, the `platform` module and `Loader::current`, which needs no look-up function; uses `std` |
//! | `webgl` | in a browser, the `platform` module with `WebGl`, and no window system's names to link; elsewhere nothing |
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(any(feature = "platform", all(feature = "webgl", target_family = "wasm", target_os = "unknown")))]
extern crate std;

mod address;
mod description;
mod error;
#[cfg(feature = "full")]
mod full;
mod linked;
mod loader;
mod native;
#[cfg(any(feature = "platform", all(feature = "webgl", target_family = "wasm", target_os = "unknown")))]
pub mod platform;
mod registry;
mod table;

#[allow(clippy::all, clippy::undocumented_unsafe_blocks, missing_debug_implementations, missing_docs)]
#[allow(non_camel_case_types, non_snake_case, non_upper_case_globals, unused_imports)]
#[rustfmt::skip]
mod generated {
    #[cfg(feature = "egl")]
    pub mod egl;
    pub mod gl;
    #[cfg(feature = "glx")]
    pub mod glx;
    #[cfg(feature = "wgl")]
    pub mod wgl;
}

pub use address::Address;
pub use description::{
    Advertises, Api, Description, Dialect, Extensions, Flags, GlslVersion, Mask, Profile, Version, WindowSystem,
};
pub use error::{Error, MissingCommand, MissingCommands};
#[cfg(feature = "full")]
pub use full::Gl;
pub use generated::*;
pub use loader::{Loader, Resolved};
pub use registry::{Command, EntryPoint, Extension, Provider};
pub use table::{Table, TableInfo};
