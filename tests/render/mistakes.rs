//! What people ordinarily get wrong, and whether the message tells them what to do.

use std::collections::HashSet;

use gl_safe::*;

use crate::support::*;

#[track_caller]
fn assert_says<T>(result: Result<T, Error>, words: &str) {
    let message = result.err().expect("it was accepted").to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn a_wrong_look_up_says_what_the_name_really_is() {
    check(&[MODERN], |gl| {
        let text = "uniform float weights[4]; layout(std140) uniform Light { float power; };
            void main() { color = vec4(weights[0] + weights[3] + power); }";
        let program = modern(gl, COVER, text)?;
        assert_says(program.uniform::<[f32; 4]>("weights"), "as float[4], but is given vec4");
        assert_says(program.texture("weights"), "as float[4], but is given a sampler");
        assert_says(program.optional_storage_image("weights"), "as float[4], but is given a storage image");
        assert_says(program.uniform::<f32>("power"), r#"the block "Light" has a member of that name"#);
        Ok(())
    });
}

#[test]
fn whatever_was_optimised_away_can_be_set_to_no_effect() {
    #[derive(Block)]
    struct Unused {
        value: f32,
    }

    check(&[MODERN], |gl| {
        let program = modern(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
        let green = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &GREEN)?;
        let other = Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?;
        let used = program.optional_texture("image")?;
        let unused = program.optional_texture("gone")?;
        let block = program.optional_uniform_block("Gone")?;
        let numbers = program.optional_storage_array("Gone")?;
        let activity = [used.is_active(), unused.is_active(), block.is_active(), numbers.is_active()];
        assert_eq!(activity, [true, false, false, false]);
        assert!(!program.optional_storage_block::<Unused>("Gone")?.is_active());
        let pixels = shade(&program, 1, |pass| {
            pass.set_texture(&used, &green, &Sampler::nearest(gl)?)?;
            pass.set_texture(&unused, &other, &Sampler::nearest(gl)?)?;
            pass.set_storage_image(&program.optional_storage_image("gone")?, &other, 0)?;
            pass.set_uniform_array(&program.optional_uniform_array("gone")?, &[1.0f32; 3])?;
            pass.set_uniform_block(&block, &UniformBuffer::new(gl, &Unused { value: 1.0 })?)?;
            pass.set_storage_block(&numbers, &Buffer::new(gl, &[1u32])?)
        })?;
        assert_eq!(pixels, [GREEN]);
        Ok(())
    });
}

#[test]
fn a_wrong_target_is_named_with_its_size_or_its_format() {
    check(&[], |gl| {
        let color = Texture::new(gl, Shape::d2(8, 4), Format::Rgba8)?;
        let depth = Renderbuffer::new(gl, 4, 2, Format::Depth16)?;
        let builder = Framebuffer::builder(gl).color(&color);
        assert_says(builder.clone().depth_stencil(&depth).build(), "in Depth16, is 4 x 2, and the first is 8 x 4");
        let target = builder.build()?;
        assert_says(target.read_pixels::<[f32; 4]>(0, target.rect()), "target 0 is Rgba8, which is read as `[u8; 4]`");
        Ok(())
    });
    check(&[Feature::TargetClears, Feature::Format(Format::R32Uint, FormatUse::Render)], |gl| {
        let color = Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?;
        let ids = Texture::new(gl, Shape::d2(1, 1), Format::R32Uint)?;
        let depth = Texture::new(gl, Shape::d2(1, 1), Format::Depth16)?;
        let target = Framebuffer::builder(gl).color(&color).color(&ids).depth_stencil(&depth).build()?;
        assert_eq!((target.color_texture(1), target.depth_stencil_texture()), (Some(&ids), Some(&depth)));
        target.render(|pass| {
            assert_says(pass.clear_color([0.0; 4]), "target 1 is R32Uint, so clear each with `clear_color_target`");
            assert_says(pass.clear_color_target(1, [0; 4]), "target 1 is R32Uint, which is cleared to `[u32; 4]`");
            Ok(())
        })
    });
}

#[test]
fn a_shader_with_no_version_is_told_of_portable_sources() {
    check(&[], |gl| {
        let oldest = Feature::Glsl(if is_es(gl) { GlslVersion::es(100) } else { GlslVersion::desktop(110) });
        match Shader::new(gl, Stage::Vertex, "void main() { oops(); }") {
            outcome if gl.supports(oldest) => assert_says(outcome, "no `#version` and no `Source::portable`"),
            outcome => assert_error!(outcome, Error::Unsupported(missing) if missing.feature() == oldest),
        }
        Ok(())
    });
}

#[test]
// An object's hash is its identity, which never changes.
#[allow(clippy::mutable_key_type)]
fn an_object_equals_its_clones_and_nothing_else() {
    check(&[], |gl| {
        let [one, other] = [(); 2].map(|()| Texture::new(gl, Shape::d2(1, 1), Format::Rgba8));
        let one = one?;
        let other = other?;
        let ids = gl.live_objects();
        assert_eq!(HashSet::from([one.clone(), other.clone(), one.clone()]).len(), 2);
        one.set_label("renamed")?;
        assert!(one != other && ids[0] != ids[1] && ids == gl.live_objects());
        Ok(())
    });
}
