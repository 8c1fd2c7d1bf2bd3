//! Textures of EGL images. Each image is made on another context, as a decoder's or a compositor's client's is.

use gl_safe::*;

use crate::self_test::checks::egl_images::EglImage;
use crate::support::*;

/// A texture of 2 x 1 on a context of its own, and an image of it. OSMesa advertises the extension, and has no images.
fn produced(gl: &Context) -> Result<Option<(Texture, EglImage)>, Error> {
    let source = Texture::with_data(&builder().headless()?, Shape::d2(2, 1), Format::Rgba8, &[RED, GREEN])?;
    let image = EglImage::of(&source)?;
    assert_eq!(image.is_some(), gl.capabilities().backend() == Some(Backend::Egl));
    Ok(image.map(|image| (source, image)))
}

fn shown(program: &Program, texture: &Texture, sampler: &Sampler) -> Result<Vec<[u8; 4]>, Error> {
    shade(program, 2, |pass| pass.set_texture(&program.texture("image")?, texture, sampler))
}

#[test]
fn an_imported_texture_shares_its_texels_and_outlives_the_image() {
    check(&[Feature::EglImages], |gl| {
        gl.require(Feature::EglImages)?;
        let Some((source, image)) = produced(gl)? else { return Ok(()) };
        // SAFETY: the image is alive, and was made from a written texture of this size and format.
        let texture = unsafe { Texture::from_egl_image(gl, image.handle, 2, 1, Format::Rgba8) }?;
        drop(image);
        let viewer = "in vec2 uv; uniform sampler2D image; void main() { color = texture(image, uv); }";
        let viewer = program(gl, COVER, viewer)?;
        let sampler = Sampler::nearest(gl)?;
        assert_eq!(shown(&viewer, &texture, &sampler)?, [RED, GREEN]);

        source.write(&[BLUE, WHITE])?;
        source.context().finish()?;
        assert_eq!(shown(&viewer, &texture, &sampler)?, [BLUE, WHITE]);

        Framebuffer::builder(gl).color(&texture).build()?.render(|pass| pass.clear_color(floats(GREEN)))?;
        gl.finish()?;
        assert_eq!(source.read::<[u8; 4]>()?, [GREEN; 2]);
        drop(source);
        assert_eq!(texture.read::<[u8; 4]>()?, [GREEN; 2]);
        if gl.supports(Feature::TextureViews) {
            assert_rule(texture.view().build(), Rule::MutableStorage);
        }
        Ok(())
    });
}

#[test]
fn an_external_texture_can_only_be_sampled_and_only_with_clamping() {
    check(&[Feature::ExternalTextures], |gl| {
        let (_source, image) = produced(gl)?.ok_or_else(|| gl.require(Feature::ExternalTextures).unwrap_err())?;
        // SAFETY: the image is alive, and was made from a written texture of this size.
        let texture = unsafe { Texture::from_external_egl_image(gl, image.handle, 2, 1) }?;
        let vertex = "attribute vec2 position; varying vec2 uv;
            void main() { uv = position * 0.5 + 0.5; gl_Position = vec4(position, 0.0, 1.0); }";
        let fragment = "#extension GL_OES_EGL_image_external : require
            varying mediump vec2 uv; uniform samplerExternalOES image;
            void main() { gl_FragColor = texture2D(image, uv); }";
        let viewer = Program::from_sources(gl, vertex, fragment)?;
        let clamping = || Sampler::builder(gl).filter(Filter::Nearest).mipmap(None);
        let sampler = clamping().build()?;
        assert_eq!(shown(&viewer, &texture, &sampler)?, [RED, GREEN]);

        assert_rule(shown(&viewer, &texture, &clamping().wrap(Wrap::Repeat).build()?), Rule::RectangleSampling);
        assert_rule(texture.write(&[RED; 2]), Rule::NoTransfer);
        assert_rule(texture.read::<[u8; 4]>(), Rule::NoTransfer);
        assert_rule(Framebuffer::builder(gl).color(&texture).build(), Rule::AttachmentKind);
        let plain = Texture::new(gl, Shape::d2(2, 1), Format::Rgba8)?;
        assert_error!(shown(&viewer, &plain, &sampler), Error::TypeMismatch { .. });
        Ok(())
    });
}
