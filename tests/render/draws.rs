use gl_safe::*;

use crate::support::*;

#[test]
fn ranges_draw_exactly_their_vertices() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let plain = dots.array().build()?;
        let indexed = dots.indexed(&[7u8, 0, 2, 4])?;
        assert_eq!(
            [dots.draw(&plain, ..)?, dots.draw(&plain, 2..5)?, dots.draw(&plain, 8..8)?],
            ["########", "..###...", "........"]
        );
        assert_eq!(
            [dots.draw(&indexed, ..)?, dots.draw(&dots.indexed(&[7u16, 0, 2, 4])?, 1..3)?],
            ["#.#.#..#", "#.#....."]
        );
        for (start, end) in [(0, 9), (9, 9), (3, 2), (1, u32::MAX)] {
            assert_error!(dots.draw(&plain, start..end), Error::OutOfRange { .. });
            assert_error!(dots.draw(&indexed, start..end), Error::OutOfRange { .. });
        }
        Ok(())
    });
}

#[test]
fn an_index_past_the_vertices_is_refused_only_where_it_is_drawn() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let indices = IndexBuffer::new(gl, &[0u16, 1, 8, 3])?;
        dots.vertices.set_label("dots").and(indices.set_label("order"))?;
        let array = dots.array().indices(&indices).build()?;
        let message = dots.draw(&array, ..).unwrap_err().to_string();
        assert_eq!(message, "index 8 at position 2 of buffer \"order\" is outside the 8 vertices of buffer \"dots\"");
        assert_eq!([dots.draw(&array, 0..2)?, dots.draw(&array, 3..4)?], ["##......", "...#...."]);
        indices.write(2, &[7])?;
        assert_eq!(dots.draw(&array, ..)?, "##.#...#");
        let rewritten_in_the_pass =
            dots.show(|pass| pass.draw(&array).and(indices.write(0, &[u16::MAX])).and_then(|()| pass.draw(&array)));
        assert_error!(rewritten_in_the_pass, Error::IndexOutOfRange { index: 65_535, position: 0, .. });
        Ok(())
    });
}

#[test]
fn a_base_vertex_moves_the_indices_either_way() {
    check(&[Feature::BaseVertex], |gl| {
        let dots = Dots::new(gl)?;
        let array = dots.indexed(&[0u16, 2, 100, 103])?;
        assert_eq!(dots.draw(&array, Draw::range(0..2).base_vertex(5))?, ".....#.#");
        assert_eq!(dots.draw(&array, Draw::range(2..4).base_vertex(-100))?, "#..#....");
        for (range, base) in [(0..2, 6), (0..2, -1), (2..4, -101), (0..4, -100), (0..2, i32::MAX), (0..2, i32::MIN)] {
            assert_error!(dots.draw(&array, Draw::range(range).base_vertex(base)), Error::IndexOutOfRange { .. });
        }
        assert_rule(dots.draw(&dots.array().build()?, Draw::all().base_vertex(1)), Rule::NeedsIndices);
        Ok(())
    });
}

#[test]
fn the_restart_index_splits_strips_only_in_a_pipeline_that_restarts() {
    fn strips<I: Index + From<u8>>(gl: &Context) -> Result<(), Error> {
        let program = program(gl, COVER, "void main() { color = vec4(1.0); }")?;
        let corners = corners(gl, &[-1.0, -0.5, 0.5, 1.0].map(|x| [[x, -1.0], [x, 1.0]]).concat())?;
        let indices = [0, 1, 2, 3, 9, 4, 5, 6, 7].map(|index| if index == 9 { I::RESTART } else { index.into() });
        let array =
            VertexArray::builder(&program).vertices(&corners).indices(&IndexBuffer::new(gl, &indices)?).build()?;
        let target = Framebuffer::offscreen(gl, 4, 1)?;
        let strip = Pipeline::builder(&program).topology(Topology::TriangleStrip);
        target.render(|pass| {
            pass.set_pipeline(&strip.clone().primitive_restart(true).build()?)?;
            pass.draw(&array)?;
            pass.set_pipeline(&strip.build()?)?;
            assert_error!(pass.draw(&array), Error::IndexOutOfRange { position: 4, .. });
            Ok(())
        })?;
        assert_eq!(picture(&target)?, "#..#");
        Ok(())
    }
    check(&[Feature::PrimitiveRestart], |gl| strips::<u8>(gl).and(strips::<u16>(gl)).and(strips::<u32>(gl)));
}

fn shifted(gl: &Context) -> Result<(Dots, Buffer<Shift>), Error> {
    Ok((
        Dots::placed(gl, "in float shift;", "column + shift")?,
        Buffer::new(gl, &[0.0, 3.0, 6.0].map(|shift| Shift { shift }))?,
    ))
}

#[test]
fn instances_read_their_own_buffer_and_stop_at_its_end() {
    check(&[Feature::Instancing, Feature::InstanceAttributes], |gl| {
        let (dots, shifts) = shifted(gl)?;
        let array = dots.array().instances(&shifts).build()?;
        let indexed = dots.array().instances(&shifts).indices(&IndexBuffer::new(gl, &[1u8])?).build()?;
        assert_eq!(
            [dots.draw(&array, 0..2)?, dots.draw(&array, Draw::range(0..1).instances(2))?],
            ["##.##.##", "#..#...."]
        );
        assert_eq!(
            [dots.draw(&indexed, ..)?, dots.draw(&indexed, Draw::all().instances(0))?],
            [".#..#..#", "........"]
        );
        assert_error!(dots.draw(&array, Draw::all().instances(4)), Error::OutOfRange { unit: "instances", .. });
        assert_error!(dots.draw(&array, Draw::all().instances(2).base_instance(u32::MAX)), Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn a_base_instance_skips_instances() {
    check(&[Feature::BaseInstance], |gl| {
        let (dots, shifts) = shifted(gl)?;
        let array = dots.array().instances(&shifts);
        assert_eq!(dots.draw(&array.build()?, Draw::range(0..1).base_instance(1))?, "...#..#.");
        let indexed = array.indices(&IndexBuffer::new(gl, &[0u8])?).build()?;
        assert_eq!(dots.draw(&indexed, Draw::all().base_instance(2).base_vertex(1))?, ".......#");
        assert_error!(dots.draw(&indexed, Draw::all().base_instance(2).instances(2)), Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn a_draw_needs_no_vertex_buffer() {
    check(&[MODERN], |gl| {
        let dots = Dots::placed(gl, "", "float(gl_VertexID + 4 * gl_InstanceID)")?;
        let empty = VertexArray::builder(&dots.program);
        assert_rule(dots.draw(&empty.build()?, ..), Rule::NoVertexCount);
        assert_eq!(dots.draw(&empty.build()?, Draw::range(1..3).instances(2))?, ".##..##.");
        assert_eq!(dots.draw(&empty.clone().vertex_count(3).build()?, ..)?, "###.....");
        assert_error!(dots.draw(&empty.build()?, 0..u32::MAX), Error::LimitExceeded { limit: Limit::MaxDrawCount, .. });
        assert_eq!(dots.draw(&empty.indices(&IndexBuffer::new(gl, &[5u8, 200])?).build()?, ..)?, ".....#..");
        Ok(())
    });
}

#[test]
fn a_multi_draw_draws_all_of_its_ranges_or_none() {
    check(&[Feature::MultiDraw], |gl| {
        let dots = Dots::new(gl)?;
        let plain = dots.array().build()?;
        let indexed = dots.indexed(&[7u16, 6, 5, 4, 8])?;
        let draws = [Draw::range(0..1), Draw::range(2..4)];
        assert_eq!(dots.show(|pass| pass.multi_draw(&plain, &draws).and(pass.multi_draw(&plain, &[])))?, "#.##....");
        assert_eq!(dots.show(|pass| pass.multi_draw(&indexed, &draws))?, "....##.#");
        let refused = dots.show(|pass| {
            assert_error!(pass.multi_draw(&indexed, &[draws[0], Draw::all()]), Error::IndexOutOfRange { .. });
            assert_rule(pass.multi_draw(&plain, &[Draw::all().instances(2)]), Rule::MultiDrawInstances);
            Ok(())
        });
        assert_eq!(refused?, "........");
        Ok(())
    });
}

#[test]
fn indirect_commands_from_the_cpu_are_checked_as_draws_are() {
    check(&[Feature::IndirectDraws], |gl| {
        let dots = Dots::new(gl)?;
        let plain = dots.array().build()?;
        let indexed = dots.indexed(&[0u16, 1])?;
        let command = |first, count| DrawCommand { first, count, instances: 1, base_instance: 0 };
        let commands = IndirectBuffer::new(gl, &[command(0, 1), command(4, 2), command(7, u32::MAX)])?;
        assert_eq!(dots.show(|pass| pass.draw_indirect(&plain, &commands, ..2))?, "#...##..");
        assert_error!(dots.show(|pass| pass.draw_indirect(&plain, &commands, ..)), Error::OutOfRange { .. });
        assert_error!(dots.show(|pass| pass.draw_indirect(&plain, &commands, 3..4)), Error::OutOfRange { .. });
        assert_rule(dots.show(|pass| pass.draw_indirect(&indexed, &commands, ..1)), Rule::HasIndices);
        commands.write(2, &[command(7, 1)])?;
        assert_eq!(dots.show(|pass| pass.draw_indirect(&plain, &commands, 2..))?, ".......#");

        let bases = [2, 6, 7].map(|base_vertex| IndexedDrawCommand {
            count: 2,
            instances: 1,
            base_vertex,
            ..Default::default()
        });
        let commands = IndirectBuffer::new(gl, &bases)?;
        assert_eq!(dots.show(|pass| pass.draw_indirect(&dots.indexed(&[1u16, 1])?, &commands, 1..2))?, ".......#");
        assert_eq!(dots.show(|pass| pass.draw_indirect(&indexed, &commands, ..2))?, "..##..##");
        let bug = DriverBug {
            name: "ANGLE on lavapipe reads each index of an indirect draw as 0",
            releases: &[ANGLE_2_1],
            is_symptom: |row: &&str| *row == "..#...#.",
        };
        // SAFETY: `draw_indirect` has just accepted these commands.
        let unchecked = dots.show(|pass| unsafe { pass.draw_indirect_unchecked(&indexed, &commands, ..2) })?;
        bug.expect(gl, &unchecked, "..##..##");
        assert_error!(dots.show(|pass| pass.draw_indirect(&indexed, &commands, 2..)), Error::IndexOutOfRange { .. });
        assert_rule(dots.show(|pass| pass.draw_indirect(&plain, &commands, ..1)), Rule::NeedsIndices);
        Ok(())
    });
}

/// The middle of each side of a square whose corners are the vertices, from the bottom counter-clockwise, and then the
/// middle of the upper left and lower right halves.
fn sides_drawn(gl: &Context, topology: Topology, indices: &[u8]) -> Result<String, Error> {
    let program = program(gl, COVER, "void main() { color = vec4(1.0); }")?;
    let corners =
        corners(gl, &[[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(|corner| corner.map(|it| it * 0.9)))?;
    let array = VertexArray::builder(&program).vertices(&corners).indices(&IndexBuffer::new(gl, indices)?).build()?;
    let target = Framebuffer::offscreen(gl, 10, 10)?;
    let pipeline = Pipeline::builder(&program).topology(topology).build()?;
    target.render(|pass| pass.set_pipeline(&pipeline).and_then(|()| pass.draw(&array)))?;
    let image = target.read_image()?;
    let is_filled = format!("{topology:?}").contains("Triangle");
    let places = if is_filled { &[(3, 2), (7, 6)][..] } else { &[(5, 9), (9, 5), (5, 0), (0, 5)] };
    Ok(places.iter().map(|&(x, y)| if image.pixel(x, y) == WHITE { '#' } else { '.' }).collect())
}

#[test]
fn each_topology_joins_its_vertices() {
    check(&[], |gl| {
        assert_eq!(sides_drawn(gl, Topology::Lines, &[0, 1, 2, 3])?, "#.#.");
        assert_eq!(sides_drawn(gl, Topology::LineStrip, &[0, 1, 2, 3])?, "###.");
        assert_eq!(sides_drawn(gl, Topology::LineLoop, &[0, 1, 2, 3])?, "####");
        assert_eq!(sides_drawn(gl, Topology::Triangles, &[0, 1, 2, 3])?, ".#");
        assert_eq!(sides_drawn(gl, Topology::TriangleFan, &[0, 1, 2, 3])?, "##");
        assert_eq!(sides_drawn(gl, Topology::TriangleStrip, &[1, 2, 0, 3])?, "##");
        Ok(())
    });
}

#[test]
fn topologies_with_adjacency_skip_the_neighbours() {
    check(&[Feature::GeometryShaders], |gl| {
        assert_eq!(sides_drawn(gl, Topology::LinesAdjacency, &[0, 1, 2, 3])?, ".#..");
        assert_eq!(sides_drawn(gl, Topology::LineStripAdjacency, &[0, 1, 2, 3, 0])?, ".##.");
        assert_eq!(sides_drawn(gl, Topology::TrianglesAdjacency, &[0, 1, 2, 1, 3, 1])?, "#.");
        assert_eq!(sides_drawn(gl, Topology::TriangleStripAdjacency, &[1, 0, 2, 0, 0, 0, 3, 0])?, "##");
        Ok(())
    });
}

#[test]
fn empty_ranges_of_a_multi_draw_hide_nothing_wherever_they_are() {
    let lists: [&[std::ops::Range<u32>]; 3] =
        [&[0..0, 1..2, 4..6], &[3..3, 7..7, 1..2, 2..2, 4..6, 0..0], &[1..2, 4..6]];
    check(&[Feature::MultiDraw], |gl| {
        let dots = Dots::new(gl)?;
        for array in [dots.array().build()?, dots.indexed(&[0u8, 1, 2, 3, 4, 5, 6, 7])?] {
            for list in lists {
                let draws: Vec<_> = list.iter().cloned().map(Draw::range).collect();
                assert_eq!(dots.show(|pass| pass.multi_draw(&array, &draws))?, ".#..##..", "{list:?}");
            }
            assert_eq!(dots.show(|pass| pass.multi_draw(&array, &[Draw::range(0..0)]))?, "........");
            assert_eq!(dots.show(|pass| pass.multi_draw(&array, &[]))?, "........");
        }
        Ok(())
    });
}

#[test]
fn empty_commands_of_an_indirect_draw_hide_nothing() {
    check(&[Feature::IndirectDraws], |gl| {
        let dots = Dots::new(gl)?;
        let command = |first, count, instances| DrawCommand { first, count, instances, base_instance: 0 };
        let commands = [command(0, 0, 1), command(0, 1, 0), command(1, 1, 1), command(2, 0, 1), command(4, 2, 1)];
        let commands = IndirectBuffer::new(gl, &commands)?;
        assert_eq!(dots.show(|pass| pass.draw_indirect(&dots.array().build()?, &commands, ..))?, ".#..##..");
        Ok(())
    });
}

#[test]
fn each_range_of_a_multi_draw_keeps_its_draw_id_beside_empty_ones() {
    let numbering = Feature::Extension(sys::gl::extensions::GL_ARB_shader_draw_parameters);
    check(&[numbering], |gl| {
        gl.require(numbering)?;
        let vertex = "#extension GL_ARB_shader_draw_parameters : require
            void main() { gl_PointSize = 1.0; gl_Position = vec4((float(gl_DrawIDARB) + 0.5) / 4.0 - 1.0, 0, 0, 1); }";
        let program = modern(gl, vertex, "void main() { color = vec4(1); }")?;
        let pipeline = Pipeline::builder(&program).topology(Topology::Points).build()?;
        let indexed = VertexArray::builder(&program).indices(&IndexBuffer::new(gl, &[0u16])?).build()?;
        for array in [VertexArray::builder(&program).build()?, indexed] {
            for (counts, expected) in [([0, 0, 1, 0, 1], "..#.#..."), ([1, 0, 0, 1, 1], "#..##...")] {
                let target = Framebuffer::offscreen(gl, 8, 1)?;
                target.render(|pass| {
                    pass.set_pipeline(&pipeline)?;
                    pass.multi_draw(&array, &counts.map(|count| Draw::range(0..count)))
                })?;
                assert_eq!(picture(&target)?, expected);
            }
        }
        Ok(())
    });
}

#[test]
fn with_no_vertex_buffer_an_index_is_only_a_value_of_the_vertex_id() {
    let vertex = "void main() { gl_PointSize = 1.0; gl_Position = vec4((float(gl_VertexID - 1000) + 0.5) / 2.0 - 1.0, 0, 0, 1); }";
    check(&[MODERN], |gl| {
        let program = modern(gl, vertex, "void main() { color = vec4(1); }")?;
        let pipeline = Pipeline::builder(&program).topology(Topology::Points).build()?;
        let array = VertexArray::builder(&program).indices(&IndexBuffer::new(gl, &[1003u16, 1001])?).build()?;
        let target = drawn_row(&pipeline, &array, 4, |_| Ok(()))?;
        assert_eq!(picture(&target)?, ".#.#");
        Ok(())
    });
}
