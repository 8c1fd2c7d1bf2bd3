//! Lending the context to raw GL, glow or a toolkit.

use std::ffi::c_void;

use super::emulated_queries::EmulatedQueries;
use crate::catalog::tables;
use crate::context::{Context, Gl, interrupt};
use crate::error::Error;
use crate::framebuffer::Framebuffer;
use crate::pass::Pass;

impl Context {
    /// Runs code that calls GL by itself, with the context current.
    ///
    /// The code finds the state of a new context, with nothing bound, and may leave any state behind. So state that it
    /// sets reaches neither our draws nor the next scope. Only the debug output, and what belongs to the fixed-function
    /// pipeline or to an extension that we do not know, stay as they were.
    ///
    /// Its GL errors are its own: they are cleared afterwards. A buffer whose `raw_name` has been asked for may be
    /// rewritten or resized; we then ask for its size again, and no longer trust its indices or commands.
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
    /// - It leaves no mapping of our buffers, and no query, capture, debug group or conditional rendering, begun.
    /// - Of this crate it uses only getters and [`get_proc_address`](Self::get_proc_address), until its last GL call.
    pub unsafe fn with_raw_gl<R>(&self, work: impl FnOnce() -> R) -> Result<R, Error> {
        self.lend(None, work)
    }

    /// Runs `work`, trusting that no other code uses the context meanwhile. Passes then keep their state for the next.
    ///
    /// That is always so in a context that we made, until it gives a raw address or name away. In any other, each pass
    /// sets all of GL's state anew, which makes it about three times as costly.
    ///
    /// ```
    /// # let gl = gl_safe::Context::headless()?;
    /// # let targets = [gl_safe::Framebuffer::offscreen(&gl, 1, 1)?];
    /// let clear_all = || targets.iter().try_for_each(|target| target.render(|pass| pass.clear_color([0.0; 4])));
    /// // SAFETY: the toolkit does not run until this returns.
    /// unsafe { gl.with_sole_use(clear_all) }?;
    /// # Ok::<(), gl_safe::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of `work`, and an error if the context is lost or cannot be made current.
    ///
    /// # Safety
    ///
    /// While `work` runs, other code changes the context's state only inside [`with_raw_gl`](Self::with_raw_gl).
    pub unsafe fn with_sole_use<R, E: From<Error>>(&self, work: impl FnOnce() -> Result<R, E>) -> Result<R, E> {
        let gl = self.activate()?;
        let _handing_back = EndSoleUseOnDrop(self);
        let _sole_use = self.start_sole_use();
        drop(gl);
        work()
    }

    /// Loads the table of every confirmed command, for use inside [`with_raw_gl`](Self::with_raw_gl).
    ///
    /// This needs the cargo feature `full`.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    #[cfg(feature = "full")]
    pub fn load_all(&self) -> Result<gl_sys::Gl, Error> {
        self.expose();
        self.with_loader(gl_sys::Gl::load)
    }

    /// The address of a confirmed command, or null. Any version of glow, or the `gl` crate, can load from it. Do that, and
    /// call what it gives, inside [`with_raw_gl`](Self::with_raw_gl).
    ///
    /// Under an emulation, the queries that it gives report the emulated version and extensions.
    pub fn get_proc_address(&self, name: &str) -> *const c_void {
        self.expose();
        match self.with_loader(|loader| loader.get_proc_address(name)) {
            Ok(address) if !address.is_null() => self.stand_in(name).unwrap_or(address),
            _ => std::ptr::null(),
        }
    }

    fn lend<R>(&self, target: Option<&Framebuffer>, work: impl FnOnce() -> R) -> Result<R, Error> {
        let _answering = EmulatedQueries::start(self)?;
        let gl = self.activate()?;
        gl.check()?;
        reset(*gl, target)?;
        // `gl` lives on, which keeps debug handlers from running, and changing the context, under the foreign code.
        let loan = ReclaimOnDrop(self);
        let result = work();
        drop(loan);
        gl.check().map(|()| result)
    }
}

impl Pass<'_> {
    /// Runs code that calls GL by itself, as [`Context::with_raw_gl`] does, with the pass's target bound and all of it
    /// as the viewport. The pass then goes on as it was.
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

/// Does what the passes inside `with_sole_use` left undone, even when the work panics.
struct EndSoleUseOnDrop<'a>(&'a Context);

impl Drop for EndSoleUseOnDrop<'_> {
    fn drop(&mut self) {
        if let Ok(gl) = self.0.activate_even_if_lost() {
            gl.unbind_vertex_array();
        }
    }
}

/// Takes the context back, even when the foreign code panics.
struct ReclaimOnDrop<'a>(&'a Context);

impl Drop for ReclaimOnDrop<'_> {
    fn drop(&mut self) {
        let state = self.0.state();
        interrupt();
        state.forget();
        state.suspect_foreign_code();
        // Its shaders may have written our buffers and textures.
        state.shader_writes.set(true);
        let lent: Vec<_> = state.lent.borrow().iter().filter_map(|object| object.upgrade()).collect();
        let gl = self.0.activate_even_if_lost();
        lent.iter().for_each(|object| object.take_back(gl.as_deref().ok().copied()));
        if let Ok(Err(error)) = gl.as_ref().map(|gl| gl.discard_foreign_errors()) {
            self.0.defer(error);
        }
    }
}

fn reset(gl: Gl<'_>, target: Option<&Framebuffer>) -> Result<(), Error> {
    gl.restore_defaults();
    // Its shaders may write what ours are still reading.
    gl.place_full_barrier();
    match target {
        Some(target) => target.bind_for_reading(gl, 0)?,
        None => gl.bind_no_framebuffer(),
    }
    let target_size = target.map(|target| [target.width() as i32, target.height() as i32]);
    if let Some([width, height]) = target_size.or(gl.surface_size())
        && let Some(drawing) = gl.driver_table::<tables::Drawing>()
    {
        // SAFETY: neither takes a pointer.
        unsafe {
            (drawing.Viewport)(0, 0, width, height);
            (drawing.Scissor)(0, 0, width, height);
        }
    }
    Ok(())
}
