//! What the Khronos registry says, as data.

mod command;
mod extension;
mod names;
mod provider;
pub(crate) mod records;
pub(crate) mod webgl;

pub use command::{Command, EntryPoint};
pub use extension::Extension;
pub(crate) use names::Names;
pub use provider::Provider;
pub(crate) use records::RegistryId;
