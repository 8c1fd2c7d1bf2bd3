//! From the position in a driver's message back to a row of the user's text, across the user's own `#line`s.

use gl_sys::{Dialect, GlslVersion};

use super::outline::Renumbering;
use super::version::DeclaredVersion;
use crate::error::Diagnostic;

/// Which line gets the number in a `#line`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Numbered {
    /// Before desktop GLSL 3.30.
    OwnLine,
    NextLine,
}

impl Numbered {
    pub fn in_version(version: Option<GlslVersion>) -> Self {
        let is_early = version.is_some_and(|version| version.dialect == Dialect::Desktop && version.number < 330);
        if is_early { Self::OwnLine } else { Self::NextLine }
    }

    /// The directive that gives the next line this number.
    pub fn directive(self, number: usize) -> String {
        format!("#line {}\n", number - usize::from(self == Self::OwnLine))
    }
}

/// Rows with consecutive numbers, which last until the next run.
#[derive(Clone, Copy, Debug)]
struct Run {
    first_row: usize,
    first_number: usize,
    source_string: u32,
}

#[derive(Debug)]
pub(super) struct Numbering {
    /// Empty if a `#line` does what only the driver can tell, since any number could then be that of two rows.
    runs: Vec<Run>,
    /// The row after the last that a driver can name.
    end: usize,
    /// For each row, whether no message can be about it. Only a text with several runs needs to know.
    is_blameless: Vec<bool>,
    /// Mesa's preprocessor counts from `#line` as GLSL 3.30 does in every version, unlike its compiler.
    doubts_preprocessor: bool,
}

impl Numbering {
    /// `text` has no comments. `has_our_line` says that the driver gets a `#line` that is not the user's.
    pub fn new(
        text: &str,
        declared: Option<&DeclaredVersion>,
        renumberings: &[Renumbering],
        numbered: Numbered,
        has_our_line: bool,
    ) -> Self {
        let mut is_blameless = Vec::new();
        if !renumberings.is_empty() {
            // A text that ends too soon is blamed on the blank rows at its end, so they are left out.
            is_blameless.extend(text.trim_end().split('\n').map(|row| row.trim().is_empty()));
            let version_rows =
                declared.filter(|version| version.is_well_formed).map_or(0..0, |version| version.rows.clone());
            for row in version_rows.chain(renumberings.iter().map(|renumbering| renumbering.row)) {
                if let Some(is_blameless) = is_blameless.get_mut(row) {
                    *is_blameless = true;
                }
            }
        }
        Self {
            runs: runs(renumberings, numbered).unwrap_or_default(),
            // Beyond the last row is the line break that we add, and then the end of the text.
            end: text.split('\n').count() + 2,
            is_blameless,
            doubts_preprocessor: numbered == Numbered::OwnLine && (has_our_line || !renumberings.is_empty()),
        }
    }

    /// Follows a `#line` of ours, which gives this row the number that an editor does.
    pub fn reset_at(&mut self, row: usize) {
        let index = self.runs.partition_point(|run| run.first_row <= row);
        if let Some(&previous) = self.runs[..index].last() {
            self.runs.insert(index, Run { first_row: row, first_number: row + 1, ..previous });
        }
    }

    /// The row that a message is about, counted from 0, unless it could be about several.
    pub fn row_of(&self, diagnostic: &Diagnostic) -> Option<usize> {
        if self.doubts_preprocessor && diagnostic.is_from_preprocessor() {
            return None;
        }
        let number = diagnostic.line()? as usize;
        let ends = self.runs.iter().skip(1).map(|next| next.first_row).chain([self.end]);
        let mut rows = self.runs.iter().zip(ends).filter_map(|(run, end)| {
            let row = run.first_row.checked_add(number.checked_sub(run.first_number)?)?;
            let is_in_string = diagnostic.source_string().is_none_or(|string| string == run.source_string);
            (is_in_string && row < end && self.is_blameless.get(row) != Some(&true)).then_some(row)
        });
        rows.next().filter(|_| rows.next().is_none())
    }

    /// The row of a message that `doubts_preprocessor` applies to, if the only `#line` is ours. Its number is one too low.
    pub fn row_of_miscounted(&self, diagnostic: &Diagnostic) -> Option<usize> {
        let is_miscounted = self.doubts_preprocessor && diagnostic.is_from_preprocessor() && self.runs.len() == 1;
        diagnostic.line().filter(|_| is_miscounted).map(|number| number as usize)
    }
}

fn runs(renumberings: &[Renumbering], numbered: Numbered) -> Option<Vec<Run>> {
    let mut run = Run { first_row: 0, first_number: 1, source_string: 0 };
    let mut runs = vec![run];
    for renumbering in renumberings {
        let position = renumbering.position?;
        run = Run {
            first_row: renumbering.row + 1,
            first_number: position.line as usize + usize::from(numbered == Numbered::OwnLine),
            source_string: position.source_string.unwrap_or(run.source_string),
        };
        runs.push(run);
    }
    Some(runs)
}
