//! The file of one cached program.
//!
//! A file is `MAGIC`, then four little-endian `u32`: the format's version, the CRC-32 of everything after that CRC, the
//! driver's binary format, and the length of the key. The key and the binary follow. The key is the whole of the
//! driver's identity and of the sources, so a hash only names the file and a collision costs one compilation.

const MAGIC: &[u8] = b"gl-safe program\n";
const FORMAT_VERSION: u32 = 1;

pub(super) fn encode(key: &[u8], format: u32, binary: &[u8]) -> Vec<u8> {
    let body = [&format.to_le_bytes(), &(key.len() as u32).to_le_bytes(), key, binary].concat();
    [MAGIC, &FORMAT_VERSION.to_le_bytes(), &crc32fast::hash(&body).to_le_bytes(), &body].concat()
}

/// The driver's format and binary, if the file is whole and is for this key.
pub(super) fn decode<'a>(bytes: &'a [u8], key: &[u8]) -> Option<(u32, &'a [u8])> {
    let word = |bytes: &'a [u8]| bytes.split_first_chunk().map(|(word, rest)| (u32::from_le_bytes(*word), rest));
    let (version, rest) = word(bytes.strip_prefix(MAGIC)?)?;
    let (checksum, body) = word(rest)?;
    let (format, rest) = word(body)?;
    let (key_len, rest) = word(rest)?;
    let (own_key, binary) = rest.split_at_checked(key_len as usize)?;
    (version == FORMAT_VERSION && own_key == key && checksum == crc32fast::hash(body)).then_some((format, binary))
}

/// The standard library's hashes may change between releases, and file names must not.
pub(super) fn fnv1a(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_file_of_format_1_opens() {
        let file = b"gl-safe program\n\x01\0\0\0\x56\x2b\x5b\x11\x5f\x87\0\0\x03\0\0\0keybinary";
        assert_eq!(decode(file, b"key"), Some((0x875f, &b"binary"[..])));
        assert_eq!(fnv1a(b"a"), 0xaf63_dc4c_8601_ec8c);
    }

    proptest! {
        #![proptest_config(crate::seeded(256))]

        #[test]
        fn only_a_whole_file_with_its_own_key_opens(key: Vec<u8>, binary: Vec<u8>, format: u32, at: usize, flip in 1u8..) {
            let mut file = encode(&key, format, &binary);
            prop_assert_eq!(decode(&file, &key), Some((format, &binary[..])));
            prop_assert_eq!(decode(&file, &[&key[..], b"x"].concat()), None);
            let at = at % file.len();
            prop_assert_eq!(decode(&file[..at], &key), None);
            file[at] ^= flip;
            prop_assert_eq!(decode(&file, &key), None);
        }
    }
}
