use std::cell::Cell;
use std::fmt;

use gl_sys::gl;
use wasm_bindgen::prelude::{JsCast, JsValue, wasm_bindgen};
use web_sys::{HtmlCanvasElement, OffscreenCanvas};

use crate::catalog::{Backend, Feature};
use crate::context::{Context, Lender, interrupt};
use crate::error::{Attempt, Attempts, Error};
use crate::format::Format;
use crate::framebuffer::Framebuffer;
use crate::headless::{ContextBuilder, Plan};
use crate::native::{AnyCanvas, CanvasPort, JsContext};
use crate::port::Port;
use crate::sealed::Sealed;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(method, getter)]
    fn width(this: &AnyCanvas) -> u32;
    #[wasm_bindgen(method, getter)]
    fn height(this: &AnyCanvas) -> u32;
    #[wasm_bindgen(method, setter, catch)]
    fn set_width(this: &AnyCanvas, width: u32) -> Result<(), JsValue>;
    #[wasm_bindgen(method, setter, catch)]
    fn set_height(this: &AnyCanvas, height: u32) -> Result<(), JsValue>;

    #[wasm_bindgen(method, getter)]
    fn drawingBufferWidth(this: &JsContext) -> u32;
    #[wasm_bindgen(method, getter)]
    fn drawingBufferHeight(this: &JsContext) -> u32;
    #[wasm_bindgen(method, catch)]
    fn drawingBufferStorage(this: &JsContext, format: u32, width: u32, height: u32) -> Result<(), JsValue>;
}

/// A `HtmlCanvasElement` or an `OffscreenCanvas`.
pub trait CanvasElement: Sealed + AsRef<JsValue> {}

impl Sealed for HtmlCanvasElement {}
impl CanvasElement for HtmlCanvasElement {}
impl Sealed for OffscreenCanvas {}
impl CanvasElement for OffscreenCanvas {}

/// A canvas with a [`Context`], in a page or in a worker.
///
/// When the browser takes the context away, calls give [`Error::ContextLost`]. Once the canvas has had the event
/// `webglcontextrestored`, make a new `Canvas` of it, and all objects anew.
pub struct Canvas {
    element: AnyCanvas,
    js: JsContext,
    context: Context,
    target: Option<Framebuffer>,
    is_srgb: bool,
}

impl Canvas {
    /// Makes a context on a canvas: WebGL 2, or else WebGL 1.
    ///
    /// # Errors
    ///
    /// As for [`CanvasBuilder::build`].
    pub fn new(element: &impl CanvasElement) -> Result<Self, Error> {
        Self::builder(element).build()
    }

    /// Starts to describe the context of a canvas.
    pub fn builder(element: &impl CanvasElement) -> CanvasBuilder {
        CanvasBuilder {
            element: element.as_ref().clone().unchecked_into(),
            context: ContextBuilder::default(),
            samples: 1,
            is_srgb: false,
            is_transparent: false,
            keeps_contents: false,
        }
    }

    /// The context that draws on the canvas.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// Sets the size of the canvas in pixels, which clears it if that is a change. The page's layout decides how large
    /// it is shown.
    pub fn resize(&mut self, width: u32, height: u32) {
        // Setting a side clears the canvas, even to the value that it has. It throws only for a canvas with no context.
        if self.element.width() != width {
            _ = self.element.set_width(width);
        }
        if self.element.height() != height {
            _ = self.element.set_height(height);
        }
    }

    /// Lends the canvas's target, at its present size. The browser shows what was drawn once it has the thread back.
    ///
    /// While the canvas has no size, `draw` is not called and the result is `None`.
    ///
    /// # Errors
    ///
    /// Those of `draw`, and [`Error::ContextLost`].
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
        let Some(target) = self.target()? else { return Ok(None) };
        let result = draw(&target)?;
        self.context.activate()?.check()?;
        Ok(Some(result))
    }

    fn target(&mut self) -> Result<Option<Framebuffer>, Error> {
        let gl = self.context.activate()?;
        gl.check()?;
        if self.element.width() == 0 || self.element.height() == 0 {
            return Ok(None);
        }
        // A browser may give less than the canvas asks for.
        let size = [self.js.drawingBufferWidth(), self.js.drawingBufferHeight()];
        if self.target.as_ref().is_none_or(|target| [target.width(), target.height()] != size) {
            let described = Framebuffer::describe(*gl, 0, size, Lender::Nobody)?;
            let is_described = !self.is_srgb || described.color_formats() == [Format::Srgb8Alpha8];
            self.target = Some(if is_described { described } else { described.as_srgb() });
        }
        Ok(self.target.clone())
    }

    fn encode_srgb(&self) -> Result<(), Error> {
        self.context.require(Feature::SrgbTargets)?;
        let gl = self.context.activate()?;
        let stored = self.js.drawingBufferStorage(gl::SRGB8_ALPHA8, self.element.width(), self.element.height());
        let refusal = || Error::window_system("encode sRGB", "this browser's canvas cannot");
        stored.map_err(|_| refusal())?;
        gl.check_allocation().map_err(|error| if matches!(error, Error::Driver { .. }) { refusal() } else { error })
    }
}

impl fmt::Debug for Canvas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Canvas").field("context", &self.context).finish_non_exhaustive()
    }
}

/// Describes a [`Canvas`], which has depth and stencil. A canvas that has had a context keeps the samples, transparency
/// and version of the first.
#[derive(Clone)]
#[must_use]
pub struct CanvasBuilder {
    element: AnyCanvas,
    context: ContextBuilder,
    samples: u32,
    is_srgb: bool,
    is_transparent: bool,
    keeps_contents: bool,
}

impl CanvasBuilder {
    /// Chooses the version, the emulation and so on. `max_version(2, 0)` is WebGL 1, and `version(3, 0)` is WebGL 2.
    pub fn context(self, context: ContextBuilder) -> Self {
        Self { context, ..self }
    }

    /// Asks for several samples in each pixel, if this is more than 1. The browser chooses how many.
    pub fn samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// Makes clears and draws encode their colour as sRGB. By default it is written as it is.
    ///
    /// Such a canvas has alpha, so the page shows through wherever that is below 1.
    pub fn srgb(self, is_srgb: bool) -> Self {
        Self { is_srgb, ..self }
    }

    /// Lets the page show through, by premultiplied alpha. By default the target has no alpha.
    pub fn transparent(self, is_transparent: bool) -> Self {
        Self { is_transparent, ..self }
    }

    /// Keeps the picture from one frame to the next. By default a browser clears it once it has been shown.
    pub fn keep_contents(self, keeps_contents: bool) -> Self {
        Self { keeps_contents, ..self }
    }

    /// Creates the context on the canvas.
    ///
    /// # Errors
    ///
    /// - [`Error::NoDriver`] with the reason, such as that the canvas has another context, and [`Error::InvalidSetting`].
    /// - [`Error::ContextLost`] while the canvas's context is lost.
    /// - [`Error::WindowSystem`] or [`Error::Unsupported`] if it cannot do sRGB.
    pub fn build(&self) -> Result<Canvas, Error> {
        let attributes = [
            ("alpha", self.is_transparent || self.is_srgb),
            ("antialias", self.samples > 1),
            ("depth", true),
            ("stencil", true),
            ("preserveDrawingBuffer", self.keeps_contents),
        ];
        let port = CanvasPort { canvas: self.element.clone(), attributes, is_lost: Cell::new(false) };
        interrupt();
        let context = Plan::new(&self.context)?.open(&port)?.map_err(|reason| match port.is_lost.get() {
            true => Error::ContextLost,
            false => {
                Error::NoDriver(Attempts(vec![Attempt { backend: Backend::WebGl, device: Some(port.name()), reason }]))
            }
        })?;
        let js = context.binding().webgl().js_context().clone().unchecked_into();
        let canvas = Canvas { element: port.canvas, js, context, target: None, is_srgb: self.is_srgb };
        if self.is_srgb {
            canvas.encode_srgb()?;
        }
        Ok(canvas)
    }
}

impl fmt::Debug for CanvasBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CanvasBuilder").field("context", &self.context).finish_non_exhaustive()
    }
}
