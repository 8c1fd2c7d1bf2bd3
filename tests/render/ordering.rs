//! Work happens in the order in which it was asked for, with no barrier of the user's.

use std::cell::RefCell;

use gl_safe::*;

use crate::support::*;
use crate::ways::{Place, Reader, Ways, Writer};

const NEEDS: &[Feature] = &[Feature::Compute, Feature::StorageBlocks, Feature::StorageImages, Feature::BufferTextures];

#[derive(Clone, Copy, Debug)]
enum Passes {
    One,
    OneForEachStep,
}

/// Writes 10, reads, writes 20, writes 30 and reads. So each way to read comes before and after each way to write, and
/// each way to write follows each other. Gives both readings.
fn readings(gl: &Context, passes: Passes, writers: [&Writer<'_>; 2], read: &Reader<'_>) -> Result<[u8; 2], Error> {
    let places = [Place::new(gl, 0)?, Place::new(gl, 1)?];
    let targets = [Framebuffer::offscreen(gl, 2, 1)?, Framebuffer::offscreen(gl, 2, 1)?];
    let step = |pass: &mut Pass<'_>, number| match number {
        0 => writers[0](pass, 10),
        1 => read(pass, &places[0]),
        2 => writers[0](pass, 20),
        3 => writers[1](pass, 30),
        _ => read(pass, &places[1]),
    };
    let last_target = match passes {
        Passes::One => {
            targets[0].render(|pass| (0..5).try_for_each(|number| step(pass, number)))?;
            &targets[0]
        }
        Passes::OneForEachStep => {
            (0..5).try_for_each(|number| targets[usize::from(number > 1)].render(|pass| step(pass, number)))?;
            &targets[1]
        }
    };
    Ok([places[0].value(&targets[0])?, places[1].value(last_target)?])
}

fn assert_every_order(gl: &Context, ways: &Ways<'_>) -> Result<(), Error> {
    assert!(ways.readers.len() >= ways.writers.len(), "the readers are too few to pair each writer with each");
    let mut wrong = Vec::new();
    for (first_name, first) in &ways.writers {
        for ((reader_name, reader), (second_name, second)) in ways.readers.iter().zip(ways.writers.iter().cycle()) {
            for passes in [Passes::One, Passes::OneForEachStep] {
                let found = readings(gl, passes, [first, second], reader)?;
                if found != [10, 30] {
                    wrong.push(format!(
                        "\n{first_name}, then {second_name}, read by {reader_name}, {passes:?}: {found:?}"
                    ));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.concat());
    Ok(())
}

#[test]
fn every_read_and_write_of_a_buffer_and_its_texture_is_in_order() {
    check(NEEDS, |gl| {
        NEEDS.iter().try_for_each(|feature| gl.require(*feature))?;
        let buffer = RefCell::new(Buffer::<Dot>::zeroed(gl, 1)?);
        let texels = Texture::from_buffer(&buffer.borrow(), Format::R32Float)?;
        assert_every_order(gl, &Ways::of_buffer(&buffer, &texels, &Sampler::nearest(gl)?)?)
    });
}

#[test]
fn every_read_and_write_of_a_texture_is_in_order() {
    check(NEEDS, |gl| {
        NEEDS.iter().try_for_each(|feature| gl.require(*feature))?;
        assert_every_order(gl, &Ways::of_texture(&Framebuffer::offscreen(gl, 1, 1)?, &Sampler::nearest(gl)?)?)
    });
}
