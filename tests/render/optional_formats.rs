//! Uses of formats that some contexts allow and others do not.

use gl_safe::*;

use crate::support::*;

/// Fills a target of one pixel by a draw.
fn drawn(gl: &Context, format: Format, color: [f32; 4]) -> Result<Framebuffer, Error> {
    let target = Framebuffer::builder(gl).color(&Texture::new(gl, Shape::d2(1, 1), format)?).build()?;
    let program = program(gl, COVER, "uniform vec4 tint; void main() { color = tint; }")?;
    cover(&target, &program, |pass| pass.set_uniform(&program.uniform("tint")?, color))?;
    Ok(target)
}

#[test]
fn a_signed_target_keeps_negative_values() {
    check(&[Feature::Format(Format::Rgba8Snorm, FormatUse::Render)], |gl| {
        let target = drawn(gl, Format::Rgba8Snorm, [-1.0, 1.0, 0.0, -2.0])?;
        let text = "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)) * 0.4 + 0.6; }";
        let show = program(gl, COVER, text)?;
        let texture = target.color_texture(0).unwrap();
        let shown = shade(&show, 1, |pass| pass.set_texture(&show.texture("image")?, texture, &Sampler::nearest(gl)?))?;
        assert_near(shown[0], [51, 255, 153, 51], 1);

        let read = target.read_pixels::<[i8; 4]>(0, target.rect());
        if is_es(gl) && gl.description().version_string().contains("Mesa") {
            assert_rule(read, Rule::PixelType);
        } else {
            // Both -127 and -128 stand for -1.
            assert_eq!(read?[0].map(|channel| channel.max(-127)), [-127, 127, 0, -127]);
            assert_eq!(pixels(&target)?, [[0, 255, 0, 0]]);
        }
        Ok(())
    });
}

#[test]
fn a_float_target_of_three_channels_keeps_values_past_1() {
    for format in [Format::Rgb16Float, Format::Rgb32Float] {
        check(&[Feature::Format(format, FormatUse::Render)], |gl| {
            let target = drawn(gl, format, [8.0, -0.5, 0.25, 0.0])?;
            assert_eq!(target.read_pixels::<[f32; 4]>(0, target.rect())?, [[8.0, -0.5, 0.25, 1.0]]);
            Ok(())
        });
    }
}

#[test]
fn desktop_gl_generates_mipmaps_of_formats_that_need_not_be_targets() {
    let halves = [half::f16::from_f32(0.5); 3];
    let texels: [(_, &[u8]); 4] = [
        (Format::Srgb8, &[100; 3]),
        (Format::Rg8Snorm, bytemuck::cast_slice(&[-64i8, 64])),
        (Format::Rgb16Float, bytemuck::cast_slice(&halves)),
        (Format::Rgb32Float, bytemuck::cast_slice(&[3f32; 3])),
    ];
    let gl = context();
    for (format, texel) in texels {
        let made = Texture::builder(&gl, Shape::d2(2, 2), format).mipmapped().build_with_data(&texel.repeat(4));
        if is_es(&gl) {
            // ES demands a format that can be rendered to.
            match made {
                Ok(_) => assert!(gl.supports(Feature::Format(format, FormatUse::Render)), "{format}"),
                Err(Error::Unsupported(_)) => assert!(!gl.supports(Feature::Format(format, FormatUse::Sample))),
                refused => assert_rule(refused, Rule::MipmapFormat),
            }
            continue;
        }
        let smallest = made.and_then(|texture| texture.read_region::<u8>(Region::level(1)));
        let checked = smallest.map(|found| assert_eq!(found, texel, "{format}"));
        expect_support(&gl, &[Feature::Format(format, FormatUse::Filter)], checked);
    }
}

#[test]
fn a_compressed_texture_need_not_be_a_whole_number_of_blocks() {
    check(&[Feature::S3tc], |gl| {
        // One block of red and one of green, of which one column is used.
        let texture = Texture::with_data(gl, Shape::d2(5, 3), Format::Bc1, &[0xf800u64, 0x07e0]);
        if IN_BROWSER {
            assert_rule(texture, Rule::BlockAlignment);
            return Ok(());
        }
        let texture = texture?;
        let program =
            program(gl, COVER, "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, uv); }")?;
        let row =
            shade(&program, 5, |pass| pass.set_texture(&program.texture("image")?, &texture, &Sampler::nearest(gl)?))?;
        assert_eq!(row, [RED, RED, RED, RED, GREEN]);
        Ok(())
    });
}

#[test]
fn a_volume_can_be_bptc() {
    check(&[Feature::Bptc, Feature::Textures3d, MODERN], |gl| {
        let red: u128 = 1 << 6 | 0x3fff << 7 | 0x3fff << 49 | 3 << 63;
        let volume = Texture::with_data(gl, Shape::d3(4, 4, 2), Format::Bc7, &[0, red])?;
        let text = "uniform highp sampler3D image; void main() { color = texture(image, vec3(0.75)); }";
        let program = modern(gl, COVER, text)?;
        let row =
            shade(&program, 1, |pass| pass.set_texture(&program.texture("image")?, &volume, &Sampler::nearest(gl)?))?;
        assert_near(row[0], RED, 1);
        Ok(())
    });
}

#[test]
fn one_and_two_channels_are_sampled_alike_on_every_context() {
    check(&[], |gl| {
        let program =
            program(gl, COVER, "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, uv); }")?;
        let show = |texture: &Texture, width| {
            shade(&program, width, |pass| pass.set_texture(&program.texture("image")?, texture, &Sampler::nearest(gl)?))
        };
        // Rows of three bytes are not aligned.
        let grey = Texture::with_data(gl, Shape::d2(3, 3), Format::R8, &[1u8, 2, 3, 4, 5, 6, 7, 8, 9])?;
        grey.write_region(Rect::new(1, 1, 1, 1), &[50u8])?;
        assert_eq!(show(&grey, 3)?, [[4, 0, 0, 255], [50, 0, 0, 255], [6, 0, 0, 255]]);
        let pairs = [[10u8, 100], [30, 200], [10, 100], [30, 200]];
        let chain = Texture::builder(gl, Shape::d2(2, 2), Format::Rg8).mipmapped().build_with_data(&pairs)?;
        assert_near(show(&chain, 1)?[0], [20, 150, 0, 255], 1);
        Ok(())
    });
}
