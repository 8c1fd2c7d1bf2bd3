//! Ordinary programs that must not get `Ok` and a wrong result. Where refusing is as good as working, both pass.
//!
//! `safe` is 100% safe Rust. `interop` needs `unsafe` only to call `with_raw_gl`, `adopt_current` or a getter, as documented.
#![cfg(target_os = "linux")]

use bytemuck::{Pod, Zeroable};
use gl_safe::*;

type Outcome = Result<(), Error>;

const COVER: &str = "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }";
const WHITE: &str = "out vec4 color; void main() { color = vec4(1); }";

fn glsl(text: &str) -> Source {
    Source::new(text).portable()
}

fn corner(target: &Framebuffer) -> Result<[u8; 4], Error> {
    Ok(target.read_image()?.pixel(0, 0))
}

fn draw(target: &Framebuffer, pipeline: &Pipeline, vertices: &VertexArray) -> Outcome {
    target.render(|pass| {
        pass.set_pipeline(pipeline)?;
        pass.draw(vertices)
    })
}

#[forbid(unsafe_code)]
mod safe {
    use super::*;

    #[track_caller]
    fn assert_no_gl_error<T>(result: Result<T, Error>) {
        if let Err(error @ Error::Driver { .. }) = result {
            panic!("promise 3: {error}");
        }
    }

    /// A write after a read needs no barrier from the user, as a read after a write needs none.
    #[test]
    fn a_compute_pass_does_not_overtake_the_pass_before_it() -> Outcome {
        let gl = Context::headless()?;
        let step = "layout(local_size_x = 1) in;
            layout(std430, binding = 0) buffer State { float state[]; };
            void main() { state[0] += 10.0 / 255.0; }";
        let step = Program::compute(&gl, glsl(step))?;
        let show = "uniform samplerBuffer state; out vec4 color; void main() { color = texelFetch(state, 0); }";
        let newer = |text| Source::new(text).portable_from(330, 320);
        let show = Program::from_sources(&gl, newer(COVER), newer(show))?;
        let block = step.storage_array::<f32>("State")?;
        let slot = show.texture("state")?;
        let pipeline = Pipeline::builder(&show).build()?;
        let cover = VertexArray::builder(&show).vertex_count(3).build()?;
        let state = Buffer::new(&gl, &[0f32])?;
        let texels = Texture::from_buffer(&state, Format::R32Float)?;
        let sampler = Sampler::nearest(&gl)?;
        let frames = (0..4).map(|_| Framebuffer::offscreen(&gl, 32, 32)).collect::<Result<Vec<_>, _>>()?;
        for frame in &frames {
            gl.compute(|pass| {
                pass.set_compute_program(&step)?;
                pass.set_storage_block(&block, &state)?;
                pass.dispatch([1, 1, 1])
            })?;
            frame.render(|pass| {
                pass.set_pipeline(&pipeline)?;
                pass.set_texture(&slot, &texels, &sampler)?;
                pass.draw(&cover)
            })?;
        }
        let reds = frames.iter().map(|frame| Ok(corner(frame)?[0])).collect::<Result<Vec<_>, Error>>()?;
        assert_eq!(reds, [10, 20, 30, 40]);
        Ok(())
    }

    /// A culled first chunk. Left to itself, llvmpipe drops the whole call.
    #[test]
    fn a_multi_draw_that_starts_with_an_empty_range_draws_the_rest() -> Outcome {
        let gl = Context::headless()?;
        let program = Program::from_sources(&gl, glsl(COVER), glsl(WHITE))?;
        let pipeline = Pipeline::builder(&program).build()?;
        let cover = VertexArray::builder(&program).build()?;
        let target = Framebuffer::offscreen(&gl, 2, 2)?;
        target.render(|pass| {
            pass.set_pipeline(&pipeline)?;
            pass.multi_draw(&cover, &[Draw::range(0..0), Draw::range(0..3)])
        })?;
        assert_eq!(corner(&target)?, [255; 4]);
        Ok(())
    }

    /// The usual GLSL 1.20 vertex shader.
    #[test]
    fn a_shader_that_reads_gl_vertex_is_fed_or_refused() -> Outcome {
        #[derive(Clone, Copy, Pod, Zeroable, Vertex)]
        #[repr(C)]
        struct Corner {
            #[vertex(name = "gl_Vertex")]
            position: [f32; 2],
        }
        let gl = Context::builder().emulate(Preset::Gl21).headless()?;
        let target = Framebuffer::offscreen(&gl, 2, 2)?;
        let corners = Buffer::new(&gl, &[[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]].map(|position| Corner { position }))?;
        let vertex = "#version 120\nvoid main() { gl_Position = gl_Vertex; }";
        let drawn = Program::from_sources(&gl, vertex, "#version 120\nvoid main() { gl_FragColor = vec4(1); }")
            .and_then(|it| {
                draw(&target, &Pipeline::builder(&it).build()?, &VertexArray::builder(&it).vertices(&corners).build()?)
            });
        assert!(drawn.is_err() || corner(&target)? == [255; 4], "every call gave Ok, and nothing was drawn");
        Ok(())
    }

    /// GL pads each short column with w = 1, so an affine identity is no identity.
    #[test]
    fn a_matrix_attribute_with_too_few_rows_is_refused() -> Outcome {
        #[derive(Clone, Copy, Pod, Zeroable, Vertex)]
        #[repr(C)]
        struct Placed {
            model: [[f32; 3]; 4],
        }
        let gl = Context::headless()?;
        let text =
            "in mat4 model; out vec4 moved; void main() { moved = model * vec4(1, 2, 3, 1); gl_Position = moved; }";
        let program = Program::builder(&gl).source(Stage::Vertex, glsl(text)).capture(["moved"]).build()?;
        let identity = Placed { model: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0; 3]] };
        let vertices = match VertexArray::builder(&program).vertices(&Buffer::new(&gl, &[identity])?).build() {
            Err(Error::TypeMismatch { .. }) => return Ok(()),
            other => other?,
        };
        let pipeline = Pipeline::builder(&program).topology(Topology::Points).discard_fragments(true).build()?;
        let moved = Buffer::<[f32; 4]>::zeroed(&gl, 1)?;
        Framebuffer::offscreen(&gl, 1, 1)?.render(|pass| {
            pass.set_pipeline(&pipeline)?;
            pass.draw_captured(&vertices, .., &moved)
        })?;
        assert_eq!(moved.read()?, [[1.0, 2.0, 3.0, 1.0]]);
        Ok(())
    }

    /// It needs a driver that really stops at ES 3.1, so it runs itself again on one.
    #[test]
    fn an_etc2_cube_array_on_es_31_is_no_gl_error() -> Outcome {
        const CAP: &str = "MESA_GLES_VERSION_OVERRIDE";
        if std::env::var_os(CAP).is_none() {
            let mut again = std::process::Command::new(std::env::current_exe().unwrap());
            let again = again.args(["--exact", "safe::an_etc2_cube_array_on_es_31_is_no_gl_error"]).env(CAP, "3.1");
            let output = again.output().unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
            return Ok(());
        }
        let gl = Context::builder().api(Api::Gles).headless()?;
        assert_no_gl_error(Texture::new(&gl, Shape::cube_array(4, 1), Format::Etc2Rgb8));
        Ok(())
    }
}

mod interop {
    use std::ptr::{null, null_mut};

    use gl_safe::sys::platform::Egl;
    use gl_safe::sys::{egl, gl, table};

    use super::*;

    table! {
        struct Raw { Clear, IsEnabled, ProvokingVertex }
        struct Displays: egl { GetPlatformDisplayEXT, Initialize }
        struct Contexts: egl { BindAPI, ChooseConfig, CreateContext, CreatePbufferSurface, MakeCurrent }
    }

    fn desktop() -> Result<(Context, Raw), Error> {
        let context = Context::builder().api(Api::Gl).headless()?;
        context.load().map(|raw| (context, raw))
    }

    /// "The code finds GL's default state." Making a renderbuffer clears its depth to 0.
    #[test]
    fn raw_gl_finds_a_clear_depth_of_1() -> Outcome {
        let (context, raw) = desktop()?;
        let target = Framebuffer::offscreen(&context, 1, 1)?;
        // SAFETY: the call takes no pointer.
        target.render(|pass| unsafe { pass.with_raw_gl(|| (raw.Clear)(gl::DEPTH_BUFFER_BIT)) })?;
        assert_eq!(target.read_depth(target.rect())?, [1.0]);
        Ok(())
    }

    /// A pbuffer stands in for the window of SDL2, GLFW or glutin.
    #[test]
    fn a_write_inside_a_pass_does_not_change_the_clear_of_an_adopted_window() -> Outcome {
        let library = Egl::open().unwrap();
        let displays = Displays::load(&mut library.client_loader()).unwrap();
        let wanted =
            [egl::RENDERABLE_TYPE, egl::OPENGL_BIT, egl::SURFACE_TYPE, egl::PBUFFER_BIT, egl::ALPHA_SIZE, 8, egl::NONE];
        // SAFETY: each list is terminated, and the context and its surface are never destroyed.
        let context = unsafe {
            let display = (displays.GetPlatformDisplayEXT)(egl::PLATFORM_SURFACELESS_MESA as _, null_mut(), null());
            (displays.Initialize)(display, null_mut(), null_mut());
            let it = Contexts::load(&mut library.display_loader(display)).unwrap();
            let mut config = null_mut();
            (it.BindAPI)(egl::OPENGL_API as _);
            (it.ChooseConfig)(display, wanted.as_ptr(), &mut config, 1, &mut 0);
            let surface =
                (it.CreatePbufferSurface)(display, config, [egl::WIDTH, 2, egl::HEIGHT, 2, egl::NONE].as_ptr());
            (it.MakeCurrent)(display, surface, surface, (it.CreateContext)(display, config, null_mut(), null()));
            Context::adopt_current()?
        };
        let window = Framebuffer::window(&context, 2, 2)?;
        let buffer = Buffer::new(&context, &[0u8])?;
        window.render(|pass| pass.clear_color([0.5; 4]))?;
        let plain = corner(&window)?;
        window.render(|pass| {
            buffer.write(0, &[1])?;
            pass.clear_color([0.5; 4])
        })?;
        assert_eq!(corner(&window)?, plain);
        Ok(())
    }

    /// Raw code "may leave any state behind".
    #[test]
    fn a_provoking_vertex_that_was_left_behind_changes_no_picture() -> Outcome {
        let (context, raw) = desktop()?;
        let vertex = format!("flat out float shade; {}", COVER.replace('{', "{ shade = float(gl_VertexID) / 2.0;"));
        let fragment = "flat in float shade; out vec4 color; void main() { color = vec4(shade); }";
        let program = Program::from_sources(&context, glsl(&vertex), glsl(fragment))?;
        let pipeline = Pipeline::builder(&program).build()?;
        let cover = VertexArray::builder(&program).vertex_count(3).build()?;
        let target = Framebuffer::offscreen(&context, 2, 2)?;
        // SAFETY: the call takes no pointer.
        unsafe { context.with_raw_gl(|| (raw.ProvokingVertex)(gl::FIRST_VERTEX_CONVENTION)) }?;
        draw(&target, &pipeline, &cover)?;
        assert_eq!(corner(&target)?, [255; 4]);
        Ok(())
    }

    /// Mesa's software drivers clip whatever the switch says, so only the switch shows what a GPU would do.
    #[test]
    fn a_clip_distance_that_a_shader_writes_is_enabled_or_refused() -> Outcome {
        let (context, raw) = desktop()?;
        let vertex = COVER.replace('{', "{ gl_ClipDistance[0] = -1.0;");
        let Ok(program) = Program::from_sources(&context, glsl(&vertex), glsl(WHITE)) else { return Ok(()) };
        let Ok(pipeline) = Pipeline::builder(&program).build() else { return Ok(()) };
        let cover = VertexArray::builder(&program).vertex_count(3).build()?;
        let is_enabled = Framebuffer::offscreen(&context, 2, 2)?.render(|pass| {
            pass.set_pipeline(&pipeline)?;
            pass.draw(&cover)?;
            // SAFETY: the draw left the context current, and this changes nothing.
            Ok(unsafe { (raw.IsEnabled)(gl::CLIP_DISTANCE0) } != gl::FALSE)
        })?;
        assert!(is_enabled, "the draw ran with GL_CLIP_DISTANCE0 off");
        Ok(())
    }
}
