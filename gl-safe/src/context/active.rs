//! The token that proves a context to be current.
//!
//! While an [`Active`] lives, no code of the user's may run, and no object of another context may be dropped: either
//! could make another context current. A pass runs the user's code all the time, so it holds none. It claims the thread
//! instead, and every activation ends that claim.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Weak;

use gl_sys::gl::{self, types::GLenum};

use super::{Binding, Context, Serial, State, Unconfirmed};
use crate::capabilities::{Feature, Gated, Id, Limit, Required, Support, tables};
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

pub(crate) fn make_current(binding: &dyn Binding) -> Result<(), Error> {
    interrupt();
    if binding.is_current() {
        return Ok(());
    }
    binding.make_current().map_err(|reason| Error::window_system("make the context current", reason))
}

/// Access to the commands of a context that is current.
#[derive(Clone, Copy)]
pub(crate) struct Gl<'a>(&'a Context);

/// A [`Gl`] for one operation. Debug messages are delivered when the last one on the thread ends.
pub(crate) struct Active<'a>(Gl<'a>);

impl Context {
    /// Makes the context current, and catches up with what was put off.
    pub(crate) fn activate(&self) -> Result<Active<'_>, Error> {
        if self.is_lost() {
            return Err(Error::ContextLost);
        }
        let gl = self.activate_even_if_lost()?;
        if self.may_have_foreign_errors() {
            gl.forgive_errors()?;
        }
        if self.state().shader_writes.get() {
            gl.place_full_barrier();
        }
        Ok(gl)
    }

    /// For cleaning up. Calls into a lost context do nothing, and names must be deleted all the same.
    pub(crate) fn activate_even_if_lost(&self) -> Result<Active<'_>, Error> {
        make_current(self.binding())?;
        LIVE_TOKENS.set(LIVE_TOKENS.get() + 1);
        self.allow_for_other_code();
        // Deleting a bound framebuffer would bind the window, which need not be the host's target.
        if self.state().displaced.get().is_some_and(|it| !self.0.objects.has_framebuffer(it.ours)) {
            Gl(self).undo_displacement();
        }
        // SAFETY: the context was just made current.
        unsafe { self.0.objects.delete_doomed(self.capabilities(), self.group()) };
        for object in self.state().narrowed.take().iter().filter_map(Weak::upgrade) {
            object.widen(Gl(self));
        }
        Ok(Active(Gl(self)))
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
    fn drop(&mut self) {
        LIVE_TOKENS.set(LIVE_TOKENS.get() - 1);
        if LIVE_TOKENS.get() == 0 {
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
    #[inline]
    pub fn table<T: Required>(self) -> Result<&'a T, Error> {
        self.0.capabilities().table()
    }

    #[inline]
    pub fn optional<T: Gated>(self) -> Option<&'a T> {
        self.0.capabilities().support().table()
    }

    /// For housekeeping, which must reach what the emulation hides.
    #[inline]
    pub fn unmasked<T: Gated>(self) -> Option<&'a T> {
        self.driver().table()
    }

    #[inline]
    pub fn driver(self) -> &'a Support {
        self.0.capabilities().unmasked()
    }

    #[inline]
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
        if let Some(core) = self.unmasked::<tables::Core>() {
            // SAFETY: the caller vouches that one integer is written.
            unsafe { (core.GetIntegerv)(name, &mut value) };
        }
        value
    }

    /// Orders the stores of shaders, on either side of it, with all other work.
    pub fn place_full_barrier(self) {
        self.state().shader_writes.set(false);
        self.force_barrier();
    }

    /// A full barrier that leaves any other still due.
    pub fn force_barrier(self) {
        if let Some(barriers) = self.unmasked::<tables::MemoryBarriers>() {
            // SAFETY: it takes no pointer, and every context that has the command takes this value.
            unsafe { (barriers.MemoryBarrier)(gl::ALL_BARRIER_BITS) };
        }
    }

    pub fn flush(self) {
        if let Some(core) = self.unmasked::<tables::Core>() {
            // SAFETY: it takes no argument.
            unsafe { (core.Flush)() };
        }
    }

    pub fn finish(self) {
        if let Some(core) = self.unmasked::<tables::Core>() {
            // SAFETY: it takes no argument.
            unsafe { (core.Finish)() };
        }
    }

    /// Whether everything since the last check worked.
    pub fn check(self) -> Result<(), Error> {
        match self.take_errors()? {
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
    pub fn confirm_later(self, buffer: Weak<dyn Unconfirmed>) {
        let mut unconfirmed = self.state().unconfirmed.take();
        unconfirmed.push(buffer);
        self.state().unconfirmed.set(unconfirmed);
    }

    /// Clears errors that are not ours. Running out of memory and losing the context concern everyone.
    pub fn forgive_errors(self) -> Result<(), Error> {
        self.take_errors().map(drop)
    }

    /// The error for a call that reported failure by its result: the driver's, if it has one, or else `fallback`.
    pub fn explain(self, fallback: impl Into<Error>) -> Error {
        self.forgive_errors().err().unwrap_or_else(|| fallback.into())
    }

    fn take_errors(self) -> Result<Option<GLenum>, Error> {
        let inner = &self.0.0;
        let (mut mistake, mut is_out_of_memory) = (None, false);
        if let Some(core) = self.unmasked::<tables::Core>() {
            // SAFETY: it takes no argument.
            let codes = std::iter::repeat_with(|| unsafe { (core.GetError)() });
            for code in codes.take(MOST_ERRORS).take_while(|code| *code != gl::NO_ERROR) {
                match code {
                    gl::OUT_OF_MEMORY => is_out_of_memory = true,
                    gl::CONTEXT_LOST => inner.is_lost.set(true),
                    _ => mistake = mistake.or(Some(code)),
                }
            }
        }
        if let Some(robustness) = self.unmasked::<tables::Robustness>()
            // SAFETY: it takes no argument.
            && unsafe { (robustness.GetGraphicsResetStatus)() } != gl::NO_ERROR
        {
            inner.is_lost.set(true);
        }
        let mut unconfirmed = inner.state.unconfirmed.take();
        for buffer in unconfirmed.drain(..).filter_map(|buffer| buffer.upgrade()) {
            buffer.settle(!is_out_of_memory && mistake.is_none());
        }
        inner.state.unconfirmed.set(unconfirmed);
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
        mistake.inspect(|&code| inner.debug.note_error(code));
        Ok(mistake)
    }
}
