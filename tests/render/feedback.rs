//! Passes that read the texture which they render to.

use gl_safe::*;

use crate::support::*;

const LEVELS: &[Feature] = &[Feature::MipmapControl, Feature::LevelTargets];

/// Three levels: red, green and blue.
fn chain(gl: &Context) -> Result<Texture, Error> {
    let chain = Texture::builder(gl, Shape::d2(4, 1), Format::Rgba8).mipmapped().build()?;
    for (level, color) in (0..).zip([RED, GREEN, BLUE]) {
        chain.write_region(Region::level(level), &vec![color; 4 >> level])?;
    }
    Ok(chain)
}

fn level_of(chain: &Texture, level: u32) -> Result<Framebuffer, Error> {
    Framebuffer::builder(chain.context()).color(Attachment::from(chain).level(level)).build()
}

/// Its coordinate never changes, so it reads the first level that it may.
fn copier(gl: &Context) -> Result<(Program, TextureSlot), Error> {
    let program = program(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
    let slot = program.texture("image")?;
    Ok((program, slot))
}

#[test]
fn each_level_can_be_drawn_from_each_other() {
    check(LEVELS, |gl| {
        let (program, slot) = copier(gl)?;
        let sampler = Sampler::linear(gl)?;
        for (from, color) in (0..).zip([RED, GREEN, BLUE]) {
            for to in 0..3 {
                let chain = chain(gl)?;
                let target = level_of(&chain, to)?;
                let drawn =
                    cover(&target, &program, |pass| pass.set_texture_levels(&slot, &chain, &sampler, from..=from));
                if from == to && gl.supports(Feature::MipmapControl) {
                    assert_rule(drawn, Rule::FeedbackLoop);
                } else {
                    assert_all(&drawn.and(pixels(&target))?, color);
                }
            }
        }
        Ok(())
    });
}

#[test]
fn a_sampler_that_cannot_reach_the_target_makes_no_loop() {
    check(&[Feature::LevelTargets], |gl| {
        let (program, slot) = copier(gl)?;
        let chain = chain(gl)?;
        let target = level_of(&chain, 1)?;
        let draw = |sampler: Sampler| cover(&target, &program, |pass| pass.set_texture(&slot, &chain, &sampler));
        assert_rule(draw(Sampler::linear(gl)?), Rule::FeedbackLoop);
        draw(Sampler::builder(gl).mipmap(None).build()?)?;
        assert_all(&pixels(&target)?, RED);
        Ok(())
    });
    check(LEVELS, |gl| {
        let (program, slot) = copier(gl)?;
        let chain = chain(gl)?;
        let target = level_of(&chain, 2)?;
        let draw = |sampler: Sampler| cover(&target, &program, |pass| pass.set_texture(&slot, &chain, &sampler));
        assert_rule(draw(Sampler::builder(gl).lod_range(1.0, 1.01).build()?), Rule::FeedbackLoop);
        draw(Sampler::builder(gl).lod_range(1.0, 1.0).build()?)?;
        assert_all(&pixels(&target)?, GREEN);
        Ok(())
    });
}

#[test]
fn levels_are_hidden_only_from_the_draws_that_ask_for_it() {
    check(&[Feature::MipmapControl], |gl| {
        let (program, slot) = copier(gl)?;
        let chain = chain(gl)?;
        let sampler = Sampler::nearest(gl)?;
        let pipeline = Pipeline::builder(&program).build()?;
        let square = square(&program)?;
        let row = Framebuffer::offscreen(gl, 4, 1)?;
        let draw_at =
            |pass: &mut Pass<'_>, column| pass.set_viewport(Rect::new(column, 0, 1, 1)).and(pass.draw(&square));
        row.render(|pass| {
            pass.set_pipeline(&pipeline)?;
            pass.set_texture_levels(&slot, &chain, &sampler, 2..)?;
            draw_at(pass, 0)?;
            assert_eq!(shade(&program, 1, |inner| inner.set_texture(&slot, &chain, &sampler))?, [RED]);
            draw_at(pass, 1)?;
            pass.set_texture(&slot, &chain, &sampler)?;
            draw_at(pass, 2)?;
            pass.set_texture_levels(&slot, &chain, &sampler, 1..)?;
            draw_at(pass, 3)?;
            assert_error!(pass.set_texture_levels(&slot, &chain, &sampler, 1..4), Error::OutOfRange { .. });
            assert_rule(pass.set_texture_levels(&slot, &chain, &sampler, 3..), Rule::LevelCount);
            Ok(())
        })?;
        assert_eq!(pixels(&row)?, [BLUE, BLUE, RED, GREEN]);
        chain.generate_mipmaps()?;
        assert_eq!(chain.read_region::<[u8; 4]>(Region::level(2))?, [RED]);
        Ok(())
    });
}

#[test]
fn one_draw_cannot_see_two_ranges_of_a_texture() {
    check(&[Feature::MipmapControl], |gl| {
        let text = "uniform sampler2D a, b; void main() { color = texture(a, vec2(0.5)) + texture(b, vec2(0.5)); }";
        let program = program(gl, COVER, text)?;
        let chain = chain(gl)?;
        let sampler = Sampler::nearest(gl)?;
        let both = |first_of_b| {
            shade(&program, 1, |pass| {
                pass.set_texture_levels(&program.texture("a")?, &chain, &sampler, 1..)?;
                pass.set_texture_levels(&program.texture("b")?, &chain, &sampler, first_of_b..)
            })
        };
        assert_eq!(both(1)?, [GREEN]);
        assert_rule(both(2), Rule::LevelRanges);

        let beside_the_whole = |first_of_b| {
            shade(&program, 1, |pass| {
                pass.set_texture(&program.texture("a")?, &chain, &sampler)?;
                pass.set_texture_levels(&program.texture("b")?, &chain, &sampler, first_of_b..)
            })
        };
        assert_eq!(beside_the_whole(0)?, [RED]);
        assert_rule(beside_the_whole(1), Rule::LevelRanges);
        Ok(())
    });
}

#[test]
fn a_depth_buffer_is_sampled_while_it_is_tested_and_not_written() {
    check(&[Feature::DepthTextures], |gl| {
        let depth = Texture::new(gl, Shape::d2(2, 1), Format::Depth16)?;
        let color = Texture::new(gl, Shape::d2(2, 1), Format::Rgba8)?;
        let target = Framebuffer::builder(gl).color(&color).depth_stencil(&depth).build()?;
        let painter = Painter::new(gl)?;
        let text = "in vec2 uv; uniform sampler2D depth; void main() { color = vec4(texture(depth, uv).r); }";
        let decal = program(gl, COVER, text)?;
        let square = square(&decal)?;
        let testing = Pipeline::builder(&decal).depth_test(Compare::Less);
        let set = |pass: &mut Pass<'_>| pass.set_texture(&decal.texture("depth")?, &depth, &Sampler::nearest(gl)?);
        let drawn = target.render(|pass| {
            // The left is in front of the decal, and the right behind it.
            pass.clear_depth(0.8)?;
            painter.band(pass, &painter.pipeline().depth_test(Compare::Less).build()?, [-1.0, 0.0, -0.5], RED)?;
            pass.set_pipeline(&testing.build()?)?;
            assert_rule(set(pass), Rule::FeedbackLoop);
            pass.set_pipeline(&testing.clone().depth_write(false).build()?)?;
            set(pass)?;
            pass.draw(&square)?;
            pass.set_pipeline(&testing.build()?)?;
            assert_rule(pass.draw(&square), Rule::FeedbackLoop);
            Ok(())
        });
        if gl.supports(Feature::TextureBarriers) {
            assert_eq!(drawn.and(pixels(&target))?, [RED, [204; 4]]);
        } else {
            assert_rule(drawn, Rule::FeedbackLoop);
        }
        Ok(())
    });
}
