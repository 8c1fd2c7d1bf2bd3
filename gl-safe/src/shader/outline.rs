//! As much of the preprocessor as is needed to find the `#version` and the start of the code.

use gl_sys::GlslVersion;

/// Removes comments, and turns invisible characters into spaces. Every line of code keeps its number.
///
/// Drivers disagree on which characters a comment may hold, and on what may precede `#version`.
pub(super) fn strip_comments(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    // A comment does not end a directive, so its line breaks wait until the directive has ended.
    let (mut owed_lines, mut line_opener, mut rest) = (0, None, text);
    while let Some(character) = rest.chars().next() {
        let comment_len = if rest.starts_with("//") {
            rest.match_indices('\n').map(|(at, _)| at).find(|&at| !rest[..at].ends_with('\\')).or(Some(rest.len()))
        } else if let Some(body) = rest.strip_prefix("/*") {
            // One that never ends is the driver's to report.
            let Some(end) = body.find("*/") else { return out + "/*" };
            Some(end + 4)
        } else {
            None
        };
        if let Some(len) = comment_len {
            out.push(' ');
            let lines = rest[..len].matches('\n').count();
            if line_opener == Some('#') {
                owed_lines += lines;
            } else {
                out.extend(std::iter::repeat_n('\n', lines));
            }
            rest = &rest[len..];
            continue;
        }
        rest = &rest[character.len_utf8()..];
        match character {
            '\n' if out.ends_with('\\') => out.push('\n'),
            '\n' => {
                out.extend(std::iter::repeat_n('\n', 1 + std::mem::take(&mut owed_lines)));
                line_opener = None;
            }
            '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' => out.push(' '),
            _ if character.is_whitespace() => out.push(' '),
            _ => {
                line_opener.get_or_insert(character);
                out.push(character);
            }
        }
    }
    out
}

/// The name of a line's directive, and what follows it.
fn directive(line: &str) -> Option<(&str, &str)> {
    let rest = line.trim_start().strip_prefix('#')?.trim_start();
    Some(rest.split_at(rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())))
}

/// What `#version` says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Declared {
    /// Counted from 0.
    pub line: usize,
    /// `None` if it is malformed, which is the driver's to report.
    pub version: Option<GlslVersion>,
    pub is_compatibility: bool,
}

/// Where things are in a text that has no comments. Lines are counted from 0.
#[derive(Debug, Default)]
pub(super) struct Outline<'a> {
    pub declared: Option<Declared>,
    /// The extensions that are required whatever is defined.
    pub required: Vec<&'a str>,
    /// The first line of code, or the `#if` that it is inside.
    pub code_start: Option<usize>,
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut outline = Self::default();
        let (mut depth, mut outermost_if, mut is_first, mut is_continued) = (0u32, 0, true, false);
        for (number, line) in text.split('\n').enumerate() {
            if std::mem::replace(&mut is_continued, line.ends_with('\\')) || line.trim().is_empty() {
                continue;
            }
            match directive(line) {
                Some(("version", rest)) if is_first => outline.declared = Some(parse_version(number, rest)),
                Some(("if" | "ifdef" | "ifndef", _)) => {
                    outermost_if = if depth == 0 { number } else { outermost_if };
                    depth += 1;
                }
                Some(("endif", _)) => depth = depth.saturating_sub(1),
                Some(("extension", rest)) if depth == 0 => {
                    outline.required.extend(
                        rest.split_once(':').filter(|(_, how)| how.trim() == "require").map(|(name, _)| name.trim()),
                    );
                }
                Some(_) => {}
                None => {
                    outline.code_start = outline.code_start.or(Some(if depth == 0 { number } else { outermost_if }))
                }
            }
            is_first = false;
        }
        outline
    }
}

fn parse_version(line: usize, rest: &str) -> Declared {
    let mut words = rest.split_whitespace();
    let (number, profile) = (words.next().and_then(|word| word.parse().ok()), words.next());
    let version = number.and_then(|number| match (number, profile) {
        (100, None) | (_, Some("es")) => Some(GlslVersion::es(number)),
        (300 | 310 | 320, _) => None,
        _ => Some(GlslVersion::desktop(number)),
    });
    Declared { line, version, is_compatibility: profile == Some("compatibility") }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// Spaces, blank lines and comments, with whatever could mislead inside them.
    const FILLER: &str = r"([ \t\n\u{a0}]|//(é|#version 1|/\*| )*\n|/\*(é|\n|#version 1|//| )*\*/){0,6}";

    proptest! {
        #![proptest_config(crate::seeded(256))]

        #[test]
        fn the_version_and_the_code_are_found_on_their_own_lines(before in FILLER, between in FILLER) {
            let text = format!("{before}# version 300 es\n{between}code");
            let stripped = strip_comments(&text);
            let outline = Outline::of(&stripped);
            let (line, version) = (before.matches('\n').count(), Some(GlslVersion::es(300)));
            prop_assert_eq!(outline.declared, Some(Declared { line, version, is_compatibility: false }));
            prop_assert_eq!(outline.code_start, Some(text.matches('\n').count()));
            prop_assert!(stripped.is_ascii());
        }
    }
}
