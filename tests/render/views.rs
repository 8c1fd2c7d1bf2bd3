//! Textures that show the texels of another texture, or part of a buffer.

use gl_safe::*;

use crate::support::*;

const VIEWS: Feature = Feature::TextureViews;

/// What a shader makes of `image`, which is declared with this type.
fn sampled(texture: &Texture, sampler_type: &str, color: &str) -> Result<[u8; 4], Error> {
    let gl = texture.context();
    let program =
        modern(gl, COVER, &format!("uniform highp {sampler_type} image; void main() {{ color = {color}; }}"))?;
    let sampler = Sampler::nearest(gl)?;
    Ok(shade(&program, 1, |pass| pass.set_texture(&program.texture("image")?, texture, &sampler))?[0])
}

fn first_texel(texture: &Texture) -> Result<[u8; 4], Error> {
    sampled(texture, "sampler2D", "texelFetch(image, ivec2(0), 0)")
}

/// Two levels of six layers. Each texel holds its level in red and its layer in green.
fn numbered(gl: &Context, shape: Shape) -> Result<Texture, Error> {
    let texture = Texture::builder(gl, shape, Format::Rgba8).mipmapped().build()?;
    for level in 0..2 {
        for layer in 0..6 {
            texture.clear(Region::level(level).layer(layer), [level as u8, layer as u8, 0, 255])?;
        }
    }
    Ok(texture)
}

#[test]
fn a_view_shows_the_levels_and_layers_that_it_was_given() {
    check(&[VIEWS], |gl| {
        for shape in [Shape::d2_array(2, 2, 6), Shape::cube(2)] {
            let texture = numbered(gl, shape)?;
            let one = texture.view().levels(1..).layer(4).build()?;
            assert_eq!((one.shape(), one.levels()), (Shape::d2(1, 1), 1));
            assert_eq!(first_texel(&one)?, [1, 4, 0, 255]);

            let some = texture.view().layers(2..5).kind(TextureKind::D2Array).build()?;
            let bug = DriverBug {
                name: "softpipe samples an array view as if it began at layer 0",
                releases: &[SOFTPIPE_22_3],
                is_symptom: |texel| *texel == [1, 2, 0, 255],
            };
            bug.expect(gl, sampled(&some, "sampler2DArray", "texelFetch(image, ivec3(0, 0, 1), 1)")?, [1, 3, 0, 255]);
            assert_eq!(first_texel(&some.view().layer(2).build()?)?, [0, 4, 0, 255]);

            let cube = texture.view().levels(..1).kind(TextureKind::Cube).build()?;
            drop(texture);
            assert_eq!(sampled(&cube, "samplerCube", "texture(image, vec3(0, 0, -1))")?, [0, 5, 0, 255]);
        }
        Ok(())
    });
}

#[test]
fn a_view_reads_the_same_bytes_as_another_format() {
    check(&[VIEWS], |gl| {
        let texture = Texture::with_data(gl, Shape::d2(1, 1), Format::Srgb8Alpha8, &[[188u8, 0, 255, 7]])?;
        assert_near(first_texel(&texture)?, [128, 0, 255, 7], 1);
        let raw = texture.view().format(Format::Rgba8);
        assert_eq!(first_texel(&raw.build()?)?, [188, 0, 255, 7]);
        let swizzled = raw.swizzle([Swizzle::Alpha, Swizzle::One, Swizzle::Zero, Swizzle::Red]).build()?;
        assert_eq!(first_texel(&swizzled)?, [7, 255, 0, 188]);
        let whole = texture.view().format(Format::R32Uint).build()?;
        assert_eq!(sampled(&whole, "usampler2D", "vec4(texelFetch(image, ivec2(0), 0).r == 0x07ff00bcu)")?, WHITE);
        Ok(())
    });
}

#[test]
fn what_is_written_or_drawn_to_a_view_reaches_its_texture() {
    check(&[VIEWS], |gl| {
        let texture = numbered(gl, Shape::d2_array(2, 2, 6))?;
        let smallest = texture.view().levels(1..);
        smallest.clone().layer(1).build()?.write(&[RED])?;
        let target = Framebuffer::builder(gl).color(&smallest.layer(2).build()?).build()?;
        target.render(|pass| pass.clear_color(floats(BLUE)))?;
        assert_eq!(
            texture.read_region::<[u8; 4]>(Region::level(1).layers(0..4))?,
            [[1, 0, 0, 255], RED, BLUE, [1, 3, 0, 255]]
        );
        Ok(())
    });
}

#[test]
fn every_kind_of_texture_has_a_view() {
    let shapes = [
        Shape::d1(2),
        Shape::d1_array(2, 2),
        Shape::d3(2, 2, 3),
        Shape::rectangle(2, 2),
        Shape::cube_array(2, 2),
        Shape::multisample(2, 2, 2),
        Shape::multisample_array(2, 2, 2, 2),
    ];
    for shape in shapes.into_iter().filter(|shape| shape.samples() == 1 || !is_softpipe()) {
        check(&[VIEWS, shape.kind().feature()], |gl| {
            let texture = Texture::new(gl, shape, Format::Rgba8)?;
            let view = texture.view().build()?;
            assert_eq!(view.shape(), shape);
            Framebuffer::builder(gl).color(&view).build()?.render(|pass| pass.clear_color(floats(RED)))?;
            assert_all(&pixels(&Framebuffer::builder(gl).color(&texture).build()?)?, RED);
            Ok(())
        });
    }
}

/// It has no target of several samples.
fn is_softpipe() -> bool {
    context().description().renderer() == "softpipe"
}

#[test]
fn a_view_that_gl_would_refuse_is_a_typed_error() {
    check(&[VIEWS], |gl| {
        let array = Texture::builder(gl, Shape::d2_array(4, 2, 6), Format::Rgba8).mipmapped().build()?;
        array.view().build()?;
        assert_error!(array.view().levels(2..4).build(), Error::OutOfRange { .. });
        assert_error!(array.view().layer(6).build(), Error::OutOfRange { .. });
        assert_error!(array.view().layer(u32::MAX).build(), Error::OutOfRange { .. });
        assert_rule(array.view().levels(1..1).build(), Rule::LevelCount);
        assert_rule(array.view().layers(1..1).build(), Rule::EmptySize);
        for kind in [TextureKind::D2, TextureKind::Cube, TextureKind::D3, TextureKind::D1Array, TextureKind::Buffer] {
            assert_rule(array.view().kind(kind).build(), Rule::ViewShape);
        }
        for format in [Format::Rg8, Format::Depth24, Format::Bc1] {
            assert_rule(array.view().format(format).build(), Rule::ViewFormat);
        }
        assert_rule(array.view().sample_stencil().build(), Rule::PixelType);
        let volume = Texture::new(gl, Shape::d3(2, 2, 2), Format::Rgba8)?;
        assert_rule(volume.view().layer(0).build(), Rule::ViewShape);
        assert_rule(volume.view().layers(0..1).build(), Rule::ViewShape);

        let view = array.view().build()?;
        assert_rule(array.hand_over().map_err(Error::from), Rule::ObjectInUse);
        assert_rule(view.hand_over().map_err(Error::from), Rule::ObjectInUse);
        Ok(())
    });
}

#[test]
fn a_texture_that_foreign_code_defined_level_by_level_has_no_view() {
    check(&[VIEWS], |gl| {
        gl.require(VIEWS)?;
        let raw = gl.load_all()?;
        // SAFETY: the pointers are to one name and one texel, and the texture is as it is described.
        let texture = unsafe {
            let name = gl.with_raw_gl(|| {
                let mut name = 0;
                raw.GenTextures(1, &mut name);
                raw.BindTexture(sys::gl::TEXTURE_2D, name);
                let rgba = sys::gl::RGBA;
                raw.TexImage2D(
                    sys::gl::TEXTURE_2D,
                    0,
                    rgba as i32,
                    1,
                    1,
                    0,
                    rgba,
                    sys::gl::UNSIGNED_BYTE,
                    RED.as_ptr().cast(),
                );
                name
            })?;
            Texture::from_raw(gl, name, Shape::d2(1, 1), Format::Rgba8, 1)?
        };
        assert_rule(texture.view().build(), Rule::MutableStorage);
        Ok(())
    });
}

#[test]
fn loops_and_overlaps_are_found_through_views() {
    check(&[VIEWS], |gl| {
        let array = numbered(gl, Shape::d2_array(2, 2, 6))?;
        let picture = |level, layer| array.view().levels(level..=level).layer(layer).build();
        let program = modern(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
        let sampler = Sampler::nearest(gl)?;
        let attachment = Attachment::from(&array).level(1).layer(3);
        let target = Framebuffer::builder(gl).color(attachment.clone()).build()?;
        let draw = |view: Texture| {
            cover(&target, &program, |pass| pass.set_texture(&program.texture("image")?, &view, &sampler))
        };
        assert_rule(draw(picture(1, 3)?), Rule::FeedbackLoop);
        for (level, layer) in [(0, 3), (1, 2)] {
            draw(picture(level, layer)?)?;
            assert_eq!(pixels(&target)?, [[level as u8, layer as u8, 0, 255]]);
        }
        assert_rule(
            Framebuffer::builder(gl).color(attachment).color(&picture(1, 3)?).build(),
            Rule::DuplicateAttachment,
        );
        if gl.supports(Feature::TextureCopy) {
            assert_rule(
                picture(1, 3)?.copy_to(Region::default(), &array, Region::level(1).layer(3)),
                Rule::OverlappingCopy,
            );
        }
        Ok(())
    });
}

#[test]
fn a_sampler_reads_the_stencil_beside_the_depth() {
    let stencil_of =
        |texture: &Texture| sampled(texture, "usampler2D", "vec4(float(texture(image, vec2(0.5)).r) / 255.0)");
    let clear = |texture: &Texture| {
        let target = Framebuffer::builder(texture.context()).depth_stencil(texture).build()?;
        target.render(|pass| pass.clear_depth(0.2).and(pass.clear_stencil(9)))
    };
    check(&[Feature::StencilSampling], |gl| {
        let texture = Texture::builder(gl, Shape::d2(1, 1), Format::Depth24Stencil8).sample_stencil().build()?;
        clear(&texture)?;
        assert_eq!(stencil_of(&texture)?, [9; 4]);
        assert_error!(first_texel(&texture), Error::TypeMismatch { .. });
        Ok(())
    });
    check(&[Feature::StencilSampling, VIEWS], |gl| {
        let texture = Texture::new(gl, Shape::d2(1, 1), Format::Depth24Stencil8)?;
        let stencil = texture.view().sample_stencil().build()?;
        clear(&texture)?;
        assert_eq!(stencil_of(&stencil)?, [9; 4]);
        assert_eq!(first_texel(&texture)?[0], 51);
        Ok(())
    });
}

#[test]
fn a_buffer_texture_shows_only_its_range() {
    check(&[Feature::BufferTextureRanges], |gl| {
        let buffer = Buffer::new(gl, &(0..=255).map(|red| [red, 0, 0, 0u8]).collect::<Vec<_>>())?;
        let texture = Texture::from_buffer_range(buffer.slice(64..67)?, Format::Rgba8)?;
        let fragment = "#if defined(GL_ES) && __VERSION__ < 320\n#extension GL_EXT_texture_buffer : require\n#endif
            uniform highp samplerBuffer image; out vec4 color;
            void main() { color = texelFetch(image, 1) + vec4(0, textureSize(image), 0, 0) / 255.0; }";
        let source = |text| Source::new(text).portable_from(330, 310);
        let program = Program::from_sources(gl, source(COVER), source(fragment))?;
        let sampler = Sampler::nearest(gl)?;
        assert_eq!(
            shade(&program, 1, |pass| pass.set_texture(&program.texture("image")?, &texture, &sampler))?,
            [[65, 3, 0, 0]]
        );
        assert_rule(Texture::from_buffer_range(buffer.slice(64..64)?, Format::Rgba8), Rule::EmptySize);
        assert_rule(Texture::from_buffer_range(buffer.slice(1..)?, Format::Rgba8), Rule::RangeAlignment);
        Ok(())
    });
}

#[test]
fn a_storage_image_can_be_one_layer() {
    check(&[Feature::Compute, Feature::StorageImages], |gl| {
        let text = "#ifndef GL_ES\n#extension GL_ARB_compute_shader : require\n#extension GL_ARB_shader_image_load_store : require\n#endif
            layout(local_size_x = 1) in; layout(rgba8) writeonly uniform highp image2D image;
            void main() { imageStore(image, ivec2(0), vec4(1, 0, 0, 1)); }";
        let program = Program::compute(gl, Source::new(text).portable_from(330, 310))?;
        let slot = program.storage_image("image")?;
        for shape in [Shape::d2_array(1, 1, 6), Shape::cube(1)] {
            let texture = Texture::new(gl, shape, Format::Rgba8)?;
            gl.compute(|pass| {
                pass.set_compute_program(&program)?;
                assert_error!(pass.set_storage_image(&slot, &texture, 0), Error::TypeMismatch { .. });
                assert_error!(pass.set_storage_image_layer(&slot, &texture, 0, 6), Error::OutOfRange { .. });
                pass.set_storage_image_layer(&slot, &texture, 0, 1)?;
                pass.dispatch([1; 3])
            })?;
            assert_eq!(texture.read::<[u8; 4]>()?[..3], [NOTHING, RED, NOTHING]);
        }
        Ok(())
    });
}

#[test]
fn with_feedback_allowed_each_draw_reads_what_the_last_one_wrote() {
    check(&[Feature::TextureBarriers, MODERN], |gl| {
        let fragment =
            "uniform sampler2D image; void main() { color = texelFetch(image, ivec2(gl_FragCoord.xy), 0) * 2.0; }";
        let program = modern(gl, COVER, fragment)?;
        let texture = Texture::with_data(gl, Shape::d2(2, 1), Format::Rgba8, &[[1u8; 4], [3; 4]])?;
        let sampler = Sampler::nearest(gl)?;
        let pipeline = Pipeline::builder(&program).build()?;
        let square = square(&program)?;
        Framebuffer::builder(gl).color(&texture).build()?.render(|pass| {
            pass.set_pipeline(&pipeline)?;
            pass.allow_feedback(true)?;
            pass.set_texture(&program.texture("image")?, &texture, &sampler)?;
            (0..3).try_for_each(|_| pass.draw(&square))?;
            pass.allow_feedback(false)?;
            assert_rule(pass.draw(&square), Rule::FeedbackLoop);
            Ok(())
        })?;
        assert_eq!(texture.read::<[u8; 4]>()?, [[8; 4], [24; 4]]);
        Ok(())
    });
}
