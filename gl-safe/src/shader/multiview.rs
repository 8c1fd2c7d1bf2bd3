//! Finding a shader that declares several views, which only a multiview framebuffer can draw.

use super::lines::words;
use super::outline::Outline;

const QUALIFIER: &str = "num_views";

/// The row of the `num_views` layout qualifier, if the text turns on the extension and has one.
pub(super) fn find_view_count(outline: &Outline<'_>) -> Option<usize> {
    let mut enabled = outline.lines().filter_map(|line| line.enabled_extension());
    enabled.find(|name| name.starts_with("GL_OVR_multiview"))?;

    let mut scanner = Scanner::default();
    let found = outline.lines().find(|line| match line.definition() {
        Some((_, body)) => is_qualifier_in_macro(body),
        None => line.directive().is_none() && words(&line.text).any(|word| scanner.completes_qualifier(word)),
    });
    found.map(|line| line.rows.start)
}

/// A macro can hold a whole declaration, the inside of its parentheses, or the name alone.
fn is_qualifier_in_macro(body: &str) -> bool {
    let mut scanner = Scanner::default();
    let mut start = words(body);
    let is_part = start.next() == Some(QUALIFIER) && matches!(start.next(), None | Some("="));
    is_part || words(body).any(|word| scanner.completes_qualifier(word))
}

#[derive(Default)]
struct Scanner {
    open_braces: usize,
    open_parentheses: usize,
    is_after_name: bool,
}

impl Scanner {
    /// Outside functions, only a layout qualifier has `=` in parentheses. The word `layout` may be inside a macro.
    fn completes_qualifier(&mut self, word: &str) -> bool {
        match word {
            "{" => self.open_braces += 1,
            "}" => self.open_braces = self.open_braces.saturating_sub(1),
            "(" => self.open_parentheses += 1,
            ")" => self.open_parentheses = self.open_parentheses.saturating_sub(1),
            // Branches that may be off can each open the same brace, so this word is trusted over the count.
            "layout" => self.open_braces = 0,
            _ => {}
        }
        let is_after_name = std::mem::replace(&mut self.is_after_name, word == QUALIFIER);
        is_after_name && word == "=" && self.open_braces == 0 && self.open_parentheses > 0
    }
}
