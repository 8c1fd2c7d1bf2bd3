use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// The kinds of GL object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ObjectKind {
    Buffer,
    Fence,
    Framebuffer,
    Program,
    Query,
    Renderbuffer,
    Sampler,
    Shader,
    Texture,
    VertexArray,
    ProgramPipeline,
    TransformFeedback,
}

impl fmt::Display for ObjectKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Buffer => "buffer",
            Self::Fence => "fence",
            Self::Framebuffer => "framebuffer",
            Self::Program => "program",
            Self::Query => "query",
            Self::Renderbuffer => "renderbuffer",
            Self::Sampler => "sampler",
            Self::Shader => "shader",
            Self::Texture => "texture",
            Self::VertexArray => "vertex array",
            Self::ProgramPipeline => "program pipeline",
            Self::TransformFeedback => "capture",
        })
    }
}

/// An object as an error names it: by its label, or else by its kind. Two are equal if they are of the same object.
#[derive(Clone)]
pub struct ObjectId(Arc<Identity>);

struct Identity {
    serial: u64,
    kind: ObjectKind,
    label: Option<Arc<str>>,
}

impl ObjectId {
    pub(crate) fn new(serial: u64, kind: ObjectKind, label: Option<Arc<str>>) -> Self {
        Self(Arc::new(Identity { serial, kind, label }))
    }

    /// The kind of the object.
    pub fn kind(&self) -> ObjectKind {
        self.0.kind
    }

    /// The label that the object was given with `set_label`.
    pub fn label(&self) -> Option<&str> {
        self.0.label.as_deref()
    }
}

impl fmt::Display for ObjectId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.label() {
            Some(label) => write!(f, "{} {label:?}", self.kind()),
            None => write!(f, "an unlabelled {}", self.kind()),
        }
    }
}

impl fmt::Debug for ObjectId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ObjectId({self})")
    }
}

impl PartialEq for ObjectId {
    fn eq(&self, other: &Self) -> bool {
        self.0.serial == other.0.serial
    }
}

impl Eq for ObjectId {}

impl Hash for ObjectId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.serial.hash(state);
    }
}
