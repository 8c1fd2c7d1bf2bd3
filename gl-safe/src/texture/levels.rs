//! The levels of a texture that a sampler can reach.

use std::ops::Range;
use std::rc::Rc;

use gl_sys::gl;

use super::{Sampler, Texture, TextureData};
use crate::catalog::{Id, tables};
use crate::context::{Gl, NarrowedObject};
use crate::error::Error;

impl Texture {
    /// Tells the bound texture which levels it has, so that it is complete without any others.
    pub(crate) fn limit_levels(&self, gl: Gl<'_>) -> Result<(), Error> {
        self.0.show_levels(gl, 0..self.levels())
    }

    /// Hides all other levels of the texture that is bound to `unit`, until the context is next activated.
    pub(crate) fn narrow(&self, gl: Gl<'_>, unit: u32, levels: Range<u32>) -> Result<(), Error> {
        if levels == (0..self.levels()) {
            return Ok(());
        }
        gl.state().note_narrowed(Rc::<TextureData>::downgrade(&self.0));
        gl.select_unit(unit)?;
        self.0.show_levels(gl, levels)
    }
}

impl Sampler {
    /// The last level that it can read of any texture.
    pub(crate) fn last_level(&self) -> u32 {
        let settings = &self.0.1;
        if settings.mipmap.is_some() { settings.lod[1].ceil() as u32 } else { 0 }
    }
}

impl TextureData {
    /// The texture is bound to the active unit.
    fn show_levels(&self, gl: Gl<'_>, levels: Range<u32>) -> Result<(), Error> {
        let set = gl.table::<tables::Textures>()?.TexParameteri;
        let kind = self.shape.kind;
        if gl.has(Id::MipmapControl) && kind.is_plain() && !kind.only_clamps() {
            // SAFETY: it takes no pointer.
            unsafe {
                set(kind.target(), gl::TEXTURE_BASE_LEVEL, levels.start as i32);
                set(kind.target(), gl::TEXTURE_MAX_LEVEL, levels.end as i32 - 1);
            }
        }
        Ok(())
    }
}

impl NarrowedObject for TextureData {
    fn widen(&self, gl: Gl<'_>) {
        // Both steps fail only on a context without textures.
        _ = gl.edit_texture(self.shape.kind.target(), &self.handle).and(self.show_levels(gl, 0..self.levels));
    }
}
