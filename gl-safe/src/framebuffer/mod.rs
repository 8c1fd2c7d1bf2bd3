//! Targets to render to.

mod blit;
mod builder;
mod empty;
mod foreign;
mod invalidate;
mod muting;
mod read;
mod readback;
mod samples;
mod target;

pub use blit::Blit;
pub use builder::FramebufferBuilder;
pub use invalidate::Aspects;
pub use read::Pixel;
pub use readback::Readback;
pub use target::Framebuffer;
