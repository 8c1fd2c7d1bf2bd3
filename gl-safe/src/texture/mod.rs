//! Textures, renderbuffers and samplers.

mod allocate;
mod attachment;
mod average;
mod builder;
mod channels;
mod clear;
mod convert;
mod copy;
mod image;
mod kinds;
#[cfg(feature = "ktx2")]
mod ktx2;
mod levels;
mod object;
mod of_buffer;
mod read;
mod region;
mod renderbuffer;
mod sampler;
mod sampling;
mod scratch;
mod shape;
mod transfer;
mod view;
mod widen;
mod write;

pub use attachment::Attachment;
pub use builder::TextureBuilder;
pub use channels::Swizzle;
pub use convert::DataFormat;
pub use object::Texture;
pub(crate) use object::{TextureData, Traits};
pub use region::Region;
pub use renderbuffer::Renderbuffer;
pub use sampler::{BorderColor, Filter, Sampler, SamplerBuilder, Wrap};
pub(crate) use scratch::{ReadDestination, check_complete, open_all_masks, read_color, zero_bound};
pub use shape::Shape;
pub use view::ViewBuilder;
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub(crate) use {image::check_fit, region::Place};
