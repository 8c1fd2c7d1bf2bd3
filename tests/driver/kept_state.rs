//! What one pass leaves in place for the next.

use gl_safe::*;
use gl_sys::gl;

use crate::counted::{Calls, Counted};
use crate::support::*;

gl_sys::table! { struct Masks { ColorMask } }

#[test]
fn with_sole_use_a_second_pass_sets_no_texture_and_no_raster_state_again() -> Result<(), Error> {
    let Counted { gl, .. } = &Counted::new("")?;
    let program = program(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
    let pipeline = Pipeline::builder(&program).blend(Blend::ALPHA).cull(Face::Back).build()?;
    let texture = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &GREEN)?;
    let sampler = Sampler::nearest(gl)?;
    let square = square(&program)?;
    let targets = [Framebuffer::offscreen(gl, 1, 1)?, Framebuffer::offscreen(gl, 2, 2)?];
    let paint = |target: &Framebuffer| {
        target.render(|pass| {
            pass.clear_color(floats(RED))?;
            pass.set_pipeline(&pipeline)?;
            pass.set_texture(&program.texture("image")?, &texture, &sampler)?;
            pass.draw(&square)
        })
    };
    let second_pass = || paint(&targets[0]).and_then(|()| Calls::of(|| paint(&targets[1])));
    let state = ["glBindTexture", "glBindSampler", "glEnable", "glDisable", "glBlend", "glColorMask", "glCullFace"];

    // SAFETY: nothing else uses the context.
    let alone = unsafe { gl.with_sole_use(second_pass) }?;
    assert_eq!(state.map(|start| alone.count(start)), [0; 7]);
    assert_eq!(pixels(&targets[1])?, [GREEN; 4]);
    // What decides the memory that the driver reaches is set all the same.
    assert!(["glBindVertexArray", "glBindFramebuffer"].iter().all(|start| alone.count(start) > 0));

    let shared = second_pass()?;
    assert!(state.iter().all(|start| shared.count(start) > 0));
    Ok(())
}

#[test]
fn a_context_that_gave_an_address_away_trusts_no_state_between_passes() -> Result<(), Error> {
    type Loading = fn(&Context) -> Result<gl::commands::ColorMask, Error>;
    let ways: [Loading; 2] = [
        |gl| Ok(gl.load::<Masks>()?.ColorMask),
        |gl| {
            // SAFETY: the address is that of this command, which every context has.
            Ok(unsafe { std::mem::transmute::<*const _, gl::commands::ColorMask>(gl.get_proc_address("glColorMask")) })
        },
    ];
    for load in ways {
        let gl = Context::headless()?;
        let painter = Painter::new(&gl)?;
        let target = Framebuffer::offscreen(&gl, 1, 1)?;
        let color_mask = load(&gl)?;
        target.render(|pass| painter.fill(pass, &painter.plain, RED))?;
        // SAFETY: the context is still current, and the call takes no pointer.
        unsafe { color_mask(gl::FALSE, gl::FALSE, gl::FALSE, gl::FALSE) };
        target.render(|pass| painter.fill(pass, &painter.plain, GREEN))?;
        assert_eq!(pixels(&target)?, [GREEN]);
    }
    Ok(())
}

#[test]
fn a_second_handle_to_the_same_context_does_not_spoil_what_the_first_has_kept() -> Result<(), Error> {
    let made = Context::headless()?;
    // SAFETY: `made` outlives it, and each leaves the other's objects alone.
    let adopted = unsafe { Context::adopt_current() }?;
    let painter = Painter::new(&made)?;
    let target = Framebuffer::offscreen(&made, 1, 1)?;
    let other_painter = Painter::new(&adopted)?;
    let blind = other_painter.pipeline().color_mask(ColorMask::empty()).logic_op(LogicOp::Clear).build()?;
    target.render(|pass| painter.fill(pass, &painter.plain, RED))?;
    Framebuffer::offscreen(&adopted, 1, 1)?.render(|pass| other_painter.fill(pass, &blind, BLUE))?;
    target.render(|pass| painter.fill(pass, &painter.plain, GREEN))?;
    assert_eq!(pixels(&target)?, [GREEN]);
    Ok(())
}
