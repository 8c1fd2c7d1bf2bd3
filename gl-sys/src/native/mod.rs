//! Types that the registry leaves to system headers. The generated `types` modules export them.
#![allow(missing_docs, non_camel_case_types, non_snake_case, clippy::upper_case_acronyms)]

#[cfg(feature = "egl")]
pub mod egl;
pub mod gl;
#[cfg(feature = "glx")]
pub mod glx;
#[cfg(feature = "wgl")]
pub mod wgl;
