//! When other code may have used the context since our last call.
//!
//! The owner of an adopted context may use it at any time, and so might code that was given a raw address or name. But
//! nobody may inside a pass, or inside `with_sole_use`, except through `with_raw_gl`. That, and `draw_in_host`, forget
//! the cache by themselves.

use std::cell::Cell;

use super::{Context, Serial};

thread_local! {
    /// The context that this thread used last.
    static LAST_USED: Cell<Serial> = const { Cell::new(Serial::NONE) };
    /// How often it has turned to an adopted context, which may be another of ours under a second handle.
    static ADOPTED_TURNS: Cell<u64> = const { Cell::new(0) };
}

pub(super) struct Sharing {
    id: Serial,
    is_adopted: Cell<bool>,
    /// Whether it is adopted, or has given a raw address or name away.
    is_exposed: Cell<bool>,
    open_passes: Cell<u32>,
    sole_uses: Cell<u32>,
    /// `ADOPTED_TURNS`, when the thread last turned to it.
    adopted_turns: Cell<u64>,
}

impl Default for Sharing {
    fn default() -> Self {
        Self {
            id: Serial::next(),
            is_adopted: Cell::new(false),
            is_exposed: Cell::new(false),
            open_passes: Cell::new(0),
            sole_uses: Cell::new(0),
            adopted_turns: Cell::new(0),
        }
    }
}

/// For as long as it lives, no other code uses the context.
pub(crate) struct SoleUse<'a>(&'a Cell<u32>);

impl<'a> SoleUse<'a> {
    #[inline]
    fn counted_by(count: &'a Cell<u32>) -> Self {
        count.set(count.get() + 1);
        Self(count)
    }
}

impl Drop for SoleUse<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

impl Context {
    pub(super) fn note_adoption(&self) {
        self.state().sharing.is_adopted.set(true);
        self.expose();
    }

    /// Notes that other code now has the means to use it or its objects.
    pub(crate) fn expose(&self) {
        self.state().sharing.is_exposed.set(true);
    }

    /// The context has just been activated.
    #[inline]
    pub(crate) fn open_pass(&self) -> SoleUse<'_> {
        SoleUse::counted_by(&self.state().sharing.open_passes)
    }

    /// The context has just been activated.
    pub(crate) fn start_sole_use(&self) -> SoleUse<'_> {
        SoleUse::counted_by(&self.state().sharing.sole_uses)
    }

    #[inline]
    pub(super) fn is_in_pass(&self) -> bool {
        self.state().sharing.open_passes.get() > 0
    }

    /// Whether other code may use it once the open passes have ended.
    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        let sharing = &self.state().sharing;
        sharing.is_exposed.get() && sharing.sole_uses.get() == 0
    }

    #[inline]
    pub(super) fn is_adopted(&self) -> bool {
        self.state().sharing.is_adopted.get()
    }

    /// Whether other code may use it between this call of ours and the next.
    #[inline]
    fn is_shared_now(&self) -> bool {
        self.is_shared() && !self.is_in_pass()
    }

    /// Whether GL's errors may be those of its owner.
    #[inline]
    pub(super) fn may_have_foreign_errors(&self) -> bool {
        self.is_adopted() && self.is_shared_now()
    }

    /// Forgets what other code may have changed. Each activation calls it.
    #[inline]
    pub(super) fn allow_for_other_code(&self) {
        let id = self.state().sharing.id;
        if LAST_USED.replace(id) != id || self.is_shared_now() {
            self.distrust_state();
        }
    }

    fn distrust_state(&self) {
        let state = self.state();
        state.forget();
        if self.is_adopted() {
            ADOPTED_TURNS.set(ADOPTED_TURNS.get() + 1);
            state.suspect_foreign_code();
        } else if state.sharing.adopted_turns.replace(ADOPTED_TURNS.get()) != ADOPTED_TURNS.get() {
            state.has_baseline.set(false);
        }
    }
}
