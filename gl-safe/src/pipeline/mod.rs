//! A program with the fixed state that it draws with.

mod blend;
mod builder;
mod fixed_function;
mod rare;
mod raster;

pub use blend::{AdvancedBlend, Blend, BlendEquation, BlendFactor, ColorMask, LogicOp};
pub(crate) use builder::FixedState;
pub use builder::{Pipeline, PipelineBuilder};
pub use fixed_function::{
    ClipDepth, ClipOrigin, Face, PolygonMode, ProvokingVertex, Stencil, StencilOp, Topology, Winding,
};
pub(crate) use raster::Raster;
