//! The macros that are defined at some point of a text. The driver expands them; we only need to foresee directives.

use std::cell::Cell;
use std::collections::HashMap;

use gl_sys::{Dialect, Extension, Extensions, GlslVersion};

use super::condition::{DEEPEST, Term, Truth, evaluate, parse_number};
use super::lines::{Line, is_in_name, words};

/// How many bytes of macros a text may expand, beyond a few times its own length.
const FREE_EXPANSION: usize = 1 << 16;
/// The longest expression that is followed.
const MOST_TERMS: usize = 4096;

/// Whether a name is kept for the driver's own macros.
pub(super) fn is_reserved(name: &str) -> bool {
    name.starts_with("GL_") || ["__LINE__", "__FILE__", "__VERSION__", "defined"].contains(&name)
}

enum Macro {
    Object(String),
    /// It is defined, but takes arguments or has a value that we do not know.
    Opaque,
    /// A branch that may be off defined or removed it.
    Doubtful,
}

pub(super) struct Macros<'a> {
    table: HashMap<String, Macro>,
    extensions: &'a Extensions,
    /// The bytes that may still be expanded, since macros can grow exponentially.
    budget: Cell<usize>,
}

impl<'a> Macros<'a> {
    /// The predefined macros, for a text of this length. `version` is `None` if it is malformed.
    pub fn new(version: Option<GlslVersion>, extensions: &'a Extensions, text_len: usize) -> Self {
        let mut table = HashMap::new();
        table.insert("__LINE__".to_owned(), Macro::Opaque);
        table.insert("__FILE__".to_owned(), Macro::Opaque);
        let number = version.map_or(Macro::Opaque, |version| Macro::Object(version.number.to_string()));
        table.insert("__VERSION__".to_owned(), number);
        if let Some(GlslVersion { dialect: Dialect::Es, number, .. }) = version {
            table.insert("GL_ES".to_owned(), Macro::Object("1".to_owned()));
            if number >= 300 {
                table.insert("GL_FRAGMENT_PRECISION_HIGH".to_owned(), Macro::Object("1".to_owned()));
            }
        }
        Self { table, extensions, budget: Cell::new(FREE_EXPANSION + 4 * text_len) }
    }

    /// Follows a line, if it is a `#define` or an `#undef`.
    pub fn follow(&mut self, line: &Line<'_>, is_reached: Truth) {
        if let Some((name, rest)) = line.definition() {
            self.define(name, rest, is_reached);
        } else if let Some(name) = line.arguments_of("undef") {
            self.remove(name.trim(), is_reached);
        }
    }

    /// Follows a `#define`. `rest` is all that comes after the name.
    pub fn define(&mut self, name: &str, rest: &str, is_reached: Truth) {
        let definition = match is_reached {
            Truth::No => return,
            Truth::Maybe => Macro::Doubtful,
            Truth::Yes if rest.starts_with('(') => Macro::Opaque,
            Truth::Yes => Macro::Object(rest.to_owned()),
        };
        self.table.insert(name.to_owned(), definition);
    }

    /// Follows an `#undef`.
    pub fn remove(&mut self, name: &str, is_reached: Truth) {
        if is_reached == Truth::Yes {
            self.table.remove(name);
        } else if is_reached == Truth::Maybe && self.table.contains_key(name) {
            self.table.insert(name.to_owned(), Macro::Doubtful);
        }
    }

    pub fn is_defined(&self, name: &str) -> Truth {
        match self.table.get(name) {
            Some(Macro::Doubtful) => Truth::Maybe,
            Some(_) => Truth::Yes,
            None if name == "GL_ES" => Truth::No,
            // An extension that the context has may still be missing from a stage or a version.
            None if Extension::from_name(name).is_some() && !self.extensions.contains_name(name) => Truth::No,
            // Drivers have macros of their own.
            None if name.starts_with("GL_") || name.starts_with("__") => Truth::Maybe,
            None => Truth::No,
        }
    }

    /// Whether the expression of an `#if` holds.
    pub fn holds(&self, expression: &str) -> Truth {
        self.expand(expression).map_or(Truth::Maybe, |terms| evaluate(&terms))
    }

    /// The arguments of a directive with their macros expanded, or `None` if only the driver can tell.
    pub fn expand<'t>(&'t self, arguments: &'t str) -> Option<Vec<Term<'t>>> {
        let mut terms = Vec::new();
        self.expand_into(&mut terms, arguments, 0)?;
        Some(terms)
    }

    fn expand_into<'t>(&'t self, terms: &mut Vec<Term<'t>>, text: &'t str, depth: usize) -> Option<()> {
        let mut words = words(text);
        while let Some(word) = words.next() {
            if terms.len() == MOST_TERMS {
                return None;
            }
            if !word.starts_with(is_in_name) {
                terms.push(Term::Operator(word));
            } else if word.starts_with(|first: char| first.is_ascii_digit()) {
                terms.push(Term::Number(parse_number(word)));
            } else if word == "defined" {
                // Drivers disagree on one that comes out of a macro.
                let name = operand_of_defined(&mut words).filter(|_| depth == 0)?;
                terms.push(Term::Number(self.is_defined(name).as_value()));
            } else if let Some(definition) = self.table.get(word) {
                let Macro::Object(body) = definition else { return None };
                let left = self.budget.get().checked_sub(body.len() + 1).filter(|_| depth < DEEPEST)?;
                self.budget.set(left);
                self.expand_into(terms, body, depth + 1)?;
            } else {
                terms.push(Term::Number((self.is_defined(word) == Truth::No).then_some(0)));
            }
        }
        Some(())
    }
}

fn operand_of_defined<'t>(words: &mut impl Iterator<Item = &'t str>) -> Option<&'t str> {
    match words.next()? {
        "(" => words.next().filter(|_| words.next() == Some(")")),
        name => Some(name),
    }
}

#[cfg(test)]
mod tests {
    use gl_sys::{Version, WindowSystem};

    use super::*;

    fn holds(definitions: &[(&str, &str)], expression: &str) -> Truth {
        let system = WindowSystem::egl(Version::new(1, 4), "");
        let mut macros = Macros::new(Some(GlslVersion::es(300)), system.extensions(), 0);
        for (name, rest) in definitions {
            macros.define(name, rest, Truth::Yes);
        }
        macros.holds(expression)
    }

    #[test]
    fn expressions_have_the_values_that_the_specification_gives_them() {
        let true_ones = [
            "1 + 2 * 3 == 7",
            "7 - 2 - 1 == 4",
            "1 << 2 + 1 == 8",
            "(6 & 3 | 8 ^ 1) == 11",
            "1 || 1 && 0",
            "010 + 0x10 == 24",
            "-7 / 2 == ~2 && 7 % 4 <= 3 && 2 != 3",
            // A macro is text, so this is 1 + 1 * 2.
            "SUM * 2 == 3",
            "defined SUM && !defined(OTHER) && GL_ES && __VERSION__ >= 300",
            "!defined GL_OES_texture_3D",
            "defined GL_vendor_macro || 1",
        ];
        for expression in true_ones {
            assert_eq!(holds(&[("SUM", " 1 + 1")], expression), Truth::Yes, "{expression}");
            assert_eq!(holds(&[("SUM", " 1 + 1")], &format!("!({expression})")), Truth::No, "{expression}");
        }
    }

    #[test]
    fn what_only_the_driver_can_tell_is_not_guessed() {
        let definitions = [("CALL", "(x) x"), ("ITSELF", " ITSELF"), ("ASKS", " defined CALL")];
        let deep = format!("{}1{}", "(".repeat(2000), ")".repeat(2000));
        let doubtful =
            ["CALL(1)", "ITSELF", "ASKS", "__LINE__", "defined GL_vendor_macro", "1 / 0", "1 << 31", "1 +", "", &deep];
        for expression in doubtful {
            assert_eq!(holds(&definitions, expression), Truth::Maybe, "{expression:.20}");
        }
    }

    #[test]
    fn macros_that_double_at_each_step_are_given_up_on() {
        let doubling: Vec<_> = (0..60).map(|n| (format!("M{n}"), format!(" M{0} + M{0}", n + 1))).collect();
        let definitions: Vec<_> = doubling.iter().map(|(name, rest)| (name.as_str(), rest.as_str())).collect();
        assert_eq!(holds(&definitions, "M0"), Truth::Maybe);
    }
}
