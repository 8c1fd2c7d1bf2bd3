//! Drawing and computing.

mod attribute;
mod bindings;
mod blend;
mod call;
mod capture;
mod clear;
mod compute;
mod draws;
mod feedback;
mod fixed_function;
mod indirect;
mod multi;
mod ordering;
mod pass;
mod pipeline;
mod raster;
mod resources;
mod vertex_array;
mod vertex_input;

#[cfg(any(feature = "glam", feature = "mint"))]
pub(crate) use attribute::Form;
pub use attribute::{Attribute, AttributeType, Vertex};
pub use blend::{Blend, BlendEquation, BlendFactor, ColorMask};
pub use call::Draw;
pub use clear::ClearValue;
pub use fixed_function::{ClipDepth, ClipOrigin, Face, PolygonMode, Stencil, StencilOp, Topology, Winding};
pub use indirect::IndirectDraw;
pub use ordering::Barriers;
pub use pass::Pass;
pub use pipeline::{Pipeline, PipelineBuilder};
pub use vertex_array::{VertexArray, VertexArrayBuilder};
