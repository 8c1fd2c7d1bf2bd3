//! Someone else's window. A pbuffer stands in for that of SDL2, GLFW or glutin.

use std::ptr::{null, null_mut};

use gl_safe::sys::platform::Egl;
use gl_safe::sys::{egl, gl, table};
use gl_safe::*;

use crate::interruptions::assert_no_operation_disturbs;
use crate::support::*;

table! {
    struct Displays: egl { GetPlatformDisplayEXT, Initialize }
    struct Contexts: egl { BindAPI, ChooseConfig, CreateContext, CreatePbufferSurface, MakeCurrent }
}

/// A window of 4 x 1, which could encode sRGB as all of Mesa's can.
fn window() -> Result<Framebuffer, Error> {
    let library = Egl::open().unwrap();
    let displays = Displays::load(&mut library.client_loader()).unwrap();
    let wanted =
        [egl::RENDERABLE_TYPE, egl::OPENGL_BIT, egl::SURFACE_TYPE, egl::PBUFFER_BIT, egl::ALPHA_SIZE, 8, egl::NONE];
    // SAFETY: each list is terminated, and the context and its surface are never destroyed.
    let context = unsafe {
        let display = (displays.GetPlatformDisplayEXT)(egl::PLATFORM_SURFACELESS_MESA as _, null_mut(), null());
        (displays.Initialize)(display, null_mut(), null_mut());
        let contexts = Contexts::load(&mut library.display_loader(display)).unwrap();
        (contexts.BindAPI)(egl::OPENGL_API as _);
        let mut config = null_mut();
        (contexts.ChooseConfig)(display, wanted.as_ptr(), &mut config, 1, &mut 0);
        let size = [egl::WIDTH, 4, egl::HEIGHT, 1, egl::NONE];
        let surface = (contexts.CreatePbufferSurface)(display, config, size.as_ptr());
        let context = (contexts.CreateContext)(display, config, null_mut(), null());
        (contexts.MakeCurrent)(display, surface, surface, context);
        Context::adopt_current()?
    };
    Framebuffer::window(&context, 4, 1)
}

#[test]
fn no_operation_in_the_middle_of_a_pass_disturbs_a_window() -> Result<(), Error> {
    let plain = window()?;
    assert_no_operation_disturbs(&plain, 128)?;
    assert_no_operation_disturbs(&plain.encoding_srgb()?.unwrap(), 188)
}

#[test]
fn a_window_is_drawn_and_read_whichever_buffer_its_owner_left_chosen() -> Result<(), Error> {
    let window = window()?;
    let all = window.context().load_all()?;
    // SAFETY: the context is current between our calls, and neither takes a pointer.
    let choose_none = || unsafe {
        all.BindFramebuffer(gl::FRAMEBUFFER, 0);
        all.DrawBuffer(gl::NONE);
        all.ReadBuffer(gl::NONE);
    };
    choose_none();
    window.render(|pass| pass.clear_color(floats(GREEN)))?;
    choose_none();
    assert_all(&pixels(&window)?, GREEN);

    let source = Framebuffer::offscreen(window.context(), 1, 1)?;
    source.render(|pass| pass.clear_color(floats(RED)))?;
    choose_none();
    source.blit_to(&window)?;
    assert_all(&pixels(&window)?, RED);
    Ok(())
}

#[test]
fn a_blit_converts_by_what_the_window_is_said_to_hold() -> Result<(), Error> {
    let window = window()?;
    let gl = window.context();
    let encoded = Texture::with_data(gl, Shape::d2(1, 1), Format::Srgb8Alpha8, &[188u8, 188, 188, 255])?;
    let encoded = Framebuffer::builder(gl).color(&encoded).build()?;
    encoded.blit_to(&window)?;
    assert_near(pixels(&window)?[0], [128, 128, 128, 255], 1);
    window.blit_to(&encoded)?;
    assert_near(pixels(&encoded)?[0], [188, 188, 188, 255], 1);
    Ok(())
}
