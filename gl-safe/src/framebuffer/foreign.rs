//! Framebuffers that a window system or a toolkit owns.

use std::rc::Rc;

use gl_sys::gl::{self, types::GLenum};

use super::Framebuffer;
use super::target::Target;
use crate::catalog::{Feature, Id, Limit, Workarounds, tables};
use crate::context::{Context, Gl, Handle, Lender};
use crate::error::{Error, Rule};
use crate::format::Format;

impl Framebuffer {
    /// Creates a target for the window of an adopted context, which has this size in pixels. Ask again when the size
    /// changes.
    ///
    /// A toolkit such as GTK or Qt draws its widgets elsewhere, so there use [`Context::draw_in_host`].
    ///
    /// Its colour is written as it is given, even if the window could encode sRGB; see [`encoding_srgb`](Self::encoding_srgb).
    ///
    /// # Errors
    ///
    /// [`Rule::NoWindowFramebuffer`] on a headless context, [`Rule::EmptySize`] and [`Error::LimitExceeded`].
    pub fn window(context: &Context, width: u32, height: u32) -> Result<Self, Error> {
        Self::describe(*context.activate()?, 0, [width, height], shown_window(context))
    }

    /// Creates a target for a toolkit's framebuffer, such as that of Qt's or GTK's widget. It is never deleted.
    ///
    /// # Errors
    ///
    /// [`Rule::WrongObject`], [`Error::IncompleteFramebuffer`], and as for [`window`](Self::window).
    ///
    /// # Safety
    ///
    /// The framebuffer outlives the result, keeps its attachments meanwhile, and has one colour target that is not of
    /// integers. No pass that renders to it samples one of its textures.
    #[doc(alias = "glIsFramebuffer")]
    pub unsafe fn borrow_raw(context: &Context, name: u32, width: u32, height: u32) -> Result<Self, Error> {
        let gl = context.activate()?;
        // SAFETY: it takes no pointer.
        if name != 0 && unsafe { (gl.table::<tables::Framebuffers>()?.IsFramebuffer)(name) } == gl::FALSE {
            return Err(gl.explain(Rule::WrongObject));
        }
        Self::describe(*gl, name, [width, height], if name == 0 { shown_window(context) } else { Lender::Nobody })
    }

    /// Gives a target for the same window that encodes clears and draws as sRGB, if the window can do that. Other
    /// targets follow their formats.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    #[doc(alias = "GL_FRAMEBUFFER_SRGB")]
    pub fn encoding_srgb(&self) -> Result<Option<Self>, Error> {
        let gl = self.context().activate()?;
        if self.is_srgb() || self.handle().name() != 0 {
            return Ok(self.is_srgb().then(|| self.clone()));
        }
        gl.bind_framebuffer(self.handle())?;
        let is_reported = Probe { gl: *gl, name: 0 }.is_srgb();
        let is_known =
            gl.driver().has(Id::Desktop) && gl.context().capabilities().needs(Workarounds::WINDOWS_ENCODE_SRGB);
        gl.discard_foreign_errors()?;
        Ok((is_reported || (is_known && gl.has(Id::SrgbSwitch))).then(|| self.as_srgb()))
    }

    /// It is a window that can encode sRGB.
    pub(crate) fn as_srgb(&self) -> Self {
        let handle = Handle::borrow_framebuffer(self.context(), 0, self.handle().lender());
        Self::foreign(handle, self.0.extent, Format::Srgb8Alpha8, self.0.depth_stencil)
    }

    pub(crate) fn describe(gl: Gl<'_>, name: u32, [width, height]: [u32; 2], lender: Lender) -> Result<Self, Error> {
        gl.require(Feature::Framebuffers)?;
        if width == 0 || height == 0 {
            return Err(Rule::EmptySize.into());
        }
        gl.check_limit(Limit::MaxViewportSize, width.max(height))?;
        if name == 0 {
            // The window may be another than the last time.
            gl.forget_surface();
        }
        let handle = Handle::borrow_framebuffer(gl.context(), name, lender);
        gl.bind_framebuffer(&handle)?;
        // SAFETY: it takes no pointer.
        match unsafe { (gl.table::<tables::Framebuffers>()?.CheckFramebufferStatus)(gl::FRAMEBUFFER) } {
            gl::FRAMEBUFFER_COMPLETE => {}
            gl::FRAMEBUFFER_UNDEFINED => return Err(Rule::NoWindowFramebuffer.into()),
            status => return Err(gl.explain(Error::IncompleteFramebuffer { status })),
        }
        if name == 0 {
            gl.note_surface([width as i32, height as i32]);
        }
        let probe = Probe { gl, name };
        // SAFETY: it is one integer.
        let samples = unsafe { gl.integer(gl::SAMPLES) }.try_into().unwrap_or(0);
        let color = probe.color();
        let depth_stencil = probe.depth_stencil();
        handle.check_rules([(probe.holds_integers(), Rule::PixelType)])?;
        // Its pass must bind it again, and so choose the colour buffer that was just noted.
        gl.state().framebuffer.forget();
        gl.discard_foreign_errors().map(|()| Self::foreign(handle, [width, height, samples], color, depth_stencil))
    }

    fn foreign(handle: Handle, extent: [u32; 3], color: Format, depth_stencil: Option<Format>) -> Self {
        Self(Rc::new(Target {
            handle,
            extent,
            layers: 1,
            colors: vec![color],
            depth_stencil,
            attachments: Vec::new(),
            textures: Vec::new(),
            muted: 0.into(),
            fitting_raster: Default::default(),
        }))
    }
}

fn shown_window(context: &Context) -> Lender {
    context.binding().shown_window().map_or(Lender::Nobody, Lender::Window)
}

/// Asks the bound framebuffer what it holds, and gives the nearest of our formats.
#[derive(Clone, Copy)]
struct Probe<'a> {
    gl: Gl<'a>,
    name: u32,
}

impl Probe<'_> {
    fn color(self) -> Format {
        let bits = |size, legacy| self.bits(self.color_point(), size, legacy);
        let is_float = self.ask(self.color_point(), gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == Some(gl::FLOAT);
        // Mesa's windows can all encode, and most programs do not expect it.
        let is_encoding = self.is_srgb() && (self.name != 0 || !self.gl.driver().has(Id::Desktop));
        match (
            bits(gl::FRAMEBUFFER_ATTACHMENT_RED_SIZE, gl::RED_BITS),
            bits(gl::FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE, gl::ALPHA_BITS),
        ) {
            _ if is_encoding => Format::Srgb8Alpha8,
            (32, _) if is_float => Format::Rgba32Float,
            _ if is_float => Format::Rgba16Float,
            (10, _) => Format::Rgb10A2,
            (5, 0) => Format::Rgb565,
            (_, 0) => Format::Rgb8,
            _ => Format::Rgba8,
        }
    }

    fn holds_integers(self) -> bool {
        let kind = self.ask(self.color_point(), gl::FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE);
        self.name != 0 && matches!(kind, Some(gl::INT | gl::UNSIGNED_INT))
    }

    fn is_srgb(self) -> bool {
        self.ask(self.color_point(), gl::FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == Some(gl::SRGB)
    }

    fn depth_stencil(self) -> Option<Format> {
        let (depth, stencil) =
            if self.name == 0 { (gl::DEPTH, gl::STENCIL) } else { (gl::DEPTH_ATTACHMENT, gl::STENCIL_ATTACHMENT) };
        let depth = self.bits(depth, gl::FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE, gl::DEPTH_BITS);
        Some(match (depth, self.bits(stencil, gl::FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE, gl::STENCIL_BITS)) {
            (0, 0) => return None,
            (0, _) => Format::Stencil8,
            (..=16, 0) => Format::Depth16,
            (32, 0) => Format::Depth32Float,
            (_, 0) => Format::Depth24,
            (32, _) => Format::Depth32FloatStencil8,
            _ => Format::Depth24Stencil8,
        })
    }

    fn color_point(self) -> GLenum {
        match (self.name, self.gl.driver().has(Id::Desktop)) {
            // SAFETY: it is one integer.
            (0, true) if unsafe { self.gl.integer(gl::DOUBLEBUFFER) } == 0 => gl::FRONT_LEFT,
            (0, true) => gl::BACK_LEFT,
            (0, false) => gl::BACK,
            _ => gl::COLOR_ATTACHMENT0,
        }
    }

    fn bits(self, point: GLenum, size: GLenum, legacy: GLenum) -> u32 {
        // Firefox refuses to tell the size of the alpha that an opaque canvas lacks.
        let is_refused = cfg!(target_family = "wasm") && self.name == 0 && legacy == gl::ALPHA_BITS;
        let of_attachment = if is_refused { None } else { self.ask(point, size) };
        // SAFETY: each count of bits is one integer.
        of_attachment.unwrap_or_else(|| unsafe { self.gl.integer(legacy) } as u32)
    }

    /// 0 for an attachment that is missing, and `None` where the context cannot be asked.
    fn ask(self, point: GLenum, name: GLenum) -> Option<u32> {
        let get = self.gl.driver_table::<tables::WindowQueries>()?.GetFramebufferAttachmentParameteriv;
        let ask = |name| {
            let mut value = 0;
            // SAFETY: every parameter of an attachment is one value.
            unsafe { get(gl::FRAMEBUFFER, point, name, &mut value) };
            value as u32
        };
        Some(if ask(gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE) == gl::NONE { 0 } else { ask(name) })
    }
}
