//! The state that few pipelines change, and which all others leave to the context's baseline.

use gl_sys::gl;

use super::{AdvancedBlend, LogicOp, PipelineBuilder, ProvokingVertex};
use crate::catalog::{Feature, Id, Limit, tables};
use crate::context::{Context, Gl};
use crate::error::{Error, Rule};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RareState {
    pub logic_op: Option<LogicOp>,
    pub(super) line_width: f32,
    has_smooth_lines: bool,
    point_size: f32,
    provoking_vertex: ProvokingVertex,
    shaded_share: Option<f32>,
    sample_mask: Option<u32>,
    /// The share, and whether the samples are inverted.
    sample_coverage: Option<(f32, bool)>,
    alpha_to_one: bool,
    is_multisampled: bool,
    outer_levels: [f32; 4],
    inner_levels: [f32; 2],
}

impl PipelineBuilder<'_> {
    /// Blends by an equation of image editors, in place of any [`blend`](Self::blend). It needs
    /// [`Feature::AdvancedBlending`].
    ///
    /// The fragment shader must name it, as in `layout(blend_support_multiply) out;`, and write one target. Draws stay in
    /// order, but primitives of one draw may overlap only with [`Feature::CoherentBlending`].
    #[doc(alias = "glBlendBarrier")]
    pub fn advanced_blend(mut self, equation: AdvancedBlend) -> Self {
        self.raster.advanced_blend = Some(equation);
        self
    }

    /// Combines colours bit by bit, in place of blending. It needs [`Feature::LogicOps`], and a target that holds neither
    /// floats nor sRGB.
    #[doc(alias("glLogicOp", "GL_COLOR_LOGIC_OP"))]
    pub fn logic_op(self, op: LogicOp) -> Self {
        self.with_rare(|rare| rare.logic_op = Some(op))
    }

    /// Sets the width of lines in pixels, up to [`Limit::MaxLineWidth`]. Many contexts have only 1.
    #[doc(alias = "glLineWidth")]
    pub fn line_width(self, pixels: f32) -> Self {
        self.with_rare(|rare| rare.line_width = pixels)
    }

    /// Multiplies the alpha of a line's pixels by how much of each it covers. It needs [`Feature::DesktopRasterization`].
    #[doc(alias = "GL_LINE_SMOOTH")]
    pub fn smooth_lines(self, is_on: bool) -> Self {
        self.with_rare(|rare| rare.has_smooth_lines = is_on)
    }

    /// Sets the size of points where the shader writes no `gl_PointSize`. It needs [`Feature::DesktopRasterization`].
    #[doc(alias = "glPointSize")]
    pub fn point_size(self, pixels: f32) -> Self {
        self.with_rare(|rare| rare.point_size = pixels)
    }

    /// Says which vertex gives a primitive its `flat` outputs. The first needs [`Feature::ProvokingVertex`].
    #[doc(alias = "glProvokingVertex")]
    pub fn provoking_vertex(self, vertex: ProvokingVertex) -> Self {
        self.with_rare(|rare| rare.provoking_vertex = vertex)
    }

    /// Runs the fragment shader for at least this share of a pixel's samples, from 0 to 1. It needs
    /// [`Feature::SampleShading`].
    #[doc(alias("glMinSampleShading", "GL_SAMPLE_SHADING"))]
    pub fn sample_shading(self, share: f32) -> Self {
        self.with_rare(|rare| rare.shaded_share = Some(share))
    }

    /// Writes only the samples whose bits are set. It needs [`Feature::SampleMask`].
    #[doc(alias("glSampleMaski", "GL_SAMPLE_MASK"))]
    pub fn sample_mask(self, bits: u32) -> Self {
        self.with_rare(|rare| rare.sample_mask = Some(bits))
    }

    /// Writes only this share of each pixel's samples, from 0 to 1, or only the others if it is inverted.
    #[doc(alias("glSampleCoverage", "GL_SAMPLE_COVERAGE"))]
    pub fn sample_coverage(self, share: f32, is_inverted: bool) -> Self {
        self.with_rare(|rare| rare.sample_coverage = Some((share, is_inverted)))
    }

    /// Writes 1 in place of alpha to a multisample target, once the coverage has been taken from it. It needs
    /// [`Feature::DesktopRasterization`].
    #[doc(alias = "GL_SAMPLE_ALPHA_TO_ONE")]
    pub fn alpha_to_one(self, is_on: bool) -> Self {
        self.with_rare(|rare| rare.alpha_to_one = is_on)
    }

    /// Says whether edges cover single samples, as by default, or whole pixels. Turning it off needs
    /// [`Feature::DesktopRasterization`].
    #[doc(alias = "GL_MULTISAMPLE")]
    pub fn multisample(self, is_on: bool) -> Self {
        self.with_rare(|rare| rare.is_multisampled = is_on)
    }

    /// Sets the levels of a program that has no tessellation control shader, which are 1 by default. It needs
    /// [`Feature::DefaultTessellation`].
    #[doc(alias = "glPatchParameterfv")]
    pub fn tessellation_levels(self, outer: [f32; 4], inner: [f32; 2]) -> Self {
        self.with_rare(|rare| {
            rare.outer_levels = outer;
            rare.inner_levels = inner;
        })
    }

    /// Keeps the [`polygon_offset`](Self::polygon_offset) between 0 and this value. It needs [`Feature::OffsetClamp`].
    #[doc(alias = "glPolygonOffsetClamp")]
    pub fn polygon_offset_clamp(mut self, most: f32) -> Self {
        self.raster.offset_clamp = most;
        self
    }

    fn with_rare(mut self, change: impl FnOnce(&mut RareState)) -> Self {
        let mut rare = self.raster.rare.as_deref().copied().unwrap_or(RareState::DEFAULT);
        change(&mut rare);
        self.raster.rare = (rare != RareState::DEFAULT).then(|| Box::new(rare));
        self
    }
}

impl RareState {
    /// What the baseline has.
    pub const DEFAULT: Self = Self {
        logic_op: None,
        line_width: 1.0,
        has_smooth_lines: false,
        point_size: 1.0,
        provoking_vertex: ProvokingVertex::Last,
        shaded_share: None,
        sample_mask: None,
        sample_coverage: None,
        alpha_to_one: false,
        is_multisampled: true,
        outer_levels: [1.0; 4],
        inner_levels: [1.0; 2],
    };

    pub(super) fn check(&self, context: &Context) -> Result<(), Error> {
        let needs_desktop =
            self.has_smooth_lines || self.point_size != 1.0 || self.alpha_to_one || !self.is_multisampled;
        context.require_needed([
            (self.logic_op.is_some(), Feature::LogicOps),
            (needs_desktop, Feature::DesktopRasterization),
            (self.provoking_vertex == ProvokingVertex::First, Feature::ProvokingVertex),
            (self.shaded_share.is_some(), Feature::SampleShading),
            (self.sample_mask.is_some(), Feature::SampleMask),
            (self.outer_levels != [1.0; 4] || self.inner_levels != [1.0; 2], Feature::DefaultTessellation),
        ])?;
        let mut shares = self.shaded_share.into_iter().chain(self.sample_coverage.map(|(share, _)| share));
        let has_valid_shares = shares.all(|share| (0.0..=1.0).contains(&share));
        let has_valid_sizes = [self.line_width, self.point_size].iter().all(|size| size.is_finite() && *size > 0.0);
        let has_valid_levels = self.outer_levels.iter().chain(&self.inner_levels).all(|level| level.is_finite());
        let is_valid = has_valid_shares && has_valid_sizes && has_valid_levels;
        if !is_valid {
            return Err(Rule::RasterValue.into());
        }
        // Such a context reports the hardware's range, and refuses anything above 1 all the same.
        let has_only_thin_lines = context.description().flags().forward_compatible;
        let widest = context.limits().get(Limit::MaxLineWidth).filter(|_| !has_only_thin_lines).unwrap_or(1);
        Limit::MaxLineWidth.check(self.line_width.ceil() as u64, widest.max(1).into())
    }

    /// Sets all of it that the context has.
    #[cold]
    pub(super) fn apply(&self, gl: Gl<'_>, drawing: &tables::Drawing) {
        gl.leave_baseline();
        let switch = |name, is_on| gl.switch(drawing, name, is_on);
        let (coverage, is_inverted) = self.sample_coverage.unwrap_or((1.0, false));
        switch(gl::SAMPLE_COVERAGE, self.sample_coverage.is_some());
        // SAFETY: the only pointers are to all the levels that are read.
        unsafe {
            (drawing.SampleCoverage)(coverage, is_inverted.into());
            (drawing.LineWidth)(self.line_width);
            if let Some(table) = gl.optional::<tables::LogicOps>() {
                switch(gl::COLOR_LOGIC_OP, self.logic_op.is_some());
                (table.LogicOp)(self.logic_op.unwrap_or(LogicOp::Copy).gl_name());
            }
            if let Some(table) = gl.optional::<tables::DesktopRaster>().filter(|_| gl.has(Id::DesktopRasterization)) {
                switch(gl::LINE_SMOOTH, self.has_smooth_lines);
                switch(gl::SAMPLE_ALPHA_TO_ONE, self.alpha_to_one);
                switch(gl::MULTISAMPLE, self.is_multisampled);
                (table.PointSize)(self.point_size);
            }
            if let Some(table) = gl.optional::<tables::ProvokingVertex>() {
                (table.ProvokingVertex)(self.provoking_vertex.gl_name());
            }
            if let Some(table) = gl.optional::<tables::SampleShading>() {
                switch(gl::SAMPLE_SHADING, self.shaded_share.is_some());
                (table.MinSampleShading)(self.shaded_share.unwrap_or(0.0));
            }
            if let Some(table) = gl.optional::<tables::SampleMask>() {
                switch(gl::SAMPLE_MASK, self.sample_mask.is_some());
                (table.SampleMaski)(0, self.sample_mask.unwrap_or(u32::MAX));
            }
            if let Some(table) = gl.optional::<tables::DefaultTessellation>() {
                (table.PatchParameterfv)(gl::PATCH_DEFAULT_OUTER_LEVEL, self.outer_levels.as_ptr());
                (table.PatchParameterfv)(gl::PATCH_DEFAULT_INNER_LEVEL, self.inner_levels.as_ptr());
            }
        }
    }
}
