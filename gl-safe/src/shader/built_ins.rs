//! Which elements of the built-in arrays a shader writes. GL must be told that of `gl_ClipDistance`, and cannot be asked.

use std::collections::HashMap;

use super::condition::{Term, Value, parse_number, value_of};
use super::declarations::take_group;
use super::expand::Word;
use super::lines::is_in_name;

/// An expression that is longer is not followed, which keeps the time linear.
const LONGEST_EXPRESSION: usize = 64;

/// The elements of a built-in array that a shader uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Elements {
    /// With a bit for each.
    These(u32),
    /// It computes an index, and the array's length is not known.
    Unknown,
}

impl Elements {
    pub const NONE: Self = Self::These(0);

    pub fn first(count: u32) -> Self {
        Self::These(!u32::MAX.unbounded_shl(count))
    }

    pub fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::These(a), Self::These(b)) => Self::These(a | b),
            _ => Self::Unknown,
        }
    }
}

/// The integer constants of a shader. A name that has two meanings has no value.
pub(super) struct Constants<'a>(HashMap<&'a str, Value>);

impl<'a> Constants<'a> {
    pub fn of(code: &'a [Word<'_>], most_clip_distances: Value) -> Self {
        let mut constants = Self(HashMap::from([("gl_MaxClipDistances", most_clip_distances)]));
        for (at, pair) in code.windows(2).enumerate().filter(|(_, pair)| pair[0] == "int" || pair[0] == "uint") {
            // A precision can stand between `const` and the type.
            let is_constant = code[at.saturating_sub(2)..at].iter().any(|word| word == "const");
            let rest = &code[at + 2..code.len().min(at + LONGEST_EXPRESSION)];
            let value = match rest.split(|word| word == ";" || word == ",").next() {
                Some([equals, expression @ ..]) if is_constant && equals == "=" => constants.value(expression),
                _ => None,
            };
            constants
                .0
                .entry(&pair[1])
                .and_modify(|known| *known = known.filter(|old| Some(*old) == value))
                .or_insert(value);
        }
        constants
    }

    fn value(&self, expression: &[Word<'_>]) -> Value {
        let term = |word: &'_ Word<'_>| match self.0.get(&**word) {
            Some(value) => *value,
            None => parse_number(word.trim_end_matches(['u', 'U'])),
        };
        let terms = expression.iter().map(|word| match word.starts_with(is_in_name) {
            true => Term::Number(term(word)),
            false => Term::Operator(word),
        });
        value_of(&terms.collect::<Vec<_>>())
    }

    /// The value inside the brackets that the code starts with.
    fn subscript(&self, code: &[Word<'_>]) -> Option<u32> {
        let mut rest = &code[..code.len().min(LONGEST_EXPRESSION)];
        rest.split_off_first().filter(|word| *word == "[")?;
        self.value(take_group(&mut rest))?.try_into().ok()
    }
}

/// The elements of an array of outputs that the code uses.
pub(super) fn elements_used(code: &[Word<'_>], array: &str, constants: &Constants<'_>) -> Elements {
    let mut fixed = Elements::NONE;
    let mut has_computed_index = false;
    let mut length = None;
    for (at, mention) in mentions(code, array) {
        let after = &code[at + 1..];
        match mention {
            Mention::Declaration => length = constants.subscript(after).or(length),
            // As in `.length()`.
            Mention::Use if after.first().is_some_and(|word| word == ".") => {}
            Mention::Use => match constants.subscript(after) {
                Some(index) => fixed = fixed.union(Elements::These(1u32.unbounded_shl(index))),
                None => has_computed_index = true,
            },
        }
    }
    if has_computed_index { length.map_or(Elements::Unknown, Elements::first) } else { fixed }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mention {
    Declaration,
    Use,
}

/// Where a built-in output is named. The input of the same name, in `gl_in`, is left out.
pub(super) fn mentions<'a>(code: &'a [Word<'_>], name: &'a str) -> impl Iterator<Item = (usize, Mention)> + 'a {
    let mut is_in_input_block = false;
    code.iter().enumerate().filter_map(move |(at, word)| {
        let previous = code[..at].last().map_or("", |word| word);
        match &**word {
            "gl_PerVertex" => is_in_input_block = previous == "in",
            "}" => is_in_input_block = false,
            _ => {}
        }
        // Only `gl_in[…]` has such members in a stage that feeds the rasteriser.
        let is_output = word == name && !is_in_input_block && previous != ".";
        let is_declared = matches!(previous, "float" | "vec4" | "invariant" | "precise");
        is_output.then_some((at, if is_declared { Mention::Declaration } else { Mention::Use }))
    })
}
