use gl_safe::*;

use crate::support::*;

const NEEDS: [Feature; 2] = [Feature::Compute, Feature::StorageBlocks];

/// A compute program with one invocation in each group.
pub fn kernel(gl: &Context, text: &str) -> Result<Program, Error> {
    Program::compute(gl, portable(&format!("layout(local_size_x = 1) in; {text}")))
}

pub fn run(program: &Program, groups: u32, set: impl FnOnce(&mut Pass<'_>) -> Result<(), Error>) -> Result<(), Error> {
    program.context().compute(|pass| {
        pass.set_compute_program(program).and_then(|()| set(pass)).and_then(|()| pass.dispatch([groups, 1, 1]))
    })
}

/// Runs a statement on `words[at]`.
fn on_words(gl: &Context, statement: &str) -> Result<Program, Error> {
    kernel(
        gl,
        &format!(
            "layout(std430, binding = 0) buffer Words {{ uint words[]; }}; void main() {{ uint at = gl_GlobalInvocationID.x; {statement}; }}"
        ),
    )
}

#[test]
fn dispatches_follow_each_other_through_barriers_and_are_read_back_with_none() {
    check(&NEEDS, |gl| {
        let program = on_words(gl, "words[at] = words[at] * 10u + at")?;
        let words = Buffer::new(gl, &[1u32, 2, 3, 4])?;
        assert_eq!(program.work_group_size(), Some([1, 1, 1]));
        run(&program, 2, |pass| {
            assert_error!(pass.dispatch([1, 1, 1]), Error::Unbound { .. });
            pass.set_storage_block(&program.storage_array("Words")?, &words)?;
            assert_error!(pass.dispatch([1, u32::MAX, 1]), Error::LimitExceeded { limit: Limit::MaxWorkGroupsY, .. });
            pass.dispatch([0, 1, 1]).and(pass.dispatch([3, 1, 1]))?;
            pass.barrier(Barriers::all()).and(pass.barrier(Barriers::empty()))
        })?;
        assert_eq!(words.read()?, [100, 211, 32, 4]);
        Ok(())
    });
}

#[test]
fn compute_and_graphics_keep_to_their_own_calls() {
    check(&NEEDS, |gl| {
        let program = on_words(gl, "words[at] = 5u")?;
        let painter = Painter::new(gl)?;
        let words = Buffer::<u32>::zeroed(gl, 1)?;
        assert_rule(Pipeline::builder(&program).build(), Rule::NotGraphics);
        assert_rule(gl.compute(|pass| pass.set_compute_program(&painter.program)), Rule::NotCompute);
        assert_rule(gl.compute(|pass| pass.set_pipeline(&painter.plain)), Rule::NoTarget);
        assert_rule(gl.compute(|pass| pass.clear_color([0.0; 4])), Rule::NoTarget);
        let target = Framebuffer::offscreen(gl, 1, 1)?;
        target.render(|pass| {
            painter.fill(pass, &painter.plain, RED)?;
            assert_rule(pass.dispatch([1; 3]), Rule::NotCompute);
            pass.set_compute_program(&program)
                .and(pass.set_storage_block(&program.storage_array("Words")?, &words))
                .and(pass.dispatch([1; 3]))?;
            assert_rule(pass.draw(&painter.square), Rule::NotGraphics);
            painter.fill(pass, &painter.plain, GREEN)
        })?;
        assert_eq!((words.read()?, pixels(&target)?), (vec![5], vec![GREEN]));
        Ok(())
    });
}

#[test]
fn a_shader_writes_images_of_each_level_and_layer() {
    check(&[Feature::Compute, Feature::StorageImages], |gl| {
        let text = "layout(rgba8, binding = 1) readonly uniform image2D from; layout(r32ui, binding = 0) writeonly uniform uimage2DArray to;
            void main() { int at = int(gl_GlobalInvocationID.x); imageStore(to, ivec3(0, 0, at), uvec4(imageLoad(from, ivec2(at, 0)).r * 255.0 + 0.5)); }";
        let program = kernel(gl, text)?;
        let from = Texture::with_data(gl, Shape::d2(2, 1), Format::Rgba8, &[[7u8; 4], [9; 4]])?;
        let to = Texture::builder(gl, Shape::d2_array(2, 2, 2), Format::R32Uint).mipmapped().build()?;
        let from_slot = program.storage_image("from")?;
        let to_slot = program.storage_image("to")?;
        run(&program, 2, |pass| {
            assert_error!(pass.set_storage_image(&to_slot, &from, 0), Error::TypeMismatch { .. });
            assert_error!(pass.set_storage_image(&to_slot, &to, 2), Error::OutOfRange { .. });
            assert_error!(
                pass.set_storage_image(&from_slot, &Texture::new(gl, Shape::d2(1, 1), Format::Rgb8)?, 0),
                Error::Unsupported(_)
            );
            pass.set_storage_image(&from_slot, &from, 0).and(pass.set_storage_image(&to_slot, &to, 1))
        })?;
        assert_eq!(to.read_region::<u32>(Region::level(1))?, [7, 9]);
        Ok(())
    });
}

#[test]
fn indices_that_the_gpu_wrote_are_not_trusted_until_they_are_rescanned() {
    check(&NEEDS, |gl| {
        let program = on_words(gl, "words[at] = 3u + 5u * at")?;
        let dots = Dots::new(gl)?;
        let indices = IndexBuffer::<u32>::zeroed(gl, 2)?;
        let array = dots.array().indices(&indices).build()?;
        let write = || run(&program, 2, |pass| pass.set_storage_block(&program.storage_array("Words")?, &indices));
        write()?;
        match gl.capabilities().has_robust_access() {
            true => assert_eq!(dots.draw(&array, 0..1)?, "...#...."),
            false => assert_rule(dots.draw(&array, 0..1), Rule::UnverifiedIndices),
        }
        // SAFETY: the first index is 3.
        assert_eq!(dots.show(|pass| unsafe { pass.draw_unchecked(&array, 0..1) })?, "...#....");
        indices.rescan()?;
        assert_error!(dots.draw(&array, ..), Error::IndexOutOfRange { index: 8, .. });
        write().and(indices.write(0, &[1, 2]))?;
        assert_eq!(dots.draw(&array, ..)?, ".##.....");
        write().and(indices.write(0, &[1]))?;
        assert_eq!(indices.read()?, [1, 8]);
        Ok(())
    });
}

#[test]
fn commands_that_the_gpu_wrote_always_need_a_rescan_or_unsafe() {
    check(&[NEEDS[0], NEEDS[1], Feature::IndirectDraws], |gl| {
        let program = on_words(gl, "words[0] = 2u; words[1] = 1u; words[2] = 5u")?;
        let dots = Dots::new(gl)?;
        let commands = IndirectBuffer::new(gl, &[DrawCommand::default()])?;
        let array = dots.array().build()?;
        run(&program, 1, |pass| {
            pass.set_storage_block(&program.storage_array("Words")?, &commands).and(pass.dispatch([1; 3]))?;
            // The dispatch that follows must void this.
            commands.rescan()
        })?;
        assert_rule(dots.show(|pass| pass.draw_indirect(&array, &commands, ..)), Rule::UnverifiedCommands);
        // SAFETY: the command draws vertices 5 and 6.
        assert_eq!(dots.show(|pass| unsafe { pass.draw_indirect_unchecked(&array, &commands, ..) })?, ".....##.");
        commands.rescan()?;
        assert_eq!(dots.show(|pass| pass.draw_indirect(&array, &commands, ..))?, ".....##.");
        Ok(())
    });
}

#[test]
fn an_indirect_dispatch_is_checked_as_a_direct_one_is() {
    check(&NEEDS, |gl| {
        let program = on_words(gl, "words[at] = 1u")?;
        let words = Buffer::<u32>::zeroed(gl, 4)?;
        let commands = IndirectBuffer::new(gl, &[[u32::MAX; 3], [3, 1, 1]].map(|groups| DispatchCommand { groups }))?;
        run(&program, 0, |pass| {
            pass.set_storage_block(&program.storage_array("Words")?, &words)?;
            assert_error!(pass.dispatch_indirect(&commands, 0), Error::LimitExceeded { .. });
            assert_error!(pass.dispatch_indirect(&commands, 2), Error::OutOfRange { .. });
            pass.dispatch_indirect(&commands, 1)?;
            pass.set_storage_block(&program.storage_array("Words")?, &commands)?;
            assert_rule(pass.dispatch_indirect(&commands, 1), Rule::UnverifiedCommands);
            Ok(())
        })?;
        assert_eq!(words.read()?, [1, 1, 1, 0]);
        Ok(())
    });
}

#[test]
fn two_blocks_with_one_binding_are_kept_apart_or_refused() {
    check(&NEEDS, |gl| {
        let program = kernel(
            gl,
            "layout(std430) buffer A { uint a[]; }; layout(std430) buffer B { uint b[]; }; void main() { b[0] = a[0] + 1u; }",
        );
        if let Err(error @ Error::Invalid { .. }) = program {
            assert!(is_es(gl) && error.rule() == Some(Rule::SharedBinding), "{error}");
            return Ok(());
        }
        let program = program?;
        let a = Buffer::new(gl, &[4u32])?;
        let b = Buffer::new(gl, &[0u32])?;
        run(&program, 1, |pass| {
            pass.set_storage_block(&program.storage_array("A")?, &a)
                .and(pass.set_storage_block(&program.storage_array("B")?, &b))
        })?;
        assert_eq!((a.read()?, b.read()?), (vec![4], vec![5]));
        Ok(())
    });
}
