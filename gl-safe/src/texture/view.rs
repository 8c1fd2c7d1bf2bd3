//! Textures that share the texels of another.

use std::ops::{Range, RangeBounds};
use std::rc::Rc;

use gl_sys::gl;

use super::channels::Channels;
use super::copy::are_compatible;
use super::kinds::{fits_kind, wrong_kind};
use super::{Shape, Swizzle, Texture, TextureData, Traits};
use crate::catalog::{Feature, tables};
use crate::context::{Gl, Handle};
use crate::error::{Error, ObjectKind, Rule};
use crate::format::{Format, FormatUse};
use crate::geometry::resolve_range;
use crate::texture_kind::TextureKind;

/// Where a view starts in the texture that owns its texels.
pub(super) struct Origin {
    /// It keeps that texture from being handed over.
    owner: Texture,
    level: u32,
    layer: u32,
}

/// Describes a view: a [`Texture`] that shows some of the texels of another, perhaps as another kind or format.
///
/// A write, a draw or a shader's store to either changes both. A view keeps the texels alive.
///
/// ```
/// use gl_safe::{Format, Shape, Texture};
///
/// # let gl = gl_safe::Context::headless()?;
/// let cube = Texture::new(&gl, Shape::cube(1), Format::Srgb8Alpha8)?;
/// let face = cube.view().layer(2).format(Format::Rgba8).build()?;
/// face.write(&[[9u8; 4]])?;
/// assert_eq!(face.shape(), Shape::d2(1, 1));
/// assert_eq!(cube.read::<[u8; 4]>()?[2], [9; 4]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ViewBuilder<'a> {
    texture: &'a Texture,
    kind: Option<TextureKind>,
    format: Format,
    levels: Range<u32>,
    layers: Option<Range<u32>>,
    is_one_layer: bool,
    channels: Channels,
}

impl Texture {
    /// Starts to describe a view of the texture, which at first shows all of it with no swizzle.
    #[doc(alias = "glTextureView")]
    pub fn view(&self) -> ViewBuilder<'_> {
        ViewBuilder {
            texture: self,
            kind: None,
            format: self.format(),
            levels: 0..self.levels(),
            layers: None,
            is_one_layer: false,
            channels: Channels::default(),
        }
    }

    /// The level of the texels' owner that is its level 0.
    pub(crate) fn first_level(&self) -> u32 {
        self.0.origin.as_ref().map_or(0, |origin| origin.level)
    }

    /// The layers of the texels' owner that it shows.
    pub(crate) fn shown_layers(&self) -> Range<u32> {
        let first = self.0.origin.as_ref().map_or(0, |origin| origin.layer);
        first..first + self.shape().layers()
    }
}

impl ViewBuilder<'_> {
    /// Makes the view show only these levels, the first of them as its level 0.
    pub fn levels(self, levels: impl RangeBounds<u32>) -> Self {
        Self { levels: resolve_range(&levels, self.texture.levels(), |level| level.saturating_add(1)), ..self }
    }

    /// Makes the view show only these layers or faces.
    pub fn layers(self, layers: impl RangeBounds<u32>) -> Self {
        let layers = resolve_range(&layers, self.texture.shape().layers(), |layer| layer.saturating_add(1));
        Self { layers: Some(layers), is_one_layer: false, ..self }
    }

    /// Makes the view show one layer or face. Unless [`kind`](Self::kind) says otherwise, the view is then no array or
    /// cube.
    pub fn layer(self, layer: u32) -> Self {
        Self { is_one_layer: true, ..self.layers(layer..=layer) }
    }

    /// Makes the view show the texture as another kind. Pictures, cubes and their arrays can stand for each other, and
    /// so can any other kind and its array.
    pub fn kind(self, kind: TextureKind) -> Self {
        Self { kind: Some(kind), ..self }
    }

    /// Makes the view show the texture's bytes, unconverted, as another colour format with texels of the same size, or
    /// as the sRGB or signed twin of a compressed one.
    pub fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// Says where the channels of the view come from, as [`TextureBuilder::swizzle`](crate::TextureBuilder::swizzle)
    /// does.
    pub fn swizzle(mut self, channels: [Swizzle; 4]) -> Self {
        self.channels.swizzle = Some(channels);
        self
    }

    /// Makes samplers give the stencil of the view, as
    /// [`TextureBuilder::sample_stencil`](crate::TextureBuilder::sample_stencil) does.
    pub fn sample_stencil(mut self) -> Self {
        self.channels.wants_stencil = true;
        self
    }

    /// Creates the view, which shares the texture's texels.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::TextureViews`], or for the kind or the format; [`Error::OutOfRange`],
    /// [`Rule::LevelCount`], [`Rule::ViewShape`], [`Rule::ViewFormat`] and [`Rule::MutableStorage`].
    pub fn build(&self) -> Result<Texture, Error> {
        let Self { texture, format, .. } = *self;
        let gl = texture.context().activate()?;
        let views = gl.table::<tables::TextureViews>()?;
        let (shape, first_layer) = self.locate()?;
        shape.check(*gl)?;
        self.check_format(*gl, shape.kind)?;
        texture.handle().check_rules([(!has_immutable_storage(*gl, views, texture)?, Rule::MutableStorage)])?;

        let handle = Handle::generate(*gl, ObjectKind::Texture, gl.table::<tables::Textures>()?.GenTextures)?;
        let target = shape.kind.target();
        let levels = self.levels.len() as u32;
        let layers = if shape.kind == TextureKind::D3 { 1 } else { shape.layers() };
        // SAFETY: it takes no pointer, the new name has never been bound, and `locate` checked the ranges.
        unsafe {
            (views.TextureView)(
                handle.name(),
                target,
                texture.handle().name(),
                format.info().internal,
                self.levels.start,
                levels,
                first_layer,
                layers,
            );
        }
        gl.check()?;
        let origin = Origin {
            owner: texture.0.origin.as_ref().map_or(texture, |origin| &origin.owner).clone(),
            level: texture.first_level() + self.levels.start,
            layer: texture.shown_layers().start + first_layer,
        };
        let traits =
            Traits { samples_stencil: self.channels.samples_stencil(format), ..Traits::new(shape, format, levels) };
        let stored =
            TextureData { origin: Some(origin), storage: texture.0.storage, ..TextureData::new(handle, traits) };
        let view = Texture(Rc::new(stored));
        gl.edit_texture(target, view.handle())?;
        if shape.kind.is_plain() {
            view.set_nearest_filters(*gl)?;
        }
        self.channels.apply(*gl, &view)?;
        gl.check().map(|()| view)
    }

    /// The view's shape, and its first layer.
    fn locate(&self) -> Result<(Shape, u32), Error> {
        let handle = self.texture.handle();
        let whole = self.texture.shape();
        let levels = &self.levels;
        handle.check_bounds("levels", levels.start.into(), levels.end.into(), self.texture.levels().into())?;
        handle.check_rules([(levels.is_empty(), Rule::LevelCount)])?;
        let [width, height, all_layers] = whole.level_size(levels.start);
        let layers = self.layers.clone().unwrap_or(0..all_layers);
        handle.check_bounds("layers", layers.start.into(), layers.end.into(), all_layers.into())?;

        let count = layers.len() as u32;
        let kind = self.kind.unwrap_or(if self.is_one_layer { whole.kind.of_one_layer() } else { whole.kind });
        let is_square = whole.width() == whole.height();
        let has_right_layers = match kind {
            TextureKind::D3 => count == all_layers,
            TextureKind::Cube => count == 6 && is_square,
            TextureKind::CubeArray => count.is_multiple_of(6) && is_square,
            TextureKind::Buffer | TextureKind::External => false,
            _ => count == 1 || kind != kind.of_one_layer(),
        };
        let is_related = match (kind, whole.kind) {
            (TextureKind::D3, _) | (_, TextureKind::D3) => kind == whole.kind,
            _ => kind.of_one_layer() == whole.kind.of_one_layer(),
        };
        handle.check_rules([(!is_related || !has_right_layers, Rule::ViewShape)])?;
        Ok((Shape { kind, size: [width, height, count], samples: whole.samples }, layers.start))
    }

    fn check_format(&self, gl: Gl<'_>, kind: TextureKind) -> Result<(), Error> {
        let format = self.format;
        let own = self.texture.format();
        let is_compatible = format.is_compressed() == own.is_compressed() && are_compatible(gl, own, format);
        self.texture.handle().check_rules([(format != own && !is_compatible, Rule::ViewFormat)])?;
        gl.require(Feature::Format(format, FormatUse::Sample))?;
        gl.context().require_needed([(kind.is_multisample(), Feature::Format(format, FormatUse::Render))])?;
        if !fits_kind(gl, format, kind) {
            return Err(wrong_kind(gl, format, |other| fits_kind(gl, other, kind)));
        }
        self.channels.check(gl, format)
    }
}

fn has_immutable_storage(gl: Gl<'_>, views: &tables::TextureViews, texture: &Texture) -> Result<bool, Error> {
    let target = texture.shape().kind.target();
    gl.edit_texture(target, texture.handle())?;
    let mut answer = 0;
    // SAFETY: this parameter is one value.
    unsafe { (views.GetTexParameteriv)(target, gl::TEXTURE_IMMUTABLE_FORMAT, &mut answer) };
    Ok(answer != 0)
}
