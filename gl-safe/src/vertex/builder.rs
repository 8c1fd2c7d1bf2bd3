//! Describing a vertex array.

use std::fmt;
use std::rc::Rc;

use bytemuck::Pod;

use super::array::Sources;
use super::matching::Constant;
use super::stream::Stream;
use super::{AttributeFormat, AttributeType, Input, Vertex, VertexArray, VertexLayout};
use crate::buffer::{Index, IndexBuffer, IndexStream, IndexView, Indices, VertexSource};
use crate::error::Error;
use crate::program::{Program, Value};

/// Collects the buffers of a new [`VertexArray`].
#[derive(Clone)]
#[must_use]
pub struct VertexArrayBuilder<'a> {
    program: &'a Program,
    sources: Sources,
    indices: Option<Rc<Indices>>,
}

impl VertexArray {
    /// Starts to describe a vertex array that feeds a program's inputs.
    pub fn builder(program: &Program) -> VertexArrayBuilder<'_> {
        VertexArrayBuilder { program, sources: Sources::default(), indices: None }
    }
}

impl VertexArrayBuilder<'_> {
    /// Adds a buffer with one element for each vertex.
    #[doc(alias("glVertexAttribPointer", "glVertexAttribIPointer", "glVertexAttribLPointer"))]
    #[doc(alias("glEnableVertexAttribArray", "glBindVertexBuffer"))]
    pub fn vertices<V: Vertex>(self, buffer: &impl VertexSource<V>) -> Self {
        self.buffer(buffer, &VertexLayout::of::<V>())
    }

    /// Adds a buffer with one element for each instance. It needs
    /// [`Feature::InstanceAttributes`](crate::Feature::InstanceAttributes).
    #[doc(alias = "glVertexAttribDivisor")]
    pub fn instances<V: Vertex>(self, buffer: &impl VertexSource<V>) -> Self {
        self.buffer(buffer, &VertexLayout::of::<V>().divisor(1))
    }

    /// Feeds one input from a buffer of plain values, such as a `Buffer<[f32; 3]>`, with one for each vertex.
    pub fn attribute<T: AttributeType + Pod>(self, input: impl Into<Input>, buffer: &impl VertexSource<T>) -> Self {
        self.buffer(buffer, &VertexLayout::new(size_of::<T>()).attribute(input, AttributeFormat::of::<T>(), 0))
    }

    /// Adds a buffer of any type, or a slice of one, whose bytes are laid out as `layout` says.
    pub fn buffer<T>(mut self, buffer: &impl VertexSource<T>, layout: &VertexLayout) -> Self {
        self.sources.streams.push(Stream::new(buffer, layout.clone()));
        self
    }

    /// Gives an input the same value for every vertex, such as white for a mesh that has no colours.
    #[doc(alias("glVertexAttrib4f", "glVertexAttrib4fv", "glVertexAttribI4iv", "glVertexAttribI4uiv"))]
    #[doc(alias("glVertexAttribL4dv", "glDisableVertexAttribArray"))]
    pub fn constant(mut self, input: impl Into<Input>, value: impl Into<Value>) -> Self {
        self.sources.constants.push(Constant { input: input.into(), value: value.into() });
        self
    }

    /// Sets the buffer of indices that draws read.
    #[doc(alias = "glVertexArrayElementBuffer")]
    pub fn indices<I: Index>(mut self, buffer: &IndexBuffer<I>) -> Self {
        self.sources.index_view = None;
        Self { indices: Some(buffer.shared()), ..self }
    }

    /// Sets the indices to those that a stream holds in each frame.
    pub fn index_stream<I: Index>(mut self, stream: &IndexStream<I>) -> Self {
        self.sources.index_view = None;
        Self { indices: Some(stream.shared()), ..self }
    }

    /// Sets the indices to some bytes of another buffer.
    pub fn index_view(mut self, view: &IndexView) -> Self {
        self.sources.index_view = Some(view.clone());
        Self { indices: Some(view.shared()), ..self }
    }

    /// Sets how many vertices [`Pass::draw`](crate::Pass::draw) draws. A shader that computes its vertices from
    /// `gl_VertexID` needs this, and no buffer.
    pub fn vertex_count(mut self, count: u32) -> Self {
        self.sources.vertex_count = Some(count);
        self
    }

    /// Creates the vertex array, after matching each input of the program to an attribute or a constant.
    ///
    /// # Errors
    ///
    /// - [`Error::MissingAttribute`] and [`Error::TypeMismatch`] for an input of the program.
    /// - [`Error::Unsupported`], [`Error::LimitExceeded`] and [`Error::WrongContext`].
    /// - [`Rule::AttributeLayout`](crate::Rule::AttributeLayout),
    ///   [`Rule::AmbiguousAttribute`](crate::Rule::AmbiguousAttribute),
    ///   [`Rule::SharedLocation`](crate::Rule::SharedLocation) and [`Rule::ConstantAtZero`](crate::Rule::ConstantAtZero).
    pub fn build(&self) -> Result<VertexArray, Error> {
        let gl = self.program.context().activate()?;
        self.sources.streams.iter().try_for_each(|stream| stream.check(*gl))?;
        self.indices.iter().try_for_each(|indices| indices.store.handle.check_owner(gl.context()))?;
        VertexArray::new(*gl, self.program, self.sources.clone(), self.indices.clone())
    }
}

impl fmt::Debug for VertexArrayBuilder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("VertexArrayBuilder").field("program", self.program).finish_non_exhaustive()
    }
}
