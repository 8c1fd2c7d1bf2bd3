use std::fmt;
use std::time::Duration;

use gl_sys::gl;

use crate::catalog::{Feature, tables};
use crate::context::{Context, Gl, Handle};
use crate::error::{Error, ObjectKind};
use crate::waiting;

/// How long one call waits. Between calls a lost context is noticed.
const LONGEST_WAIT: Duration = Duration::from_secs(1);

/// A point in the stream of commands, which the CPU can wait for.
///
/// ```
/// # let gl = gl_safe::Context::headless()?;
/// let fence = gl_safe::Fence::new(&gl)?;
/// fence.wait()?;
/// assert!(fence.is_ready()?);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias = "glDeleteSync")]
#[must_use]
pub struct Fence(pub(crate) Handle);

impl Fence {
    /// Places a fence after everything that has been asked for so far.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::Fences`].
    #[doc(alias = "glFenceSync")]
    pub fn new(context: &Context) -> Result<Self, Error> {
        Self::place(*context.activate()?)
    }

    /// Whether the GPU has passed the fence. This does not wait. In a browser the answer changes only between tasks, so
    /// do not ask in a loop.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    #[doc(alias = "glGetSynciv")]
    pub fn is_ready(&self) -> Result<bool, Error> {
        self.wait_timeout(Duration::ZERO)
    }

    /// Waits until the GPU has passed the fence.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::BlockingWaits`], and as for [`is_ready`](Self::is_ready).
    #[doc(alias = "glClientWaitSync")]
    pub fn wait(&self) -> Result<(), Error> {
        self.wait_timeout(Duration::MAX).map(drop)
    }

    /// Waits until the GPU has passed the fence, and lets other tasks run meanwhile. It works in a browser too.
    ///
    /// # Errors
    ///
    /// As for [`is_ready`](Self::is_ready).
    pub async fn wait_async(&self) -> Result<(), Error> {
        waiting::until(|| Ok(self.is_ready()?.then_some(()))).await
    }

    /// Waits for at most this long, and says whether the GPU has passed the fence.
    ///
    /// # Errors
    ///
    /// As for [`wait`](Self::wait), unless the time is zero.
    pub fn wait_timeout(&self, mut timeout: Duration) -> Result<bool, Error> {
        let gl = self.0.context().activate()?;
        gl.context().require_needed([(!timeout.is_zero(), Feature::BlockingWaits)])?;
        let fences = gl.table::<tables::Fences>()?;
        loop {
            let step = timeout.min(LONGEST_WAIT);
            timeout -= step;
            // SAFETY: the fence is alive in this context.
            let status =
                unsafe { (fences.ClientWaitSync)(self.0.sync(), gl::SYNC_FLUSH_COMMANDS_BIT, step.as_nanos() as u64) };
            match status {
                gl::ALREADY_SIGNALED | gl::CONDITION_SATISFIED => return gl.check_outside_passes().map(|()| true),
                gl::TIMEOUT_EXPIRED if timeout.is_zero() => return gl.check().map(|()| false),
                gl::TIMEOUT_EXPIRED => gl.check()?,
                code => return gl.check().and(Err(Error::Driver { code })),
            }
        }
    }

    /// The context that owns the fence.
    pub fn context(&self) -> &Context {
        self.0.context()
    }

    pub(crate) fn place(gl: Gl<'_>) -> Result<Self, Error> {
        // SAFETY: it takes no pointer.
        let sync = unsafe { (gl.table::<tables::Fences>()?.FenceSync)(gl::SYNC_GPU_COMMANDS_COMPLETE, 0) };
        Handle::own(gl, ObjectKind::Fence, sync.expose_provenance()).map(Self)
    }
}

impl fmt::Debug for Fence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fence").finish_non_exhaustive()
    }
}
