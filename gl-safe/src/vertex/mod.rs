//! Vertex input: which bytes feed a program, and which draws stay inside them.

mod array;
mod attribute;
mod call;
mod wiring;

pub(crate) use array::{Reach, Whole};
pub use array::{VertexArray, VertexArrayBuilder};
#[cfg(any(feature = "glam", feature = "mint"))]
pub(crate) use attribute::Form;
pub use attribute::{Attribute, AttributeType, Vertex};
pub use call::Draw;
pub(crate) use call::{Call, Values};
