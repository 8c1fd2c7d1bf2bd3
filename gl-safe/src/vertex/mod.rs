//! Vertex input: which bytes feed a program, and which draws stay inside them.

mod array;
mod attribute;
mod builder;
mod call;
mod derived;
mod format;
mod layout;
mod matching;
mod recorded;
mod stream;
mod wiring;

pub use array::VertexArray;
pub(crate) use array::{DrawLimits, FullDraw};
#[allow(unused_imports, reason = "only the cargo features of maths crates use it")]
pub(crate) use attribute::Form;
pub use attribute::{Attribute, AttributeType, Vertex};
pub use builder::VertexArrayBuilder;
pub use call::Draw;
pub(crate) use call::{CheckedDraw, IndexChecks};
pub use format::{AttributeFormat, Component};
pub use layout::{Input, VertexLayout};
pub(crate) use recorded::Revision;
