//! Writes KTX2 files, as section 3 of the KTX 2.0 specification lays them out.

use std::io::Write;

/// Values of `VkFormat`.
pub const R8G8B8_UNORM: u32 = 23;
pub const R8G8B8A8_UNORM: u32 = 37;
pub const B8G8R8A8_UNORM: u32 = 44;
pub const BC1_RGB_UNORM: u32 = 131;
pub const BC1_RGBA_UNORM: u32 = 133;

pub const ZSTANDARD: u32 = 2;
pub const ZLIB: u32 = 3;

const IDENTIFIER: &[u8] = b"\xabKTX 20\xbb\r\n\x1a\n";
const HEADER_BYTES: usize = 80;
const LEVEL_INDEX_BYTES: usize = 24;

#[derive(Clone)]
pub struct Ktx2 {
    pub format: u32,
    /// The width, the height and the depth, with 0 for a dimension that the texture lacks.
    pub size: [u32; 3],
    pub layers: u32,
    pub faces: u32,
    pub scheme: u32,
    pub color_model: u8,
    pub asks_for_mipmaps: bool,
    pub swizzle: Option<&'static str>,
    pub levels: Vec<Vec<u8>>,
}

impl Ktx2 {
    pub fn d2(format: u32, width: u32, height: u32, levels: Vec<Vec<u8>>) -> Self {
        let size = [width, height, 0];
        Self {
            format,
            size,
            layers: 0,
            faces: 1,
            scheme: 0,
            color_model: 1,
            asks_for_mipmaps: false,
            swizzle: None,
            levels,
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let descriptor = self.descriptor();
        let keys = self.keys();
        let descriptor_start = HEADER_BYTES + LEVEL_INDEX_BYTES * self.levels.len();
        let keys_start = descriptor_start + descriptor.len();

        let mut file = vec![0; descriptor_start];
        file.extend(&descriptor);
        file.extend(&keys);
        let mut index = Vec::new();
        // The smallest level comes first in the file, and last in the index.
        for level in self.levels.iter().rev() {
            file.resize(file.len().next_multiple_of(48), 0);
            let stored = self.supercompress(level);
            index.splice(..0, [file.len(), stored.len(), level.len()].map(|number| number as u64));
            file.extend(stored);
        }

        let [width, height, depth] = self.size;
        let level_count = if self.asks_for_mipmaps { 0 } else { self.levels.len() as u32 };
        let fields = [self.format, 1, width, height, depth, self.layers, self.faces, level_count, self.scheme];
        let sections =
            [descriptor_start, descriptor.len(), keys_start, keys.len(), 0, 0, 0, 0].map(|number| number as u32);
        let mut header = IDENTIFIER.to_vec();
        header.extend(fields.into_iter().chain(sections).flat_map(u32::to_le_bytes));
        header.extend(index.into_iter().flat_map(u64::to_le_bytes));
        file[..descriptor_start].copy_from_slice(&header);
        file
    }

    /// A basic block with no samples, since the format says it all.
    fn descriptor(&self) -> Vec<u8> {
        let version_and_size = 2 | 24 << 16;
        [28, 0, version_and_size, u32::from(self.color_model), 0, 0, 0].into_iter().flat_map(u32::to_le_bytes).collect()
    }

    fn keys(&self) -> Vec<u8> {
        let Some(swizzle) = self.swizzle else { return Vec::new() };
        let pair = format!("KTXswizzle\0{swizzle}\0");
        [&(pair.len() as u32).to_le_bytes(), pair.as_bytes()].concat()
    }

    fn supercompress(&self, level: &[u8]) -> Vec<u8> {
        match self.scheme {
            ZSTANDARD => ruzstd::encoding::compress_to_vec(level, ruzstd::encoding::CompressionLevel::Fastest),
            ZLIB => {
                let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
                encoder.write_all(level).unwrap();
                encoder.finish().unwrap()
            }
            _ => level.to_vec(),
        }
    }
}
