//! Keeping `R8` and `Rg8` as `Rgb8`, on a context that lacks them.
//!
//! Luminance would take less memory, but a shader would read it in all three colours, and so draw another picture.

use crate::catalog::Id;
use crate::context::Gl;
use crate::error::Error;
use crate::format::Format;
use crate::memory;

/// The format that the driver is told of.
pub(super) fn stored_format(gl: Gl<'_>, format: Format) -> Format {
    let is_lacking = matches!(format, Format::R8 | Format::Rg8) && !gl.has(Id::RgFormats);
    if is_lacking { Format::Rgb8 } else { format }
}

/// Copies texels to a format with more or fewer channels of one byte. Added channels are 0.
pub(super) fn convert(bytes: &[u8], from: Format, to: Format) -> Result<Vec<u8>, Error> {
    let from_size = from.block_bytes() as usize;
    let to_size = to.block_bytes() as usize;
    let kept = from_size.min(to_size);
    let mut converted = memory::zeroed(bytes.len() / from_size * to_size)?;
    for (new, old) in converted.chunks_exact_mut(to_size).zip(bytes.chunks_exact(from_size)) {
        new[..kept].copy_from_slice(&old[..kept]);
    }
    Ok(converted)
}
