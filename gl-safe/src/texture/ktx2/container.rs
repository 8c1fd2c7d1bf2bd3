//! The parts of a file.
//!
//! `ktx2::Reader` would find them too, but it panics on some damaged format descriptors. We need one byte of those.

use ktx2::{ColorModel, Header, KeyValueDataIterator, LevelIndex};

use crate::error::Ktx2Problem;
use crate::file;

/// In the descriptor, after its total size and the header of its first block.
const COLOR_MODEL_OFFSET: usize = 12;

pub(super) struct Container<'a> {
    pub header: Header,
    pub color_model: Option<ColorModel>,
    /// As they are stored, with the largest first.
    pub levels: Vec<&'a [u8]>,
    keys_and_values: &'a [u8],
}

impl<'a> Container<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Ktx2Problem> {
        check_identifier(bytes)?;
        let (header, rest) = bytes.split_first_chunk().ok_or(Ktx2Problem::Truncated)?;
        let header = Header::from_bytes(header).map_err(|_| Ktx2Problem::DamagedHeader)?;

        let level_count = header.level_count.max(1) as usize;
        let (entries, _) = rest.as_chunks();
        let entries = entries.get(..level_count).ok_or(Ktx2Problem::Truncated)?;
        let levels = entries.iter().map(LevelIndex::from_bytes);
        let levels = levels.map(|level| section(bytes, level.byte_offset, level.byte_length));

        let index = header.index;
        let descriptor = section(bytes, index.dfd_byte_offset.into(), index.dfd_byte_length.into())?;
        Ok(Self {
            header,
            color_model: descriptor.get(COLOR_MODEL_OFFSET).and_then(|model| ColorModel::new(*model)),
            levels: levels.collect::<Result<_, _>>()?,
            keys_and_values: section(bytes, index.kvd_byte_offset.into(), index.kvd_byte_length.into())?,
        })
    }

    pub fn value(&self, key: &str) -> Option<&'a [u8]> {
        let mut pairs = KeyValueDataIterator::new(self.keys_and_values);
        pairs.find(|(found, _)| *found == key).map(|(_, value)| value)
    }
}

fn check_identifier(bytes: &[u8]) -> Result<(), Ktx2Problem> {
    if file::is_git_lfs_pointer(bytes) {
        return Err(Ktx2Problem::GitLfsPointer);
    }
    // A file that ends inside its identifier counts as truncated.
    let start = &bytes[..bytes.len().min(ktx2::MAGIC.len())];
    if start.is_empty() || !ktx2::MAGIC.starts_with(start) {
        return Err(Ktx2Problem::NotKtx2);
    }
    Ok(())
}

fn section(bytes: &[u8], offset: u64, len: u64) -> Result<&[u8], Ktx2Problem> {
    let find = || bytes.get(usize::try_from(offset).ok()?..)?.get(..usize::try_from(len).ok()?);
    find().ok_or(Ktx2Problem::Truncated)
}
