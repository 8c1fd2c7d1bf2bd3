//! Drawing to someone else's window.

use gl_safe::sys::gl;
use gl_safe::*;

use crate::interruptions::assert_no_operation_disturbs;
use crate::support::*;

fn window() -> Result<Framebuffer, Error> {
    crate::pbuffer::make_current();
    // SAFETY: the context is never destroyed, and nothing else uses it.
    let context = unsafe { Context::adopt_current() }?;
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

#[test]
fn the_hosts_target_is_found_after_our_own_were_bound_in_its_place() -> Result<(), Error> {
    let window = window()?;
    let gl = window.context();
    let all = gl.load_all()?;
    let texture = Texture::new(gl, Shape::d2(3, 2), Format::Rgba8)?;
    // SAFETY: the framebuffer is never deleted, and has one colour target.
    let widget = unsafe { Framebuffer::borrow_raw(gl, widget::of_texture(&texture)?, 3, 2) }?;
    // The host turns from one target to the other, and only the viewport tells a window's size.
    for (hosts, color) in [(&widget, RED), (&window, GREEN), (&widget, BLUE)] {
        for drops_ours_first in [false, true] {
            // SAFETY: the context is current between our calls, and neither takes a pointer.
            unsafe {
                all.BindFramebuffer(gl::FRAMEBUFFER, hosts.raw_name());
                all.Viewport(0, 0, hosts.width() as i32, hosts.height() as i32);
            }
            let ours = [Framebuffer::offscreen(gl, 9, 9)?, Framebuffer::offscreen(gl, 7, 7)?];
            let painter = Painter::new(gl)?;
            ours[0].render(|pass| painter.fill(pass, &painter.plain, WHITE))?;
            Texture::new(gl, Shape::d2(5, 5), Format::Rgba8)?.read_image()?;
            ours[0].blit_to(&ours[1])?;
            assert_ne!(ours[1].raw_name(), 0);
            let _kept = (!drops_ours_first).then_some(ours);
            gl.draw_in_host(|target| {
                assert_eq!(target.rect(), hosts.rect());
                target.render(|pass| pass.clear_color(floats(color)))
            })?;
            assert_all(&pixels(hosts)?, color);
        }
    }
    Ok(())
}

#[test]
fn a_viewport_that_the_host_sets_after_our_work_gives_the_size() -> Result<(), Error> {
    let window = window()?;
    let gl = window.context();
    let all = gl.load_all()?;
    let ours = Framebuffer::offscreen(gl, 9, 9)?;
    let painter = Painter::new(gl)?;
    for works_again in [false, true] {
        let work = || ours.render(|pass| painter.fill(pass, &painter.plain, WHITE));
        work()?;
        let width = 2 + u32::from(works_again);
        // SAFETY: the context is current between our calls, and the call takes no pointer.
        unsafe { all.Viewport(0, 0, width as i32, 1) };
        if works_again {
            work()?;
        }
        assert_eq!(gl.draw_in_host(|target| Ok(target.width()))?, width);
    }
    Ok(())
}
