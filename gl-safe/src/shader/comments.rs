//! Removing comments. Drivers disagree on which characters a comment may hold, and on what may precede `#version`.

use super::lines::{CONTINUATION, lines};

/// Whether a backslash at the end of a line joins the next line to it, which happens before comments are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Continuations {
    Join,
    /// The language has none, so a backslash between `*` and `/` keeps a comment open.
    Absent,
}

/// What is left of a comment that never ends, for the driver to report.
pub(super) const UNENDED: &str = "/*";

/// Removes comments, and turns invisible characters into spaces. Every line of code keeps its number.
pub(super) fn strip_comments(text: &str, continuations: Continuations) -> String {
    let mut out = Stripped { text: String::with_capacity(text.len()), ..Stripped::default() };
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        // Outside comments a backslash has no other meaning, so it may split an opening delimiter in any version.
        let after_slash = rest.strip_prefix('/').map_or("", |after| after.trim_start_matches(CONTINUATION));
        let after_comment = if let Some(body) = after_slash.strip_prefix('/') {
            Some(after_line_comment(body))
        } else if let Some(body) = after_slash.strip_prefix('*') {
            let Some(after) = after_block_comment(body, continuations) else { return out.text + UNENDED };
            Some(after)
        } else {
            None
        };

        if let Some(after) = after_comment {
            out.skip_comment(&rest[..rest.len() - after.len()]);
            rest = after;
        } else if let Some(after) = rest.strip_prefix(CONTINUATION) {
            out.continue_line();
            rest = after;
        } else {
            out.push(character);
            rest = &rest[character.len_utf8()..];
        }
    }
    out.text
}

/// A continuation extends it in every version. Old GLSL has none, but Mesa and ANGLE join there too, and texts rely on it.
fn after_line_comment(body: &str) -> &str {
    let mut row_ends = body.match_indices('\n').map(|(at, _)| at);
    let end = row_ends.find(|at| !body[..*at].ends_with('\\'));
    &body[end.unwrap_or(body.len())..]
}

fn after_block_comment(body: &str, continuations: Continuations) -> Option<&str> {
    body.match_indices('*').find_map(|(at, _)| {
        let after_star = &body[at + 1..];
        match continuations {
            Continuations::Join => after_star.trim_start_matches(CONTINUATION).strip_prefix('/'),
            Continuations::Absent => after_star.strip_prefix('/'),
        }
    })
}

/// What the line being written has turned out to be.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum LineKind {
    #[default]
    Blank,
    Directive,
    Code,
    /// Code, in which a comment has just begun a new row.
    BrokenCode,
}

#[derive(Default)]
struct Stripped {
    text: String,
    line_start: usize,
    kind: LineKind,
    /// A comment does not end a directive, so its line breaks wait until the directive has ended.
    owed_breaks: usize,
}

impl Stripped {
    fn skip_comment(&mut self, comment: &str) {
        self.text.push(' ');
        let breaks = comment.matches('\n').count();
        if self.kind == LineKind::Directive {
            self.owed_breaks += breaks;
            return;
        }
        self.text.extend(std::iter::repeat_n('\n', breaks));
        if self.kind == LineKind::Code && breaks > 0 {
            self.kind = LineKind::BrokenCode;
        }
    }

    fn continue_line(&mut self) {
        // With nothing before it, it joins nothing. ANGLE would miscount lines if it came straight after a `#line`.
        if self.text.len() == self.line_start {
            self.end_line();
        } else {
            self.text.push_str(CONTINUATION);
        }
    }

    fn push(&mut self, character: char) {
        let is_invisible = matches!(character, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}');
        if character == '\n' {
            return self.end_line();
        }
        if is_invisible || character.is_whitespace() {
            return self.text.push(' ');
        }
        if self.kind == LineKind::BrokenCode && character == '#' {
            // It is in the middle of a line, as it may be in a branch that is off, and must not become a directive.
            // Its stand-in is no more valid in code than it is.
            return self.text.push('@');
        }
        self.kind = match self.kind {
            LineKind::Blank if character == '#' => LineKind::Directive,
            LineKind::Directive => LineKind::Directive,
            _ => LineKind::Code,
        };
        self.text.push(character);
    }

    fn end_line(&mut self) {
        let owed = "\n".repeat(std::mem::take(&mut self.owed_breaks));
        let is_renumbering = || lines(&self.text[self.line_start..]).any(|line| line.arguments_of("line").is_some());
        // `#line` numbers the line after its comment, so nothing may come between the two.
        let at = if !owed.is_empty() && is_renumbering() { self.line_start } else { self.text.len() };
        self.text.insert_str(at, &owed);
        self.text.push('\n');
        self.line_start = self.text.len();
        self.kind = LineKind::Blank;
    }
}
