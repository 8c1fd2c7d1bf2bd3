use gl_sys::gl::{self, types::GLenum};

use crate::catalog::Feature;

/// What a [`Query`](crate::Query) measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum QueryKind {
    /// How many samples pass the depth and stencil tests.
    #[doc(alias = "GL_SAMPLES_PASSED")]
    SamplesPassed,
    /// 1 if any sample passes them, and otherwise 0.
    #[doc(alias = "GL_ANY_SAMPLES_PASSED")]
    AnySamplesPassed,
    /// How many primitives the last stage before the rasteriser makes.
    #[doc(alias = "GL_PRIMITIVES_GENERATED")]
    PrimitivesGenerated,
    /// How many primitives transform feedback writes.
    #[doc(alias = "GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN")]
    PrimitivesCaptured,
    /// The GPU's time, in nanoseconds.
    #[doc(alias = "GL_TIME_ELAPSED")]
    TimeElapsed,
    /// The GPU's clock, in nanoseconds, at a [`stamp`](crate::Query::stamp).
    #[doc(alias = "GL_TIMESTAMP")]
    Timestamp,
    /// As `AnySamplesPassed`, but it may be quicker, and may give 1 where no sample passed.
    #[doc(alias = "GL_ANY_SAMPLES_PASSED_CONSERVATIVE")]
    AnySamplesConservative,
    /// 1 if a capture had no room for a primitive, and otherwise 0.
    #[doc(alias = "GL_TRANSFORM_FEEDBACK_OVERFLOW")]
    CaptureOverflow,
    /// How many vertices draws hand over.
    #[doc(alias = "GL_VERTICES_SUBMITTED")]
    VerticesSubmitted,
    /// How many primitives draws hand over.
    #[doc(alias = "GL_PRIMITIVES_SUBMITTED")]
    PrimitivesSubmitted,
    /// How often the vertex shader runs.
    #[doc(alias = "GL_VERTEX_SHADER_INVOCATIONS")]
    VertexInvocations,
    /// How many patches the tessellation control shader takes.
    #[doc(alias = "GL_TESS_CONTROL_SHADER_PATCHES")]
    TessControlPatches,
    /// How often the tessellation evaluation shader runs.
    #[doc(alias = "GL_TESS_EVALUATION_SHADER_INVOCATIONS")]
    TessEvaluationInvocations,
    /// How often the geometry shader runs.
    #[doc(alias = "GL_GEOMETRY_SHADER_INVOCATIONS")]
    GeometryInvocations,
    /// How many primitives the geometry shader emits.
    #[doc(alias = "GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED")]
    GeometryPrimitives,
    /// How often the fragment shader runs.
    #[doc(alias = "GL_FRAGMENT_SHADER_INVOCATIONS")]
    FragmentInvocations,
    /// How often the compute shader runs.
    #[doc(alias = "GL_COMPUTE_SHADER_INVOCATIONS")]
    ComputeInvocations,
    /// How many primitives reach the clipper.
    #[doc(alias = "GL_CLIPPING_INPUT_PRIMITIVES")]
    ClippingInputs,
    /// How many primitives leave the clipper.
    #[doc(alias = "GL_CLIPPING_OUTPUT_PRIMITIVES")]
    ClippingOutputs,
}

impl QueryKind {
    /// The feature that a query of this kind needs. The counts of a stage need that stage's feature too.
    pub fn feature(self) -> Feature {
        self.parts().0
    }

    pub(super) fn stage_feature(self) -> Option<Feature> {
        match self {
            Self::TessControlPatches | Self::TessEvaluationInvocations => Some(Feature::Tessellation),
            Self::GeometryInvocations | Self::GeometryPrimitives => Some(Feature::GeometryShaders),
            Self::ComputeInvocations => Some(Feature::Compute),
            _ => None,
        }
    }

    /// For all streams, or for one.
    pub(super) fn target(self, is_of_one_stream: bool) -> GLenum {
        match self {
            Self::CaptureOverflow if is_of_one_stream => gl::TRANSFORM_FEEDBACK_STREAM_OVERFLOW,
            _ => self.parts().1,
        }
    }

    pub(super) fn is_occlusion(self) -> bool {
        matches!(self, Self::SamplesPassed | Self::AnySamplesPassed | Self::AnySamplesConservative)
    }

    /// Whether its result is 0 or 1.
    pub(super) fn is_boolean(self) -> bool {
        matches!(self, Self::AnySamplesPassed | Self::AnySamplesConservative | Self::CaptureOverflow)
    }

    pub(super) fn is_time(self) -> bool {
        matches!(self, Self::TimeElapsed | Self::Timestamp)
    }

    pub(super) fn has_streams(self) -> bool {
        matches!(self, Self::PrimitivesGenerated | Self::PrimitivesCaptured | Self::CaptureOverflow)
    }

    /// Whether a driver may have the feature, and give this counter no bits.
    pub(super) fn is_optional(self) -> bool {
        self == Self::Timestamp || self.feature() == Feature::PipelineStatistics
    }

    fn parts(self) -> (Feature, GLenum) {
        match self {
            Self::SamplesPassed => (Feature::SampleQueries, gl::SAMPLES_PASSED),
            Self::AnySamplesPassed => (Feature::OcclusionQueries, gl::ANY_SAMPLES_PASSED),
            Self::PrimitivesGenerated => (Feature::PrimitiveQueries, gl::PRIMITIVES_GENERATED),
            Self::PrimitivesCaptured => (Feature::TransformFeedback, gl::TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN),
            Self::TimeElapsed => (Feature::TimerQueries, gl::TIME_ELAPSED),
            Self::Timestamp => (Feature::TimerQueries, gl::TIMESTAMP),
            Self::AnySamplesConservative => (Feature::ConservativeQueries, gl::ANY_SAMPLES_PASSED_CONSERVATIVE),
            Self::CaptureOverflow => (Feature::OverflowQueries, gl::TRANSFORM_FEEDBACK_OVERFLOW),
            Self::VerticesSubmitted => (Feature::PipelineStatistics, gl::VERTICES_SUBMITTED),
            Self::PrimitivesSubmitted => (Feature::PipelineStatistics, gl::PRIMITIVES_SUBMITTED),
            Self::VertexInvocations => (Feature::PipelineStatistics, gl::VERTEX_SHADER_INVOCATIONS),
            Self::TessControlPatches => (Feature::PipelineStatistics, gl::TESS_CONTROL_SHADER_PATCHES),
            Self::TessEvaluationInvocations => (Feature::PipelineStatistics, gl::TESS_EVALUATION_SHADER_INVOCATIONS),
            Self::GeometryInvocations => (Feature::PipelineStatistics, gl::GEOMETRY_SHADER_INVOCATIONS),
            Self::GeometryPrimitives => (Feature::PipelineStatistics, gl::GEOMETRY_SHADER_PRIMITIVES_EMITTED),
            Self::FragmentInvocations => (Feature::PipelineStatistics, gl::FRAGMENT_SHADER_INVOCATIONS),
            Self::ComputeInvocations => (Feature::PipelineStatistics, gl::COMPUTE_SHADER_INVOCATIONS),
            Self::ClippingInputs => (Feature::PipelineStatistics, gl::CLIPPING_INPUT_PRIMITIVES),
            Self::ClippingOutputs => (Feature::PipelineStatistics, gl::CLIPPING_OUTPUT_PRIMITIVES),
        }
    }
}
