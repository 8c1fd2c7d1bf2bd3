use std::cell::Cell;
use std::rc::Rc;

use gl_sys::gl;

use super::{allocate, scratch};
use crate::catalog::{Feature, Limit, tables};
use crate::context::{Context, Handle, equal_if_shared, object_methods};
use crate::error::{Error, ObjectKind, Rule};
use crate::format::{Format, FormatUse};

/// A picture that can be rendered to and blitted, but not sampled. Clones share it.
///
/// ```
/// use gl_safe::{Format, Framebuffer, Renderbuffer};
///
/// # let gl = gl_safe::Context::headless()?;
/// let color = Renderbuffer::multisample(&gl, 640, 480, Format::Rgba8, 4)?;
/// let target = Framebuffer::builder(&gl).color(&color).build()?;
/// assert_eq!(target.samples(), 4);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias("glGenRenderbuffers", "glCreateRenderbuffers", "glDeleteRenderbuffers", "glBindRenderbuffer"))]
#[doc(alias = "GL_RENDERBUFFER")]
#[derive(Clone)]
pub struct Renderbuffer(Rc<Storage>);

struct Storage {
    handle: Handle,
    format: Format,
    /// The width, the height, and the samples or 0.
    extent: [u32; 3],
    /// Whether the driver may have dropped its contents.
    is_undefined: Cell<bool>,
}

impl Renderbuffer {
    /// Creates a renderbuffer, full of zeros.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] if the format cannot be rendered to, [`Rule::EmptySize`], [`Error::LimitExceeded`] and
    /// [`Error::OutOfMemory`].
    #[doc(alias("glRenderbufferStorage", "glNamedRenderbufferStorage"))]
    pub fn new(context: &Context, width: u32, height: u32, format: Format) -> Result<Self, Error> {
        Self::multisample(context, width, height, format, 1)
    }

    /// Creates a renderbuffer with at least this many samples in each pixel. With 1, it is as from [`new`](Self::new).
    ///
    /// # Errors
    ///
    /// Those of [`new`](Self::new), and [`Error::Unsupported`] without [`Feature::Multisampling`].
    #[doc(alias("glRenderbufferStorageMultisample", "glNamedRenderbufferStorageMultisample"))]
    pub fn multisample(
        context: &Context,
        width: u32,
        height: u32,
        format: Format,
        samples: u32,
    ) -> Result<Self, Error> {
        let gl = context.activate()?;
        let framebuffers = gl.table::<tables::Framebuffers>()?;
        let multisampling = (samples > 1).then(|| gl.table::<tables::Multisampling>()).transpose()?;
        gl.require(Feature::Format(format, FormatUse::Render))?;
        if matches!(format, Format::Rgb8 | Format::Rgba8) {
            gl.require(Feature::Rgba8Renderbuffers)?;
        }
        if [width, height, samples].contains(&0) {
            return Err(Rule::EmptySize.into());
        }
        gl.check_limit(Limit::MaxRenderbufferSize, width.max(height))?;
        if samples > 1 {
            allocate::check_samples(*gl, gl::RENDERBUFFER, format, samples)?;
        }
        gl.check_limit(Limit::MaxAllocationSize, format.byte_len([width, height, samples]))?;
        let handle = Handle::generate(*gl, ObjectKind::Renderbuffer, framebuffers.GenRenderbuffers)?;
        let internal = format.info().internal;
        let w = width as i32;
        let h = height as i32;
        // SAFETY: no call takes a pointer.
        unsafe {
            (framebuffers.BindRenderbuffer)(gl::RENDERBUFFER, handle.name());
            match multisampling {
                Some(table) => (table.RenderbufferStorageMultisample)(gl::RENDERBUFFER, samples as i32, internal, w, h),
                None => (framebuffers.RenderbufferStorage)(gl::RENDERBUFFER, internal, w, h),
            }
        }
        gl.check_allocation()?;
        let extent = [width, height, if samples > 1 { samples } else { 0 }];
        let this = Self(Rc::new(Storage { handle, format, extent, is_undefined: Cell::new(false) }));
        scratch::zero(*gl, &(&this).into()).map(|()| this)
    }

    /// The width of the renderbuffer, in pixels.
    pub fn width(&self) -> u32 {
        self.extent()[0]
    }

    /// The height of the renderbuffer, in pixels.
    pub fn height(&self) -> u32 {
        self.extent()[1]
    }

    /// The number of samples that was asked for.
    pub fn samples(&self) -> u32 {
        self.extent()[2].max(1)
    }

    /// The format of the renderbuffer's pixels.
    #[doc(alias = "glGetRenderbufferParameteriv")]
    pub fn format(&self) -> Format {
        self.0.format
    }

    pub(super) fn extent(&self) -> [u32; 3] {
        self.0.extent
    }

    pub(super) fn handle(&self) -> &Handle {
        &self.0.handle
    }

    pub(crate) fn is_undefined(&self) -> &Cell<bool> {
        &self.0.is_undefined
    }
}

object_methods!(Renderbuffer, showing width height format);
equal_if_shared!(Renderbuffer);
