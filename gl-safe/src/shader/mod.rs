//! Shaders, and the text that they are made from.

mod compiled;
mod define;
mod encoding;
mod outline;
mod prepare;
mod source;
mod stage;

pub use compiled::Shader;
pub(crate) use compiled::{Code, read_log};
pub use define::DefineValue;
pub(crate) use prepare::Prepared;
pub use source::Source;
pub use stage::Stage;
