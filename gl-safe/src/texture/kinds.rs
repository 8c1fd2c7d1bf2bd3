//! Which formats each kind of texture can have.

use crate::catalog::{Feature, Id};
use crate::context::Gl;
use crate::error::{Error, Rule};
use crate::format::{Class, Format, FormatUse};
use crate::texture_kind::TextureKind;

/// For a texture with storage of its own.
pub(super) fn fits_kind(gl: Gl<'_>, format: Format, kind: TextureKind) -> bool {
    match (kind, format.compression()) {
        (TextureKind::Buffer | TextureKind::External, _) => false,
        (TextureKind::D3, None) => format.is_color(),
        (TextureKind::D3, Some(Feature::Bptc)) => true,
        (TextureKind::D3, Some(Feature::Astc)) => gl.has(Id::AstcVolumes),
        (TextureKind::CubeArray, Some(Feature::Etc2)) => gl.has(Id::Etc2CubeArrays),
        (TextureKind::D2 | TextureKind::D2Array | TextureKind::Cube | TextureKind::CubeArray, _) => true,
        (_, compression) => compression.is_none(),
    }
}

/// For a buffer texture.
pub(super) fn fits_buffer(gl: Gl<'_>, format: Format) -> bool {
    let is_linear = matches!(format.info().class, Class::Unorm | Class::Float | Class::Int | Class::Uint);
    match format.channels() {
        Some((1 | 2 | 4, _)) => is_linear,
        Some((3, 4)) => gl.has(Id::RgbBufferTextures),
        _ => false,
    }
}

/// The error for a format that does not fit, with the nearest that does.
pub(super) fn wrong_kind(gl: Gl<'_>, format: Format, fits: impl Fn(Format) -> bool) -> Error {
    let exists = |other| gl.context().supports(Feature::Format(other, FormatUse::Sample));
    Error::from(Rule::FormatForKind).suggesting(format.nearest(|other| exists(other) && fits(other)))
}
