use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::TestContext;
use crate::catalog::Preset;
use crate::context::Context;
use crate::error::Error;
use crate::prose::prose_list;

thread_local! {
    static CURRENT: Cell<Option<Preset>> = const { Cell::new(None) };
}

/// The preset that [`for_presets`] is running a test under.
pub(super) fn current() -> Option<Preset> {
    CURRENT.get()
}

/// Runs a test under the five standard presets of [`Preset::all`], each time on a new [`TestContext`].
///
/// ```
/// use gl_safe::{Framebuffer, testing};
///
/// testing::for_each_preset(|gl| {
///     let target = Framebuffer::offscreen(gl, 1, 1)?;
///     target.render(|pass| pass.clear_color([1.0; 4]))?;
///     assert_eq!(target.read_image()?.pixel(0, 0), [255; 4]);
///     Ok(())
/// });
/// ```
///
/// # Panics
///
/// As for [`for_presets`].
#[track_caller]
pub fn for_each_preset(test: impl FnMut(&Context) -> Result<(), Error>) {
    for_presets(Preset::all(), test);
}

/// Runs a test under some presets, each time on a new [`TestContext`].
///
/// When blessing, all presets must agree on a reference that they share. If one does not, the old reference is kept.
///
/// # Panics
///
/// Once all have run, with the name and the message of each under which the test returned an error or panicked, or for
/// which no context could be made.
#[track_caller]
pub fn for_presets(presets: impl IntoIterator<Item = Preset>, mut test: impl FnMut(&Context) -> Result<(), Error>) {
    let mut run = |preset| {
        let outer = CURRENT.replace(Some(preset));
        let outcome = catch_unwind(AssertUnwindSafe(|| test(&*TestContext::new(Context::builder().emulate(preset))?)));
        CURRENT.set(outer);
        match outcome {
            Ok(result) => result.err().map(|error| error.to_string()),
            Err(panic) => {
                let text = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or_else(|| panic.downcast_ref::<&str>().copied());
                Some(text.unwrap_or("it panicked").to_owned())
            }
        }
    };
    let failures: Vec<_> = presets.into_iter().filter_map(|preset| Some((preset, run(preset)?))).collect();
    let details: Vec<_> = failures.iter().map(|(preset, message)| format!("\n\nunder {preset}: {message}")).collect();
    assert!(
        failures.is_empty(),
        "the test failed under {}{}",
        prose_list(failures.iter().map(|failure| failure.0), "and"),
        details.concat()
    );
}
