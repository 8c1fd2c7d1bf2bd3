use std::fmt;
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
        })
    }
}

/// An object as an error names it: by its label, or else by its kind.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ObjectId(Arc<(ObjectKind, Option<Box<str>>)>);

impl ObjectId {
    pub(crate) fn new(kind: ObjectKind, label: Option<&str>) -> Self {
        Self(Arc::new((kind, label.map(Into::into))))
    }

    /// What kind of object it is.
    pub fn kind(&self) -> ObjectKind {
        self.0.0
    }

    /// The label that it was given with `set_label`.
    pub fn label(&self) -> Option<&str> {
        self.0.1.as_deref()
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
