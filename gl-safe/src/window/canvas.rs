//! A window's surface and context, in a browser.

use std::sync::Arc;

use winit::dpi::LogicalSize;
use winit::event_loop::ActiveEventLoop;
use winit::platform::web::WindowExtWebSys;

use super::WindowBuilder;
use crate::context::Context;
use crate::error::Error;
use crate::framebuffer::Framebuffer;
use crate::web::Canvas;

/// That of a new window on a desktop.
const DEFAULT_SIZE: LogicalSize<u32> = LogicalSize::new(800, 600);

/// What a `Window` draws on. Its methods are described there.
pub(super) struct Screen {
    canvas: Canvas,
    element: web_sys::HtmlCanvasElement,
    pub window: Arc<winit::window::Window>,
    /// Whether we put the canvas in the page, and so take it out again.
    was_appended: bool,
    is_suspended: bool,
}

impl WindowBuilder {
    pub(super) fn open(&self, event_loop: &ActiveEventLoop) -> Result<Screen, Error> {
        let window = event_loop.create_window(self.attributes.clone());
        let window = window.map_err(|error| Error::window_system("open a window", error))?;
        let element = window.canvas().ok_or_else(|| Error::window_system("open a window", "a worker has no page"))?;
        let builder = Canvas::builder(&element).context(self.context.clone()).samples(self.samples);
        let canvas = builder.srgb(self.is_srgb).transparent(self.attributes.transparent).build()?;
        let was_appended = !element.is_connected();
        if was_appended {
            let body = element.owner_document().and_then(|document| document.body());
            let appended = body.and_then(|body| body.append_child(&element).ok());
            appended.ok_or_else(|| Error::window_system("open a window", "the page has no body yet"))?;
            // With no size in CSS, a canvas is laid out at its size in pixels, and so grows on each frame of a dense display.
            _ = window.request_inner_size(self.attributes.inner_size.unwrap_or(DEFAULT_SIZE.into()));
        }
        Ok(Screen { canvas, element, window: Arc::new(window), was_appended, is_suspended: false })
    }

    pub(super) fn open_beside(&self, _: &ActiveEventLoop, _: &Screen) -> Result<Screen, Error> {
        Err(Error::window_system("open a second window on a context", "in WebGL each canvas has a context of its own"))
    }
}

impl Screen {
    pub fn context(&self) -> &Context {
        self.canvas.context()
    }

    pub fn try_frame<R, E: From<Error>>(
        &mut self,
        draw: impl FnOnce(&Framebuffer) -> Result<R, E>,
    ) -> Result<Option<R>, E> {
        let [width, height]: [u32; 2] = self.window.inner_size().into();
        if self.is_suspended || width == 0 || height == 0 {
            return Ok(None);
        }
        self.canvas.resize(width, height);
        self.canvas.try_frame(draw)
    }

    pub fn set_vsync(&mut self, has_vsync: bool) -> Result<(), Error> {
        if has_vsync {
            Ok(())
        } else {
            Err(Error::window_system("turn vsync off", "a browser decides when to show a frame"))
        }
    }

    pub fn suspend(&mut self) {
        self.is_suspended = true;
    }

    pub fn resume(&mut self) -> Result<(), Error> {
        self.is_suspended = false;
        Ok(())
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if self.was_appended {
            self.element.remove();
        }
    }
}
