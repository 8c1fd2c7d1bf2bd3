//! How a primitive becomes fragments.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::PolygonMode, polygon_mode),
    Check::new(Feature::DepthClamp, depth_clamp),
    Check::new(Feature::ProvokingVertex, provoking_vertex),
    Check::new(Feature::OffsetClamp, offset_clamp),
    Check::new(Feature::ClipControl, clip_control),
];

fn polygon_mode(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let wireframe = painter.pipeline().polygon_mode(PolygonMode::Line);
    let target = Framebuffer::offscreen(gl, 10, 10)?;
    let band = Band { left: -0.9, right: 0.9, z: 0.0 };
    target.render(|pass| painter.paint_with(pass, &wireframe, band, RED))?;
    // The diagonal crosses this row further to the right.
    let left_half = target.read_pixels(0, Rect::new(0, 2, 5, 1))?;
    same("the edge and the inside of a wireframe", pattern(&left_half), "#....")
}

fn depth_clamp(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let clamping = painter.pipeline().depth_clamp(true);
    let drawn = row(gl, 2, |pass| {
        painter.paint_with(pass, &clamping, Band::LEFT.at(2.0), RED)?;
        painter.paint(pass, Band::RIGHT.at(2.0), RED)
    })?;
    same("bands past the far plane, with and without clamping", drawn, [RED, NOTHING])
}

fn provoking_vertex(gl: &Context) -> Verdict {
    let vertex = "in vec2 position; flat out vec4 tint;
        void main() { tint = vec4(equal(ivec3(gl_VertexID), ivec3(0, 1, 2)), 1); gl_Position = vec4(position, 0, 1); }";
    let program = modern(gl, &[], vertex, "flat in vec4 tint; void main() { color = tint; }")?;
    let triangle = positions(&program, &TRIANGLE)?;
    for (vertex, expected) in [(ProvokingVertex::First, RED), (ProvokingVertex::Last, BLUE)] {
        let pipeline = Pipeline::builder(&program).provoking_vertex(vertex).build()?;
        let drawn = row(gl, 1, |pass| {
            pass.set_pipeline(&pipeline)?;
            pass.draw(&triangle)
        })?;
        same(&format!("a flat output from {vertex:?}"), drawn, [expected])?;
    }
    Ok(())
}

fn offset_clamp(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    // The offset alone takes a depth of 0.5 far past 0.6, whatever the depth buffer's resolution.
    let pushed = painter.pipeline().depth_test(Compare::Less).polygon_offset(0.0, 8e6);
    let clamped = pushed.clone().polygon_offset_clamp(0.05);
    let drawn = row(gl, 2, |pass| {
        pass.clear_depth(0.6)?;
        painter.paint_with(pass, &clamped, Band::LEFT, RED)?;
        painter.paint_with(pass, &pushed, Band::RIGHT, RED)
    })?;
    same("a large offset, with and without a limit", drawn, [RED, NOTHING])
}

fn clip_control(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let zero_to_one = painter.pipeline().clip_control(ClipOrigin::LowerLeft, ClipDepth::ZeroToOne);
    let drawn = row(gl, 2, |pass| {
        painter.paint_with(pass, &zero_to_one, Band::LEFT.at(0.5), RED)?;
        painter.paint_with(pass, &zero_to_one, Band::RIGHT.at(-0.5), RED)
    })?;
    same("bands on both sides of a near plane at 0", drawn, [RED, NOTHING])?;

    let program = program(gl, COVER, "in vec2 uv; void main() { color = vec4(step(0.5, uv.y)); }")?;
    let flipped = Pipeline::builder(&program).clip_control(ClipOrigin::UpperLeft, ClipDepth::NegativeOneToOne);
    let column = Framebuffer::offscreen(gl, 1, 2)?;
    cover(&column, &flipped.build()?, |_| Ok(()))?;
    same("an origin at the top", pixels(&column)?, [WHITE, NOTHING])
}
