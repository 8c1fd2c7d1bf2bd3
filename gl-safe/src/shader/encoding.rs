//! From the bytes that an editor saved to text with `\n` line ends.

use crate::error::Rule;

/// A rule, and the line that breaks it.
pub(super) type Fault = (Rule, u32);

pub(super) fn decode(bytes: &[u8], is_text: bool) -> Result<String, Fault> {
    let wide = |width: usize, is_big_endian: bool| {
        let unit = move |unit: &[u8]| {
            let add = |value, byte: &u8| value << 8 | u32::from(*byte);
            if is_big_endian { unit.iter().fold(0, add) } else { unit.iter().rev().fold(0, add) }
        };
        let units = bytes.chunks_exact(width).map(unit);
        // A C program ends a file with one zero byte, however wide its characters are.
        let cut_short = bytes.chunks_exact(width).remainder().iter().any(|byte| *byte != 0).then_some(None);
        match width {
            2 => collect(char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).chain(cut_short)),
            _ => collect(units.map(char::from_u32).chain(cut_short)),
        }
    };
    // With no mark, the zero bytes of the first two characters show the width.
    let text = match bytes {
        _ if is_text => String::from_utf8_lossy(bytes).into_owned(),
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, 1..=255, 0, 0, 0, ..] => wide(4, false)?,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, 0, 0, 0, 1..=255, ..] => wide(4, true)?,
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => wide(2, false)?,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => wide(2, true)?,
        // A file that two editors have touched holds both UTF-8 and Latin-1.
        _ => bytes
            .utf8_chunks()
            .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().copied().map(char::from)))
            .collect(),
    };
    let text = unify_line_ends(without_terminator(text.trim_start_matches('\u{feff}')));
    match text.find('\0') {
        Some(at) => Err((Rule::NulInSource, last_line(&text[..at]))),
        None => Ok(text),
    }
}

/// Cuts off the NUL that ends a C string, with any padding after it, and the Ctrl-Z that ends a DOS file.
fn without_terminator(text: &str) -> &str {
    const CTRL_Z: char = '\u{1a}';
    let is_padding = |character: char| character == '\0' || character == CTRL_Z || character.is_whitespace();
    match text.split_once('\0') {
        Some((before, after)) if after.chars().all(is_padding) => before.trim_end_matches(CTRL_Z),
        _ => text.trim_end_matches(CTRL_Z),
    }
}

fn collect(characters: impl Iterator<Item = Option<char>>) -> Result<String, Fault> {
    let mut text = String::new();
    for character in characters {
        text.push(character.ok_or_else(|| (Rule::BadEncoding, last_line(&unify_line_ends(&text))))?);
    }
    Ok(text)
}

fn unify_line_ends(text: &str) -> String {
    // GLSL counts LF CR as one line end. Among other kinds, it is more likely the halves of two.
    let pairs = text.matches("\n\r").count();
    if pairs > 0 && text.matches(['\n', '\r']).count() == 2 * pairs {
        return text.replace("\n\r", "\n");
    }
    // The first is what converting a file to CRLF twice leaves.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

fn last_line(text: &str) -> u32 {
    text.matches('\n').count() as u32 + 1
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(256))]

        #[test]
        fn every_encoding_and_line_end_gives_the_same_text(lines in prop::collection::vec("[ -~é大😀]{1,8}", 1..5), end in "\n|\r\n|\r|\n\r") {
            let clean = lines.join("\n");
            let saved = format!("\u{feff}{}", lines.join(&end));
            let encodings: [Vec<u8>; 4] = [
                saved.clone().into(),
                saved.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                saved.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                saved.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            ];
            for bytes in encodings {
                prop_assert_eq!(decode(&bytes, false), Ok(clean.clone()));
            }
        }
    }
}
