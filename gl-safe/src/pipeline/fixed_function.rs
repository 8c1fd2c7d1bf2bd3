//! The values that a pipeline is described with.

use gl_sys::gl::{self, types::GLenum};

use super::blend::gl_enum;
use crate::geometry::Compare;
use crate::program::Primitive;

/// How vertices are joined into primitives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Topology {
    /// Their size is the shader's `gl_PointSize`, on GL as on ES.
    #[doc(alias = "GL_POINTS")]
    Points,
    #[doc(alias = "GL_LINES")]
    Lines,
    #[doc(alias = "GL_LINE_STRIP")]
    LineStrip,
    #[doc(alias = "GL_LINE_LOOP")]
    LineLoop,
    #[default]
    #[doc(alias = "GL_TRIANGLES")]
    Triangles,
    #[doc(alias = "GL_TRIANGLE_STRIP")]
    TriangleStrip,
    #[doc(alias = "GL_TRIANGLE_FAN")]
    TriangleFan,
    /// This and the next three need [`Feature::GeometryShaders`](crate::Feature::GeometryShaders).
    #[doc(alias = "GL_LINES_ADJACENCY")]
    LinesAdjacency,
    #[doc(alias = "GL_LINE_STRIP_ADJACENCY")]
    LineStripAdjacency,
    #[doc(alias = "GL_TRIANGLES_ADJACENCY")]
    TrianglesAdjacency,
    #[doc(alias = "GL_TRIANGLE_STRIP_ADJACENCY")]
    TriangleStripAdjacency,
    /// Patches of this many vertices, for tessellation.
    #[doc(alias = "GL_PATCHES")]
    Patches(u32),
}

impl Topology {
    pub(crate) fn parts(self) -> (GLenum, Primitive) {
        match self {
            Self::Points => (gl::POINTS, Primitive::Points),
            Self::Lines => (gl::LINES, Primitive::Lines),
            Self::LineStrip => (gl::LINE_STRIP, Primitive::Lines),
            Self::LineLoop => (gl::LINE_LOOP, Primitive::Lines),
            Self::Triangles => (gl::TRIANGLES, Primitive::Triangles),
            Self::TriangleStrip => (gl::TRIANGLE_STRIP, Primitive::Triangles),
            Self::TriangleFan => (gl::TRIANGLE_FAN, Primitive::Triangles),
            Self::LinesAdjacency => (gl::LINES_ADJACENCY, Primitive::LinesAdjacency),
            Self::LineStripAdjacency => (gl::LINE_STRIP_ADJACENCY, Primitive::LinesAdjacency),
            Self::TrianglesAdjacency => (gl::TRIANGLES_ADJACENCY, Primitive::TrianglesAdjacency),
            Self::TriangleStripAdjacency => (gl::TRIANGLE_STRIP_ADJACENCY, Primitive::TrianglesAdjacency),
            Self::Patches(_) => (gl::PATCHES, Primitive::Patches),
        }
    }

    /// The vertices of the separate primitives that this many make.
    pub(crate) fn separated(self, count: u32) -> u64 {
        let count = u64::from(count);
        match self {
            Self::Lines => count / 2 * 2,
            Self::LineStrip => count.saturating_sub(1) * 2,
            Self::LineLoop if count < 2 => 0,
            Self::LineLoop => count * 2,
            Self::Triangles => count / 3 * 3,
            Self::TriangleStrip | Self::TriangleFan => count.saturating_sub(2) * 3,
            _ => count,
        }
    }
}

gl_enum! {
    /// A side of a triangle.
    Face {
        #[doc(alias = "GL_FRONT")]
        Front = FRONT,
        #[doc(alias = "GL_BACK")]
        Back = BACK,
    }
}

gl_enum! {
    /// The order of a triangle's corners on the screen.
    Winding {
        #[doc(alias = "GL_CCW")]
        CounterClockwise = CCW,
        #[doc(alias = "GL_CW")]
        Clockwise = CW,
    }
}

gl_enum! {
    /// What is drawn of a triangle.
    #[non_exhaustive]
    PolygonMode {
        #[doc(alias = "GL_FILL")]
        Fill = FILL,
        /// Its edges.
        #[doc(alias = "GL_LINE")]
        Line = LINE,
        /// Its corners.
        #[doc(alias = "GL_POINT")]
        Point = POINT,
    }
}

gl_enum! {
    /// Where clip space's `y = -1` lands in a picture.
    ClipOrigin {
        /// As in GL.
        #[doc(alias = "GL_LOWER_LEFT")]
        LowerLeft = LOWER_LEFT,
        /// As in Vulkan.
        #[doc(alias = "GL_UPPER_LEFT")]
        UpperLeft = UPPER_LEFT,
    }
}

gl_enum! {
    /// The range of depth in clip space.
    ClipDepth {
        /// As in GL.
        #[doc(alias = "GL_NEGATIVE_ONE_TO_ONE")]
        NegativeOneToOne = NEGATIVE_ONE_TO_ONE,
        /// As in Vulkan, Metal and Direct3D. Reversed depth needs this to gain precision.
        #[doc(alias = "GL_ZERO_TO_ONE")]
        ZeroToOne = ZERO_TO_ONE,
    }
}

gl_enum! {
    /// Which vertex of a primitive gives it its `flat` outputs.
    ProvokingVertex {
        /// As in Vulkan, Metal and Direct3D.
        #[doc(alias = "GL_FIRST_VERTEX_CONVENTION")]
        First = FIRST_VERTEX_CONVENTION,
        /// As in GL.
        #[doc(alias = "GL_LAST_VERTEX_CONVENTION")]
        Last = LAST_VERTEX_CONVENTION,
    }
}

gl_enum! {
    /// What happens to a stencil value.
    StencilOp {
        #[doc(alias = "GL_KEEP")]
        Keep = KEEP,
        #[doc(alias = "GL_ZERO")]
        Zero = ZERO,
        /// It becomes the reference.
        #[doc(alias = "GL_REPLACE")]
        Replace = REPLACE,
        #[doc(alias = "GL_INVERT")]
        Invert = INVERT,
        #[doc(alias = "GL_INCR")]
        Increment = INCR,
        #[doc(alias = "GL_DECR")]
        Decrement = DECR,
        #[doc(alias = "GL_INCR_WRAP")]
        IncrementWrap = INCR_WRAP,
        #[doc(alias = "GL_DECR_WRAP")]
        DecrementWrap = DECR_WRAP,
    }
}

/// A stencil test, and what it writes.
///
/// ```
/// use gl_safe::{Compare, Stencil, StencilOp};
///
/// let mark = Stencil::new(Compare::Always, 1).on_pass(StencilOp::Replace);
/// let only_where_marked = Stencil::new(Compare::Equal, 1);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Stencil {
    pub(crate) compare: Compare,
    pub(crate) reference: u8,
    pub(crate) read_mask: u8,
    pub(crate) write_mask: u8,
    /// When the stencil test fails, when the depth test fails, and when both pass.
    pub(crate) ops: [StencilOp; 3],
}

impl Stencil {
    pub(super) fn has_values_of(self, other: Self) -> bool {
        [self.reference, self.read_mask, self.write_mask] == [other.reference, other.read_mask, other.write_mask]
    }

    /// Creates a test that passes where `reference` compares in this way to the stored value, and changes nothing.
    pub const fn new(compare: Compare, reference: u8) -> Self {
        Self { compare, reference, read_mask: u8::MAX, write_mask: u8::MAX, ops: [StencilOp::Keep; 3] }
    }

    /// Says what happens when the stencil test fails.
    pub const fn on_fail(mut self, op: StencilOp) -> Self {
        self.ops[0] = op;
        self
    }

    /// Says what happens when the stencil test passes and the depth test fails.
    pub const fn on_depth_fail(mut self, op: StencilOp) -> Self {
        self.ops[1] = op;
        self
    }

    /// Says what happens when both the stencil test and the depth test pass.
    pub const fn on_pass(mut self, op: StencilOp) -> Self {
        self.ops[2] = op;
        self
    }

    /// Says which bits of the stencil are compared, and which are written.
    #[doc(alias = "glStencilMask")]
    pub const fn masks(self, read: u8, write: u8) -> Self {
        Self { read_mask: read, write_mask: write, ..self }
    }
}
