//! Copying texels between textures, as bytes.

use super::region::Place;
use super::{Region, Texture};
use crate::catalog::{Feature, Id, Workarounds, tables};
use crate::context::Gl;
use crate::error::{Error, Rule};
use crate::format::Format;

impl Texture {
    /// Copies a region to where the region `to` of `destination` starts, without leaving the GPU.
    ///
    /// The bytes are not converted. So the formats may differ where a texel of both has the same size, as with `Rgba8`,
    /// `Srgb8Alpha8` and `R32Uint`, and a texel of 8 or 16 bytes can become a compressed block of that size, or come from
    /// one. Multisample textures need the same format and the same samples.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::TextureCopy`], where [`Framebuffer::blit_to`](crate::Framebuffer::blit_to)
    /// may do; [`Rule::CopyFormat`], [`Rule::OverlappingCopy`], and those of [`write_region`](Self::write_region).
    #[doc(alias = "glCopyImageSubData")]
    pub fn copy_to(&self, from: impl Into<Region>, destination: &Self, to: impl Into<Region>) -> Result<(), Error> {
        let from: Region = from.into();
        let to: Region = to.into();
        let gl = self.context().activate()?;
        let copy = gl.table::<tables::TextureCopy>()?.CopyImageSubData;
        destination.handle().check_owner(gl.context())?;
        if !self.can_copy_to(*gl, destination) {
            return Err(destination.handle().breaks(Rule::CopyFormat));
        }
        let from = from.locate_in_storage(self)?;
        let size = size_in(destination.format(), &from).ok_or_else(|| self.handle().breaks(Rule::BlockAlignment))?;
        let to = to.with_size(size).locate_in_storage(destination)?;
        if from.size.contains(&0) {
            return Ok(());
        }
        if self.0.storage == destination.0.storage && from.in_owner(self).overlaps(&to.in_owner(destination)) {
            return Err(self.handle().breaks(Rule::OverlappingCopy));
        }
        let side = |texture: &Self, place: &Place| {
            texture.make_complete(*gl)?;
            // Unlike every other call, this one takes the layers of a 1D array as its depth.
            let [x, y, z] = place.origin.map(|value| value as i32);
            Ok::<_, Error>((texture.handle().name(), texture.shape().kind.target(), place.level as i32, x, y, z))
        };
        let a = side(self, &from)?;
        let b = side(destination, &to)?;
        let [width, height, layers] = from.size.map(|value| value as i32);
        // SAFETY: it takes no pointer, and both regions were checked.
        unsafe { copy(a.0, a.1, a.2, a.3, a.4, a.5, b.0, b.1, b.2, b.3, b.4, b.5, width, height, layers) };
        gl.check_outside_passes()
    }

    fn can_copy_to(&self, gl: Gl<'_>, other: &Self) -> bool {
        let samples = self.shape().samples;
        if samples != other.shape().samples {
            return false;
        }
        // A driver may round the samples up differently for each format.
        self.format() == other.format() || (samples == 0 && are_compatible(gl, self.format(), other.format()))
    }
}

/// The texels of `format` that hold the bytes of a place, unless it would take part of a block.
fn size_in(format: Format, place: &Place) -> Option<[u32; 3]> {
    let [width, height, layers] = place.size;
    let (from_width, from_height) = place.format.block_size();
    let (to_width, to_height) = format.block_size();
    if (from_width, from_height) == (to_width, to_height) {
        return Some(place.size);
    }
    let is_whole = width.is_multiple_of(from_width) && height.is_multiple_of(from_height);
    is_whole.then(|| [width / from_width * to_width, height / from_height * to_height, layers])
}

/// Tables 8.22 and 18.4 of OpenGL 4.6, and 16.2 and 16.3 of ES 3.2.
pub(super) fn are_compatible(gl: Gl<'_>, a: Format, b: Format) -> bool {
    let is_listed = |format: Format| match format.compression() {
        Some(_) if gl.context().capabilities().needs(Workarounds::COPY_BLOCKS_UNCHANGED) => false,
        Some(Feature::Etc2 | Feature::Astc) => !gl.has(Id::Desktop),
        Some(_) => true,
        None if super::widen::stored_format(gl, format) != format => false,
        None => format.is_color() && !matches!(format, Format::Rgb565 | Format::Rgba4 | Format::Rgb5A1),
    };
    let is_one_family = !(a.is_compressed() && b.is_compressed()) || are_twins(a, b);
    gl.has(Id::SizedFormats) && is_listed(a) && is_listed(b) && a.block_bytes() == b.block_bytes() && is_one_family
}

/// Whether two compressed formats differ only in being sRGB or signed. The table lists them in such pairs.
fn are_twins(a: Format, b: Format) -> bool {
    let pair = |format: Format| (format as usize - Format::Bc1 as usize) / 2;
    pair(a) == pair(b)
}
