//! Taking objects from foreign code, and giving them to it.

use bytemuck::Pod;
use gl_sys::gl;

use crate::buffer::{Buffer, Store};
use crate::catalog::{Feature, tables};
use crate::context::{Context, Handle};
use crate::error::{Error, ObjectKind, Rule};
use crate::format::Format;
use crate::texture::{Shape, Texture, Traits};
use crate::threads::{Refused, Transferable};

impl<T: Pod> Buffer<T> {
    /// Takes over a buffer that foreign code made, and asks the driver for its size. It is deleted when it is dropped.
    ///
    /// # Errors
    ///
    /// [`Rule::WrongObject`] if the name is no buffer.
    ///
    /// # Safety
    ///
    /// Nothing else owns it. It is not mapped, is smaller than 2 GiB, and all its bytes have been written. On ES, immutable
    /// storage allows `GL_MAP_READ_BIT`.
    #[doc(alias = "glIsBuffer")]
    pub unsafe fn from_raw(context: &Context, name: u32) -> Result<Self, Error> {
        Store::adopt(*context.activate()?, name).map(Self::from_store)
    }

    /// Gives up the buffer's GL name, which the caller must then delete.
    ///
    /// # Errors
    ///
    /// [`Rule::ObjectInUse`], with the buffer, if a vertex array, a texture or a pass uses it.
    pub fn into_raw(self) -> Result<u32, Refused<Self>> {
        release(self)
    }
}

impl Texture {
    /// Takes over a texture that foreign code made. It is deleted when it is dropped.
    ///
    /// On ES, only a texture that `glTexStorage*` made can be a storage image.
    ///
    /// # Errors
    ///
    /// [`Rule::WrongObject`] if the name is no texture, and those of [`TextureBuilder::build`](crate::TextureBuilder::build).
    ///
    /// # Safety
    ///
    /// Nothing else owns it. It has exactly this shape, this format and these levels, and all its texels have been written.
    #[doc(alias = "glIsTexture")]
    pub unsafe fn from_raw(
        context: &Context,
        name: u32,
        shape: Shape,
        format: Format,
        levels: u32,
    ) -> Result<Self, Error> {
        let gl = context.activate()?;
        Self::builder(context, shape, format).levels(levels).check(*gl)?;
        context.require_needed([(matches!(format, Format::R8 | Format::Rg8), Feature::RgFormats)])?;
        // SAFETY: it takes no pointer.
        if unsafe { (gl.table::<tables::Textures>()?.IsTexture)(name) } == gl::FALSE {
            return Err(gl.explain(Rule::WrongObject));
        }
        let handle = Handle::own(*gl, ObjectKind::Texture, name as usize)?;
        let texture = Self::from_parts(handle, Traits::new(shape, format, levels));
        gl.edit_texture(shape.kind().target(), texture.handle())?;
        texture.limit_levels(*gl).and(gl.check()).map(|()| texture)
    }

    /// Gives up the texture's GL name, which the caller must then delete.
    ///
    /// # Errors
    ///
    /// [`Rule::ObjectInUse`], with the texture, if it has a clone or a view, if a framebuffer or a pass uses it, or if its
    /// texels are those of a buffer or of another texture.
    pub fn into_raw(self) -> Result<u32, Refused<Self>> {
        release(self)
    }
}

fn release<T: Transferable>(object: T) -> Result<u32, Refused<T>> {
    let (handle, _) = object.take_apart().map_err(Refused::in_use)?.0;
    Ok(handle.release().into_name())
}
