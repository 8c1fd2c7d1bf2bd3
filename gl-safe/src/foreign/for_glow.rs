//! glow's context and handles.

use std::num::NonZeroU32;

use bytemuck::Pod;

use crate::buffer::{Buffer, Index, IndexBuffer};
use crate::catalog::Feature;
use crate::context::Context;
use crate::error::Error;
use crate::format::Format;
use crate::framebuffer::Framebuffer;
use crate::program::Program;
use crate::texture::{Renderbuffer, Sampler, Shape, Texture};
use crate::vertex::VertexArray;

impl Context {
    /// Creates a glow context for use inside [`with_raw_gl`](Self::with_raw_gl).
    ///
    /// This needs the cargo feature `glow`.
    ///
    /// It has only the commands that are confirmed here, and glow's `version` and `supported_extensions` are those of the
    /// emulation. For another version of glow, load it from [`get_proc_address`](Self::get_proc_address).
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::Shaders`].
    pub fn glow(&self) -> Result<glow::Context, Error> {
        self.require(Feature::Shaders)?;
        // SAFETY: glow only queries the context while it loads, through addresses that are confirmed or null.
        unsafe { self.with_raw_gl(|| glow::Context::from_loader_function(|name| self.get_proc_address(name))) }
    }
}

macro_rules! handles {
    ($($type:ident $(<$parameter:ident: $bound:ident>)?: $handle:ident,)*) => {$(
        impl $(<$parameter: $bound>)? $type $(<$parameter>)? {
            /// glow's handle of this object, which keeps its ownership. It is `None` where GL has no object, as for a window.
            ///
            /// This needs the cargo feature `glow`.
            pub fn glow_handle(&self) -> Option<glow::$handle> {
                NonZeroU32::new(self.raw_name()).map(glow::$handle)
            }
        }
    )*};
}

handles! {
    Buffer<T: Pod>: NativeBuffer,
    IndexBuffer<I: Index>: NativeBuffer,
    Framebuffer: NativeFramebuffer,
    Program: NativeProgram,
    Renderbuffer: NativeRenderbuffer,
    Sampler: NativeSampler,
    Texture: NativeTexture,
    VertexArray: NativeVertexArray,
}

impl<T: Pod> Buffer<T> {
    /// Takes over a buffer that glow made, as [`from_raw`](Self::from_raw) does for a GL name.
    ///
    /// This needs the cargo feature `glow`.
    ///
    /// # Errors
    ///
    /// As for `from_raw`.
    ///
    /// # Safety
    ///
    /// As for `from_raw`.
    pub unsafe fn from_glow(context: &Context, buffer: glow::NativeBuffer) -> Result<Self, Error> {
        // SAFETY: the caller makes the same promise.
        unsafe { Self::from_raw(context, buffer.0.get()) }
    }
}

impl Texture {
    /// Takes over a texture that glow made, as [`from_raw`](Self::from_raw) does for a GL name.
    ///
    /// This needs the cargo feature `glow`.
    ///
    /// # Errors
    ///
    /// As for `from_raw`.
    ///
    /// # Safety
    ///
    /// As for `from_raw`.
    pub unsafe fn from_glow(
        context: &Context,
        texture: glow::NativeTexture,
        shape: Shape,
        format: Format,
        levels: u32,
    ) -> Result<Self, Error> {
        // SAFETY: the caller makes the same promise.
        unsafe { Self::from_raw(context, texture.0.get(), shape, format, levels) }
    }
}
