//! The features that each format and each kind of texture need.

use super::Feature;
use crate::format::{Class, Format, FormatUse, Prerequisite};
use crate::texture_kind::TextureKind;

impl Format {
    /// All the features that a use of this format needs, or `None` if no context allows that use.
    ///
    /// With [`Feature::SignedTargets`] and [`Feature::RgbTargets`], the driver still decides for each format.
    pub fn needs(self, usage: FormatUse) -> Option<impl Iterator<Item = Feature>> {
        let info = self.info();
        // A renderbuffer can hold depth and stencil where a texture cannot.
        let texture: &[Feature] = match info.class {
            Class::Depth | Class::DepthStencil => &[Feature::Textures, Feature::DepthTextures],
            Class::Stencil => &[Feature::Textures, Feature::StencilTextures],
            _ => &[Feature::Textures],
        };
        let (base, own): (&[Feature], _) = match usage {
            FormatUse::Sample => (texture, &[][..]),
            FormatUse::Filter => (texture, info.filter?),
            FormatUse::Render => (&[Feature::Framebuffers], info.render?),
            FormatUse::Storage => (&[Feature::StorageImages], info.store?),
        };
        let prerequisites = info.exist?.iter().chain(own);
        Some(base.iter().copied().chain(prerequisites.map(|prerequisite| prerequisite.feature())))
    }

    /// The feature of its family, if it is compressed.
    pub(crate) fn compression(self) -> Option<Feature> {
        let family = self.info().exist?.first()?;
        self.is_compressed().then(|| family.feature())
    }
}

impl TextureKind {
    /// The feature that a texture of this kind needs.
    pub fn feature(self) -> Feature {
        match self {
            Self::D1 => Feature::Textures1d,
            Self::D2 | Self::Cube => Feature::Textures,
            Self::D3 => Feature::Textures3d,
            Self::D1Array => Feature::Textures1dArray,
            Self::D2Array => Feature::TextureArrays,
            Self::CubeArray => Feature::CubeArrays,
            Self::Rectangle => Feature::RectangleTextures,
            Self::Buffer => Feature::BufferTextures,
            Self::Multisample => Feature::MultisampleTextures,
            Self::MultisampleArray => Feature::MultisampleArrays,
            Self::External => Feature::ExternalTextures,
        }
    }
}

impl Prerequisite {
    fn feature(self) -> Feature {
        match self {
            Self::Astc => Feature::Astc,
            Self::Bptc => Feature::Bptc,
            Self::Depth24Format => Feature::Depth24Format,
            Self::DepthFiltering => Feature::DepthFiltering,
            Self::DepthStencilFormats => Feature::DepthStencilFormats,
            Self::Etc2 => Feature::Etc2,
            Self::ExtraImageFormats => Feature::ExtraImageFormats,
            Self::FloatDepthFormats => Feature::FloatDepthFormats,
            Self::FloatFiltering => Feature::FloatFiltering,
            Self::FloatFormats => Feature::FloatFormats,
            Self::FloatTargets => Feature::FloatTargets,
            Self::HalfFiltering => Feature::HalfFiltering,
            Self::HalfFormats => Feature::HalfFormats,
            Self::HalfTargets => Feature::HalfTargets,
            Self::IntegerFormats => Feature::IntegerFormats,
            Self::Norm16Formats => Feature::Norm16Formats,
            Self::PackedFloatFormats => Feature::PackedFloatFormats,
            Self::RgFormats => Feature::RgFormats,
            Self::Rgb10Formats => Feature::Rgb10Formats,
            Self::Rgb10IntegerFormat => Feature::Rgb10IntegerFormat,
            Self::Rgb565Format => Feature::Rgb565Format,
            Self::RgbTargets => Feature::RgbTargets,
            Self::Rgtc => Feature::Rgtc,
            Self::S3tc => Feature::S3tc,
            Self::S3tcSrgb => Feature::S3tcSrgb,
            Self::SignedFormats => Feature::SignedFormats,
            Self::SignedTargets => Feature::SignedTargets,
            Self::SrgbFormats => Feature::SrgbFormats,
            Self::SrgbTargets => Feature::SrgbTargets,
            Self::WideSignedTargets => Feature::WideSignedTargets,
        }
    }
}
