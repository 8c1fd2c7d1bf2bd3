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
    check(&NEEDS, |gl| {
        let (program, array, into) =
            (capturing(gl, &["both", "twice"])?, Dots::new(gl)?.array().build()?, Buffer::<[f32; 3]>::zeroed(gl, 3)?);
        let written = Query::new(gl, QueryKind::PrimitivesCaptured)?;
        written.measure(|| capture(&program, Topology::Points, &array, 2..4, &into))?;
        assert_eq!((into.read()?, written.result()?), (vec![[2.0, -2.0, 4.0], [3.0, -3.0, 6.0], [0.0; 3]], 2));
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
        let (program, dots) = (capturing(gl, &["twice"])?, Dots::new(gl)?);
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
    check(&NEEDS, |gl| {
        let (dots, indices) = (Dots::new(gl)?, IndexBuffer::<u32>::zeroed(gl, 2)?);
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
fn an_indexed_strip_is_captured_as_separate_primitives() {
    check(&[Feature::CaptureAnyDraw, MODERN], |gl| {
        let (program, into) = (capturing(gl, &["twice"])?, Buffer::<f32>::zeroed(gl, 4)?);
        capture(&program, Topology::LineStrip, &Dots::new(gl)?.indexed(&[3u8, 1, 2])?, .., &into)?;
        assert_eq!(into.read()?, [6.0, 2.0, 2.0, 4.0]);
        Ok(())
    });
}

#[test]
fn qualifiers_that_move_the_captured_outputs_are_refused() {
    check(&[Feature::Glsl(GlslVersion::desktop(440))], |gl| {
        let build = |layout| {
            let text = format!(
                "#version 440\nlayout({layout}, xfb_offset = 0) out float value; void main() {{ value = 1.0; }}"
            );
            Program::builder(gl).source(Stage::Vertex, text).capture(["value"]).build()
        };
        build("xfb_stride = 4")?;
        ["xfb_buffer = 1", "xfb_stride = 16"]
            .into_iter()
            .for_each(|layout| assert_rule(build(layout), Rule::CaptureLayout));
        Ok(())
    });
}

#[test]
fn primitive_restart_does_not_excuse_a_draw_without_indices_from_fitting() {
    check(&NEEDS, |gl| {
        let (program, array, into) =
            (capturing(gl, &["twice"])?, Dots::new(gl)?.array().build()?, Buffer::<f32>::zeroed(gl, 2)?);
        let pipeline = Pipeline::builder(&program).topology(Topology::Points).primitive_restart(true).build()?;
        let outcome = Framebuffer::offscreen(gl, 1, 1)?
            .render(|pass| pass.set_pipeline(&pipeline).and(pass.draw_captured(&array, .., &into)));
        assert_error!(outcome, Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn rewriting_handed_over_indices_makes_them_trusted_again() {
    check(&NEEDS, |gl| {
        let (dots, indices) = (Dots::new(gl)?, IndexBuffer::<u32>::zeroed(gl, 2)?);
        capture(&capturing(gl, &["whole"])?, Topology::Points, &dots.array().build()?, 3..5, &indices)?;
        let indices = indices.hand_over()?.receive(gl)?;
        indices.write(0, &[1, 9])?;
        assert_error!(dots.draw(&dots.array().indices(&indices).build()?, ..), Error::IndexOutOfRange { index: 9, .. });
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
