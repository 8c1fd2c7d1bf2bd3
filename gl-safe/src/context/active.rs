//! The token that proves a context to be current.
//!
//! While an [`Active`] lives, no code of the user's may run, and no object of another context may be dropped: either
//! could make another context current. A pass runs the user's code all the time, so it holds none. It claims the thread
//! instead, and every activation ends that claim.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Weak;

use gl_sys::gl::{self, types::GLenum};

use super::{Binding, Context, Serial, State, UnconfirmedWrite};
use crate::capabilities::Support;
use crate::catalog::{CommandTable, Feature, FeatureTable, Id, Limit, tables};
use crate::error::Error;

/// A driver has a flag for each kind of error. One that never runs out of them must not hang us.
const MOST_ERRORS: usize = 16;

// Neither has a destructor, so both still work while the thread exits.
thread_local! {
    /// The pass whose context and state are known to be in place.
    static CLAIM: Cell<Serial> = const { Cell::new(Serial::NEVER) };
    static LIVE_TOKENS: Cell<u32> = const { Cell::new(0) };
}

#[inline]
pub(crate) fn is_uninterrupted(pass: Serial) -> bool {
    CLAIM.get() == pass
}

/// Called before anything that may change the current context or its state.
#[inline]
pub(crate) fn interrupt() {
    CLAIM.set(Serial::NEVER);
}

#[inline]
pub(crate) fn make_current(binding: &dyn Binding) -> Result<(), Error> {
    interrupt();
    if binding.is_current() {
        return Ok(());
    }
    binding.make_current().map_err(|reason| refusal(binding, reason))
}

#[cold]
fn refusal(binding: &dyn Binding, reason: String) -> Error {
    if binding.is_lost() { Error::ContextLost } else { Error::window_system("make the context current", reason) }
}

/// How much a check asks of the driver.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ErrorQuery {
    Errors,
    ErrorsAndResets,
    /// Both, even where the binding spares error checks.
    EvenInBrowser,
}

/// Access to the commands of a context that is current.
#[derive(Clone, Copy)]
pub(crate) struct Gl<'a>(&'a Context);

/// A [`Gl`] for one operation. Debug messages are delivered when the last one on the thread ends.
pub(crate) struct Active<'a>(Gl<'a>);

impl Context {
    /// Makes the context current, and catches up with what was put off.
    #[inline]
    pub(crate) fn activate(&self) -> Result<Active<'_>, Error> {
        if self.is_lost() {
            return Err(Error::ContextLost);
        }
        let gl = self.activate_even_if_lost()?;
        gl.catch_up()?;
        Ok(gl)
    }

    /// For cleaning up. Calls into a lost context do nothing, and names must be deleted all the same.
    #[inline]
    pub(crate) fn activate_even_if_lost(&self) -> Result<Active<'_>, Error> {
        if self.inside_pass().is_some() {
            interrupt();
        } else {
            make_current(self.binding())
                .inspect_err(|error| self.0.is_lost.set(self.is_lost() || matches!(error, Error::ContextLost)))?;
            self.allow_for_other_code();
        }
        LIVE_TOKENS.set(LIVE_TOKENS.get() + 1);
        if self.state().has_narrowed.get() || self.0.objects.has_dropped(self.group()) {
            self.do_deferred_work();
        }
        Ok(Active(Gl(self)))
    }

    /// Deletes what was dropped, and widens what was narrowed. The context is current.
    #[inline(never)]
    fn do_deferred_work(&self) {
        // Deleting a bound framebuffer would bind the window, which need not be the host's target.
        if self.state().displaced.get().is_some_and(|displaced| !self.0.objects.has_framebuffer(displaced.ours)) {
            Gl(self).undo_displacement();
        }
        // SAFETY: the caller has made the context current.
        unsafe { self.0.objects.delete_dropped(self.capabilities(), self.group()) };
        self.state().has_narrowed.set(false);
        for object in self.state().narrowed.take().iter().filter_map(Weak::upgrade) {
            object.widen(Gl(self));
        }
    }

    /// Access with no activation, if one of its passes has the thread. That pass stays uninterrupted, so the caller must
    /// change no state that it depends on, and run none of the user's code.
    #[inline(always)]
    pub(crate) fn inside_pass(&self) -> Option<Gl<'_>> {
        is_uninterrupted(self.state().claimant.get()).then_some(Gl(self))
    }
}

impl Active<'_> {
    /// Hands the thread to a pass whose state is in place. No handler of the user's runs, so the context stays current.
    #[inline]
    pub fn end_with_claim(self, pass: Serial) {
        self.state().claimant.set(pass);
        CLAIM.set(pass);
        LIVE_TOKENS.set(LIVE_TOKENS.get() - 1);
        std::mem::forget(self);
    }
}

impl<'a> Deref for Active<'a> {
    type Target = Gl<'a>;

    fn deref(&self) -> &Gl<'a> {
        &self.0
    }
}

impl Drop for Active<'_> {
    #[inline]
    fn drop(&mut self) {
        LIVE_TOKENS.set(LIVE_TOKENS.get() - 1);
        if LIVE_TOKENS.get() == 0 && self.context().0.debug.has_queue() {
            self.context().0.debug.deliver();
        }
    }
}

impl<'a> Gl<'a> {
    /// # Safety
    ///
    /// The context is current whenever a command is called through the result.
    pub unsafe fn assume(context: &'a Context) -> Self {
        Self(context)
    }

    #[inline]
    pub fn context(self) -> &'a Context {
        self.0
    }

    #[inline]
    pub fn state(self) -> &'a State {
        self.0.state()
    }

    /// The commands of a feature, or the error that says what would provide it.
    #[inline(always)]
    pub fn table<T: FeatureTable>(self) -> Result<&'a T, Error> {
        self.0.capabilities().table()
    }

    #[inline(always)]
    pub fn optional<T: CommandTable>(self) -> Option<&'a T> {
        self.0.capabilities().support().table()
    }

    /// For housekeeping, which must reach what the emulation hides.
    #[inline(always)]
    pub fn driver_table<T: CommandTable>(self) -> Option<&'a T> {
        self.driver().table()
    }

    #[inline]
    pub fn driver(self) -> &'a Support {
        self.0.capabilities().driver_support()
    }

    #[inline(always)]
    pub fn has(self, id: Id) -> bool {
        self.0.capabilities().support().has(id)
    }

    pub fn require(self, feature: Feature) -> Result<(), Error> {
        Ok(self.0.capabilities().require(feature)?)
    }

    #[inline]
    pub fn check_limit(self, limit: Limit, value: impl TryInto<u64>) -> Result<(), Error> {
        self.0.limits().check(limit, value)
    }

    /// # Safety
    ///
    /// `name` is state of a single integer.
    pub unsafe fn integer(self, name: GLenum) -> i32 {
        let mut value = 0;
        if let Some(core) = self.driver_table::<tables::Core>() {
            // SAFETY: the caller vouches that one integer is written.
            unsafe { (core.GetIntegerv)(name, &mut value) };
        }
        value
    }

    /// Clears the errors of other code, and places the barrier that is due.
    #[inline]
    pub fn catch_up(self) -> Result<(), Error> {
        if self.0.may_have_foreign_errors() {
            self.discard_foreign_errors()?;
        }
        if self.state().shader_writes.get() {
            self.place_full_barrier();
        }
        Ok(())
    }

    /// Orders the stores of shaders, on either side of it, with all other work.
    pub fn place_full_barrier(self) {
        self.state().shader_writes.set(false);
        self.force_barrier();
    }

    /// A full barrier that leaves any other still due.
    pub fn force_barrier(self) {
        if let Some(barriers) = self.driver_table::<tables::MemoryBarriers>() {
            // SAFETY: it takes no pointer, and every context that has the command takes this value.
            unsafe { (barriers.MemoryBarrier)(gl::ALL_BARRIER_BITS) };
        }
    }

    pub fn flush(self) {
        if let Some(core) = self.driver_table::<tables::Core>() {
            // SAFETY: it takes no argument.
            unsafe { (core.Flush)() };
        }
    }

    pub fn finish(self) {
        if let Some(core) = self.driver_table::<tables::Core>() {
            // SAFETY: it takes no argument.
            unsafe { (core.Finish)() };
        }
    }

    /// Whether everything since the last check worked.
    pub fn check(self) -> Result<(), Error> {
        self.report(self.take_errors(ErrorQuery::ErrorsAndResets)?)
    }

    /// As `check`, after storage has been allocated. It asks even a browser, which may have run out of memory.
    pub fn check_allocation(self) -> Result<(), Error> {
        let gl_error = self.take_errors(ErrorQuery::EvenInBrowser)?;
        // Nothing has cleared the errors of other code.
        self.report(gl_error.filter(|_| !(self.spares_error_checks() && self.state().has_met_foreign_code.get())))
    }

    #[inline]
    fn spares_error_checks(self) -> bool {
        cfg!(target_family = "wasm") && self.0.binding().spares_error_checks()
    }

    /// As `check`, for the end of a pass. Asking whether the GPU was reset makes Mesa wait for its own thread, and so is
    /// left to flushes, read-backs and new objects wherever a reset also shows as an error.
    #[inline]
    pub fn check_pass(self) -> Result<(), Error> {
        let ask = if self.driver().has(Id::LossAsError) { ErrorQuery::Errors } else { ErrorQuery::ErrorsAndResets };
        self.report(self.take_errors(ask)?)
    }

    #[inline]
    fn report(self, gl_error: Option<GLenum>) -> Result<(), Error> {
        match gl_error {
            Some(code) => Err(Error::Driver { code }),
            None => self.0.0.deferred.take().map_or(Ok(()), Err),
        }
    }

    /// As `check`, for work that makes no object and gives no result. Inside a pass it is left to the end of that, since a
    /// driver with a thread of its own must wait for it to answer.
    #[inline]
    pub fn check_outside_passes(self) -> Result<(), Error> {
        if self.0.is_in_pass() { Ok(()) } else { self.check() }
    }

    /// Has the next look at GL's errors tell a buffer whether its write worked.
    pub fn confirm_later(self, buffer: Weak<dyn UnconfirmedWrite>) {
        self.state().unconfirmed.borrow_mut().push(buffer);
    }

    /// Clears errors that are not ours. Running out of memory and losing the context concern everyone.
    pub fn discard_foreign_errors(self) -> Result<(), Error> {
        self.take_errors(ErrorQuery::ErrorsAndResets).map(drop)
    }

    /// The error for a call that reported failure by its result: the driver's, if it has one, or else `fallback`.
    pub fn explain(self, fallback: impl Into<Error>) -> Error {
        self.discard_foreign_errors().err().unwrap_or_else(|| fallback.into())
    }

    #[inline]
    fn take_errors(self, ask: ErrorQuery) -> Result<Option<GLenum>, Error> {
        let inner = &self.0.0;
        let mut gl_error = None;
        let mut is_out_of_memory = false;
        let most = if ask != ErrorQuery::EvenInBrowser && self.spares_error_checks() { 0 } else { MOST_ERRORS };
        for _ in 0..most {
            // SAFETY: it takes no argument.
            match self.driver_table::<tables::Core>().map_or(gl::NO_ERROR, |core| unsafe { (core.GetError)() }) {
                gl::NO_ERROR => break,
                gl::OUT_OF_MEMORY => is_out_of_memory = true,
                gl::CONTEXT_LOST => inner.is_lost.set(true),
                code => gl_error = gl_error.or(Some(code)),
            }
        }
        if let Some(robustness) = self.driver_table::<tables::Robustness>().filter(|_| ask != ErrorQuery::Errors)
            // SAFETY: it takes no argument.
            && unsafe { (robustness.GetGraphicsResetStatus)() } != gl::NO_ERROR
        {
            inner.is_lost.set(true);
        }
        while let Some(buffer) = inner.state.unconfirmed.borrow_mut().pop() {
            if let Some(buffer) = buffer.upgrade() {
                buffer.settle(!is_out_of_memory && gl_error.is_none());
            }
        }
        if inner.is_lost.get() {
            return Err(Error::ContextLost);
        }
        if is_out_of_memory {
            // Any call since the last check may have done nothing.
            interrupt();
            inner.state.forget();
            inner.state.has_baseline.set(false);
            return Err(Error::OutOfMemory);
        }
        if let Some(code) = gl_error {
            inner.debug.note_error(code);
        }
        Ok(gl_error)
    }
}
