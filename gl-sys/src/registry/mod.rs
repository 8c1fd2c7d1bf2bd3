//! What the Khronos registry says, as data.

mod command;
mod extension;
mod provider;
pub(crate) mod records;
pub(crate) mod webgl;

pub use command::{Command, EntryPoint};
pub use extension::Extension;
pub use provider::Provider;
pub(crate) use records::RegistryId;
