//! Textures from KTX2 files.

use gl_safe::*;
use proptest::prelude::*;

use crate::support::ktx2::*;
use crate::support::*;

/// Blocks of BC1 whose texels all have the first colour.
const RED_BLOCK: u64 = 0xf800;
const GREEN_BLOCK: u64 = 0x07e0;
const BLUE_BLOCK: u64 = 0x001f;
/// Its colours are equal and each index is 3, which is transparent only in a BC1 with alpha.
const BLACK_BLOCK: u64 = 0xffff_ffff << 32;

fn blocks(blocks: &[u64]) -> Vec<u8> {
    blocks.iter().flat_map(|block| block.to_le_bytes()).collect()
}

fn sample(texture: &Texture, sampler_type: &str, call: &str) -> Result<[u8; 4], Error> {
    let gl = texture.context();
    let text = format!("uniform {sampler_type} image; void main() {{ color = {call}; }}");
    let program = if call.starts_with("textureLod") { modern(gl, COVER, &text)? } else { program(gl, COVER, &text)? };
    let sampler = Sampler::nearest(gl)?;
    Ok(shade(&program, 1, |pass| pass.set_texture(&program.texture("image")?, texture, &sampler))?[0])
}

fn first_texel(gl: &Context, file: &Ktx2) -> Result<[u8; 4], Error> {
    sample(&Texture::from_ktx2(gl, &file.bytes())?, "sampler2D", "texture(image, vec2(0.01))")
}

#[track_caller]
fn assert_problem(gl: &Context, bytes: &[u8], expected: Ktx2Problem) {
    assert_error!(Texture::from_ktx2(gl, bytes), Error::BadKtx2 { problem, .. } if problem == expected);
}

#[test]
fn each_level_of_a_compressed_texture_arrives_under_each_scheme() {
    let levels = [&[RED_BLOCK; 4][..], &[GREEN_BLOCK], &[BLUE_BLOCK], &[RED_BLOCK]].map(blocks).to_vec();
    for scheme in [0, ZSTANDARD, ZLIB] {
        check(&[Feature::S3tc, MODERN], |gl| {
            let file = Ktx2 { scheme, ..Ktx2::d2(BC1_RGBA_UNORM, 8, 8, levels.clone()) };
            let texture = Texture::from_ktx2(gl, &file.bytes())?;
            assert_eq!((texture.shape(), texture.format(), texture.levels()), (Shape::d2(8, 8), Format::Bc1, 4));
            for (level, expected) in [RED, GREEN, BLUE, RED].into_iter().enumerate() {
                assert_eq!(
                    sample(&texture, "sampler2D", &format!("textureLod(image, vec2(0.5), {level}.0)"))?,
                    expected
                );
            }
            Ok(())
        });
    }
}

#[test]
fn the_faces_of_a_compressed_cube_are_in_the_order_of_the_specification() {
    let faces = [RED_BLOCK, GREEN_BLOCK, BLUE_BLOCK, 0xffff, 0xffe0, 0xf81f];
    let expected = [RED, GREEN, BLUE, WHITE, [255, 255, 0, 255], [255, 0, 255, 255]];
    let directions = ["1, 0, 0", "-1, 0, 0", "0, 1, 0", "0, -1, 0", "0, 0, 1", "0, 0, -1"];
    check(&[Feature::S3tc, MODERN], |gl| {
        let file = Ktx2 { faces: 6, ..Ktx2::d2(BC1_RGBA_UNORM, 4, 4, vec![blocks(&faces)]) };
        let cube = Texture::from_ktx2(gl, &file.bytes())?;
        for (direction, expected) in directions.into_iter().zip(expected) {
            assert_eq!(sample(&cube, "samplerCube", &format!("textureLod(image, vec3({direction}), 0.0)"))?, expected);
        }
        Ok(())
    });
}

#[test]
fn layers_faces_and_slices_keep_their_places_in_each_level() {
    // The depth, the layers and the faces of the file, and the number of images in each of its two levels.
    let cases = [
        (0, 3, 1, [3, 3], Shape::d2_array(2, 2, 3), Feature::TextureArrays),
        (2, 0, 1, [2, 1], Shape::d3(2, 2, 2), Feature::Textures3d),
        (0, 2, 6, [12, 12], Shape::cube_array(2, 2), Feature::CubeArrays),
    ];
    for (depth, layers, faces, images, shape, feature) in cases {
        let level = |level: u8, texels: usize| -> Vec<u8> {
            (0..images[usize::from(level)]).flat_map(|image| [image, level, 0, 255].repeat(texels)).collect()
        };
        let levels = vec![level(0, 4), level(1, 1)];
        check(&[feature], |gl| {
            let file = Ktx2 { size: [2, 2, depth], layers, faces, ..Ktx2::d2(R8G8B8A8_UNORM, 2, 2, levels) };
            let texture = Texture::from_ktx2(gl, &file.bytes())?;
            assert_eq!(texture.shape(), shape);
            for (level, count) in (0..).zip(images) {
                for image in 0..count {
                    let texels: Vec<[u8; 4]> = texture.read_region(Region::level(level.into()).layer(image.into()))?;
                    assert_all(&texels, [image, level, 0, 255]);
                }
            }
            Ok(())
        });
    }
}

#[test]
fn a_file_with_no_height_is_a_row_or_an_array_of_rows() {
    let texels = [RED, GREEN, BLUE, WHITE];
    for (layers, shape) in [(0, Shape::d1(4)), (2, Shape::d1_array(2, 2))] {
        let file = Ktx2 { layers, ..Ktx2::d2(R8G8B8A8_UNORM, shape.width(), 0, vec![texels.concat()]) };
        let needs = [Feature::Textures1d, Feature::TextureArrays];
        check(&needs[..if layers == 0 { 1 } else { 2 }], |gl| {
            let texture = Texture::from_ktx2(gl, &file.bytes())?;
            assert_eq!(texture.shape(), shape);
            assert_eq!(texture.read::<[u8; 4]>()?, texels);
            Ok(())
        });
    }
}

#[test]
fn rows_are_unpadded_and_the_first_is_at_0() {
    check(&[], |gl| {
        let texture = Texture::from_ktx2(gl, &Ktx2::d2(R8G8B8_UNORM, 1, 2, vec![vec![255, 0, 0, 0, 0, 255]]).bytes())?;
        assert_eq!(sample(&texture, "sampler2D", "texture(image, vec2(0.25))")?, RED);
        assert_eq!(sample(&texture, "sampler2D", "texture(image, vec2(0.75))")?, BLUE);
        assert_eq!(first_texel(gl, &Ktx2::d2(B8G8R8A8_UNORM, 1, 1, vec![vec![1, 2, 3, 4]]))?, [3, 2, 1, 4]);
        Ok(())
    });
}

#[test]
fn a_file_that_asks_for_mipmaps_gets_them() {
    check(&[MODERN], |gl| {
        let texels = [RED, RED, BLUE, BLUE].concat();
        let file = Ktx2 { asks_for_mipmaps: true, ..Ktx2::d2(R8G8B8A8_UNORM, 2, 2, vec![texels]) };
        let texture = Texture::from_ktx2(gl, &file.bytes())?;
        assert_near(sample(&texture, "sampler2D", "textureLod(image, vec2(0.5), 1.0)")?, [128, 0, 128, 255], 1);
        Ok(())
    });
}

#[test]
fn a_swizzle_is_applied() {
    check(&[Feature::TextureSwizzle], |gl| {
        let file = Ktx2 { swizzle: Some("ar01"), ..Ktx2::d2(R8G8B8A8_UNORM, 1, 1, vec![vec![1, 2, 3, 4]]) };
        assert_eq!(first_texel(gl, &file)?, [4, 1, 0, 255]);
        Ok(())
    });
}

#[test]
fn a_bc1_with_no_alpha_is_opaque() {
    let file = |format, block| Ktx2::d2(format, 4, 4, vec![blocks(&[block])]);
    check(&[Feature::S3tc], |gl| {
        assert_eq!(first_texel(gl, &file(BC1_RGB_UNORM, RED_BLOCK))?, RED);
        assert_eq!(first_texel(gl, &file(BC1_RGBA_UNORM, BLACK_BLOCK))?, NOTHING);
        Ok(())
    });
    check(&[Feature::S3tc, Feature::TextureSwizzle], |gl| {
        assert_eq!(first_texel(gl, &file(BC1_RGB_UNORM, BLACK_BLOCK))?, [0, 0, 0, 255]);
        Ok(())
    });
}

#[test]
fn a_file_that_cannot_be_used_says_why() {
    const UASTC: u8 = 166;
    const R64_UINT: u32 = 110;
    let gl = context();
    let good = Ktx2::d2(R8G8B8A8_UNORM, 2, 2, vec![vec![9; 16], vec![9; 4]]);
    let changed = [
        (Ktx2 { format: 0, color_model: UASTC, ..good.clone() }, Ktx2Problem::NeedsTranscoding),
        (Ktx2 { format: R64_UINT, ..good.clone() }, Ktx2Problem::UnknownFormat(R64_UINT)),
        (Ktx2 { scheme: 77, ..good.clone() }, Ktx2Problem::UnknownScheme(77)),
        (Ktx2 { faces: 5, ..good.clone() }, Ktx2Problem::UnknownShape),
        (Ktx2 { swizzle: Some("rgbx"), ..good.clone() }, Ktx2Problem::DamagedHeader),
        (Ktx2 { levels: vec![vec![9; 16], vec![9; 5]], ..good.clone() }, Ktx2Problem::DamagedLevel(1)),
        (Ktx2 { levels: vec![vec![9; 1 << 16]], scheme: ZLIB, ..good.clone() }, Ktx2Problem::DamagedLevel(0)),
    ];
    for (file, problem) in changed {
        assert_problem(&gl, &file.bytes(), problem);
    }
    assert_problem(&gl, b"", Ktx2Problem::NotKtx2);
    assert_problem(&gl, b"\xabKTX 11\xbb\r\n\x1a\n", Ktx2Problem::NotKtx2);
    assert_problem(
        &gl,
        b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1\n",
        Ktx2Problem::GitLfsPointer,
    );
    let bytes = good.bytes();
    for len in 1..bytes.len() {
        assert_problem(&gl, &bytes[..len], Ktx2Problem::Truncated);
    }
    assert_error!(
        Texture::from_ktx2(&gl, &Ktx2 { size: [1 << 30, 2, 0], ..good }.bytes()),
        Error::LimitExceeded { .. }
    );
}

#[test]
fn a_damaged_byte_gives_a_texture_or_an_error_and_never_a_panic() {
    let gl = context();
    let plain = Ktx2 { swizzle: Some("rgba"), ..Ktx2::d2(R8G8B8A8_UNORM, 2, 2, vec![vec![9; 16], vec![9; 4]]) };
    let files = [0, ZSTANDARD, ZLIB].map(|scheme| Ktx2 { scheme, ..plain.clone() }.bytes());
    let damage =
        prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), 0..8u8, Just(255)]), 1..5);
    proptest!(seeded(2000), |(file in 0..files.len(), damage in damage)| {
        let mut bytes = files[file].clone();
        for (place, value) in damage {
            *place.get_mut(&mut bytes) = value;
        }
        let outcome = Texture::from_ktx2(&gl, &bytes);
        prop_assert!(!matches!(outcome, Err(Error::Driver { .. })), "{outcome:?}");
    });
}

#[cfg(not(target_family = "wasm"))]
#[test]
fn an_error_in_a_file_names_its_path() {
    check(&[], |gl| {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("sky.ktx2");
        assert_error!(Texture::load_ktx2(gl, &path), Error::Io { .. });
        std::fs::write(&path, "text").unwrap();
        assert_error!(Texture::load_ktx2(gl, &path), error if error.to_string().contains("sky.ktx2"));
        std::fs::write(&path, Ktx2::d2(R8G8B8A8_UNORM, 1, 1, vec![GREEN.to_vec()]).bytes()).unwrap();
        assert_eq!(Texture::load_ktx2(gl, &path)?.read::<[u8; 4]>()?, [GREEN]);
        Ok(())
    });
}
