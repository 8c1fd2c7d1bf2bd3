use gl_safe::*;

use crate::support::*;

const NEEDS: [Feature; 2] = [Feature::TransformFeedback, MODERN];

fn capturing(gl: &Context, outputs: &[&str]) -> Result<Program, Error> {
    let text = "in float column; out float twice; out vec2 both; flat out uint whole;
        void main() { twice = 2.0 * column; both = vec2(column, -column); whole = uint(twice); gl_Position = vec4(0.0, 0.0, 0.0, 1.0); gl_PointSize = 1.0; }";
    Program::builder(gl).source(Stage::Vertex, portable(text)).capture(outputs.iter().copied()).build()
}

pub fn capture<T: bytemuck::Pod>(
    program: &Program,
    topology: Topology,
    vertices: &VertexArray,
    draw: impl Into<Draw>,
    into: &impl Storage<[T]>,
) -> Result<(), Error> {
    let pipeline = Pipeline::builder(program).topology(topology).discard_fragments(true).build()?;
    Framebuffer::offscreen(program.context(), 1, 1)?
        .render(|pass| pass.set_pipeline(&pipeline).and_then(|()| pass.draw_captured(vertices, draw, into)))
}

#[test]
fn outputs_are_written_side_by_side() {
    check_async(&NEEDS, async |gl| {
        let program = capturing(gl, &["both", "twice"])?;
        let array = Dots::new(gl)?.array().build()?;
        let into = Buffer::<[f32; 3]>::zeroed(gl, 3)?;
        let written = Query::new(gl, QueryKind::PrimitivesCaptured)?;
        written.measure(|| capture(&program, Topology::Points, &array, 2..4, &into))?;
        assert_eq!(
            (into.read()?, written.result_async().await?),
            (vec![[2.0, -2.0, 4.0], [3.0, -3.0, 6.0], [0.0; 3]], 2)
        );
        capture(&program, Topology::Triangles, &array, 0..5, &into)?;
        assert_error!(capture(&program, Topology::Points, &array, 0..4, &into), Error::OutOfRange { .. });
        assert_error!(
            capture(&program, Topology::Points, &array, Draw::range(0..2).instances(2), &into),
            Error::OutOfRange { .. }
        );
        assert_error!(
            capture(&program, Topology::Points, &array, 0..1, &Buffer::<f32>::zeroed(gl, 9)?),
            Error::SizeMismatch { .. }
        );
        Ok(())
    });
}

#[test]
fn a_capture_needs_outputs_and_a_buffer_that_the_draw_does_not_read() {
    check(&NEEDS, |gl| {
        let program = capturing(gl, &["twice"])?;
        let dots = Dots::new(gl)?;
        assert_rule(
            capture(&program, Topology::Points, &dots.array().build()?, .., &dots.vertices),
            Rule::FeedbackLoop,
        );
        assert_rule(
            capture(&dots.program, Topology::Points, &dots.array().build()?, .., &Buffer::<f32>::zeroed(gl, 8)?),
            Rule::NothingCaptured,
        );
        assert_error!(capturing(gl, &["nothing"]), Error::Link(_));
        for name in ["a\0", "gl_NextBuffer", "gl_SkipComponents1"] {
            assert_rule(capturing(gl, &["twice", name]), Rule::BadName);
        }
        Ok(())
    });
}

#[test]
fn captured_indices_are_checked_again_before_they_are_drawn() {
    check(&[&NEEDS[..], &[Feature::IndicesAsData]].concat(), |gl| {
        let dots = Dots::new(gl)?;
        let indices = IndexBuffer::<u32>::zeroed(gl, 2)?;
        capture(&capturing(gl, &["whole"])?, Topology::Points, &dots.array().build()?, 3..5, &indices)?;
        let array = dots.array().indices(&indices).build()?;
        if !gl.capabilities().has_robust_access() {
            assert_rule(dots.draw(&array, ..), Rule::UnverifiedIndices);
        }
        indices.rescan()?;
        assert_error!(dots.draw(&array, ..), Error::IndexOutOfRange { index: 8, .. });
        Ok(())
    });
}

#[test]
fn qualifiers_choose_the_buffers_and_strides() {
    check(&[Feature::Glsl(GlslVersion::desktop(440))], |gl| {
        let text = "#version 440
            layout(xfb_buffer = 1, xfb_offset = 4, xfb_stride = 12) out float value;
            void main() { value = float(gl_VertexID + 1); }";
        let program = Program::builder(gl).source(Stage::Vertex, text).build()?;
        assert_eq!(program.capture_strides(), [0, 12]);
        let vertices = VertexArray::builder(&program).vertex_count(2).build()?;
        let into = Buffer::new(gl, &[9f32; 6])?;
        assert_rule(capture(&program, Topology::Points, &vertices, .., &into), Rule::CaptureLayout);
        capture_to(&program, &vertices, &Capture::new(gl, [into.slice(..0)?, into.slice(..)?])?)?;
        assert_eq!(into.read()?, [9.0, 1.0, 9.0, 9.0, 2.0, 9.0]);
        Ok(())
    });
}

fn capture_to(program: &Program, vertices: &VertexArray, into: &Capture) -> Result<(), Error> {
    let pipeline = Pipeline::builder(program).topology(Topology::Points).discard_fragments(true).build()?;
    Framebuffer::offscreen(program.context(), 1, 1)?.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw_captured_to(vertices, .., into)
    })
}

#[test]
fn outputs_go_to_several_buffers_and_ranges() {
    fn apart(gl: &Context, second: &[&str]) -> Result<Program, Error> {
        let text = "in float column; out float twice; out vec2 both; out float half_of;
            void main() { twice = 2.0 * column; both = vec2(column, -column); half_of = column / 2.0; gl_Position = vec4(0.0); }";
        let builder = Program::builder(gl).source(Stage::Vertex, portable(text));
        builder.capture(["twice"]).capture_apart(second.iter().copied()).build()
    }
    let two_dots = |program: &Program| {
        VertexArray::builder(program).attribute("column", &Buffer::new(program.context(), &[2f32, 6.0])?).build()
    };
    check(&NEEDS, |gl| {
        let program = apart(gl, &["both"])?;
        assert_eq!(program.capture_strides(), [4, 8]);
        let vertices = two_dots(&program)?;
        let first = Buffer::<f32>::zeroed(gl, 3)?;
        let second = Buffer::<f32>::zeroed(gl, 4)?;
        capture_to(&program, &vertices, &Capture::new(gl, [first.slice(1..)?, second.slice(..)?])?)?;
        assert_eq!((first.read()?, second.read()?), (vec![0.0, 4.0, 12.0], vec![2.0, -2.0, 6.0, -6.0]));
        let attempt = |ranges: &[BufferSlice]| capture_to(&program, &vertices, &Capture::new(gl, ranges)?);
        assert_error!(attempt(&[first.slice(..)?, second.slice(1..)?]), Error::OutOfRange { .. });
        assert_rule(attempt(&[second.slice(..2)?, second.slice(..)?]), Rule::OverlappingCopy);
        assert_rule(attempt(&[first.slice(..)?]), Rule::CaptureLayout);
        Ok(())
    });
    check(&[Feature::CaptureStreams, MODERN], |gl| {
        let program = apart(gl, &["half_of", "both"])?;
        let buffers = [Buffer::<f32>::zeroed(gl, 2)?, Buffer::<f32>::zeroed(gl, 6)?];
        capture_to(&program, &two_dots(&program)?, &Capture::new(gl, &buffers)?)?;
        assert_eq!(buffers[1].read()?, [1.0, 2.0, -2.0, 3.0, 6.0, -6.0]);
        Ok(())
    });
}

#[test]
fn a_capture_is_drawn_with_as_many_vertices_as_it_wrote() {
    check(&[Feature::CaptureDraws, MODERN], |gl| {
        gl.require(Feature::CaptureDraws)?;
        let geometry = "layout(points) in; layout(points, max_vertices = 1) out; in float given[]; out float kept;
            void main() { kept = given[0]; if (kept > 4.5) EmitVertex(); }";
        let program = Program::builder(gl)
            .source(Stage::Vertex, portable("in float column; out float given; void main() { given = column; }"))
            .source(Stage::Geometry, portable(geometry))
            .capture(["kept"])
            .build()?;
        let dots = Dots::new(gl)?;
        let kept = Buffer::<Dot>::zeroed(gl, 8)?;
        let capture = Capture::new(gl, [&kept])?;
        let array = VertexArray::builder(&dots.program).vertices(&kept).build()?;
        assert_rule(dots.show(|pass| pass.draw_capture(&array, &capture, 0)), Rule::NothingCaptured);
        capture_to(&program, &dots.array().build()?, &capture)?;
        assert_eq!(dots.show(|pass| pass.draw_capture(&array, &capture, 0))?, ".....###");
        let short = VertexArray::builder(&dots.program).attribute("column", &Buffer::<f32>::zeroed(gl, 7)?).build()?;
        assert_error!(dots.show(|pass| pass.draw_capture(&short, &capture, 0)), Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn a_capture_with_restarts_must_fit_its_buffer_exactly() {
    check(&[Feature::TransformFeedback, MODERN, Feature::CaptureAnyDraw, Feature::PrimitiveRestart], |gl| {
        let program = capturing(gl, &["twice"])?;
        let restart = u16::MAX;
        let strips = Dots::new(gl)?.indexed(&[restart, 0, 1, 2, restart, restart, 3, restart, 4, 5, restart])?;
        let builder = Pipeline::builder(&program).topology(Topology::LineStrip).primitive_restart(true);
        let pipeline = builder.discard_fragments(true).build()?;
        let capture_into = |into: &Buffer<f32>| {
            Framebuffer::offscreen(gl, 1, 1)?.render(|pass| {
                pass.set_pipeline(&pipeline)?;
                pass.draw_captured(&strips, .., into)
            })
        };
        let into = Buffer::zeroed(gl, 6)?;
        capture_into(&into)?;
        assert_eq!(into.read()?, [0.0, 2.0, 2.0, 4.0, 8.0, 10.0]);
        assert_error!(capture_into(&Buffer::zeroed(gl, 5)?), Error::OutOfRange { .. });
        Ok(())
    });
}

/// GL 4.6, section 13.3.2: each line or triangle is captured by itself.
#[test]
fn a_strip_a_loop_and_a_fan_need_room_for_their_separate_primitives() {
    let cases = [(Topology::LineLoop, 8), (Topology::TriangleStrip, 6), (Topology::TriangleFan, 6)];
    check(&[Feature::TransformFeedback, MODERN, Feature::CaptureAnyDraw], |gl| {
        let program = capturing(gl, &["twice"])?;
        let array = Dots::new(gl)?.array().build()?;
        for (topology, vertices) in cases {
            let into = Buffer::<f32>::zeroed(gl, vertices)?;
            capture(&program, topology, &array, 1..5, &into)?;
            assert!(!into.read()?.contains(&0.0), "{topology:?} left a gap");
            let short = Buffer::<f32>::zeroed(gl, vertices - 1)?;
            assert_error!(capture(&program, topology, &array, 1..5, &short), Error::OutOfRange { .. });
        }
        Ok(())
    });
}

#[test]
fn each_vertex_stream_of_a_capture_is_drawn_with_its_own_count() {
    let vertex = "#version 400\nin float column; out float given; void main() { given = column; }";
    let geometry = "#version 400
        layout(points) in; layout(points, max_vertices = 1) out; in float given[];
        layout(stream = 0) out float low; layout(stream = 1) out float high;
        void main() {
            if (given[0] < 4.5) { low = given[0]; EmitStreamVertex(0); } else { high = given[0]; EmitStreamVertex(1); }
        }";
    check(&[Feature::CaptureDraws, Feature::CaptureStreams, Feature::Glsl(GlslVersion::desktop(400))], |gl| {
        let builder = Program::builder(gl).source(Stage::Vertex, vertex).source(Stage::Geometry, geometry);
        let program = builder.capture(["low"]).capture_apart(["high"]).build()?;
        let dots = Dots::new(gl)?;
        let buffers = [Buffer::<Dot>::zeroed(gl, 8)?, Buffer::<Dot>::zeroed(gl, 8)?];
        let capture = Capture::new(gl, &buffers)?;
        capture_to(&program, &dots.array().build()?, &capture)?;
        for (stream, expected) in [(0, "#####..."), (1, ".....###")] {
            let array = VertexArray::builder(&dots.program).vertices(&buffers[stream as usize]).build()?;
            assert_eq!(dots.show(|pass| pass.draw_capture(&array, &capture, stream))?, expected);
        }
        Ok(())
    });
}
