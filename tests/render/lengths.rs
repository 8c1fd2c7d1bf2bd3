//! How many elements each kind of buffer holds, and what lies at its end.

use gl_safe::*;

use crate::support::*;

#[derive(Block, Clone, Copy)]
struct Scale {
    factor: f32,
}

#[test]
fn a_buffer_is_empty_only_with_no_element() {
    check(&[], |gl| {
        assert!(Buffer::<u8>::new(gl, &[])?.is_empty());
        assert!(!Buffer::new(gl, &[0u8])?.is_empty());
        assert!(IndexBuffer::<u16>::new(gl, &[])?.is_empty());
        assert!(!IndexBuffer::new(gl, &[0u16])?.is_empty());
        Ok(())
    });
}

#[test]
fn indices_of_any_usage_are_drawn_and_only_immutable_ones_refuse_a_write() {
    check(&[Feature::BufferStorage], |gl| {
        let dots = Dots::new(gl)?;
        let dynamic = IndexBuffer::with_usage(gl, &[1u16, 6], Usage::Dynamic)?;
        dynamic.write(1, &[4])?;
        assert_eq!(dots.draw(&dots.array().indices(&dynamic).build()?, ..)?, ".#..#...");

        let immutable = IndexBuffer::with_usage(gl, &[1u16, 6], Usage::Immutable(Access::empty()))?;
        assert_rule(immutable.write(1, &[4]), Rule::BufferAccess);
        assert_eq!(dots.draw(&dots.array().indices(&immutable).build()?, ..)?, ".#....#.");
        Ok(())
    });
}

#[test]
fn a_uniform_buffer_counts_blocks_whatever_their_alignment() {
    check(&[Feature::UniformBlocks], |gl| {
        for count in [0, 1, 3] {
            let buffer = UniformBuffer::with_blocks(gl, &vec![Scale { factor: 1.0 }; count])?;
            assert_eq!(buffer.len(), count);
            assert_eq!(buffer.is_empty(), count == 0);
        }
        Ok(())
    });
}

#[test]
fn a_write_replaces_only_the_first_block_and_needs_there_to_be_one() {
    check(&[Feature::UniformBlocks, MODERN], |gl| {
        let buffer = UniformBuffer::with_blocks(gl, &[Scale { factor: 0.2 }, Scale { factor: 0.4 }])?;
        buffer.write(&Scale { factor: 1.0 })?;
        let fragment = "layout(std140) uniform Scale { float factor; }; void main() { color = vec4(factor); }";
        let program = modern(gl, COVER, fragment)?;
        let slot = program.uniform_block("Scale")?;
        for (index, expected) in [(0, WHITE), (1, [102; 4])] {
            assert_eq!(shade(&program, 1, |pass| pass.set_uniform_block_at(&slot, &buffer, index))?, [expected]);
        }
        assert_error!(UniformBuffer::with_blocks(gl, &[])?.write(&Scale { factor: 1.0 }), Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn a_stream_takes_exactly_what_remains_and_each_frame_starts_empty() {
    check(&[], |gl| {
        let mut stream = StreamBuffer::<u32>::new(gl, 5)?;
        stream.push(&[0; 2])?;
        assert_eq!([stream.capacity(), stream.remaining()], [5, 3]);
        assert_error!(stream.push(&[0; 4]), Error::OutOfRange { .. });
        assert_eq!(stream.push(&[0; 3])?, 2..5);
        assert_eq!(stream.remaining(), 0);
        stream.next_frame()?;
        assert_eq!([stream.capacity(), stream.remaining()], [5, 5]);
        Ok(())
    });
}

#[test]
fn an_indirect_buffer_counts_and_reads_whole_commands() {
    check(&[Feature::Compute], |gl| {
        let commands = IndirectBuffer::new(gl, &[DispatchCommand { groups: [1, 2, 3] }; 2])?;
        commands.write(1, &[DispatchCommand { groups: [4, 5, 6] }])?;
        assert_eq!(commands.len(), 2);
        assert_eq!(commands.read()?, [[1, 2, 3], [4, 5, 6]].map(|groups| DispatchCommand { groups }));
        assert!(!commands.is_empty());
        assert!(IndirectBuffer::<DispatchCommand>::new(gl, &[])?.is_empty());
        Ok(())
    });
}

#[test]
fn an_unchecked_dispatch_runs_what_the_gpu_wrote_but_nothing_past_the_last_command() {
    check(&[Feature::Compute, Feature::StorageBlocks], |gl| {
        let kernel = |statement| {
            let text = format!(
                "layout(local_size_x = 1) in; layout(std430, binding = 0) buffer Words {{ uint words[]; }};
                void main() {{ {statement} }}"
            );
            Program::compute(gl, portable(&text))
        };
        let planner = kernel("words[3] = 3u;")?;
        let marker = kernel("words[gl_WorkGroupID.x] = 1u;")?;
        let commands = IndirectBuffer::new(gl, &[DispatchCommand { groups: [1; 3] }; 2])?;
        let marks = Buffer::<u32>::zeroed(gl, 4)?;
        gl.compute(|pass| {
            pass.set_compute_program(&planner)?;
            pass.set_storage_block(&planner.storage_array("Words")?, &commands)?;
            pass.dispatch([1; 3])
        })?;
        gl.compute(|pass| {
            pass.set_compute_program(&marker)?;
            pass.set_storage_block(&marker.storage_array("Words")?, &marks)?;
            assert_rule(pass.dispatch_indirect(&commands, 1), Rule::UnverifiedCommands);
            // SAFETY: no command has more than three groups.
            unsafe {
                assert_error!(pass.dispatch_indirect_unchecked(&commands, 2), Error::OutOfRange { .. });
                pass.dispatch_indirect_unchecked(&commands, 1)
            }
        })?;
        assert_eq!(marks.read()?, [1, 1, 1, 0]);
        assert_eq!(commands.read()?[1].groups, [3, 1, 1]);
        Ok(())
    });
}
