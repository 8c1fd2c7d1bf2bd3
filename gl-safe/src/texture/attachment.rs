use gl_sys::gl::{self, types::GLenum};

use super::{Renderbuffer, Texture};
use crate::capabilities::{Feature, tables};
use crate::context::{Gl, Handle, Serial};
use crate::error::{Error, Rule};
use crate::format::{Format, FormatUse, TextureKind};

/// One picture that a [`Framebuffer`](crate::Framebuffer) can render to.
///
/// A `&Renderbuffer` converts to one, and so does a `&Texture`, as its first level and layer.
#[derive(Clone, Debug)]
#[must_use]
pub struct Attachment {
    owner: Owner,
    level: u32,
    layer: u32,
}

#[derive(Clone, Debug)]
enum Owner {
    Texture(Texture),
    Renderbuffer(Renderbuffer),
}

impl Attachment {
    /// Chooses a level.
    pub fn level(self, level: u32) -> Self {
        Self { level, ..self }
    }

    /// Chooses a layer, a slice or a face.
    pub fn layer(self, layer: u32) -> Self {
        Self { layer, ..self }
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

    pub(crate) fn chosen_level(&self) -> u32 {
        self.level
    }

    pub(crate) fn identity(&self) -> (Serial, u32, u32) {
        (self.handle().serial(), self.level, self.layer)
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
        let (levels, layers) = self.texture().map_or((1, 1), |it| (it.levels(), it.shape().level_size(self.level)[2]));
        handle.check_range("levels", self.level.into(), 1, levels.into())?;
        handle.check_range("layers", self.layer.into(), 1, layers.into())?;
        match self.texture().map(|texture| texture.shape().kind) {
            Some(TextureKind::Buffer) => Err(handle.breaks(Rule::AttachmentKind)),
            _ if self.level > 0 => gl.require(Feature::LevelTargets),
            _ => Ok(()),
        }
    }

    /// Attaches it to the bound framebuffer, as the colour target `index` or as what else its format holds.
    pub(crate) fn attach(&self, gl: Gl<'_>, index: u32) -> Result<(), Error> {
        let format = self.format();
        let points = [
            (format.is_color(), gl::COLOR_ATTACHMENT0 + index),
            (format.has_depth(), gl::DEPTH_ATTACHMENT),
            (format.has_stencil(), gl::STENCIL_ATTACHMENT),
        ];
        points.into_iter().filter(|(is_held, _)| *is_held).try_for_each(|(_, point)| self.attach_at(gl, point))
    }

    fn attach_at(&self, gl: Gl<'_>, point: GLenum) -> Result<(), Error> {
        let (framebuffers, name, level) =
            (gl.table::<tables::Framebuffers>()?, self.handle().name(), self.level as i32);
        let flat = framebuffers.FramebufferTexture2D;
        // SAFETY: no call takes a pointer, and the name is alive in this context.
        unsafe {
            match self.texture().map(|texture| texture.shape().kind) {
                None => (framebuffers.FramebufferRenderbuffer)(gl::FRAMEBUFFER, point, gl::RENDERBUFFER, name),
                Some(TextureKind::D1) => {
                    let rows = gl.optional::<tables::Targets1d>().ok_or(Rule::AttachmentKind)?;
                    (rows.FramebufferTexture1D)(gl::FRAMEBUFFER, point, gl::TEXTURE_1D, name, level);
                }
                Some(TextureKind::Cube) => {
                    flat(gl::FRAMEBUFFER, point, gl::TEXTURE_CUBE_MAP_POSITIVE_X + self.layer, name, level)
                }
                Some(kind @ (TextureKind::D2 | TextureKind::Rectangle | TextureKind::Multisample)) => {
                    flat(gl::FRAMEBUFFER, point, kind.target(), name, level);
                }
                Some(_) => (gl.table::<tables::LayerTargets>()?.FramebufferTextureLayer)(
                    gl::FRAMEBUFFER,
                    point,
                    name,
                    level,
                    self.layer as i32,
                ),
            }
        }
        Ok(())
    }
}

impl From<&Texture> for Attachment {
    fn from(texture: &Texture) -> Self {
        Self { owner: Owner::Texture(texture.clone()), level: 0, layer: 0 }
    }
}

impl From<&Renderbuffer> for Attachment {
    fn from(renderbuffer: &Renderbuffer) -> Self {
        Self { owner: Owner::Renderbuffer(renderbuffer.clone()), level: 0, layer: 0 }
    }
}
