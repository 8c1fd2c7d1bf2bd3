use std::fmt;
use std::sync::Arc;

use gl_sys::Mask;

use crate::context::{Context, PendingBinding, Restrictions, ShareGroup};
use crate::error::Error;

/// A context on its way to a worker thread, where it can upload while the first one renders.
///
/// ```
/// use gl_safe::{Context, Error, Format, Shape, Texture, Transferable};
///
/// let gl = Context::headless()?;
/// let shared = gl.share()?;
/// let worker = std::thread::spawn(move || {
///     let gl = shared.into_context()?;
///     let texture = Texture::with_data(&gl, Shape::d2(1, 1), Format::Rgba8, &[1u8, 2, 3, 4])?;
///     Ok::<_, Error>(texture.hand_over()?)
/// });
/// let texture = worker.join().unwrap()?.receive(&gl)?;
/// assert_eq!(texture.read::<u8>()?, [1, 2, 3, 4]);
/// # Ok::<(), Error>(())
/// ```
#[must_use]
pub struct SharedContext {
    seed: PendingBinding,
    restrictions: Restrictions,
    group: Arc<ShareGroup>,
}

impl Context {
    /// Makes another context like this one, to which and from which objects can be [handed over](crate::Transferable).
    ///
    /// # Errors
    ///
    /// [`Rule::CannotShare`](crate::Rule::CannotShare) and [`Error::WindowSystem`].
    pub fn share(&self) -> Result<SharedContext, Error> {
        let _current = self.activate()?;
        let mask = Mask::new().max_version(self.description().version());
        let restrictions = Restrictions { emulation: self.capabilities().emulation().clone(), mask };
        Ok(SharedContext { seed: self.binding().share()?, restrictions, group: Arc::clone(self.group()) })
    }
}

impl SharedContext {
    /// Turns the shared context into a [`Context`] of the calling thread.
    ///
    /// # Errors
    ///
    /// [`Error::WindowSystem`] if it cannot be made current.
    pub fn into_context(self) -> Result<Context, Error> {
        crate::context::interrupt();
        Context::new((self.seed)()?, self.restrictions, self.group)
    }
}

impl fmt::Debug for SharedContext {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SharedContext").finish_non_exhaustive()
    }
}
