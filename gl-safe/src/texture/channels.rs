//! Which channels of a texture a sampler gives.

use gl_sys::gl::{self, types::GLenum};

use super::Texture;
use crate::catalog::{Feature, tables};
use crate::context::Gl;
use crate::error::{Error, Rule};
use crate::format::Format;

/// Where a channel that a shader reads comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Swizzle {
    #[doc(alias = "GL_RED")]
    Red,
    #[doc(alias = "GL_GREEN")]
    Green,
    #[doc(alias = "GL_BLUE")]
    Blue,
    #[doc(alias = "GL_ALPHA")]
    Alpha,
    #[doc(alias = "GL_ZERO")]
    Zero,
    #[doc(alias = "GL_ONE")]
    One,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Channels {
    pub swizzle: Option<[Swizzle; 4]>,
    pub wants_stencil: bool,
}

impl Channels {
    /// Whether a texture of this format gives its stencil in place of its depth.
    pub fn samples_stencil(self, format: Format) -> bool {
        self.wants_stencil && format.has_depth()
    }

    pub fn check(self, gl: Gl<'_>, format: Format) -> Result<(), Error> {
        if self.wants_stencil && !format.has_stencil() {
            return Err(Error::from(Rule::PixelType).with_detail(format_args!("{format} has no stencil to sample")));
        }
        gl.context().require_needed([
            (self.swizzle.is_some(), Feature::TextureSwizzle),
            (self.samples_stencil(format), Feature::StencilSampling),
        ])
    }

    /// The texture is bound, and `check` has passed.
    pub fn apply(self, gl: Gl<'_>, texture: &Texture) -> Result<(), Error> {
        let parameter = gl.table::<tables::Textures>()?.TexParameteri;
        // SAFETY: it takes no pointer.
        let set = |name, value: GLenum| unsafe { parameter(texture.shape().kind.target(), name, value as i32) };
        let channels = [gl::TEXTURE_SWIZZLE_R, gl::TEXTURE_SWIZZLE_G, gl::TEXTURE_SWIZZLE_B, gl::TEXTURE_SWIZZLE_A];
        for (channel, source) in channels.into_iter().zip(self.swizzle.into_iter().flatten()) {
            set(channel, [gl::RED, gl::GREEN, gl::BLUE, gl::ALPHA, gl::ZERO, gl::ONE][source as usize]);
        }
        if self.samples_stencil(texture.format()) {
            set(gl::DEPTH_STENCIL_TEXTURE_MODE, gl::STENCIL_INDEX);
        }
        Ok(())
    }
}
