//! From a level as it is stored to its texels.

use std::borrow::Cow;
use std::io::Read;

use super::formats::Repair;
use super::header::{Plan, Supercompression};

/// The data for all layers and faces of a level, in GL's order, which is also the file's. `None` if it is damaged.
pub(super) fn texels<'a>(plan: &Plan, level: u32, stored: &'a [u8]) -> Option<Cow<'a, [u8]>> {
    let len = plan.format.byte_len(plan.shape.level_size(level));
    let mut texels = match plan.supercompression {
        Supercompression::None => Cow::Borrowed(stored),
        Supercompression::Zstandard => inflate(ruzstd::decoding::StreamingDecoder::new(stored).ok()?, len)?,
        Supercompression::Zlib => inflate(flate2::bufread::ZlibDecoder::new(stored), len)?,
    };
    if texels.len() as u64 != len {
        return None;
    }
    if plan.repair == Repair::SwapRedAndBlue {
        for texel in texels.to_mut().chunks_exact_mut(plan.format.block_bytes() as usize) {
            texel.swap(0, 2);
        }
    }
    Some(texels)
}

/// A block of BC1 has two colours and an index of 2 bits for each texel. Unless the first colour is the greater, the index 3
/// is transparent.
pub(super) fn has_transparent_bc1(texels: &[u8]) -> bool {
    const LOW_BITS: u32 = 0x5555_5555;
    texels.as_chunks().0.iter().any(|block| {
        let block = u64::from_le_bytes(*block);
        let [first_color, second_color] = [block as u16, (block >> 16) as u16];
        let indices = (block >> 32) as u32;
        first_color <= second_color && indices & (indices >> 1) & LOW_BITS != 0
    })
}

/// It stops one byte past `len`, however much the data would give.
fn inflate(decoder: impl Read, len: u64) -> Option<Cow<'static, [u8]>> {
    let mut bytes = Vec::new();
    decoder.take(len + 1).read_to_end(&mut bytes).ok()?;
    Some(Cow::Owned(bytes))
}
