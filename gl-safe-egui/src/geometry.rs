//! egui's meshes and rectangles, as a pass takes them.

use std::mem::offset_of;

use egui::epaint::{Mesh, Vertex};
use gl_safe::{
    AttributeFormat, Component, Context, Draw, Error, Feature, Framebuffer, IndexStream, Pass, Program, Rect,
    StreamBuffer, VertexArray, VertexLayout,
};

/// The streams start with room for a few windows, and grow.
const FIRST_VERTICES: usize = 1 << 14;
const FIRST_INDICES: usize = 3 * FIRST_VERTICES;

/// The meshes of one frame.
pub(crate) struct Meshes {
    vertices: StreamBuffer<Vertex>,
    indexing: Indexing,
    array: VertexArray,
}

/// How a mesh's indices find its vertices, which follow those of earlier meshes.
enum Indexing {
    /// The draw adds the place of the first vertex.
    BaseVertex(IndexStream<u32>),
    /// We add it, in `shifted`.
    Shifted { indices: IndexStream<u32>, shifted: Vec<u32> },
    /// The context has no 32-bit indices, so each corner of each triangle is a vertex of its own.
    Expanded,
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
        let indexing = Indexing::best_for(gl)?;
        let mut array = VertexArray::builder(program).buffer(&vertices, &layout);
        if let Indexing::BaseVertex(indices) | Indexing::Shifted { indices, .. } = &indexing {
            array = array.index_stream(indices);
        }
        let array = array.build()?;
        Ok(Self { vertices, indexing, array })
    }

    /// The mesh is the last in the stream when it is drawn, so an index past its own vertices is an error.
    pub fn draw(&mut self, pass: &mut Pass<'_>, mesh: &Mesh) -> Result<(), crate::Error> {
        let draw = match &mut self.indexing {
            Indexing::BaseVertex(indices) => {
                let first = self.vertices.push(&mesh.vertices)?.start;
                Draw::range(indices.push(&mesh.indices)?).base_vertex(first as i32)
            }
            Indexing::Shifted { indices, shifted } => {
                let first = self.vertices.push(&mesh.vertices)?.start;
                shifted.clear();
                shifted.extend(mesh.indices.iter().map(|index| index.saturating_add(first)));
                Draw::range(indices.push(shifted)?)
            }
            Indexing::Expanded => {
                let corners = mesh.indices.iter().map(|index| mesh.vertices.get(*index as usize).copied());
                let corners: Vec<_> = corners.collect::<Option<_>>().ok_or(crate::Error::InvalidMesh)?;
                Draw::range(self.vertices.push(&corners)?)
            }
        };
        pass.draw_with(&self.array, draw).map_err(|error| match error {
            Error::IndexOutOfRange { .. } => crate::Error::InvalidMesh,
            other => other.into(),
        })
    }

    pub fn next_frame(&mut self) -> Result<(), Error> {
        if let Indexing::BaseVertex(indices) | Indexing::Shifted { indices, .. } = &mut self.indexing {
            indices.next_frame()?;
        }
        self.vertices.next_frame()
    }
}

impl Indexing {
    fn best_for(gl: &Context) -> Result<Self, Error> {
        if !gl.supports(Feature::Indices32) {
            return Ok(Self::Expanded);
        }
        let indices = IndexStream::new(gl, FIRST_INDICES)?;
        if gl.supports(Feature::BaseVertex) {
            return Ok(Self::BaseVertex(indices));
        }
        Ok(Self::Shifted { indices, shifted: Vec::new() })
    }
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
