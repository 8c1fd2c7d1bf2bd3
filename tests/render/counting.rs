//! Timestamps, statistics, and the results of queries that stay on the GPU.

use gl_safe::*;

use crate::support::*;

#[test]
fn timestamps_lie_between_two_reads_of_the_clock() {
    check(&[Feature::GpuClock, Feature::BlockingWaits], |gl| {
        gl.require(Feature::BlockingWaits)?;
        let painter = Painter::new(gl)?;
        let before = Query::new(gl, QueryKind::Timestamp)?;
        let after = Query::new(gl, QueryKind::Timestamp)?;
        assert_rule(before.result(), Rule::QueryEmpty);
        assert_rule(before.measure(|| Ok(())), Rule::QueryKind);
        assert_rule(Query::new(gl, QueryKind::TimeElapsed)?.stamp(), Rule::QueryKind);
        gl.take_clock_jump()?;
        let start = gl.gpu_time()?;
        Framebuffer::offscreen(gl, 64, 64)?.render(|pass| {
            before.stamp()?;
            painter.fill(pass, &painter.plain, RED)?;
            after.stamp()
        })?;
        let times = [start, before.elapsed()?, after.elapsed()?, gl.gpu_time()?];
        assert!(times.is_sorted() && times[0] < times[3], "{times:?}");
        assert!(!gl.take_clock_jump()?);
        Ok(())
    });
}

#[test]
fn each_statistic_counts_its_stage() {
    // The square has two triangles of four vertices, on 16 pixels. A driver may shade some twice.
    let cases = [
        (QueryKind::AnySamplesConservative, None, 1..=1),
        (QueryKind::VerticesSubmitted, None, 6..=6),
        (QueryKind::PrimitivesSubmitted, None, 2..=2),
        (QueryKind::VertexInvocations, None, 4..=6),
        (QueryKind::ClippingInputs, None, 2..=2),
        (QueryKind::ClippingOutputs, None, 2..=4),
        (QueryKind::FragmentInvocations, None, 16..=64),
        (QueryKind::TessControlPatches, Some(Feature::Tessellation), 0..=0),
        (QueryKind::TessEvaluationInvocations, Some(Feature::Tessellation), 0..=0),
        (QueryKind::GeometryInvocations, Some(Feature::GeometryShaders), 0..=0),
        (QueryKind::GeometryPrimitives, Some(Feature::GeometryShaders), 0..=0),
        (QueryKind::ComputeInvocations, Some(Feature::Compute), 0..=0),
        (QueryKind::CaptureOverflow, None, 0..=0),
    ];
    for (kind, stage, expected) in cases {
        check_async(&[kind.feature(), stage.unwrap_or(Feature::Drawing)], async move |gl| {
            let query = Query::new(gl, kind)?;
            let painter = Painter::new(gl)?;
            Framebuffer::offscreen(gl, 4, 4)?
                .render(|pass| query.measure(|| painter.fill(pass, &painter.plain, RED)))?;
            let bug = DriverBug {
                name: "softpipe counts each draw as one primitive",
                releases: if kind == QueryKind::PrimitivesSubmitted { &[SOFTPIPE_22_3] } else { &[] },
                is_symptom: |count| *count == 1,
            };
            let count = query.result_async().await?;
            bug.expect(gl, count, count.clamp(*expected.start(), *expected.end()));
            Ok(())
        });
    }
}

#[test]
fn each_vertex_stream_is_counted_apart() {
    check(&[Feature::CaptureStreams, Feature::Glsl(GlslVersion::desktop(400))], |gl| {
        let geometry = "#version 400
            layout(points) in; layout(points, max_vertices = 3) out;
            layout(stream = 0) out float first; layout(stream = 1) out float second;
            void main() { first = 1.0; EmitStreamVertex(0); second = 2.0; EmitStreamVertex(1); second = 3.0; EmitStreamVertex(1); }";
        let vertex = Shader::new(gl, Stage::Vertex, "#version 400\nvoid main() {}")?;
        let geometry = Shader::new(gl, Stage::Geometry, geometry)?;
        let program = Program::builder(gl)
            .shader(&vertex)
            .shader(&geometry)
            .capture(["first"])
            .capture_apart(["second"])
            .build()?;
        let pipeline = Pipeline::builder(&program).topology(Topology::Points).discard_fragments(true).build()?;
        let points = VertexArray::builder(&program).vertex_count(2).build()?;
        let buffers = [Buffer::<f32>::zeroed(gl, 8)?, Buffer::zeroed(gl, 8)?];
        let capture = Capture::new(gl, &buffers)?;
        let first = Query::for_stream(gl, QueryKind::PrimitivesCaptured, 0)?;
        let second = Query::for_stream(gl, QueryKind::PrimitivesCaptured, 1)?;
        Framebuffer::offscreen(gl, 1, 1)?.render(|pass| {
            pass.set_pipeline(&pipeline)?;
            first.measure(|| second.measure(|| pass.draw_captured_to(&points, .., &capture)))
        })?;
        assert_eq!([first.result()?, second.result()?], [2, 4]);
        assert_rule(
            first.measure(|| Query::new(gl, QueryKind::PrimitivesCaptured)?.measure(|| Ok(()))),
            Rule::QueryActive,
        );
        assert_rule(Query::for_stream(gl, QueryKind::SamplesPassed, 0), Rule::QueryKind);
        assert_error!(Query::for_stream(gl, QueryKind::PrimitivesCaptured, u32::MAX), Error::LimitExceeded { .. });
        Ok(())
    });
}

#[test]
fn a_result_is_written_to_a_buffer_in_either_width() {
    check(&[Feature::QueryBuffers], |gl| {
        let query = Query::new(gl, QueryKind::SamplesPassed)?;
        let painter = Painter::new(gl)?;
        let buffer = Buffer::new(gl, &[7u32; 4])?;
        Framebuffer::offscreen(gl, 4, 4)?.render(|pass| query.measure(|| painter.fill(pass, &painter.plain, RED)))?;
        query.write_result(buffer.slice(..1)?)?;
        query.write_result(buffer.slice(2..)?)?;
        assert_eq!(buffer.read()?, [16, 7, 16, 0]);
        assert_eq!(query.result()?, 16);
        assert_rule(Query::new(gl, query.kind())?.write_result(buffer.slice(..1)?), Rule::QueryEmpty);
        assert_error!(query.write_result(&buffer), Error::SizeMismatch { .. });
        assert_rule(query.write_result(buffer.slice(1..3)?), Rule::RangeAlignment);
        Ok(())
    });
}

#[test]
fn an_inverted_condition_draws_what_the_plain_one_does_not() {
    check(&[Feature::InvertedConditions, Feature::OcclusionQueries], |gl| {
        let dots = Dots::new(gl)?;
        let array = dots.array().build()?;
        let seen = Query::new(gl, QueryKind::AnySamplesPassed)?;
        let hidden = Query::new(gl, QueryKind::AnySamplesPassed)?;
        let drawn = dots.show(|pass| {
            seen.measure(|| pass.draw_with(&array, 0..1))?;
            hidden.measure(|| Ok(()))?;
            pass.draw_unless(&seen, &array, 2..3)?;
            pass.draw_unless(&hidden, &array, 4..5)
        });
        assert_eq!(drawn?, "#...#...");
        Ok(())
    });
}

#[test]
fn a_count_in_a_buffer_ends_a_range_of_commands_and_never_extends_it() {
    check(&[Feature::IndirectCount], |gl| {
        let dots = Dots::new(gl)?;
        let plain = dots.array().build()?;
        let indexed = dots.indexed(&[7u16, 6, 5, 4])?;
        let commands = [0, 1, 2, 3].map(|first| DrawCommand { count: 1, instances: 1, first, base_instance: 0 });
        let by_index =
            commands.map(|it| IndexedDrawCommand { count: 1, instances: 1, first: it.first, ..Default::default() });
        let commands = IndirectBuffer::new(gl, &commands)?;
        let by_index = IndirectBuffer::new(gl, &by_index)?;
        let counts = Buffer::new(gl, &[0u32, 1, 1000])?;
        for (at, expected) in ["........", ".#......", ".##....."].into_iter().enumerate() {
            let count = counts.slice(at..)?;
            assert_eq!(dots.show(|pass| pass.draw_indirect_counted(&plain, &commands, 1..3, &count))?, expected);
            // SAFETY: each command reads one index that exists.
            let drawn =
                dots.show(|pass| unsafe { pass.draw_indirect_counted_unchecked(&indexed, &by_index, 1..3, &count) })?;
            assert_eq!(drawn, expected.chars().rev().collect::<String>());
        }
        let draw = |count| dots.show(|pass| pass.draw_indirect_counted(&plain, &commands, .., count));
        assert_eq!(draw(counts.slice(..)?)?, "........");
        // The count of 0 must not reach a draw that has none.
        assert_eq!(dots.show(|pass| pass.draw_indirect(&plain, &commands, ..))?, "####....");
        assert_error!(draw(counts.slice(3..)?), Error::SizeMismatch { .. });
        assert_rule(draw(counts.slice(..)?.slice(2..)?), Rule::RangeAlignment);
        commands.write(3, &[DrawCommand { count: 99, instances: 1, ..Default::default() }])?;
        assert_error!(draw(counts.slice(..)?), Error::OutOfRange { .. });
        Ok(())
    });
}
