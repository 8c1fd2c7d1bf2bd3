use std::fmt;

use super::{Diagnostic, Severity};

const MOST_SHOWN: usize = 20;
const WIDEST_EXCERPT: usize = 200;

/// What a compiler or linker said. Printing it shows each diagnostic with the user's own source line.
///
/// Where the source's `#line` directives leave in doubt which line is meant, it shows only the number.
#[derive(Clone, Debug)]
pub struct ShaderLog(Box<Inner>);

#[derive(Clone, Debug)]
struct Inner {
    headline: String,
    raw: String,
    diagnostics: Vec<Diagnostic>,
    shown: Vec<Shown>,
}

/// A diagnostic that is printed.
#[derive(Clone, Debug)]
struct Shown {
    index: usize,
    /// The user's line that it is about.
    quote: Option<String>,
}

impl ShaderLog {
    /// The longest log that is kept, in bytes. The rest is cut off.
    pub const MAX_LEN: usize = 16 << 20;

    /// `quote` finds the user's line that a diagnostic is about.
    pub(crate) fn new<'s>(headline: String, raw: String, quote: impl Fn(&Diagnostic) -> Option<&'s str>) -> Self {
        let diagnostics = Diagnostic::parse_log(&raw);
        // A flood of warnings must not hide the error.
        let is_error = |diagnostic: &Diagnostic| diagnostic.severity() == Severity::Error;
        let is_crowded = diagnostics.len() > MOST_SHOWN && diagnostics.iter().any(is_error);
        let chosen = diagnostics.iter().enumerate().filter(|(_, it)| !is_crowded || is_error(it)).take(MOST_SHOWN);
        let excerpt = |line: &str| line.trim_end().chars().take(WIDEST_EXCERPT).collect();
        let shown = chosen.map(|(index, diagnostic)| Shown { index, quote: quote(diagnostic).map(excerpt) }).collect();
        Self(Box::new(Inner { headline, raw, diagnostics, shown }))
    }

    /// The log as the driver wrote it, with any byte that is not UTF-8 replaced.
    pub fn raw(&self) -> &str {
        &self.0.raw
    }

    /// The log, line by line.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }
}

impl fmt::Display for ShaderLog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Inner { headline, diagnostics, shown, .. } = &*self.0;
        write!(f, "{headline}:{}", if diagnostics.is_empty() { " the driver gave no reason" } else { "" })?;
        let position = |it: &Shown| (diagnostics[it.index].line(), diagnostics[it.index].source_string());
        for on_one_line in shown.chunk_by(|a, b| position(a) == position(b) && a.quote == b.quote) {
            for diagnostic in on_one_line.iter().map(|it| &diagnostics[it.index]) {
                write!(f, "\n{}{:.1000}", diagnostic.severity().prefix(), diagnostic.message())?;
            }
            let first = &on_one_line[0];
            match (position(first), &first.quote) {
                ((None, _), _) => {}
                ((Some(line), _), Some(text)) => write!(f, "\n{line:>5} | {text}")?,
                ((Some(line), None), None) => write!(f, "\n  on line {line}")?,
                ((Some(line), Some(string)), None) => write!(f, "\n  on line {line} of source string {string}")?,
            }
        }
        if shown.len() < diagnostics.len() {
            write!(f, "\nand {} more lines, which are in the raw log", diagnostics.len() - shown.len())?;
        }
        Ok(())
    }
}

impl std::error::Error for ShaderLog {}
