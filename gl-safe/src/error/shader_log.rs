use std::fmt;

use super::{Diagnostic, Severity};

const MOST_SHOWN: usize = 20;
const WIDEST_EXCERPT: usize = 200;

/// The log of a shader's compiler or a program's linker. Printing it shows each diagnostic with the user's own source
/// line.
///
/// Where the source's `#line` directives leave in doubt which line is meant, it shows only the number.
#[doc(alias("glGetShaderInfoLog", "glGetProgramInfoLog"))]
#[derive(Clone, Debug)]
pub struct ShaderLog(Box<Inner>);

#[derive(Clone, Debug)]
struct Inner {
    headline: String,
    raw: String,
    diagnostics: Vec<Diagnostic>,
    shown: Vec<PrintedDiagnostic>,
}

/// A diagnostic that is printed.
#[derive(Clone, Debug)]
struct PrintedDiagnostic {
    index: usize,
    /// The user's line that it is about.
    quote: Option<String>,
}

/// The text that a log is about.
pub(crate) trait Text {
    /// The user's line that a message is about, if it can be about no other.
    fn quote(&self, diagnostic: &Diagnostic) -> Option<&str>;

    /// The file and the line that a message is about, if the text was joined from files.
    fn origin(&self, diagnostic: &Diagnostic) -> Option<(Option<&str>, u32)>;
}

impl ShaderLog {
    /// The longest log that is kept, in bytes. The rest is cut off.
    pub const MAX_LEN: usize = 16 << 20;

    pub(crate) fn new(headline: String, raw: String, text: Option<&dyn Text>) -> Self {
        let mut diagnostics = Diagnostic::parse_log(&raw);
        // A flood of warnings must not hide the error.
        let is_error = |diagnostic: &Diagnostic| diagnostic.severity() == Severity::Error;
        let is_crowded = diagnostics.len() > MOST_SHOWN && diagnostics.iter().any(is_error);
        let chosen = diagnostics
            .iter()
            .enumerate()
            .filter(|(_, diagnostic)| !is_crowded || is_error(diagnostic))
            .take(MOST_SHOWN);
        let excerpt = |line: &str| line.trim_end().chars().take(WIDEST_EXCERPT).collect();
        let quote = |diagnostic| text?.quote(diagnostic).map(excerpt);
        let shown = chosen.map(|(index, diagnostic)| PrintedDiagnostic { index, quote: quote(diagnostic) }).collect();
        for diagnostic in &mut diagnostics {
            if let Some((file, line)) = text.and_then(|text| text.origin(diagnostic)) {
                diagnostic.move_to(file, line);
            }
        }
        Self(Box::new(Inner { headline, raw, diagnostics, shown }))
    }

    /// The log as the driver wrote it, with any byte that is not UTF-8 replaced.
    pub fn raw(&self) -> &str {
        &self.0.raw
    }

    /// The errors and warnings of the log, line by line.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }
}

impl fmt::Display for ShaderLog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Inner { headline, diagnostics, shown, .. } = &*self.0;
        write!(f, "{headline}:{}", if diagnostics.is_empty() { " the driver gave no reason" } else { "" })?;
        let position = |printed: &PrintedDiagnostic| {
            (diagnostics[printed.index].line(), diagnostics[printed.index].source_string())
        };
        let file = |printed: &PrintedDiagnostic| diagnostics[printed.index].file();
        for on_one_line in shown.chunk_by(|a, b| position(a) == position(b) && file(a) == file(b) && a.quote == b.quote)
        {
            for diagnostic in on_one_line.iter().map(|printed| &diagnostics[printed.index]) {
                write!(f, "\n{}{:.1000}", diagnostic.severity().prefix(), diagnostic.message())?;
            }
            let first = &on_one_line[0];
            if let Some((file, line)) = file(first).zip(position(first).0) {
                write!(f, "\n  --> {file}:{line}")?;
            }
            match (position(first), &first.quote) {
                ((None, _), _) => {}
                ((Some(line), _), Some(text)) => write!(f, "\n{line:>5} | {text}")?,
                _ if file(first).is_some() => {}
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
