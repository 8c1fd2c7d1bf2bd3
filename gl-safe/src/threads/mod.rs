//! Contexts on other threads, and moving objects between them.

mod handover;
mod shared;

pub use handover::{Handover, Refused, Transferable};
pub use shared::SharedContext;
