//! The settings of a sampler.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::SamplerObjects, sampler_objects),
    Check::new(Feature::Anisotropy, anisotropy),
    Check::new(Feature::DepthComparison, depth_comparison),
    Check::new(Feature::BorderClamp, border_clamp),
    Check::new(Feature::IntegerBorders, integer_borders),
    Check::new(Feature::MirrorOnce, mirror_once),
    Check::new(Feature::LodBias, lod_bias),
];

fn nearest(gl: &Context) -> SamplerBuilder<'_> {
    Sampler::builder(gl).filter(Filter::Nearest)
}

fn sampler_objects(gl: &Context) -> Verdict {
    let fragment = "uniform sampler2D first; uniform sampler2D second;
        void main() { color = vec4(texture(first, vec2(1.25)).rg, texture(second, vec2(1.25)).rg); }";
    let program = program(gl, COVER, fragment)?;
    let texture = strip(gl, &[RED, GREEN])?;
    let clamping = nearest(gl).wrap(Wrap::Clamp).build()?;
    let repeating = nearest(gl).wrap(Wrap::Repeat).build()?;
    let drawn = shade(&program, 1, |pass| {
        pass.set_texture(&program.texture("first")?, &texture, &clamping)?;
        pass.set_texture(&program.texture("second")?, &texture, &repeating)
    })?;
    same("one texture, clamped and repeated", drawn, [[0, 255, 255, 0]])
}

fn anisotropy(gl: &Context) -> Verdict {
    let stripes: Vec<_> = (0..64 * 64).map(|texel| if texel / 8 % 2 == 0 { WHITE } else { NOTHING }).collect();
    let texture = Texture::builder(gl, Shape::d2(64, 64), Format::Rgba8).mipmapped().build_with_data(&stripes)?;
    // A pixel is one texel wide and 16 high. A plain filter takes the level at which the stripes are one grey.
    let program = viewer(gl, "uv * vec2(1.0, 0.25)")?;
    let most = gl.limits().get(Limit::MaxAnisotropy).unwrap_or(2).min(16);
    let sampler = Sampler::builder(gl).anisotropy(most as f32).build()?;
    let drawn = sample(&program, 64, &texture, &sampler)?;
    // The filter is the driver's choice, so any that keeps some of the stripes will do.
    for light in [20, 36, 52] {
        let contrast = drawn[light][0].saturating_sub(drawn[light - 8][0]);
        within("the contrast of stripes at a slant", contrast, 32..=255)?;
    }
    same("whether black and white make only greys", drawn.iter().all(|pixel| *pixel == [pixel[0]; 4]), true)
}

fn depth_comparison(gl: &Context) -> Verdict {
    let fragment = |precision: &str, look_up: &str| {
        format!(
            "in vec2 uv; uniform {precision} sampler2DShadow image;
            void main() {{ vec3 place = vec3(0.5, 0.5, uv.x); color = vec4({look_up}); }}"
        )
    };
    let program = if has_modern_glsl(gl) {
        modern(gl, &[], COVER, &fragment("highp", "texture(image, place)"))?
    } else if is_es(gl) {
        old(gl, &["GL_EXT_shadow_samplers"], COVER, &fragment("mediump", "shadow2DEXT(image, place)"))?
    } else {
        old(gl, &[], COVER, &fragment("", "shadow2D(image, place).r"))?
    };
    let depth = Texture::with_data(gl, Shape::d2(1, 1), Format::Depth16, &[0x8000u16])?;
    let sampler = nearest(gl).compare(Compare::Less).build()?;
    same("whether 0.25 and 0.75 are less than 0.5", sample(&program, 2, &depth, &sampler)?, [WHITE, NOTHING])
}

fn border_clamp(gl: &Context) -> Verdict {
    let texture = strip(gl, &[RED])?;
    let sampler = nearest(gl).wrap(Wrap::Border).border_color([0.2f32, 0.4, 0.6, 0.8]).build()?;
    let drawn = sample(&viewer(gl, "vec2(uv.x * 2.0, 0.5)")?, 2, &texture, &sampler)?;
    near("a texel and the border beside it", drawn, &[RED, [51, 102, 153, 204]])
}

fn integer_borders(gl: &Context) -> Verdict {
    let fragment = "uniform highp isampler2D image; void main() { color = vec4(-texture(image, vec2(2.0))) / 255.0; }";
    let program = modern(gl, &[], COVER, fragment)?;
    let texture = Texture::new(gl, Shape::d2(1, 1), Format::Rgba32Int)?;
    let sampler = nearest(gl).wrap(Wrap::Border).border_color([-10, -20, -30, -40]).build()?;
    near("a negative border, negated", sample(&program, 1, &texture, &sampler)?, &[[10, 20, 30, 40]])
}

fn mirror_once(gl: &Context) -> Verdict {
    let texture = strip(gl, &[RED, NOTHING])?;
    let sampler = nearest(gl).wrap(Wrap::MirrorOnce).build()?;
    let drawn = sample(&viewer(gl, "vec2(uv.x * 4.0 - 2.0, 0.5)")?, 8, &texture, &sampler)?;
    same("two texels from -2 to 2", pattern(&drawn), "...##...")
}

fn lod_bias(gl: &Context) -> Verdict {
    let texture = Texture::builder(gl, Shape::d2(2, 1), Format::Rgba8).mipmapped().build_with_data(&[RED; 2])?;
    texture.write_region(Region::level(1), &[GREEN])?;
    let program = viewer(gl, "vec2(uv.x, 0.5)")?;
    same("no bias", sample(&program, 2, &texture, &nearest(gl).build()?)?, [RED; 2])?;
    same("a bias of one level", sample(&program, 2, &texture, &nearest(gl).lod_bias(1.0).build()?)?, [GREEN; 2])
}
