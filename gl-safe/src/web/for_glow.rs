//! glow's context and handles, in a browser.

use gl_sys::platform::WebObjectKind;
use wasm_bindgen::JsCast;

use crate::context::Context;
use crate::error::{Error, Rule};
use crate::format::Format;
use crate::texture::{Shape, Texture};

impl Context {
    /// Creates a glow context for use inside [`with_raw_gl`](Self::with_raw_gl). It sees all of WebGL, whatever the
    /// emulation.
    ///
    /// This needs the cargo feature `glow`.
    ///
    /// # Errors
    ///
    /// [`Error::ContextLost`].
    pub fn glow(&self) -> Result<glow::Context, Error> {
        let webgl = self.webgl();
        // glow panics on a context that is lost.
        self.activate()?.check()?;
        let js = webgl.js_context().clone();
        Ok(match webgl.version().major {
            1 => glow::Context::from_webgl1_context(js.unchecked_into()),
            _ => glow::Context::from_webgl2_context(js.unchecked_into()),
        })
    }
}

impl Texture {
    /// Registers the texture with a glow context, and gives glow's handle of it without giving up ownership. Give that
    /// to `unregister_external_texture` when glow is done with it.
    ///
    /// This needs the cargo feature `glow`.
    ///
    /// In a browser, glow can take no other kind of object.
    ///
    /// # Errors
    ///
    /// [`Error::ContextLost`].
    ///
    /// # Safety
    ///
    /// `glow` is of this texture's context.
    pub unsafe fn register_with_glow(&self, glow: &glow::Context) -> Result<glow::Texture, Error> {
        let object = self.context().webgl().object(WebObjectKind::Texture, self.raw_name());
        // SAFETY: the caller vouches for the context.
        Ok(unsafe { glow.register_external_texture(object.ok_or(Error::ContextLost)?.unchecked_into()) })
    }

    /// Takes over a texture that glow made, as [`from_raw`](Self::from_raw) does for a GL name.
    ///
    /// This needs the cargo feature `glow`.
    ///
    /// # Errors
    ///
    /// As for `from_raw`.
    ///
    /// # Safety
    ///
    /// As for `from_raw`.
    pub unsafe fn take_from_glow(
        context: &Context,
        glow: &glow::Context,
        texture: glow::Texture,
        shape: Shape,
        format: Format,
        levels: u32,
    ) -> Result<Self, Error> {
        let object = glow.as_web_gl_texture(texture).ok_or(Rule::WrongObject)?;
        let name = context.webgl().name(WebObjectKind::Texture, &object);
        // SAFETY: the caller makes the same promise.
        let taken = unsafe { Self::from_raw(context, name, shape, format, levels) }?;
        glow.unregister_external_texture(texture);
        Ok(taken)
    }
}
