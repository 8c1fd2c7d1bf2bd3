//! Describing a program.

use std::rc::Rc;

use super::linkage::{Linkage, OutputPlace};
use super::pending::{PreparedProgram, ShaderChecks};
use super::{PendingProgram, Program, ProgramCache};
use crate::catalog::Id;
use crate::context::Context;
use crate::error::{Error, Rule};
use crate::shader::{Code, Shader, Source, Stage, Usage, in_one_version};
use crate::sort::sort_by_numbers;

/// Collects the stages and the settings of a new [`Program`].
///
/// ```
/// use gl_safe::{Program, Source, Stage};
///
/// # let gl = gl_safe::Context::headless()?;
/// let vertex = "in vec4 position; void main() { gl_Position = position; }";
/// let fragment = "out vec4 color; void main() { color = vec4(1); }";
/// let program = Program::builder(&gl)
///     .source(Stage::Vertex, Source::new(vertex).portable())
///     .source(Stage::Fragment, Source::new(fragment).portable())
///     .input_location("position", 3)
///     .build()?;
/// assert_eq!(program.inputs()[0].name(), "position");
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ProgramBuilder<'a> {
    context: &'a Context,
    sources: Vec<(Stage, Source)>,
    shaders: Vec<&'a Shader>,
    linkage: Linkage,
    cache: Option<&'a ProgramCache>,
}

impl<'a> ProgramBuilder<'a> {
    pub(super) fn new(context: &'a Context) -> Self {
        Self { context, sources: Vec::new(), shaders: Vec::new(), linkage: Linkage::default(), cache: None }
    }

    /// Adds a stage, to be compiled unless the cache has the program.
    pub fn source(mut self, stage: Stage, source: impl Into<Source>) -> Self {
        self.sources.push((stage, source.into()));
        self
    }

    /// Adds a stage that is compiled already.
    #[doc(alias("glAttachShader", "glDetachShader"))]
    pub fn shader(mut self, shader: &'a Shader) -> Self {
        self.shaders.push(shader);
        self
    }

    /// Names the outputs that [`Pass::draw_captured`](crate::Pass::draw_captured) writes, side by side with no padding.
    #[doc(alias = "glTransformFeedbackVaryings")]
    pub fn capture(mut self, outputs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut outputs = outputs.into_iter().map(Into::into).peekable();
        match self.linkage.captured.last_mut() {
            Some(last) => last.extend(outputs),
            None if outputs.peek().is_some() => self.linkage.captured.push(outputs.collect()),
            None => {}
        }
        self
    }

    /// Names the outputs that go to one more buffer of a [`Capture`](crate::Capture). Unless each buffer has just one, it
    /// needs [`Feature::CaptureStreams`](crate::Feature::CaptureStreams).
    pub fn capture_apart(mut self, outputs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let outputs: Vec<String> = outputs.into_iter().map(Into::into).collect();
        if !outputs.is_empty() {
            self.linkage.captured.push(outputs);
        }
        self
    }

    /// Gives a vertex input a location, unless the shader gives it one.
    #[doc(alias = "glBindAttribLocation")]
    pub fn input_location(mut self, name: impl Into<String>, location: u32) -> Self {
        self.linkage.inputs.push((name.into(), location));
        self
    }

    /// Sends a fragment output to a colour target, unless the shader gives it a location. It needs
    /// [`Feature::OutputPlacement`](crate::Feature::OutputPlacement), and on ES a shader that enables
    /// `GL_EXT_blend_func_extended`.
    ///
    /// Outputs that are placed in neither way take the free targets in the order of their declarations.
    #[doc(alias = "glBindFragDataLocation")]
    pub fn output_location(mut self, name: impl Into<String>, target: u32) -> Self {
        self.linkage.outputs.push((name.into(), OutputPlace::Target(target)));
        self
    }

    /// Makes a fragment output the second source of a blend, as `layout(location = 0, index = 1)` does. It needs
    /// [`Feature::DualSourceBlending`](crate::Feature::DualSourceBlending).
    #[doc(alias = "glBindFragDataLocationIndexed")]
    pub fn second_source(mut self, name: impl Into<String>) -> Self {
        self.linkage.outputs.push((name.into(), OutputPlace::SecondSource));
        self
    }

    /// Lets the program have any stages, and be [combined](Program::combine) with other such programs. It needs
    /// [`Feature::SeparablePrograms`](crate::Feature::SeparablePrograms).
    #[doc(alias("glProgramParameteri", "glCreateShaderProgramv", "GL_PROGRAM_SEPARABLE"))]
    pub fn separable(mut self) -> Self {
        self.linkage.is_separable = true;
        self
    }

    /// Loads the program from a cache if it is there, and stores it otherwise.
    pub fn cache(self, cache: &'a ProgramCache) -> Self {
        Self { cache: Some(cache), ..self }
    }

    /// Compiles and links the program.
    ///
    /// # Errors
    ///
    /// - Those of [`Shader::new`], and [`Error::Link`].
    /// - [`Error::Unsupported`] or [`Error::LimitExceeded`] for what the shaders use.
    /// - [`Rule::BadStages`], [`Rule::StageTopology`], [`Rule::SharedBinding`], [`Rule::SharedLocation`],
    ///   [`Rule::BadName`], [`Rule::SpecialProgram`] and [`Rule::ProgramSize`].
    /// - [`Error::TypeMismatch`] for a uniform that this crate cannot set.
    #[doc(alias("glLinkProgram", "glGetProgramiv"))]
    pub fn build(&self) -> Result<Program, Error> {
        self.job()?.start(self.context, &self.shaders, ShaderChecks::Wait)?.finish()
    }

    /// Starts to compile and link the program, and returns without waiting for the driver.
    ///
    /// # Errors
    ///
    /// Those of [`build`](Self::build) that need no answer from the compiler. [`PendingProgram::finish`] gives the others.
    #[doc(alias = "GL_COMPLETION_STATUS_KHR")]
    pub fn start(&self) -> Result<PendingProgram, Error> {
        self.job()?.start(self.context, &self.shaders, ShaderChecks::GoOn)
    }

    fn job(&self) -> Result<PreparedProgram, Error> {
        let capabilities = self.context.capabilities();
        let prepare = |(stage, source): &(Stage, Source)| source.prepare(*stage, capabilities).map(Rc::new);
        let given = in_one_version(&self.sources, capabilities);
        let mut sources = given.iter().map(prepare).collect::<Result<Vec<_>, _>>()?;
        self.shaders.iter().try_for_each(|shader| shader.handle.check_owner(self.context))?;
        let compiled = self.shaders.iter().map(|shader| shader.code.clone());
        let code: Vec<_> = sources.iter().cloned().map(Code::Glsl).chain(compiled).collect();
        let stages = self.stages_of(&code)?;
        if let Some(empty) = self.missing_fragment_shader(&code) {
            sources.push(prepare(&(Stage::Fragment, empty))?);
        }
        let usages = code.iter().map(|code| Usage::of(code, capabilities)).collect();
        Ok(PreparedProgram { sources, code, stages, usages, linkage: self.linkage.clone(), cache: self.cache.cloned() })
    }

    fn stages_of(&self, code: &[Code]) -> Result<Vec<Stage>, Error> {
        let mut stages: Vec<_> = code.iter().map(Code::stage).collect();
        sort_by_numbers(&mut stages, |stage| [*stage as i64]);
        stages.dedup();
        let is_part = self.linkage.is_separable && !stages.is_empty() && !stages.contains(&Stage::Compute);
        if is_part || Stage::are_complete(&stages) { Ok(stages) } else { Err(Rule::BadStages.into()) }
    }

    /// ES needs a fragment shader of the same version, even in a program that only captures or writes depth.
    fn missing_fragment_shader(&self, code: &[Code]) -> Option<Source> {
        let Code::Glsl(vertex) = code.iter().find(|code| code.stage() == Stage::Vertex)? else { return None };
        let version = vertex.for_driver.lines().next().filter(|line| line.contains("version")).unwrap_or_default();
        let is_missing = !self.context.capabilities().support().has(Id::Desktop)
            && !self.linkage.is_separable
            && code.iter().all(|code| code.stage() != Stage::Fragment);
        is_missing.then(|| format!("{version}\nvoid main() {{}}").into())
    }
}
