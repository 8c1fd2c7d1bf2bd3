//! Reading every file that a source may include.

use std::collections::HashMap;
use std::path::PathBuf;

use super::directive::Directive;
use super::{File, IncludeRequest, Target};
use crate::catalog::MAX_SOURCE_SIZE;
use crate::error::{Error, IncludeError, IncludeProblem};
use crate::shader::Source;
use crate::shader::comments::{Continuations, UNENDED, strip_comments};
use crate::shader::encoding::decode;
use crate::shader::lines::lines;

const MOST_FILES: usize = 4096;

type Resolve<'a> = dyn FnMut(&IncludeRequest<'_>) -> Result<Source, Error> + 'a;

/// What makes two includes the same file.
#[derive(PartialEq, Eq, Hash)]
enum Identity {
    /// With no links and no `..`.
    Path(PathBuf),
    Name(String),
}

#[derive(Default)]
struct Gathered {
    files: Vec<File>,
    indices: HashMap<Identity, usize>,
    bytes: usize,
}

pub(super) fn gather(root: &Source, resolve: &mut Resolve<'_>) -> Result<Vec<File>, Error> {
    let mut gathered = Gathered::default();
    gathered.add(root)?;
    let mut index = 0;
    while index < gathered.files.len() {
        gathered.files[index].targets = gathered.follow_includes(index, resolve)?;
        index += 1;
    }
    Ok(gathered.files)
}

impl Gathered {
    fn follow_includes(&mut self, index: usize, resolve: &mut Resolve<'_>) -> Result<Vec<Target>, Error> {
        let includer = self.files[index].clone();
        let mut targets = Vec::new();
        // A file that names another many times reads it once.
        let mut answers = HashMap::new();
        for line in lines(&includer.without_comments) {
            let Some(Directive::Include(operand)) = Directive::of(&line) else { continue };
            let row = line.rows.start;
            let Some(operand) = operand else {
                targets.push(Target { row, file: Err(IncludeProblem::Malformed), cause: None });
                continue;
            };
            let request = IncludeRequest {
                operand,
                includer_name: includer.name.as_deref(),
                includer_path: includer.path.as_deref(),
            };
            let key = (operand.path.to_owned(), operand.is_angled);
            let target = answers.entry(key).or_insert_with(|| self.fetch(&request, row, resolve));
            targets.push(Target { row, ..target.clone() });
            if let Some(problem) = self.excess() {
                return Err(IncludeError::new(includer.name.as_deref(), row, problem).into());
            }
        }
        Ok(targets)
    }

    fn fetch(&mut self, request: &IncludeRequest<'_>, row: usize, resolve: &mut Resolve<'_>) -> Target {
        let added = resolve(request).and_then(|mut source| {
            source.name.get_or_insert_with(|| request.path().to_owned());
            self.add(&source)
        });
        match added {
            Ok(index) => Target { row, file: Ok(index), cause: None },
            Err(error) => {
                let problem =
                    IncludeProblem::Unavailable { path: request.path().into(), reason: error.to_string().into() };
                Target { row, file: Err(problem), cause: Some(error.into()) }
            }
        }
    }

    /// Gives the index of the file, which may be there already.
    fn add(&mut self, source: &Source) -> Result<usize, Error> {
        let identity = identity(source);
        if let Some(index) = identity.as_ref().and_then(|identity| self.indices.get(identity)) {
            return Ok(*index);
        }
        let original = decode(&source.bytes, source.is_text).map_err(|(rule, line)| {
            let name = source.name.as_ref().map_or("the shader".to_owned(), |name| format!("{name:?}"));
            Error::InvalidSource { name: name.into(), line, rule }
        })?;
        let without_comments = strip_comments(&original, Continuations::Join);
        let index = self.files.len();
        // The comment would swallow the rest of the file that includes this one.
        if index > 0 && without_comments.ends_with(UNENDED) {
            let line = without_comments.lines().count();
            return Err(Error::other(format!("the comment on its line {line} never ends")));
        }
        self.bytes += original.len();
        self.indices.extend(identity.map(|identity| (identity, index)));
        let file = File {
            name: source.name.clone(),
            path: source.path.clone(),
            original,
            without_comments,
            targets: Vec::new(),
        };
        self.files.push(file);
        Ok(index)
    }

    fn excess(&self) -> Option<IncludeProblem> {
        if self.files.len() > MOST_FILES {
            return Some(IncludeProblem::TooManyFiles { max: MOST_FILES as u32 });
        }
        (self.bytes > MAX_SOURCE_SIZE as usize).then_some(IncludeProblem::TooLarge { max: MAX_SOURCE_SIZE.into() })
    }
}

fn identity(source: &Source) -> Option<Identity> {
    match &source.path {
        Some(path) => Some(Identity::Path(path.canonicalize().unwrap_or_else(|_| path.clone()))),
        None => source.name.clone().map(Identity::Name),
    }
}
