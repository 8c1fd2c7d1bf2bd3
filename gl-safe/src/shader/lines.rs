//! Lines and words as the preprocessor sees them, in a text that has no comments.

use std::borrow::Cow;
use std::ops::Range;

/// A backslash at the end of a row, which joins the next row to it.
pub(super) const CONTINUATION: &str = "\\\n";

/// One row of the text, or several that continuations join.
#[derive(Clone, Debug)]
pub(super) struct Line<'a> {
    /// The rows that an editor shows it on, counted from 0.
    pub rows: Range<usize>,
    /// Without its continuations.
    pub text: Cow<'a, str>,
}

impl Line<'_> {
    /// The name of its directive, and what follows that. `None` for code.
    pub fn directive(&self) -> Option<(&str, &str)> {
        Some(split_name(self.text.trim_start().strip_prefix('#')?))
    }

    /// What follows the name of its directive, if that is the name.
    pub fn arguments_of(&self, name: &str) -> Option<&str> {
        self.directive().filter(|(found, _)| *found == name).map(|(_, arguments)| arguments)
    }

    /// The name and the behaviour in `#extension name : behaviour`.
    pub fn extension(&self) -> Option<(&str, &str)> {
        let (name, behaviour) = self.arguments_of("extension")?.split_once(':')?;
        Some((name.trim(), behaviour.trim()))
    }

    /// The extension that it turns on.
    pub fn enabled_extension(&self) -> Option<&str> {
        self.extension().filter(|(_, behaviour)| *behaviour != "disable").map(|(name, _)| name)
    }

    /// The name of the macro that it defines, and what follows that.
    pub fn definition(&self) -> Option<(&str, &str)> {
        self.arguments_of("define").map(split_name)
    }
}

/// The lines that are not blank.
pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let mut rows = text.split('\n').enumerate();
    let joined = std::iter::from_fn(move || {
        let (first, mut row) = rows.next()?;
        let mut line = Line { rows: first..first + 1, text: Cow::Borrowed(row) };
        while row.ends_with('\\') {
            let Some((_, next)) = rows.next() else { break };
            let text = line.text.to_mut();
            text.pop();
            text.push_str(next);
            line.rows.end += 1;
            row = next;
        }
        Some(line)
    });
    joined.filter(|line| !line.text.trim().is_empty())
}

pub(super) fn is_in_name(character: char) -> bool {
    character == '_' || character.is_ascii_alphanumeric()
}

/// The name or number at the start, which may be empty, and the rest.
pub(super) fn split_name(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(text.find(|character| !is_in_name(character)).unwrap_or(text.len()))
}

/// The names, whole numbers and operators of a line.
pub(super) fn words(mut text: &str) -> impl Iterator<Item = &str> {
    const PAIRS: [&str; 8] = ["<<", ">>", "<=", ">=", "==", "!=", "&&", "||"];
    std::iter::from_fn(move || {
        text = text.trim_start();
        let first = text.chars().next()?;
        let len = match split_name(text).0.len() {
            0 if PAIRS.iter().any(|pair| text.starts_with(pair)) => 2,
            0 => first.len_utf8(),
            len => len,
        };
        let (word, rest) = text.split_at(len);
        text = rest;
        Some(word)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_backslash_that_joining_brings_to_the_end_of_a_row_joins_nothing() {
        let found: Vec<_> = lines("a\\\\\n\nb\\\nc").map(|line| (line.rows, line.text)).collect();
        assert_eq!(found, [(0..2, "a\\".into()), (2..4, "bc".into())]);
    }
}
