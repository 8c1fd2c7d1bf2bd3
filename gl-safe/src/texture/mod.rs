//! Textures, renderbuffers and samplers.

mod allocate;
mod attachment;
mod builder;
mod copy;
mod image;
mod kinds;
mod levels;
mod object;
mod read;
mod region;
mod renderbuffer;
mod sampler;
mod sampling;
mod scratch;
mod shape;
mod widen;
mod write;

pub use attachment::Attachment;
pub use builder::{Swizzle, TextureBuilder};
pub(crate) use object::Stored;
pub use object::Texture;
pub use region::Region;
pub use renderbuffer::Renderbuffer;
pub use sampler::{Filter, Sampler, SamplerBuilder, Wrap};
pub(crate) use scratch::{Sink, check_complete, open_all_masks, read_color, zero_bound};
pub use shape::Shape;
