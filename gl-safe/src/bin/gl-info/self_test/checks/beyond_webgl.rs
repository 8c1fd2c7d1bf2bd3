//! What every OpenGL allows, and WebGL forbids.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::BlockingWaits, blocking_waits),
    Check::new(Feature::IndicesAsData, indices_as_data),
    Check::new(Feature::GreatestIndex, greatest_index),
    Check::new(Feature::InstanceOnlyInputs, instance_only_inputs),
    Check::new(Feature::TwoSidedStencilValues, two_sided_stencil_values),
    Check::new(Feature::MixedBlendConstants, mixed_blend_constants),
    Check::new(Feature::ReversedDepthRange, reversed_depth_range),
];

fn blocking_waits(gl: &Context) -> Verdict {
    let fence = gl.supports(Feature::Fences).then(|| Fence::new(gl)).transpose()?;
    gl.finish()?;
    same("whether a fence is passed once all is finished", fence.map_or(Ok(true), |fence| fence.is_ready())?, true)
}

fn indices_as_data(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let indices = IndexBuffer::new(gl, &[2u16, 0, 5, 0])?;
    let layout = VertexLayout::new(4).attribute("column", AttributeFormat::of::<u16>(), 0);
    let vertices = VertexArray::builder(&dots.program).buffer(&BufferSlice::from(&indices), &layout);
    same("indices as columns", dots.draw(vertices, ..)?, "..#..#..")
}

fn greatest_index(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let mut columns = [0f32; 256];
    columns[255] = 6.0;
    let vertices = dots.array_of(&Buffer::new(gl, &columns)?).indices(&IndexBuffer::new(gl, &[u8::MAX])?);
    same("vertex 255 by an index of one byte", dots.draw(vertices, ..)?, "......#.")
}

fn instance_only_inputs(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let vertices = VertexArray::builder(&dots.program).buffer(&dots.columns.slice(3..5)?, &per_instance("column"));
    same("a point for each of two instances", dots.draw(vertices.vertex_count(1), ..)?, "...##...")
}

fn two_sided_stencil_values(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let marking = |reference| Stencil::new(Compare::Always, reference).on_pass(StencilOp::Replace);
    let marks = painter.pipeline().stencil_faces(marking(1), marking(2)).color_mask(ColorMask::empty());
    let backs = painter.pipeline().stencil(Stencil::new(Compare::Equal, 2));
    let drawn = row(gl, 2, |pass| {
        painter.paint_with(pass, &marks, Band::LEFT, RED)?;
        painter.paint_with(pass, &marks, Band { left: 1.0, right: 0.0, z: 0.0 }, RED)?;
        painter.paint_with(pass, &backs, Band::WHOLE, RED)
    })?;
    same("where back faces left their own reference", pattern(&drawn), ".#")
}

fn mixed_blend_constants(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let blend = Blend::new(BlendFactor::Constant, BlendEquation::Add, BlendFactor::ConstantAlpha);
    let blending = painter.pipeline().blend(blend).blend_constant([0.2, 0.0, 0.0, 0.4]);
    let drawn = row(gl, 1, |pass| {
        painter.paint(pass, Band::WHOLE, GREEN)?;
        painter.paint_with(pass, &blending, Band::WHOLE, RED)
    })?;
    near("0.2 of red over 0.4 of green", drawn, &[[51, 102, 0, 204]])
}

fn reversed_depth_range(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let testing = painter.pipeline().depth_test(Compare::Less);
    let drawn = row(gl, 1, |pass| {
        pass.clear_depth(1.0)?;
        pass.set_viewports(&[Viewport::new(0.0, 0.0, 1.0, 1.0).depth_range(1.0, 0.0)])?;
        painter.paint_with(pass, &testing, Band::WHOLE.at(0.5), GREEN)?;
        painter.paint_with(pass, &testing, Band::WHOLE.at(-0.5), RED)
    })?;
    same("the farther of two bands", drawn, [GREEN])
}
