use std::fmt;
use std::rc::Rc;

use gl_sys::gl::{self, types::GLenum};

use super::raster::{Output, Raster};
use super::{
    AdvancedBlend, Blend, BlendEquation, ClipDepth, ClipOrigin, ColorMask, Face, PolygonMode, Stencil, Topology,
    Winding,
};
use crate::catalog::{Feature, Id, Limit};
use crate::context::{ClipDistances, Context, Interned, equal_if_shared};
use crate::error::{Error, Rule};
use crate::geometry::Compare;
use crate::program::{Primitive, Program, WrittenTargets};
use crate::shader::{Elements, Stage};

/// A program with the fixed state that it draws with. Clones share it, and it keeps the program alive.
///
/// ```
/// use gl_safe::{Blend, Compare, Face, Pipeline};
///
/// # let gl = gl_safe::Context::headless()?;
/// # let program = gl_safe::Program::from_sources(&gl, "#version 330\nvoid main() { gl_Position = vec4(0); }", "#version 330\nvoid main() {}")?;
/// let opaque = Pipeline::builder(&program).depth_test(Compare::Less).cull(Face::Back);
/// let glass = opaque.clone().depth_write(false).blend(Blend::ALPHA).build()?;
/// let opaque = opaque.build()?;
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone)]
pub struct Pipeline(pub(crate) Rc<FixedState>);

pub(crate) struct FixedState {
    pub program: Program,
    pub topology: Topology,
    pub mode: GLenum,
    pub raster: Interned<Raster>,
}

impl Pipeline {
    /// Starts a pipeline that draws filled triangles, with no blending, depth test, stencil test or culling.
    pub fn builder(program: &Program) -> PipelineBuilder<'_> {
        PipelineBuilder { program, topology: Topology::Triangles, raster: Raster::DEFAULT, clip_distances: None }
    }

    /// The context that owns the pipeline.
    pub fn context(&self) -> &Context {
        self.program().context()
    }

    /// The program that the pipeline draws with.
    pub fn program(&self) -> &Program {
        &self.0.program
    }

    /// How the pipeline joins vertices into primitives.
    pub fn topology(&self) -> Topology {
        self.0.topology
    }
}

equal_if_shared!(Pipeline);

impl fmt::Debug for Pipeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let FixedState { program, topology, raster, .. } = &*self.0;
        f.debug_struct("Pipeline")
            .field("program", program)
            .field("topology", topology)
            .field("raster", &**raster)
            .finish()
    }
}

/// Collects the blending, tests and raster state of a new [`Pipeline`].
#[derive(Clone, Debug)]
#[must_use]
pub struct PipelineBuilder<'a> {
    program: &'a Program,
    topology: Topology,
    pub(super) raster: Raster,
    clip_distances: Option<Vec<u32>>,
}

impl PipelineBuilder<'_> {
    /// Says how vertices are joined into points, lines, triangles or patches.
    #[doc(alias("glPatchParameteri", "GL_PATCH_VERTICES"))]
    pub fn topology(self, topology: Topology) -> Self {
        Self { topology, ..self }
    }

    /// Lets the index [`RESTART`](crate::Index::RESTART) start a new strip, loop or fan. It needs
    /// [`Feature::PrimitiveRestart`].
    #[doc(alias("glPrimitiveRestartIndex", "GL_PRIMITIVE_RESTART", "GL_PRIMITIVE_RESTART_FIXED_INDEX"))]
    pub fn primitive_restart(self, restarts: bool) -> Self {
        self.with(|raster| raster.restarts = restarts)
    }

    /// Blends into every colour target that has no [settings of its own](Self::color_target).
    #[doc(alias("glBlendFunc", "GL_BLEND"))]
    pub fn blend(self, blend: Blend) -> Self {
        self.with(|raster| raster.output.blend = Some(blend))
    }

    /// Writes only these channels of every colour target that has no settings of its own.
    #[doc(alias = "glColorMask")]
    pub fn color_mask(self, mask: ColorMask) -> Self {
        self.with(|raster| raster.output.mask = mask)
    }

    /// Gives one colour target a blend and a mask of its own. It needs [`Feature::PerTargetBlending`].
    #[doc(alias("glColorMaski", "glBlendFunci", "glBlendFuncSeparatei", "glBlendEquationi"))]
    #[doc(alias("glBlendEquationSeparatei", "glEnablei", "glDisablei"))]
    pub fn color_target(mut self, index: usize, blend: Option<Blend>, mask: ColorMask) -> Self {
        let index = index.try_into().unwrap_or(u32::MAX);
        self.raster.own_outputs.retain(|(earlier, _)| *earlier != index);
        self.with(|raster| raster.own_outputs.push((index, Output { blend, mask })))
    }

    /// Sets the colour of [`BlendFactor::Constant`](crate::BlendFactor::Constant).
    #[doc(alias = "glBlendColor")]
    pub fn blend_constant(self, color: [f32; 4]) -> Self {
        self.with(|raster| raster.blend_constant = color)
    }

    /// Keeps a fragment whose depth compares in this way to the stored one, and stores its depth.
    #[doc(alias("glDepthFunc", "GL_DEPTH_TEST"))]
    pub fn depth_test(self, compare: Compare) -> Self {
        self.with(|raster| raster.depth_test = Some(compare))
    }

    /// Says whether a fragment that passes the depth test stores its depth. With no test, none does.
    #[doc(alias = "glDepthMask")]
    pub fn depth_write(self, writes: bool) -> Self {
        self.with(|raster| raster.writes_depth = writes)
    }

    /// Sets the stencil test, and what it writes, for both faces.
    #[doc(alias("glStencilFunc", "glStencilOp", "GL_STENCIL_TEST"))]
    pub fn stencil(self, stencil: Stencil) -> Self {
        self.stencil_faces(stencil, stencil)
    }

    /// Tests and writes the stencil, in one way for front faces and in another for back faces.
    #[doc(alias("glStencilFuncSeparate", "glStencilOpSeparate", "glStencilMaskSeparate"))]
    pub fn stencil_faces(self, front: Stencil, back: Stencil) -> Self {
        self.with(|raster| raster.stencil = Some([front, back]))
    }

    /// Drops the triangles that show this side.
    #[doc(alias("glCullFace", "GL_CULL_FACE"))]
    pub fn cull(self, face: Face) -> Self {
        self.with(|raster| raster.cull = Some(face))
    }

    /// Says which winding of its corners shows a triangle's front. The default is counter-clockwise.
    #[doc(alias = "glFrontFace")]
    pub fn front_face(self, winding: Winding) -> Self {
        self.with(|raster| raster.front = winding)
    }

    /// Adds `factor` times a triangle's slope and `units` least steps to its depth.
    #[doc(alias("glPolygonOffset", "GL_POLYGON_OFFSET_FILL"))]
    pub fn polygon_offset(self, factor: f32, units: f32) -> Self {
        self.with(|raster| raster.polygon_offset = Some([factor, units]))
    }

    /// Draws only the edges or corners of triangles. It needs [`Feature::PolygonMode`].
    #[doc(alias = "glPolygonMode")]
    pub fn polygon_mode(self, mode: PolygonMode) -> Self {
        self.with(|raster| raster.polygon_mode = mode)
    }

    /// Clamps depth to the near and far planes, in place of clipping. It needs [`Feature::DepthClamp`].
    #[doc(alias = "GL_DEPTH_CLAMP")]
    pub fn depth_clamp(self, clamps: bool) -> Self {
        self.with(|raster| raster.clamps_depth = clamps)
    }

    /// Chooses the conventions of clip space. Any but GL's need [`Feature::ClipControl`].
    #[doc(alias = "glClipControl")]
    pub fn clip_control(self, origin: ClipOrigin, depth: ClipDepth) -> Self {
        self.with(|raster| raster.clip = (origin, depth))
    }

    /// Clips by only these elements of `gl_ClipDistance`. By default it clips by all that the shader writes.
    ///
    /// Mesa's software drivers clip by all of them either way. An index must be below [`Limit::MaxClipDistances`].
    #[doc(alias = "GL_CLIP_DISTANCE0")]
    pub fn clip_distances(self, indices: impl IntoIterator<Item = u32>) -> Self {
        Self { clip_distances: Some(indices.into_iter().collect()), ..self }
    }

    /// Makes a fragment cover a share of its pixel's samples that follows its alpha.
    #[doc(alias = "GL_SAMPLE_ALPHA_TO_COVERAGE")]
    pub fn alpha_to_coverage(self, is_on: bool) -> Self {
        self.with(|raster| raster.alpha_to_coverage = is_on)
    }

    /// Turns the rasteriser off, for a draw that only captures. It needs [`Feature::TransformFeedback`].
    #[doc(alias = "GL_RASTERIZER_DISCARD")]
    pub fn discard_fragments(self, discards: bool) -> Self {
        self.with(|raster| raster.discards = discards)
    }

    /// Creates the pipeline, after checking its state against the program.
    ///
    /// # Errors
    ///
    /// - [`Error::Unsupported`] and [`Error::LimitExceeded`] for a setting.
    /// - [`Rule::NotGraphics`], [`Rule::Topology`], [`Rule::RestartWithPatches`], [`Rule::Blending`] and
    ///   [`Rule::RasterValue`].
    /// - [`Rule::BadStages`], [`Rule::OldBuiltIn`], [`Rule::SpecialProgram`], [`Rule::PointSize`] and
    ///   [`Rule::ClipDistances`] for what the program needs and would not get.
    pub fn build(&self) -> Result<Pipeline, Error> {
        let Self { program, topology, mut raster, .. } = self.clone();
        let context = program.context();
        let (mode, primitive) = topology.parts();
        let equations = raster.blends().flat_map(|blend| [blend.color.1, blend.alpha.1]);
        let is_dual = raster.blends().any(|blend| blend.reads_second_source() || blend.saturates_destination());
        let takes_extremes =
            equations.into_iter().any(|equation| matches!(equation, BlendEquation::Min | BlendEquation::Max));
        let needs = [
            (true, Feature::Drawing),
            (matches!(primitive, Primitive::LinesAdjacency | Primitive::TrianglesAdjacency), Feature::GeometryShaders),
            (primitive == Primitive::Patches, Feature::Tessellation),
            (raster.restarts, Feature::PrimitiveRestart),
            (takes_extremes, Feature::MinMaxBlending),
            (is_dual, Feature::DualSourceBlending),
            (raster.advanced_blend.is_some(), Feature::AdvancedBlending),
            (raster.offset_clamp != 0.0, Feature::OffsetClamp),
            (!raster.own_outputs.is_empty(), Feature::PerTargetBlending),
            (raster.polygon_mode != PolygonMode::Fill, Feature::PolygonMode),
            (raster.clamps_depth, Feature::DepthClamp),
            (raster.clip != Raster::DEFAULT.clip, Feature::ClipControl),
            (raster.discards, Feature::TransformFeedback),
            (Blend::mix_constants(raster.blends()), Feature::MixedBlendConstants),
            (raster.stencil.is_some_and(|[front, back]| !front.has_values_of(back)), Feature::TwoSidedStencilValues),
        ];
        context.require_needed(needs)?;
        raster.rare.iter().try_for_each(|rare| rare.check(context))?;
        raster
            .own_outputs
            .iter()
            .try_for_each(|(index, _)| context.limits().check(Limit::MaxColorTargets, u64::from(*index) + 1))?;
        if let Topology::Patches(vertices) = topology {
            context.limits().check(Limit::MaxPatchVertices, vertices)?;
            raster.patch_vertices = vertices;
        }
        let fits = program.0.primitives.input.map_or(primitive != Primitive::Patches, |taken| taken == primitive);
        let offsets = raster.polygon_offset.iter().flatten().chain([&raster.offset_clamp]);
        let is_finite = offsets.chain(&raster.blend_constant).all(|value| value.is_finite());
        let broken = [
            (program.work_group_size().is_some(), Rule::NotGraphics),
            (!Stage::are_complete(program.stages()), Rule::BadStages),
            (!fits || raster.patch_vertices == 0, Rule::Topology),
            (
                primitive == Primitive::Patches && raster.restarts && !restarts_patches(context)?,
                Rule::RestartWithPatches,
            ),
            (!is_finite, Rule::RasterValue),
        ];
        program.handle().check_rules(broken)?;
        // Raw GL may yet run before the first draw, which checks again.
        program.check_fed(true)?;
        self.check_point_size(primitive)?;
        self.check_blending()?;
        raster.fetches_incoherently = program.0.fragment.fetches_incoherently;
        raster.clip_distances = self.enabled_clip_distances()?;
        raster.has_point_size = program.0.writes_point_size;
        raster.written = program.0.fragment.written;
        if raster.written == WrittenTargets::NONE {
            raster.output.mask = ColorMask::empty();
            raster.own_outputs.clear();
        }
        let raster = context.state().interner.intern(raster);
        Ok(Pipeline(Rc::new(FixedState { program: program.clone(), topology, mode, raster })))
    }

    fn check_blending(&self) -> Result<(), Error> {
        let raster = &self.raster;
        let fragment = &self.program.0.fragment;
        let is_supported = |equation: &AdvancedBlend| {
            fragment.blend_support.iter().any(|name| name == "all_equations" || *name == equation.qualifier())
        };
        let has_logic_op = raster.rare.as_ref().is_some_and(|rare| rare.logic_op.is_some());
        let advice = if raster.blends().any(Blend::reads_second_source) && !fragment.may_have_second_source {
            "declare an output with `layout(location = 0, index = 1)`".to_owned()
        } else if let Some(equation) = raster.advanced_blend.filter(|equation| !is_supported(equation)) {
            format!("declare `layout(blend_support_{}) out;`", equation.qualifier())
        } else if raster.advanced_blend.is_some() && !raster.own_outputs.is_empty() {
            "leave `color_target` out".to_owned()
        } else if has_logic_op && (raster.advanced_blend.is_some() || raster.blends().next().is_some()) {
            "leave one of them out".to_owned()
        } else {
            return Ok(());
        };
        Err(self.program.handle().breaks(Rule::Blending).with_detail(advice))
    }

    /// Desktop GL, and the later stages of ES, have a size of 1 to fall back on.
    fn check_point_size(&self, primitive: Primitive) -> Result<(), Error> {
        let linked = &self.program.0;
        let is_es = !self.program.context().capabilities().support().has(Id::Desktop);
        let has_effect = linked.fragment.written != WrittenTargets::NONE
            || self.raster.depth_test.is_some()
            || self.raster.stencil.is_some();
        let is_from_vertex_shader = primitive == Primitive::Points && linked.primitives.output.is_none();
        let needs_size = is_es && is_from_vertex_shader && has_effect && !self.raster.discards;
        self.program.handle().check_rules([(needs_size && !linked.writes_point_size, Rule::PointSize)])
    }

    fn enabled_clip_distances(&self) -> Result<ClipDistances, Error> {
        let limits = self.program.context().limits();
        let Some(indices) = &self.clip_distances else {
            let Elements::These(written) = self.program.0.clip_distances else {
                return Err(self.program.handle().breaks(Rule::ClipDistances));
            };
            // Any that the driver lacks were in a branch that it did not compile.
            let present = ClipDistances::first(limits.of_driver(Limit::MaxClipDistances).unwrap_or(0));
            return Ok(ClipDistances(written & present.0));
        };
        let most = limits.get(Limit::MaxClipDistances).unwrap_or(0);
        indices.iter().try_fold(ClipDistances::NONE, |enabled, &index| {
            Limit::MaxClipDistances.check(u64::from(index) + 1, most.into())?;
            Ok(ClipDistances(enabled.0 | 1u32.unbounded_shl(index)))
        })
    }

    fn with(mut self, change: impl FnOnce(&mut Raster)) -> Self {
        change(&mut self.raster);
        self
    }
}

fn restarts_patches(context: &Context) -> Result<bool, Error> {
    let gl = context.activate()?;
    // SAFETY: it is one boolean, which the context has by the check beside it.
    Ok(gl.has(Id::PatchRestartQuery) && unsafe { gl.integer(gl::PRIMITIVE_RESTART_FOR_PATCHES_SUPPORTED) } != 0)
}
