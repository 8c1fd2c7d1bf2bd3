//! A toolkit's framebuffer, which is none of ours.

use gl_safe::sys::gl;
use gl_safe::*;

/// Makes a framebuffer in raw GL, with a 2D texture or a renderbuffer as its colour. The context's end deletes it.
fn raw_framebuffer(context: &Context, attach: impl FnOnce(&sys::Gl)) -> Result<u32, Error> {
    let all = context.load_all()?;
    let mut name = 0;
    // SAFETY: there is room for one name, and the code changes no object of ours.
    unsafe {
        context.with_raw_gl(|| {
            all.GenFramebuffers(1, &mut name);
            all.BindFramebuffer(gl::FRAMEBUFFER, name);
            attach(&all);
        })?;
    }
    Ok(name)
}

pub fn of_texture(texture: &Texture) -> Result<u32, Error> {
    let name = texture.raw_name();
    raw_framebuffer(texture.context(), |all| {
        // SAFETY: it takes no pointer.
        unsafe { all.FramebufferTexture2D(gl::FRAMEBUFFER, gl::COLOR_ATTACHMENT0, gl::TEXTURE_2D, name, 0) }
    })
}

pub fn of_renderbuffer(storage: &Renderbuffer) -> Result<u32, Error> {
    let name = storage.raw_name();
    raw_framebuffer(storage.context(), |all| {
        // SAFETY: it takes no pointer.
        unsafe { all.FramebufferRenderbuffer(gl::FRAMEBUFFER, gl::COLOR_ATTACHMENT0, gl::RENDERBUFFER, name) }
    })
}
