//! What a file's header asks for.

use ktx2::{ColorModel, Header, SupercompressionScheme};

use super::container::Container;
use super::formats;
use crate::error::Ktx2Problem;
use crate::format::Format;
use crate::texture::{Shape, Swizzle};

pub(super) const UNSWIZZLED: [Swizzle; 4] = [Swizzle::Red, Swizzle::Green, Swizzle::Blue, Swizzle::Alpha];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Levels {
    Stored(u32),
    /// The file has the first, and asks for the rest to be made from it.
    Generated,
}

#[derive(Clone, Copy)]
pub(super) enum Supercompression {
    None,
    Zstandard,
    Zlib,
}

pub(super) struct Plan {
    pub shape: Shape,
    pub format: Format,
    pub repair: formats::Repair,
    pub levels: Levels,
    pub supercompression: Supercompression,
    pub swizzle: [Swizzle; 4],
}

impl Plan {
    pub fn of(container: &Container<'_>) -> Result<Self, Ktx2Problem> {
        let header = container.header;
        let is_basis = matches!(container.color_model, Some(ColorModel::ETC1S | ColorModel::UASTC));
        let stored_format = match header.format {
            Some(format) => format,
            None if is_basis => return Err(Ktx2Problem::NeedsTranscoding),
            None => return Err(Ktx2Problem::UnknownFormat(0)),
        };
        let (format, repair) = formats::find(stored_format).ok_or(Ktx2Problem::UnknownFormat(stored_format.value()))?;
        let supercompression = match header.supercompression_scheme {
            None => Supercompression::None,
            Some(SupercompressionScheme::Zstandard) => Supercompression::Zstandard,
            Some(SupercompressionScheme::ZLIB) => Supercompression::Zlib,
            Some(other) => return Err(Ktx2Problem::UnknownScheme(other.value())),
        };
        Ok(Self {
            shape: shape(&header).ok_or(Ktx2Problem::UnknownShape)?,
            format,
            repair,
            levels: if header.level_count == 0 { Levels::Generated } else { Levels::Stored(header.level_count) },
            supercompression,
            swizzle: swizzle(container)?,
        })
    }
}

/// A count of 0 says that the texture lacks that dimension.
fn shape(header: &Header) -> Option<Shape> {
    let width = header.pixel_width;
    match (header.pixel_height, header.pixel_depth, header.layer_count, header.face_count) {
        (0, 0, 0, 1) => Some(Shape::d1(width)),
        (0, 0, layers, 1) => Some(Shape::d1_array(width, layers)),
        (height, 0, 0, 1) => Some(Shape::d2(width, height)),
        (height, 0, layers, 1) => Some(Shape::d2_array(width, height, layers)),
        (height @ 1.., depth, 0, 1) => Some(Shape::d3(width, height, depth)),
        (height, 0, 0, 6) if height == width => Some(Shape::cube(width)),
        (height, 0, cubes, 6) if height == width => Some(Shape::cube_array(width, cubes)),
        _ => None,
    }
}

fn swizzle(container: &Container<'_>) -> Result<[Swizzle; 4], Ktx2Problem> {
    let Some(value) = container.value("KTXswizzle") else { return Ok(UNSWIZZLED) };
    let letters: &[u8; 4] = value.first_chunk().ok_or(Ktx2Problem::DamagedHeader)?;
    let mut channels = UNSWIZZLED;
    for (channel, letter) in channels.iter_mut().zip(letters) {
        *channel = match letter {
            b'r' => Swizzle::Red,
            b'g' => Swizzle::Green,
            b'b' => Swizzle::Blue,
            b'a' => Swizzle::Alpha,
            b'0' => Swizzle::Zero,
            b'1' => Swizzle::One,
            _ => return Err(Ktx2Problem::DamagedHeader),
        };
    }
    Ok(channels)
}
