use std::fmt;

use gl_sys::gl::{self, types::GLenum};

use super::areas::Areas;
use super::fit;
use super::ordering::Order;
use super::resources::Resources;
use crate::capabilities::ConfirmedTable;
use crate::catalog::{Feature, tables};
use crate::context::{Active, Context, Gl, NOT_READY, Serial, SoleUse, interrupt, is_uninterrupted};
use crate::error::{Error, Rule};
use crate::framebuffer::Framebuffer;
use crate::pipeline::{FixedState, Pipeline, Raster};
use crate::program::Program;

/// No buffer epoch is ever this, which a pass has while each of its draws needs a barrier.
pub(super) const READY_ONCE: u64 = u64::MAX - 1;

/// A run of clears, draws and dispatches, inside [`Framebuffer::render`] or [`Context::compute`].
///
/// A pass starts with no pipeline, the whole target as its viewport and no scissor, whatever ran before. It keeps alive
/// what you bind, so you may drop your own handles. You can write buffers, run another pass or use another context
/// inside it, and its state stays as you set it.
///
/// Set the pipeline first. Uniforms belong to their program and stay; textures, images and blocks are set anew
/// whenever the program changes.
///
/// ```
/// use gl_safe::{Framebuffer, Pipeline, Program, Rect, Source, VertexArray};
///
/// # let gl = gl_safe::Context::headless()?;
/// let vertex = "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }";
/// let fragment = "out vec4 color; void main() { color = vec4(1, 0, 0, 1); }";
/// let program = Program::from_sources(&gl, Source::new(vertex).portable(), Source::new(fragment).portable())?;
/// let pipeline = Pipeline::builder(&program).build()?;
/// let triangle = VertexArray::builder(&program).vertex_count(3).build()?;
///
/// let target = Framebuffer::offscreen(&gl, 2, 1)?;
/// target.render(|pass| {
///     pass.clear_color([0.0, 0.0, 1.0, 1.0])?;
///     pass.set_pipeline(&pipeline)?;
///     pass.set_scissor(Some(Rect::new(0, 0, 1, 1)))?;
///     pass.draw(&triangle)
/// })?;
/// assert_eq!(target.read_image()?.pixels(), [[255, 0, 0, 255], [0, 0, 255, 255]]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
pub struct Pass<'a> {
    pub(super) gl: Gl<'a>,
    pub(super) drawing: ConfirmedTable<'a, tables::Drawing>,
    pub(super) serial: Serial,
    pub(super) target: Option<&'a Framebuffer>,
    pub(super) program: Option<Program>,
    /// These four are copies, which spare a draw from following pointers.
    pub(super) program_serial: Serial,
    pub(super) signature: Serial,
    pub(super) mode: GLenum,
    pub(super) restarts: bool,
    /// Whether each draw needs a barrier to see what the last wrote to the target.
    pub(super) reads_target: bool,
    /// The last that was set. Its raster state stays in place while a compute program is in use.
    pub(super) pipeline: Option<Pipeline>,
    raster_id: Serial,
    pub(super) resources: Resources,
    /// The buffer epoch in which a draw last found everything in order.
    pub(super) ready_epoch: u64,
    /// The vertex array that the last draw left bound and checked. It counts only while `ready_epoch` is the present one.
    pub(super) ready_array: Serial,
    pub(super) order: Order,
    /// Whether a draw may sample what it renders to.
    pub(super) allows_feedback: bool,
    pub(super) areas: Areas,
    _sole_use: SoleUse<'a>,
}

impl Framebuffer {
    /// Runs a pass that renders to this framebuffer, and returns what the closure does.
    ///
    /// # Errors
    ///
    /// Those of the closure, and then [`Error::OutOfMemory`] or [`Error::ContextLost`] if its work met them. That includes
    /// the writes to buffers and textures that it made.
    #[doc(alias = "glBindFramebuffer")]
    pub fn render<R>(&self, work: impl FnOnce(&mut Pass<'_>) -> Result<R, Error>) -> Result<R, Error> {
        self.try_render(work)
    }

    /// Runs a pass as [`render`](Self::render) does, for a closure with an error type of your own that an [`Error`]
    /// converts to.
    ///
    /// ```
    /// # let gl = gl_safe::Context::headless()?;
    /// gl_safe::Framebuffer::offscreen(&gl, 1, 1)?.try_render(|pass| -> Result<(), Box<dyn std::error::Error>> {
    ///     let grey: f32 = "0.5".parse()?;
    ///     Ok(pass.clear_color([grey; 4])?)
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `render`.
    pub fn try_render<R, E: From<Error>>(&self, work: impl FnOnce(&mut Pass<'_>) -> Result<R, E>) -> Result<R, E> {
        Pass::run(self.context(), Some(self), work)
    }
}

impl Context {
    /// Runs a pass with no target, for dispatches, and returns what the closure does.
    ///
    /// ```
    /// use gl_safe::{Buffer, Program, Source};
    ///
    /// # let gl = gl_safe::Context::headless()?;
    /// let text = "layout(local_size_x = 4) in;
    ///     layout(std430, binding = 0) buffer Numbers { uint numbers[]; };
    ///     void main() { numbers[gl_GlobalInvocationID.x] *= 2u; }";
    /// let program = Program::compute(&gl, Source::new(text).portable())?;
    /// let slot = program.storage_array::<u32>("Numbers")?;
    /// let numbers = Buffer::new(&gl, &[1, 2, 3, 4])?;
    /// gl.compute(|pass| {
    ///     pass.set_compute_program(&program)?;
    ///     pass.set_storage_block(&slot, &numbers)?;
    ///     pass.dispatch([1, 1, 1])
    /// })?;
    /// assert_eq!(numbers.read()?, [2, 4, 6, 8]);
    /// # Ok::<(), gl_safe::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::Compute`], and as for [`Framebuffer::render`].
    pub fn compute<R>(&self, work: impl FnOnce(&mut Pass<'_>) -> Result<R, Error>) -> Result<R, Error> {
        self.try_compute(work)
    }

    /// Runs a pass as [`compute`](Self::compute) does, for a closure with an error type of your own that an [`Error`]
    /// converts to.
    ///
    /// # Errors
    ///
    /// As for `compute`.
    pub fn try_compute<R, E: From<Error>>(&self, work: impl FnOnce(&mut Pass<'_>) -> Result<R, E>) -> Result<R, E> {
        self.require(Feature::Compute)?;
        Pass::run(self, None, work)
    }
}

impl<'a> Pass<'a> {
    /// The context that the pass runs in.
    pub fn context(&self) -> &'a Context {
        self.gl.context()
    }

    /// The framebuffer that the pass renders to. A compute pass has nothing.
    pub fn target(&self) -> Option<&'a Framebuffer> {
        self.target
    }

    /// Chooses the program and the fixed state of the draws that follow.
    ///
    /// # Errors
    ///
    /// - [`Rule::MissingDepth`] or [`Rule::MissingStencil`] if it tests what the target lacks, and [`Rule::NoTarget`].
    /// - [`Error::Unsupported`] if it blends into 32-bit floats without [`Feature::FloatBlending`].
    /// - [`Error::TypeMismatch`] if it writes floats to a target of integers, or the like, and [`Error::WrongContext`].
    /// - [`Rule::Blending`] if its blend or logical operation cannot work on this target.
    #[doc(alias("glUseProgram", "glEnable", "glDisable"))]
    #[inline]
    pub fn set_pipeline(&mut self, pipeline: &Pipeline) -> Result<(), Error> {
        let is_set = self.pipeline.as_ref().is_some_and(|own| own == pipeline);
        if is_set && self.program_serial == pipeline.0.program.handle().serial() {
            Ok(())
        } else {
            self.change_pipeline(pipeline)
        }
    }

    #[inline]
    fn run<R, E: From<Error>>(
        context: &'a Context,
        target: Option<&'a Framebuffer>,
        work: impl FnOnce(&mut Pass<'_>) -> Result<R, E>,
    ) -> Result<R, E> {
        let drawing = context.capabilities().table()?;
        let opening = context.activate()?;
        let result;
        let closing;
        {
            let mut pass = Self::new(context, target, drawing);
            pass.start(opening)?;
            result = work(&mut pass);
            closing = context.activate_even_if_lost();
        }
        // Even after an error, this places the barrier that is due, and `closing` delivers the debug messages.
        let gl = closing.and_then(|gl| gl.catch_up().map(|()| gl));
        let value = result?;
        gl?.check_pass()?;
        Ok(value)
    }

    /// The context has just been activated.
    fn new(context: &'a Context, target: Option<&'a Framebuffer>, drawing: &'a tables::Drawing) -> Self {
        context.state().forget_bindings_of_memory();
        Self {
            // SAFETY: every method calls `ensure_state` before it calls GL, and runs none of the user's code in between.
            gl: unsafe { Gl::assume(context) },
            drawing: ConfirmedTable::new(drawing),
            serial: Serial::next(),
            target,
            program: None,
            program_serial: Serial::NONE,
            signature: Serial::NONE,
            mode: gl::POINTS,
            restarts: false,
            reads_target: false,
            pipeline: None,
            raster_id: Serial::NONE,
            resources: Resources::new(),
            ready_epoch: NOT_READY,
            ready_array: Serial::NONE,
            order: Order::Automatic,
            allows_feedback: false,
            areas: Areas::whole(target.map(Framebuffer::rect).unwrap_or_default()),
            _sole_use: context.open_pass(),
        }
    }

    /// Makes the state that it starts with GL's.
    fn start(&self, active: Active<'_>) -> Result<(), Error> {
        if let Some(target) = self.target {
            self.gl.bind_framebuffer(target.handle())?;
            target.define_contents(self.gl)?;
            self.send_raster()?;
        } else {
            // A dispatch samples cube maps as a draw does.
            self.gl.set_baseline();
        }
        active.end_with_claim(self.serial);
        Ok(())
    }

    /// Makes the context current and the pass's state GL's, if anything may have changed either.
    #[inline]
    pub(super) fn ensure_state(&mut self) -> Result<(), Error> {
        if is_uninterrupted(self.serial) { Ok(()) } else { self.resume() }
    }

    #[cold]
    fn resume(&mut self) -> Result<(), Error> {
        self.ready_epoch = NOT_READY;
        if let Order::Manual { has_waited } = &mut self.order {
            *has_waited = false;
        }
        let active = self.context().activate()?;
        if let Some(target) = self.target {
            target.handle().check_window()?;
            target.define_contents(self.gl)?;
            if !self.gl.state().framebuffer.is(target.handle().serial()) {
                self.gl.bind_framebuffer(target.handle())?;
            }
            if !self.gl.state().raster_owner.is(self.serial) {
                self.send_raster()?;
            }
            self.mute_unwritten_targets();
        } else {
            self.gl.set_baseline();
        }
        if let Some(program) = &self.program {
            self.gl.use_program(program.handle())?;
            self.resources.iter().try_for_each(|bound| bound.send(self.gl))?;
        }
        active.end_with_claim(self.serial);
        Ok(())
    }

    /// Sets the baseline, the sRGB switch, the viewport, the scissor and the pipeline.
    #[inline(always)]
    pub(super) fn send_raster(&self) -> Result<(), Error> {
        self.gl.set_baseline();
        self.gl.set_srgb_encoding(self.target.is_some_and(Framebuffer::is_srgb));
        self.gl.state().raster_owner.change(self.serial);
        self.send_viewport();
        self.send_scissor();
        self.pipeline.iter().try_for_each(|pipeline| Raster::send(self.gl, &pipeline.0.raster))
    }

    /// GL would fill a target that the program has no output for with undefined values.
    pub(super) fn mute_unwritten_targets(&self) {
        if let Some((target, pipeline)) = self.target.zip(self.pipeline.as_ref()) {
            target.draw_only_to(self.gl, pipeline.0.raster.written.targets());
        }
    }

    fn change_pipeline(&mut self, pipeline: &Pipeline) -> Result<(), Error> {
        let new = &*pipeline.0;
        // A serial belongs to one context, so an equal one also proves that the pipeline is ours.
        if self.raster_id != new.raster.serial {
            self.change_raster(new)?;
        }
        self.mode = new.mode;
        // What the pass held is dropped only once its fields agree again, since a drop can run a handler that panics.
        let _old = self.pipeline.replace(pipeline.clone());
        self.change_program(&new.program)
    }

    #[inline(always)]
    fn change_raster(&mut self, new: &FixedState) -> Result<(), Error> {
        let target = self.require_target()?;
        if target.fitting_raster().get() != new.raster.serial {
            fit::check(self.gl, target, new)?;
        }
        self.ensure_state()?;
        Raster::send(self.gl, &new.raster)?;
        target.draw_only_to(self.gl, new.raster.written.targets());
        self.raster_id = new.raster.serial;
        self.restarts = new.raster.restarts;
        // Its restart index may not have been chosen.
        self.ready_array = Serial::NONE;
        self.reads_target = new.raster.reads_target();
        if self.reads_target {
            self.ready_epoch = NOT_READY;
            self.resources.is_plain = false;
        }
        Ok(())
    }

    /// The program is this context's.
    #[inline(always)]
    pub(super) fn change_program(&mut self, program: &Program) -> Result<(), Error> {
        if self.program_serial == program.handle().serial() {
            return Ok(());
        }
        self.program_serial = program.handle().serial();
        self.signature = program.0.signature.serial;
        self.ready_epoch = NOT_READY;
        let follows_stores = self.gl.state().shader_writes.get();
        let is_plain = program.0.is_plain & !follows_stores & !self.reads_target;
        self.resources.start(program.resource_count(), is_plain, self.gl.state().buffer_epoch.get());
        let _old = self.program.replace(program.clone());
        self.ensure_state()?;
        self.gl.use_program(program.handle())
    }

    #[inline]
    pub(super) fn require_target(&self) -> Result<&'a Framebuffer, Error> {
        self.target.ok_or_else(|| Rule::NoTarget.into())
    }
}

impl Drop for Pass<'_> {
    fn drop(&mut self) {
        // Other code that binds an index buffer would change the vertex array that is bound.
        if self.context().is_shared()
            && let Ok(gl) = self.context().activate_even_if_lost()
        {
            gl.unbind_vertex_array();
        }
        interrupt();
    }
}

impl fmt::Debug for Pass<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pass").field("target", &self.target).field("program", &self.program).finish_non_exhaustive()
    }
}
