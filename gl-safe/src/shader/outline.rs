//! Which lines of a text the preprocessor reaches, given its conditionals.

use std::ops::Range;

use super::condition::{Term, Truth};
use super::lines::{Line, lines, split_name};
use super::macros::Macros;

/// A line that is not known to be in a branch that is off.
#[derive(Debug)]
pub(super) struct ReachableLine<'a> {
    pub line: Line<'a>,
    pub is_certain: bool,
    /// How many conditionals are open after it.
    pub depth: usize,
}

/// What a `#line` sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Position {
    pub line: u32,
    /// `None` if it stays as it was.
    pub source_string: Option<u32>,
}

/// A `#line` of the user's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Renumbering {
    pub row: usize,
    /// `None` if only the driver can tell what it does.
    pub position: Option<Position>,
}

/// Where things are in a text that has no comments. Rows are counted from 0.
#[derive(Debug, Default)]
pub(super) struct Outline<'a> {
    /// The defines that were given with the text come first, and have no rows.
    pub reached: Vec<ReachableLine<'a>>,
    pub renumberings: Vec<Renumbering>,
    /// The row of the first code, whether it is reached or not, or of the outermost `#if` that it is inside.
    pub code_start: Option<usize>,
}

impl<'a> Outline<'a> {
    pub fn of(defines: &'a str, text: &'a str, mut macros: Macros<'_>) -> Self {
        let mut outline = Self::default();
        let mut conditionals = Conditionals::default();
        let mut top_level_row = 0;
        let given = lines(defines).map(|line| Line { rows: 0..0, ..line });
        for line in given.chain(lines(text)) {
            if conditionals.open.is_empty() {
                top_level_row = line.rows.start;
            }
            let is_reached = conditionals.follow(&line, &macros);
            macros.follow(&line, is_reached);
            match line.directive() {
                Some(("line", arguments)) if is_reached != Truth::No => {
                    // After one that is continued, drivers disagree on which row has the number.
                    let is_clear = is_reached == Truth::Yes && line.rows.len() == 1;
                    let position = parse_position(arguments, &macros).filter(|_| is_clear);
                    outline.renumberings.push(Renumbering { row: line.rows.start, position });
                }
                Some(_) => {}
                None => outline.code_start = outline.code_start.or(Some(top_level_row)),
            }
            if is_reached != Truth::No {
                let depth = conditionals.open.len();
                outline.reached.push(ReachableLine { line, is_certain: is_reached == Truth::Yes, depth });
            }
        }
        outline
    }

    /// The lines that may be reached.
    pub fn lines(&self) -> impl Iterator<Item = &Line<'a>> {
        self.reached.iter().map(|reached| &reached.line)
    }

    /// The rows of each `#extension all : disable` that comes before the text has turned anything on.
    pub fn idle_resets(&self) -> impl Iterator<Item = Range<usize>> {
        let before_any = self.lines().take_while(|line| line.enabled_extension().is_none());
        let resets = before_any.filter(|line| line.extension() == Some(("all", "disable")));
        resets.map(|line| line.rows.clone())
    }

    /// The extensions that are certain to be required.
    pub fn required(&self) -> impl Iterator<Item = &str> {
        let certain = self.reached.iter().filter(|reached| reached.is_certain);
        let directives = certain.filter_map(|reached| reached.line.extension());
        directives.filter(|(_, behaviour)| *behaviour == "require").map(|(name, _)| name)
    }
}

/// Only plain numbers count, since some drivers take expressions and others report them.
fn parse_position(arguments: &str, macros: &Macros<'_>) -> Option<Position> {
    let number = |term: Term<'_>| match term {
        Term::Number(value) => u32::try_from(value?).ok(),
        Term::Operator(_) => None,
    };
    match macros.expand(arguments)?[..] {
        [line] => Some(Position { line: number(line)?, source_string: None }),
        [line, source_string] => Some(Position { line: number(line)?, source_string: Some(number(source_string)?) }),
        _ => None,
    }
}

/// An `#if` whose `#endif` has not come yet.
struct Conditional {
    is_reached: Truth,
    /// Whether the condition of this branch or an earlier one held.
    is_settled: Truth,
    is_branch_reached: Truth,
}

#[derive(Default)]
pub(super) struct Conditionals {
    open: Vec<Conditional>,
}

impl Conditionals {
    /// Takes the next line, and says whether it is reached. `#else` and `#endif` are reached if their `#if` is.
    pub fn follow(&mut self, line: &Line<'_>, macros: &Macros<'_>) -> Truth {
        let is_reached = self.open.last().map_or(Truth::Yes, |innermost| innermost.is_branch_reached);
        let Some((name, arguments)) = line.directive() else { return is_reached };
        let holds = match name {
            "if" | "elif" => macros.holds(arguments),
            "ifdef" => macros.is_defined(split_name(arguments).0),
            "ifndef" => macros.is_defined(split_name(arguments).0).not(),
            "else" => Truth::Yes,
            "endif" => return self.open.pop().map_or(is_reached, |closed| closed.is_reached),
            _ => return is_reached,
        };
        if name.starts_with("if") {
            self.open.push(Conditional { is_reached, is_settled: Truth::No, is_branch_reached: Truth::No });
        }
        let Some(innermost) = self.open.last_mut() else { return is_reached };
        innermost.is_branch_reached = innermost.is_reached.and(innermost.is_settled.not()).and(holds);
        innermost.is_settled = innermost.is_settled.or(holds);
        innermost.is_reached
    }
}
