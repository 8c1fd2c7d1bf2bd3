//! The kinds of texture, and their targets.

use gl_sys::gl::{self, types::GLenum};

/// The kind of a texture, which decides the kind of sampler that reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TextureKind {
    /// For `sampler1D`.
    #[doc(alias = "GL_TEXTURE_1D")]
    D1,
    /// For `sampler2D`.
    #[doc(alias = "GL_TEXTURE_2D")]
    D2,
    /// For `sampler3D`.
    #[doc(alias = "GL_TEXTURE_3D")]
    D3,
    /// For `samplerCube`.
    #[doc(alias = "GL_TEXTURE_CUBE_MAP")]
    Cube,
    /// For `sampler1DArray`.
    #[doc(alias = "GL_TEXTURE_1D_ARRAY")]
    D1Array,
    /// For `sampler2DArray`.
    #[doc(alias = "GL_TEXTURE_2D_ARRAY")]
    D2Array,
    /// For `samplerCubeArray`.
    #[doc(alias = "GL_TEXTURE_CUBE_MAP_ARRAY")]
    CubeArray,
    /// For `sampler2DRect`.
    #[doc(alias = "GL_TEXTURE_RECTANGLE")]
    Rectangle,
    /// For `samplerBuffer`.
    #[doc(alias = "GL_TEXTURE_BUFFER")]
    Buffer,
    /// For `sampler2DMS`.
    #[doc(alias = "GL_TEXTURE_2D_MULTISAMPLE")]
    Multisample,
    /// For `sampler2DMSArray`.
    #[doc(alias = "GL_TEXTURE_2D_MULTISAMPLE_ARRAY")]
    MultisampleArray,
    /// For `samplerExternalOES`: a picture from a camera or a video, which only a sampler can read.
    #[doc(alias = "GL_TEXTURE_EXTERNAL_OES")]
    External,
}

impl TextureKind {
    pub(crate) const ALL: [Self; 12] = [
        Self::D1,
        Self::D2,
        Self::D3,
        Self::Cube,
        Self::D1Array,
        Self::D2Array,
        Self::CubeArray,
        Self::Rectangle,
        Self::Buffer,
        Self::Multisample,
        Self::MultisampleArray,
        Self::External,
    ];

    #[inline]
    pub(crate) fn target(self) -> GLenum {
        match self {
            Self::D1 => gl::TEXTURE_1D,
            Self::D2 => gl::TEXTURE_2D,
            Self::D3 => gl::TEXTURE_3D,
            Self::Cube => gl::TEXTURE_CUBE_MAP,
            Self::D1Array => gl::TEXTURE_1D_ARRAY,
            Self::D2Array => gl::TEXTURE_2D_ARRAY,
            Self::CubeArray => gl::TEXTURE_CUBE_MAP_ARRAY,
            Self::Rectangle => gl::TEXTURE_RECTANGLE,
            Self::Buffer => gl::TEXTURE_BUFFER,
            Self::Multisample => gl::TEXTURE_2D_MULTISAMPLE,
            Self::MultisampleArray => gl::TEXTURE_2D_MULTISAMPLE_ARRAY,
            Self::External => gl::TEXTURE_EXTERNAL_OES,
        }
    }

    /// The state that says which texture of this kind the active unit has.
    pub(crate) fn binding(self) -> GLenum {
        match self {
            Self::D1 => gl::TEXTURE_BINDING_1D,
            Self::D2 => gl::TEXTURE_BINDING_2D,
            Self::D3 => gl::TEXTURE_BINDING_3D,
            Self::Cube => gl::TEXTURE_BINDING_CUBE_MAP,
            Self::D1Array => gl::TEXTURE_BINDING_1D_ARRAY,
            Self::D2Array => gl::TEXTURE_BINDING_2D_ARRAY,
            Self::CubeArray => gl::TEXTURE_BINDING_CUBE_MAP_ARRAY,
            Self::Rectangle => gl::TEXTURE_BINDING_RECTANGLE,
            Self::Buffer => gl::TEXTURE_BINDING_BUFFER,
            Self::Multisample => gl::TEXTURE_BINDING_2D_MULTISAMPLE,
            Self::MultisampleArray => gl::TEXTURE_BINDING_2D_MULTISAMPLE_ARRAY,
            Self::External => gl::TEXTURE_BINDING_EXTERNAL_OES,
        }
    }

    /// Whether it has one level, and cannot be repeated.
    pub(crate) fn only_clamps(self) -> bool {
        matches!(self, Self::Rectangle | Self::External)
    }

    /// Whether its texels belong to something that is no texture, so that no transfer or attachment can reach them.
    pub(crate) fn is_opaque(self) -> bool {
        matches!(self, Self::Buffer | Self::External)
    }

    /// The kind of one of its layers, slices or faces.
    pub(crate) fn of_one_layer(self) -> Self {
        match self {
            Self::D3 | Self::Cube | Self::D2Array | Self::CubeArray => Self::D2,
            Self::D1Array => Self::D1,
            Self::MultisampleArray => Self::Multisample,
            flat => flat,
        }
    }

    pub(crate) fn is_multisample(self) -> bool {
        matches!(self, Self::Multisample | Self::MultisampleArray)
    }

    /// Whether a sampler's settings apply to it.
    #[inline]
    pub(crate) fn is_plain(self) -> bool {
        !matches!(self, Self::Buffer | Self::Multisample | Self::MultisampleArray)
    }
}
