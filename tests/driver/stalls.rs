//! The calls that make a driver with a thread of its own wait.

use std::cell::Cell;
use std::rc::Rc;

use gl_safe::*;
use gl_sys::gl;

use crate::counted::{Calls, Counted};
use crate::fake::{Fake, script};
use crate::support::*;

#[derive(Block)]
struct Tint {
    tint: [f32; 4],
}

type Write<'a> = &'a dyn Fn() -> Result<(), Error>;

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
    let writes: [(&str, Write<'_>); 12] = [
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
fn a_pass_asks_about_resets_only_where_a_reset_is_no_error() -> Result<(), Error> {
    for (version, extension, asks) in [("4.5", "", 0), ("3.3", "GL_KHR_robustness", 0), ("3.3", "GL_ARB_robustness", 1)]
    {
        let gl = Fake::new(version, extension).context()?;
        let target = Framebuffer::offscreen(&gl, 1, 1)?;
        // SAFETY: nothing else uses the context.
        let calls = unsafe { gl.with_sole_use(|| Calls::of(|| target.render(|pass| pass.clear_color([0.0; 4])))) }?;
        assert_eq!([calls.count("glGetError"), calls.count("glGetGraphicsResetStatus")], [1, asks], "{version}");
    }
    Ok(())
}

#[test]
fn without_buffer_storage_a_stream_orphans_and_never_waits() -> Result<(), Error> {
    for (preset, maps) in [("macos", true), ("gles3", true), ("gles2", false)] {
        let Counted { gl, .. } = &Counted::new(preset)?;
        let dots = Dots::new(gl)?;
        let target = Framebuffer::offscreen(gl, 8, 1)?;
        let mut stream = StreamBuffer::new(gl, 100)?;
        let array = VertexArray::builder(&dots.program).vertices(&stream).build()?;
        script(|call| {
            match call.name.as_str() {
                "glBufferData" => assert_eq!(call.words[2], 0, "an orphan has no data"),
                "glMapBufferRange" => assert_ne!(call.number(3) & gl::MAP_UNSYNCHRONIZED_BIT, 0),
                _ => {}
            }
            None
        });
        let mut frame_of = |pushes: usize| {
            Calls::of(|| {
                target.render(|pass| {
                    pass.set_pipeline(&dots.pipeline)?;
                    (0..pushes).try_for_each(|_| pass.draw_with(&array, stream.push(&[Dot { column: 2.0 }])?))
                })?;
                stream.next_frame()
            })
        };
        let one = frame_of(1)?;
        let hundred = frame_of(100)?;
        assert_eq!(waits(&hundred), waits(&one), "{preset}");
        assert_eq!([hundred.count("glBufferData"), hundred.count("glClientWaitSync")], [1, 0], "{preset}");
        assert_eq!(hundred.count(if maps { "glMapBufferRange" } else { "glBufferSubData" }), 100, "{preset}");
        assert_eq!(picture(&target)?, "..#.....");
    }
    Ok(())
}

#[test]
fn a_new_texture_is_zeroed_with_no_upload() -> Result<(), Error> {
    for preset in ["", "macos", "gl33", "gl21", "gles3", "gles2"] {
        let Counted { gl, .. } = &Counted::new(preset)?;
        // Zeros that the driver gives by chance must not pass for ours.
        script(|call| {
            let is_definition = call.name == "glTexImage2D" && call.words[8] == 0;
            let dirt = [0xaau8; 4 * 16 * 16];
            let mut dirty = call.clone();
            dirty.words[8] = dirt.as_ptr().addr();
            assert!(is_definition || !call.name.starts_with("glTexImage2D"), "{} was given data", call.name);
            is_definition.then(|| dirty.proceed())
        });
        for shape in [Shape::d2(16, 16), Shape::cube(16)] {
            let mut texture = None;
            let calls = Calls::of(|| Texture::new(gl, shape, Format::Rgba8).map(|new| texture = Some(new)))?;
            assert_eq!(calls.count("glTexSubImage"), 0, "{preset}");
            assert!(calls.count("glClear") > 0, "{preset}");
            assert_all(&texture.unwrap().read::<[u8; 4]>()?, NOTHING);
        }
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
