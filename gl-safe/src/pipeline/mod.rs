//! A program with the fixed state that it draws with.

mod blend;
mod builder;
mod fixed_function;
mod raster;

pub use blend::{Blend, BlendEquation, BlendFactor, ColorMask};
pub(crate) use builder::Fixed;
pub use builder::{Pipeline, PipelineBuilder};
pub use fixed_function::{ClipDepth, ClipOrigin, Face, PolygonMode, Stencil, StencilOp, Topology, Winding};
pub(crate) use raster::Raster;
