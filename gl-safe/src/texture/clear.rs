//! Filling part of a texture with one texel.

use bytemuck::Pod;

use super::region::Place;
use super::{Region, Texture, widen};
use crate::catalog::{Feature, tables};
use crate::context::{Direction, Gl};
use crate::error::Error;
use crate::memory;

impl Texture {
    /// Sets each texel of a region to one that is laid out as [`write`](Self::write) takes it. For a compressed format, it
    /// is one block.
    ///
    /// With [`Feature::TextureClears`] the GPU does it, and otherwise it is an upload.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] for a multisample texture without that feature, and those of
    /// [`write_region`](Self::write_region).
    #[doc(alias("glClearTexImage", "glClearTexSubImage"))]
    pub fn clear<T: Pod>(&self, region: impl Into<Region>, texel: T) -> Result<(), Error> {
        let place = region.into().locate_in_storage(self)?;
        let format = self.format();
        let texel = bytemuck::bytes_of(&texel);
        if texel.len() != format.block_bytes() as usize {
            return Err(Error::size_mismatch(format!("a texel of {format}"), format.block_bytes().into(), texel.len()));
        }
        let gl = self.context().activate()?;
        // ANGLE would take an sRGB texel for a linear one, and encode it.
        let is_plain = !format.is_compressed() && !format.is_srgb() && widen::stored_format(*gl, format) == format;
        if self.shape().kind.is_multisample() || (is_plain && gl.context().supports(Feature::TextureClears)) {
            return self.clear_on_gpu(*gl, &place, texel);
        }
        let mut bytes = memory::zeroed::<u8>(place.byte_len())?;
        bytes.chunks_exact_mut(texel.len()).for_each(|each| each.copy_from_slice(texel));
        self.write_place(&place, &bytes)
    }

    /// The format is not compressed, and `texel` has its size, or is empty for zeros.
    pub(super) fn clear_on_gpu(&self, gl: Gl<'_>, place: &Place, texel: &[u8]) -> Result<(), Error> {
        let clear = gl.table::<tables::TextureClears>()?.ClearTexSubImage;
        let Some((format, kind)) = place.format.info().pixel.filter(|_| !place.size.contains(&0)) else {
            return Ok(());
        };
        let mut aligned = [0u32; 4];
        bytemuck::bytes_of_mut(&mut aligned)[..texel.len()].copy_from_slice(texel);
        let [x, y, z] = self.shape().gl_order(place.origin);
        let [width, height, depth] = self.shape().gl_order(place.size);
        let name = self.handle().name();
        // Mesa converts the texel as it does an upload.
        gl.reset_pixel_store(Direction::Upload)?;
        // SAFETY: no texel is larger than `aligned`, and the place lies inside the texture.
        unsafe {
            clear(name, place.level as i32, x, y, z, width, height, depth, format, kind, aligned.as_ptr().cast())
        };
        gl.check_outside_passes()
    }
}
