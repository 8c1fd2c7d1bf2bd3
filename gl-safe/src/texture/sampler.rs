use std::rc::Rc;

use gl_sys::gl::{self, types::GLenum};

use super::sampling::SamplingNeeds;
use crate::catalog::{Feature, Id, Limit, tables};
use crate::context::{Context, Gl, Handle, equal_if_shared, object_methods};
use crate::error::{Error, ObjectKind, Rule};
use crate::geometry::Compare;

/// GL's default range of levels of detail.
const EVERY_LOD: [f32; 2] = [-1000.0, 1000.0];

/// How a value between texels, or between levels, is found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The nearest one is taken.
    #[doc(alias = "GL_NEAREST")]
    Nearest,
    /// Those around it are blended.
    #[doc(alias = "GL_LINEAR")]
    Linear,
}

/// What lies outside the coordinates 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Wrap {
    /// The texel at the edge.
    #[doc(alias = "GL_CLAMP_TO_EDGE")]
    Clamp,
    /// The texture again.
    #[doc(alias = "GL_REPEAT")]
    Repeat,
    /// The texture again, mirrored every other time.
    #[doc(alias = "GL_MIRRORED_REPEAT")]
    Mirror,
    /// The sampler's [`border_color`](SamplerBuilder::border_color). It needs [`Feature::BorderClamp`].
    #[doc(alias = "GL_CLAMP_TO_BORDER")]
    Border,
    /// The texture mirrored once below 0, and beyond that the texel at the edge. It needs [`Feature::MirrorOnce`].
    #[doc(alias = "GL_MIRROR_CLAMP_TO_EDGE")]
    MirrorOnce,
}

/// What a sampler gives outside a texture. Four numbers of any one kind convert to it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum BorderColor {
    /// For any texture that does not hold integers.
    Float([f32; 4]),
    /// It needs [`Feature::IntegerBorders`].
    Int([i32; 4]),
    /// It needs [`Feature::IntegerBorders`].
    Uint([u32; 4]),
}

impl From<[f32; 4]> for BorderColor {
    fn from(color: [f32; 4]) -> Self {
        Self::Float(color)
    }
}

impl From<[i32; 4]> for BorderColor {
    fn from(color: [i32; 4]) -> Self {
        Self::Int(color)
    }
}

impl From<[u32; 4]> for BorderColor {
    fn from(color: [u32; 4]) -> Self {
        Self::Uint(color)
    }
}

/// How a texture is filtered and wrapped. Clones share it.
///
/// It works on every context. Without [`Feature::SamplerObjects`] its settings are put on each texture as that is used,
/// so one draw cannot then sample one texture in two ways.
///
/// ```
/// use gl_safe::{Compare, Sampler, Wrap};
///
/// # let gl = gl_safe::Context::headless()?;
/// let tiled = Sampler::builder(&gl).wrap(Wrap::Repeat).build()?;
/// let shadow = Sampler::builder(&gl).compare(Compare::LessOrEqual).build()?;
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias("glGenSamplers", "glCreateSamplers", "glDeleteSamplers"))]
#[derive(Clone)]
pub struct Sampler(pub(super) Rc<(Handle, Settings, SamplingNeeds)>);

#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    pub magnify: Filter,
    pub minify: Filter,
    pub mipmap: Option<Filter>,
    pub wrap: [Wrap; 3],
    pub compare: Option<Compare>,
    pub anisotropy: f32,
    pub lod: [f32; 2],
    pub lod_bias: f32,
    /// `None` for zeros, which suit every texture.
    pub border: Option<BorderColor>,
}

impl Sampler {
    /// Creates a sampler that blends texels and levels, and clamps.
    ///
    /// # Errors
    ///
    /// As for [`SamplerBuilder::build`].
    pub fn linear(context: &Context) -> Result<Self, Error> {
        Self::builder(context).build()
    }

    /// Creates a sampler that takes the nearest texel of the nearest level, and clamps. It suits every format.
    ///
    /// # Errors
    ///
    /// As for [`SamplerBuilder::build`].
    pub fn nearest(context: &Context) -> Result<Self, Error> {
        Self::builder(context).filter(Filter::Nearest).build()
    }

    /// Starts to describe a sampler, from the settings of [`linear`](Self::linear).
    pub fn builder(context: &Context) -> SamplerBuilder<'_> {
        SamplerBuilder { context, settings: Settings::all(Filter::Linear) }
    }

    #[inline]
    pub(crate) fn handle(&self) -> &Handle {
        &self.0.0
    }
}

object_methods!(Sampler);
equal_if_shared!(Sampler);

/// Collects the filters and the wrapping of a new [`Sampler`].
#[doc(alias("glSamplerParameteri", "glSamplerParameterf", "glTexParameteri", "glTexParameterf"))]
#[doc(alias("glTextureParameteri", "glTextureParameterf"))]
#[derive(Clone, Debug)]
#[must_use]
pub struct SamplerBuilder<'a> {
    context: &'a Context,
    settings: Settings,
}

impl SamplerBuilder<'_> {
    /// Sets the filter for magnifying, for minifying and between levels.
    pub fn filter(self, filter: Filter) -> Self {
        self.magnify(filter).minify(filter).mipmap(Some(filter))
    }

    /// Sets the filter for texels that are larger than pixels.
    #[doc(alias = "GL_TEXTURE_MAG_FILTER")]
    pub fn magnify(mut self, filter: Filter) -> Self {
        self.settings.magnify = filter;
        self
    }

    /// Sets the filter for texels that are smaller than pixels.
    #[doc(alias = "GL_TEXTURE_MIN_FILTER")]
    pub fn minify(mut self, filter: Filter) -> Self {
        self.settings.minify = filter;
        self
    }

    /// Sets the filter between levels. With `None`, only level 0 is used, as a rectangle texture needs.
    #[doc(alias("GL_NEAREST_MIPMAP_NEAREST", "GL_LINEAR_MIPMAP_NEAREST", "GL_NEAREST_MIPMAP_LINEAR"))]
    #[doc(alias = "GL_LINEAR_MIPMAP_LINEAR")]
    pub fn mipmap(mut self, filter: Option<Filter>) -> Self {
        self.settings.mipmap = filter;
        self
    }

    /// Sets the wrapping along every axis.
    pub fn wrap(self, wrap: Wrap) -> Self {
        self.wrap_axes([wrap; 3])
    }

    /// Sets the wrapping along u, v and w.
    #[doc(alias("GL_TEXTURE_WRAP_S", "GL_TEXTURE_WRAP_T", "GL_TEXTURE_WRAP_R"))]
    pub fn wrap_axes(mut self, wrap: [Wrap; 3]) -> Self {
        self.settings.wrap = wrap;
        self
    }

    /// Takes up to this many samples along a slanted surface. More than 1 needs [`Feature::Anisotropy`].
    #[doc(alias = "GL_TEXTURE_MAX_ANISOTROPY")]
    pub fn anisotropy(mut self, samples: f32) -> Self {
        self.settings.anisotropy = samples;
        self
    }

    /// Compares a reference with the stored depth, for a shadow sampler. It needs [`Feature::DepthComparison`].
    #[doc(alias("GL_TEXTURE_COMPARE_MODE", "GL_TEXTURE_COMPARE_FUNC"))]
    pub fn compare(mut self, compare: Compare) -> Self {
        self.settings.compare = Some(compare);
        self
    }

    /// Clamps the level of detail. It needs [`Feature::MipmapControl`].
    #[doc(alias("GL_TEXTURE_MIN_LOD", "GL_TEXTURE_MAX_LOD"))]
    pub fn lod_range(mut self, min: f32, max: f32) -> Self {
        self.settings.lod = [min, max];
        self
    }

    /// Adds to the level of detail, so that a negative bias sharpens. Any but 0 needs [`Feature::LodBias`].
    #[doc(alias = "GL_TEXTURE_LOD_BIAS")]
    pub fn lod_bias(mut self, levels: f32) -> Self {
        self.settings.lod_bias = levels;
        self
    }

    /// Sets what [`Wrap::Border`] gives outside the texture, which is transparent black by default. For a depth texture,
    /// the first number is the depth.
    #[doc(alias("glSamplerParameterfv", "glSamplerParameterIiv", "glSamplerParameterIuiv", "glTexParameterfv"))]
    #[doc(alias = "GL_TEXTURE_BORDER_COLOR")]
    pub fn border_color(mut self, color: impl Into<BorderColor>) -> Self {
        self.settings.border = Some(color.into());
        self
    }

    /// Creates the sampler, after checking its settings against the context.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] for a setting, [`Error::LimitExceeded`] for the anisotropy, and [`Rule::SamplerValue`].
    pub fn build(&self) -> Result<Sampler, Error> {
        let gl = self.context.activate()?;
        let settings = self.settings;
        let Settings { anisotropy, lod: [min, max], .. } = settings;
        if !(anisotropy >= 1.0 && min <= max && [min, max, settings.lod_bias].iter().all(|value| value.is_finite())) {
            return Err(Rule::SamplerValue.into());
        }
        let needs = [
            (true, Feature::Textures),
            (anisotropy > 1.0, Feature::Anisotropy),
            (settings.compare.is_some(), Feature::DepthComparison),
            (settings.wrap.contains(&Wrap::Border) || settings.border.is_some(), Feature::BorderClamp),
            (matches!(settings.border, Some(BorderColor::Int(_) | BorderColor::Uint(_))), Feature::IntegerBorders),
            (settings.wrap.contains(&Wrap::MirrorOnce), Feature::MirrorOnce),
            (settings.lod_bias != 0.0, Feature::LodBias),
            (settings.lod != EVERY_LOD, Feature::MipmapControl),
        ];
        self.context.require_needed(needs)?;
        gl.check_limit(Limit::MaxAnisotropy, anisotropy.ceil() as u64)?;
        let handle = match gl.optional::<tables::SamplerObjects>() {
            None => Handle::nameless(self.context, ObjectKind::Sampler),
            Some(samplers) => {
                let handle = Handle::generate(*gl, ObjectKind::Sampler, samplers.GenSamplers)?;
                settings.apply(*gl, handle.name(), false, samplers.SamplerParameteri, samplers.SamplerParameterf);
                settings.border.iter().try_for_each(|border| border.apply(*gl, handle.name()))?;
                handle
            }
        };
        gl.check().map(|()| Sampler(Rc::new((handle, settings, SamplingNeeds::of(&settings)))))
    }
}

impl Settings {
    pub fn all(filter: Filter) -> Self {
        Self {
            magnify: filter,
            minify: filter,
            mipmap: Some(filter),
            wrap: [Wrap::Clamp; 3],
            compare: None,
            anisotropy: 1.0,
            lod: EVERY_LOD,
            lod_bias: 0.0,
            border: None,
        }
    }

    /// Sets every parameter that the context has, on a sampler object or on the texture that is bound to a target.
    pub fn apply(
        &self,
        gl: Gl<'_>,
        object: u32,
        was_comparing: bool,
        set_integer: unsafe extern "system" fn(u32, GLenum, i32),
        set_float: unsafe extern "system" fn(u32, GLenum, f32),
    ) {
        let minify = match (self.minify, self.mipmap) {
            (filter, None) => filter.gl_name(),
            (Filter::Nearest, Some(Filter::Nearest)) => gl::NEAREST_MIPMAP_NEAREST,
            (Filter::Linear, Some(Filter::Nearest)) => gl::LINEAR_MIPMAP_NEAREST,
            (Filter::Nearest, Some(Filter::Linear)) => gl::NEAREST_MIPMAP_LINEAR,
            (Filter::Linear, Some(Filter::Linear)) => gl::LINEAR_MIPMAP_LINEAR,
        };
        let [u, v, w] = self.wrap.map(Wrap::gl_name);
        let integers = [
            (Id::Textures, gl::TEXTURE_MIN_FILTER, minify),
            (Id::Textures, gl::TEXTURE_MAG_FILTER, self.magnify.gl_name()),
            (Id::Textures, gl::TEXTURE_WRAP_S, u),
            (Id::Textures, gl::TEXTURE_WRAP_T, v),
            (Id::Textures3d, gl::TEXTURE_WRAP_R, w),
            (
                Id::DepthComparison,
                gl::TEXTURE_COMPARE_MODE,
                self.compare.map_or(gl::NONE, |_| gl::COMPARE_REF_TO_TEXTURE),
            ),
            (Id::DepthComparison, gl::TEXTURE_COMPARE_FUNC, self.compare.unwrap_or(Compare::LessOrEqual).gl_name()),
        ];
        // ANGLE's ES 2.0 advertises depth comparison and refuses its parameters, so they are set only when they matter.
        let sets_comparison = was_comparing || self.compare.is_some() || gl.has(Id::SizedFormats);
        let is_wanted = |id| gl.has(id) && (id != Id::DepthComparison || sets_comparison);
        let floats = [
            (Id::Anisotropy, gl::TEXTURE_MAX_ANISOTROPY, self.anisotropy),
            (Id::MipmapControl, gl::TEXTURE_MIN_LOD, self.lod[0]),
            (Id::MipmapControl, gl::TEXTURE_MAX_LOD, self.lod[1]),
            (Id::LodBias, gl::TEXTURE_LOD_BIAS, self.lod_bias),
        ];
        // SAFETY: neither takes a pointer.
        unsafe {
            integers
                .into_iter()
                .filter(|(id, ..)| is_wanted(*id))
                .for_each(|(_, name, value)| set_integer(object, name, value as i32));
            floats
                .into_iter()
                .filter(|(id, ..)| gl.has(*id))
                .for_each(|(_, name, value)| set_float(object, name, value));
        }
    }
}

impl Filter {
    pub(crate) fn gl_name(self) -> GLenum {
        if self == Self::Linear { gl::LINEAR } else { gl::NEAREST }
    }
}

impl Wrap {
    fn gl_name(self) -> GLenum {
        match self {
            Self::Clamp => gl::CLAMP_TO_EDGE,
            Self::Repeat => gl::REPEAT,
            Self::Mirror => gl::MIRRORED_REPEAT,
            Self::Border => gl::CLAMP_TO_BORDER,
            Self::MirrorOnce => gl::MIRROR_CLAMP_TO_EDGE,
        }
    }
}

impl BorderColor {
    /// Sets it on a sampler object.
    fn apply(&self, gl: Gl<'_>, sampler: u32) -> Result<(), Error> {
        let integers = || gl.table::<tables::IntegerBorders>();
        let name = gl::TEXTURE_BORDER_COLOR;
        // SAFETY: each pointer is to the four values of a colour.
        unsafe {
            match self {
                Self::Float(color) => {
                    (gl.table::<tables::SamplerObjects>()?.SamplerParameterfv)(sampler, name, color.as_ptr())
                }
                Self::Int(color) => (integers()?.SamplerParameterIiv)(sampler, name, color.as_ptr()),
                Self::Uint(color) => (integers()?.SamplerParameterIuiv)(sampler, name, color.as_ptr()),
            }
        }
        Ok(())
    }
}
