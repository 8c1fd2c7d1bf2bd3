//! Living beside other GL code, other threads and other crates' types.

mod disguised;
#[cfg(feature = "glow")]
mod for_glow;
#[cfg(feature = "image")]
mod for_image;
mod handover;
mod host;
#[cfg(any(feature = "glam", feature = "mint"))]
mod maths;
mod names;
mod scope;
mod shared;

pub use handover::{Handover, Refused, Transferable};
pub use host::Host;
pub use shared::SharedContext;
