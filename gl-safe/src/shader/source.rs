use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::define::{Define, DefineValue};
use super::include::Includes;
use super::per_draw::PerDraw;
use crate::catalog::{Limit, MAX_SOURCE_SIZE};
use crate::error::Error;
use crate::file;

/// The text of a shader, as it was typed and saved. A `&str` or `String` converts to one.
///
/// It may have a byte order mark, blank lines, comments or indentation before `#version`, any line endings, and any
/// characters in comments. Bytes may be UTF-8, UTF-16, UTF-32 or Latin-1, and may end in NULs as a C string does. Errors
/// count lines as an editor does.
///
/// A backslash at the end of a line joins the next line to it, even in a comment: `// see C:\` hides the next line. That
/// holds in every version, as it does on Mesa and ANGLE, although desktop GLSL has line continuations only from 4.20.
///
/// `#include` works once [`include_files`](Self::include_files) or [`include_with`](Self::include_with) has been called.
///
/// After a `#line` of your own, errors carry the numbers that it sets. They quote a line only if no other line can have
/// that number. Not every driver names the source string, so when you join files, give each its own range of numbers.
///
/// ```
/// use gl_safe::{Shader, Source, Stage};
///
/// # let gl = gl_safe::Context::headless()?;
/// let source = Source::new("out vec4 color; void main() { color = vec4(LEVEL); }").portable().define("LEVEL", 0.5);
/// Shader::new(&gl, Stage::Fragment, source)?;
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Source {
    pub(super) bytes: Vec<u8>,
    /// Whether the bytes came from a string, and so need no guess at their encoding.
    pub(super) is_text: bool,
    pub(super) name: Option<String>,
    /// The file that it was read from.
    pub(super) path: Option<PathBuf>,
    pub(super) includes: Option<Includes>,
    pub(super) defines: Vec<Define>,
    /// The least desktop and ES versions of a source that has no `#version`.
    pub(super) portable: Option<(u16, u16)>,
    /// The oldest desktop and ES versions that it works in, where the context lacks those of `portable`.
    pub(super) oldest: Option<(u16, u16)>,
    pub(super) per_draw: Option<PerDraw>,
}

impl Source {
    /// Creates a source from the text of a shader.
    pub fn new(text: impl Into<String>) -> Self {
        Self { is_text: true, ..Self::from_bytes(text.into()) }
    }

    /// Creates a source from the contents of a file, as `include_bytes!` gives them.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            bytes: bytes.into(),
            is_text: false,
            name: None,
            path: None,
            includes: None,
            defines: Vec::new(),
            portable: None,
            oldest: None,
            per_draw: None,
        }
    }

    /// Reads a source from a file, and takes the path as its name.
    ///
    /// # Errors
    ///
    /// [`Error::Io`], and [`Error::LimitExceeded`] past 64 MiB.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let bytes = file::read_at_most(path, u64::from(MAX_SOURCE_SIZE) + 1)?;
        Limit::MaxSourceSize.check(bytes.len() as u64, MAX_SOURCE_SIZE.into())?;
        let source = Self { path: Some(path.to_owned()), ..Self::from_bytes(bytes) };
        Ok(source.name(path.display()))
    }

    /// Names the source in errors.
    pub fn name(self, name: impl Display) -> Self {
        Self { name: Some(name.to_string()), ..self }
    }

    /// Adds `#define name value` after the `#version`. Line numbers stay as they are.
    pub fn define(mut self, name: impl Into<String>, value: impl DefineValue) -> Self {
        self.defines.push(Define::new(name.into(), value));
        self
    }

    /// Says that the text has no `#version`, and is to get the one that the context needs: `330 core` or `300 es`, with
    /// `highp` as every default precision. Stages that those versions lack get the first version that has them.
    /// ES links only stages of one version, so there the portable sources of a program all get the newest among them.
    ///
    /// The defaults cover the sampler and image types that the text's `#extension`s bring, but for those that have a
    /// default of their own, such as `samplerExternalOES`. A `precision` statement in the text overrides them.
    ///
    /// On ES, errors may give an editor's line numbers in spite of a `#line` that comes before all code. `__LINE__` and
    /// `__FILE__` always follow it.
    pub fn portable(self) -> Self {
        self.portable_from(330, 300)
    }

    /// Makes the source [`portable`](Self::portable), for text that needs later versions, such as 430 and 310 for
    /// storage blocks.
    pub fn portable_from(self, desktop: u16, es: u16) -> Self {
        Self { portable: Some((desktop, es)), ..self }
    }

    /// Makes the source [`portable`](Self::portable), and lets a context that is too old for that use its newest GLSL
    /// instead, if that is at least `desktop` or `es`. With 120 and 100, the text works on every context that can draw.
    ///
    /// The text tells the versions apart by `__VERSION__`:
    ///
    /// ```
    /// use gl_safe::{Context, Preset, Shader, Source, Stage};
    ///
    /// let text = "#if __VERSION__ < 130
    ///     #define in attribute
    ///     #endif
    ///     in vec4 position;
    ///     void main() { gl_Position = position; }";
    /// let gl = Context::builder().emulate(Preset::Gles2).headless()?;
    /// Shader::new(&gl, Stage::Vertex, Source::new(text).portable_down_to(120, 100))?;
    /// # Ok::<(), gl_safe::Error>(())
    /// ```
    pub fn portable_down_to(self, desktop: u16, es: u16) -> Self {
        let source = if self.portable.is_some() { self } else { self.portable() };
        Self { oldest: Some((desktop, es)), ..source }
    }
}

impl From<&str> for Source {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl From<String> for Source {
    fn from(text: String) -> Self {
        Self::new(text)
    }
}

impl From<&String> for Source {
    fn from(text: &String) -> Self {
        Self::new(text)
    }
}

impl From<&Self> for Source {
    fn from(source: &Self) -> Self {
        source.clone()
    }
}
