//! egui's meshes and rectangles, as a pass takes them.

use std::mem::offset_of;

use egui::epaint::{Mesh, Vertex};
use gl_safe::{
    AttributeFormat, Component, Context, Draw, Error, Feature, Framebuffer, Index, IndexStream, Pass, Program, Rect,
    StreamBuffer, VertexArray, VertexArrayBuilder, VertexLayout,
};

/// The streams start with room for a few windows, and grow.
const FIRST_VERTICES: usize = 1 << 14;
const FIRST_INDICES: usize = 3 * FIRST_VERTICES;

const MOST_NARROW_VERTICES: usize = i16::MAX as usize;

/// The meshes of one frame. Each mesh's vertices follow those of the earlier ones.
pub(crate) struct Meshes {
    vertices: StreamBuffer<Vertex>,
    /// Whether a draw can add the place of a mesh's first vertex to its indices. Otherwise we do.
    has_base_vertex: bool,
    /// They are half the bytes to copy and to check, and nearly every mesh fits them.
    narrow: Indices<u16>,
    wide: Option<Indices<u32>>,
    /// For a mesh that fits neither, in which each corner of each triangle becomes a vertex of its own.
    unindexed: VertexArray,
}

struct Indices<I: Index> {
    stream: IndexStream<I>,
    array: VertexArray,
    /// It keeps its memory from one mesh to the next.
    converted: Vec<I>,
}

impl Meshes {
    pub fn new(program: &Program) -> Result<Self, Error> {
        let gl = program.context();
        let pair = AttributeFormat::new(Component::F32, 2);
        let layout = VertexLayout::new(size_of::<Vertex>())
            .attribute("position", pair, offset_of!(Vertex, pos))
            .attribute("uv", pair, offset_of!(Vertex, uv))
            .attribute("color", AttributeFormat::new(Component::U8, 4).normalized(), offset_of!(Vertex, color));
        let vertices = StreamBuffer::growing(gl, FIRST_VERTICES)?;
        let array = || VertexArray::builder(program).buffer(&vertices, &layout);
        Ok(Self {
            has_base_vertex: gl.supports(Feature::BaseVertex),
            narrow: Indices::new(gl, array(), FIRST_INDICES)?,
            wide: gl.supports(Feature::Indices32).then(|| Indices::new(gl, array(), 1)).transpose()?,
            unindexed: array().build()?,
            vertices,
        })
    }

    /// The mesh is the last in the stream when it is drawn, so an index past its own vertices is an error.
    pub fn draw(&mut self, pass: &mut Pass<'_>, mesh: &Mesh) -> Result<(), crate::Error> {
        let first = self.vertices.push(&mesh.vertices)?.start;
        let shift = if self.has_base_vertex { 0 } else { first };
        let base_vertex = (first - shift) as i32;
        let is_narrow = shift as usize + mesh.vertices.len() <= MOST_NARROW_VERTICES;
        let drawn = match &mut self.wide {
            _ if is_narrow && shift == 0 => {
                self.narrow.draw(pass, mesh.indices.iter().copied().map(narrowed), base_vertex)
            }
            _ if is_narrow => {
                let indices = mesh.indices.iter().map(|index| narrowed(*index).saturating_add(shift as u16));
                self.narrow.draw(pass, indices, base_vertex)
            }
            Some(wide) => wide.draw(pass, mesh.indices.iter().map(|index| index.saturating_add(shift)), base_vertex),
            None => {
                let corners = mesh.indices.iter().map(|index| mesh.vertices.get(*index as usize).copied());
                let corners: Vec<_> = corners.collect::<Option<_>>().ok_or(crate::Error::InvalidMesh)?;
                pass.draw_with(&self.unindexed, self.vertices.push(&corners)?)
            }
        };
        drawn.map_err(|error| match error {
            Error::IndexOutOfRange { .. } => crate::Error::InvalidMesh,
            other => other.into(),
        })
    }

    pub fn next_frame(&mut self) -> Result<(), Error> {
        self.narrow.stream.next_frame()?;
        if let Some(wide) = &mut self.wide {
            wide.stream.next_frame()?;
        }
        self.vertices.next_frame()
    }
}

impl<I: Index> Indices<I> {
    fn new(gl: &Context, array: VertexArrayBuilder<'_>, capacity: usize) -> Result<Self, Error> {
        let stream = IndexStream::new(gl, capacity)?;
        Ok(Self { array: array.index_stream(&stream).build()?, stream, converted: Vec::new() })
    }

    fn draw(&mut self, pass: &mut Pass<'_>, indices: impl Iterator<Item = I>, base_vertex: i32) -> Result<(), Error> {
        self.converted.clear();
        self.converted.extend(indices);
        let range = self.stream.push(&self.converted)?;
        pass.draw_with(&self.array, Draw::range(range).base_vertex(base_vertex))
    }
}

/// An index that does not fit stays past `MOST_NARROW_VERTICES`. Processors narrow signed numbers many at a time.
fn narrowed(index: u32) -> u16 {
    (index as i32).clamp(i16::MIN.into(), i16::MAX.into()) as u16
}

/// The pixels of a target that a rectangle of egui's covers. Each edge is rounded, so that neighbours meet.
pub(crate) fn in_pixels(rect: egui::Rect, pixels_per_point: f32, target: &Framebuffer) -> Rect {
    // The cast turns what is negative, or no number, into 0.
    let edge = |points: f32, most: u32| ((points * pixels_per_point).round() as u32).min(most);
    let left = edge(rect.left(), target.width());
    let right = edge(rect.right(), target.width()).max(left);
    let top = edge(rect.top(), target.height());
    let bottom = edge(rect.bottom(), target.height()).max(top);
    Rect::new(left, target.height() - bottom, right - left, bottom - top)
}
