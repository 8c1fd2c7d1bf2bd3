//! Shaders, and the text that they are made from.

mod built_ins;
mod comments;
mod compiled;
mod condition;
mod declarations;
mod define;
mod encoding;
mod es_types;
mod expand;
mod include;
mod lines;
mod macros;
mod multiview;
mod numbering;
mod one_version;
mod outline;
pub(crate) mod per_draw;
mod precision;
mod prepare;
mod source;
mod spirv;
mod stage;
mod usage;
mod version;
mod webgl;

pub(crate) use built_ins::Elements;
pub use compiled::Shader;
pub(crate) use compiled::{Code, read_log};
pub(crate) use declarations::Declaration;
pub use define::DefineValue;
pub use include::IncludeRequest;
pub(crate) use one_version::in_one_version;
pub(crate) use prepare::Prepared;
pub use source::Source;
pub use stage::Stage;
pub(crate) use usage::Usage;
