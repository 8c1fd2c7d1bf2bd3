use std::fmt;

use super::{Diagnostic, Severity};

const MOST_SHOWN: usize = 20;
const WIDEST_EXCERPT: usize = 200;

/// What a compiler or linker said. Printing it shows each diagnostic with the user's own source line.
#[derive(Clone, Debug)]
pub struct ShaderLog(Box<Inner>);

#[derive(Clone, Debug)]
struct Inner {
    headline: String,
    raw: String,
    diagnostics: Vec<Diagnostic>,
    source: String,
}

impl ShaderLog {
    /// The longest log that is kept, in bytes. The rest is cut off.
    pub const MAX_LEN: usize = 16 << 20;

    /// `source` is the text that the line numbers count in, or empty.
    pub(crate) fn new(headline: String, raw: String, source: &str) -> Self {
        Self(Box::new(Inner { headline, diagnostics: Diagnostic::parse_log(&raw), raw, source: source.to_owned() }))
    }

    /// The log as the driver wrote it, with any byte that is not UTF-8 replaced.
    pub fn raw(&self) -> &str {
        &self.0.raw
    }

    /// The log, line by line.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    fn source_line(&self, number: u32) -> Option<&str> {
        self.0.source.lines().nth(number.checked_sub(1)? as usize).map(str::trim_end)
    }
}

impl fmt::Display for ShaderLog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Inner { headline, diagnostics, .. } = &*self.0;
        write!(f, "{headline}:{}", if diagnostics.is_empty() { " the driver gave no reason" } else { "" })?;
        // A flood of warnings must not hide the error.
        let is_crowded =
            diagnostics.len() > MOST_SHOWN && diagnostics.iter().any(|it| it.severity() == Severity::Error);
        let shown = diagnostics.iter().filter(|it| !is_crowded || it.severity() == Severity::Error).take(MOST_SHOWN);
        let mut shown = shown.peekable();
        let mut count = 0;
        while let Some(diagnostic) = shown.next() {
            count += 1;
            write!(f, "\n{}{:.1000}", diagnostic.severity().prefix(), diagnostic.message())?;
            let is_last_on_its_line = shown.peek().is_none_or(|next| next.line() != diagnostic.line());
            match diagnostic.line().filter(|_| is_last_on_its_line).map(|line| (line, self.source_line(line))) {
                Some((line, Some(text))) => write!(f, "\n{line:>5} | {text:.WIDEST_EXCERPT$}")?,
                Some((line, None)) => write!(f, "\n  on line {line}")?,
                None => {}
            }
        }
        if count < diagnostics.len() {
            write!(f, "\nand {} more lines, which are in the raw log", diagnostics.len() - count)?;
        }
        Ok(())
    }
}

impl std::error::Error for ShaderLog {}
