use std::cell::Cell;
use std::ffi::CString;
use std::rc::Rc;

use gl_sys::gl;

use super::linked::History;
use super::reflect::Probe;
use super::{CacheOutcome, Program, ProgramCache};
use crate::capabilities::{Feature, Id, tables};
use crate::context::{Context, Gl, Handle};
use crate::error::{Error, ObjectKind, Rule, ShaderLog};
use crate::shader::{Code, Shader, Source, Stage, Usage, read_log};

/// Describes a [`Program`].
#[derive(Clone, Debug)]
#[must_use]
pub struct ProgramBuilder<'a> {
    context: &'a Context,
    sources: Vec<(Stage, Source)>,
    shaders: Vec<&'a Shader>,
    captured: Vec<String>,
    cache: Option<&'a ProgramCache>,
}

impl<'a> ProgramBuilder<'a> {
    pub(super) fn new(context: &'a Context) -> Self {
        Self { context, sources: Vec::new(), shaders: Vec::new(), captured: Vec::new(), cache: None }
    }

    /// Adds a stage, to be compiled unless the cache has the program.
    pub fn source(mut self, stage: Stage, source: impl Into<Source>) -> Self {
        self.sources.push((stage, source.into()));
        self
    }

    /// Adds a stage that is compiled already.
    pub fn shader(mut self, shader: &'a Shader) -> Self {
        self.shaders.push(shader);
        self
    }

    /// Names the outputs that [`Pass::draw_captured`](crate::Pass::draw_captured) writes, side by side with no padding.
    pub fn capture(mut self, outputs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.captured.extend(outputs.into_iter().map(Into::into));
        self
    }

    /// Loads the program from a cache if it is there, and stores it otherwise.
    pub fn cache(self, cache: &'a ProgramCache) -> Self {
        Self { cache: Some(cache), ..self }
    }

    /// Compiles and links it.
    ///
    /// # Errors
    ///
    /// - Those of [`Shader::new`], and [`Error::Link`].
    /// - [`Error::Unsupported`] or [`Error::LimitExceeded`] for what the shaders use.
    /// - [`Rule::BadStages`], [`Rule::StageTopology`], [`Rule::SharedBinding`], [`Rule::SharedLocation`],
    ///   [`Rule::CaptureLayout`], [`Rule::SpecialProgram`] and [`Rule::ProgramSize`].
    /// - [`Error::TypeMismatch`] for a uniform that this crate cannot set, such as an `atomic_uint`.
    pub fn build(&self) -> Result<Program, Error> {
        let prepare =
            |(stage, source): &(Stage, Source)| source.prepare(*stage, self.context.capabilities()).map(Rc::new);
        let mut sources = self.sources.iter().map(prepare).collect::<Result<Vec<_>, _>>()?;
        self.shaders.iter().try_for_each(|shader| shader.handle.check_owner(self.context))?;
        if !self.captured.is_empty() {
            self.context.require(Feature::TransformFeedback)?;
        }
        let code: Vec<_> =
            sources.iter().cloned().map(Code::Glsl).chain(self.shaders.iter().map(|it| it.code.clone())).collect();
        let mut history = History {
            stages: stages_of(&code)?,
            is_spirv: code.iter().any(|code| matches!(code, Code::Spirv { .. })),
            captures: !self.captured.is_empty(),
            cache: CacheOutcome::Unused,
            warnings: None,
        };

        if let Some(empty) = self.missing_fragment_shader(&code) {
            sources.push(prepare(&(Stage::Fragment, empty))?);
        }

        let usages: Vec<_> = code.iter().map(|code| Usage::of(code, self.context.capabilities())).collect();

        let gl = self.context.activate()?;
        let entry = self.cache.and_then(|cache| cache.entry(*gl, &code, &self.captured));
        if let Some(entry) = &entry {
            let handle = create(*gl)?;
            // A binary cannot be linked again, so one with its outputs elsewhere is a miss.
            if entry.load(&handle)? && !place_outputs(*gl, &handle, &usages)? {
                return Program::reflect(*gl, handle, &usages, History { cache: CacheOutcome::Loaded, ..history });
            }
        }
        let compiled = sources.into_iter().map(|source| Shader::compile(*gl, source)).collect::<Result<Vec<_>, _>>()?;
        let handle = create(*gl)?;
        entry.iter().for_each(|entry| entry.announce(&handle));
        let link = || self.link(*gl, &handle, compiled.iter().chain(self.shaders.iter().copied()));
        history.warnings = link()?;
        if place_outputs(*gl, &handle, &usages)? {
            history.warnings = link()?;
        }
        if let Some(entry) = entry {
            history.cache = entry.store(&handle)?;
        }
        Program::reflect(*gl, handle, &usages, history)
    }

    /// ES needs a fragment shader of the same version, even in a program that only captures or writes depth.
    fn missing_fragment_shader(&self, code: &[Code]) -> Option<Source> {
        let Code::Glsl(vertex) = code.iter().find(|code| code.stage() == Stage::Vertex)? else { return None };
        let version = vertex.for_driver.lines().next().filter(|line| line.contains("version")).unwrap_or_default();
        let is_missing = !self.context.capabilities().support().has(Id::Desktop)
            && code.iter().all(|code| code.stage() != Stage::Fragment);
        is_missing.then(|| format!("{version}\nvoid main() {{}}").into())
    }

    fn link<'s>(
        &self,
        gl: Gl<'_>,
        program: &Handle,
        stages: impl Iterator<Item = &'s Shader>,
    ) -> Result<Option<ShaderLog>, Error> {
        let shaders = gl.table::<tables::Shaders>()?;
        if !self.captured.is_empty() {
            let names = self.captured.iter().map(|name| CString::new(name.as_str())).collect::<Result<Vec<_>, _>>();
            let names =
                names.ok().filter(|names| names.iter().all(|name| !is_layout_marker(name))).ok_or(Rule::BadName)?;
            let pointers: Vec<_> = names.iter().map(|name| name.as_ptr()).collect();
            let set = gl.table::<tables::TransformFeedback>()?.TransformFeedbackVaryings;
            // SAFETY: the count is that of `pointers`, and each is to a terminated string in `names`.
            unsafe { set(program.name(), pointers.len() as i32, pointers.as_ptr(), gl::INTERLEAVED_ATTRIBS) };
        }
        let mut stages: Vec<_> = stages.collect();
        stages.sort_by_key(|shader| (shader.stage(), shader.handle.serial()));
        stages.dedup_by_key(|shader| shader.handle.serial());
        // Desktop GL can join several shaders of one stage.
        if stages.windows(2).any(|pair| pair[0].stage() == pair[1].stage()) {
            gl.require(Feature::ShaderLibraries)?;
        }
        // SAFETY: no call takes a pointer, and every name is alive in this context.
        unsafe {
            stages.iter().for_each(|shader| (shaders.AttachShader)(program.name(), shader.handle.name()));
            (shaders.LinkProgram)(program.name());
            stages.iter().for_each(|shader| (shaders.DetachShader)(program.name(), shader.handle.name()));
        }
        let (is_linked, raw) = read_log(program, gl::LINK_STATUS, shaders.GetProgramiv, shaders.GetProgramInfoLog);
        gl.check()?;
        // A linker does not say which shader a line number is of.
        let source = match &stages[..] {
            [Shader { code: Code::Glsl(only), .. }] => Some(only),
            _ => None,
        };
        let log = |headline: &str, raw| ShaderLog::new(headline.to_owned(), raw, |it| source?.quote(it));
        match (is_linked, raw.trim().is_empty()) {
            (false, _) => Err(Error::Link(log("the program did not link", raw))),
            (true, true) => Ok(None),
            (true, false) => Ok(Some(log("the program linked, with remarks", raw))),
        }
    }
}

fn create(gl: Gl<'_>) -> Result<Handle, Error> {
    // SAFETY: it takes no argument.
    let name = unsafe { (gl.table::<tables::Shaders>()?.CreateProgram)() };
    Handle::own(gl, ObjectKind::Program, name as usize)
}

/// Says whether any has moved.
fn place_outputs(gl: Gl<'_>, program: &Handle, usages: &[Usage]) -> Result<bool, Error> {
    Ok(Probe::new(gl, program, &Cell::new(false))?.place_outputs(usages))
}

fn stages_of(code: &[Code]) -> Result<Vec<Stage>, Error> {
    let mut stages: Vec<_> = code.iter().map(Code::stage).collect();
    stages.sort();
    stages.dedup();
    let has = |stage| stages.contains(&stage);
    let is_graphics =
        has(Stage::Vertex) && !has(Stage::Compute) && (has(Stage::TessEvaluation) || !has(Stage::TessControl));
    if is_graphics || stages == [Stage::Compute] { Ok(stages) } else { Err(Rule::BadStages.into()) }
}

/// These would make the captured outputs lie elsewhere than their sizes say.
fn is_layout_marker(name: &CString) -> bool {
    name.as_bytes() == b"gl_NextBuffer" || name.as_bytes().starts_with(b"gl_SkipComponents")
}
