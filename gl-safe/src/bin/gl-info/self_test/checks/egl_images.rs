//! Textures of EGL images. The image is made from another texture, which needs no camera or decoder.

use std::ffi::c_void;
use std::ptr::without_provenance_mut;

use gl_safe::sys::platform::Platform;
use gl_safe::sys::{egl, table};
use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] =
    &[Check::new(Feature::EglImages, egl_images), Check::new(Feature::ExternalTextures, external_textures)];

table! {
    struct Images: egl { CreateImageKHR, DestroyImageKHR }
}

/// An `EGLImage`, which is destroyed when this is dropped.
pub struct EglImage {
    pub handle: *mut c_void,
    display: *mut c_void,
    images: Images,
}

impl EglImage {
    /// It is `None` unless the texture's context is EGL's, and that can make such an image.
    pub fn of(texture: &Texture) -> Result<Option<Self>, Error> {
        // This also makes the context current.
        texture.context().finish()?;
        let Some(Platform::Egl(library)) = Platform::current() else { return Ok(None) };
        let display = library.current_display();
        // SAFETY: a display with a current context is initialised.
        let mut loader = unsafe { library.display_loader(display) };
        let Ok(images) = Images::load(&mut loader) else { return Ok(None) };
        let attributes = [egl::IMAGE_PRESERVED_KHR, 1, egl::NONE];
        let name = without_provenance_mut(texture.raw_name() as usize);
        let target = egl::GL_TEXTURE_2D_KHR as _;
        // SAFETY: the list is terminated, and the name is that of a texture of the current context.
        let handle =
            unsafe { (images.CreateImageKHR)(display, library.current_context(), target, name, attributes.as_ptr()) };
        Ok((!handle.is_null()).then(|| Self { handle, display, images }))
    }
}

impl Drop for EglImage {
    fn drop(&mut self) {
        // SAFETY: the image is of this display, and nothing else destroys it.
        unsafe { (self.images.DestroyImageKHR)(self.display, self.handle) };
    }
}

fn red_and_green(gl: &Context) -> Result<EglImage, Stop> {
    EglImage::of(&strip(gl, &[RED, GREEN])?)?.ok_or(Stop::Lacks("an EGL that makes images of textures"))
}

fn egl_images(gl: &Context) -> Verdict {
    gl.require(Feature::EglImages)?;
    let image = red_and_green(gl)?;
    // SAFETY: the image is alive, and was made from a written texture of this size and format.
    let texture = unsafe { Texture::from_egl_image(gl, image.handle, 2, 1, Format::Rgba8) }?;
    same("the texels of an image", sample(&viewer(gl, "uv")?, 2, &texture, &Sampler::nearest(gl)?)?, [RED, GREEN])
}

fn external_textures(gl: &Context) -> Verdict {
    gl.require(Feature::ExternalTextures)?;
    let image = red_and_green(gl)?;
    // SAFETY: the image is alive, and was made from a written texture of this size.
    let texture = unsafe { Texture::from_external_egl_image(gl, image.handle, 2, 1) }?;
    let fragment = "in vec2 uv; uniform samplerExternalOES image; void main() { color = texture(image, uv); }";
    let program = old(gl, &["GL_OES_EGL_image_external"], COVER, fragment)?;
    let sampler = Sampler::builder(gl).filter(Filter::Nearest).mipmap(None).build()?;
    same("the texels of an external image", sample(&program, 2, &texture, &sampler)?, [RED, GREEN])
}
