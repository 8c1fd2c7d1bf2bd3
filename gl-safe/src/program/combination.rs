//! Separable programs that run as one.

use std::cell::Cell;
use std::rc::Rc;

use gl_sys::gl;

use super::linked::{FragmentFacts, LinkHistory, Linked};
use super::reflect::{Primitives, Probe};
use super::resources::{Resource, ResourceKind, check_bindings};
use super::{BlockInfo, CacheOutcome, Program, Variable};
use crate::catalog::{Id, tables};
use crate::context::{Gl, Handle, Serial};
use crate::error::{Error, ObjectKind, Rule, ShaderLog};
use crate::shader::{Stage, read_log};
use crate::sort::sort_by_numbers;

/// A GL program pipeline. It runs while no program is in use, so the program that stands for it has no name.
pub(super) struct Combination {
    handle: Handle,
    /// In the order of their stages.
    pub parts: Vec<Program>,
}

/// The binding of one resource of a separable program.
pub(super) struct Placement {
    program: u32,
    purpose: ResourceKind,
    /// The location of a sampler or an image, or the index of a block.
    place: u32,
    binding: u32,
}

impl Program {
    /// Joins [separable](crate::ProgramBuilder::separable) programs into one, with no compiling or linking.
    ///
    /// Look textures, images and blocks up in the result: those of the same name in several parts are one. Uniforms keep
    /// their values in the parts, so they are looked up in a part, or in the result if just one part has the name.
    ///
    /// ```
    /// use gl_safe::{Program, Source, Stage};
    ///
    /// # let gl = gl_safe::Context::headless()?;
    /// let part = |stage, text| Program::builder(&gl).source(stage, Source::new(text).portable_from(410, 310)).separable().build();
    /// let vertex = part(Stage::Vertex, "out gl_PerVertex { vec4 gl_Position; }; void main() { gl_Position = vec4(0); }")?;
    /// let red = part(Stage::Fragment, "out vec4 color; void main() { color = vec4(1, 0, 0, 1); }")?;
    /// let program = Program::combine(&vertex, [&red])?;
    /// # Ok::<(), gl_safe::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// - [`Rule::NotSeparable`], [`Rule::BadStages`] and [`Rule::StageTopology`].
    /// - [`Rule::StageInterface`] where the context can list a program's inputs and outputs, and [`Error::Link`] for what
    ///   the driver finds.
    /// - [`Error::TypeMismatch`] if two parts declare a texture, an image or a block differently.
    /// - [`Rule::SharedBinding`], [`Error::LimitExceeded`] and [`Error::WrongContext`].
    #[doc(alias("glGenProgramPipelines", "glDeleteProgramPipelines", "glBindProgramPipeline"))]
    #[doc(alias("glUseProgramStages", "glActiveShaderProgram", "glValidateProgramPipeline"))]
    #[doc(alias("glGetProgramPipelineiv", "glGetProgramPipelineInfoLog"))]
    pub fn combine<'a>(vertex: &'a Self, others: impl IntoIterator<Item = &'a Self>) -> Result<Self, Error> {
        let mut parts: Vec<_> = [vertex].into_iter().chain(others).cloned().collect();
        sort_by_numbers(&mut parts, |part| [part.stages().first().map_or(-1, |stage| *stage as i64)]);
        let gl = vertex.context().activate()?;
        let commands = gl.table::<tables::SeparablePrograms>()?;
        let stages = stages_of(*gl, &parts)?;
        parts.windows(2).try_for_each(|pair| check_interface(*gl, &pair[0], &pair[1]))?;
        let handle = Handle::generate(*gl, ObjectKind::ProgramPipeline, commands.GenProgramPipelines)?;
        for part in &parts {
            let bits = part.stages().iter().fold(0, |bits, stage| bits | stage.gl_bit());
            // SAFETY: it takes no pointer, and both names are alive in this context.
            unsafe { (commands.UseProgramStages)(handle.name(), bits, part.handle().name()) };
        }
        let linked = join(*gl, stages, Combination { handle, parts })?;
        linked.placements.iter().try_for_each(|placement| placement.send(*gl))?;
        linked.combination.iter().try_for_each(|combination| combination.validate(*gl))?;
        Ok(Self(Rc::new(linked)))
    }

    /// Directs `glUniform*` to the part with this serial, if it has one. It is in use.
    pub(crate) fn enter_part(&self, gl: Gl<'_>, part: Serial) -> Result<bool, Error> {
        let Some(combination) = &self.0.combination else { return Ok(false) };
        let Some(part) = combination.parts.iter().find(|known| known.handle().serial() == part) else {
            return Ok(false);
        };
        combination.bind(gl)?;
        let activate = gl.table::<tables::SeparablePrograms>()?.ActiveShaderProgram;
        // SAFETY: it takes no pointer, and both names are alive in this context.
        unsafe { activate(combination.handle.name(), part.handle().name()) };
        Ok(true)
    }
}

impl Combination {
    pub fn bind(&self, gl: Gl<'_>) -> Result<(), Error> {
        // SAFETY: it takes no pointer, and the name is alive in this context.
        unsafe { (gl.table::<tables::SeparablePrograms>()?.BindProgramPipeline)(self.handle.name()) };
        Ok(())
    }

    fn validate(&self, gl: Gl<'_>) -> Result<(), Error> {
        let commands = gl.table::<tables::SeparablePrograms>()?;
        // SAFETY: it takes no pointer.
        unsafe { (commands.ValidateProgramPipeline)(self.handle.name()) };
        let (is_valid, raw) = read_log(
            &self.handle,
            gl::VALIDATE_STATUS,
            commands.GetProgramPipelineiv,
            commands.GetProgramPipelineInfoLog,
        );
        gl.check()?;
        if is_valid {
            Ok(())
        } else {
            Err(Error::Link(ShaderLog::new("the programs do not fit each other".into(), raw, None)))
        }
    }
}

impl Placement {
    /// `None` if the binding cannot be changed.
    pub fn of(program: &Handle, resource: &Resource, binding: u32) -> Option<Self> {
        Some(Self { program: program.name(), purpose: resource.purpose, place: resource.movable_by?, binding })
    }

    /// Its program is alive in this context.
    pub fn send(&self, gl: Gl<'_>) -> Result<(), Error> {
        let Self { program, place, binding, .. } = *self;
        // SAFETY: no call takes a pointer.
        unsafe {
            match (self.purpose, gl.optional::<tables::MovableStorageBlocks>()) {
                (ResourceKind::UniformBlock(_), _) => {
                    (gl.table::<tables::UniformBlocks>()?.UniformBlockBinding)(program, place, binding)
                }
                (ResourceKind::StorageBlock(_), Some(table)) => {
                    (table.ShaderStorageBlockBinding)(program, place, binding)
                }
                (ResourceKind::Texture(_) | ResourceKind::Image(_), _) => {
                    (gl.table::<tables::SeparablePrograms>()?.ProgramUniform1i)(program, place as i32, binding as i32);
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn stages_of(gl: Gl<'_>, parts: &[Program]) -> Result<Vec<Stage>, Error> {
    let mut stages = Vec::new();
    for part in parts {
        part.handle().check_owner(gl.context())?;
        let comes_after = stages.last() < part.stages().first();
        part.handle().check_rules([(!part.0.history.is_separable || !comes_after, Rule::NotSeparable)])?;
        stages.extend(part.stages());
    }
    if Stage::are_complete(&stages) && stages != [Stage::Compute] { Ok(stages) } else { Err(Rule::BadStages.into()) }
}

/// Desktop GL leaves an input that nothing writes undefined, and reports nothing.
fn check_interface(gl: Gl<'_>, earlier: &Program, later: &Program) -> Result<(), Error> {
    let is_cut_short = &Cell::new(false);
    let outputs = Probe::new(gl, earlier.handle(), is_cut_short)?.stage_variables(gl::PROGRAM_OUTPUT);
    let inputs = Probe::new(gl, later.handle(), is_cut_short)?.stage_variables(gl::PROGRAM_INPUT);
    let is_written = |input: &&Variable| {
        let is_meant = |output: &&Variable| match input.location {
            ..0 => output.name == input.name,
            _ => output.location >= 0 && output.shares_location(input),
        };
        // Components of one location may be grouped differently, but not be another kind of number.
        let scalar = |variable: &Variable| variable.data_type.numbers().map(|numbers| numbers.scalar);
        outputs.iter().filter(is_meant).any(|output| scalar(output) == scalar(input))
    };
    match inputs.iter().find(|input| !is_written(input)) {
        Some(input) if gl.driver().has(Id::Desktop) => {
            Err(later.handle().breaks(Rule::StageInterface).with_detail(format_args!("it is {:?}", input.name)))
        }
        _ => Ok(()),
    }
}

fn join(gl: Gl<'_>, stages: Vec<Stage>, combination: Combination) -> Result<Linked, Error> {
    let parts = combination.parts.clone();
    let all = || parts.iter().map(|part| &*part.0);
    let first = &parts[0].0;
    let last = &parts[parts.len() - 1].0;
    let before_raster = all().rfind(|part| part.history.stages[0] != Stage::Fragment).unwrap_or(first);
    let mut linked = Linked {
        handle: Handle::nameless(gl.context(), ObjectKind::Program),
        signature: first.signature.clone(),
        primitives: all().try_fold(Primitives::default(), |earlier, part| earlier.then(part.primitives))?,
        work_group_size: None,
        writes: all().any(|part| part.writes),
        is_plain: false,
        reads_draw_id: first.reads_draw_id,
        reads_instance_id: first.reads_instance_id,
        clip_distances: before_raster.clip_distances,
        writes_point_size: before_raster.writes_point_size,
        fragment: FragmentFacts::clone(&last.fragment),
        unfed: all().find_map(|part| part.unfed.clone()),
        captured: before_raster.captured.clone(),
        resources: Vec::new(),
        inputs: first.inputs.clone(),
        uniforms: all().flat_map(|part| part.uniforms.clone()).collect(),
        uniform_blocks: Vec::new(),
        storage_blocks: Vec::new(),
        counter_buffers: Vec::new(),
        subroutines: all().flat_map(|part| part.subroutines.clone()).collect(),
        placements: Vec::new(),
        combination: Some(combination),
        history: LinkHistory {
            stages,
            is_spirv: false,
            is_separable: false,
            cache: CacheOutcome::Unused,
            warnings: None,
        },
    };
    for part in all() {
        part.resources.iter().try_for_each(|resource| linked.adopt(part, resource))?;
    }
    check_bindings(gl, &linked.resources).map(|()| linked)
}

impl Linked {
    /// Gives a resource of a part a binding, or that of an earlier part's resource of its name.
    fn adopt(&mut self, part: &Self, resource: &Resource) -> Result<(), Error> {
        let of_kind = || self.resources.iter().filter(|other| other.purpose.limit() == resource.purpose.limit());
        let Some(earlier) = of_kind().find(|other| other.name == resource.name).cloned() else {
            let binding = resource.movable_by.map_or(resource.binding, |_| of_kind().count() as u32);
            let purpose = self.add_block(part, resource.purpose);
            self.placements.extend(Placement::of(&part.handle, resource, binding));
            self.resources.push(Resource { binding, purpose, ..resource.clone() });
            return Ok(());
        };
        let is_alike = match (earlier.purpose, resource.purpose) {
            (ResourceKind::UniformBlock(own), ResourceKind::UniformBlock(its)) => {
                self.uniform_blocks[own].is_like(&part.uniform_blocks[its])
            }
            (ResourceKind::StorageBlock(own), ResourceKind::StorageBlock(its)) => {
                self.storage_blocks[own].is_like(&part.storage_blocks[its])
            }
            (ResourceKind::Counters(own), ResourceKind::Counters(its)) => {
                self.counter_buffers[own].absorb(&part.counter_buffers[its]);
                true
            }
            (own, its) => own == its && earlier.image_format == resource.image_format,
        };
        if !is_alike || (resource.movable_by.is_none() && resource.binding != earlier.binding) {
            return Err(Error::type_mismatch(&resource.name, "one thing in one part", "another in the next"));
        }
        self.placements.extend(Placement::of(&part.handle, resource, earlier.binding));
        Ok(())
    }

    fn add_block(&mut self, part: &Self, purpose: ResourceKind) -> ResourceKind {
        let add = |blocks: &mut Vec<BlockInfo>, block: &BlockInfo| {
            blocks.push(block.clone());
            blocks.len() - 1
        };
        match purpose {
            ResourceKind::UniformBlock(index) => {
                ResourceKind::UniformBlock(add(&mut self.uniform_blocks, &part.uniform_blocks[index]))
            }
            ResourceKind::StorageBlock(index) => {
                ResourceKind::StorageBlock(add(&mut self.storage_blocks, &part.storage_blocks[index]))
            }
            ResourceKind::Counters(index) => {
                ResourceKind::Counters(add(&mut self.counter_buffers, &part.counter_buffers[index]))
            }
            ResourceKind::Texture(_) | ResourceKind::Image(_) => purpose,
        }
    }
}

impl BlockInfo {
    fn is_like(&self, other: &Self) -> bool {
        self.size == other.size && self.members == other.members
    }

    /// Adds the counters that another part has in the same buffer.
    fn absorb(&mut self, other: &Self) {
        self.size = self.size.max(other.size);
        let new: Vec<_> = other.members.iter().filter(|member| !self.members.contains(member)).cloned().collect();
        self.members.extend(new);
        sort_by_numbers(&mut self.members, |member| [member.offset as i64]);
    }
}
