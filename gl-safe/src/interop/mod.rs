//! Living beside other GL code, other threads and other crates' types.

mod handover;
mod host;
mod names;
mod scope;
mod shared;

pub use handover::{Handover, Refused, Transferable};
pub use host::Host;
pub use shared::SharedContext;
