//! Reading one line of a driver's log. No standard covers the format.

use std::fmt;

/// What Mesa puts before the severity of its preprocessor's messages.
const PREPROCESSOR: &str = "preprocessor ";

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// It stops the shader from working.
    Error,
    /// The shader works, but perhaps not as it was meant to.
    Warning,
    /// The driver did not say, or used a format that we do not know.
    Note,
}

impl Severity {
    pub(super) fn prefix(self) -> &'static str {
        match self {
            Self::Error => "error: ",
            Self::Warning => "warning: ",
            Self::Note => "",
        }
    }
}

/// One line of a compiler's or linker's log.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    severity: Severity,
    position: Position,
    file: Option<Box<str>>,
    is_from_preprocessor: bool,
    message: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Position {
    source_string: Option<u32>,
    line: Option<u32>,
}

impl Diagnostic {
    /// Reads a log in the format of Mesa, NVIDIA, AMD, Intel, Apple, ANGLE, Adreno, Mali or PowerVR. A line in any other
    /// format becomes a diagnostic with its whole text, so nothing is lost.
    ///
    /// ```
    /// use gl_safe::{Diagnostic, Severity};
    /// let found = Diagnostic::parse_log("ERROR: 0:2: 'foo' : undeclared identifier");
    /// assert_eq!((found[0].severity(), found[0].line()), (Severity::Error, Some(2)));
    /// ```
    pub fn parse_log(log: &str) -> Vec<Self> {
        let lines = log.split(['\n', '\r', '\0']).map(str::trim);
        lines.filter(|line| !line.is_empty()).map(Self::parse).collect()
    }

    /// Whether the diagnostic is an error, a warning or a note.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The line of the user's source, counted from 1, if the driver named one. After a `#line` in the source, it is
    /// the number that the directive gives the line.
    pub fn line(&self) -> Option<u32> {
        self.position.line
    }

    /// The name of the file that [`line`](Self::line) is in, for a source with [includes](crate::Source::include_files).
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// Replaces the position in the text that the driver was given by that in one of the user's files.
    pub(super) fn move_to(&mut self, file: Option<&str>, line: u32) {
        self.position = Position { source_string: None, line: Some(line) };
        self.file = file.map(Box::from);
    }

    /// The source string that the driver named. A 0 says nothing, since Mesa gives it for most errors in any string.
    pub(crate) fn source_string(&self) -> Option<u32> {
        self.position.source_string.filter(|number| *number != 0)
    }

    /// Whether the driver said that its preprocessor found this, as Mesa does.
    pub(crate) fn is_from_preprocessor(&self) -> bool {
        self.is_from_preprocessor
    }

    /// The driver's words, without the severity and the position.
    pub fn message(&self) -> &str {
        &self.message
    }

    fn parse(text: &str) -> Self {
        // The severity comes before the position or after it, and Mali has a code in its place.
        let (leading, rest) = split_severity(text).unzip();
        let rest = rest.unwrap_or(text);
        let (position, rest) = split_position(rest).unwrap_or((Position::default(), rest));
        let (trailing, after) = split_severity(rest).unzip();
        let implied = if position.line.is_some() { Severity::Error } else { Severity::Note };
        Self {
            severity: leading.or(trailing).unwrap_or(implied),
            position,
            file: None,
            is_from_preprocessor: rest.starts_with(PREPROCESSOR),
            message: after.unwrap_or(rest).to_owned(),
        }
    }
}

/// Such as `line 2: error: 'foo' : undeclared identifier`.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line(), self.file()) {
            (Some(line), Some(file)) => write!(f, "line {line} of {file}: ")?,
            (Some(line), None) => write!(f, "line {line}: ")?,
            (None, _) => {}
        }
        write!(f, "{}{}", self.severity.prefix(), self.message)
    }
}

fn split_severity(text: &str) -> Option<(Severity, &str)> {
    const WORDS: [(&str, Severity); 5] = [
        ("error", Severity::Error),
        ("fatal error", Severity::Error),
        ("warning", Severity::Warning),
        ("info", Severity::Note),
        ("note", Severity::Note),
    ];
    let text = text.strip_prefix(PREPROCESSOR).unwrap_or(text);
    WORDS.into_iter().find_map(|(word, severity)| {
        let (start, rest) = text.split_at_checked(word.len())?;
        let is_word = start.eq_ignore_ascii_case(word) && rest.starts_with([':', ' ', '(']);
        is_word.then(|| (severity, skip_colon(rest)))
    })
}

/// `0:14(10):`, `0:14:`, `0:? :`, `0(14) :` or `file(14) :`
fn split_position(text: &str) -> Option<(Position, &str)> {
    if let Some((source_string, rest)) = split_number(text)
        && let Some(rest) = rest.strip_prefix(':')
    {
        if let Some(rest) = rest.strip_prefix('?') {
            return Some((Position::default(), skip_colon(rest)));
        }
        let (line, rest) = split_number(rest)?;
        let column = rest.strip_prefix('(').and_then(split_number).and_then(|(_, rest)| rest.strip_prefix(')'));
        let position = Position { source_string: Some(source_string), line: Some(line) };
        return Some((position, skip_colon(column.unwrap_or(rest))));
    }
    let (position, rest) = text.split_once(") :").or_else(|| text.split_once("):"))?;
    let (file, line) = position.rsplit_once('(').filter(|_| split_severity(rest.trim_start()).is_some())?;
    Some((Position { source_string: file.parse().ok(), line: Some(line.parse().ok()?) }, rest.trim_start()))
}

fn split_number(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    Some((digits.parse().ok()?, rest))
}

fn skip_colon(text: &str) -> &str {
    text.trim_start().strip_prefix(':').unwrap_or(text).trim_start()
}
