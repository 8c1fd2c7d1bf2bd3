//! Drivers that we cannot run, imitated by giving Mesa their names and their reported faults.
//!
//! Where a workaround goes by the name, the same fault is also run under an unknown name, to show that it bites.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::ffi::CStr;
use std::rc::Rc;

use gl_safe::*;
use gl_sys::gl;

use crate::fake::{Call, Fake};
use crate::pbuffer;
use crate::support::*;

/// What a driver says of itself.
#[derive(Clone, Copy)]
struct Name {
    vendor: &'static CStr,
    renderer: &'static CStr,
    version: &'static CStr,
}

const UNKNOWN: Name = Name { vendor: c"Acme", renderer: c"Acme 1", version: c"4.3" };
const APPLE: Name = Name { vendor: c"Apple", renderer: c"Apple M1", version: c"4.1 Metal - 88" };
const INTEL_MAC: Name = Name { vendor: c"Intel Inc.", renderer: c"Intel(R) Iris(TM)", version: c"4.1 INTEL-20.6.4" };
const NVIDIA: Name = Name { vendor: c"NVIDIA Corporation", renderer: c"GeForce", version: c"4.3.0 NVIDIA 535.104" };
const MALI: Name = Name { vendor: c"ARM", renderer: c"Mali-G78", ..UNKNOWN };
const ADRENO: Name = Name { vendor: c"Qualcomm", renderer: c"Adreno (TM) 640", ..UNKNOWN };
const POWERVR: Name = Name { vendor: c"Imagination Technologies", renderer: c"PowerVR Rogue GE8320", ..UNKNOWN };

/// The answer of a call that the driver ignores.
const IGNORED: Option<usize> = Some(0);

/// Answers a query in the driver's place, through one of its arguments.
fn answer<T>(call: &Call, argument: usize, value: T) -> Option<usize> {
    call.write(argument, value);
    IGNORED
}

/// Mesa on a window of 4 x 1, under another name. `habit` sees each call first.
fn imitate(name: Name, habit: impl Fn(&Call) -> Option<usize> + 'static) -> Result<Context, Error> {
    pbuffer::make_current();
    let script = move |call: &Call| match (call.name.as_str(), call.number(0)) {
        ("glGetString", gl::VENDOR) => Some(name.vendor.as_ptr().addr()),
        ("glGetString", gl::RENDERER) => Some(name.renderer.as_ptr().addr()),
        ("glGetString", gl::VERSION) => Some(name.version.as_ptr().addr()),
        _ => habit(call),
    };
    Fake::in_front_of_the_real_one().scripted(script).context()
}

#[test]
fn apple_changes_no_buffer_while_a_buffer_texture_is_bound() -> Result<(), Error> {
    let crashes = |name| {
        let crashes = Rc::new(Cell::new(0));
        let counter = Rc::clone(&crashes);
        let unit = Cell::new(gl::TEXTURE0);
        let bound = RefCell::new(HashSet::new());
        let gl = imitate(name, move |call| {
            let changes = ["glBufferData", "glBufferSubData", "glBufferStorage", "glMapBufferRange", "glUnmapBuffer"];
            match (call.name.as_str(), call.number(0), call.number(1)) {
                ("glActiveTexture", chosen, _) => unit.set(chosen),
                ("glBindTexture", gl::TEXTURE_BUFFER, 0) => _ = bound.borrow_mut().remove(&unit.get()),
                ("glBindTexture", gl::TEXTURE_BUFFER, _) => _ = bound.borrow_mut().insert(unit.get()),
                (name, ..) if changes.contains(&name) && !bound.borrow().is_empty() => counter.set(counter.get() + 1),
                _ => {}
            }
            None
        })?;
        let texels = Buffer::new(&gl, &[RED])?;
        let texture = Texture::from_buffer(&texels, Format::Rgba8)?;
        let mut other = Buffer::new(&gl, &[0u32])?;
        let program = modern(&gl, COVER, "uniform samplerBuffer image; void main() { color = texelFetch(image, 0); }")?;
        let slot = program.texture("image")?;
        let sampler = Sampler::nearest(&gl)?;
        let drawn = shade(&program, 1, |pass| {
            pass.set_texture(&slot, &texture, &sampler)?;
            other.write(0, &[1])?;
            other.map(..)?.unmap()
        })?;
        assert_eq!(drawn, [RED]);
        texels.write(0, &[GREEN])?;
        assert_eq!(shade(&program, 1, |pass| pass.set_texture(&slot, &texture, &sampler))?, [GREEN]);
        Ok::<_, Error>(crashes.get())
    };
    assert!(crashes(UNKNOWN)? >= 4);
    assert_eq!(crashes(APPLE)?, 0);
    Ok(())
}

#[test]
fn apple_gets_srgb_mipmaps_that_are_averaged_in_linear_light() -> Result<(), Error> {
    let smallest = |name, shape: Shape| {
        let gl = imitate(name, |call| IGNORED.filter(|_| call.name == "glGenerateMipmap"))?;
        let texture = Texture::builder(&gl, shape, Format::Srgb8Alpha8).mipmapped().build()?;
        texture.write(&[NOTHING, WHITE].repeat(2 * shape.layers() as usize))?;
        texture.generate_mipmaps()?;
        texture.read_region::<[u8; 4]>(Region::level(texture.levels() - 1))
    };
    assert_eq!(smallest(UNKNOWN, Shape::d2(2, 2))?, [NOTHING]);
    // Half the light is 1.055 * 0.5 ^ (1 / 2.4) - 0.055 of 255, and alpha is not encoded.
    let grey = [188, 188, 188, 128];
    assert_eq!(smallest(APPLE, Shape::d2(2, 2))?, [grey]);
    assert_eq!(smallest(APPLE, Shape::d2(4, 1))?, [grey]);
    assert_eq!(smallest(APPLE, Shape::cube(2))?, [grey; 6]);
    assert_eq!(smallest(APPLE, Shape::d2_array(2, 2, 3))?, [grey; 3]);
    assert_eq!(smallest(APPLE, Shape::d3(2, 2, 2))?, [grey]);
    Ok(())
}

#[test]
fn apple_gets_a_large_upload_in_bands() -> Result<(), Error> {
    let arrives_whole = |name, shape: Shape| {
        let gl = imitate(name, |call| {
            let texels = match call.name.as_str() {
                "glTexSubImage2D" => call.number(4) * call.number(5),
                "glTexSubImage3D" => call.number(5) * call.number(6) * call.number(7),
                _ => 0,
            };
            IGNORED.filter(|_| texels * 4 >= 120 * 1024)
        })?;
        let texels: Vec<u32> = (0..shape.width() * shape.height() * shape.layers()).collect();
        Ok::<_, Error>(Texture::with_data(&gl, shape, Format::Rgba8, &texels)?.read::<u32>()? == texels)
    };
    for shape in [Shape::d2(301, 303), Shape::d2_array(201, 203, 3), Shape::cube(200)] {
        assert!(!arrives_whole(UNKNOWN, shape)?, "{shape:?}");
        assert!(arrives_whole(APPLE, shape)?, "{shape:?}");
    }
    Ok(())
}

#[test]
fn an_intel_mac_is_flushed_at_each_change_of_target() -> Result<(), Error> {
    let crashes = |name| {
        let crashes = Rc::new(Cell::new(0));
        let counter = Rc::clone(&crashes);
        let is_unflushed = Cell::new(false);
        let gl = imitate(name, move |call| {
            match call.name.as_str() {
                "glBindFramebuffer" => is_unflushed.set(true),
                "glFlush" => is_unflushed.set(false),
                "glDrawElements" => counter.set(counter.get() + u32::from(is_unflushed.get())),
                _ => {}
            }
            None
        })?;
        let painter = Painter::new(&gl)?;
        for target in [Framebuffer::offscreen(&gl, 1, 1)?, Framebuffer::window(&gl, 4, 1)?] {
            target.render(|pass| painter.fill(pass, &painter.plain, RED))?;
            assert_all(&pixels(&target)?, RED);
        }
        Ok::<_, Error>(crashes.get())
    };
    assert_eq!([crashes(UNKNOWN)?, crashes(INTEL_MAC)?], [2, 0]);
    Ok(())
}

#[test]
fn nvidia_encodes_srgb_in_a_window_that_it_reports_as_linear() -> Result<(), Error> {
    let encoding = |name| {
        let gl = imitate(name, |call| {
            let asks = call.name == "glGetFramebufferAttachmentParameteriv"
                && call.number(2) == gl::FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING;
            if asks { answer(call, 3, gl::LINEAR) } else { None }
        })?;
        Framebuffer::window(&gl, 4, 1)?.encoding_srgb()
    };
    assert!(encoding(UNKNOWN)?.is_none());
    let window = encoding(NVIDIA)?.unwrap();
    window.render(|pass| pass.clear_color([0.5, 0.5, 0.5, 1.0]))?;
    assert_near(pixels(&window)?[0], [188, 188, 188, 255], 1);
    Ok(())
}

fn doubling(gl: &Context) -> ProgramBuilder<'_> {
    let text = "in float column; out float twice; void main() { twice = 2.0 * column; gl_Position = vec4(0.0); }";
    Program::builder(gl).source(Stage::Vertex, portable(text)).capture(["twice"])
}

fn assert_doubles(program: &Program) -> Result<(), Error> {
    let gl = program.context();
    let vertices = VertexArray::builder(program).attribute("column", &Buffer::new(gl, &[1f32, 4.0])?).build()?;
    let captured = Buffer::<f32>::zeroed(gl, 2)?;
    let pipeline = Pipeline::builder(program).topology(Topology::Points).discard_fragments(true).build()?;
    Framebuffer::offscreen(gl, 1, 1)?.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw_captured(&vertices, 0..2, &captured)
    })?;
    assert_eq!(captured.read()?, [2.0, 8.0]);
    Ok(())
}

#[test]
fn nvidia_can_read_the_names_of_captured_outputs_as_late_as_the_link() -> Result<(), Error> {
    let put_off = RefCell::new(None::<Call>);
    let gl = imitate(NVIDIA, move |call| match call.name.as_str() {
        "glTransformFeedbackVaryings" => {
            put_off.replace(Some(call.clone()));
            IGNORED
        }
        "glLinkProgram" => {
            put_off.take().as_ref().map(Call::proceed);
            None
        }
        _ => None,
    })?;
    assert_doubles(&doubling(&gl).build()?)
}

#[test]
fn a_program_binary_that_would_lose_its_captured_outputs_is_not_used() -> Result<(), Error> {
    let outcomes = |name| {
        let loaded = RefCell::new(HashSet::new());
        let gl = imitate(name, move |call| match (call.name.as_str(), call.number(1)) {
            ("glProgramBinary", _) => {
                loaded.borrow_mut().insert(call.number(0));
                None
            }
            ("glDeleteProgram" | "glLinkProgram", _) => {
                loaded.borrow_mut().remove(&call.number(0));
                None
            }
            ("glGetProgramiv", gl::TRANSFORM_FEEDBACK_VARYINGS) if loaded.borrow().contains(&call.number(0)) => {
                answer(call, 2, 0i32)
            }
            _ => None,
        })?;
        let folder = tempfile::tempdir().unwrap();
        let cache = ProgramCache::new(folder.path());
        let capturing = || {
            let program = doubling(&gl).cache(&cache).build()?;
            assert_doubles(&program).map(|()| program.cache_outcome())
        };
        let plain = || {
            let builder = Program::builder(&gl).source(Stage::Vertex, portable(COVER));
            let builder = builder.source(Stage::Fragment, portable("void main() {}"));
            builder.cache(&cache).build().map(|program| program.cache_outcome())
        };
        Ok::<_, Error>([capturing()?, capturing()?, plain()?, plain()?])
    };
    use CacheOutcome::{Loaded, Stored, Unused};
    assert_eq!(outcomes(UNKNOWN)?, [Stored, Stored, Stored, Loaded]);
    assert_eq!(outcomes(MALI)?, [Unused, Unused, Stored, Loaded]);
    assert_eq!(outcomes(ADRENO)?, [Unused, Unused, Stored, Loaded]);
    assert_eq!(outcomes(POWERVR)?, [Unused; 4]);
    Ok(())
}

#[test]
fn adreno_gets_a_compressed_array_without_tex_storage() -> Result<(), Error> {
    // Each BC1 block has one colour, in 5-6-5 bits.
    const BLOCKS: [[u16; 4]; 2] = [[0xf800, 0, 0, 0], [0x07e0, 0, 0, 0]];
    let second_layer = |name| {
        let gl = imitate(name, |call| IGNORED.filter(|_| call.name == "glTexStorage3D"))?;
        let texture = Texture::builder(&gl, Shape::d2_array(4, 4, 2), Format::Bc1).mipmapped().build()?;
        texture.write_region(Region::level(1), &BLOCKS)?;
        let fragment = "uniform sampler2DArray image; void main() { color = texelFetch(image, ivec3(0, 0, 1), 1); }";
        let program = modern(&gl, COVER, fragment)?;
        shade(&program, 1, |pass| pass.set_texture(&program.texture("image")?, &texture, &Sampler::nearest(&gl)?))
    };
    assert_error!(second_layer(UNKNOWN), Error::Driver { .. });
    assert_eq!(second_layer(ADRENO)?, [GREEN]);
    Ok(())
}

#[test]
fn a_log_that_says_only_that_there_were_no_errors_is_no_warning() -> Result<(), Error> {
    let has_warnings = |log: &'static [u8; 12]| {
        let gl = imitate(UNKNOWN, move |call| match (call.name.as_str(), call.number(1)) {
            ("glGetShaderiv", gl::INFO_LOG_LENGTH) => answer(call, 2, 12i32),
            ("glGetShaderInfoLog", 12..) => answer(call, 3, *log),
            _ => None,
        })?;
        Ok::<_, Error>(Shader::new(&gl, Stage::Vertex, portable(COVER))?.warnings().is_some())
    };
    assert!(has_warnings(b"Too slow.\n\0\0")?);
    assert!(!has_warnings(b"No errors.\n\0")?);
    Ok(())
}

#[test]
fn a_draw_of_one_instance_works_where_only_instanced_calls_heed_divisors() -> Result<(), Error> {
    let gl = imitate(UNKNOWN, |call| IGNORED.filter(|_| ["glDrawArrays", "glDrawElements"].contains(&&*call.name)))?;
    let dots = Dots::placed(&gl, "in float shift;", "column + shift")?;
    let shifts = Buffer::new(&gl, &[Shift { shift: 2.0 }])?;
    let plain = dots.array().instances(&shifts).build()?;
    let indexed = dots.array().instances(&shifts).indices(&IndexBuffer::new(&gl, &[1u16, 3])?).build()?;
    assert_eq!(dots.draw(&plain, 0..2)?, "..##....");
    assert_eq!(dots.show(|pass| pass.draw(&indexed))?, "...#.#..");
    Ok(())
}
