use gl_safe::*;

use crate::support::*;

const LEFT: [f32; 3] = [-1.0, 0.0, 0.0];

/// Runs a pass on a row of pixels that starts black, with the depth at the far plane.
fn painted(
    gl: &Context,
    width: u32,
    paint: impl FnOnce(&Painter, &mut Pass<'_>) -> Result<(), Error>,
) -> Result<Vec<[u8; 4]>, Error> {
    let painter = Painter::new(gl)?;
    let target = Framebuffer::offscreen(gl, width, 1)?;
    target.render(|pass| pass.clear_depth(1.0).and_then(|()| paint(&painter, pass)))?;
    pixels(&target)
}

fn blended(gl: &Context, blend: Blend) -> Result<[u8; 4], Error> {
    let row = painted(gl, 1, |painter, pass| {
        painter.fill(pass, &painter.plain, [200, 100, 0, 255])?;
        painter.fill(
            pass,
            &painter.pipeline().blend(blend).blend_constant([0.5, 0.0, 1.0, 0.0]).build()?,
            [100, 100, 200, 51],
        )
    });
    Ok(row?[0])
}

#[test]
fn blends_follow_their_formulas() {
    use {BlendEquation::*, BlendFactor::*};
    check(&[], |gl| {
        assert_near(blended(gl, Blend::ALPHA)?, [180, 100, 40, 255], 1);
        assert_near(blended(gl, Blend::PREMULTIPLIED)?, [255, 180, 200, 255], 1);
        assert_near(blended(gl, Blend::ADD)?, [255, 200, 200, 255], 1);
        assert_near(blended(gl, Blend::MULTIPLY)?, [78, 39, 0, 51], 1);
        assert_near(
            blended(gl, Blend::new(One, ReverseSubtract, One).with_alpha(One, Subtract, Zero))?,
            [100, 0, 0, 51],
            1,
        );
        assert_near(blended(gl, Blend::new(Constant, Add, OneMinusConstant))?, [150, 100, 200, 255], 1);
        Ok(())
    });
    check(&[Feature::MinMaxBlending], |gl| {
        assert_eq!(blended(gl, Blend::new(One, Max, One).with_alpha(One, Min, One))?, [200, 100, 200, 51]);
        Ok(())
    });
}

#[test]
fn each_target_can_have_its_own_blend_and_mask() {
    check(&[Feature::PerTargetBlending, Feature::MultipleTargets], |gl| {
        let program =
            modern(gl, COVER, "layout(location = 1) out vec4 second; void main() { color = second = vec4(0.2); }")?;
        let textures = [(); 2].map(|()| Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &[100u8; 4]).unwrap());
        let target = Framebuffer::builder(gl).color(&textures[0]).color(&textures[1]).build()?;
        let square = square(&program)?;
        let own =
            Pipeline::builder(&program).color_target(1, Some(Blend::ADD), ColorMask::RED | ColorMask::ALPHA).build()?;
        target.render(|pass| pass.set_pipeline(&own).and_then(|()| pass.draw(&square)))?;
        assert_eq!([textures[0].read::<u8>()?, textures[1].read()?], [[51; 4], [151, 100, 100, 151]]);
        target.render(|pass| {
            pass.set_pipeline(&own)
                .and(pass.set_pipeline(&Pipeline::builder(&program).build()?))
                .and_then(|()| pass.draw(&square))
        })?;
        assert_eq!(textures[1].read::<u8>()?, [51; 4]);
        assert_error!(
            Pipeline::builder(&program).color_target(usize::MAX, None, ColorMask::all()).build(),
            Error::LimitExceeded { .. }
        );
        Ok(())
    });
}

#[test]
fn the_depth_test_keeps_what_its_comparison_passes() {
    use Compare::*;
    check(&[], |gl| {
        let cases = [
            (Never, "..."),
            (Less, "..#"),
            (Equal, ".#."),
            (LessOrEqual, ".##"),
            (Greater, "#.."),
            (NotEqual, "#.#"),
            (GreaterOrEqual, "##."),
            (Always, "###"),
        ];
        for (compare, expected) in cases {
            let row = painted(gl, 3, |painter, pass| {
                let write = painter.pipeline().depth_test(Always).color_mask(ColorMask::empty()).build()?;
                [[-1.0, -0.4, -0.5], [-0.3, 0.3, 0.0], [0.4, 1.0, 0.5]]
                    .into_iter()
                    .try_for_each(|place| painter.band(pass, &write, place, RED))?;
                painter.band(
                    pass,
                    &painter.pipeline().depth_test(Always).depth_write(false).build()?,
                    [-1.0, 1.0, -0.9],
                    NOTHING,
                )?;
                painter.fill(pass, &painter.pipeline().depth_test(compare).build()?, WHITE)
            })?;
            assert_eq!(
                row.iter().map(|pixel| if *pixel == WHITE { '#' } else { '.' }).collect::<String>(),
                expected,
                "{compare:?}"
            );
        }
        Ok(())
    });
}

#[test]
fn the_stencil_marks_and_then_masks_each_face_in_its_own_way() {
    check(&[Feature::TwoSidedStencilValues], |gl| {
        let row = painted(gl, 4, |painter, pass| {
            let always = Stencil::new(Compare::Always, 0xf6);
            let faces = painter.pipeline().stencil_faces(
                always.on_pass(StencilOp::Replace).masks(0xff, 0x0f),
                always.on_pass(StencilOp::Increment),
            );
            pass.clear_stencil(1)?;
            painter.band(pass, &faces.build()?, [-1.0, -0.5, 0.0], NOTHING)?;
            painter.band(pass, &faces.build()?, [0.5, 0.0, 0.0], NOTHING)?;
            for (value, color) in [(6, RED), (2, GREEN), (1, BLUE)] {
                painter.fill(pass, &painter.pipeline().stencil(Stencil::new(Compare::Equal, value)).build()?, color)?;
            }
            Ok(())
        });
        assert_eq!(row?, [RED, BLUE, GREEN, BLUE]);
        Ok(())
    });
}

#[test]
fn culling_follows_the_winding() {
    check(&[], |gl| {
        let cases = [
            (Face::Back, Winding::CounterClockwise, [RED, NOTHING]),
            (Face::Front, Winding::CounterClockwise, [NOTHING, RED]),
            (Face::Back, Winding::Clockwise, [NOTHING, RED]),
        ];
        for (face, winding, expected) in cases {
            let row = painted(gl, 2, |painter, pass| {
                let culling = painter.pipeline().cull(face).front_face(winding).build()?;
                painter.band(pass, &culling, LEFT, RED).and(painter.band(pass, &culling, [1.0, 0.0, 0.0], RED))
            });
            assert_eq!(row?, expected);
        }
        Ok(())
    });
}

#[test]
fn viewport_scissor_and_mask_limit_a_draw() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 4, 3)?;
        target.render(|pass| {
            pass.set_viewport(Rect::new(2, 0, 2, 1))?;
            painter.band(pass, &painter.plain, LEFT, WHITE)?;
            pass.set_viewport(target.rect())?;
            pass.set_scissor(Rect::new(1, 2, u32::MAX, u32::MAX))?;
            painter.fill(pass, &painter.pipeline().color_mask(ColorMask::GREEN | ColorMask::ALPHA).build()?, WHITE)?;
            pass.set_scissor(None)?;
            assert_error!(pass.set_viewport(Rect::new(0, 0, u32::MAX, 1)), Error::LimitExceeded { .. });
            painter.band(pass, &painter.plain, [-1.0, -0.5, 0.0], WHITE)
        })?;
        assert_eq!((picture(&target)?.as_str(), target.read_image()?.pixel(3, 0)), ("#### #... #.#.", GREEN));
        Ok(())
    });
}

#[test]
fn a_polygon_offset_wins_a_tie() {
    check(&[], |gl| {
        let row = painted(gl, 2, |painter, pass| {
            let less = painter.pipeline().depth_test(Compare::Less);
            painter.fill(pass, &less.build()?, RED)?;
            painter.band(pass, &less.clone().polygon_offset(0.0, -8.0).build()?, LEFT, GREEN)?;
            assert_rule(less.clone().polygon_offset(f32::NAN, 0.0).build(), Rule::RasterValue);
            painter.fill(pass, &less.build()?, BLUE)
        });
        assert_eq!(row?, [GREEN, RED]);
        Ok(())
    });
}

#[test]
fn a_wireframe_leaves_the_inside_empty() {
    check(&[Feature::PolygonMode], |gl| {
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 10, 10)?;
        target.render(|pass| {
            painter.band(pass, &painter.pipeline().polygon_mode(PolygonMode::Line).build()?, [-0.9, 0.9, 0.0], RED)
        })?;
        let image = target.read_image()?;
        assert_eq!([image.pixel(0, 5), image.pixel(2, 7), image.pixel(9, 5)], [RED, NOTHING, RED]);
        Ok(())
    });
}

#[test]
fn depth_clamp_keeps_what_lies_past_the_far_plane() {
    check(&[Feature::DepthClamp], |gl| {
        let row = painted(gl, 2, |painter, pass| {
            painter.band(pass, &painter.pipeline().depth_clamp(true).build()?, [-1.0, 0.0, 2.0], RED)?;
            painter.band(pass, &painter.plain, [-1.0, 1.0, 2.0], GREEN)
        });
        assert_eq!(row?, [RED, NOTHING]);
        Ok(())
    });
}

#[test]
fn clip_control_moves_the_near_plane_and_the_origin() {
    check(&[Feature::ClipControl], |gl| {
        let row = painted(gl, 2, |painter, pass| {
            painter.band(
                pass,
                &painter.pipeline().clip_control(ClipOrigin::LowerLeft, ClipDepth::ZeroToOne).build()?,
                [-1.0, 1.0, -0.5],
                GREEN,
            )?;
            painter.band(pass, &painter.plain, [-1.0, 0.0, -0.5], RED)
        });
        assert_eq!(row?, [RED, NOTHING]);
        let program = program(gl, COVER, "in vec2 uv; void main() { color = vec4(step(0.5, uv.y)); }")?;
        let target = Framebuffer::offscreen(gl, 1, 2)?;
        let flipped =
            Pipeline::builder(&program).clip_control(ClipOrigin::UpperLeft, ClipDepth::NegativeOneToOne).build()?;
        target.render(|pass| pass.set_pipeline(&flipped).and_then(|()| pass.draw(&square(&program)?)))?;
        assert_eq!(picture(&target)?, ". #");
        Ok(())
    });
}

#[test]
fn alpha_becomes_coverage() {
    check(&[Feature::Multisampling], |gl| {
        let storage = Renderbuffer::multisample(gl, 2, 2, Format::Rgba8, 4);
        if gl.limits().get(Limit::MaxSamples).is_some_and(|most| most < 4) {
            assert_error!(storage, Error::LimitExceeded { limit: Limit::MaxSamples, .. });
            return Ok(());
        }
        let painter = Painter::new(gl)?;
        let target = Framebuffer::builder(gl).color(&storage?).build()?;
        target.render(|pass| {
            painter.fill(pass, &painter.pipeline().alpha_to_coverage(true).build()?, [255, 0, 0, 127])
        })?;
        let red: u32 = pixels(&target)?.iter().map(|pixel| u32::from(pixel[0])).sum();
        assert!((100..156).contains(&(red / 4)), "{red}");
        Ok(())
    });
}
