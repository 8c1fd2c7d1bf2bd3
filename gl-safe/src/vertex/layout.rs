//! Where the attributes of each vertex lie, as a value.

use std::fmt;

use super::{AttributeFormat, Vertex};

/// Which input of a vertex shader an attribute feeds. A name or a number converts to one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Input {
    /// The input of this name. That of an array stands for all of it, and `weights[2]` for one element.
    Name(String),
    /// Whatever is at this location. Each further column feeds the next.
    Location(u32),
}

impl From<&str> for Input {
    fn from(name: &str) -> Self {
        Self::Name(name.to_owned())
    }
}

impl From<String> for Input {
    fn from(name: String) -> Self {
        Self::Name(name)
    }
}

impl From<u32> for Input {
    fn from(location: u32) -> Self {
        Self::Location(location)
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Location(location) => write!(f, "location {location}"),
        }
    }
}

/// Where the attributes of each vertex lie in a buffer, for [`VertexArrayBuilder::buffer`](crate::VertexArrayBuilder::buffer).
///
/// It is checked when the vertex array is built. The buffer has as many vertices as have all their attributes inside it,
/// so the last one needs no padding.
///
/// ```
/// use gl_safe::{AttributeFormat, Buffer, Component, VertexArray, VertexLayout};
///
/// # let gl = gl_safe::Context::headless()?;
/// # let program = gl_safe::Program::from_sources(&gl, "#version 330\nin vec4 position; void main() { gl_Position = position; }", "#version 330\nvoid main() {}")?;
/// let file = Buffer::new(&gl, &[0u8; 1000])?;
/// let interleaved = VertexLayout::new(16)
///     .attribute("position", AttributeFormat::new(Component::F32, 3), 0)
///     .attribute("color", AttributeFormat::new(Component::U8, 4).normalized(), 12);
/// let mesh = VertexArray::builder(&program).buffer(&file.slice(200..680)?, &interleaved).build()?;
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct VertexLayout {
    pub(super) stride: usize,
    /// The instances that share an element, or 0 if each vertex has one.
    pub(super) divisor: u32,
    pub(super) attributes: Vec<PlacedInput>,
    /// The bytes of the struct that holds every attribute, if there is one.
    struct_size: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct PlacedInput {
    pub input: Input,
    pub format: AttributeFormat,
    pub offset: usize,
}

impl VertexLayout {
    /// Starts a layout with this many bytes from one vertex to the next.
    pub fn new(stride: usize) -> Self {
        Self { stride, divisor: 0, attributes: Vec::new(), struct_size: None }
    }

    /// The layout of a struct that derives [`Vertex`].
    pub fn of<V: Vertex>() -> Self {
        let add = |layout: Self, field: &super::Attribute| layout.attribute(field.name, field.format, field.offset);
        Self { struct_size: Some(size_of::<V>()), ..V::ATTRIBUTES.iter().fold(Self::new(size_of::<V>()), add) }
    }

    /// Adds an attribute, whose first value starts `offset` bytes into the buffer or slice.
    #[doc(alias("glVertexAttribPointer", "glVertexAttribFormat"))]
    pub fn attribute(mut self, input: impl Into<Input>, format: AttributeFormat, offset: usize) -> Self {
        self.attributes.push(PlacedInput { input: input.into(), format, offset });
        self
    }

    /// Steps to the next element after this many instances, or after each vertex if it is 0, as by default. Any other
    /// needs [`Feature::InstanceAttributes`](crate::Feature::InstanceAttributes).
    #[doc(alias("glVertexAttribDivisor", "glVertexBindingDivisor"))]
    pub fn divisor(self, instances: u32) -> Self {
        Self { divisor: instances, ..self }
    }

    /// The bytes that the first element needs.
    pub(super) fn draw_limits(&self) -> usize {
        let ends = self.attributes.iter().map(PlacedInput::end);
        ends.chain(self.struct_size).max().unwrap_or(self.stride)
    }

    /// The first attribute that GL cannot read, when the first element is `start` bytes into its buffer.
    pub(super) fn first_unsound(&self, start: usize) -> Option<&PlacedInput> {
        self.attributes.iter().find(|placed| {
            let mut places = [start, self.stride, placed.offset].into_iter();
            let is_aligned = places.all(|bytes| bytes.is_multiple_of(placed.format.component.size()));
            let is_inside = placed.end() <= self.struct_size.unwrap_or(i32::MAX as usize);
            !(placed.format.exists() && is_aligned && is_inside)
        })
    }
}

impl PlacedInput {
    fn end(&self) -> usize {
        self.offset.saturating_add(self.format.size())
    }
}
