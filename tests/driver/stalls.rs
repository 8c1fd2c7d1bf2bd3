//! The calls that make a driver with a thread of its own wait.

use std::cell::Cell;
use std::rc::Rc;

use gl_safe::*;
use gl_sys::gl;

use crate::counted::{Calls, Counted};
use crate::fake::script;
use crate::support::*;

#[derive(Block)]
struct Tint {
    tint: [f32; 4],
}

/// Every query waits for the driver's thread, and these are the only other calls of ours that do.
fn waits(calls: &Calls) -> usize {
    ["glGet", "glIs", "glCheck", "glFinish"].into_iter().map(|start| calls.count(start)).sum()
}

#[test]
fn a_pass_waits_as_often_for_a_hundred_writes_as_for_one() -> Result<(), Error> {
    let Counted { gl, .. } = &Counted::new("")?;
    let painter = Painter::new(gl)?;
    let target = Framebuffer::offscreen(gl, 1, 1)?;
    let numbers = Buffer::new(gl, &[0u32; 4])?;
    let indices = IndexBuffer::new(gl, &[0u16; 4])?;
    let commands = IndirectBuffer::new(gl, &[DrawCommand::default()])?;
    let block = UniformBuffer::new(gl, &Tint { tint: [0.0; 4] })?;
    let texture = Texture::builder(gl, Shape::d2(2, 2), Format::Rgba8).mipmapped().build()?;
    let query = Query::new(gl, QueryKind::SamplesPassed)?;
    let writes: [(&str, &dyn Fn() -> Result<(), Error>); 12] = [
        ("a buffer", &|| numbers.write(1, &[7])),
        ("a fill", &|| numbers.fill(.., 7)),
        ("a copy", &|| numbers.copy_to(0..1, &numbers, 2)),
        ("indices", &|| indices.write(1, &[7])),
        ("commands", &|| commands.write(0, &[DrawCommand::default()])),
        ("a block", &|| block.write(&Tint { tint: [1.0; 4] })),
        ("texels", &|| texture.write(&[RED; 4])),
        ("texels from a buffer", &|| texture.write_from_buffer(Region::default(), &numbers)),
        ("a texture's clear", &|| texture.clear(Region::default(), RED)),
        ("mipmaps", &|| texture.generate_mipmaps()),
        ("a query", &|| query.measure(|| Ok(()))),
        ("a debug group", &|| gl.debug_group("inner", || Ok(()))),
    ];
    for (name, write) in writes {
        let pass_of = |count: u32| {
            let step = |pass: &mut Pass<'_>| write().and_then(|()| painter.fill(pass, &painter.plain, RED));
            Calls::of(|| target.render(|pass| (0..count).try_for_each(|_| step(pass))))
        };
        let one = pass_of(1)?;
        let hundred = pass_of(100)?;
        assert_eq!(hundred.count("glDrawElements"), 100);
        assert_eq!(waits(&hundred), waits(&one), "{name}");
        // It is adopted, so its owner's errors are cleared before the pass and after it.
        assert!(hundred.count("glGetError") <= 3 && hundred.count("glGetGraphicsResetStatus") <= 3, "{name}");
    }
    Ok(())
}

#[test]
fn a_write_that_runs_out_of_memory_fails_its_pass_and_its_indices_are_distrusted() -> Result<(), Error> {
    let Counted { gl, .. } = &Counted::new("-robustness")?;
    let dots = Dots::new(gl)?;
    let indices = IndexBuffer::new(gl, &[200u8])?;
    let array = dots.array().indices(&indices).build()?;
    let has_failed = Rc::new(Cell::new(false));
    script(move |call| match call.name.as_str() {
        "glBufferSubData" => Some(has_failed.replace(true).into()),
        "glGetError" => has_failed.take().then_some(gl::OUT_OF_MEMORY as usize),
        _ => None,
    });
    assert_error!(dots.show(|_| dots.vertices.write(0, &[Dot { column: 1.0 }])), Error::OutOfMemory);
    assert_error!(dots.show(|_| indices.write(0, &[3])), Error::OutOfMemory);
    assert_rule(dots.draw(&array, ..), Rule::UnverifiedIndices);
    assert_eq!(indices.read()?, [200]);
    Ok(())
}
