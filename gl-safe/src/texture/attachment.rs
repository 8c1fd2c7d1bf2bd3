use std::ops::Range;

use gl_sys::gl::{self, types::GLenum};

use super::{Renderbuffer, Texture};
use crate::catalog::{Feature, Id, tables};
use crate::context::{Gl, Handle};
use crate::error::{Error, Rule};
use crate::format::{Format, FormatUse};
use crate::texture_kind::TextureKind;

/// One picture that a [`Framebuffer`](crate::Framebuffer) can render to.
///
/// A `&Renderbuffer` converts to one, and so does a `&Texture`, as its first level and layer.
///
/// ```
/// use gl_safe::{Attachment, Format, Framebuffer, Shape, Texture};
///
/// # let gl = gl_safe::Context::headless()?;
/// let sky = Texture::builder(&gl, Shape::cube(64), Format::Rgba8).mipmapped().build()?;
/// let small_face = Attachment::from(&sky).level(2).layer(4);
/// let target = Framebuffer::builder(&gl).color(small_face).build()?;
/// assert_eq!(target.width(), 16);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Attachment {
    owner: Owner,
    level: u32,
    /// `None` for all of them.
    layer: Option<u32>,
}

#[derive(Clone, Debug)]
enum Owner {
    Texture(Texture),
    Renderbuffer(Renderbuffer),
}

impl Attachment {
    /// Chooses the level of the texture that is rendered to.
    pub fn level(self, level: u32) -> Self {
        Self { level, ..self }
    }

    /// Chooses the layer, slice or face of the texture that is rendered to.
    #[doc(alias("glFramebufferTextureLayer", "glFramebufferTexture3D"))]
    pub fn layer(self, layer: u32) -> Self {
        Self { layer: Some(layer), ..self }
    }

    /// Takes every layer, slice or face, among which a shader chooses with `gl_Layer`. It needs
    /// [`Feature::LayeredTargets`]. A clear fills them all, and a read or a blit takes the first.
    #[doc(alias = "glFramebufferTexture")]
    pub fn all_layers(self) -> Self {
        Self { layer: None, ..self }
    }

    /// The kind of its texture and the number of layers, if it has all the layers of a kind that has several.
    pub(crate) fn layering(&self) -> Option<(TextureKind, u32)> {
        let shape = self.texture().filter(|_| self.layer.is_none())?.shape();
        let is_flat = shape.kind == shape.kind.of_one_layer();
        (!is_flat).then(|| (shape.kind, shape.level_size(self.level)[2]))
    }

    pub(crate) fn renderbuffer(&self) -> Option<&Renderbuffer> {
        match &self.owner {
            Owner::Texture(_) => None,
            Owner::Renderbuffer(renderbuffer) => Some(renderbuffer),
        }
    }

    pub(crate) fn texture(&self) -> Option<&Texture> {
        match &self.owner {
            Owner::Texture(texture) => Some(texture),
            Owner::Renderbuffer(_) => None,
        }
    }

    pub(crate) fn handle(&self) -> &Handle {
        match &self.owner {
            Owner::Texture(texture) => texture.handle(),
            Owner::Renderbuffer(renderbuffer) => renderbuffer.handle(),
        }
    }

    /// The level of `texture` that has some of its pixels, if any does.
    pub(crate) fn level_in(&self, texture: &Texture) -> Option<u32> {
        let own = self.texture().filter(|own| own.0.storage == texture.0.storage)?;
        let level = (own.first_level() + self.level).checked_sub(texture.first_level())?;
        let is_shown = level < texture.levels() && meet(&self.layers_in_owner(own), &texture.shown_layers());
        is_shown.then_some(level)
    }

    /// Whether both have some pixel in common. Both have passed `check`.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let Some((own, its)) = self.texture().zip(other.texture()) else {
            return self.handle().serial() == other.handle().serial();
        };
        self.level_in(its) == Some(other.level) && meet(&self.layers_in_owner(own), &other.layers_in_owner(its))
    }

    fn layers_in_owner(&self, texture: &Texture) -> Range<u32> {
        let all = texture.shown_layers();
        self.layer.map_or(all.clone(), |layer| all.start + layer..all.start + layer + 1)
    }

    pub(crate) fn format(&self) -> Format {
        match &self.owner {
            Owner::Texture(texture) => texture.format(),
            Owner::Renderbuffer(renderbuffer) => renderbuffer.format(),
        }
    }

    /// The width, the height, and the samples or 0.
    pub(crate) fn extent(&self) -> [u32; 3] {
        match &self.owner {
            Owner::Texture(texture) => {
                let [width, height, _] = texture.shape().level_size(self.level);
                [width, height, texture.shape().samples]
            }
            Owner::Renderbuffer(renderbuffer) => renderbuffer.extent(),
        }
    }

    pub(crate) fn check(&self, gl: Gl<'_>) -> Result<(), Error> {
        self.handle().check_owner(gl.context())?;
        gl.require(Feature::Format(self.format(), FormatUse::Render))?;
        self.check_place(gl)
    }

    pub(super) fn check_place(&self, gl: Gl<'_>) -> Result<(), Error> {
        let handle = self.handle();
        let (levels, layers) =
            self.texture().map_or((1, 1), |texture| (texture.levels(), texture.shape().level_size(self.level)[2]));
        handle.check_range("levels", self.level.into(), 1, levels.into())?;
        handle.check_range("layers", self.layer.unwrap_or(0).into(), 1, layers.into())?;
        gl.context().require_needed([(self.layering().is_some(), Feature::LayeredTargets)])?;
        match self.texture().map(|texture| texture.shape().kind) {
            Some(kind) if kind.is_opaque() => Err(handle.breaks(Rule::AttachmentKind)),
            _ if self.level > 0 => gl.require(Feature::LevelTargets),
            _ => Ok(()),
        }
    }

    /// Attaches it to the bound framebuffer, as the colour target `index` or as what else its format holds.
    pub(crate) fn attach(&self, gl: Gl<'_>, index: u32) -> Result<(), Error> {
        // WebGL 1 has no other way to attach both.
        if self.format().has_depth() && self.format().has_stencil() && gl.driver().has(Id::Browser) {
            return self.attach_at(gl, gl::DEPTH_STENCIL_ATTACHMENT);
        }
        self.points(index).try_for_each(|point| self.attach_at(gl, point))
    }

    /// Where it goes as the attachment `index`.
    pub(crate) fn points(&self, index: u32) -> impl Iterator<Item = GLenum> {
        let format = self.format();
        let points = [
            (format.is_color(), gl::COLOR_ATTACHMENT0 + index),
            (format.has_depth(), gl::DEPTH_ATTACHMENT),
            (format.has_stencil(), gl::STENCIL_ATTACHMENT),
        ];
        points.into_iter().filter(|(is_held, _)| *is_held).map(|(_, point)| point)
    }

    fn attach_at(&self, gl: Gl<'_>, point: GLenum) -> Result<(), Error> {
        let framebuffers = gl.table::<tables::Framebuffers>()?;
        let name = self.handle().name();
        let level = self.level as i32;
        let flat = framebuffers.FramebufferTexture2D;
        let layer = self.layer.unwrap_or(0);
        // SAFETY: no call takes a pointer, and the name is alive in this context.
        unsafe {
            match self.texture().map(|texture| texture.shape().kind) {
                None => (framebuffers.FramebufferRenderbuffer)(gl::FRAMEBUFFER, point, gl::RENDERBUFFER, name),
                Some(_) if self.layering().is_some() => {
                    (gl.table::<tables::LayeredTargets>()?.FramebufferTexture)(gl::FRAMEBUFFER, point, name, level);
                }
                Some(TextureKind::D1) => {
                    let rows = gl.optional::<tables::Targets1d>().ok_or(Rule::AttachmentKind)?;
                    (rows.FramebufferTexture1D)(gl::FRAMEBUFFER, point, gl::TEXTURE_1D, name, level);
                }
                Some(TextureKind::Cube) => {
                    flat(gl::FRAMEBUFFER, point, gl::TEXTURE_CUBE_MAP_POSITIVE_X + layer, name, level)
                }
                Some(kind @ (TextureKind::D2 | TextureKind::Rectangle | TextureKind::Multisample)) => {
                    flat(gl::FRAMEBUFFER, point, kind.target(), name, level);
                }
                Some(_) => (gl.table::<tables::LayerTargets>()?.FramebufferTextureLayer)(
                    gl::FRAMEBUFFER,
                    point,
                    name,
                    level,
                    layer as i32,
                ),
            }
        }
        Ok(())
    }
}

fn meet(a: &Range<u32>, b: &Range<u32>) -> bool {
    a.start < b.end && b.start < a.end
}

impl From<&Texture> for Attachment {
    fn from(texture: &Texture) -> Self {
        Self { owner: Owner::Texture(texture.clone()), level: 0, layer: Some(0) }
    }
}

impl From<&Renderbuffer> for Attachment {
    fn from(renderbuffer: &Renderbuffer) -> Self {
        Self { owner: Owner::Renderbuffer(renderbuffer.clone()), level: 0, layer: Some(0) }
    }
}
