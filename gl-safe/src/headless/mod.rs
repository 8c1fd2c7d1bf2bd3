//! Contexts that need no window.

mod builder;
mod plan;
mod rank;
mod renderer;

pub use builder::{ContextBuilder, Robustness};
pub(crate) use plan::Plan;
#[cfg(all(feature = "window", not(all(target_family = "wasm", target_os = "unknown"))))]
pub(crate) use rank::Rank;
pub use renderer::{Device, Renderer};

use crate::context::Context;
use crate::error::Error;

impl Context {
    /// Makes a context with no window: the newest desktop core context, or else whatever the driver has, however old.
    ///
    /// It tries EGL, OSMesa and GLX on Linux, and starts with WGL on Windows and with CGL on macOS. The environment can
    /// choose otherwise; see [`ContextBuilder`].
    ///
    /// # Errors
    ///
    /// As for [`ContextBuilder::headless`].
    pub fn headless() -> Result<Self, Error> {
        Self::builder().headless()
    }

    /// Starts to describe a context.
    pub fn builder() -> ContextBuilder {
        ContextBuilder::default()
    }

    /// Every renderer on the machine, each with what [`headless`](Self::headless) would get from it.
    ///
    /// # Errors
    ///
    /// As for [`ContextBuilder::renderers`].
    pub fn renderers() -> Result<Vec<Renderer>, Error> {
        Self::builder().renderers()
    }
}
