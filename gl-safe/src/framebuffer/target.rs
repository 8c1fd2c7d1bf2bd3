use std::cell::Cell;
use std::rc::Rc;

use gl_sys::gl;

use super::FramebufferBuilder;
use crate::catalog::{Feature, tables};
use crate::context::{Context, Gl, Handle, Serial, equal_if_shared, object_methods};
use crate::error::{Error, Rule};
use crate::format::{Format, FormatUse};
use crate::geometry::Rect;
use crate::texture::{Attachment, Renderbuffer, Shape, Texture};

/// Something to [`render`](Self::render) to: textures, renderbuffers, or a window. Clones share it, and it keeps its
/// attachments alive.
///
/// ```
/// use gl_safe::{Context, Framebuffer};
///
/// let gl = Context::headless()?;
/// let target = Framebuffer::offscreen(&gl, 4, 4)?;
/// target.render(|pass| pass.clear_color([1.0, 0.0, 0.0, 1.0]))?;
/// assert_eq!(target.read_image()?.pixel(0, 0), [255, 0, 0, 255]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias("glGenFramebuffers", "glCreateFramebuffers", "glDeleteFramebuffers", "GL_FRAMEBUFFER"))]
#[derive(Clone)]
pub struct Framebuffer(pub(super) Rc<Target>);

pub(super) struct Target {
    pub handle: Handle,
    /// The width, the height, and the samples or 0.
    pub extent: [u32; 3],
    pub layers: u32,
    pub colors: Vec<Format>,
    pub depth_stencil: Option<Format>,
    /// The colours first. A framebuffer that is not ours has none.
    pub attachments: Vec<Attachment>,
    /// The textures that own their texels.
    pub textures: Vec<Serial>,
    /// The colour targets that draws do not reach at present, with a bit for each.
    pub muted: Cell<u32>,
    /// The raster state that was last found to be able to draw to it.
    pub fitting_raster: Cell<Serial>,
}

impl Framebuffer {
    /// Makes a target with a texture of linear [`Format::Rgba8`], and depth and stencil. Where the context cannot
    /// combine those two, it has only depth. All start as zeros.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::Framebuffers`], [`Rule::EmptySize`], [`Error::LimitExceeded`] and
    /// [`Error::OutOfMemory`].
    pub fn offscreen(context: &Context, width: u32, height: u32) -> Result<Self, Error> {
        context.require(Feature::Framebuffers)?;
        let color = Texture::new(context, Shape::d2(width, height), Format::Rgba8)?;
        let is_supported = |format: &Format| context.supports(Feature::Format(*format, FormatUse::Render));
        let format =
            [Format::Depth24Stencil8, Format::Depth24].into_iter().find(is_supported).unwrap_or(Format::Depth16);
        Self::builder(context).color(&color).depth_stencil(&Renderbuffer::new(context, width, height, format)?).build()
    }

    /// Starts to describe a framebuffer with any attachments.
    pub fn builder(context: &Context) -> FramebufferBuilder<'_> {
        FramebufferBuilder::new(context)
    }

    /// The width of the framebuffer, in pixels.
    #[inline]
    pub fn width(&self) -> u32 {
        self.0.extent[0]
    }

    /// The height of the framebuffer, in pixels.
    #[inline]
    pub fn height(&self) -> u32 {
        self.0.extent[1]
    }

    /// The rectangle that covers all of the framebuffer.
    #[inline]
    pub fn rect(&self) -> Rect {
        Rect::new(0, 0, self.width(), self.height())
    }

    /// The number of samples in each pixel.
    pub fn samples(&self) -> u32 {
        self.0.extent[2].max(1)
    }

    /// The layers that a shader can choose among with `gl_Layer`, which is 1 unless its attachments have
    /// [all their layers](Attachment::all_layers).
    pub fn layers(&self) -> u32 {
        self.0.layers
    }

    /// The format of each colour target.
    #[doc(alias = "glGetFramebufferAttachmentParameteriv")]
    pub fn color_formats(&self) -> &[Format] {
        &self.0.colors
    }

    /// The format of the framebuffer's depth and stencil, if it has either.
    pub fn depth_stencil_format(&self) -> Option<Format> {
        self.0.depth_stencil
    }

    /// The texture of a colour target, for a later pass to sample.
    pub fn color_texture(&self, index: usize) -> Option<&Texture> {
        self.0.attachments.get(index).filter(|_| index < self.0.colors.len())?.texture()
    }

    /// The texture of the framebuffer's depth and stencil, for a later pass to sample.
    pub fn depth_stencil_texture(&self) -> Option<&Texture> {
        self.0.attachments.get(self.0.colors.len())?.texture()
    }

    #[inline]
    pub(crate) fn handle(&self) -> &Handle {
        &self.0.handle
    }

    #[inline]
    pub(crate) fn writes_to(&self, texture: &Texture) -> bool {
        // A loop is shorter than `contains`, which is made for long lists.
        for attached in &self.0.textures {
            if *attached == texture.0.storage {
                return true;
            }
        }
        false
    }

    #[inline]
    pub(crate) fn fitting_raster(&self) -> &Cell<Serial> {
        &self.0.fitting_raster
    }

    /// The levels of a texture that are attached to it.
    pub(crate) fn levels_of<'a>(&'a self, texture: &'a Texture) -> impl Iterator<Item = u32> + 'a {
        self.0.attachments.iter().filter_map(|attachment| attachment.level_in(texture))
    }

    #[inline]
    pub(crate) fn is_srgb(&self) -> bool {
        self.0.colors.iter().any(|format| format.is_srgb())
    }

    pub(super) fn is_multisample(&self) -> bool {
        self.0.extent[2] > 0
    }

    pub(crate) fn color(&self, index: usize) -> Result<Format, Error> {
        self.handle()
            .check_range("colour targets", index as u64, 1, self.0.colors.len() as u64)
            .map(|()| self.0.colors[index])
    }

    /// The error of a value that does not fit a colour target which exists.
    #[cold]
    pub(crate) fn wrong_pixel(&self, index: usize, advice: &str) -> Error {
        let detail = format!("colour target {index} is {}, {advice}", self.0.colors[index]);
        self.handle().breaks(Rule::PixelType).with_detail(detail)
    }

    pub(crate) fn depth(&self) -> Result<Format, Error> {
        let format = self.0.depth_stencil.filter(|format| format.has_depth());
        format.ok_or_else(|| self.handle().breaks(Rule::MissingDepth))
    }

    pub(crate) fn stencil(&self) -> Result<Format, Error> {
        let format = self.0.depth_stencil.filter(|format| format.has_stencil());
        format.ok_or_else(|| self.handle().breaks(Rule::MissingStencil))
    }

    /// Binds it, and chooses the colour target that reads and blits take.
    pub(crate) fn bind_for_reading(&self, gl: Gl<'_>, index: usize) -> Result<(), Error> {
        self.define_contents(gl)?;
        gl.bind_framebuffer(self.handle())?;
        if self.0.colors.len() > 1 {
            // SAFETY: it takes no pointer.
            unsafe { (gl.table::<tables::MultipleTargets>()?.ReadBuffer)(gl::COLOR_ATTACHMENT0 + index as u32) };
        }
        Ok(())
    }
}

object_methods!(Framebuffer, showing width height color_formats depth_stencil_format);
equal_if_shared!(Framebuffer);
