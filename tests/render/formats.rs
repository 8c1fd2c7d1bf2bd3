use gl_safe::*;

use crate::support::*;

fn can(format: Format, usage: FormatUse) -> Feature {
    Feature::Format(format, usage)
}

#[test]
fn the_table_says_exactly_which_formats_can_be_made_and_read_back() {
    let gl = context();
    for format in Format::all() {
        let (width, height) = format.block_size();
        let shape = Shape::d2(width * 2, height);
        // Valid in every format: small integers, and normal floats.
        let bytes: Vec<u8> = (0..2 * format.block_bytes()).map(|at| 0x31 + at as u8 % 8).collect();
        let made = Texture::with_data(&gl, shape, format, &bytes).map(|texture| match texture.read::<u8>() {
            Ok(read) if format.is_color() => assert_eq!(read, bytes, "{format:?}"),
            // The low bits of a 24-bit depth, and the padding beside a stencil, are not kept.
            Ok(read) => assert_eq!(read[read.len().min(4) - 1], bytes[read.len().min(4) - 1], "{format:?}"),
            Err(Error::Unsupported(missing)) => {
                assert!(is_es(&gl) && missing.feature() == Feature::TextureRead, "{format:?}: {missing}")
            }
            Err(error) => panic!("{format:?}: {error}"),
        });
        expect_support(&gl, &for_uploads(format), made);
    }
}

#[test]
fn the_table_says_exactly_which_formats_can_be_rendered_to() {
    let gl = context();
    for format in Format::all() {
        let render = |attachment: Attachment| {
            let builder = Framebuffer::builder(&gl);
            let target = if format.is_color() { builder.color(attachment) } else { builder.depth_stencil(attachment) }
                .build()?;
            let all = target.rect();
            match format {
                _ if <[u32; 4]>::fits(format) => {
                    target.render(|pass| pass.clear_color_target(0, [200u32; 4]))?;
                    assert_eq!(target.read_pixels::<[u32; 4]>(0, all)?[3][0], 200);
                }
                _ if <[i32; 4]>::fits(format) => {
                    target.render(|pass| pass.clear_color_target(0, [-100; 4]))?;
                    assert_eq!(target.read_pixels::<[i32; 4]>(0, all)?[3][0], -100);
                }
                // `optional_formats` has these, which not every driver can read back.
                _ if <[i8; 4]>::fits(format) => target.render(|pass| pass.clear_color([-1.0; 4]))?,
                _ if format.is_color() => {
                    assert_eq!(pixels(&target)?[3][0], 0, "{format:?}");
                    target.render(|pass| pass.clear_color([1.0, 0.0, 0.0, 1.0]))?;
                    assert_eq!(pixels(&target)?[3], RED, "{format:?}");
                }
                _ => target
                    .render(|pass| if format.has_depth() { pass.clear_depth(1.0) } else { pass.clear_stencil(1) })?,
            }
            Ok(())
        };
        let as_texture = Texture::new(&gl, Shape::d2(4, 4), format).and_then(|texture| render((&texture).into()));
        expect_support(&gl, &[can(format, FormatUse::Sample), can(format, FormatUse::Render)], as_texture);
        let as_renderbuffer = Renderbuffer::new(&gl, 2, 2, format).and_then(|storage| render((&storage).into()));
        let wide = if matches!(format, Format::Rgb8 | Format::Rgba8) {
            Feature::Rgba8Renderbuffers
        } else {
            Feature::Framebuffers
        };
        expect_support(&gl, &[can(format, FormatUse::Render), wide], as_renderbuffer);
    }
}

fn sampled(gl: &Context, format: Format, bytes: &[u8], filter: Filter) -> Result<[u8; 4], Error> {
    let (width, height) = format.block_size();
    let texture =
        Texture::with_data(gl, Shape::d2(width * bytes.len() as u32 / format.block_bytes(), height), format, bytes)?;
    let program = program(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
    Ok(shade(&program, 1, |pass| {
        pass.set_texture(&program.texture("image")?, &texture, &Sampler::builder(gl).filter(filter).build()?)
    })?[0])
}

#[test]
fn a_linear_filter_blends_or_is_unsupported_and_is_never_black() {
    let halves = [0.0, 1.0].map(|value| [half::f16::from_f32(value); 4]);
    let cases: [(_, &[u8]); 5] = [
        (Format::Rgba8, &[0, 0, 0, 0, 255, 255, 255, 255]),
        (Format::R8Snorm, &[0, 127]),
        (Format::Rgba16Float, bytemuck::cast_slice(&halves)),
        (Format::Rgba32Float, bytemuck::cast_slice(&[[0f32; 4], [1.0; 4]])),
        (Format::Depth16, &[0, 0, 255, 255]),
    ];
    for (format, bytes) in cases {
        check(&[can(format, FormatUse::Filter)], |gl| {
            assert!(sampled(gl, format, bytes, Filter::Linear)?[0].abs_diff(128) <= 1, "{format:?}");
            Ok(())
        });
    }
}

#[test]
fn a_block_of_each_compression_family_decodes_to_its_colour() {
    // Each is one flat colour, put together from its format's specification.
    let bc7_mode_6: u128 = 1 << 6 | 0x3fff << 7 | 0x3fff << 49 | 3 << 63;
    let cases: [(_, &[u8], _); 7] = [
        (Format::Bc1, &[0xe0, 0x07, 0, 0, 0, 0, 0, 0], GREEN),
        (Format::Bc3, &[51, 0, 0, 0, 0, 0, 0, 0, 0x1f, 0, 0, 0, 0, 0, 0, 0], [0, 0, 255, 51]),
        (Format::Bc5, &[200, 0, 0, 0, 0, 0, 0, 0, 100, 0, 0, 0, 0, 0, 0, 0], [200, 100, 0, 255]),
        (Format::Bc7, &bc7_mode_6.to_le_bytes(), [255, 1, 1, 255]),
        (Format::Etc2Rgb8, &[0xff, 0x00, 0x88, 0, 0, 0, 0, 0], [255, 2, 138, 255]),
        (
            Format::Astc6x5,
            &[0xfc, 0xfd, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0, 0, 0xff, 0xff, 0x80, 0x80, 0xff, 0xff],
            [0, 255, 128, 255],
        ),
        (Format::Srgb8Alpha8, &[188, 0, 255, 188], [128, 0, 255, 188]),
    ];
    for (format, bytes, expected) in cases {
        check(&[can(format, FormatUse::Sample)], |gl| {
            sampled(gl, format, bytes, Filter::Linear).map(|color| assert_near(color, expected, 1))
        });
    }
}

#[test]
fn compressed_textures_are_written_in_whole_blocks() {
    check(&[Feature::S3tc], |gl| {
        let texture = Texture::builder(gl, Shape::d2(8, 8), Format::Bc1).mipmapped().build()?;
        texture.write_region(Rect::new(4, 4, 4, 4), &[0xf800u64])?;
        texture.write_region(Region::level(2), &[0x07e0u64])?;
        assert_rule(texture.write_region(Rect::new(2, 0, 4, 4), &[0u64]), Rule::BlockAlignment);
        assert_rule(texture.generate_mipmaps(), Rule::MipmapFormat);
        let program = program(
            gl,
            COVER,
            "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, vec2(uv.x, 0.75)); }",
        )?;
        let row =
            shade(&program, 8, |pass| pass.set_texture(&program.texture("image")?, &texture, &Sampler::nearest(gl)?))?;
        assert_eq!([row[3], row[4]], [[0, 0, 0, 255], RED]);
        Ok(())
    });
}

#[test]
fn a_half_is_128_in_a_linear_target_and_188_in_srgb() {
    for (format, expected) in [(Format::Rgba8, 128), (Format::Srgb8Alpha8, 188)] {
        check(&[can(format, FormatUse::Render)], |gl| {
            let painter = Painter::new(gl)?;
            let texture = Texture::new(gl, Shape::d2(2, 1), format)?;
            let target = Framebuffer::builder(gl).color(&texture).build()?;
            target.render(|pass| {
                pass.clear_color([0.5; 4]).and_then(|()| painter.band(pass, &painter.plain, [0.0, 1.0, 0.0], [128; 4]))
            })?;
            pixels(&target)?.into_iter().for_each(|pixel| assert_near(pixel, [expected, expected, expected, 128], 1));
            Ok(())
        });
    }
}
