use std::rc::Rc;

use super::combination::{Combination, Placement};
use super::reflect::Primitives;
use super::reflect_resources::Captured;
use super::resources::Resource;
use super::subroutines::SubroutineChoices;
use super::{BlockInfo, CacheOutcome, ProgramBuilder, UnfedInput, Variable, WrittenTargets};
use crate::context::{Context, Gl, Handle, Interned, Serial, equal_if_shared, object_methods};
use crate::error::{Error, ShaderLog};
use crate::shader::{Elements, Source, Stage};

/// Linked shaders, with all that is known of their inputs, uniforms and blocks. Clones share the program.
///
/// Look its uniforms, textures and blocks up once, which checks their types, and set them in a [`Pass`](crate::Pass).
/// Texture units and block bindings are assigned for you.
///
/// ```
/// use gl_safe::{Program, Source};
///
/// # let gl = gl_safe::Context::headless()?;
/// let vertex = Source::new("in vec4 position; void main() { gl_Position = position; }").portable();
/// let fragment = Source::new("uniform vec4 tint; out vec4 color; void main() { color = tint; }").portable();
/// let program = Program::from_sources(&gl, vertex, fragment)?;
/// assert_eq!(program.inputs()[0].name(), "position");
/// let tint = program.uniform::<[f32; 4]>("tint")?;
/// assert!(program.uniform::<f32>("tint").is_err());
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias("glCreateProgram", "glDeleteProgram"))]
#[derive(Clone)]
pub struct Program(pub(crate) Rc<Linked>);

/// The inputs of a program. Programs of one context with equal inputs have one serial, and share their vertex arrays.
pub(crate) type Signature = Interned<Vec<Variable>>;

pub(crate) struct Linked {
    pub handle: Handle,
    pub signature: Signature,
    pub primitives: Primitives,
    pub work_group_size: Option<[u32; 3]>,
    /// Whether it can write memory.
    pub writes: bool,
    /// Whether it draws, and a draw has nothing to check or order but its textures.
    pub is_plain: bool,
    /// Whether it may read `gl_DrawID`.
    pub reads_draw_id: bool,
    /// Whether it may read `gl_InstanceID` or `gl_BaseInstance`.
    pub reads_instance_id: bool,
    /// Those of the last stage before the rasteriser.
    pub clip_distances: Elements,
    pub writes_point_size: bool,
    pub fragment: FragmentFacts,
    pub unfed: Option<UnfedInput>,
    pub captured: Captured,
    pub(super) resources: Vec<Resource>,
    pub(super) inputs: Vec<Variable>,
    pub(super) uniforms: Vec<Variable>,
    pub(super) uniform_blocks: Vec<BlockInfo>,
    pub(super) storage_blocks: Vec<BlockInfo>,
    pub(super) counter_buffers: Vec<BlockInfo>,
    pub(super) subroutines: Vec<Rc<SubroutineChoices>>,
    /// The bindings that are set whenever it is used, since a combination may have changed them.
    pub(super) placements: Vec<Placement>,
    pub(super) combination: Option<Combination>,
    pub(super) history: LinkHistory,
}

/// What a pipeline needs to know of the fragment stage.
#[derive(Clone)]
pub(crate) struct FragmentFacts {
    pub written: WrittenTargets,
    pub outputs: Vec<Variable>,
    pub may_have_second_source: bool,
    /// Each `layout(blend_support_…)`, without its prefix.
    pub blend_support: Vec<String>,
    /// Whether it reads its target in a way that needs a barrier after each draw.
    pub fetches_incoherently: bool,
}

/// How a program came to be linked.
pub(super) struct LinkHistory {
    pub stages: Vec<Stage>,
    pub is_spirv: bool,
    pub is_separable: bool,
    pub cache: CacheOutcome,
    pub warnings: Option<ShaderLog>,
}

impl Program {
    /// Compiles and links a vertex and a fragment shader.
    ///
    /// # Errors
    ///
    /// As for [`ProgramBuilder::build`].
    #[doc(alias("glCompileShader", "glLinkProgram"))]
    pub fn from_sources(
        context: &Context,
        vertex: impl Into<Source>,
        fragment: impl Into<Source>,
    ) -> Result<Self, Error> {
        Self::builder(context).source(Stage::Vertex, vertex).source(Stage::Fragment, fragment).build()
    }

    /// Compiles and links a compute shader.
    ///
    /// # Errors
    ///
    /// As for [`ProgramBuilder::build`].
    pub fn compute(context: &Context, source: impl Into<Source>) -> Result<Self, Error> {
        Self::builder(context).source(Stage::Compute, source).build()
    }

    /// Starts to describe a program with any stages.
    pub fn builder<'a>(context: &'a Context) -> ProgramBuilder<'a> {
        ProgramBuilder::new(context)
    }

    /// The stages of the program, in the order in which they run.
    pub fn stages(&self) -> &[Stage] {
        &self.0.history.stages
    }

    /// The active inputs of the vertex shader, by location.
    #[doc(alias("glGetActiveAttrib", "glGetAttribLocation"))]
    pub fn inputs(&self) -> &[Variable] {
        &self.0.inputs
    }

    /// The active uniforms outside blocks, samplers and images included.
    #[doc(alias = "glGetActiveUniform")]
    pub fn uniforms(&self) -> &[Variable] {
        &self.0.uniforms
    }

    /// The active uniform blocks.
    #[doc(alias("glGetActiveUniformBlockiv", "glGetActiveUniformBlockName", "glGetActiveUniformsiv"))]
    pub fn uniform_blocks(&self) -> &[BlockInfo] {
        &self.0.uniform_blocks
    }

    /// The active storage blocks.
    #[doc(alias("glGetProgramInterfaceiv", "glGetProgramResourceIndex", "glGetProgramResourceName"))]
    #[doc(alias = "glGetProgramResourceiv")]
    pub fn storage_blocks(&self) -> &[BlockInfo] {
        &self.0.storage_blocks
    }

    /// The outputs that transform feedback captures, in order.
    #[doc(alias = "glGetTransformFeedbackVarying")]
    pub fn captured(&self) -> &[Variable] {
        &self.0.captured.outputs
    }

    /// The bytes of one captured vertex in each buffer, or 0 for a buffer that is not written.
    pub fn capture_strides(&self) -> &[usize] {
        &self.0.captured.strides
    }

    /// The active outputs that the fragment shader declares, by location.
    #[doc(alias("glGetFragDataLocation", "glGetFragDataIndex"))]
    pub fn outputs(&self) -> &[Variable] {
        &self.0.fragment.outputs
    }

    /// The buffers of the program's atomic counters. Each is named `binding N`, and has its counters as members.
    #[doc(alias = "glGetActiveAtomicCounterBufferiv")]
    pub fn counter_buffers(&self) -> &[BlockInfo] {
        &self.0.counter_buffers
    }

    /// The `local_size` of a compute program.
    #[doc(alias = "GL_COMPUTE_WORK_GROUP_SIZE")]
    #[inline]
    pub fn work_group_size(&self) -> Option<[u32; 3]> {
        self.0.work_group_size
    }

    /// What the [`ProgramCache`](crate::ProgramCache) did when the program was built.
    pub fn cache_outcome(&self) -> CacheOutcome {
        self.0.history.cache
    }

    /// The log that the linker wrote for the program, if it wrote any.
    #[doc(alias = "glGetProgramInfoLog")]
    pub fn warnings(&self) -> Option<&ShaderLog> {
        self.0.history.warnings.as_ref()
    }

    #[inline]
    pub(crate) fn handle(&self) -> &Handle {
        &self.0.handle
    }

    /// Refuses it if it consumes something that nothing can supply, or has. Only foreign code can set some of that.
    pub(crate) fn check_fed(&self, may_raw_gl_have_run: bool) -> Result<(), Error> {
        let unfed = self.0.unfed.as_ref().filter(|unfed| !(unfed.can_be_set_by_raw_gl && may_raw_gl_have_run));
        unfed.map_or(Ok(()), |unfed| Err(unfed.explain(|rule| self.handle().breaks(rule))))
    }

    #[inline]
    pub(crate) fn resource_count(&self) -> usize {
        self.0.resources.len()
    }

    /// Sets what GL does not keep for it. It is in use.
    pub(crate) fn restore(&self, gl: Gl<'_>) -> Result<(), Error> {
        self.0.combination.iter().try_for_each(|combination| combination.bind(gl))?;
        self.0.placements.iter().try_for_each(|placement| placement.send(gl))?;
        self.0.subroutines.iter().try_for_each(|choices| choices.send(gl))
    }

    /// Its own serial, and those of the programs that it is combined from.
    pub(crate) fn uniform_holders(&self) -> impl Iterator<Item = Serial> {
        let parts = self.0.combination.iter().flat_map(|combination| &combination.parts);
        parts.chain([self]).map(|program| program.handle().serial())
    }

    pub(crate) fn image_format(&self, index: usize) -> Option<&str> {
        self.0.resources[index].image_format.as_deref()
    }

    pub(crate) fn resource_name(&self, index: usize) -> &str {
        &self.0.resources[index].name
    }
}

object_methods!(Program, showing stages);
equal_if_shared!(Program);
