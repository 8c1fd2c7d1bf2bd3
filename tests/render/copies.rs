//! Copies and blits between targets that differ.

use gl_safe::*;

use crate::support::*;

fn copy(from: &Texture, to: &Texture) -> Result<(), Error> {
    from.copy_to(Region::default(), to, Region::default())
}

fn target_of(texture: &Texture) -> Result<Framebuffer, Error> {
    Framebuffer::builder(texture.context()).color(texture).build()
}

#[test]
fn a_copy_keeps_the_bytes_between_formats_of_one_size() {
    check(&[Feature::TextureCopy, Feature::IntegerFormats], |gl| {
        let words = Texture::with_data(gl, Shape::d2(1, 1), Format::R32Uint, &[1u8, 2, 3, 4])?;
        let colors = Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?;
        copy(&words, &colors)?;
        assert_eq!(colors.read::<u8>()?, [1, 2, 3, 4]);
        assert_rule(copy(&words, &Texture::new(gl, Shape::d2(1, 1), Format::Depth32Float)?), Rule::CopyFormat);
        Ok(())
    });
}

#[test]
fn a_copy_makes_a_compressed_block_of_each_texel() {
    check(&[Feature::TextureCopy, Feature::IntegerFormats, Feature::Rgtc], |gl| {
        // Each block is flat, with the value of its first byte.
        let blocks = Texture::with_data(gl, Shape::d2(2, 1), Format::Rg32Uint, &[[40u32, 0], [200, 0]])?;
        let compressed = Texture::new(gl, Shape::d2(8, 4), Format::Bc4)?;
        let copied = copy(&blocks, &compressed);
        if gl.description().renderer().starts_with("ANGLE") && !IN_BROWSER {
            assert_rule(copied, Rule::CopyFormat);
            return Ok(());
        }
        copied?;
        let program =
            program(gl, COVER, "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, uv); }")?;
        let row = shade(&program, 2, |pass| {
            pass.set_texture(&program.texture("image")?, &compressed, &Sampler::nearest(gl)?)
        })?;
        assert_eq!(row, [[40, 0, 0, 255], [200, 0, 0, 255]]);

        compressed.copy_to(Rect::new(4, 0, 4, 4), &blocks, Region::default())?;
        assert_eq!(blocks.read::<[u32; 2]>()?, [[200, 0], [200, 0]]);
        assert_error!(copy(&blocks, &Texture::new(gl, Shape::d2(4, 4), Format::Bc4)?), Error::OutOfRange { .. });
        assert_rule(copy(&Texture::new(gl, Shape::d2(6, 4), Format::Bc4)?, &blocks), Rule::BlockAlignment);
        Ok(())
    });
}

/// The most samples up to 4, which is 1 on softpipe.
fn samples(gl: &Context) -> u32 {
    gl.limits().get(Limit::MaxSamples).map_or(4, |most| most.min(4))
}

#[test]
fn multisample_textures_are_copied_to_their_like() {
    check(&[Feature::TextureCopy, Feature::MultisampleTextures], |gl| {
        let new = || Texture::new(gl, Shape::multisample(1, 1, samples(gl)), Format::Rgba8);
        let from = new()?;
        let to = new()?;
        target_of(&from)?.render(|pass| pass.clear_color(floats(GREEN)))?;
        copy(&from, &to)?;
        assert_eq!(pixels(&target_of(&to)?)?, [GREEN]);
        assert_rule(copy(&from, &Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?), Rule::CopyFormat);
        Ok(())
    });
}

/// Desktop GL gives these pixels, and ES forbids the blit.
#[track_caller]
fn assert_desktop_only(blit: Result<(), Error>, target: &Framebuffer, expected: &[[u8; 4]], rule: Rule) {
    if is_es(target.context()) {
        assert_rule(blit, rule);
    } else {
        blit.unwrap();
        assert_eq!(pixels(target).unwrap(), expected);
    }
}

#[test]
fn desktop_gl_blits_into_samples_and_moves_a_resolve() {
    check(&[Feature::Multisampling, Feature::Blit], |gl| {
        let new = || {
            Framebuffer::builder(gl).color(&Renderbuffer::multisample(gl, 2, 1, Format::Rgba8, samples(gl))?).build()
        };
        let first = new()?;
        let second = new()?;
        let flat = target_of(&Texture::with_data(gl, Shape::d2(2, 1), Format::Rgba8, &[RED, GREEN])?)?;
        assert_desktop_only(flat.blit_to(&first), &first, &[RED, GREEN], Rule::BlitSamples);
        assert_desktop_only(first.blit_to(&second), &second, &[RED, GREEN], Rule::BlitSamples);
        let moved = Blit::color(0).source(Rect::new(0, 0, 1, 1)).destination(Rect::new(1, 0, 1, 1));
        assert_desktop_only(second.blit_with(&flat, moved), &flat, &[RED, RED], Rule::BlitSamples);
        Ok(())
    });
}

#[test]
fn desktop_gl_blits_within_one_target_where_nothing_overlaps() {
    check(&[Feature::Blit], |gl| {
        let row = target_of(&Texture::with_data(gl, Shape::d2(4, 1), Format::Rgba8, &[RED, GREEN, BLUE, BLUE])?)?;
        let shift =
            |to| row.blit_with(&row, Blit::color(0).source(Rect::new(0, 0, 2, 1)).destination(Rect::new(to, 0, 2, 1)));
        gl.require(Feature::Blit)?;
        assert_rule(shift(1), Rule::FeedbackLoop);
        assert_desktop_only(shift(2), &row, &[RED, GREEN, RED, GREEN], Rule::FeedbackLoop);
        Ok(())
    });
}

#[test]
fn a_resolve_converts_its_format_from_gl_44() {
    check(&[Feature::Multisampling, Feature::Blit], |gl| {
        let storage = Renderbuffer::multisample(gl, 1, 1, Format::Rgb10A2, samples(gl))?;
        let source = Framebuffer::builder(gl).color(&storage).build()?;
        source.render(|pass| pass.clear_color(floats(GREEN)))?;
        let flat = Framebuffer::offscreen(gl, 1, 1)?;
        let resolved = source.blit_to(&flat);
        if samples(gl) == 1 || (!is_es(gl) && gl.description().version() >= sys::Version::new(4, 4)) {
            assert_eq!(resolved.and(pixels(&flat))?, [GREEN]);
        } else {
            assert_rule(resolved, Rule::BlitFormat);
        }
        Ok(())
    });
}
