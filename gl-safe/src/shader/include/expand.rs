//! Joining a source's files into one text.
//!
//! Conditionals are followed as far as we can foresee them. Where only the driver knows whether a branch is on, the text
//! leaves the choice to it: `#pragma once` becomes a guard, and an include that cannot be done becomes an `#error`.

use std::sync::Arc;

use super::directive::Directive;
use super::{Includes, Origins, Target};
use crate::capabilities::Capabilities;
use crate::catalog::MAX_SOURCE_SIZE;
use crate::error::{Error, IncludeError, IncludeProblem};
use crate::shader::condition::Truth;
use crate::shader::lines::{Line, is_in_name, lines};
use crate::shader::macros::Macros;
use crate::shader::outline::Conditionals;
use crate::shader::prepare::portable_header;
use crate::shader::version::DeclaredVersion;
use crate::shader::{Source, Stage};

const DEEPEST: usize = 64;

/// Two texts with the same rows.
#[derive(Default)]
pub(in crate::shader) struct Expansion {
    /// As the user sees it.
    pub original: String,
    pub without_comments: String,
    pub origins: Origins,
}

/// A row of a file, counted from 0.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Place {
    file: usize,
    row: usize,
}

/// A file, split up once however often it is included.
struct Split<'a> {
    name: Option<Arc<str>>,
    original_rows: Vec<&'a str>,
    rows: Vec<&'a str>,
    directives: Vec<Line<'a>>,
    /// Whether it has a `#pragma once`.
    is_once: bool,
}

struct Expander<'a> {
    includes: &'a Includes,
    files: &'a [Split<'a>],
    macros: Macros<'a>,
    conditionals: Conditionals,
    /// The `#include`s that are being followed, outermost first.
    open: Vec<Place>,
    /// For each file, whether the driver is certain to have met its `#pragma once`.
    is_spent: Vec<bool>,
    /// For each file, whether an earlier copy of it is in the text.
    has_copy: Vec<bool>,
    out: Expansion,
    rows_written: usize,
}

pub(super) fn expand(
    includes: &Includes,
    source: &Source,
    stage: Stage,
    capabilities: &Capabilities,
) -> Result<Expansion, Error> {
    // It is unknown if an included file has the `#version`, and then the driver decides whatever depends on it.
    let version = match source.portable_version(capabilities) {
        Some(least) => portable_header(stage, least, capabilities).1,
        None => DeclaredVersion::find(&includes.files[0].without_comments).and_then(|declared| declared.version),
    };
    let defines = source.define_lines(stage, version, capabilities)?;
    let size = includes.files.iter().map(|file| file.original.len()).sum();
    let mut macros = Macros::new(version, capabilities.description().extensions(), size);
    if version.is_none() {
        macros.define("GL_ES", "", Truth::Maybe);
    }
    for line in lines(&defines) {
        macros.follow(&line, Truth::Yes);
    }

    let files: Vec<_> = includes.files.iter().map(Split::of).collect();
    let mut expander = Expander {
        includes,
        files: &files,
        macros,
        conditionals: Conditionals::default(),
        open: Vec::new(),
        is_spent: vec![false; files.len()],
        has_copy: vec![false; files.len()],
        out: Expansion::default(),
        rows_written: 0,
    };
    expander.write_file(0)?;
    let mut out = expander.out;
    // The last row has no line break of its own.
    out.original.pop();
    out.without_comments.pop();
    Ok(out)
}

impl<'a> Split<'a> {
    fn of(file: &'a super::File) -> Self {
        let directives: Vec<_> = lines(&file.without_comments).filter(|line| line.directive().is_some()).collect();
        Self {
            name: file.name.as_deref().map(Arc::from),
            original_rows: file.original.split('\n').collect(),
            rows: file.without_comments.split('\n').collect(),
            is_once: directives.iter().any(|line| Directive::of(line) == Some(Directive::Once)),
            directives,
        }
    }
}

impl Expander<'_> {
    fn write_file(&mut self, file: usize) -> Result<(), Error> {
        let split = &self.files[file];
        let guard = format!("gl_safe_once_{file}");
        let is_guarded = std::mem::replace(&mut self.has_copy[file], true) && split.is_once;
        if is_guarded {
            self.write_directive(Place { file, row: 0 }, &format!("#ifndef {guard}"));
        }

        let mut next_row = 0;
        for line in &split.directives {
            let is_reached = self.conditionals.follow(line, &self.macros);
            self.macros.follow(line, is_reached);
            let Some(directive) = Directive::of(line) else { continue };
            self.copy_rows(file, next_row..line.rows.start);
            next_row = line.rows.end;
            let place = Place { file, row: line.rows.start };
            match directive {
                Directive::Include(_) if is_reached != Truth::No => self.include(place, is_reached)?,
                Directive::Once if is_reached == Truth::Yes => self.is_spent[file] = true,
                Directive::Once => self.write_directive(place, &format!("#define {guard}")),
                Directive::Include(_) | Directive::Extension => {}
            }
            // It keeps the directive's row, and keeps a backslash at the end of a file from joining the next row.
            self.write_row(place, "");
        }
        self.copy_rows(file, next_row..split.rows.len());

        if is_guarded {
            let end = Place { file, row: split.rows.len() - 1 };
            self.write_row(end, "");
            self.write_directive(end, "#endif");
        }
        Ok(())
    }

    fn include(&mut self, place: Place, is_reached: Truth) -> Result<(), Error> {
        let problem = match self.target(place).file.clone() {
            Ok(file) if self.is_spent[file] => return Ok(()),
            // Its `#pragma once` has been met on the way here.
            Ok(file) if self.files[file].is_once && self.is_open(file, place) => return Ok(()),
            Ok(_) if self.is_cycle(place) => self.cycle(place),
            Ok(_) if self.open.len() == DEEPEST => IncludeProblem::TooDeep { max: DEEPEST as u32 },
            Ok(file) => return self.descend(place, file),
            Err(problem) => problem,
        };
        if is_reached == Truth::Yes {
            let cause = self.target(place).cause.clone();
            return Err(self.include_error(place, problem).caused_by(cause).into());
        }
        // Preprocessors disagree on which other characters a directive may have.
        let is_plain = |character: char| is_in_name(character) || matches!(character, '.' | ',' | ':');
        let words = problem.to_string().replace(|character| !is_plain(character), " ");
        self.write_directive(place, &format!("#error {words}"));
        Ok(())
    }

    fn descend(&mut self, place: Place, file: usize) -> Result<(), Error> {
        self.open.push(place);
        self.write_file(file)?;
        self.open.pop();
        let size = self.out.original.len().max(self.out.without_comments.len());
        if size > MAX_SOURCE_SIZE as usize {
            return Err(self.error(place, IncludeProblem::TooLarge { max: MAX_SOURCE_SIZE.into() }));
        }
        Ok(())
    }

    fn target(&self, place: Place) -> &Target {
        let targets = &self.includes.files[place.file].targets;
        let index = targets.partition_point(|target| target.row < place.row);
        &targets[index]
    }

    fn is_open(&self, file: usize, innermost: Place) -> bool {
        self.open.iter().chain([&innermost]).any(|place| place.file == file)
    }

    /// A file with no guard can be reached again through one that has, whose guard then ends it. So it takes a third visit.
    fn is_cycle(&self, place: Place) -> bool {
        self.open.iter().filter(|open| **open == place).count() == 2
    }

    fn cycle(&self, place: Place) -> IncludeProblem {
        let last_visit = self.open.iter().rposition(|open| *open == place).unwrap_or_default();
        let round = self.open[last_visit..].iter().chain([&place]);
        let name = |place: &Place| self.files[place.file].name.as_deref().unwrap_or("the shader").into();
        IncludeProblem::Cycle { files: round.map(name).collect() }
    }

    fn error(&self, place: Place, problem: IncludeProblem) -> Error {
        self.include_error(place, problem).into()
    }

    fn include_error(&self, place: Place, problem: IncludeProblem) -> IncludeError {
        IncludeError::new(self.files[place.file].name.as_deref(), place.row, problem)
    }

    fn copy_rows(&mut self, file: usize, rows: std::ops::Range<usize>) {
        for row in rows {
            self.write_row(Place { file, row }, self.files[file].rows[row]);
        }
    }

    /// Writes a directive of ours, which is followed as the user's are.
    fn write_directive(&mut self, place: Place, text: &str) {
        for line in lines(text) {
            let is_reached = self.conditionals.follow(&line, &self.macros);
            self.macros.follow(&line, is_reached);
        }
        self.write_row(place, text);
    }

    fn write_row(&mut self, place: Place, text: &str) {
        let split = &self.files[place.file];
        let original = split.original_rows.get(place.row).copied().unwrap_or_default();
        self.out.origins.note(self.rows_written, &split.name, place.row);
        self.out.original.extend([original, "\n"]);
        self.out.without_comments.extend([text, "\n"]);
        self.rows_written += 1;
    }
}
