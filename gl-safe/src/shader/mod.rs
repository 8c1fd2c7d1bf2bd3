//! Shaders, and the text that they are made from.

mod comments;
mod compiled;
mod condition;
mod define;
mod encoding;
mod es_types;
mod lines;
mod macros;
mod multiview;
mod numbering;
mod outline;
mod precision;
mod prepare;
mod source;
mod stage;
mod version;

pub use compiled::Shader;
pub(crate) use compiled::{Code, read_log};
pub use define::DefineValue;
pub(crate) use prepare::Prepared;
pub use source::Source;
pub use stage::Stage;
