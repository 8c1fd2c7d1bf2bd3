//! `#include`, in two steps.
//!
//! `gather` reads every file that a directive names, when the user asks. `expand` joins them when a shader is compiled,
//! since only then is it known which branches of the conditionals are on. The driver gets one text with no `#line` for
//! the files, as drivers disagree on source strings, and `origins` leads from a row of that back to its file.

mod directive;
mod expand;
mod gather;
mod origins;
mod request;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Source, Stage};
use crate::capabilities::Capabilities;
use crate::error::{Cause, Error, IncludeProblem};
pub(super) use expand::Expansion;
pub(super) use origins::Origins;
pub use request::IncludeRequest;

/// The files of a source. The first is the source itself.
#[derive(Clone, Debug)]
pub(super) struct Includes {
    files: Arc<[File]>,
    /// Through a pointer, so that a program with no includes does not link it.
    expand: fn(&Self, &Source, Stage, &Capabilities) -> Result<Expansion, Error>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct File {
    name: Option<String>,
    path: Option<PathBuf>,
    /// As the user sees it.
    original: String,
    without_comments: String,
    /// One for each `#include`, in order.
    targets: Vec<Target>,
}

/// Where an `#include` leads.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Target {
    /// The row of the directive.
    row: usize,
    /// The index of the file that it names.
    file: Result<usize, IncludeProblem>,
    /// Why that file is unavailable, if it is.
    cause: Option<Cause>,
}

impl Includes {
    pub fn expand(&self, source: &Source, stage: Stage, capabilities: &Capabilities) -> Result<Expansion, Error> {
        (self.expand)(self, source, stage, capabilities)
    }
}

impl PartialEq for Includes {
    fn eq(&self, other: &Self) -> bool {
        self.files == other.files
    }
}

impl Eq for Includes {}

impl Source {
    /// Reads the files that the text names in `#include "path"`, each relative to the file that names it.
    ///
    /// Include guards and `#pragma once` both work, and an `#include` in a comment or in a branch that is off does
    /// nothing. Errors name the file and the line that they are about, although `__LINE__` counts through the joined text.
    ///
    /// A file that cannot be read, a cycle, and more than 64 levels are reported when the shader is compiled, as
    /// [`Error::Include`]. A text can name any file that the process may read, so give one that you do not trust to
    /// [`include_with`](Self::include_with) instead.
    ///
    /// ```
    /// use gl_safe::{Shader, Source, Stage};
    ///
    /// # let gl = gl_safe::Context::headless()?;
    /// # let folder = tempfile::tempdir().unwrap();
    /// # let path = folder.path().join("sky.frag");
    /// # std::fs::write(&path, "#include \"colors.glsl\"\nout vec4 color; void main() { color = BLUE; }").unwrap();
    /// # std::fs::write(folder.path().join("colors.glsl"), "const vec4 BLUE = vec4(0, 0, 1, 1);").unwrap();
    /// let source = Source::from_file(&path)?.portable().include_files()?;
    /// assert_eq!(source.files().count(), 2);
    /// Shader::new(&gl, Stage::Fragment, source)?;
    /// # Ok::<(), gl_safe::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Include`] past 4,096 files or 64 MiB, and [`Error::InvalidSource`] if its own text cannot be decoded.
    pub fn include_files(self) -> Result<Self, Error> {
        self.include_files_from::<&Path>([])
    }

    /// Reads included files as [`include_files`](Self::include_files) does, and also searches these folders, in order.
    ///
    /// `#include "path"` looks beside the including file first, and `#include <path>` looks there last.
    ///
    /// # Errors
    ///
    /// As for `include_files`.
    pub fn include_files_from<P: AsRef<Path>>(self, folders: impl IntoIterator<Item = P>) -> Result<Self, Error> {
        let folders: Vec<_> = folders.into_iter().map(|folder| folder.as_ref().to_owned()).collect();
        self.include_with(|request| request.read_file(&folders))
    }

    /// Resolves each `#include` with a function of yours, in place of the files that
    /// [`include_files`](Self::include_files) reads.
    ///
    /// Only the text and the name of the source that it gives count. The name tells files apart, for `#pragma once` and in
    /// errors. A source with no name is named by the path in the directive. The function is also asked for files in
    /// branches that turn out to be off, and an error that it gives for one of those does no harm.
    ///
    /// ```
    /// use gl_safe::{Error, Shader, Source, Stage};
    ///
    /// # let gl = gl_safe::Context::headless()?;
    /// let text = "#include <colors>\nout vec4 color; void main() { color = BLUE; }";
    /// let source = Source::new(text).portable().include_with(|request| match request.path() {
    ///     "colors" => Ok(Source::new("const vec4 BLUE = vec4(0, 0, 1, 1);")),
    ///     _ => Err(Error::other("the library has no such part")),
    /// })?;
    /// Shader::new(&gl, Stage::Fragment, source)?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `include_files`.
    pub fn include_with(
        self,
        mut resolve: impl FnMut(&IncludeRequest<'_>) -> Result<Self, Error>,
    ) -> Result<Self, Error> {
        let files = gather::gather(&self, &mut resolve)?.into();
        Ok(Self { includes: Some(Includes { files, expand: expand::expand }), ..self })
    }

    /// The paths of the files that were read for the source, starting with its own. Watch these to reload a shader.
    ///
    /// A text that did not come from [`from_file`](Self::from_file) has no path, and is left out.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let included = self.includes.iter().flat_map(|includes| &includes.files[1..]);
        self.path.as_deref().into_iter().chain(included.filter_map(|file| file.path.as_deref()))
    }
}
