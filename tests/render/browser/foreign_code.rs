//! glow, `gl-sys` and JavaScript beside the library.

use gl_safe::sys::platform::{Platform, WebGl, WebObjectKind};
use gl_safe::sys::{Command, Loader, gl as raw};
use gl_safe::*;
use glow::HasContext;

use super::*;

fn js_context(element: &JsValue) -> JsValue {
    call("canvas => canvas.getContext('webgl2') ?? canvas.getContext('webgl')", &[element])
}

#[test]
fn glow_draws_inside_a_pass_and_shares_textures() {
    check(&[], |gl| {
        let glow = gl.glow()?;
        let texture = Texture::new(gl, Shape::d2(1, 2), Format::Rgba8)?;
        let painter = Painter::new(gl)?;
        let target = Framebuffer::offscreen(gl, 2, 1)?;
        let bytes = [BLUE, GREEN].concat();
        let texels = glow::PixelUnpackData::Slice(Some(&bytes));
        // SAFETY: glow is of this context, the data has the size of the texels, and the new texture has no other owner.
        let taken = unsafe {
            let handle = texture.register_with_glow(&glow)?;
            let made = target.render(|pass| {
                let made = pass.with_raw_gl(|| {
                    glow.clear_color(0.0, 1.0, 0.0, 1.0);
                    glow.clear(glow::COLOR_BUFFER_BIT);
                    glow.bind_texture(glow::TEXTURE_2D, Some(handle));
                    glow.tex_sub_image_2d(glow::TEXTURE_2D, 0, 0, 0, 1, 2, glow::RGBA, glow::UNSIGNED_BYTE, texels);
                    let made = glow.create_texture().unwrap();
                    glow.bind_texture(glow::TEXTURE_2D, Some(made));
                    let red = glow::PixelUnpackData::Slice(Some(&RED));
                    glow.tex_image_2d(
                        glow::TEXTURE_2D,
                        0,
                        glow::RGBA as i32,
                        1,
                        1,
                        0,
                        glow::RGBA,
                        glow::UNSIGNED_BYTE,
                        red,
                    );
                    // None of this may reach our later work.
                    glow.color_mask(false, false, false, false);
                    glow.pixel_store_bool(web_sys::WebGlRenderingContext::UNPACK_FLIP_Y_WEBGL, true);
                    glow.pixel_store_bool(web_sys::WebGlRenderingContext::UNPACK_PREMULTIPLY_ALPHA_WEBGL, true);
                    glow.pixel_store_i32(glow::UNPACK_ALIGNMENT, 8);
                    made
                })?;
                painter.band(pass, &painter.plain, [-1.0, 0.0, 0.0], RED).map(|()| made)
            })?;
            glow.unregister_external_texture(handle);
            let taken = Texture::take_from_glow(gl, &glow, made, Shape::d2(1, 1), Format::Rgba8, 1)?;
            assert_rule(Texture::take_from_glow(gl, &glow, made, Shape::d2(1, 1), Format::Rgba8, 1), Rule::WrongObject);
            taken
        };
        assert_eq!(pixels(&target)?, [RED, GREEN]);
        assert_eq!(texture.read::<[u8; 4]>()?, [BLUE, GREEN]);
        assert_eq!(taken.read::<u8>()?, RED);
        texture.write(&[[9, 9, 9, 0], WHITE])?;
        assert_eq!(texture.read::<[u8; 4]>()?, [[9, 9, 9, 0], WHITE]);
        Ok(())
    });
}

#[test]
fn a_context_of_javascripts_is_adopted_and_gets_its_state_back() -> Result<(), Error> {
    let element = new_element(2, 1);
    let js = js_context(&element);
    let set_state = "gl => {
        const state = { buffer: gl.createBuffer(), texture: gl.createTexture() };
        gl.bindBuffer(gl.ARRAY_BUFFER, state.buffer);
        gl.activeTexture(gl.TEXTURE2);
        gl.bindTexture(gl.TEXTURE_2D, state.texture);
        gl.pixelStorei(gl.UNPACK_FLIP_Y_WEBGL, true);
        gl.colorMask(false, true, true, true);
        return state;
    }";
    let has_state = "(gl, state) => gl.getParameter(gl.ARRAY_BUFFER_BINDING) === state.buffer
        && gl.getParameter(gl.TEXTURE_BINDING_2D) === state.texture && gl.getParameter(gl.UNPACK_FLIP_Y_WEBGL)
        && !gl.getParameter(gl.COLOR_WRITEMASK)[0] && gl.getError() === gl.NO_ERROR";
    let gl = Context::adopt_webgl(&js)?;
    let painter = Painter::new(&gl)?;
    // More objects than are named before the deleted ones are forgotten.
    for _ in 0..40 {
        let state = call(set_state, &[&js]);
        gl.draw_in_host(|target| target.render(|pass| painter.fill(pass, &painter.plain, RED)))?;
        assert!(call(has_state, &[&js, &state]).is_truthy());
        call("(gl, state) => { gl.deleteBuffer(state.buffer); gl.deleteTexture(state.texture); }", &[&js, &state]);
    }
    assert_eq!(shown(&element), [RED; 2]);
    for impostor in [JsValue::NULL, 7.into(), element.into()] {
        assert_error!(Context::adopt_webgl(&impostor), Error::WindowSystem { .. });
    }
    Ok(())
}

#[test]
fn gl_sys_has_every_command_of_the_version_but_those_for_binaries() {
    let webgl = WebGl::new(js_context(&new_element(1, 1))).unwrap();
    assert!(Platform::current().is_none());
    // SAFETY: there is no other context.
    unsafe { webgl.make_current() };
    // SAFETY: it stays current.
    let mut loader = unsafe { Loader::current() }.unwrap();
    let version = sys::Provider::Gles(loader.description().version());
    let is_core = |command: &Command| {
        let is_in_version = |provider| matches!((provider, version), (sys::Provider::Gles(since), sys::Provider::Gles(own)) if since.major >= 2 && since <= own);
        command.entry_points().any(|entry| entry.symbol() == *command && is_in_version(entry.provider()))
    };
    let core: Vec<_> = Command::all().filter(is_core).collect();
    let missing: Vec<_> =
        core.iter().filter(|command| loader.resolve(**command).is_err()).map(|it| it.name()).collect();
    // The counts are those of `gl2.h` and `gl3.h`.
    if webgl.version().major == 1 {
        assert_eq!((core.len(), missing), (142, vec!["glShaderBinary"]));
    } else {
        let binaries =
            ["glGetBufferPointerv", "glGetProgramBinary", "glProgramBinary", "glProgramParameteri", "glShaderBinary"];
        assert_eq!((core.len(), missing), (246, binaries.to_vec()));
    }
}

#[test]
fn raw_gl_draws_through_the_look_up() {
    let element = new_element(1, 1);
    let webgl = WebGl::new(js_context(&element)).unwrap();
    // SAFETY: there is no other context.
    unsafe { webgl.make_current() };
    // SAFETY: the context is current and the look-up its own. Each pointer is to all that its command reads or writes.
    unsafe {
        let gl = sys::Gl::load(&mut Loader::new(webgl.lookup()).unwrap());
        let program = gl.CreateProgram();
        let stages = [
            (raw::VERTEX_SHADER, c"attribute vec4 at; void main() { gl_PointSize = 1.0; gl_Position = at; }"),
            (raw::FRAGMENT_SHADER, c"uniform lowp vec4 tints[2]; void main() { gl_FragColor = tints[0] + tints[1]; }"),
        ];
        for (stage, text) in stages {
            let shader = gl.CreateShader(stage);
            gl.ShaderSource(shader, 1, &text.as_ptr(), std::ptr::null());
            gl.CompileShader(shader);
            gl.AttachShader(program, shader);
            gl.DeleteShader(shader);
        }
        gl.LinkProgram(program);
        gl.UseProgram(program);
        let mut longest = 0;
        gl.GetProgramiv(program, raw::ACTIVE_UNIFORM_MAX_LENGTH, &mut longest);
        assert_eq!(longest as usize, c"tints[0]".to_bytes_with_nul().len());
        assert_eq!(gl.GetUniformLocation(program, c"absent".as_ptr()), -1);
        gl.Uniform4fv(
            gl.GetUniformLocation(program, c"tints".as_ptr()),
            2,
            [floats(RED), floats(BLUE)].as_ptr().cast(),
        );
        gl.Uniform1f(-1, 0.0);

        let mut buffer = 0;
        gl.GenBuffers(1, &mut buffer);
        gl.BindBuffer(raw::ARRAY_BUFFER, buffer);
        gl.BufferData(
            raw::ARRAY_BUFFER,
            4,
            [if webgl.version().major == 2 { 9f32 } else { 0.0 }].as_ptr().cast(),
            raw::STATIC_DRAW,
        );
        if webgl.version().major == 2 {
            gl.MapBufferRange(raw::ARRAY_BUFFER, 0, 4, raw::MAP_WRITE_BIT).cast::<f32>().write(0.0);
            assert_eq!(gl.UnmapBuffer(raw::ARRAY_BUFFER), raw::TRUE);
        }
        let at = gl.GetAttribLocation(program, c"at".as_ptr()) as u32;
        gl.VertexAttribPointer(at, 1, raw::FLOAT, raw::FALSE, 0, std::ptr::null());
        gl.EnableVertexAttribArray(at);
        gl.DrawArrays(raw::POINTS, 0, 1);
        assert_eq!(gl.GetError(), raw::NO_ERROR);
        assert_eq!(shown(&element), [[255, 0, 255, 255]]);

        let object = webgl.object(WebObjectKind::Buffer, buffer).unwrap();
        assert!(call("(gl, buffer) => gl.isBuffer(buffer)", &[webgl.js_context(), &object]).is_truthy());
        assert_eq!(webgl.name(WebObjectKind::Buffer, &object), buffer);
        // WebGL would throw for an object of the wrong kind, or for none.
        gl.BindTexture(raw::TEXTURE_2D, buffer);
        assert_eq!(gl.GetError(), raw::INVALID_OPERATION);
        gl.CompileShader(12_345);
        assert_eq!(gl.GetError(), raw::INVALID_OPERATION);
    }
}
