//! Lending the context to raw GL, glow or a toolkit.

use std::ffi::c_void;

use gl_sys::gl;

use super::disguised::Answering;
use crate::capabilities::{Id, tables};
use crate::context::{Context, Gl, interrupt};
use crate::draw::{Pass, Raster};
use crate::error::Error;
use crate::format::TextureKind;
use crate::framebuffer::Framebuffer;

/// The targets that we bind buffers to, on the contexts that have them.
const BUFFER_TARGETS: [(Id, u32); 6] = [
    (Id::Buffers, gl::ARRAY_BUFFER),
    (Id::BufferCopy, gl::COPY_WRITE_BUFFER),
    (Id::UniformBlocks, gl::UNIFORM_BUFFER),
    (Id::StorageBlocks, gl::SHADER_STORAGE_BUFFER),
    (Id::IndirectDraws, gl::DRAW_INDIRECT_BUFFER),
    (Id::Compute, gl::DISPATCH_INDIRECT_BUFFER),
];

impl Context {
    /// Runs code that calls GL by itself, with the context current.
    ///
    /// The code finds GL's default state, with none of our objects bound, and may leave any state behind. Its GL errors
    /// are its own: they are cleared afterwards. A buffer whose `raw_name` has been asked for may be rewritten or
    /// resized; we then ask for its size again, and no longer trust its indices or commands.
    ///
    /// ```
    /// use gl_safe::sys::{gl, table};
    ///
    /// table! { struct Hints { Hint } }
    ///
    /// # let context = gl_safe::Context::headless()?;
    /// let hints: Hints = context.load()?;
    /// // SAFETY: the call takes no pointer, and touches no object.
    /// unsafe { context.with_raw_gl(|| (hints.Hint)(gl::FRAGMENT_SHADER_DERIVATIVE_HINT, gl::NICEST)) }?;
    /// # Ok::<(), gl_safe::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::ContextLost`], [`Error::OutOfMemory`], or [`Error::WindowSystem`] if the context cannot be made current.
    ///
    /// # Safety
    ///
    /// - The code deletes, relinks, reallocates and reconfigures none of our objects, but for the contents of textures and
    ///   the contents and size of buffers. It leaves alone a buffer that is mapped, and a stream's storage.
    /// - It leaves no mapping of our buffers, and no query, capture or conditional rendering, begun.
    /// - Of this crate it uses only getters and [`get_proc_address`](Self::get_proc_address), until its last GL call.
    pub unsafe fn with_raw_gl<R>(&self, work: impl FnOnce() -> R) -> Result<R, Error> {
        self.lend(None, work)
    }

    /// The table of every confirmed command, for use inside [`with_raw_gl`](Self::with_raw_gl).
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    #[cfg(feature = "full")]
    pub fn load_all(&self) -> Result<gl_sys::Gl, Error> {
        self.with_loader(gl_sys::Gl::load)
    }

    /// The address of a confirmed command, or null. Any version of glow, or the `gl` crate, can load from it. Do that, and
    /// call what it gives, inside [`with_raw_gl`](Self::with_raw_gl).
    ///
    /// Under an emulation, the queries that it gives report the emulated version and extensions.
    pub fn get_proc_address(&self, name: &str) -> *const c_void {
        match self.with_loader(|loader| loader.get_proc_address(name)) {
            Ok(address) if !address.is_null() => self.stand_in(name).unwrap_or(address),
            _ => std::ptr::null(),
        }
    }

    fn lend<R>(&self, target: Option<&Framebuffer>, work: impl FnOnce() -> R) -> Result<R, Error> {
        let _answering = Answering::start(self)?;
        let gl = self.activate()?;
        gl.check()?;
        reset(*gl, target)?;
        // `gl` lives on, which keeps debug handlers from running, and changing the context, under the foreign code.
        let loan = Loan(self);
        let result = work();
        drop(loan);
        gl.check().map(|()| result)
    }
}

impl Pass<'_> {
    /// As [`Context::with_raw_gl`], with the pass's target bound and all of it as the viewport. The pass then goes on as
    /// it was.
    ///
    /// # Errors
    ///
    /// As for [`Context::with_raw_gl`].
    ///
    /// # Safety
    ///
    /// As for [`Context::with_raw_gl`].
    pub unsafe fn with_raw_gl<R>(&mut self, work: impl FnOnce() -> R) -> Result<R, Error> {
        self.context().lend(self.target(), work)
    }
}

/// Takes the context back, even when the foreign code panics.
struct Loan<'a>(&'a Context);

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        let state = self.0.state();
        interrupt();
        state.forget();
        state.suspect_foreign_code();
        let lent: Vec<_> = state.lent.borrow().iter().filter_map(|object| object.upgrade()).collect();
        let gl = self.0.activate_even_if_lost();
        lent.iter().for_each(|object| object.take_back(gl.as_deref().ok().copied()));
        if let Ok(Err(error)) = gl.as_ref().map(|gl| gl.forgive_errors()) {
            self.0.defer(error);
        }
    }
}

fn reset(gl: Gl<'_>, target: Option<&Framebuffer>) -> Result<(), Error> {
    gl.state().forget();
    gl.unbind_vertex_array();
    gl.unbind_samplers();
    gl.undo_baseline();
    // SAFETY: no call takes a pointer, and each is made only where the context has its target.
    unsafe {
        if let Some(drawing) = gl.optional::<tables::Drawing>() {
            Raster::DEFAULT.apply(gl, None)?;
            gl.switch(drawing, gl::SCISSOR_TEST, false);
            target
                .map(|target| target.rect().signed())
                .inspect(|&[x, y, width, height]| (drawing.Viewport)(x, y, width, height));
        }
        if let Some(buffers) = gl.optional::<tables::Buffers>() {
            BUFFER_TARGETS
                .iter()
                .filter(|(id, _)| gl.has(*id))
                .for_each(|(_, target)| (buffers.BindBuffer)(*target, 0));
        }
        if let Some(textures) = gl.optional::<tables::Textures>() {
            (textures.ActiveTexture)(gl::TEXTURE0);
            TextureKind::ALL
                .iter()
                .filter(|kind| gl.context().supports(kind.feature()))
                .for_each(|kind| (textures.BindTexture)(kind.target(), 0));
        }
        if let Some(framebuffers) = gl.optional::<tables::Framebuffers>() {
            (framebuffers.BindRenderbuffer)(gl::RENDERBUFFER, 0);
            (framebuffers.BindFramebuffer)(gl::FRAMEBUFFER, target.map_or(0, Framebuffer::raw_name));
        }
        gl.optional::<tables::Shaders>().inspect(|shaders| (shaders.UseProgram)(0));
    }
    Ok(())
}
