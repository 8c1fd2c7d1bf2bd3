use std::rc::Rc;

use super::Framebuffer;
use super::target::Target;
use crate::catalog::{Feature, Limit, tables};
use crate::context::{Context, Handle};
use crate::error::{Error, ObjectKind, Rule};
use crate::texture::{self, Attachment};

/// Collects the attachments of a new [`Framebuffer`].
///
/// ```
/// use gl_safe::{Attachment, Format, Framebuffer, Shape, Texture};
///
/// # let gl = gl_safe::Context::headless()?;
/// let cascades = Texture::new(&gl, Shape::d2_array(512, 512, 4), Format::Depth24)?;
/// let third = Framebuffer::builder(&gl).depth_stencil(Attachment::from(&cascades).layer(2)).build()?;
///
/// // A G-buffer, for the outputs at `layout(location = 0)` and `1`. A later pass can sample all three textures.
/// let texture = |format| Texture::new(&gl, Shape::d2(640, 480), format);
/// let albedo = texture(Format::Rgba8)?;
/// let normals = texture(Format::Rgba16Float)?;
/// let depth = texture(Format::Depth24)?;
/// let geometry = Framebuffer::builder(&gl).color(&albedo).color(&normals).depth_stencil(&depth).build()?;
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct FramebufferBuilder<'a> {
    context: &'a Context,
    colors: Vec<Attachment>,
    depth_stencil: Option<Attachment>,
}

impl<'a> FramebufferBuilder<'a> {
    pub(super) fn new(context: &'a Context) -> Self {
        Self { context, colors: Vec::new(), depth_stencil: None }
    }

    /// Adds the colour target for the fragment shader's next output location.
    #[doc(alias("glFramebufferTexture1D", "glFramebufferTexture2D", "glFramebufferRenderbuffer", "glDrawBuffer"))]
    #[doc(alias("glDrawBuffers", "glNamedFramebufferTexture", "GL_COLOR_ATTACHMENT0"))]
    pub fn color(mut self, attachment: impl Into<Attachment>) -> Self {
        self.colors.push(attachment.into());
        self
    }

    /// Sets the target for depth, stencil or both, as its format has them.
    #[doc(alias("glFramebufferTexture2D", "glFramebufferRenderbuffer", "GL_DEPTH_ATTACHMENT"))]
    #[doc(alias("GL_STENCIL_ATTACHMENT", "GL_DEPTH_STENCIL_ATTACHMENT"))]
    pub fn depth_stencil(self, attachment: impl Into<Attachment>) -> Self {
        Self { depth_stencil: Some(attachment.into()), ..self }
    }

    /// Creates the framebuffer, after checking that its attachments fit together.
    ///
    /// # Errors
    ///
    /// - [`Error::Unsupported`] for a format, a level, a layer or several colour targets.
    /// - [`Error::OutOfRange`], [`Error::LimitExceeded`] and [`Error::WrongContext`].
    /// - [`Rule::NoAttachment`], [`Rule::AttachmentSize`], [`Rule::AttachmentFormat`], [`Rule::AttachmentKind`],
    ///   [`Rule::DuplicateAttachment`] and [`Rule::Layers`].
    /// - [`Error::IncompleteFramebuffer`] for a combination that only this driver refuses.
    #[doc(alias("glCheckFramebufferStatus", "glCheckNamedFramebufferStatus"))]
    pub fn build(&self) -> Result<Framebuffer, Error> {
        let gl = self.context.activate()?;
        let framebuffers = gl.table::<tables::Framebuffers>()?;
        if self.colors.len() > 1 {
            gl.require(Feature::MultipleTargets).and(gl.check_limit(Limit::MaxColorTargets, self.colors.len()))?;
        }
        let attachments: Vec<_> = self.colors.iter().chain(&self.depth_stencil).cloned().collect();
        let extent = attachments.first().ok_or(Rule::NoAttachment)?.extent();
        for (index, attachment) in attachments.iter().enumerate() {
            attachment.check(*gl)?;
            let broken = [
                (attachment.format().is_color() != (index < self.colors.len()), Rule::AttachmentFormat),
                (attachments[..index].iter().any(|earlier| earlier.overlaps(attachment)), Rule::DuplicateAttachment),
                (attachment.layering() != attachments[0].layering(), Rule::Layers),
            ];
            attachment.handle().check_rules(broken)?;
            if attachment.extent() != extent {
                let spell = |[width, height, samples]: [u32; 3]| match samples {
                    0 => format!("{width} x {height}"),
                    _ => format!("{width} x {height} with {samples} samples"),
                };
                let format = attachment.format();
                let own = spell(attachment.extent());
                let first = spell(extent);
                let detail = format!("this one, in {format}, is {own}, and the first is {first}");
                return Err(attachment.handle().breaks(Rule::AttachmentSize).with_detail(detail));
            }
        }
        let handle = Handle::generate(*gl, ObjectKind::Framebuffer, framebuffers.GenFramebuffers)?;
        gl.bind_framebuffer(&handle)?;
        (0..).zip(&attachments).try_for_each(|(index, attachment)| attachment.attach(*gl, index))?;
        texture::check_complete(*gl, self.colors.len())?;
        Ok(Framebuffer(Rc::new(Target {
            handle,
            extent,
            layers: attachments[0].layering().map_or(1, |(_, layers)| layers),
            colors: self.colors.iter().map(Attachment::format).collect(),
            depth_stencil: self.depth_stencil.as_ref().map(Attachment::format),
            textures: attachments.iter().filter_map(Attachment::texture).map(|texture| texture.0.storage).collect(),
            attachments,
            muted: 0.into(),
            fitting_raster: Default::default(),
        })))
    }
}
