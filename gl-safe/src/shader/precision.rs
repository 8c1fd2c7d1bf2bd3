//! Giving a portable source its default precisions on ES.
//!
//! They must come after every `#extension` and before any code, out of reach of the user's macros, and must leave line
//! numbers alone. Just before the first code is usually such a place. Where it is not, the directives up to the last
//! `#extension` are written once without the code between them. Then their macros are removed, the precisions follow,
//! and the whole text starts afresh without its `#extension`s. Either way it is the driver that picks the branches.
//!
//! The first way is taken wherever it works, since its text is in the keys of users' program caches.

use std::collections::{BinaryHeap, HashSet};

use gl_sys::Extensions;

use super::es_types::{core_types, extension_types, lacking_precision};
use super::lines::{Line, split_name};
use super::macros::is_reserved;
use super::outline::{Outline, ReachableLine};

/// A portable source for ES.
pub(super) struct EsText<'a> {
    pub version: u16,
    pub extensions: &'a Extensions,
    /// The `#define`s that were given with it.
    pub defines: &'a str,
    pub rows: &'a [&'a str],
    pub outline: &'a Outline<'a>,
}

impl EsText<'_> {
    /// Writes the text, to follow the header, the defines and `#line 1`.
    ///
    /// Returns the row, if any, from which a `#line` of ours makes the driver count as an editor does.
    pub fn write(&self, out: &mut String) -> Option<usize> {
        let Some(code_start) = self.outline.code_start else {
            write_rows(out, self.rows);
            return None;
        };
        let opening = self.opening();
        let lacking = self.types_lacking_precision(opening);
        let has_late_extension = opening.last().is_some_and(|last| last.line.rows.start >= code_start);
        let must_start_afresh = has_late_extension
            || !lacking.is_empty()
            || self.reads_numbers_set_before(code_start)
            || self.redefines_precision_before(code_start);
        if must_start_afresh {
            self.write_directives(out, opening);
            write_precisions(out, core_types(self.version));
            out.extend([self.defines, "#line 1 0\n"]);
            self.write_without_extensions(out, opening, &lacking);
            return None;
        }
        write_rows(out, &self.rows[..code_start]);
        write_precisions(out, core_types(self.version));
        out.push_str(&format!("#line {}\n", code_start + 1));
        write_rows(out, &self.rows[code_start..]);
        Some(code_start)
    }

    /// Whether `__LINE__` could show that a `#line` of ours at this row has overridden one of the user's.
    fn reads_numbers_set_before(&self, row: usize) -> bool {
        let is_renumbered = self.outline.renumberings.first().is_some_and(|first| first.row < row);
        is_renumbered && self.outline.lines().any(|line| line.text.contains("__LINE__"))
    }

    /// The lines up to the last `#extension` that may come before all code. A later one is the driver's to report.
    fn opening(&self) -> &[ReachableLine<'_>] {
        let reached = &self.outline.reached;
        let mut macros = HashSet::new();
        let mut may_be_in_macro = false;
        let mut len = 0;
        for (index, ReachableLine { line, is_certain, .. }) in reached.iter().enumerate() {
            match line.directive() {
                Some(("define", arguments)) => _ = macros.insert(split_name(arguments).0),
                Some(("extension", _)) => len = index + 1,
                Some(_) => {}
                // A macro may expand to nothing, and its arguments may take many lines.
                None if macros.contains(split_name(&line.text).0) => may_be_in_macro = true,
                None if *is_certain && !may_be_in_macro => break,
                None => {}
            }
        }
        &reached[..len]
    }

    /// Whether a macro may spoil the precision statements, if they come at this row.
    fn redefines_precision_before(&self, row: usize) -> bool {
        let mut spoiling = HashSet::new();
        for reached in self.outline.reached.iter().take_while(|reached| reached.line.rows.end <= row) {
            if let Some((name, rest)) = reached.line.definition()
                && self.spoils_precisions(name, rest)
            {
                spoiling.insert(name);
            }
            if let Some(name) = reached.line.arguments_of("undef").filter(|_| reached.is_certain) {
                spoiling.remove(name.trim());
            }
        }
        !spoiling.is_empty()
    }

    /// One qualifier may stand for another, as in `#define highp mediump`, and so may one type.
    fn spoils_precisions(&self, name: &str, rest: &str) -> bool {
        let is_type = |word: &str| core_types(self.version).any(|known| known == word);
        match name {
            _ if rest.starts_with('(') => false,
            "precision" => true,
            "highp" => !["highp", "mediump", "lowp"].contains(&rest.trim()),
            _ => is_type(name) && !is_type(rest.trim()),
        }
    }

    /// The types that a line's `#extension` brings on this context.
    fn types_brought_by(&self, line: &Line<'_>) -> impl Iterator<Item = &'static str> {
        let extension = line.enabled_extension().filter(|name| self.extensions.contains_name(name));
        extension_types(extension.unwrap_or_default(), self.version)
    }

    fn types_lacking_precision(&self, opening: &[ReachableLine<'_>]) -> HashSet<&'static str> {
        let mut types = HashSet::new();
        for ReachableLine { line, .. } in opening {
            match line.extension() {
                Some(("all", "disable")) => types.clear(),
                Some((name, "disable")) => {
                    extension_types(name, self.version).for_each(|type_name| _ = types.remove(type_name))
                }
                _ => types.extend(self.types_brought_by(line)),
            }
        }
        lacking_precision(self.outline, types)
    }

    /// Writes what decides the extensions, each on its own row, and then undoes all else that it did.
    fn write_directives(&self, out: &mut String, opening: &[ReachableLine<'_>]) {
        const DECIDING: [&str; 10] =
            ["if", "ifdef", "ifndef", "elif", "else", "endif", "define", "undef", "line", "extension"];
        let mut next_row = 0;
        for ReachableLine { line, .. } in opening {
            if line.directive().is_some_and(|(name, _)| DECIDING.contains(&name)) {
                out.extend(std::iter::repeat_n('\n', line.rows.start - next_row));
                write_rows(out, &self.rows[line.rows.clone()]);
                next_row = line.rows.end;
            }
        }
        out.push_str(&"#endif\n".repeat(opening.last().map_or(0, |last| last.depth)));

        let given = self.outline.lines().take_while(|line| line.rows.is_empty());
        let definitions = given.chain(opening.iter().map(|reached| &reached.line)).filter_map(Line::definition);
        let mut names = definitions.map(|(name, _)| name).collect::<BinaryHeap<_>>().into_sorted_vec();
        names.dedup();
        for name in names.into_iter().filter(|name| !is_reserved(name)) {
            out.extend(["#undef ", name, "\n"]);
        }
    }

    /// Each `#extension` gives its row to the precisions of its types, which so are on exactly when it is.
    fn write_without_extensions(&self, out: &mut String, opening: &[ReachableLine<'_>], lacking: &HashSet<&str>) {
        let mut next_row = 0;
        for ReachableLine { line, .. } in
            opening.iter().filter(|reached| reached.line.arguments_of("extension").is_some())
        {
            write_rows(out, &self.rows[next_row..line.rows.start]);
            write_precisions(out, self.types_brought_by(line).filter(|name| lacking.contains(name)));
            out.extend(std::iter::repeat_n('\n', line.rows.len() - 1));
            next_row = line.rows.end;
        }
        write_rows(out, &self.rows[next_row..]);
    }
}

pub(super) fn write_rows(out: &mut String, rows: &[&str]) {
    out.extend(rows.iter().flat_map(|row| [row, "\n"]));
}

/// They take one row.
fn write_precisions<'t>(out: &mut String, types: impl Iterator<Item = &'t str>) {
    out.extend(types.flat_map(|name| ["precision highp ", name, ";"]));
    out.push('\n');
}
