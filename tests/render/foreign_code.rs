use gl_safe::*;

use crate::support::*;

use gl_safe::sys::gl::*;

use crate::support::{BLUE, GREEN, RED};

/// Runs raw GL. Every use below passes valid pointers, and keeps to what `with_raw_gl` asks.
fn raw<R>(gl: &Context, work: impl FnOnce(&sys::Gl) -> R) -> Result<R, Error> {
    let all = gl.load_all()?;
    // SAFETY: see above.
    unsafe { gl.with_raw_gl(|| work(&all)) }
}

fn integer(gl: &sys::Gl, name: u32) -> i32 {
    let mut value = 0;
    // SAFETY: every name that is asked for has one value.
    unsafe { gl.GetIntegerv(name, &mut value) };
    value
}

#[test]
fn transfers_are_right_whatever_pixel_state_was_left() {
    check(&[], |gl| {
        let texels = [1u8, 2, 3, 4, 5, 6, 7, 8, 9];
        let spare = Buffer::<u8>::zeroed(gl, 4)?;
        let spoil = || {
            // SAFETY: no call takes a pointer.
            raw(gl, |all| unsafe {
                [PACK_ALIGNMENT, UNPACK_ALIGNMENT].into_iter().for_each(|name| all.PixelStorei(name, 8));
                if gl.supports(Feature::PixelBuffers) {
                    [
                        PACK_ROW_LENGTH,
                        PACK_SKIP_ROWS,
                        PACK_SKIP_PIXELS,
                        UNPACK_ROW_LENGTH,
                        UNPACK_SKIP_ROWS,
                        UNPACK_SKIP_PIXELS,
                    ]
                    .into_iter()
                    .for_each(|name| all.PixelStorei(name, 1000));
                    [PIXEL_PACK_BUFFER, PIXEL_UNPACK_BUFFER]
                        .into_iter()
                        .for_each(|target| all.BindBuffer(target, spare.raw_name()));
                }
            })
        };
        spoil()?;
        let texture = Texture::with_data(gl, Shape::d2(1, 3), Format::Rgb8, &texels)?;
        spoil().and(texture.write_region(Rect::new(0, 1, 1, 2), &texels[..6])).and(spoil())?;
        assert_eq!(texture.read::<u8>()?, [1, 2, 3, 1, 2, 3, 4, 5, 6]);
        let target = Framebuffer::builder(gl).color(&texture).build()?;
        assert_eq!(spoil().and(pixels(&target))?, [[4, 5, 6, 255], [1, 2, 3, 255], [1, 2, 3, 255]]);
        Ok(())
    });
}

#[test]
fn foreign_code_finds_nothing_of_ours_bound_and_cannot_spoil_the_rest_of_a_pass() {
    check(&[], |gl| {
        let program =
            program(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
        let green = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &GREEN)?;
        let target = Framebuffer::offscreen(gl, 3, 1)?;
        let square = square(&program)?;
        let all = gl.load_all()?;
        target.render(|pass| {
            pass.set_pipeline(&Pipeline::builder(&program).cull(Face::Back).build()?)?;
            pass.set_texture(&program.texture("image")?, &green, &Sampler::nearest(gl)?)?;
            pass.set_scissor(Rect::new(1, 0, 1, 1)).and(pass.draw(&square))?;
            // SAFETY: no call takes a pointer, or touches an object of ours.
            unsafe {
                pass.with_raw_gl(|| {
                    let bindings = [
                        CURRENT_PROGRAM,
                        VERTEX_ARRAY_BINDING,
                        ARRAY_BUFFER_BINDING,
                        TEXTURE_BINDING_2D,
                        SCISSOR_TEST,
                        CULL_FACE,
                    ];
                    assert_eq!(bindings.map(|name| integer(&all, name)), [0; 6]);
                    all.ClearColor(0.0, 0.0, 1.0, 1.0);
                    all.Clear(COLOR_BUFFER_BIT);
                    [BLEND, CULL_FACE, DEPTH_TEST, STENCIL_TEST, SAMPLE_COVERAGE]
                        .into_iter()
                        .for_each(|name| all.Enable(name));
                    all.BlendFunc(ZERO, ZERO);
                    all.DepthFunc(NEVER);
                    all.FrontFace(CW);
                    all.ColorMask(0, 0, 0, 0);
                    all.Viewport(0, 0, 0, 0);
                    all.ActiveTexture(TEXTURE3);
                    all.BindFramebuffer(FRAMEBUFFER, 0);
                })
            }?;
            pass.draw(&square)
        })?;
        assert_eq!(pixels(&target)?, [BLUE, GREEN, BLUE]);
        Ok(())
    });
}

#[test]
fn a_lent_buffer_is_measured_again_and_its_indices_are_not_trusted() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let indices = IndexBuffer::new(gl, &[0u16, 1, 2])?;
        let plain = dots.array().build()?;
        let indexed = dots.array().indices(&indices).build()?;
        assert_eq!(dots.draw(&plain, ..)?, "########");
        let names = [dots.vertices.raw_name(), indices.raw_name()];
        // SAFETY: each size is that of its data.
        raw(gl, |all| unsafe {
            all.BindBuffer(ARRAY_BUFFER, names[0]);
            all.BufferData(ARRAY_BUFFER, 8, [3f32, 4.0].as_ptr().cast(), STATIC_DRAW);
            let target = if is_es(gl) { ELEMENT_ARRAY_BUFFER } else { ARRAY_BUFFER };
            all.BindBuffer(target, names[1]);
            all.BufferData(target, 4, [1u16, 900].as_ptr().cast(), STATIC_DRAW);
        })?;
        assert_eq!((dots.vertices.len(), indices.len(), dots.draw(&plain, ..)?.as_str()), (2, 2, "...##..."));
        assert_error!(dots.draw(&plain, 0..3), Error::OutOfRange { .. });
        if !gl.capabilities().has_robust_access() {
            assert_rule(dots.draw(&indexed, ..), Rule::UnverifiedIndices);
        }
        let rescanned = indices
            .rescan()
            .map(|()| assert_error!(dots.draw(&indexed, ..), Error::IndexOutOfRange { index: 900, .. }));
        expect_support(gl, &[Feature::BufferRead], rescanned);
        Ok(())
    });
}

#[test]
fn a_toolkits_framebuffer_reports_the_format_of_its_colour() {
    for format in [Format::Srgb8Alpha8, Format::Rgba16Float, Format::Rgba32Float, Format::Rgb10A2] {
        check(&[Feature::Format(format, FormatUse::Render), MODERN], |gl| {
            // An older context cannot be asked what an attachment holds.
            let program = modern(gl, COVER, "void main() { color = vec4(1, 0, 0, 1); }")?;
            let storage = Renderbuffer::new(gl, 1, 1, format)?;
            // SAFETY: the framebuffer lives until the context ends, and keeps its one attachment.
            let borrowed = unsafe { Framebuffer::borrow_raw(gl, widget::of_renderbuffer(&storage)?, 1, 1) }?;
            assert_eq!(borrowed.color_formats(), [format]);
            cover(&borrowed, &program, |_| Ok(()))?;
            if matches!(format, Format::Rgba16Float | Format::Rgba32Float) {
                assert_eq!(borrowed.read_pixels::<[f32; 4]>(0, borrowed.rect())?, [floats(RED)]);
            } else {
                assert_eq!(pixels(&borrowed)?, [RED]);
            }
            Ok(())
        });
    }
}

#[test]
fn a_toolkits_framebuffer_is_borrowed_and_never_deleted() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        let texture = Texture::new(gl, Shape::d2(2, 1), Format::Rgba8)?;
        // SAFETY: there is room for one name.
        let name = raw(gl, |all| unsafe {
            let mut name = 0;
            all.GenFramebuffers(1, &mut name);
            all.BindFramebuffer(FRAMEBUFFER, name);
            all.FramebufferTexture2D(FRAMEBUFFER, COLOR_ATTACHMENT0, TEXTURE_2D, texture.raw_name(), 0);
            name
        })?;
        for (place, expected) in [([-1.0, 0.0, 0.0], "#."), ([0.0, 1.0, 0.0], "##")] {
            // SAFETY: it lives until the context ends.
            let borrowed = unsafe { Framebuffer::borrow_raw(gl, name, 2, 1) }?;
            borrowed.render(|pass| painter.band(pass, &painter.plain, place, RED))?;
            assert_eq!((picture(&borrowed)?.as_str(), borrowed.depth_stencil_format()), (expected, None));
        }
        // SAFETY: a name that does not exist is checked.
        assert_rule(unsafe { Framebuffer::borrow_raw(gl, 12_345, 2, 1) }, Rule::WrongObject);
        Ok(())
    });
}

#[cfg(not(target_family = "wasm"))]
#[test]
fn glow_sees_the_emulated_context_and_objects_go_to_it_and_back() {
    use glow::HasContext;
    check(&[], |gl| {
        let glow = gl.glow()?;
        let version = gl.description().version();
        assert_eq!(
            (glow.version().major, glow.version().minor, glow.version().is_embedded),
            (version.major.into(), version.minor.into(), is_es(gl))
        );
        assert!(
            glow.supported_extensions()
                .iter()
                .filter(|name| !name.is_empty())
                .all(|name| gl.description().extensions().contains_name(name))
        );
        assert_eq!(gl.get_proc_address("glDispatchCompute").is_null(), !gl.supports(Feature::Compute));
        assert!(gl.get_proc_address("glMadeUp").is_null());

        let texture = Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?;
        // SAFETY: the data has the size of the texel and of the buffer. The new buffer has no other owner.
        let buffer = unsafe {
            let made = gl.with_raw_gl(|| {
                glow.bind_texture(TEXTURE_2D, texture.glow_handle());
                glow.tex_sub_image_2d(
                    TEXTURE_2D,
                    0,
                    0,
                    0,
                    1,
                    1,
                    RGBA,
                    UNSIGNED_BYTE,
                    glow::PixelUnpackData::Slice(Some(&BLUE)),
                );
                let buffer = glow.create_buffer().unwrap();
                glow.bind_buffer(ARRAY_BUFFER, Some(buffer));
                glow.buffer_data_u8_slice(ARRAY_BUFFER, bytemuck::bytes_of(&6f32), STATIC_DRAW);
                buffer
            })?;
            Buffer::<Dot>::from_glow(gl, made)?
        };
        let dots = Dots::new(gl)?;
        assert_eq!(dots.draw(&VertexArray::builder(&dots.program).vertices(&buffer).build()?, ..)?, "......#.");
        let name = texture.into_raw()?;
        // SAFETY: it was given up just above, with this shape.
        assert_eq!(unsafe { Texture::from_raw(gl, name, Shape::d2(1, 1), Format::Rgba8, 1) }?.read::<u8>()?, BLUE);
        // SAFETY: a name that does not exist is checked.
        assert_rule(unsafe { Buffer::<u8>::from_raw(gl, 12_345) }, Rule::WrongObject);
        Ok(())
    });
}

#[test]
fn a_users_own_table_gets_the_same_typed_error() {
    sys::table! { struct Meshes { Flush, DrawMeshTasksNV } }
    check(&[Feature::Table(<Meshes as sys::Table>::INFO)], |gl| {
        gl.load::<Meshes>().map(drop).inspect_err(|error| {
            assert!(error.to_string().contains("glDrawMeshTasksNV needs GL_NV_mesh_shader"), "{error}")
        })
    });
}

#[test]
fn an_adopted_buffer_that_cannot_be_written_refuses_a_write_inside_a_pass_too() {
    check(&[Feature::BufferStorage], |gl| {
        let name = Buffer::with_usage(gl, &[7u32], Usage::Immutable(Access::empty()))?.into_raw().unwrap();
        // SAFETY: nothing else owns it, and it is initialised.
        let adopted = unsafe { Buffer::<u32>::from_raw(gl, name) }?;
        assert_rule(Framebuffer::offscreen(gl, 1, 1)?.render(|_| adopted.write(0, &[8])), Rule::BufferAccess);
        Ok(())
    });
}
