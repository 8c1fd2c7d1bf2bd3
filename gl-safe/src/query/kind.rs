use gl_sys::gl::{self, types::GLenum};

use crate::catalog::Feature;

/// What a [`Query`](crate::Query) measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum QueryKind {
    /// How many samples pass the depth and stencil tests.
    SamplesPassed,
    /// 1 if any sample passes them, and otherwise 0.
    AnySamplesPassed,
    /// How many primitives the last stage before the rasteriser makes.
    PrimitivesGenerated,
    /// How many primitives transform feedback writes.
    PrimitivesCaptured,
    /// The GPU's time, in nanoseconds.
    TimeElapsed,
    /// The GPU's clock, in nanoseconds, at a [`stamp`](crate::Query::stamp).
    Timestamp,
    /// As `AnySamplesPassed`, but it may be quicker, and may give 1 where no sample passed.
    AnySamplesConservative,
    /// 1 if a capture had no room for a primitive, and otherwise 0.
    CaptureOverflow,
    /// How many vertices draws hand over.
    VerticesSubmitted,
    /// How many primitives draws hand over.
    PrimitivesSubmitted,
    /// How often the vertex shader runs.
    VertexInvocations,
    /// How many patches the tessellation control shader takes.
    TessControlPatches,
    /// How often the tessellation evaluation shader runs.
    TessEvaluationInvocations,
    /// How often the geometry shader runs.
    GeometryInvocations,
    /// How many primitives the geometry shader emits.
    GeometryPrimitives,
    /// How often the fragment shader runs.
    FragmentInvocations,
    /// How often the compute shader runs.
    ComputeInvocations,
    /// How many primitives reach the clipper.
    ClippingInputs,
    /// How many primitives leave the clipper.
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
