//! Textures whose texels are those of an `EGLImage`, from a video decoder, a camera or a compositor's client.

use std::ffi::c_void;

use crate::catalog::{Feature, tables};
use crate::context::{Context, Handle};
use crate::error::{Error, ObjectKind, Rule};
use crate::format::Format;
use crate::texture::{Shape, Texture, Traits};
use crate::texture_kind::TextureKind;

impl Texture {
    /// Makes a 2D texture that shares the texels of an `EGLImage`. It keeps them alive, so the image can then be destroyed.
    ///
    /// What another context or device writes there shows once you have waited for it, by whatever means its maker gives.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::EglImages`], [`Rule::WrongObject`] if the driver cannot show the image as a
    /// 2D texture, as with most YUV, and those of [`TextureBuilder::build`](crate::TextureBuilder::build).
    ///
    /// # Safety
    ///
    /// `image` is a live `EGLImage` of this context's display. It has exactly this size and format, and all its texels have
    /// been written. No pass, copy or blit reads it while writing to another texture of the same image.
    #[doc(alias = "glEGLImageTargetTexture2DOES")]
    pub unsafe fn from_egl_image(
        context: &Context,
        image: *mut c_void,
        width: u32,
        height: u32,
        format: Format,
    ) -> Result<Self, Error> {
        let shape = Shape::d2(width, height);
        Self::builder(context, shape, format).check(*context.activate()?)?;
        context.require_needed([(matches!(format, Format::R8 | Format::Rg8), Feature::RgFormats)])?;
        // SAFETY: the caller makes the same promise.
        unsafe { Self::import(context, image, shape, format) }
    }

    /// Makes a texture of [`TextureKind::External`], which the driver converts to RGBA as a `samplerExternalOES` reads it.
    /// Its sampler must clamp, and have no mipmaps. Its [`format`](Self::format) is `Rgba8`, whatever the image holds.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::ExternalTextures`], and as for [`from_egl_image`](Self::from_egl_image).
    ///
    /// # Safety
    ///
    /// As for `from_egl_image`, with any format.
    pub unsafe fn from_external_egl_image(
        context: &Context,
        image: *mut c_void,
        width: u32,
        height: u32,
    ) -> Result<Self, Error> {
        let shape = Shape::new(TextureKind::External, [width, height, 1]);
        shape.check(*context.activate()?)?;
        // SAFETY: the caller makes the same promise.
        unsafe { Self::import(context, image, shape, Format::Rgba8) }
    }

    /// # Safety
    ///
    /// As for `from_egl_image`.
    unsafe fn import(context: &Context, image: *mut c_void, shape: Shape, format: Format) -> Result<Self, Error> {
        // GL shows what others draw to the image only once its texture is bound again.
        context.expose();
        let gl = context.activate()?;
        let attach = gl.table::<tables::EglImages>()?.EGLImageTargetTexture2DOES;
        let handle = Handle::generate(*gl, ObjectKind::Texture, gl.table::<tables::Textures>()?.GenTextures)?;
        let mut traits = Traits::new(shape, format, 1);
        traits.is_imported = true;
        let texture = Self::from_parts(handle, traits);
        gl.edit_texture(shape.kind().target(), texture.handle())?;
        texture.limit_levels(*gl)?;
        texture.set_nearest_filters(*gl)?;
        gl.check()?;
        // SAFETY: the caller vouches for the image.
        unsafe { attach(shape.kind().target(), image) };
        match gl.check() {
            Err(Error::Driver { .. }) => {
                Err(Error::from(Rule::WrongObject).with_detail("the driver refuses the EGL image"))
            }
            outcome => outcome.map(|()| texture),
        }
    }
}
