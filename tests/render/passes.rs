use gl_safe::*;

use crate::support::*;

#[test]
fn each_pass_starts_with_no_pipeline_and_returns_its_closures_value() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        let other = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 1, 1)?;
        assert_eq!(target.render(|pass| painter.fill(pass, &painter.plain, RED).map(|()| 7))?, 7);
        target.render(|pass| {
            assert_rule(pass.draw(&painter.square), Rule::NoPipeline);
            assert_rule(pass.set_uniform(&painter.tint, [0.0; 4]), Rule::NoPipeline);
            pass.set_pipeline(&painter.plain)?;
            assert_error!(pass.set_uniform(&other.tint, [0.0; 4]), Error::WrongProgram { name, .. } if &*name == "tint");
            Ok(())
        })
    });
}

#[test]
fn whatever_happens_inside_a_pass_leaves_it_undisturbed() {
    check(&[], |gl| {
        let program =
            program(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
        let square = square(&program)?;
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 12, 1)?;
        let green = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &GREEN)?;
        let sampler = Sampler::nearest(gl)?;
        let paint_elsewhere = |gl: &Context| {
            let painter = Painter::new(gl)?;
            let elsewhere = Framebuffer::offscreen(gl, 3, 3)?;
            elsewhere.render(|pass| {
                pass.set_scissor(Rect::new(0, 0, 1, 1)).and(painter.fill(
                    pass,
                    &painter.pipeline().cull(Face::Front).build()?,
                    RED,
                ))
            })
        };
        let disturbances: [&dyn Fn() -> Result<(), Error>; 10] = [
            &|| Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &RED).map(drop),
            &|| IndexBuffer::new(gl, &[9u16; 6])?.write(0, &[8]),
            &|| Painter::new(gl).map(drop),
            &|| Renderbuffer::new(gl, 1, 1, Format::Depth16).map(drop),
            &|| target.read_image().map(drop),
            &|| paint_elsewhere(gl),
            &|| paint_elsewhere(&context()),
            &|| target.render(|inner| inner.set_scissor(Rect::default()).and(painter.fill(inner, &painter.plain, RED))),
            &|| {
                if !cfg!(panic = "unwind") {
                    return Ok(());
                }
                let panicked = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                    Framebuffer::offscreen(gl, 1, 1)?.render::<()>(|inner| {
                        inner.set_pipeline(&painter.plain).map(|()| std::panic::resume_unwind(Box::new(())))
                    })
                }));
                assert!(panicked.is_err());
                Ok(())
            },
            &|| gl.debug_group("group", || gl.flush()),
        ];
        target.render(|pass| {
            pass.set_pipeline(&Pipeline::builder(&program).cull(Face::Back).build()?)?;
            pass.set_texture(&program.texture("image")?, &green, &sampler)?;
            for (column, disturb) in (1..).zip(disturbances) {
                pass.set_scissor(Rect::new(column, 0, 1, 1))?;
                disturb()?;
                pass.draw(&square)?;
            }
            Ok(())
        })?;
        assert_eq!(pixels(&target)?, [&[NOTHING][..], &[GREEN; 10], &[NOTHING]].concat());
        Ok(())
    });
}

#[test]
fn objects_keep_alive_what_they_use_while_the_driver_reuses_names() {
    check(&[], |gl| {
        for color in [RED, GREEN, BLUE] {
            let program =
                program(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
            let slot = program.texture("image")?;
            let square = square(&program)?;
            let target = Framebuffer::offscreen(gl, 1, 1)?;
            target.render(move |pass| {
                pass.set_pipeline(&Pipeline::builder(&program).build()?)?;
                drop(program);
                pass.set_texture(
                    &slot,
                    &Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &color)?,
                    &Sampler::nearest(gl)?,
                )?;
                let _taking_any_free_name = Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?;
                pass.draw(&square)
            })?;
            assert_eq!(pixels(&target)?, [color]);
        }
        Ok(())
    });
}

#[test]
fn another_contexts_objects_are_refused() {
    check(&[], |gl| {
        let other = context();
        let own = Painter::new(gl)?;
        let foreign = Painter::new(&other)?;
        let target = Framebuffer::offscreen(gl, 1, 1)?;
        let foreign_texture = Texture::new(&other, Shape::d2(1, 1), Format::Rgba8)?;
        assert_error!(
            VertexArray::builder(&own.program).vertices(&corners(&other, &[[0.0; 2]])?).build(),
            Error::WrongContext { .. }
        );
        assert_error!(Framebuffer::builder(gl).color(&foreign_texture).build(), Error::WrongContext { .. });
        Framebuffer::offscreen(&other, 1, 1)?.render(|pass| foreign.fill(pass, &foreign.plain, RED))?;
        target.render(|pass| {
            assert_error!(pass.set_pipeline(&foreign.plain), Error::WrongContext { .. });
            pass.set_pipeline(&own.plain)?;
            assert_error!(pass.draw(&foreign.square), Error::WrongContext { .. });
            own.fill(pass, &own.plain, BLUE)?;
            drop((foreign, foreign_texture));
            own.fill(pass, &own.plain, GREEN)
        })?;
        other.assert_no_live_objects();
        assert_eq!(pixels(&target)?, [GREEN]);
        Ok(())
    });
}

#[test]
fn a_clear_fills_the_whole_target_whatever_the_scissor_and_the_masks() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 2, 2)?;
        let masked = Stencil::new(Compare::Always, 0).masks(0, 0);
        target.render(|pass| {
            pass.set_scissor(Rect::new(0, 0, 1, 1))?;
            pass.set_pipeline(
                &painter
                    .pipeline()
                    .color_mask(ColorMask::empty())
                    .depth_test(Compare::Less)
                    .depth_write(false)
                    .stencil(masked)
                    .build()?,
            )?;
            pass.clear_color(floats(RED)).and(pass.clear_depth(1.0)).and(pass.clear_stencil(3))?;
            assert_rule(pass.clear_color([f32::NAN; 4]), Rule::RasterValue);
            pass.set_uniform(&painter.place, [-1.0, 1.0, 0.0]).and(pass.draw(&painter.square))
        })?;
        assert_all(&pixels(&target)?, RED);
        target.render(|pass| {
            painter.fill(
                pass,
                &painter.pipeline().depth_test(Compare::Less).stencil(Stencil::new(Compare::Equal, 3)).build()?,
                GREEN,
            )
        })?;
        assert_all(&pixels(&target)?, GREEN);
        Ok(())
    });
}
