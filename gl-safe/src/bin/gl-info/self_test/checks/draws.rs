//! Which vertices and instances each kind of draw reads.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::Drawing, drawing),
    Check::new(Feature::Indices32, indices_32),
    Check::new(Feature::PrimitiveRestart, primitive_restart),
    Check::new(Feature::Instancing, instancing),
    Check::new(Feature::InstanceAttributes, instance_attributes),
    Check::new(Feature::BaseVertex, base_vertex),
    Check::new(Feature::InstancedBaseVertex, instanced_base_vertex),
    Check::new(Feature::BaseInstance, base_instance),
    Check::new(Feature::MultiDraw, multi_draw),
    Check::new(Feature::MultiDrawBaseVertex, multi_draw_base_vertex),
    Check::new(Feature::MultiDrawIndirect, multi_draw_indirect),
    Check::new(Feature::IndirectCount, indirect_count),
];

fn drawing(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    same("a range of vertices", dots.draw(dots.array(), 2..5)?, "..###...")?;
    same("a range of indices", dots.draw(dots.indexed(&[1, 7, 0, 4])?, 1..4)?, "#...#..#")?;

    let painter = Painter::new(gl)?;
    let nearest = painter.pipeline().depth_test(Compare::Less);
    let tested = row(gl, 2, |pass| {
        pass.clear_depth(1.0)?;
        painter.paint_with(pass, &nearest, Band::LEFT.at(-0.5), RED)?;
        painter.paint_with(pass, &nearest, Band::WHOLE, GREEN)
    })?;
    same("the depth test", tested, [RED, GREEN])?;

    let culling = painter.pipeline().cull(Face::Back);
    let culled = row(gl, 2, |pass| {
        painter.paint_with(pass, &culling, Band::LEFT, RED)?;
        painter.paint_with(pass, &culling, Band { left: 1.0, right: 0.0, z: 0.0 }, RED)
    })?;
    same("culling", culled, [RED, NOTHING])?;

    let blending = painter.pipeline().blend(Blend::ALPHA);
    let blended = row(gl, 2, |pass| {
        pass.clear_color(floats(BLUE))?;
        pass.set_scissor(Rect::new(1, 0, 1, 1))?;
        painter.paint_with(pass, &blending, Band::WHOLE, [255, 0, 0, 51])
    })?;
    near("a blend inside a scissor", blended, &[BLUE, [51, 0, 204, 255]])
}

fn indices_32(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let columns = Buffer::<f32>::zeroed(gl, 70_000)?;
    columns.write(69_999, &[5.0])?;
    let indices = IndexBuffer::new(gl, &[69_999u32])?;
    same("the index 69,999", dots.draw(dots.array_of(&columns).indices(&indices), ..)?, ".....#..")
}

fn primitive_restart(gl: &Context) -> Verdict {
    let program = program(gl, COVER, PAINT_WHITE)?;
    let edges = [-1f32, -0.5, 0.5, 1.0].map(|x| [[x, -1.0], [x, 1.0]]);
    let corners = Buffer::new(gl, edges.as_flattened())?;
    let indices = IndexBuffer::new(gl, &[0, 1, 2, 3, u16::RESTART, 4, 5, 6, 7])?;
    let vertices = VertexArray::builder(&program).attribute("position", &corners).indices(&indices).build()?;
    let pipeline = Pipeline::builder(&program).topology(Topology::TriangleStrip).primitive_restart(true).build()?;
    let drawn = row(gl, 4, |pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw(&vertices)
    })?;
    same("a strip in two parts", pattern(&drawn), "#..#")
}

fn instancing(gl: &Context) -> Verdict {
    // Old GLSL has no `gl_InstanceID`, so the instances add up in one pixel.
    let program = program(gl, COVER, "void main() { color = vec4(0.2); }")?;
    let pipeline = Pipeline::builder(&program).blend(Blend::ADD).build()?;
    let square = square(&program)?;
    let sum = row(gl, 1, |pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw_with(&square, Draw::all().instances(3))
    })?;
    near("the sum of three instances", sum, &[[153; 4]])?;

    if has_modern_glsl(gl) {
        let dots = Dots::placed(gl, "", "column + float(3 * gl_InstanceID)")?;
        same("gl_InstanceID", dots.draw(dots.indexed(&[1])?, Draw::all().instances(3))?, ".#..#..#")?;
    }
    Ok(())
}

/// Draws indices, with three instances that add 0, 3 and 6 to each column.
fn shifted(gl: &Context, place: &str, indices: &[u16], draw: Draw) -> Result<String, Error> {
    let dots = Dots::placed(gl, "in float shift;", place)?;
    let shifts = Buffer::new(gl, &[0f32, 3.0, 6.0])?;
    dots.draw(dots.indexed(indices)?.buffer(&shifts, &per_instance("shift")), draw)
}

fn instance_attributes(gl: &Context) -> Verdict {
    same("three instances of two points", shifted(gl, "column + shift", &[0, 1], Draw::all())?, "##.##.##")
}

fn base_vertex(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    same("a base of 5", dots.draw(dots.indexed(&[0, 2])?, Draw::all().base_vertex(5))?, ".....#.#")?;
    same("a base of -100", dots.draw(dots.indexed(&[100, 103])?, Draw::all().base_vertex(-100))?, "#..#....")
}

fn instanced_base_vertex(gl: &Context) -> Verdict {
    let drawn = shifted(gl, "column + shift", &[0], Draw::all().base_vertex(1))?;
    same("three instances with a base vertex of 1", drawn, ".#..#..#")
}

fn base_instance(gl: &Context) -> Verdict {
    let from_second = Draw::all().base_instance(1);
    same("a base instance of 1", shifted(gl, "column + shift", &[0], from_second)?, "...#..#.")?;

    if has_modern_glsl(gl) {
        let drawn = shifted(gl, "column + shift - float(gl_InstanceID)", &[0], from_second)?;
        same("gl_InstanceID, which must not count the base", drawn, "...#.#..")?;
    }
    Ok(())
}

fn multi_draw(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let ranges = [Draw::range(0..1), Draw::range(2..4)];
    let plain = dots.array().build()?;
    same("two ranges of vertices", dots.show(|pass| pass.multi_draw(&plain, &ranges))?, "#.##....")?;
    let indexed = dots.indexed(&[7, 6, 5, 4])?.build()?;
    same("two ranges of indices", dots.show(|pass| pass.multi_draw(&indexed, &ranges))?, "....##.#")
}

fn multi_draw_base_vertex(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let vertices = dots.indexed(&[0, 1])?.build()?;
    let draws = [1, 5].map(|base| Draw::all().base_vertex(base));
    same("the bases 1 and 5", dots.show(|pass| pass.multi_draw(&vertices, &draws))?, ".##..##.")
}

/// Commands that draw the columns 0, 2, 4 and 6.
fn even_columns(gl: &Context) -> Result<IndirectBuffer<DrawCommand>, Error> {
    let commands = [0, 2, 4, 6].map(|first| DrawCommand { first, count: 1, instances: 1, base_instance: 0 });
    IndirectBuffer::new(gl, &commands)
}

fn multi_draw_indirect(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let vertices = dots.array().build()?;
    let commands = even_columns(gl)?;
    same("the last three commands", dots.show(|pass| pass.draw_indirect(&vertices, &commands, 1..))?, "..#.#.#.")
}

fn indirect_count(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let vertices = dots.array().build()?;
    let commands = even_columns(gl)?;
    let count = Buffer::new(gl, &[2u32])?;
    let drawn = dots.show(|pass| pass.draw_indirect_counted(&vertices, &commands, 1.., &count))?;
    same("two of three commands", drawn, "..#.#...")
}
