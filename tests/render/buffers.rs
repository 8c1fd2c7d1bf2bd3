use gl_safe::*;

use crate::support::*;

#[test]
fn writes_and_reads_reach_exactly_their_range() {
    check(&[Feature::BufferRead], |gl| {
        for usage in [Usage::Static, Usage::Dynamic, Usage::Stream, Usage::ReadBack] {
            let buffer = Buffer::with_usage(gl, &[1u16, 2, 3, 4, 5], usage)?;
            buffer.write(3, &[40, 50])?;
            buffer.write(5, &[])?;
            let mut middle = [0; 3];
            buffer.read_into(1, &mut middle)?;
            assert_eq!((buffer.read()?, middle), (vec![1, 2, 3, 40, 50], [2, 3, 40]));
        }
        assert_eq!(Buffer::<u8>::new(gl, &[])?.read()?, []);
        Ok(())
    });
}

#[test]
fn a_new_buffer_never_holds_an_earlier_ones_bytes() {
    check(&[Feature::BufferRead], |gl| {
        for _ in 0..50 {
            Buffer::new(gl, &[0xabu8; 4096])?.read()?;
            assert_all(&Buffer::<u8>::zeroed(gl, 4096)?.read()?, 0);
        }
        Ok(())
    });
}

#[test]
fn ranges_that_wrap_or_pass_the_end_are_refused() {
    check(&[], |gl| {
        let buffer = Buffer::new(gl, &[0u32; 4])?;
        buffer.set_label("four")?;
        assert_eq!(
            buffer.write(3, &[1, 2]).unwrap_err().to_string(),
            "3..5 is not inside the 4 elements of buffer \"four\""
        );
        for start in [5, usize::MAX / 4 + 1, usize::MAX] {
            assert_error!(buffer.write(start, &[1]), Error::OutOfRange { .. });
        }
        for len in [1 << 29, usize::MAX / 4 + 2, usize::MAX] {
            assert_error!(Buffer::<u32>::zeroed(gl, len), Error::LimitExceeded { limit: Limit::MaxAllocationSize, .. });
            assert_error!(StreamBuffer::<u32>::new(gl, len), Error::LimitExceeded { .. });
        }
        Ok(())
    });
}

#[test]
fn copies_move_a_range_and_refuse_to_overlap() {
    check(&[Feature::BufferCopy], |gl| {
        let a = Buffer::new(gl, &[1u32, 2, 3, 4])?;
        let b = Buffer::zeroed(gl, 3)?;
        a.copy_to(2.., &b, 1)?;
        a.copy_to(..2, &a, 2)?;
        assert_eq!((a.read()?, b.read()?), (vec![1, 2, 1, 2], vec![0, 3, 4]));
        assert_rule(a.copy_to(..2, &a, 1), Rule::OverlappingCopy);
        assert_error!(a.copy_to(.., &b, 0), Error::OutOfRange { .. });
        assert_error!(a.copy_to(..=usize::MAX, &b, 0), Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn a_draw_does_not_see_a_later_copy() {
    check(&[Feature::BufferCopy], |gl| {
        let dots = Dots::new(gl)?;
        let array = dots.array().build()?;
        let row = dots.show(|pass| {
            pass.draw_with(&array, 7..8)?;
            dots.vertices.copy_to(..1, &dots.vertices, 7)
        })?;
        assert_eq!(row, ".......#");
        Ok(())
    });
}

#[test]
fn immutable_storage_allows_only_its_access() {
    check(&[Feature::BufferStorage, Feature::BufferCopy], |gl| {
        let mut sealed = Buffer::with_usage(gl, &[1u8, 2], Usage::Immutable(Access::empty()))?;
        assert_rule(sealed.write(0, &[9]), Rule::BufferAccess);
        assert_rule(sealed.map(..), Rule::BufferAccess);
        let mut open = Buffer::with_usage(gl, &[1u8, 2], Usage::Immutable(Access::all()))?;
        open.write(0, &[9])?;
        open.map(1..)?[0] = 8;
        open.copy_to(..1, &sealed, 1)?;
        assert_eq!((sealed.read()?, open.read()?), (vec![1, 9], vec![9, 8]));
        assert!(Buffer::<u8>::with_usage(gl, &[], Usage::Immutable(Access::MAP))?.map(..)?.is_empty());
        Ok(())
    });
}

#[test]
fn a_mapping_reads_and_writes_its_range() {
    check(&[Feature::BufferMapping], |gl| {
        let mut buffer = Buffer::new(gl, &[5u64, 4, 3, 2, 1])?;
        let mut mapping = buffer.map(1..4)?;
        assert_eq!(*mapping, [4, 3, 2]);
        mapping.reverse();
        mapping.unmap()?;
        assert_eq!(buffer.read()?, [5, 2, 3, 4, 1]);
        assert_error!(buffer.map(3..6), Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn a_mapped_buffer_cannot_be_drawn_even_if_the_guard_is_forgotten() {
    check(&[Feature::BufferMapping], |gl| {
        let mut dots = Dots::new(gl)?;
        let array = dots.array().build()?;
        let target = Framebuffer::offscreen(gl, 8, 1)?;
        target.render(|pass| {
            pass.set_pipeline(&dots.pipeline)?;
            pass.draw_with(&array, 0..1)?;
            let mapping = dots.vertices.map(..)?;
            assert_rule(pass.draw(&array), Rule::BufferMapped);
            std::mem::forget(mapping);
            assert_rule(pass.draw(&array), Rule::BufferMapped);
            assert_rule(dots.vertices.write(0, &[]), Rule::BufferMapped);
            dots.vertices.map(..)?[1].column = 6.0;
            pass.draw_with(&array, 1..2)
        })?;
        assert_eq!(picture(&target)?, "#.....#.");
        Ok(())
    });
}
