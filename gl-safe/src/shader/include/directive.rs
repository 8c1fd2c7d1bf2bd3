//! The directives that concern includes. No driver sees them.

use crate::shader::lines::Line;

/// Texts that were written for other tools turn `#include` on with one of these.
const EXTENSIONS: [&str; 2] = ["GL_GOOGLE_include_directive", "GL_ARB_shading_language_include"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Operand<'a> {
    pub path: &'a str,
    pub is_angled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Directive<'a> {
    /// It has no operand if it is malformed.
    Include(Option<Operand<'a>>),
    Once,
    Extension,
}

impl<'a> Directive<'a> {
    pub fn of(line: &'a Line<'_>) -> Option<Self> {
        match line.directive()? {
            ("include", operand) => Some(Self::Include(parse_operand(operand.trim()))),
            ("pragma", name) if name.trim() == "once" => Some(Self::Once),
            _ => line.extension().filter(|(name, _)| EXTENSIONS.contains(name)).map(|_| Self::Extension),
        }
    }
}

fn parse_operand(text: &str) -> Option<Operand<'_>> {
    let is_angled = text.starts_with('<');
    let [opening, closing] = if is_angled { ['<', '>'] } else { ['"', '"'] };
    let path = text.strip_prefix(opening)?.strip_suffix(closing)?;
    let is_one_path = !path.is_empty() && !path.contains(closing);
    is_one_path.then_some(Operand { path, is_angled })
}
