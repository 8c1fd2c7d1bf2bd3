//! Pairing a texture with a sampler and with the uniform that reads it.

use gl_sys::gl;

use super::sampler::Settings;
use super::{BorderColor, Filter, Sampler, Shape, Texture, Wrap};
use crate::catalog::Feature;
use crate::context::{Context, Gl, Serial};
use crate::data_type::{DataType, Scalar};
use crate::error::{Error, Rule};
use crate::format::{Format, FormatUse};
use crate::texture_kind::TextureKind;

bitflags::bitflags! {
    /// What a sampler asks of a texture. GL answers what it cannot give with black, and no error.
    #[derive(Clone, Copy, Debug)]
    pub(super) struct SamplingNeeds: u8 {
        const FILTERING = 1;
        const REPETITION = 2;
        const MIPMAPS = 4;
        const COMPARISON = 8;
        const BORDER = 16;
        const FLOAT_BORDER = 32;
        const INT_BORDER = 64;
        const UINT_BORDER = 128;
        const TYPED_BORDER = 32 | 64 | 128;
    }
}

impl SamplingNeeds {
    pub fn of(settings: &Settings) -> Self {
        let mut demands = Self::empty();
        let is_linear =
            [Some(settings.magnify), Some(settings.minify), settings.mipmap].contains(&Some(Filter::Linear));
        // A comparison's result can be filtered even where the depth cannot.
        demands.set(Self::FILTERING, is_linear && settings.compare.is_none());
        demands.set(
            Self::REPETITION,
            settings.wrap[..2].iter().any(|wrap| matches!(wrap, Wrap::Repeat | Wrap::Mirror | Wrap::MirrorOnce)),
        );
        demands.set(Self::BORDER, settings.wrap[..2].contains(&Wrap::Border));
        demands.set(Self::MIPMAPS, settings.mipmap.is_some());
        demands.set(Self::COMPARISON, settings.compare.is_some());
        match settings.border.filter(|_| settings.wrap.contains(&Wrap::Border)) {
            Some(BorderColor::Float(_)) => demands | Self::FLOAT_BORDER,
            Some(BorderColor::Int(_)) => demands | Self::INT_BORDER,
            Some(BorderColor::Uint(_)) => demands | Self::UINT_BORDER,
            None => demands,
        }
    }

    pub fn refused(context: &Context, shape: Shape, format: Format) -> Self {
        let mut refused = Self::empty();
        if shape.kind.is_plain() {
            refused.set(Self::FILTERING, !context.supports(Feature::Format(format, FormatUse::Filter)));
            let only_clamps = !shape.is_power_of_two() && !context.supports(Feature::NpotTextures);
            refused.set(Self::REPETITION, shape.kind.only_clamps() || only_clamps);
            refused.set(Self::BORDER, only_clamps || shape.kind == TextureKind::External);
            refused.set(Self::MIPMAPS, shape.kind.only_clamps());
            refused.set(Self::FLOAT_BORDER, format.scalar() != Scalar::Float);
            refused.set(Self::INT_BORDER, format.scalar() != Scalar::Int);
            refused.set(Self::UINT_BORDER, format.scalar() != Scalar::Uint);
        }
        refused.set(Self::COMPARISON, !format.has_depth());
        refused
    }
}

impl Texture {
    /// Whether a uniform of this name and type can read it through the sampler.
    #[inline]
    pub(crate) fn check_sampling(&self, sampler: &Sampler, name: &str, declared: DataType) -> Result<(), Error> {
        let kind = self.shape().kind;
        let demands = sampler.0.2;
        let own = match demands.contains(SamplingNeeds::COMPARISON) {
            true => DataType::ShadowSampler(kind),
            false => DataType::Sampler(kind, self.0.sampled_scalar),
        };
        if own == declared && !demands.intersects(self.0.refuses) {
            Ok(())
        } else {
            Err(self.misfit(demands, name, declared))
        }
    }

    #[cold]
    fn misfit(&self, demands: SamplingNeeds, name: &str, declared: DataType) -> Error {
        let kind = self.shape().kind;
        let format = self.0.sampled_format;
        let refused = demands & self.0.refuses;
        let plain = DataType::Sampler(kind, format.scalar());
        let shadow = DataType::ShadowSampler(kind);
        let unsupported = |feature| self.context().capabilities().unsupported(feature).into();
        if declared != plain && declared != shadow {
            Error::type_mismatch(name, declared, format!("a texture of {format:?}, for {plain}"))
        } else if refused.is_empty() || refused.contains(SamplingNeeds::COMPARISON) {
            self.handle().breaks(Rule::DepthComparison)
        } else if refused.intersects(SamplingNeeds::TYPED_BORDER) {
            self.handle().breaks(Rule::BorderType)
        } else if refused.contains(SamplingNeeds::FILTERING) {
            unsupported(Feature::Format(format, FormatUse::Filter))
        } else if kind.only_clamps() {
            self.handle().breaks(Rule::RectangleSampling)
        } else {
            unsupported(Feature::NpotTextures)
        }
    }

    /// Binds the pair, which has passed `check_sampling`.
    #[inline]
    pub(crate) fn bind_sampled(&self, gl: Gl<'_>, unit: u32, sampler: &Sampler) -> Result<(), Error> {
        let kind = self.shape().kind;
        let handle = sampler.handle();
        gl.bind_texture(unit, kind.target(), self.handle())?;
        if !kind.is_plain() {
            if kind == TextureKind::Buffer {
                gl.note_texel_unit(unit);
            }
            // Mesa takes an integer texture with a linear sampler for incomplete, even where no filter applies.
            gl.bind_sampler(unit, self.handle().serial(), 0);
            return Ok(());
        }
        gl.bind_sampler(unit, handle.serial(), handle.name());
        if handle.name() == 0 && self.0.sampled_as.replace(handle.serial()) != handle.serial() {
            self.take_settings(gl, unit, sampler.0.1)?;
        }
        Ok(())
    }

    /// A copy needs a texture to be complete by its own settings, which a sampler may have changed.
    pub(super) fn make_complete(&self, gl: Gl<'_>) -> Result<(), Error> {
        if self.0.sampled_as.replace(Serial::NONE) != Serial::NONE {
            gl.edit_texture(self.shape().kind.target(), self.handle())?;
            self.take_settings(gl, 0, Settings { mipmap: None, ..Settings::all(Filter::Nearest) })?;
        }
        Ok(())
    }

    /// The texture is bound to the unit.
    fn take_settings(&self, gl: Gl<'_>, unit: u32, mut settings: Settings) -> Result<(), Error> {
        // ES 2.0 cannot be told that there is only one level.
        settings.mipmap = settings.mipmap.filter(|_| self.levels() > 1);
        if self.shape().kind.only_clamps() {
            settings.wrap[2] = Wrap::Clamp;
        }
        let textures = gl.select_unit(unit)?;
        let was_comparing = self.0.compares.replace(settings.compare.is_some());
        settings.apply(gl, self.shape().kind.target(), was_comparing, textures.TexParameteri, textures.TexParameterf);
        if settings.wrap.contains(&Wrap::Border) {
            let color = if let Some(BorderColor::Float(color)) = settings.border { color } else { [0.0; 4] };
            // SAFETY: the pointer is to the four values of a colour.
            unsafe { (textures.TexParameterfv)(self.shape().kind.target(), gl::TEXTURE_BORDER_COLOR, color.as_ptr()) };
        }
        Ok(())
    }
}
