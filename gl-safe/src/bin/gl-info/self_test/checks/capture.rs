//! Transform feedback.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::TransformFeedback, transform_feedback),
    Check::new(Feature::SharedCaptureBuffers, shared_capture_buffers),
    Check::new(Feature::CaptureAnyDraw, capture_any_draw),
    Check::new(Feature::CaptureStreams, capture_streams),
    Check::new(Feature::CaptureDraws, capture_draws),
    Check::new(Feature::InstancedCaptureDraws, instanced_capture_draws),
    Check::new(Feature::OverflowQueries, overflow_queries),
];

const DOUBLE: &str = "in float column; out float twice; out float negated;
    void main() { twice = 2.0 * column; negated = -column; gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 1.0; }";

fn doubler(gl: &Context) -> ProgramBuilder<'_> {
    stages(gl, &[], &[(Stage::Vertex, DOUBLE)])
}

fn record(
    program: &Program,
    topology: Topology,
    vertices: VertexArrayBuilder<'_>,
    draw: impl Into<Draw>,
    into: &Capture,
) -> Result<(), Error> {
    let pipeline = Pipeline::builder(program).topology(topology).discard_fragments(true).build()?;
    let vertices = vertices.build()?;
    Framebuffer::offscreen(program.context(), 1, 1)?.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw_captured_to(&vertices, draw, into)
    })
}

fn transform_feedback(gl: &Context) -> Verdict {
    let program = doubler(gl).capture(["negated", "twice"]).build()?;
    let dots = Dots::new(gl)?;
    let buffer = Buffer::new(gl, &[9f32; 6])?;
    let capture = Capture::new(gl, [&buffer])?;
    let written = Query::new(gl, QueryKind::PrimitivesCaptured)?;
    written.measure(|| record(&program, Topology::Points, dots.array(), 2..4, &capture))?;
    same("two outputs of two points", buffer.read()?, [-2.0, 4.0, -3.0, 6.0, 9.0, 9.0])?;
    if !gl.supports(Feature::BlockingWaits) {
        return Ok(());
    }
    same("the number of captured points", written.result()?, 2)
}

fn shared_capture_buffers(gl: &Context) -> Verdict {
    let program = doubler(gl).capture(["negated"]).capture_apart(["twice"]).build()?;
    let dots = Dots::new(gl)?;
    let buffer = Buffer::<f32>::zeroed(gl, 4)?;
    let capture = Capture::new(gl, [buffer.slice(..2)?, buffer.slice(2..)?])?;
    record(&program, Topology::Points, dots.array(), 2..4, &capture)?;
    same("two outputs in the halves of one buffer", buffer.read()?, [-2.0, -3.0, 4.0, 6.0])
}

fn capture_any_draw(gl: &Context) -> Verdict {
    let program = doubler(gl).capture(["twice"]).build()?;
    let dots = Dots::new(gl)?;
    let buffer = Buffer::<f32>::zeroed(gl, 4)?;
    let capture = Capture::new(gl, [&buffer])?;
    record(&program, Topology::LineStrip, dots.indexed(&[3, 1, 2])?, .., &capture)?;
    same("an indexed strip as two lines", buffer.read()?, [6.0, 2.0, 2.0, 4.0])
}

fn capture_streams(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let vertex = "in float column; out float first; out float second; out float third;
        void main() { first = column; second = column + 10.0; third = column + 20.0; }";
    let program = stages(gl, &[], &[(Stage::Vertex, vertex)]).capture(["first"]).capture_apart(["third", "second"]);
    let buffers = [Buffer::<f32>::zeroed(gl, 4)?, Buffer::zeroed(gl, 4)?];
    let capture = Capture::new(gl, &buffers)?;
    record(&program.build()?, Topology::Points, dots.array(), 1..3, &capture)?;
    same("two outputs in a second buffer", buffers[1].read()?, [21.0, 11.0, 22.0, 12.0])?;

    // The extension alone has one stream.
    if !gl.supports(Feature::Glsl(GlslVersion::desktop(400))) {
        return Ok(());
    }
    let geometry = "layout(points) in; layout(points, max_vertices = 3) out; in float first[];
        layout(stream = 0) out float once; layout(stream = 1) out float twice;
        void main() { once = first[0]; EmitStreamVertex(0);
            twice = first[0] + 30.0; EmitStreamVertex(1); twice = first[0] + 40.0; EmitStreamVertex(1); }";
    let program = stages(gl, &[], &[(Stage::Vertex, vertex), (Stage::Geometry, geometry)]);
    let program = program.capture(["once"]).capture_apart(["twice"]).build()?;
    record(&program, Topology::Points, dots.array(), 5..7, &capture)?;
    same("the first vertex stream", &buffers[0].read()?[..2], [5.0, 6.0])?;
    same("the second vertex stream", buffers[1].read()?, [35.0, 45.0, 36.0, 46.0])
}

/// Captures the columns 2 and 4 at the start of a buffer.
fn two_columns(dots: &Dots, buffer: &Buffer<f32>) -> Result<Capture, Error> {
    let gl = buffer.context();
    let program = doubler(gl).capture(["twice"]).build()?;
    let capture = Capture::new(gl, [buffer])?;
    record(&program, Topology::Points, dots.array(), 1..3, &capture)?;
    Ok(capture)
}

fn capture_draws(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let buffer = Buffer::new(gl, &[7f32; 4])?;
    let capture = two_columns(&dots, &buffer)?;
    let vertices = dots.array_of(&buffer).build()?;
    same("a draw of two captured points", dots.show(|pass| pass.draw_capture(&vertices, &capture, 0))?, "..#.#...")
}

fn instanced_capture_draws(gl: &Context) -> Verdict {
    let buffer = Buffer::new(gl, &[7f32; 4])?;
    let capture = two_columns(&Dots::new(gl)?, &buffer)?;
    let dots = Dots::placed(gl, "in float shift;", "column + shift")?;
    let shifts = Buffer::new(gl, &[0f32, 1.0])?;
    let vertices = dots.array_of(&buffer).buffer(&shifts, &per_instance("shift")).build()?;
    same("two instances of a capture", dots.show(|pass| pass.draw_capture(&vertices, &capture, 0))?, "..####..")
}

fn overflow_queries(gl: &Context) -> Verdict {
    // Only with a geometry shader does the library leave it to the driver whether a capture fits.
    let geometry = "layout(points) in; layout(points, max_vertices = 1) out; in float twice[]; out float kept;
        void main() { kept = twice[0]; EmitVertex(); }";
    let program = stages(gl, &[], &[(Stage::Vertex, DOUBLE), (Stage::Geometry, geometry)]).capture(["kept"]).build()?;
    let dots = Dots::new(gl)?;
    let buffer = Buffer::<f32>::zeroed(gl, 2)?;
    let capture = Capture::new(gl, [&buffer])?;
    for (points, overflows) in [(2, false), (3, true)] {
        let query = Query::new(gl, QueryKind::CaptureOverflow)?;
        query.measure(|| record(&program, Topology::Points, dots.array(), 0..points, &capture))?;
        same(&format!("whether {points} points overflow room for 2"), query.result()? != 0, overflows)?;
    }
    Ok(())
}
