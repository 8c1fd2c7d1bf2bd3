use std::fmt;
use std::sync::Arc;

use winit::event_loop::ActiveEventLoop;
use winit::window::{WindowAttributes, WindowId};

use super::{Screen, WindowBuilder};
use crate::context::Context;
use crate::error::Error;
use crate::framebuffer::Framebuffer;

/// A window with a [`Context`], which [other windows](WindowBuilder::build_beside) can share. Dropping it closes it,
/// whatever objects of its context are still alive.
///
/// This needs the cargo feature `window`.
///
/// In a browser it is a canvas: the one in its attributes, or a new one at the end of the page.
///
/// ```
/// use gl_safe::Error;
/// use gl_safe::window::Window;
/// use gl_safe::window::winit::event_loop::ActiveEventLoop;
///
/// /// Call this from winit's `resumed`. The module's page has a whole program.
/// fn open_blue(event_loop: &ActiveEventLoop) -> Result<Window, Error> {
///     let mut window = Window::new(event_loop, "Blue")?;
///     window.frame(|target| target.render(|pass| pass.clear_color([0.0, 0.0, 1.0, 1.0])))?;
///     Ok(window)
/// }
/// # fn main() {}
/// ```
pub struct Window(pub(super) Screen);

impl Window {
    /// Opens a window with this title.
    ///
    /// # Errors
    ///
    /// As for [`WindowBuilder::build`].
    pub fn new(event_loop: &ActiveEventLoop, title: &str) -> Result<Self, Error> {
        Self::builder(WindowAttributes::default().with_title(title)).build(event_loop)
    }

    /// Starts to describe a window with any of winit's attributes.
    pub fn builder(attributes: WindowAttributes) -> WindowBuilder {
        WindowBuilder::new(attributes)
    }

    /// The context that draws in the window.
    pub fn context(&self) -> &Context {
        self.0.context()
    }

    /// winit's window, for its scale factor, its cursor and `request_redraw`. Clone it for use inside [`frame`](Self::frame).
    pub fn winit(&self) -> &Arc<winit::window::Window> {
        &self.0.window
    }

    /// The id that the window's events carry.
    pub fn id(&self) -> WindowId {
        self.winit().id()
    }

    /// Lends the window's target, at its present size in physical pixels, and then shows what was drawn. There is nothing
    /// to do on a resize or a change of scale.
    ///
    /// While it is minimised or suspended, or has no size, `draw` is not called and the result is `None`. Wayland does
    /// not tell of minimising, and sends no `RedrawRequested` instead.
    ///
    /// # Errors
    ///
    /// Those of `draw`, in which case nothing is shown; [`Error::WindowSystem`] and [`Error::ContextLost`].
    pub fn frame<R>(&mut self, draw: impl FnOnce(&Framebuffer) -> Result<R, Error>) -> Result<Option<R>, Error> {
        self.try_frame(draw)
    }

    /// Draws a frame as [`frame`](Self::frame) does, for a closure with an error type of your own that an [`Error`]
    /// converts to.
    ///
    /// # Errors
    ///
    /// As for `frame`.
    pub fn try_frame<R, E: From<Error>>(
        &mut self,
        draw: impl FnOnce(&Framebuffer) -> Result<R, E>,
    ) -> Result<Option<R>, E> {
        self.0.try_frame(draw)
    }

    /// Says whether a frame waits for the display.
    ///
    /// # Errors
    ///
    /// [`Error::WindowSystem`] where the system does not let us choose.
    pub fn set_vsync(&mut self, has_vsync: bool) -> Result<(), Error> {
        self.0.set_vsync(has_vsync)
    }

    /// Gives up the window's surface, as Android demands in `suspended`. The context and its objects stay.
    pub fn suspend(&mut self) {
        self.0.suspend();
    }

    /// Makes the window's surface again, in a later `resumed`. It does nothing unless the window is suspended.
    ///
    /// # Errors
    ///
    /// [`Error::WindowSystem`].
    pub fn resume(&mut self) -> Result<(), Error> {
        self.0.resume()
    }
}

// The screen would do this anyway, but programs may rely on a `Window` being `Drop`.
impl Drop for Window {
    fn drop(&mut self) {
        self.suspend();
    }
}

impl fmt::Debug for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Window").field("id", &self.id()).field("context", self.context()).finish_non_exhaustive()
    }
}
