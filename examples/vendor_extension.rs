//! Calls an extension that `gl-safe` does not wrap: `GL_MESA_framebuffer_flip_y`, which turns a target upside down.
//!
//! `cargo run --example vendor_extension -- --out flipped.png`

mod common;
#[path = "triangle/picture.rs"]
mod triangle;

use gl_safe::sys::{gl, table};
use gl_safe::{Error, Framebuffer};

table! {
    struct Flipping { GenFramebuffers, BindFramebuffer, DeleteFramebuffers, FramebufferTexture2D, FramebufferParameteriMESA }
}

fn draw_flipped(target: &Framebuffer) -> Result<(), Error> {
    let context = target.context();
    // Where the driver lacks the extension, this is the same `Error::Unsupported` as for any feature.
    let raw: Flipping = context.load()?;
    let texture = target.color_texture(0).map_or(0, |texture| texture.raw_name());
    let mut name = 0;
    // SAFETY: each pointer is to one name. The framebuffer is ours alone, and is deleted after its borrow has ended.
    unsafe {
        context.with_raw_gl(|| {
            (raw.GenFramebuffers)(1, &mut name);
            (raw.BindFramebuffer)(gl::FRAMEBUFFER, name);
            (raw.FramebufferTexture2D)(gl::FRAMEBUFFER, gl::COLOR_ATTACHMENT0, gl::TEXTURE_2D, texture, 0);
            (raw.FramebufferParameteriMESA)(gl::FRAMEBUFFER, gl::FRAMEBUFFER_FLIP_Y_MESA, 1);
        })?;
        triangle::draw(&Framebuffer::borrow_raw(context, name, target.width(), target.height())?)?;
        context.with_raw_gl(|| (raw.DeleteFramebuffers)(1, &name))
    }
}

fn main() -> std::process::ExitCode {
    common::save_picture("vendor_extension", (512, 512), draw_flipped)
}
