//! Targets that store nothing.

use std::rc::Rc;

use gl_sys::gl;

use super::Framebuffer;
use super::target::Target;
use crate::catalog::{Feature, Limit, tables};
use crate::context::{Context, Handle};
use crate::error::{Error, ObjectKind, Rule};
use crate::texture::{self, Shape};

impl Framebuffer {
    /// Makes a target with a size, layers and samples but no storage, for shaders that only write images, blocks or
    /// counters, as when voxelising.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::EmptyTargets`], or for layers without [`Feature::LayeredTargets`];
    /// [`Rule::EmptySize`] and [`Error::LimitExceeded`].
    #[doc(alias = "glFramebufferParameteri")]
    pub fn without_attachments(context: &Context, shape: Shape) -> Result<Self, Error> {
        let gl = context.activate()?;
        let set = gl.table::<tables::EmptyTargets>()?.FramebufferParameteri;
        let layers = shape.layers();
        let samples = if shape.samples() > 1 { shape.samples() } else { 0 };
        if [shape.width(), shape.height(), layers].contains(&0) {
            return Err(Rule::EmptySize.into());
        }
        gl.check_limit(Limit::MaxEmptyTargetWidth, shape.width())?;
        gl.check_limit(Limit::MaxEmptyTargetHeight, shape.height())?;
        gl.check_limit(Limit::MaxEmptyTargetSamples, samples)?;
        if layers > 1 {
            gl.require(Feature::LayeredTargets)?;
            // SAFETY: it is one integer, which a context with both features has.
            let most = unsafe { gl.integer(gl::MAX_FRAMEBUFFER_LAYERS) };
            Limit::MaxTextureLayers.check(layers.into(), most.try_into().unwrap_or(0))?;
        }
        let handle =
            Handle::generate(*gl, ObjectKind::Framebuffer, gl.table::<tables::Framebuffers>()?.GenFramebuffers)?;
        gl.bind_framebuffer(&handle)?;
        // SAFETY: it takes no pointer.
        unsafe {
            set(gl::FRAMEBUFFER, gl::FRAMEBUFFER_DEFAULT_WIDTH, shape.width() as i32);
            set(gl::FRAMEBUFFER, gl::FRAMEBUFFER_DEFAULT_HEIGHT, shape.height() as i32);
            set(gl::FRAMEBUFFER, gl::FRAMEBUFFER_DEFAULT_SAMPLES, samples as i32);
            if layers > 1 {
                set(gl::FRAMEBUFFER, gl::FRAMEBUFFER_DEFAULT_LAYERS, layers as i32);
            }
        }
        texture::check_complete(*gl, 0)?;
        Ok(Self(Rc::new(Target {
            handle,
            extent: [shape.width(), shape.height(), samples],
            layers,
            colors: Vec::new(),
            depth_stencil: None,
            attachments: Vec::new(),
            textures: Vec::new(),
            muted: 0.into(),
            fitting_raster: Default::default(),
        })))
    }
}
