use winit::event_loop::ActiveEventLoop;
use winit::window::WindowAttributes;

use super::Window;
use crate::error::Error;
use crate::headless::ContextBuilder;

/// Collects the settings of a new [`Window`]. It has depth and stencil wherever the system offers them.
#[derive(Clone, Debug)]
#[must_use]
pub struct WindowBuilder {
    pub(super) attributes: WindowAttributes,
    pub(super) context: ContextBuilder,
    pub(super) samples: u32,
    pub(super) is_srgb: bool,
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub(super) has_vsync: bool,
}

impl WindowBuilder {
    pub(super) fn new(attributes: WindowAttributes) -> Self {
        Self { attributes, context: ContextBuilder::default(), samples: 1, is_srgb: false, has_vsync: true }
    }

    /// Chooses the API, version, back end and emulation of the window's context. The environment applies as for a
    /// headless context.
    pub fn context(self, context: ContextBuilder) -> Self {
        Self { context, ..self }
    }

    /// Asks for this many samples in each pixel. The target's [`samples`](crate::Framebuffer::samples) are the nearest
    /// number that the system offers.
    pub fn samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// Makes clears and draws encode their colour as sRGB. By default it is written as it is, as in
    /// [`Framebuffer::offscreen`](crate::Framebuffer::offscreen).
    pub fn srgb(self, is_srgb: bool) -> Self {
        Self { is_srgb, ..self }
    }

    /// Says whether a frame waits for the display, where the system lets us choose. The default is yes.
    pub fn vsync(self, has_vsync: bool) -> Self {
        Self { has_vsync, ..self }
    }

    /// Opens the window, with the kind of context that [`Context::headless`](crate::Context::headless) would choose.
    /// Call it in `resumed`, or later.
    ///
    /// # Errors
    ///
    /// [`Error::NoDriver`] with each attempt, [`Error::InvalidSetting`], and [`Error::WindowSystem`] if it cannot do sRGB.
    pub fn build(&self, event_loop: &ActiveEventLoop) -> Result<Window, Error> {
        self.open(event_loop).map(Window)
    }

    /// Opens the window on the context of another, so that both can use all the same objects. It takes that window's
    /// pixel format, so [`context`](Self::context) and [`samples`](Self::samples) do not count.
    ///
    /// # Errors
    ///
    /// [`Error::WindowSystem`]. In a browser that is all it gives, since each canvas has a context of its own.
    pub fn build_beside(&self, event_loop: &ActiveEventLoop, other: &Window) -> Result<Window, Error> {
        self.open_beside(event_loop, &other.0).map(Window)
    }
}
