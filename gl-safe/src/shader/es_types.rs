//! The types that ES gives no default precision, or a low one.

use std::collections::HashSet;
use std::ops::Range;

use super::lines::words;
use super::outline::Outline;

const MULTISAMPLE: &str = "sampler2DMS isampler2DMS usampler2DMS";
const BUFFER: &str = "samplerBuffer isamplerBuffer usamplerBuffer imageBuffer iimageBuffer uimageBuffer";
const CUBE_ARRAY: &str = "samplerCubeArray isamplerCubeArray usamplerCubeArray samplerCubeArrayShadow \
    imageCubeArray iimageCubeArray uimageCubeArray";
const MULTISAMPLE_ARRAY: &str = "sampler2DMSArray isampler2DMSArray usampler2DMSArray";

/// By the version that adds them. Their order is part of the program cache's keys.
const CORE: &[(u16, &str)] = &[
    (100, "float int sampler2D samplerCube"),
    (300, "sampler3D sampler2DArray sampler2DShadow samplerCubeShadow sampler2DArrayShadow"),
    (300, "isampler2D isampler3D isamplerCube isampler2DArray usampler2D usampler3D usamplerCube usampler2DArray"),
    (310, MULTISAMPLE),
    (310, "image2D image3D imageCube image2DArray"),
    (310, "iimage2D iimage3D iimageCube iimage2DArray uimage2D uimage3D uimageCube uimage2DArray"),
    (320, BUFFER),
    (320, CUBE_ARRAY),
    (320, MULTISAMPLE_ARRAY),
];

/// By the extension that brings them, with the versions that it does so in.
const EXTENDED: &[(&str, Range<u16>, &[&str])] = &[
    ("GL_OES_texture_3D", 100..300, &["sampler3D"]),
    // Its specification gives a default, but ANGLE has none.
    ("GL_EXT_shadow_samplers", 100..300, &["sampler2DShadow"]),
    ("GL_ANGLE_texture_multisample", 300..310, &[MULTISAMPLE]),
    ("GL_EXT_texture_buffer", 310..320, &[BUFFER]),
    ("GL_OES_texture_buffer", 310..320, &[BUFFER]),
    ("GL_EXT_texture_cube_map_array", 310..320, &[CUBE_ARRAY]),
    ("GL_OES_texture_cube_map_array", 310..320, &[CUBE_ARRAY]),
    ("GL_OES_texture_storage_multisample_2d_array", 310..320, &[MULTISAMPLE_ARRAY]),
    ("GL_ANDROID_extension_pack_es31a", 310..320, &[BUFFER, CUBE_ARRAY, MULTISAMPLE_ARRAY]),
];

pub(super) fn core_types(version: u16) -> impl Iterator<Item = &'static str> {
    CORE.iter().filter(move |(since, _)| *since <= version).flat_map(|(_, types)| types.split(' '))
}

pub(super) fn extension_types(extension: &str, version: u16) -> impl Iterator<Item = &'static str> {
    let entry = EXTENDED.iter().find(|(name, versions, _)| *name == extension && versions.contains(&version));
    entry.into_iter().flat_map(|(_, _, groups)| *groups).flat_map(|types| types.split(' '))
}

/// Those of `types` that the text uses with no precision of its own.
pub(super) fn lacking_precision<'t>(outline: &Outline<'_>, mut types: HashSet<&'t str>) -> HashSet<&'t str> {
    let mut lacking = HashSet::new();
    let mut is_qualified = false;
    let mut is_default = false;
    for reached in &outline.reached {
        if types.is_empty() {
            break;
        }
        for word in words(&reached.line.text) {
            match word {
                "precision" => is_default = reached.is_certain,
                "highp" | "mediump" | "lowp" => is_qualified = reached.line.directive().is_none(),
                ";" | "," | "(" | "{" => {
                    is_qualified = false;
                    is_default = false;
                }
                _ if is_default => _ = types.remove(word),
                _ if !is_qualified => lacking.extend(types.take(word)),
                _ => {}
            }
        }
    }
    lacking
}
