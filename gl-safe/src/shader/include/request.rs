use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::directive::Operand;
use crate::error::Error;
use crate::prose::prose_list;
use crate::shader::Source;

/// One `#include`, for the function that was given to [`Source::include_with`].
#[derive(Clone, Copy, Debug)]
pub struct IncludeRequest<'a> {
    pub(super) operand: Operand<'a>,
    pub(super) includer_name: Option<&'a str>,
    pub(super) includer_path: Option<&'a Path>,
}

impl<'a> IncludeRequest<'a> {
    /// The text between the quotation marks or the angle brackets.
    pub fn path(&self) -> &'a str {
        self.operand.path
    }

    /// Whether the path is in angle brackets, which by custom name a library.
    pub fn is_angled(&self) -> bool {
        self.operand.is_angled
    }

    /// The name of the source that has the directive, if it has a name.
    pub fn includer(&self) -> Option<&'a str> {
        self.includer_name
    }

    pub(super) fn read_file(&self, folders: &[PathBuf]) -> Result<Source, Error> {
        // A text with no file of its own stands in the working folder.
        let beside = self.includer_path.and_then(Path::parent).unwrap_or(Path::new(""));
        let mut places: Vec<_> = folders.iter().map(PathBuf::as_path).collect();
        places.insert(if self.is_angled() { places.len() } else { 0 }, beside);

        // A shader that was written on Windows should work elsewhere.
        let relative = self.path().replace('\\', "/");
        let candidates: Vec<_> = places.iter().map(|place| place.join(&relative)).collect();
        for candidate in &candidates {
            match Source::from_file(candidate) {
                Err(Error::Io { source, .. }) if is_absence(source.kind()) => {}
                // Each system refuses to read a folder with another error.
                Err(Error::Io { .. }) if candidate.is_dir() => {}
                outcome => return outcome,
            }
        }
        let tried = prose_list(candidates.iter().map(|candidate| candidate.display()), "or");
        Err(Error::other(format!("there is no file {tried}")))
    }
}

fn is_absence(kind: ErrorKind) -> bool {
    matches!(kind, ErrorKind::NotFound | ErrorKind::NotADirectory)
}
