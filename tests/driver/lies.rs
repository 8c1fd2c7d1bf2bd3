//! A real driver, with single answers falsified.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::rc::Rc;

use gl_safe::*;
use gl_sys::gl;

use crate::fake::{Call, Fake, script};
use crate::support::*;

fn lying(test: impl FnOnce(&Context) -> Result<(), Error>) {
    let _real = Context::builder().api(Api::Gl).emulate(Emulation::none()).headless().unwrap();
    test(&Fake::in_front_of_the_real_one().context().unwrap()).unwrap();
}

#[test]
fn a_null_or_misaligned_mapping_is_an_error_and_the_buffer_stays_usable() {
    lying(|gl| {
        let mut buffer = Buffer::new(gl, &[1u32, 2])?;
        let lies: [fn(&Call) -> usize; 2] = [|_| 0, |call| call.proceed() + 1];
        for lie in lies {
            script(move |call| (call.name == "glMapBufferRange").then(|| lie(call)));
            assert_rule(buffer.map(..), Rule::MappingFailed);
            assert_eq!(buffer.read()?, [1, 2]);
        }
        // A stream copies bytes, and so can use any address but null.
        script(|call| (call.name == "glMapBufferRange").then_some(0));
        assert_rule(StreamBuffer::<u32>::new(gl, 4), Rule::MappingFailed);
        Ok(())
    });
}

#[test]
fn contents_that_were_lost_while_mapped_are_reported_and_zeroed() {
    lying(|gl| {
        script(|call| (call.name == "glUnmapBuffer").then(|| call.proceed() & !0xff));
        for usage in [Usage::Static, Usage::Immutable(Access::MAP)] {
            let mut buffer = Buffer::with_usage(gl, &[1u32, 2], usage)?;
            assert_rule(buffer.map(1..)?.unmap(), Rule::MappingLost);
            assert_eq!(buffer.read()?, [0, 0]);
            drop(buffer.map(..)?);
            assert_rule(gl.flush(), Rule::MappingLost);
        }
        Ok(())
    });
}

#[test]
fn the_status_decides_and_the_log_is_kept_whatever_its_bytes_and_its_claimed_length() {
    let long = "0:1(1): error: long\n".repeat(50_000);
    let logs = [
        (&b"0:1(1): error: \xff\xfe"[..], "0:1(1): error: \u{fffd}\u{fffd}"),
        (b"odd\0\0\0", "odd"),
        (b"", ""),
        (long.as_bytes(), &long),
    ];
    lying(|gl| {
        for ((bytes, expected), (claimed, is_compiled)) in
            logs.into_iter().flat_map(|log| [(0, 0), (3, 0), (-1, 1), (i32::MAX, 0)].map(|lie| (log, lie)))
        {
            let bytes = bytes.to_vec();
            script(move |call| {
                match (call.name.as_str(), call.number(1)) {
                    ("glGetShaderiv", gl::COMPILE_STATUS) => call.write(2, is_compiled),
                    ("glGetShaderiv", gl::INFO_LOG_LENGTH) => call.write(2, claimed),
                    ("glGetShaderInfoLog", room) => {
                        call.write(2, claimed);
                        // SAFETY: less than `room` is written.
                        unsafe {
                            (call.words[3] as *mut u8).copy_from(bytes.as_ptr(), bytes.len().min(room as usize - 1))
                        };
                    }
                    _ => return None,
                }
                Some(0)
            });
            match Shader::new(gl, Stage::Vertex, "#version 330\nvoid main() {}") {
                Ok(shader) => assert!(is_compiled == 1 && shader.warnings().map_or("", ShaderLog::raw) == expected),
                Err(Error::Compile(log)) => {
                    assert!(is_compiled == 0 && log.raw() == expected && log.to_string().len() < 4000)
                }
                Err(other) => panic!("{other}"),
            }
        }
        Ok(())
    });
}

#[test]
fn a_log_with_no_end_is_cut_at_the_limit() {
    lying(|gl| {
        script(|call| {
            (call.name == "glGetShaderInfoLog").then(|| {
                // SAFETY: exactly the room is written.
                unsafe { (call.words[3] as *mut u8).write_bytes(b'x', call.number(1) as usize) };
                0
            })
        });
        assert_error!(Shader::new(gl, Stage::Vertex, "#version 330\n?"), Error::Compile(log) if log.raw().len() == ShaderLog::MAX_LEN);
        Ok(())
    });
}

#[test]
fn huge_locations_and_names_without_their_index_are_found() {
    const FAR: usize = 21_000_000;
    lying(|gl| {
        script(|call| match call.name.as_str() {
            "glGetUniformLocation" => Some(call.proceed() as u32 as usize + FAR),
            "glUniform1fv" => {
                let mut near = call.clone();
                near.words[0] = call.number(0) as usize - FAR;
                Some(near.proceed())
            }
            "glGetActiveUniform" => {
                call.proceed();
                call.write(6, *b"a\0");
                Some(0)
            }
            _ => None,
        });
        let program = modern(gl, COVER, "uniform float a[3]; void main() { color = vec4(a[0], a[1], a[2], 1); }")?;
        assert_eq!(program.uniforms()[0].location(), Some(FAR as u32));
        let set = |pass: &mut Pass<'_>, name| pass.set_uniform(&program.uniform(name)?, 1f32);
        assert_eq!(shade(&program, 1, |pass| set(pass, "a[0]").and(set(pass, "a[2]")))?, [[255, 0, 255, 255]]);
        Ok(())
    });
}

#[test]
fn a_built_in_input_needs_no_buffer_even_with_a_location() {
    lying(|gl| {
        script(|call| (call.name == "glGetAttribLocation").then_some(0));
        let program =
            modern(gl, "void main() { gl_Position = vec4(gl_VertexID); }", "void main() { color = vec4(1); }")?;
        assert_eq!(program.inputs(), []);
        Ok(())
    });
}

#[test]
fn a_debug_callback_survives_bad_text_and_a_late_call_from_another_thread() {
    type Callback = unsafe extern "system" fn(u32, u32, u32, u32, i32, *const u8, *const c_void);
    let installed = Rc::new(Cell::new([0; 2]));
    let seen = Rc::new(RefCell::new(Vec::new()));
    let send = |[callback, key]: [usize; 2], len, text: &'static [u8]| {
        let text = if text.is_empty() { std::ptr::null() } else { text.as_ptr() };
        // SAFETY: the callback has this type, and the text is null, has this length or is terminated.
        unsafe {
            std::mem::transmute::<usize, Callback>(callback)(0, 0, 0, gl::DEBUG_SEVERITY_HIGH, len, text, key as _)
        }
    };
    lying(|gl| {
        let slot = Rc::clone(&installed);
        let sink = Rc::clone(&seen);
        script(move |call| {
            (call.name == "glDebugMessageCallback" && call.words[0] != 0)
                .then(|| slot.set([call.words[0], call.words[1]]))
                .map(|()| 0)
        });
        gl.on_debug_message(move |message| sink.borrow_mut().push(message.text.clone()))?;
        let callback = installed.get();
        send(callback, 2, b"\xffa and more");
        send(callback, 5, b"");
        std::thread::spawn(move || send(callback, -1, b"terminated\0")).join().unwrap();
        gl.flush()
    });
    let callback = installed.get();
    std::thread::spawn(move || send(callback, -1, b"too late\0")).join().unwrap();
    assert_eq!(seen.take(), ["\u{fffd}a", "", "terminated"]);
}

#[test]
fn a_binary_that_the_driver_refuses_is_compiled_again() {
    lying(|gl| {
        // Mesa has no binary format while its own cache is off, so the script keeps the binaries too.
        script(|call| {
            match (call.name.as_str(), call.number(0), call.number(1)) {
                ("glGetIntegerv", gl::NUM_PROGRAM_BINARY_FORMATS | gl::PROGRAM_BINARY_FORMATS, _) => call.write(1, 1),
                ("glGetProgramiv", _, gl::PROGRAM_BINARY_LENGTH) => call.write(2, 4),
                ("glGetProgramBinary", ..) => {
                    [(2, 4), (3, 1)].into_iter().for_each(|(index, value)| call.write(index, value))
                }
                ("glProgramBinary", ..) => {}
                _ => return None,
            }
            Some(0)
        });
        let folder = tempfile::tempdir().unwrap();
        let cache = ProgramCache::new(folder.path());
        let build = || {
            Program::builder(gl)
                .source(Stage::Vertex, portable(COVER))
                .cache(&cache)
                .build()
                .map(|it| (it.cache_outcome(), it.inputs().len()))
        };
        assert_eq!([build()?, build()?], [(CacheOutcome::Stored, 1); 2]);
        assert_eq!(crate::fake::called("glProgramBinary"), ["glProgramBinary"]);
        Ok(())
    });
}

#[test]
fn a_draw_asks_the_driver_for_nothing() {
    lying(|gl| {
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 1, 1)?;
        target.render(|pass| {
            painter.fill(pass, &painter.plain, RED)?;
            crate::fake::DRIVER.with_borrow_mut(|fake| fake.called.clear());
            (0..100).try_for_each(|_| painter.fill(pass, &painter.plain, RED))?;
            assert_eq!(crate::fake::called("gl"), ["glDrawElements", "glUniform3fv", "glUniform4fv"]);
            Ok(())
        })
    });
}

#[test]
fn more_variables_than_reflection_reads_are_refused_and_not_cut_short() {
    lying(|gl| {
        script(|call| match (call.name.as_str(), call.number(1)) {
            ("glGetProgramInterfaceiv", gl::BUFFER_VARIABLE) => {
                call.write(3, i32::MAX);
                Some(0)
            }
            (name, _) => name.starts_with("glGetProgramResource").then_some(0),
        });
        assert_error!(modern(gl, COVER, "void main() {}"), Error::Invalid { rule: Rule::ProgramSize, .. });
        Ok(())
    });
}

/// ANGLE's Direct3D back end keeps the rule of `WEBGL_compressed_texture_s3tc`: level 0 is made of whole blocks.
#[test]
fn a_bc_texture_of_an_odd_size_is_refused_on_angle_over_direct3d() {
    let _real = Context::builder().api(Api::Gl).emulate(Emulation::none()).headless().unwrap();
    let renderer = c"ANGLE (Intel, Intel(R) UHD Graphics 630 Direct3D11 vs_5_0 ps_5_0)";
    let is_renderer = |call: &Call| call.name == "glGetString" && call.number(0) == gl::RENDERER;
    let driver =
        Fake::in_front_of_the_real_one().scripted(move |call| is_renderer(call).then_some(renderer.as_ptr() as _));
    let gl = driver.context().unwrap();
    Texture::builder(&gl, Shape::d2(8, 4), Format::Bc1Srgb).mipmapped().build().unwrap();
    assert_rule(Texture::new(&gl, Shape::d2(8, 6), Format::Bc1Srgb), Rule::BlockAlignment);
}
