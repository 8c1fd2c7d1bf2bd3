use std::fmt;

use gl_sys::gl::{self, types::GLenum};

use crate::catalog::Feature;

/// The stage that a shader runs in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Stage {
    #[doc(alias = "GL_VERTEX_SHADER")]
    Vertex,
    #[doc(alias = "GL_TESS_CONTROL_SHADER")]
    TessControl,
    #[doc(alias = "GL_TESS_EVALUATION_SHADER")]
    TessEvaluation,
    #[doc(alias = "GL_GEOMETRY_SHADER")]
    Geometry,
    #[doc(alias = "GL_FRAGMENT_SHADER")]
    Fragment,
    #[doc(alias = "GL_COMPUTE_SHADER")]
    Compute,
}

impl Stage {
    /// The feature that a shader of this stage needs.
    pub fn feature(self) -> Feature {
        match self {
            Self::Vertex | Self::Fragment => Feature::Shaders,
            Self::TessControl | Self::TessEvaluation => Feature::Tessellation,
            Self::Geometry => Feature::GeometryShaders,
            Self::Compute => Feature::Compute,
        }
    }

    pub(crate) fn gl_bit(self) -> GLenum {
        match self {
            Self::Vertex => gl::VERTEX_SHADER_BIT,
            Self::TessControl => gl::TESS_CONTROL_SHADER_BIT,
            Self::TessEvaluation => gl::TESS_EVALUATION_SHADER_BIT,
            Self::Geometry => gl::GEOMETRY_SHADER_BIT,
            Self::Fragment => gl::FRAGMENT_SHADER_BIT,
            Self::Compute => gl::COMPUTE_SHADER_BIT,
        }
    }

    /// Whether these stages can run, with nothing else.
    pub(crate) fn are_complete(stages: &[Self]) -> bool {
        let has = |stage| stages.contains(&stage);
        let is_graphics =
            has(Self::Vertex) && !has(Self::Compute) && (has(Self::TessEvaluation) || !has(Self::TessControl));
        is_graphics || stages == [Self::Compute]
    }

    pub(crate) fn gl_type(self) -> GLenum {
        match self {
            Self::Vertex => gl::VERTEX_SHADER,
            Self::TessControl => gl::TESS_CONTROL_SHADER,
            Self::TessEvaluation => gl::TESS_EVALUATION_SHADER,
            Self::Geometry => gl::GEOMETRY_SHADER,
            Self::Fragment => gl::FRAGMENT_SHADER,
            Self::Compute => gl::COMPUTE_SHADER,
        }
    }
}

/// Such as `vertex shader`.
impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Vertex => "vertex shader",
            Self::TessControl => "tessellation control shader",
            Self::TessEvaluation => "tessellation evaluation shader",
            Self::Geometry => "geometry shader",
            Self::Fragment => "fragment shader",
            Self::Compute => "compute shader",
        })
    }
}
