//! Vertices, indices and blocks that change on every frame.

use gl_safe::*;

use crate::support::*;

fn dots_at<const N: usize>(columns: [u8; N]) -> [Dot; N] {
    columns.map(|column| Dot { column: column.into() })
}

#[test]
fn a_stream_keeps_each_frames_vertices_until_they_are_drawn() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let mut stream = StreamBuffer::<Dot>::new(gl, 2)?;
        assert_eq!(stream.is_persistent(), gl.supports(Feature::BufferStorage) && gl.supports(Feature::Fences));
        let array = VertexArray::builder(&dots.program).vertices(&stream).build()?;
        let mut frames = Vec::new();
        for frame in 0..7 {
            let ranges = [stream.push(&[Dot { column: frame as f32 }])?, stream.push(&[Dot { column: 7.0 }])?];
            assert_error!(stream.push(&[Dot { column: 0.0 }]), Error::OutOfRange { .. });
            let target = Framebuffer::offscreen(gl, 8, 1)?;
            target.render(|pass| {
                pass.set_pipeline(&dots.pipeline).and(ranges.into_iter().try_for_each(|it| pass.draw_with(&array, it)))
            })?;
            stream.next_frame()?;
            frames.push(target);
        }
        for (frame, target) in frames.iter().enumerate() {
            assert_eq!(picture(target)?, format!("{}#{}#", ".".repeat(frame), ".".repeat(6 - frame)));
        }
        Ok(())
    });
}

#[test]
fn a_vertex_array_sees_only_this_frame_of_a_stream_and_needs_no_base_vertex() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let mut stream = StreamBuffer::<Dot>::new(gl, 3)?;
        let builder = VertexArray::builder(&dots.program).vertices(&stream);
        let plain = builder.build()?;
        let indexed = builder.indices(&IndexBuffer::new(gl, &[1u16, 0, 2])?).build()?;
        for frame in 0..5 {
            let lit =
                |count: usize| format!("{}{}{}", ".".repeat(frame), "#".repeat(count), ".".repeat(8 - frame - count));
            assert_eq!(dots.show(|pass| pass.draw(&plain))?, "........");
            assert_eq!(stream.push(&[0, 1].map(|step| Dot { column: (frame + step) as f32 }))?, 0..2);
            assert_eq!([dots.draw(&plain, ..)?, dots.draw(&indexed, 0..2)?], [lit(2), lit(2)]);
            assert_error!(dots.draw(&plain, 0..3), Error::OutOfRange { len: 2, .. });
            assert_error!(dots.show(|pass| pass.draw(&indexed)), Error::IndexOutOfRange { index: 2, len: 2, .. });
            assert_eq!(stream.push(&[Dot { column: (frame + 2) as f32 }])?, 2..3);
            assert_eq!(dots.show(|pass| pass.draw(&indexed))?, lit(3));
            stream.next_frame()?;
        }
        // A frame can also end inside a pass, between draws of another array.
        let fixed = dots.array().build()?;
        let shown = dots.show(|pass| {
            [1.0, 2.0, 4.0, 5.0].into_iter().try_for_each(|column| {
                stream.push(&[Dot { column }])?;
                pass.draw(&plain).and(stream.next_frame()).and(pass.draw_with(&fixed, 7..8))
            })
        });
        assert_eq!(shown?, ".##.##.#");
        Ok(())
    });
}

#[test]
fn streamed_instances_need_no_base_instance() {
    check(&[Feature::InstanceAttributes, Feature::Instancing], |gl| {
        let dots = Dots::placed(gl, "in float shift;", "column + shift")?;
        let mut stream = StreamBuffer::new(gl, 4)?;
        let array = dots.array().instances(&stream).vertex_count(1).build()?;
        for frame in 0..5 {
            stream.push(&[Shift { shift: frame as f32 }, Shift { shift: 7.0 }])?;
            assert_eq!(
                dots.show(|pass| pass.draw(&array))?,
                format!("{}#{}#", ".".repeat(frame), ".".repeat(6 - frame))
            );
            stream.next_frame()?;
        }
        Ok(())
    });
}

#[test]
fn a_growing_stream_keeps_what_its_frame_holds_and_what_earlier_draws_read() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let mut stream = StreamBuffer::growing(gl, 0)?;
        stream.set_label("sprites")?;
        let array = VertexArray::builder(&dots.program).vertices(&stream).build()?;
        // Each of the first frames is larger than the last, so the storage of every frame is outgrown.
        for pushes in [1, 3, 9, 40, 2, 2, 2, 2] {
            let shown = dots.show(|pass| {
                let first = stream.push(&dots_at([0]))?;
                pass.draw_with(&array, first)?;
                let undrawn = stream.push(&dots_at([pushes % 4 + 1]))?;
                for _ in 0..pushes {
                    stream.push(&dots_at([6, 6]))?;
                }
                let last = stream.push(&dots_at([7]))?;
                assert_eq!(last, 2 + 2 * u32::from(pushes)..3 + 2 * u32::from(pushes));
                pass.draw_with(&array, undrawn)?;
                pass.draw_with(&array, last)
            })?;
            assert_eq!(shown, ["##.....#", "#.#....#", "#..#...#", "#...#..#"][usize::from(pushes % 4)]);
            stream.next_frame()?;
            assert_error!(dots.draw(&array, 0..1), Error::OutOfRange { len: 0, .. });
        }
        assert!((83..=2 * 83).contains(&stream.capacity()));
        assert!(format!("{stream:?}").contains("sprites"));
        assert_error!(stream.push_with(usize::MAX, |_| Ok(())), Error::LimitExceeded { .. });
        Ok(())
    });
}

#[test]
fn a_caller_writes_in_place_and_only_what_it_wrote_is_appended() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let mut stream = StreamBuffer::new(gl, 5)?;
        let array = VertexArray::builder(&dots.program).vertices(&stream).build()?;
        stream.push(&dots_at([0]))?;
        let written = stream.push_with(4, |out| {
            assert!(out.is_empty());
            out.push(Dot { column: 2.0 })?;
            out.push_all(&dots_at([3, 5]))?;
            assert_error!(out.push_all(&dots_at([6, 7])), Error::OutOfRange { end: 5, len: 4, .. });
            assert_eq!(out.len(), 3);
            Ok(())
        });
        assert_eq!(written?, 1..4);
        assert_error!(stream.push_with(2, |_| Ok(())), Error::OutOfRange { .. });
        let failed = stream.push_with(1, |out| out.push(Dot { column: 7.0 }).and(Err(Error::OutOfMemory)));
        assert_error!(failed, Error::OutOfMemory);
        assert_eq!(stream.remaining(), 1);
        assert_eq!(dots.draw(&array, ..)?, "#.##.#..");
        Ok(())
    });
}

fn assert_streams_indices<I: Index + From<u8>>(gl: &Context) -> Result<(), Error> {
    let dots = Dots::new(gl)?;
    let mut indices = IndexStream::<I>::new(gl, 1)?;
    let array = dots.array().index_stream(&indices).build()?;
    for frame in 0..5 {
        assert_eq!(dots.draw(&array, ..)?, "........");
        assert_eq!(indices.push(&[frame, 7].map(I::from))?, 0..2);
        let lit = format!("{}#{}#", ".".repeat(frame.into()), ".".repeat(6 - usize::from(frame)));
        assert_eq!(dots.show(|pass| pass.draw(&array))?, lit);

        assert_eq!(indices.push(&[6, 8].map(I::from))?, 2..4);
        assert_eq!(dots.draw(&array, 0..2)?, lit);
        assert_eq!(dots.draw(&array, 1..3)?, "......##");
        assert_error!(dots.draw(&array, 2..4), Error::IndexOutOfRange { index: 8, position: 3, .. });
        assert_error!(dots.show(|pass| pass.draw(&array)), Error::IndexOutOfRange { index: 8, .. });
        assert_error!(dots.draw(&array, 4..5), Error::OutOfRange { len: 4, .. });
        indices.next_frame()?;
    }
    assert_eq!(indices.capacity(), 4);
    Ok(())
}

#[test]
fn streamed_indices_are_drawn_and_checked() {
    check(&[], |gl| assert_streams_indices::<u8>(gl).and(assert_streams_indices::<u16>(gl)));
    check(&[Feature::Indices32], |gl| assert_streams_indices::<u32>(gl));
}

#[test]
fn indices_are_checked_against_the_vertices_of_this_frame() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let mut vertices = StreamBuffer::growing(gl, 1)?;
        let mut indices = IndexStream::<u16>::new(gl, 1)?;
        let array = VertexArray::builder(&dots.program).vertices(&vertices).index_stream(&indices).build()?;
        let shown = dots.show(|pass| {
            for column in [1, 3, 5, 7] {
                let second = vertices.push(&dots_at([0, column]))?.start as u16 + 1;
                pass.draw_with(&array, indices.push(&[second])?)?;
            }
            vertices.next_frame()?;
            assert_error!(pass.draw_with(&array, 0..1), Error::IndexOutOfRange { index: 1, len: 0, .. });
            vertices.push(&dots_at([0, 2]))?;
            assert_error!(pass.draw_with(&array, 0..2), Error::IndexOutOfRange { index: 3, len: 2, .. });
            pass.draw_with(&array, 0..1)
        });
        assert_eq!(shown?, ".###.#.#");
        Ok(())
    });
}

#[derive(Block)]
struct Place {
    shift: f32,
}

#[test]
fn each_draw_reads_its_own_streamed_block_while_the_stream_grows() {
    check(&[MODERN, Feature::UniformBlocks], |gl| {
        let mut blocks = UniformStream::new(gl, 1)?;
        let dots = Dots::placed(gl, "layout(std140) uniform Place { float shift; };", "column + shift")?;
        let slot = dots.program.uniform_block::<Place>("Place")?;
        let array = dots.array().vertex_count(1).build()?;
        for (shifts, expected) in [([0.0, 2.0, 3.0], "#.##...."), ([7.0, 1.0, 4.0], ".#..#..#")].repeat(3) {
            let shown = dots.show(|pass| {
                let first = blocks.push(&Place { shift: shifts[0] })?;
                pass.set_streamed_block(&slot, &blocks, first)?;
                let later = [blocks.push(&Place { shift: shifts[1] })?, blocks.push(&Place { shift: shifts[2] })?];
                pass.draw(&array)?;
                for index in later {
                    pass.set_streamed_block(&slot, &blocks, index)?;
                    pass.draw(&array)?;
                }
                assert_error!(pass.set_streamed_block(&slot, &blocks, 3), Error::OutOfRange { len: 3, .. });
                blocks.next_frame()?;
                assert_error!(pass.draw(&array), Error::OutOfRange { len: 0, .. });
                Ok(())
            });
            assert_eq!(shown?, expected);
        }
        assert_eq!(blocks.capacity(), 4);
        blocks.set_label("places")?;
        assert_eq!(blocks.context(), &**gl);
        assert_ne!(blocks.raw_name(), 0);
        Ok(())
    });
}

#[test]
fn each_draw_sees_the_writes_before_it_in_its_pass_and_none_after() {
    check(&[MODERN, Feature::UniformBlocks], |gl| {
        let block = UniformBuffer::new(gl, &Place { shift: 0.0 })?;
        let dots = Dots::placed(gl, "layout(std140) uniform Place { float shift; };", "column + shift")?;
        let slot = dots.program.uniform_block::<Place>("Place")?;
        let array = dots.array().vertex_count(1).build()?;
        let shown = dots.show(|pass| {
            pass.set_uniform_block(&slot, &block)?;
            pass.draw(&array)?;
            block.write(&Place { shift: 2.0 })?;
            pass.draw(&array)?;
            dots.vertices.write(0, &dots_at([1]))?;
            pass.draw(&array)?;
            // A new vertex array binds another buffer for editing.
            block.write(&Place { shift: 3.0 })?;
            let second = dots.array().vertex_count(1).build()?;
            block.write(&Place { shift: 6.0 })?;
            pass.draw(&second)?;
            assert_error!(dots.vertices.write(8, &dots_at([1])), Error::OutOfRange { .. });
            Ok(())
        });
        assert_eq!(shown?, "#.##...#");
        Ok(())
    });
}
