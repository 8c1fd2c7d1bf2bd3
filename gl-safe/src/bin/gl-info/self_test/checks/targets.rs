//! What can be drawn to, and the ways to clear, copy and read it.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::Framebuffers, framebuffers),
    Check::new(Feature::Rgba8Renderbuffers, rgba8_renderbuffers),
    Check::new(Feature::Depth24Format, depth24_format),
    Check::new(Feature::DepthStencilFormats, depth_stencil_formats),
    Check::new(Feature::MultipleTargets, multiple_targets),
    Check::new(Feature::TargetClears, target_clears),
    Check::new(Feature::LevelTargets, level_targets),
    Check::new(Feature::LayerTargets, layer_targets),
    Check::call_only(Feature::Invalidation, invalidation, "it is a hint, which a driver may ignore"),
    Check::new(Feature::Blit, blit),
    Check::new(Feature::TextureBarriers, texture_barriers),
    Check::new(Feature::DepthStencilRead, depth_stencil_read),
];

fn framebuffers(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let texture = strip(gl, &[BLUE; 2])?;
    target_of(gl, &texture)?.render(|pass| painter.paint(pass, Band::LEFT, RED))?;
    let program = viewer(gl, "uv")?;
    let sampler = Sampler::nearest(gl)?;
    same("a texture that was drawn to", sample(&program, 2, &texture, &sampler)?, [RED, BLUE])?;

    let dots = Dots::new(gl)?;
    let vertices = dots.array().build()?;
    let cleared = dots.show(|pass| {
        gl.flush()?;
        pass.draw_with(&vertices, 4..5)?;
        gl.flush()?;
        pass.set_clear_area(Rect::new(0, 0, 2, 1))?;
        pass.clear_color(floats(GREEN))
    })?;
    same("a clear of an area that a flush parts from a draw", cleared, "##..#...")
}

fn rgba8_renderbuffers(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let target = target_of(gl, &Renderbuffer::new(gl, 1, 1, Format::Rgba8)?)?;
    // Each lies halfway between two values of 4 bits.
    let color = [8, 76, 144, 212];
    target.render(|pass| painter.paint(pass, Band::WHOLE, color))?;
    near("a colour that needs 8 bits", pixels(&target)?, &[color])
}

fn with_depth(gl: &Context, width: u32, format: Format) -> Result<Framebuffer, Error> {
    let color = Texture::new(gl, Shape::d2(width, 1), Format::Rgba8)?;
    let depth = Renderbuffer::new(gl, width, 1, format)?;
    Framebuffer::builder(gl).color(&color).depth_stencil(&depth).build()
}

fn depth24_format(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let testing = painter.pipeline().depth_test(Compare::Less);
    let target = with_depth(gl, 2, Format::Depth24)?;
    // A depth of 0.6 is at 0.2 in clip space. This much to either side is the same in 16 bits.
    let gap = 1.0 / 131_072.0;
    target.render(|pass| {
        pass.clear_depth(0.6)?;
        painter.paint_with(pass, &testing, Band::LEFT.at(0.2 - gap), RED)?;
        painter.paint_with(pass, &testing, Band::RIGHT.at(0.2 + gap), RED)
    })?;
    same("bands just before and behind a depth", pixels(&target)?, [RED, NOTHING])
}

fn depth_stencil_formats(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let testing = painter.pipeline().depth_test(Compare::Less);
    let marking = testing.stencil(Stencil::new(Compare::Always, 9).on_pass(StencilOp::Replace));
    let where_marked = painter.pipeline().stencil(Stencil::new(Compare::Equal, 9));
    let target = with_depth(gl, 2, Format::Depth24Stencil8)?;
    target.render(|pass| {
        pass.clear_depth(0.5)?;
        painter.paint_with(pass, &marking, Band::LEFT.at(-0.5), RED)?;
        painter.paint_with(pass, &marking, Band::RIGHT.at(0.5), RED)?;
        painter.paint_with(pass, &where_marked, Band::WHOLE, GREEN)
    })?;
    same("a stencil that marks what passed the depth test", pixels(&target)?, [GREEN, NOTHING])
}

fn multiple_targets(gl: &Context) -> Verdict {
    let program = if has_modern_glsl(gl) {
        let fragment = "layout(location = 1) out vec4 second;
            void main() { color = vec4(1, 0, 0, 1); second = vec4(0, 1, 0, 1); }";
        modern(gl, &[], COVER, fragment)?
    } else {
        old(gl, &[], COVER, "void main() { gl_FragData[0] = vec4(1, 0, 0, 1); gl_FragData[1] = vec4(0, 1, 0, 1); }")?
    };
    let target = two_targets(gl, NOTHING)?;
    cover(&target, &Pipeline::builder(&program).build()?, |_| Ok(()))?;
    same("an output for each target", both_pixels(&target)?, [RED, GREEN])
}

fn target_clears(gl: &Context) -> Verdict {
    let target = two_targets(gl, RED)?;
    target.render(|pass| pass.clear_color_target(1, floats(BLUE)))?;
    same("a clear of the second target", both_pixels(&target)?, [RED, BLUE])?;

    let integers = target_of(gl, &Renderbuffer::new(gl, 1, 1, Format::Rgba32Int)?)?;
    let value = [-1, 2, i32::MIN, i32::MAX];
    integers.render(|pass| pass.clear_color_target(0, value))?;
    same("a clear of integers", integers.read_pixels::<[i32; 4]>(0, integers.rect())?, [value])
}

fn level_targets(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let texture = Texture::builder(gl, Shape::d2(2, 1), Format::Rgba8).mipmapped().build_with_data(&[RED; 2])?;
    let target = target_of(gl, Attachment::from(&texture).level(1))?;
    target.render(|pass| painter.paint(pass, Band::WHOLE, GREEN))?;
    let program = viewer(gl, "vec2(uv.x, 0.5)")?;
    let sampler = Sampler::nearest(gl)?;
    same("the level that was drawn to", sample(&program, 1, &texture, &sampler)?, [GREEN])?;
    same("the level above it", sample(&program, 2, &texture, &sampler)?, [RED; 2])
}

fn layer_targets(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let texture = Texture::with_data(gl, Shape::d3(1, 1, 4), Format::Rgba8, &[RED; 4])?;
    let target = target_of(gl, Attachment::from(&texture).layer(2))?;
    target.render(|pass| painter.paint(pass, Band::WHOLE, GREEN))?;
    same("a draw to the third layer", texture.read::<Color>()?, [RED, RED, GREEN, RED])
}

fn invalidation(gl: &Context) -> Verdict {
    let target = with_depth(gl, 1, Format::Depth16)?;
    target.render(|pass| pass.clear_color(floats(RED)))?;
    target.invalidate(Aspects::DEPTH)?;
    same("the colour once the depth is given up", pixels(&target)?, [RED])
}

fn blit(gl: &Context) -> Verdict {
    let source = target_of(gl, &strip(gl, &[RED, GREEN])?)?;
    let wide = Framebuffer::offscreen(gl, 4, 1)?;
    source.blit_with(&wide, Blit::color(0).mirror_x())?;
    same("a stretched and mirrored blit", pixels(&wide)?, [GREEN, GREEN, RED, RED])
}

fn texture_barriers(gl: &Context) -> Verdict {
    let fragment =
        "uniform sampler2D image; void main() { color = texelFetch(image, ivec2(gl_FragCoord.xy), 0).gbra; }";
    let program = modern(gl, &[], COVER, fragment)?;
    let pipeline = Pipeline::builder(&program).build()?;
    let square = square(&program)?;
    let texture = strip(gl, &[RED, GREEN])?;
    let target = target_of(gl, &texture)?;
    target.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        pass.allow_feedback(true)?;
        pass.set_texture(&program.texture("image")?, &texture, &Sampler::nearest(gl)?)?;
        pass.draw(&square)?;
        pass.draw(&square)
    })?;
    same("two draws that rotate their target's channels", pixels(&target)?, [GREEN, BLUE])
}

fn depth_stencil_read(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let marking = Stencil::new(Compare::Always, 9).on_pass(StencilOp::Replace);
    let writing = painter.pipeline().depth_test(Compare::Always).stencil(marking);
    let target = Framebuffer::offscreen(gl, 2, 1)?;
    target.render(|pass| painter.paint_with(pass, &writing, Band::RIGHT.at(-0.5), RED))?;
    same("the stencil", target.read_stencil(target.rect())?, [0, 9])?;
    within("the depth", target.read_depth(target.rect())?[1], 0.2499..=0.2501)
}
