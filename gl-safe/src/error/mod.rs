//! Everything that can go wrong.

mod attempt;
mod diagnostic;
mod include;
#[cfg(feature = "ktx2")]
mod ktx2;
mod layout;
mod object;
mod rule;
mod shader_log;
mod unsupported;

use std::path::{Path, PathBuf};
use std::{fmt, io};

pub use attempt::{Attempt, Attempts};
pub use diagnostic::{Diagnostic, Severity};
pub(crate) use include::Cause;
pub use include::{IncludeError, IncludeProblem};
#[cfg(feature = "ktx2")]
pub use ktx2::Ktx2Problem;
pub use layout::{LayoutMismatch, LayoutProperty};
pub use object::{ObjectId, ObjectKind};
pub use rule::Rule;
pub use shader_log::ShaderLog;
pub(crate) use shader_log::Text;
pub use unsupported::Unsupported;

use crate::catalog::Limit;
use crate::format::Format;

/// The error of every fallible function.
///
/// `Debug` prints what `Display` does, so that `main` and `unwrap` show the message as it is meant to be read.
///
/// ```
/// use gl_safe::{Buffer, Error};
///
/// # let gl = gl_safe::Context::headless()?;
/// let buffer = Buffer::new(&gl, &[1u8, 2, 3])?;
/// match buffer.write(2, &[4, 5]) {
///     Err(Error::OutOfRange { end, len, .. }) => assert_eq!((end, len), (4, 3)),
///     other => panic!("a write past the end gave {other:?}"),
/// }
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias = "glGetError")]
#[derive(thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The context lacks something. The value says what would provide it.
    #[error(transparent)]
    Unsupported(#[from] Unsupported),

    /// No context could be created.
    #[error(transparent)]
    NoDriver(Attempts),

    /// A setting, in code or in the environment, has a value that cannot be used.
    #[error("{setting} cannot be {value:?}: {expected}")]
    #[non_exhaustive]
    InvalidSetting {
        /// Such as `GL_SAFE_BACKEND`.
        setting: &'static str,
        /// The value, or the part of it that is wrong.
        value: Box<str>,
        /// What would do.
        expected: Box<str>,
    },

    /// No context is current, or its description makes no sense.
    #[error(transparent)]
    Loader(#[from] gl_sys::Error),

    /// The window system refused something.
    #[error("cannot {action}: {reason}")]
    #[non_exhaustive]
    WindowSystem {
        /// What was asked of it.
        action: &'static str,
        /// Its answer.
        reason: Box<str>,
        /// The error that `reason` was printed from, where winit or glutin gave one.
        source: Option<Box<dyn std::error::Error + Send + Sync>>,
    },

    /// The GPU was reset. Every later call gives this error too: drop everything, and make a new context.
    #[error("the OpenGL context was lost; drop its objects and create a new one")]
    #[doc(alias = "GL_CONTEXT_LOST")]
    ContextLost,

    /// The driver or the process ran out of memory.
    #[error("out of memory")]
    #[doc(alias = "GL_OUT_OF_MEMORY")]
    OutOfMemory,

    /// The driver raised a GL error for a call that we took to be valid. This is a bug, in the driver or in this crate.
    #[error("the driver raised GL error {code:#06x}, which is a bug in it or in gl-safe")]
    #[non_exhaustive]
    Driver {
        /// The result of `glGetError`.
        code: u32,
    },

    /// A shader did not compile.
    #[error(transparent)]
    Compile(ShaderLog),

    /// A program did not link.
    #[error(transparent)]
    Link(ShaderLog),

    /// The text of a shader cannot be given to a driver.
    #[error("line {line} of {name}: {rule}")]
    #[non_exhaustive]
    InvalidSource {
        /// The source's name, or its stage.
        name: Box<str>,
        /// Counted from 1.
        line: u32,
        /// What is wrong there.
        rule: Rule,
    },

    /// A program has nothing of this name.
    #[error("no active {what} is named {name:?}; the program has {known}")]
    #[non_exhaustive]
    NotFound {
        /// Such as `uniform` or `storage block`.
        what: &'static str,
        /// The name that was asked for.
        name: Box<str>,
        /// Those that it has, and the likeliest cause, as prose.
        known: Box<str>,
    },

    /// A shader declares something with another type than it is given.
    #[error("the shader declares {name:?} as {declared}, but is given {given}")]
    #[non_exhaustive]
    TypeMismatch {
        /// The variable.
        name: Box<str>,
        /// Its type in the shader.
        declared: Box<str>,
        /// The type that it was given.
        given: Box<str>,
    },

    /// A block is laid out differently in Rust and in the shader.
    #[error(transparent)]
    LayoutMismatch(Box<LayoutMismatch>),

    /// No buffer of a vertex array has an input that the program reads.
    #[error("the shader reads the input {name:?}, but the vertex buffers have {known}")]
    #[non_exhaustive]
    MissingAttribute {
        /// The input.
        name: Box<str>,
        /// The fields that the buffers have, as prose.
        known: Box<str>,
        /// The same fields, one by one.
        offered: Box<[Box<str>]>,
    },

    /// A draw or dispatch reads a texture, image or block that was not set.
    #[error("{name:?} is not set; set it after the pipeline, and again whenever the program changes")]
    #[non_exhaustive]
    Unbound {
        /// Its name in the shader.
        name: Box<str>,
    },

    /// A uniform or slot was looked up in another program than the one in use.
    #[error("{name:?} was looked up in another program than the one in use")]
    #[non_exhaustive]
    WrongProgram {
        /// Its name in the shader.
        name: Box<str>,
    },

    /// An object was used with another context than its own.
    #[error("{object} belongs to another context")]
    #[non_exhaustive]
    WrongContext {
        /// The object.
        object: ObjectId,
    },

    /// A size or count is past a limit of the context, or of this crate.
    #[error("{value} is past the limit {limit}, which is {max}")]
    #[non_exhaustive]
    LimitExceeded {
        /// The limit.
        limit: Limit,
        /// What was asked for.
        value: u64,
        /// The most that is allowed.
        max: u64,
    },

    /// A range does not lie inside an object.
    #[error("{start}..{end} is not inside the {len} {unit} of {object}")]
    #[non_exhaustive]
    OutOfRange {
        /// The object.
        object: ObjectId,
        /// What is counted, such as `vertices` or `rows`.
        unit: &'static str,
        /// The start of the range.
        start: u64,
        /// Its end.
        end: u64,
        /// How many the object has.
        len: u64,
    },

    /// An index names a vertex that does not exist.
    #[error("index {index}{} at position {position} of {indices} is outside the {len} vertices of {vertices}", base_vertex_note(*base_vertex))]
    #[non_exhaustive]
    IndexOutOfRange {
        /// The first index of the draw that is out of range.
        index: u32,
        /// What the draw adds to it.
        base_vertex: i32,
        /// Where it is in its buffer.
        position: u32,
        /// The index buffer.
        indices: ObjectId,
        /// The shortest vertex buffer.
        vertices: ObjectId,
        /// How many vertices that has.
        len: u32,
    },

    /// Data has another size than what it is for.
    #[error("{what} needs {expected} bytes, but is given {actual}")]
    #[non_exhaustive]
    SizeMismatch {
        /// What the data is for.
        what: Box<str>,
        /// In bytes.
        expected: u64,
        /// In bytes.
        actual: u64,
    },

    /// The driver cannot render to this combination of attachments.
    #[error("the driver cannot render to this combination of attachments (framebuffer status {status:#06x})")]
    #[non_exhaustive]
    IncompleteFramebuffer {
        /// The result of `glCheckFramebufferStatus`.
        status: u32,
    },

    /// A call breaks a rule of OpenGL.
    #[error("{}{rule}{}", as_subject(object.as_ref()), as_afterword(detail.as_deref()))]
    #[non_exhaustive]
    Invalid {
        /// The rule.
        rule: Rule,
        /// The object that it concerns, if there is one.
        object: Option<ObjectId>,
        /// The values that break it, as prose, where the rule alone would leave doubt.
        detail: Option<Box<str>>,
    },

    /// A file could not be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// Why not.
        source: io::Error,
    },

    /// A file is not a PNG image that can be read.
    #[error("{}: {problem}", path.display())]
    #[non_exhaustive]
    BadImage {
        /// The file.
        path: PathBuf,
        /// What is wrong with it.
        problem: ImageProblem,
    },

    /// An error of your own, from [`Error::other`]. No function of this crate fails with one of its own.
    #[error(transparent)]
    Other(Box<dyn std::error::Error + Send + Sync>),

    /// An `#include` of a shader cannot be done.
    #[error(transparent)]
    Include(IncludeError),

    /// Some bytes are not a KTX2 texture that can be read. This needs the cargo feature `ktx2`.
    #[cfg(feature = "ktx2")]
    #[error("{}{problem}", as_subject(path.as_deref().map(Path::display)))]
    #[non_exhaustive]
    BadKtx2 {
        /// The file, if they came from one.
        path: Option<PathBuf>,
        /// What is wrong with them.
        problem: Ktx2Problem,
    },
}

/// Why a file could not be read as an image.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageProblem {
    /// The file is the text that Git LFS leaves in place of the real one.
    #[error("this is a Git LFS pointer, not an image; run `git lfs pull`")]
    GitLfsPointer,
    /// The file does not start as a PNG does.
    #[error("this is not a PNG file")]
    NotPng,
    /// The file ends early.
    #[error("the PNG file is truncated")]
    Truncated,
    /// The image has more than [`Image::MAX_PIXELS`](crate::Image::MAX_PIXELS) pixels.
    #[error("the image is {width} x {height}, and the limit is {max} pixels")]
    #[non_exhaustive]
    TooLarge {
        /// In pixels.
        width: u32,
        /// In pixels.
        height: u32,
        /// The most pixels that are allowed.
        max: u64,
    },
    /// The decoder refused it, for this reason.
    #[error("the PNG file is damaged: {0}")]
    Damaged(Box<str>),
    /// The file does not start as one of OpenEXR does.
    #[error("this is not an OpenEXR file")]
    NotExr,
    /// The decoder of OpenEXR refused it, for this reason.
    #[error("the OpenEXR file cannot be read: {0}")]
    DamagedExr(Box<str>),
}

impl Error {
    /// Wraps an error of your own, so that it can leave a closure such as that of
    /// [`Framebuffer::render`](crate::Framebuffer::render).
    ///
    /// ```
    /// use gl_safe::{Error, Framebuffer};
    ///
    /// # let gl = gl_safe::Context::headless()?;
    /// let outcome = Framebuffer::offscreen(&gl, 1, 1)?.render(|pass| {
    ///     let grey = "dark".parse::<f32>().map_err(Error::other)?;
    ///     pass.clear_color([grey; 4])
    /// });
    /// assert!(matches!(outcome, Err(Error::Other(own)) if own.is::<std::num::ParseFloatError>()));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn other(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Other(error.into())
    }

    /// The rule that was broken, if this is [`Invalid`](Self::Invalid) or [`InvalidSource`](Self::InvalidSource).
    pub fn rule(&self) -> Option<Rule> {
        match self {
            Self::Invalid { rule, .. } | Self::InvalidSource { rule, .. } => Some(*rule),
            _ => None,
        }
    }

    #[cold]
    pub(crate) fn with_detail(mut self, text: impl fmt::Display) -> Self {
        if let Self::Invalid { detail, .. } = &mut self {
            *detail = Some(text.to_string().into());
        }
        self
    }

    pub(crate) fn suggesting(self, nearest: Option<Format>) -> Self {
        match (self, nearest) {
            (Self::Unsupported(missing), _) => missing.suggesting(nearest).into(),
            (error, Some(nearest)) => error.with_detail(format_args!("the nearest format that works is {nearest}")),
            (error, None) => error,
        }
    }

    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { path: path.to_owned(), source }
    }

    pub(crate) fn window_system(action: &'static str, reason: impl fmt::Display) -> Self {
        Self::WindowSystem { action, reason: reason.to_string().into(), source: None }
    }

    #[cfg(all(feature = "window", not(target_family = "wasm")))]
    pub(crate) fn window_system_from(
        action: &'static str,
        source: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        Self::WindowSystem { action, reason: source.to_string().into(), source: Some(Box::new(source)) }
    }

    #[cold]
    pub(crate) fn type_mismatch(name: &str, declared: impl fmt::Display, given: impl fmt::Display) -> Self {
        Self::TypeMismatch { name: name.into(), declared: declared.to_string().into(), given: given.to_string().into() }
    }

    #[cold]
    pub(crate) fn size_mismatch(what: impl fmt::Display, expected: u64, actual: usize) -> Self {
        Self::SizeMismatch { what: what.to_string().into(), expected, actual: actual as u64 }
    }
}

impl From<Rule> for Error {
    #[cold]
    fn from(rule: Rule) -> Self {
        Self::Invalid { rule, object: None, detail: None }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

fn as_subject(subject: Option<impl fmt::Display>) -> String {
    subject.map_or_else(String::new, |subject| format!("{subject}: "))
}

fn as_afterword(detail: Option<&str>) -> String {
    detail.map_or_else(String::new, |detail| format!("; {detail}"))
}

fn base_vertex_note(base_vertex: i32) -> String {
    if base_vertex == 0 { String::new() } else { format!(" (with base vertex {base_vertex})") }
}

const _: () = {
    const fn is_shareable<T: Send + Sync + 'static>() {}
    is_shareable::<Error>();
    assert!(size_of::<Result<(), Error>>() <= 56, "a draw returns this");
};
