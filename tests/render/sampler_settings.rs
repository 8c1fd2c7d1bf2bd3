//! The settings of a sampler that apply to one axis, one direction of scaling or one kind of texture.

use gl_safe::*;

use crate::support::*;

/// The row that a program draws when it samples `image`.
fn sampled(program: &Program, width: u32, image: &Texture, sampler: SamplerBuilder<'_>) -> Result<Vec<[u8; 4]>, Error> {
    let sampler = sampler.build()?;
    shade(program, width, |pass| pass.set_texture(&program.texture("image")?, image, &sampler))
}

#[track_caller]
fn assert_greys(row: &[[u8; 4]], expected: &[u8]) {
    assert_eq!(row.len(), expected.len());
    for (pixel, grey) in row.iter().zip(expected) {
        assert_near(*pixel, [*grey; 4], 2);
    }
}

#[test]
fn magnify_chooses_the_filter_where_texels_are_larger_than_pixels() {
    check(&[], |gl| {
        let fragment = "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, vec2(uv.x, 0.5)); }";
        let program = program(gl, COVER, fragment)?;
        let image = Texture::with_data(gl, Shape::d2(2, 1), Format::Rgba8, &[NOTHING, WHITE])?;

        let blending = Sampler::builder(gl).magnify(Filter::Linear).minify(Filter::Nearest).mipmap(None);
        assert_greys(&sampled(&program, 4, &image, blending)?, &[0, 64, 191, 255]);
        let choosing = Sampler::builder(gl).magnify(Filter::Nearest).minify(Filter::Linear).mipmap(None);
        assert_greys(&sampled(&program, 4, &image, choosing)?, &[0, 0, 255, 255]);
        Ok(())
    });
}

#[test]
fn minify_chooses_the_filter_where_texels_are_smaller_than_pixels() {
    check(&[], |gl| {
        // Each pixel samples a quarter of the way from the centre of a black texel to that of a white one.
        let fragment = "in vec2 uv; uniform sampler2D image;
            void main() { color = texture(image, vec2(uv.x + 0.25 / 8.0, 0.5)); }";
        let program = program(gl, COVER, fragment)?;
        let image = Texture::with_data(gl, Shape::d2(8, 1), Format::Rgba8, &[[NOTHING, WHITE]; 4])?;

        let blending = Sampler::builder(gl).minify(Filter::Linear).magnify(Filter::Nearest).mipmap(None);
        assert_greys(&sampled(&program, 2, &image, blending)?, &[64, 64]);
        let choosing = Sampler::builder(gl).minify(Filter::Nearest).magnify(Filter::Linear).mipmap(None);
        assert_greys(&sampled(&program, 2, &image, choosing)?, &[0, 0]);
        Ok(())
    });
}

#[test]
fn u_and_v_wrap_each_in_its_own_way() {
    check(&[], |gl| {
        let program =
            program(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(1.25)); }")?;
        let image = Texture::with_data(gl, Shape::d2(2, 2), Format::Rgba8, &[RED, GREEN, BLUE, WHITE])?;
        // At 1.25, repeating gives the first texel of two, and clamping and mirroring give the second.
        for (wrap, expected) in [
            ([Wrap::Repeat, Wrap::Clamp, Wrap::Clamp], BLUE),
            ([Wrap::Mirror, Wrap::Repeat, Wrap::Clamp], GREEN),
            ([Wrap::Clamp, Wrap::Clamp, Wrap::Repeat], WHITE),
        ] {
            let sampler = Sampler::builder(gl).filter(Filter::Nearest).wrap_axes(wrap);
            assert_eq!(sampled(&program, 1, &image, sampler)?, [expected], "{wrap:?}");
        }
        Ok(())
    });
}

#[test]
fn w_wraps_in_its_own_way() {
    check(&[Feature::Textures3d, MODERN], |gl| {
        let image = Texture::with_data(gl, Shape::d3(1, 1, 2), Format::Rgba8, &[RED, GREEN])?;
        let program =
            modern(gl, COVER, "uniform sampler3D image; void main() { color = texture(image, vec3(1.25)); }")?;
        for (wrap, expected) in
            [([Wrap::Clamp, Wrap::Clamp, Wrap::Repeat], RED), ([Wrap::Repeat, Wrap::Repeat, Wrap::Clamp], GREEN)]
        {
            let sampler = Sampler::builder(gl).filter(Filter::Nearest).wrap_axes(wrap);
            assert_eq!(sampled(&program, 1, &image, sampler)?, [expected], "{wrap:?}");
        }
        Ok(())
    });
}

#[test]
fn a_border_on_any_one_axis_needs_the_feature() {
    for axis in 0..3 {
        check(&[Feature::BorderClamp], |gl| {
            let mut wrap = [Wrap::Clamp; 3];
            wrap[axis] = Wrap::Border;
            Sampler::builder(gl).wrap_axes(wrap).build().map(drop)
        });
    }
}

#[test]
fn a_rectangle_texture_is_neither_repeated_nor_mipmapped() {
    check(&[Feature::RectangleTextures, MODERN], |gl| {
        let image = Texture::with_data(gl, Shape::rectangle(2, 1), Format::Rgba8, &[RED, GREEN])?;
        let fragment = "uniform sampler2DRect image; void main() { color = texture(image, vec2(1.5, 0.5)); }";
        let program = modern(gl, COVER, fragment)?;
        let plain = Sampler::builder(gl).mipmap(None);
        assert_eq!(sampled(&program, 1, &image, plain.clone())?, [GREEN]);
        for refused in [
            plain.clone().wrap_axes([Wrap::Repeat, Wrap::Clamp, Wrap::Clamp]),
            plain.clone().wrap_axes([Wrap::Clamp, Wrap::Mirror, Wrap::Clamp]),
            plain.mipmap(Some(Filter::Nearest)),
        ] {
            assert_rule(sampled(&program, 1, &image, refused), Rule::RectangleSampling);
        }
        Ok(())
    });
}

#[test]
fn a_border_has_the_colour_that_it_was_given() {
    check(&[Feature::BorderClamp], |gl| {
        let program =
            program(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(2.0)); }")?;
        let image = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &[RED])?;
        let bordered = Sampler::builder(gl).filter(Filter::Nearest).wrap(Wrap::Border);
        assert_eq!(sampled(&program, 1, &image, bordered.clone().border_color(floats(BLUE)))?, [BLUE]);
        assert_eq!(sampled(&program, 1, &image, bordered)?, [NOTHING]);
        Ok(())
    });
    check(&[Feature::IntegerBorders], |gl| {
        let fragment =
            "uniform highp isampler2D image; void main() { color = vec4(-texture(image, vec2(2.0))) / 255.0; }";
        let program = modern(gl, COVER, fragment)?;
        let image = Texture::new(gl, Shape::d2(1, 1), Format::Rgba32Int)?;
        let bordered = || Sampler::builder(gl).filter(Filter::Nearest).wrap(Wrap::Border);
        assert_eq!(sampled(&program, 1, &image, bordered().border_color([-1, -2, -3, -4]))?, [[1, 2, 3, 4]]);
        assert_rule(sampled(&program, 1, &image, bordered().border_color([1u32; 4])), Rule::BorderType);
        assert_rule(sampled(&program, 1, &image, bordered().border_color([1f32; 4])), Rule::BorderType);
        Ok(())
    });
}

#[test]
fn a_bias_moves_to_a_smaller_level() {
    check(&[Feature::LodBias], |gl| {
        let program = program(
            gl,
            COVER,
            "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, vec2(uv.x, 0.5)); }",
        )?;
        let image = Texture::builder(gl, Shape::d2(2, 1), Format::Rgba8).mipmapped().build_with_data(&[RED; 2])?;
        image.write_region(Region::level(1), &[GREEN])?;
        let nearest = || Sampler::builder(gl).filter(Filter::Nearest);
        assert_eq!(sampled(&program, 2, &image, nearest())?, [RED; 2]);
        assert_eq!(sampled(&program, 2, &image, nearest().lod_bias(1.0))?, [GREEN; 2]);
        Ok(())
    });
}
