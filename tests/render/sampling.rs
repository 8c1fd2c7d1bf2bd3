use gl_safe::*;

use crate::support::*;

/// The colour of a GLSL expression that reads the uniform `image`.
fn read(texture: &Texture, sampler: &Sampler, uniform: &str, expression: &str) -> Result<[u8; 4], Error> {
    let gl = texture.context();
    let text = format!("uniform {uniform} image; void main() {{ color = vec4({expression}); }}");
    let program = match texture.shape().kind() {
        _ if uniform == "sampler2D" && expression.starts_with("texture(") => program(gl, COVER, &text)?,
        TextureKind::CubeArray => later(gl, &text, 400, 320)?,
        TextureKind::Buffer | TextureKind::MultisampleArray => later(gl, &text, 330, 320)?,
        TextureKind::Multisample => later(gl, &text, 330, 310)?,
        _ => modern(gl, COVER, &text)?,
    };
    Ok(shade(&program, 1, |pass| pass.set_texture(&program.texture("image")?, texture, sampler))?[0])
}

fn later(gl: &Context, fragment: &str, desktop: u16, es: u16) -> Result<Program, Error> {
    Program::from_sources(
        gl,
        Source::new(COVER).portable_from(desktop, es),
        Source::new(format!("out vec4 color; {fragment}")).portable_from(desktop, es),
    )
}

fn red_and_green(gl: &Context) -> Result<Texture, Error> {
    Texture::with_data(gl, Shape::d2(2, 1), Format::Rgba8, &[RED, GREEN])
}

#[test]
fn each_kind_of_texture_is_read_by_its_kind_of_sampler() {
    let cases = [
        (Shape::d1(2), "sampler1D", "0.9", MODERN),
        (Shape::d3(1, 1, 2), "sampler3D", "vec3(0.9)", MODERN),
        (Shape::cube(1), "samplerCube", "vec3(0, 0, -1)", MODERN),
        (Shape::d1_array(1, 3), "sampler1DArray", "vec2(0.5, 2)", MODERN),
        (Shape::d2_array(1, 1, 3), "sampler2DArray", "vec3(0.5, 0.5, 2)", MODERN),
        (Shape::cube_array(1, 2), "samplerCubeArray", "vec4(0, 0, -1, 1)", version(400, 320)),
        (Shape::rectangle(3, 1), "sampler2DRect", "vec2(2.5, 0.5)", MODERN),
    ];
    for (shape, uniform, place, language) in cases {
        check(&[shape.kind().feature(), language], |gl| {
            let mut texels = vec![RED; (shape.width() * shape.layers()) as usize];
            *texels.last_mut().unwrap() = GREEN;
            let texture = Texture::with_data(gl, shape, Format::Rgba8, &texels)?;
            let sampler = Sampler::builder(gl).filter(Filter::Nearest).mipmap(None).build()?;
            assert_eq!(read(&texture, &sampler, uniform, &format!("texture(image, {place})"))?, GREEN, "{uniform}");
            assert_error!(
                read(&texture, &sampler, "sampler2D", "texture(image, vec2(0.5))"),
                Error::TypeMismatch { .. }
            );
            Ok(())
        });
    }
}

#[test]
fn a_buffer_texture_shows_its_buffer() {
    check(&[Feature::BufferTextures, version(330, 320)], |gl| {
        let mut buffer = Buffer::new(gl, &[RED, RED])?;
        let texture = Texture::from_buffer(&buffer, Format::Rgba8)?;
        let sampler = Sampler::linear(gl)?;
        buffer.write(1, &[BLUE])?;
        assert_eq!(read(&texture, &sampler, "samplerBuffer", "texelFetch(image, 1)")?, BLUE);
        assert_rule(Texture::from_buffer(&buffer, Format::Rgb8), Rule::FormatForKind);
        assert_rule(texture.read::<u8>(), Rule::NoTransfer);
        let _mapping = buffer.map(..)?;
        assert_rule(read(&texture, &sampler, "samplerBuffer", "texelFetch(image, 1)"), Rule::BufferMapped);
        Ok(())
    });
}

/// GL 4.0 added three channels to table 8.16, and ES 3.2 has them in table 8.18.
#[test]
fn a_buffer_texture_can_have_three_floats() {
    check(&[Feature::BufferTextures, version(400, 320)], |gl| {
        gl.require(version(400, 320))?;
        let buffer = Buffer::new(gl, &[[1f32, 0.0, 0.0], [0.0, 0.0, 1.0]])?;
        let texture = Texture::from_buffer(&buffer, Format::Rgb32Float)?;
        assert_eq!(read(&texture, &Sampler::nearest(gl)?, "samplerBuffer", "texelFetch(image, 1)")?, BLUE);
        Ok(())
    });
}

#[test]
fn a_multisample_texture_starts_as_zeros_and_keeps_what_is_rendered() {
    let cases = [(1, "sampler2DMS", "ivec2(0)", 310), (2, "sampler2DMSArray", "ivec3(0, 0, 1)", 320)];
    for (layers, uniform, place, es) in cases {
        let shape = |samples| {
            if layers == 1 {
                Shape::multisample(1, 1, samples)
            } else {
                Shape::multisample_array(1, 1, layers, samples)
            }
        };
        check(&[shape(1).kind().feature(), version(330, es)], |gl| {
            let samples = gl.limits().get(Limit::MaxSamples).unwrap_or(1).min(4);
            let texture = Texture::new(gl, shape(samples), Format::Rgba8)?;
            let sampler = Sampler::linear(gl)?;
            let fetch = || read(&texture, &sampler, uniform, &format!("texelFetch(image, {place}, {})", samples - 1));
            assert_eq!(fetch()?, NOTHING);
            Framebuffer::builder(gl)
                .color(Attachment::from(&texture).layer(layers - 1))
                .build()?
                .render(|pass| pass.clear_color(floats(BLUE)))?;
            assert_eq!(fetch()?, BLUE);
            assert_error!(Texture::new(gl, shape(1000), Format::Rgba8), Error::LimitExceeded { .. });
            Ok(())
        });
    }
}

#[test]
fn wrapping_decides_what_lies_outside() {
    for (wrap, expected, feature) in [
        (Wrap::Clamp, [GREEN, GREEN], Feature::Textures),
        (Wrap::Repeat, [RED, GREEN], Feature::Textures),
        (Wrap::Mirror, [GREEN, RED], Feature::Textures),
        (Wrap::Border, [NOTHING, NOTHING], Feature::BorderClamp),
    ] {
        check(&[feature], |gl| {
            let texture = red_and_green(gl)?;
            let sampler = Sampler::builder(gl).filter(Filter::Nearest).wrap(wrap).build()?;
            let at = |u: f32| read(&texture, &sampler, "sampler2D", &format!("texture(image, vec2({u}, 0.5))"));
            assert_eq!([at(1.25)?, at(1.75)?], expected, "{wrap:?}");
            Ok(())
        });
    }
}

#[test]
fn repeating_a_size_that_is_no_power_of_two_is_a_feature() {
    check(&[Feature::NpotTextures], |gl| {
        let texture = Texture::with_data(gl, Shape::d2(3, 1), Format::Rgba8, &[RED, GREEN, BLUE])?;
        assert_eq!(read(&texture, &Sampler::linear(gl)?, "sampler2D", "texture(image, vec2(1.5))").unwrap(), BLUE);
        assert_near(
            read(
                &texture,
                &Sampler::builder(gl).wrap(Wrap::Repeat).build()?,
                "sampler2D",
                "texture(image, vec2(1.5))",
            )?,
            GREEN,
            1,
        );
        Ok(())
    });
}

#[test]
fn generated_mipmaps_average_the_texels() {
    check(&[], |gl| {
        let texels: Vec<_> = (0..16).map(|at| if at % 4 == 0 { WHITE } else { NOTHING }).collect();
        let texture = Texture::builder(gl, Shape::d2(4, 4), Format::Rgba8).mipmapped().build_with_data(&texels)?;
        let program = program(
            gl,
            COVER,
            "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, uv * 1.2); }",
        )?;
        let minified = |mipmap| {
            shade(&program, 1, |pass| {
                pass.set_texture(&program.texture("image")?, &texture, &Sampler::builder(gl).mipmap(mipmap).build()?)
            })
        };
        assert_near(minified(Some(Filter::Nearest))?[0], [64; 4], 1);
        assert_eq!(minified(None)?, [NOTHING]);
        Ok(())
    });
}

#[test]
fn a_range_of_levels_and_a_partial_chain_limit_the_level() {
    check(&[Feature::MipmapControl, MODERN], |gl| {
        let texture = Texture::builder(gl, Shape::d2(4, 4), Format::Rgba8).levels(2).build()?;
        texture.write_region(Region::level(1), &[GREEN; 4])?;
        assert_eq!(read(&texture, &Sampler::nearest(gl)?, "sampler2D", "textureLod(image, vec2(0.5), 9.0)")?, GREEN);
        assert_eq!(
            read(
                &texture,
                &Sampler::builder(gl).lod_range(1.0, 1.0).build()?,
                "sampler2D",
                "textureLod(image, vec2(0.5), 0.0)"
            )?,
            GREEN
        );
        assert_rule(Sampler::builder(gl).lod_range(2.0, 1.0).build(), Rule::SamplerValue);
        Ok(())
    });
}

#[test]
fn anisotropy_keeps_detail_along_the_short_axis() {
    check(&[Feature::Anisotropy], |gl| {
        let texels: Vec<_> = (0..64 * 64).map(|at| if at % 64 / 8 % 2 == 0 { WHITE } else { NOTHING }).collect();
        let texture = Texture::builder(gl, Shape::d2(64, 64), Format::Rgba8).mipmapped().build_with_data(&texels)?;
        let program = program(
            gl,
            COVER,
            "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, uv * vec2(1.0, 0.25)); }",
        )?;
        let contrast = |samples| {
            let sampler = Sampler::builder(gl).anisotropy(samples).build()?;
            let row = shade(&program, 64, |pass| pass.set_texture(&program.texture("image")?, &texture, &sampler))?;
            Ok::<_, Error>(row[20][0].abs_diff(row[28][0]))
        };
        assert!(contrast(1.0)? < 10);
        assert!(contrast(16.0)? > 200);
        assert_error!(contrast(1e9), Error::LimitExceeded { limit: Limit::MaxAnisotropy, .. });
        assert_rule(contrast(f32::NAN), Rule::SamplerValue);
        Ok(())
    });
}

#[test]
fn a_shadow_sampler_compares_depth() {
    check(&[Feature::DepthComparison], |gl| {
        let depth = Texture::with_data(gl, Shape::d2(1, 1), Format::Depth16, &[0x8000u16])?;
        let compares = Sampler::builder(gl).compare(Compare::Less).build()?;
        let (lookup, header) = match (has(gl, MODERN), is_es(gl)) {
            (true, _) => ("texture(image, vec3(0.5, 0.5, z))", ""),
            (false, false) => ("shadow2D(image, vec3(0.5, 0.5, z)).r", ""),
            (false, true) => (
                "shadow2DEXT(image, vec3(0.5, 0.5, z))",
                "#extension GL_EXT_shadow_samplers : require\nprecision highp sampler2DShadow;",
            ),
        };
        let text = format!(
            "{header} uniform sampler2DShadow image; float lit(float z) {{ return {lookup}; }} void main() {{ color = vec4(lit(0.4), lit(0.6), 0.0, 1.0); }}"
        );
        let program = program(gl, COVER, &text)?;
        let with = |texture, sampler| {
            shade(&program, 1, |pass| pass.set_texture(&program.texture("image")?, texture, sampler))
        };
        let plain = Sampler::nearest(gl)?;
        let color = red_and_green(gl)?;
        let bug = DriverBug {
            name: "ANGLE's ES 2.0 refuses the parameters of EXT_shadow_samplers",
            releases: if has(gl, MODERN) { &[] } else { &[ANGLE_2_1] },
            is_symptom: |outcome| *outcome == Err(sys::gl::INVALID_ENUM),
        };
        let outcome = match with(&depth, &compares) {
            Err(Error::Driver { code, .. }) => {
                assert!(gl.take_faults().iter().all(|fault| fault.id == code));
                Err(code)
            }
            other => Ok(other?),
        };
        bug.expect(gl, outcome, Ok(vec![RED]));
        assert_rule(with(&depth, &plain), Rule::DepthComparison);
        assert_rule(with(&color, &compares), Rule::DepthComparison);
        assert_rule(read(&depth, &compares, "sampler2D", "texture(image, vec2(0.5))"), Rule::DepthComparison);
        let depth = Texture::with_data(gl, Shape::d2(1, 1), Format::Depth16, &[0x8000u16])?;
        assert!(read(&depth, &plain, "sampler2D", "texture(image, vec2(0.5))")?[0].abs_diff(128) <= 1);
        Ok(())
    });
}

#[test]
fn integers_and_stencil_need_their_own_samplers_and_no_filter() {
    for (format, uniform) in
        [(Format::R8Uint, "usampler2D"), (Format::R8Int, "isampler2D"), (Format::Stencil8, "usampler2D")]
    {
        check(&[Feature::Format(format, FormatUse::Sample), MODERN], |gl| {
            let texture = Texture::with_data(gl, Shape::d2(1, 1), format, &[77u8])?;
            let expression = "int(texture(image, vec2(0.5)).r) == 77";
            assert_eq!(read(&texture, &Sampler::nearest(gl)?, uniform, expression)?, WHITE);
            assert_error!(read(&texture, &Sampler::linear(gl)?, uniform, expression), Error::Unsupported(_));
            assert_error!(read(&texture, &Sampler::nearest(gl)?, "sampler2D", expression), Error::TypeMismatch { .. });
            Ok(())
        });
    }
}

fn pair(gl: &Context) -> Result<Program, Error> {
    program(
        gl,
        COVER,
        "uniform sampler2D pair[2]; void main() { color = vec4(texture(pair[0], vec2(1.25)).rg, texture(pair[1], vec2(1.25)).rg); }",
    )
}

#[test]
fn one_draw_can_sample_one_texture_in_two_ways() {
    check(&[Feature::SamplerObjects], |gl| {
        let program = pair(gl)?;
        let texture = red_and_green(gl)?;
        let repeats = Sampler::builder(gl).wrap(Wrap::Repeat).build()?;
        let set = |pass: &mut Pass<'_>, name, sampler| pass.set_texture(&program.texture(name)?, &texture, sampler);
        let clamps = Sampler::linear(gl)?;
        assert_eq!(
            shade(&program, 1, |pass| set(pass, "pair", &clamps).and(set(pass, "pair[1]", &repeats)))?,
            [[0, 255, 255, 0]]
        );
        Ok(())
    });
}

#[test]
fn a_texture_that_is_unset_or_is_the_target_is_an_error() {
    check(&[], |gl| {
        let program = pair(gl)?;
        let target = Framebuffer::offscreen(gl, 1, 1)?;
        let sampler = Sampler::nearest(gl)?;
        let first = program.texture("pair[0]")?;
        assert_error!(cover(&target, &program, |pass| pass.set_texture(&first, &red_and_green(gl)?, &sampler)), Error::Unbound { name, .. } if &*name == "pair[1]");
        assert_rule(
            cover(&target, &program, |pass| pass.set_texture(&first, target.color_texture(0).unwrap(), &sampler)),
            Rule::FeedbackLoop,
        );
        assert_error!(program.texture("pair[2]"), Error::NotFound { .. });
        Ok(())
    });
}

#[test]
fn textures_beyond_the_sixteenth_unit_are_bound_and_replaced() {
    // GL 3.3 and ES 3.0 promise 16 textures to each of the two stages.
    let sum = |name: &str| {
        (0..10).map(|index| format!("texture({name}[{index}], vec2(0.5))")).collect::<Vec<_>>().join(" + ")
    };
    let vertex = format!(
        "in vec2 position; uniform sampler2D early[10]; out vec4 given;
        void main() {{ gl_Position = vec4(position, 0, 1); given = {}; }}",
        sum("early")
    );
    let fragment =
        format!("uniform sampler2D late[10]; in vec4 given; void main() {{ color = given + {}; }}", sum("late"));
    check(&[MODERN], |gl| {
        let program = modern(gl, &vertex, &fragment)?;
        let sampler = Sampler::nearest(gl)?;
        let names: Vec<_> = (0..10).flat_map(|index| [format!("early[{index}]"), format!("late[{index}]")]).collect();
        for channel in 0..2 {
            let mut texel = [0u8; 4];
            let shown = shade(&program, 1, |pass| {
                for (name, value) in names.iter().zip(1..) {
                    texel[channel] = value;
                    let texture = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &texel)?;
                    pass.set_texture(&program.texture(name)?, &texture, &sampler)?;
                }
                Ok(())
            })?;
            // The sum of 1 to 20.
            texel[channel] = 210;
            assert_near(shown[0], texel, 1);
        }
        Ok(())
    });
}
