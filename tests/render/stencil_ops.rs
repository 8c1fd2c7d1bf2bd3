//! Which stencil operation runs when a fragment fails, and what it stores.

use gl_safe::*;

use crate::support::*;

const REFERENCE: u8 = 3;

/// An operation, the value that it finds, and the value that GL says it leaves in a buffer of 8 bits.
const OPERATIONS: [(StencilOp, u8, u8); 10] = [
    (StencilOp::Keep, 7, 7),
    (StencilOp::Zero, 7, 0),
    (StencilOp::Replace, 7, REFERENCE),
    (StencilOp::Invert, 7, 248),
    (StencilOp::Increment, 7, 8),
    (StencilOp::Increment, 255, 255),
    (StencilOp::Decrement, 7, 6),
    (StencilOp::Decrement, 0, 0),
    (StencilOp::IncrementWrap, 255, 0),
    (StencilOp::DecrementWrap, 0, 255),
];

/// Draws three pixels: the first fails the stencil test, the second fails the depth test, and the third passes both.
/// Then shows which of them hold `wanted`.
fn pixels_that_hold(
    painter: &Painter,
    stored: u8,
    configure: impl Fn(Stencil) -> Stencil,
    wanted: u8,
) -> Result<String, Error> {
    let target = Framebuffer::offscreen(painter.program.context(), 3, 1)?;
    let tests =
        [(Compare::Never, Compare::Always), (Compare::Always, Compare::Never), (Compare::Always, Compare::Always)];
    let reveal = painter.pipeline().stencil(Stencil::new(Compare::Equal, wanted)).build()?;
    target.render(|pass| {
        pass.clear_stencil(stored)?;
        for (column, (stencil_test, depth_test)) in (0..).zip(tests) {
            let stencil = configure(Stencil::new(stencil_test, REFERENCE));
            pass.set_scissor(Rect::new(column, 0, 1, 1))?;
            let pipeline = painter.pipeline().stencil(stencil).depth_test(depth_test).build()?;
            painter.fill(pass, &pipeline, NOTHING)?;
        }
        pass.set_scissor(None)?;
        painter.fill(pass, &reveal, WHITE)
    })?;
    picture(&target)
}

#[test]
fn on_fail_changes_only_the_pixel_that_fails_the_stencil_test() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        for (op, stored, result) in OPERATIONS {
            let expected = if result == stored { "###" } else { "#.." };
            let found = pixels_that_hold(&painter, stored, |stencil| stencil.on_fail(op), result)?;
            assert_eq!(found, expected, "{op:?} on {stored}");
        }
        Ok(())
    });
}

#[test]
fn on_depth_fail_changes_only_the_pixel_that_fails_the_depth_test() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        for (op, stored, result) in OPERATIONS {
            let expected = if result == stored { "###" } else { ".#." };
            let found = pixels_that_hold(&painter, stored, |stencil| stencil.on_depth_fail(op), result)?;
            assert_eq!(found, expected, "{op:?} on {stored}");
        }
        Ok(())
    });
}
