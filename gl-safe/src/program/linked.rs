use std::cell::Cell;
use std::rc::Rc;

use gl_sys::gl;

use super::reflect::{Primitives, Probe};
use super::resources::{Purpose, Resource};
use super::{BlockInfo, CacheOutcome, ProgramBuilder, Unfed, Variable, Written, access};
use crate::capabilities::Limit;
use crate::context::{Context, Gl, Handle, Interned, equal_if_shared, object_methods};
use crate::error::{Error, Rule, ShaderLog};
use crate::shader::{Elements, Source, Stage, Usage};

/// Linked shaders. Clones share the program.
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
#[derive(Clone)]
pub struct Program(pub(crate) Rc<Linked>);

pub(crate) struct Linked {
    pub handle: Handle,
    /// Equal for the programs of a context that have the same inputs.
    pub signature: Interned,
    pub primitives: Primitives,
    pub work_group_size: Option<[u32; 3]>,
    /// Whether it can write memory.
    pub writes: bool,
    /// Whether it draws, and a draw has nothing to check or order but its textures.
    pub is_plain: bool,
    /// Whether it may read `gl_DrawID`.
    pub reads_draw_id: bool,
    /// Those of the last stage before the rasteriser.
    pub clip_distances: Elements,
    pub writes_point_size: bool,
    pub written: Written,
    pub unfed: Option<Unfed>,
    /// The qualifier of each storage image, by its place among the resources.
    pub image_formats: Vec<Option<Box<str>>>,
    pub(super) resources: Vec<Resource>,
    inputs: Vec<Variable>,
    uniforms: Vec<Variable>,
    captured: Vec<Variable>,
    uniform_blocks: Vec<BlockInfo>,
    storage_blocks: Vec<BlockInfo>,
    history: History,
}

/// How a program came to be linked.
pub(super) struct History {
    pub stages: Vec<Stage>,
    pub is_spirv: bool,
    pub captures: bool,
    pub cache: CacheOutcome,
    pub warnings: Option<ShaderLog>,
}

impl Program {
    /// Compiles and links a vertex and a fragment shader.
    ///
    /// # Errors
    ///
    /// As for [`ProgramBuilder::build`].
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

    /// Starts a program of any stages.
    pub fn builder<'a>(context: &'a Context) -> ProgramBuilder<'a> {
        ProgramBuilder::new(context)
    }

    /// Its stages, in the order in which they run.
    pub fn stages(&self) -> &[Stage] {
        &self.0.history.stages
    }

    /// The active inputs of the vertex shader, by location.
    pub fn inputs(&self) -> &[Variable] {
        &self.0.inputs
    }

    /// The active uniforms outside blocks, samplers and images included.
    pub fn uniforms(&self) -> &[Variable] {
        &self.0.uniforms
    }

    /// The active uniform blocks.
    pub fn uniform_blocks(&self) -> &[BlockInfo] {
        &self.0.uniform_blocks
    }

    /// The active storage blocks.
    pub fn storage_blocks(&self) -> &[BlockInfo] {
        &self.0.storage_blocks
    }

    /// The outputs that transform feedback captures, in order.
    pub fn captured(&self) -> &[Variable] {
        &self.0.captured
    }

    /// The `local_size` of a compute program.
    #[inline]
    pub fn work_group_size(&self) -> Option<[u32; 3]> {
        self.0.work_group_size
    }

    /// What its [`ProgramCache`](crate::ProgramCache) did.
    pub fn cache_outcome(&self) -> CacheOutcome {
        self.0.history.cache
    }

    /// What the linker said, if anything.
    pub fn warnings(&self) -> Option<&ShaderLog> {
        self.0.history.warnings.as_ref()
    }

    pub(super) fn reflect(gl: Gl<'_>, handle: Handle, usages: &[Usage], history: History) -> Result<Self, Error> {
        let is_cut_short = &Cell::new(false);
        let probe = Probe::new(gl, &handle, is_cut_short)?;
        let inputs = probe.inputs();
        let mut uniforms = probe.uniforms()?;
        let (mut uniform_blocks, mut storage_blocks) = (probe.uniform_blocks(), probe.storage_blocks());
        gl.check()?;
        // Inputs that start at a later component may lie beside another.
        let locations = inputs.iter().filter(|input| input.component == 0).map(|input| u64::from(input.locations()));
        gl.check_limit(Limit::MaxVertexAttributes, locations.sum::<u64>())?;
        gl.edit_program(&handle)?;
        let mut resources = probe.bind_opaque(&mut uniforms, history.is_spirv)?;
        resources.extend(probe.bind_uniform_blocks(&mut uniform_blocks, history.is_spirv)?);
        resources.extend(probe.bind_storage_blocks(&mut storage_blocks, history.is_spirv)?);
        let uniforms: Vec<_> = uniforms.into_iter().map(|(_, uniform)| uniform).collect();
        let is_compute = history.stages == [Stage::Compute];
        let is_written = |resource: &Resource| match resource.purpose {
            Purpose::Image(_) => !access::is_readonly(usages, "uniform", &resource.name),
            Purpose::StorageBlock(_) => !access::is_readonly(usages, "buffer", &resource.name),
            _ => false,
        };
        let writes = resources.iter().any(is_written);
        let image_format = |resource: &Resource| match resource.purpose {
            Purpose::Image(_) => access::image_format(usages, &resource.name),
            _ => None,
        };
        let last_stage = history.stages.iter().rfind(|stage| **stage != Stage::Fragment);
        let last_shaders = || usages.iter().filter(|usage| Some(&usage.stage) == last_stage);
        let unfed = probe.unfed(usages);
        let linked = Linked {
            signature: gl.state().interner.intern(format!("{inputs:?}")),
            primitives: probe.primitives(&history.stages)?,
            work_group_size: is_compute.then(|| probe.values(gl::COMPUTE_WORK_GROUP_SIZE).map(|size| size as u32)),
            writes,
            reads_draw_id: usages.iter().any(|usage| usage.reads_draw_id),
            is_plain: !is_compute && !writes && unfed.is_none(),
            clip_distances: last_shaders().fold(Elements::NONE, |all, usage| all.union(usage.clip_distances)),
            writes_point_size: last_shaders().any(|usage| usage.writes_point_size),
            written: probe.written(usages),
            unfed,
            image_formats: resources.iter().map(image_format).collect(),
            captured: if history.captures { probe.captured()? } else { Vec::new() },
            handle,
            resources,
            inputs,
            uniforms,
            uniform_blocks,
            storage_blocks,
            history,
        };
        let inputs = &linked.inputs;
        let overlaps_earlier = |at: usize| inputs[..at].iter().any(|earlier| earlier.overlaps(&inputs[at]));
        let broken = [
            (is_cut_short.get(), Rule::ProgramSize),
            ((0..inputs.len()).any(overlaps_earlier), Rule::SharedLocation),
            (linked.history.captures && !probe.is_captured_tightly(&linked.captured), Rule::CaptureLayout),
            (linked.work_group_size.is_some_and(|size| size.contains(&0)), Rule::SpecialProgram),
        ];
        gl.check().and(linked.handle.check_rules(broken)).map(|()| Self(Rc::new(linked)))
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

    pub(crate) fn resource_name(&self, index: usize) -> &str {
        &self.0.resources[index].name
    }
}

object_methods!(Program, showing stages);
equal_if_shared!(Program);
