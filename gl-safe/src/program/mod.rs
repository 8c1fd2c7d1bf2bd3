//! Linked programs, and what can be looked up in them.

mod access;
mod block_check;
mod block_data;
mod builder;
mod cache;
mod cache_file;
mod dynamic_uniform;
mod interface;
mod linked;
mod optional;
mod outputs;
mod reflect;
mod reflect_blocks;
mod resources;
mod slots;
mod unfed;
mod uniform;
mod uniform_value;
mod value;

pub use block_data::BlockData;
pub use builder::ProgramBuilder;
pub use cache::{CacheOutcome, ProgramCache};
pub use dynamic_uniform::DynamicUniform;
pub(crate) use interface::split_index;
pub use interface::{ArrayLayout, BlockInfo, BlockMember, Variable};
pub use linked::Program;
pub(crate) use outputs::Written;
pub(crate) use reflect::Primitive;
pub(crate) use slots::Slot;
pub use slots::{StorageBlockSlot, StorageImageSlot, TextureSlot, UniformBlockSlot};
pub(crate) use unfed::Unfed;
pub use uniform::Uniform;
pub use uniform_value::UniformValue;
pub use value::Value;
