//! Compiling and linking, with or without waiting.

use std::cell::Cell;
use std::fmt;
use std::rc::Rc;

use gl_sys::gl;

use super::cache::Entry;
use super::linkage::{CapturedNames, Linkage};
use super::linked::LinkHistory;
use super::reflect::Probe;
use super::{CacheOutcome, Program, ProgramCache};
use crate::catalog::{Feature, Id, Workarounds, tables};
use crate::context::{Context, Gl, Handle};
use crate::error::{Error, ObjectKind, ShaderLog, Text};
use crate::shader::{Code, Prepared, Shader, Stage, Usage, read_log};
use crate::sort::sort_by_numbers;
use crate::waiting;

/// A program whose text is prepared.
pub(super) struct PreparedProgram {
    /// What is yet to be compiled.
    pub sources: Vec<Rc<Prepared>>,
    /// Of each shader that the user gave.
    pub code: Vec<Code>,
    pub stages: Vec<Stage>,
    pub usages: Vec<Usage>,
    pub linkage: Linkage,
    pub cache: Option<ProgramCache>,
}

/// Whether each shader is checked before the program is linked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ShaderChecks {
    Wait,
    GoOn,
}

/// A program that the driver may still be compiling, from [`ProgramBuilder::start`](crate::ProgramBuilder::start).
///
/// Start many, go on drawing, and finish each once it is ready. Without [`Feature::ParallelCompilation`] it is always
/// ready, and either call may wait.
///
/// ```
/// use gl_safe::{Program, Source, Stage};
///
/// # let gl = gl_safe::Context::headless()?;
/// let source = Source::new("layout(local_size_x = 1) in; void main() {}").portable();
/// let pending = Program::builder(&gl).source(Stage::Compute, source).start()?;
/// while !pending.is_ready()? {
///     // Draw a frame of the loading screen.
/// }
/// let program = pending.finish()?;
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[must_use]
pub struct PendingProgram {
    handle: Handle,
    job: PreparedProgram,
    is_loaded: bool,
    /// The shaders whose logs have not been read.
    unchecked: Vec<(Handle, Code)>,
    /// Their names stay valid until they are detached, even if their owners delete them.
    attached: Vec<u32>,
    /// The linker may read these whenever it runs.
    captured_names: CapturedNames,
}

impl PreparedProgram {
    pub fn start(
        self,
        context: &Context,
        compiled: &[&Shader],
        patience: ShaderChecks,
    ) -> Result<PendingProgram, Error> {
        let gl = context.activate()?;
        self.linkage.check(*gl)?;
        if let Some(entry) = self.entry(*gl) {
            let handle = create(*gl)?;
            self.linkage.mark_separable(*gl, &handle)?;
            // A binary cannot be linked again, so one with its outputs elsewhere is a miss.
            if entry.load(&handle)? && self.has_kept_captures(*gl, &handle)? && !self.place_outputs(*gl, &handle)? {
                return Ok(PendingProgram { is_loaded: true, ..PendingProgram::new(handle, self) });
            }
        }
        let mut checked = Vec::new();
        let mut unchecked = Vec::new();
        for source in &self.sources {
            match patience {
                ShaderChecks::Wait => checked.push(Shader::compile(*gl, Rc::clone(source))?),
                ShaderChecks::GoOn => unchecked.push((Shader::start(*gl, source)?, Code::Glsl(Rc::clone(source)))),
            }
        }
        let ready = checked.iter().chain(compiled.iter().copied()).map(|shader| (&shader.handle, shader.stage()));
        let shaders = ready.chain(unchecked.iter().map(|(handle, code)| (handle, code.stage())));
        let attached = in_order(*gl, shaders.collect())?;
        let handle = create(*gl)?;
        self.entry(*gl).iter().for_each(|entry| entry.announce(&handle));
        let captured_names = self.linkage.send(*gl, &handle)?;
        let commands = gl.table::<tables::Shaders>()?;
        // SAFETY: no call takes a pointer, and every name is alive in this context.
        unsafe {
            attached.iter().for_each(|shader| (commands.AttachShader)(handle.name(), *shader));
            (commands.LinkProgram)(handle.name());
        }
        gl.check()?;
        Ok(PendingProgram { unchecked, attached, captured_names, ..PendingProgram::new(handle, self) })
    }

    /// Inlined, the first line keeps the whole cache out of a browser's module.
    #[inline(always)]
    fn entry<'a>(&self, gl: Gl<'a>) -> Option<Entry<'a>> {
        gl.optional::<tables::ProgramBinaries>()?;
        let capabilities = gl.context().capabilities();
        let loses_captures = !self.linkage.captured.is_empty() && capabilities.needs(Workarounds::NEVER_CACHE_CAPTURES);
        if loses_captures || capabilities.needs(Workarounds::NEVER_CACHE_PROGRAMS) {
            return None;
        }
        self.cache.as_ref()?.entry(gl, &self.code, &self.linkage.key())
    }

    /// More drivers than those that we know of may drop them from a binary.
    fn has_kept_captures(&self, gl: Gl<'_>, program: &Handle) -> Result<bool, Error> {
        if self.linkage.captured.is_empty() {
            return Ok(true);
        }
        Ok(Probe::new(gl, program, &Cell::new(false))?.count(gl::TRANSFORM_FEEDBACK_VARYINGS) > 0)
    }

    /// Says whether any has moved.
    fn place_outputs(&self, gl: Gl<'_>, program: &Handle) -> Result<bool, Error> {
        Ok(Probe::new(gl, program, &Cell::new(false))?.place_outputs(&self.usages, &self.linkage))
    }

    /// Waits for the linker, and gives its remarks.
    fn verdict(&self, gl: Gl<'_>, program: &Handle) -> Result<Option<ShaderLog>, Error> {
        let shaders = gl.table::<tables::Shaders>()?;
        let (is_linked, raw) = read_log(program, gl::LINK_STATUS, shaders.GetProgramiv, shaders.GetProgramInfoLog);
        gl.check()?;
        // A linker does not say which shader a line number is of.
        let source = match &self.code[..] {
            [Code::Glsl(only)] if self.sources.len() <= 1 => Some(&**only as &dyn Text),
            _ => None,
        };
        let log = |headline: &str, raw| ShaderLog::new(headline.to_owned(), raw, source);
        match (is_linked, raw.trim().is_empty()) {
            (false, _) => Err(Error::Link(log("the program did not link", raw))),
            (true, true) => Ok(None),
            (true, false) => Ok(Some(log("the program linked, with remarks", raw))),
        }
    }
}

impl PendingProgram {
    /// Whether the driver is done, so that [`finish`](Self::finish) need not wait for it. This does not wait.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    pub fn is_ready(&self) -> Result<bool, Error> {
        let gl = self.handle.context().activate()?;
        if !gl.has(Id::ParallelCompilation) {
            return Ok(true);
        }
        let is_done = Probe::new(*gl, &self.handle, &Cell::new(false))?.values(gl::COMPLETION_STATUS_KHR)[0] != 0;
        gl.check().map(|()| is_done)
    }

    /// Waits for the driver, and gives the program.
    ///
    /// # Errors
    ///
    /// As for [`ProgramBuilder::build`](crate::ProgramBuilder::build).
    pub fn finish(self) -> Result<Program, Error> {
        let context = self.handle.context().clone();
        let gl = context.activate()?;
        let Self { handle, job, is_loaded, unchecked, attached, captured_names: _kept } = self;
        let mut history = LinkHistory {
            stages: job.stages.clone(),
            is_spirv: job.code.iter().any(|code| matches!(code, Code::Spirv { .. })),
            is_separable: job.linkage.is_separable,
            cache: if is_loaded { CacheOutcome::Loaded } else { CacheOutcome::Unused },
            warnings: None,
        };
        if !is_loaded {
            for (shader, code) in unchecked {
                Shader::finish(*gl, shader, code)?;
            }
            let commands = gl.table::<tables::Shaders>()?;
            history.warnings = job.verdict(*gl, &handle)?;
            if job.place_outputs(*gl, &handle)? {
                // SAFETY: it takes no pointer.
                unsafe { (commands.LinkProgram)(handle.name()) };
                history.warnings = job.verdict(*gl, &handle)?;
            }
            // SAFETY: it takes no pointer, and each name is attached.
            attached.iter().for_each(|shader| unsafe { (commands.DetachShader)(handle.name(), *shader) });
            if let Some(entry) = job.entry(*gl) {
                history.cache = entry.store(&handle)?;
            }
        }
        Program::reflect(*gl, handle, &job, history)
    }

    /// Gives the program as [`finish`](Self::finish) does, and lets other tasks run until it
    /// [is ready](Self::is_ready).
    ///
    /// # Errors
    ///
    /// As for `finish`.
    pub async fn finish_async(self) -> Result<Program, Error> {
        waiting::until(|| Ok(self.is_ready()?.then_some(()))).await?;
        self.finish()
    }

    fn new(handle: Handle, job: PreparedProgram) -> Self {
        Self {
            handle,
            job,
            is_loaded: false,
            unchecked: Vec::new(),
            attached: Vec::new(),
            captured_names: CapturedNames::default(),
        }
    }
}

impl fmt::Debug for PendingProgram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PendingProgram").field("stages", &self.job.stages).finish_non_exhaustive()
    }
}

fn create(gl: Gl<'_>) -> Result<Handle, Error> {
    // SAFETY: it takes no argument.
    let name = unsafe { (gl.table::<tables::Shaders>()?.CreateProgram)() };
    Handle::own(gl, ObjectKind::Program, name as usize)
}

/// The name of each shader, once.
fn in_order(gl: Gl<'_>, mut shaders: Vec<(&Handle, Stage)>) -> Result<Vec<u32>, Error> {
    sort_by_numbers(&mut shaders, |(handle, stage)| [*stage as i64, handle.serial().get() as i64]);
    shaders.dedup_by_key(|(handle, _)| handle.serial());
    // Desktop GL can join several shaders of one stage.
    if shaders.windows(2).any(|pair| pair[0].1 == pair[1].1) {
        gl.require(Feature::ShaderLibraries)?;
    }
    Ok(shaders.iter().map(|(handle, _)| handle.name()).collect())
}
