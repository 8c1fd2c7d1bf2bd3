use gl_safe::*;

use crate::support::*;

#[test]
fn a_new_target_holds_zeros_and_reads_with_its_top_row_first() {
    check(&[], |gl| {
        Framebuffer::offscreen(gl, 2, 2)?.render(|pass| pass.clear_color([1.0; 4]))?;
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 2, 2)?;
        assert_all(&pixels(&target)?, NOTHING);
        target.render(|pass| pass.set_scissor(Rect::new(0, 0, 1, 1)).and(painter.fill(pass, &painter.plain, RED)))?;
        assert_eq!(picture(&target)?, ".. #.");
        assert_eq!(target.read_pixels::<[u8; 4]>(0, Rect::new(0, 0, 1, 2))?, [RED, NOTHING]);
        assert_rule(target.read_pixels::<[f32; 4]>(0, target.rect()), Rule::PixelType);
        assert_error!(target.read_pixels::<[u8; 4]>(0, Rect::new(u32::MAX, 0, 2, 1)), Error::OutOfRange { .. });
        assert_error!(target.read_pixels::<[u8; 4]>(1, target.rect()), Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn attachments_that_do_not_fit_are_refused() {
    check(&[], |gl| {
        let color = |side| Texture::new(gl, Shape::d2(side, side), Format::Rgba8);
        let depth = Renderbuffer::new(gl, 2, 2, Format::Depth16)?;
        let builder = || Framebuffer::builder(gl);
        assert_rule(builder().build(), Rule::NoAttachment);
        assert_rule(builder().color(&color(1)?).depth_stencil(&depth).build(), Rule::AttachmentSize);
        assert_rule(builder().color(&depth).build(), Rule::AttachmentFormat);
        assert_rule(builder().depth_stencil(&color(1)?).build(), Rule::AttachmentFormat);
        assert_error!(builder().color(Attachment::from(&color(2)?).layer(1)).build(), Error::OutOfRange { .. });
        assert_error!(builder().color(Attachment::from(&color(2)?).level(u32::MAX)).build(), Error::OutOfRange { .. });
        assert_rule(Framebuffer::offscreen(gl, 0, 4), Rule::EmptySize);
        assert_rule(Framebuffer::window(gl, 4, 4), Rule::NoWindowFramebuffer);
        let painter = Painter::new(gl)?;
        let flat = builder().color(&color(1)?).build()?;
        assert_rule(flat.render(|pass| pass.clear_depth(1.0)), Rule::MissingDepth);
        assert_rule(
            flat.render(|pass| pass.set_pipeline(&painter.pipeline().depth_test(Compare::Less).build()?)),
            Rule::MissingDepth,
        );
        assert_rule(flat.render(|pass| pass.clear_stencil(1)), Rule::MissingStencil);
        Ok(())
    });
}

#[test]
fn several_targets_each_get_their_own_output() {
    check(&[Feature::MultipleTargets, Feature::IntegerFormats, MODERN], |gl| {
        let colors = Renderbuffer::new(gl, 1, 1, Format::Rgba8)?;
        let ids = Renderbuffer::new(gl, 1, 1, Format::R32Uint)?;
        let target = Framebuffer::builder(gl).color(&colors).color(&ids).build()?;
        let program = modern(
            gl,
            COVER,
            "layout(location = 1) out uint id; void main() { color = vec4(0, 1, 0, 1); id = 4000000000u; }",
        )?;
        cover(&target, &program, |_| Ok(()))?;
        assert_eq!(target.read_pixels::<[u32; 4]>(1, target.rect())?[0][0], 4_000_000_000);
        assert_eq!(pixels(&target)?, [GREEN]);
        target.render(|pass| {
            assert_rule(pass.clear_color([0.0; 4]), Rule::PixelType);
            assert_rule(pass.clear_color_target(1, [0i32; 4]), Rule::PixelType);
            assert_rule(pass.clear_color_target(0, [1u32; 4]), Rule::PixelType);
            pass.clear_color_target(0, floats(BLUE))
        })?;
        assert_eq!(
            (pixels(&target)?[0], target.read_pixels::<[u32; 4]>(1, target.rect())?[0][0]),
            (BLUE, 4_000_000_000)
        );
        assert_rule(Framebuffer::builder(gl).color(&ids).color(&ids).build(), Rule::DuplicateAttachment);
        Ok(())
    });
}

#[test]
fn a_float_target_keeps_values_past_one() {
    check(&[Feature::FloatTargets], |gl| {
        let target = Framebuffer::builder(gl).color(&Renderbuffer::new(gl, 1, 1, Format::Rgba32Float)?).build()?;
        cover(&target, &program(gl, COVER, "void main() { color = vec4(-2.5, 1000.0, 0.5, 1.0); }")?, |_| Ok(()))?;
        assert_eq!(
            (target.read_pixels::<[f32; 4]>(0, target.rect())?[0], pixels(&target)?[0]),
            ([-2.5, 1000.0, 0.5, 1.0], [0, 255, 128, 255])
        );
        let painter = Painter::new(gl)?;
        expect_support(
            gl,
            &[Feature::FloatBlending],
            target.render(|pass| painter.fill(pass, &painter.pipeline().blend(Blend::ADD).build()?, RED)),
        );
        Ok(())
    });
}

#[test]
fn a_layer_a_face_or_a_level_is_a_target() {
    let cases = [
        (Shape::cube(2), 0, 3),
        (Shape::d2(2, 2), 1, 0),
        (Shape::d2_array(2, 2, 3), 1, 2),
        (Shape::d3(4, 4, 4), 1, 1),
        (Shape::d1(2), 0, 0),
        (Shape::d1_array(2, 2), 0, 1),
    ];
    for (shape, level, layer) in cases {
        check(&[shape.kind().feature(), if level > 0 { Feature::LevelTargets } else { Feature::Framebuffers }], |gl| {
            let texture = Texture::builder(gl, shape, Format::Rgba8).mipmapped().build()?;
            let target =
                Framebuffer::builder(gl).color(Attachment::from(&texture).level(level).layer(layer)).build()?;
            target.render(|pass| pass.clear_color(floats(RED)))?;
            let all = texture.read_region::<[u8; 4]>(Region::level(level))?;
            for (index, texels) in (0..).zip(all.chunks((target.width() * target.height()) as usize)) {
                assert_all(texels, if index == layer { RED } else { NOTHING });
            }
            Ok(())
        });
    }
}

#[test]
fn depth_and_stencil_are_read_back_and_blitted() {
    check(&[Feature::DepthStencilRead, Feature::Blit], |gl| {
        let painter = Painter::new(gl)?;
        let source = Framebuffer::offscreen(gl, 2, 1)?;
        let copy = Framebuffer::offscreen(gl, 2, 1)?;
        assert_eq!(
            (source.read_depth(source.rect())?, source.read_stencil(source.rect())?),
            (vec![0.0; 2], vec![0; 2])
        );
        let writes = painter
            .pipeline()
            .depth_test(Compare::Always)
            .stencil(Stencil::new(Compare::Always, 9).on_pass(StencilOp::Replace));
        source.render(|pass| pass.clear_depth(1.0).and(painter.band(pass, &writes.build()?, [0.0, 1.0, -0.5], RED)))?;
        source.blit_with(&copy, Blit::depth()).and(source.blit_with(&copy, Blit::stencil()))?;
        let depths: Vec<_> = copy.read_depth(copy.rect())?.iter().map(|depth| (depth * 1000.0).round()).collect();
        assert_eq!((depths, copy.read_stencil(copy.rect())?), (vec![1000.0, 250.0], vec![0, 9]));
        assert_rule(source.blit_with(&copy, Blit::depth().filter(Filter::Linear)), Rule::BlitFilter);
        Ok(())
    });
}

#[test]
fn a_blit_scales_and_ignores_the_scissor_and_masks_of_the_pass_around_it() {
    check(&[Feature::Blit], |gl| {
        let source = Framebuffer::builder(gl)
            .color(&Texture::with_data(gl, Shape::d2(2, 1), Format::Rgba8, &[RED, GREEN])?)
            .build()?;
        let painter = Painter::new(gl)?;
        let wide = Framebuffer::offscreen(gl, 4, 1)?;
        let one = Framebuffer::offscreen(gl, 1, 1)?;
        wide.render(|pass| {
            pass.set_scissor(Rect::new(0, 0, 1, 1))
                .and(pass.set_pipeline(&painter.pipeline().color_mask(ColorMask::empty()).build()?))?;
            source.blit_to(&wide)?;
            assert_eq!(pixels(&wide)?, [RED, RED, GREEN, GREEN]);
            source.blit_with(&wide, Blit::color(0).source(Rect::new(1, 0, 1, 1)).destination(Rect::new(0, 0, 1, 1)))
        })?;
        assert_eq!(pixels(&wide)?, [GREEN, RED, GREEN, GREEN]);
        source.blit_with(&one, Blit::color(0).filter(Filter::Linear))?;
        assert_near(pixels(&one)?[0], [128, 128, 0, 255], 1);
        assert_rule(wide.blit_to(&wide), Rule::FeedbackLoop);
        assert_rule(
            source.blit_to(&Framebuffer::builder(gl).color(source.color_texture(0).unwrap()).build()?),
            Rule::FeedbackLoop,
        );
        assert_error!(source.blit_with(&one, Blit::color(0).destination(wide.rect())), Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn a_blit_converts_between_srgb_and_linear_the_same_on_gl_and_es() {
    check(&[Feature::Blit, Feature::SrgbTargets], |gl| {
        let linear = Framebuffer::offscreen(gl, 1, 1)?;
        let srgb = Framebuffer::builder(gl).color(&Renderbuffer::new(gl, 1, 1, Format::Srgb8Alpha8)?).build()?;
        linear.render(|pass| pass.clear_color([0.5, 0.0, 1.0, 1.0])).and(linear.blit_to(&srgb))?;
        assert_near(pixels(&srgb)?[0], [188, 0, 255, 255], 1);
        Ok(())
    });
}

#[test]
fn samples_are_resolved_to_their_average() {
    check(&[Feature::Multisampling], |gl| {
        let storage = Renderbuffer::multisample(gl, 1, 1, Format::Rgba8, 4);
        if gl.limits().get(Limit::MaxSamples).is_some_and(|most| most < 4) {
            assert_error!(storage, Error::LimitExceeded { limit: Limit::MaxSamples, .. });
            return Ok(());
        }
        let painter = Painter::new(gl)?;
        let samples = Framebuffer::builder(gl).color(&storage?).build()?;
        let flat = Framebuffer::offscreen(gl, 1, 1)?;
        samples
            .render(|pass| painter.band(pass, &painter.plain, [-1.0, 0.0, 0.0], WHITE))
            .and(samples.blit_to(&flat))?;
        assert_near(pixels(&flat)?[0], [128; 4], 1);
        assert_eq!(pixels(&samples)?, pixels(&flat)?);
        assert_rule(samples.blit_to(&Framebuffer::offscreen(gl, 2, 2)?), Rule::BlitSamples);
        Ok(())
    });
}

#[test]
fn a_read_that_does_not_wait_gives_the_pixels_of_its_own_time() {
    check_async(&[Feature::PixelBuffers, Feature::Fences], async |gl| {
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 1, 2)?;
        target.render(|pass| pass.set_scissor(Rect::new(0, 1, 1, 1)).and(painter.fill(pass, &painter.plain, RED)))?;
        let first = target.start_read(0, target.rect())?;
        let part = target.start_read::<[u8; 4]>(0, Rect::new(0, 1, 1, 1))?;
        target.render(|pass| pass.clear_color(floats(BLUE)))?;
        Fence::new(gl)?.wait_async().await?;
        assert!(first.is_ready()?);
        assert_eq!(
            (first.into_image()?.into_pixels(), part.into_pixels()?, pixels(&target)?),
            (vec![RED, NOTHING], vec![RED], vec![BLUE; 2])
        );
        Ok(())
    });
}
