//! Vertex arrays that read the file's buffer views as they are.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use anyhow::{Result, bail, ensure};
use gl_safe::{
    AttributeFormat, Buffer, BufferSlice, Component, IndexType, IndexView, Program, Topology, Value, VertexArray,
    VertexLayout,
};
use glam::{Vec2, Vec3, Vec4};
use gltf::accessor::{DataType, Dimensions};
use gltf::mesh::Mode;
use gltf::{Accessor, Primitive, Semantic};

use crate::model::Model;
use crate::model::accessor::{Elements, dense_bytes};

/// Buffers that take the place of the file's positions and normals, since morph targets change those.
pub struct Replacements {
    pub positions: Buffer<Vec3>,
    pub normals: Option<Buffer<Vec3>>,
}

pub struct Uploader<'a> {
    model: &'a Model,
    program: &'a Program,
    /// By the index of the buffer view.
    views: HashMap<usize, Buffer<u8>>,
}

/// Each input of `mesh.vert`, with its attribute, and the value that stands in where a primitive has none.
fn inputs() -> [(&'static str, Semantic, Value); 8] {
    [
        ("position", Semantic::Positions, Vec3::ZERO.into()),
        ("normal", Semantic::Normals, Vec3::ZERO.into()),
        ("tangent", Semantic::Tangents, Vec4::ZERO.into()),
        ("first_uv", Semantic::TexCoords(0), Vec2::ZERO.into()),
        ("second_uv", Semantic::TexCoords(1), Vec2::ZERO.into()),
        ("color", Semantic::Colors(0), Vec4::ONE.into()),
        ("joint_indices", Semantic::Joints(0), Vec4::ZERO.into()),
        ("joint_weights", Semantic::Weights(0), Vec4::ZERO.into()),
    ]
}

impl<'a> Uploader<'a> {
    pub fn new(model: &'a Model, program: &'a Program) -> Self {
        Self { model, program, views: HashMap::new() }
    }

    pub fn vertex_array(&mut self, primitive: &Primitive<'_>, morphed: Option<&Replacements>) -> Result<VertexArray> {
        let mut array = VertexArray::builder(self.program);
        for (input, semantic, stand_in) in inputs() {
            let replacement = morphed.and_then(|morphed| match semantic {
                Semantic::Positions => Some(&morphed.positions),
                Semantic::Normals => morphed.normals.as_ref(),
                _ => None,
            });
            array = match (replacement, primitive.get(&semantic)) {
                (Some(buffer), _) => array.attribute(input, buffer),
                (None, Some(accessor)) => {
                    let (bytes, stride) = self.bytes(&accessor)?;
                    array.buffer(&bytes, &VertexLayout::new(stride).attribute(input, format(&accessor), 0))
                }
                (None, None) => array.constant(input, stand_in),
            };
        }
        if let Some(indices) = primitive.indices() {
            array = array.index_view(&self.index_view(&indices)?);
        }
        Ok(array.build()?)
    }

    fn index_view(&mut self, accessor: &Accessor<'_>) -> Result<IndexView> {
        let index_type = match (accessor.dimensions(), accessor.data_type()) {
            (Dimensions::Scalar, DataType::U8) => IndexType::U8,
            (Dimensions::Scalar, DataType::U16) => IndexType::U16,
            (Dimensions::Scalar, DataType::U32) => IndexType::U32,
            _ => bail!("its indices must be unsigned integers"),
        };
        let (bytes, stride) = self.bytes(accessor)?;
        ensure!(stride == accessor.size(), "its indices must lie side by side");
        Ok(IndexView::new(bytes, index_type)?)
    }

    /// An accessor's elements on the GPU, and their stride.
    fn bytes(&mut self, accessor: &Accessor<'_>) -> Result<(BufferSlice, usize)> {
        let gl = self.program.context();
        let Some(Elements { view, bytes, stride }) = Elements::of(accessor)? else {
            let buffer = Buffer::new(gl, &dense_bytes(self.model, accessor)?)?;
            buffer.set_label(&format!("accessor {}", accessor.index()))?;
            return Ok((buffer.slice(..)?, accessor.size()));
        };
        let buffer = match self.views.entry(view.index()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                let buffer = Buffer::new(gl, self.model.bytes(&view))?;
                buffer.set_label(&format!("view {}", view.index()))?;
                place.insert(buffer)
            }
        };
        Ok((buffer.slice(bytes)?, stride))
    }
}

fn format(accessor: &Accessor<'_>) -> AttributeFormat {
    let component = match accessor.data_type() {
        DataType::I8 => Component::I8,
        DataType::U8 => Component::U8,
        DataType::I16 => Component::I16,
        DataType::U16 => Component::U16,
        DataType::U32 => Component::U32,
        DataType::F32 => Component::F32,
    };
    let format = AttributeFormat::new(component, accessor.dimensions().multiplicity());
    if accessor.normalized() { format.normalized() } else { format }
}

pub fn topology(mode: Mode) -> Topology {
    match mode {
        Mode::Points => Topology::Points,
        Mode::Lines => Topology::Lines,
        Mode::LineLoop => Topology::LineLoop,
        Mode::LineStrip => Topology::LineStrip,
        Mode::Triangles => Topology::Triangles,
        Mode::TriangleStrip => Topology::TriangleStrip,
        Mode::TriangleFan => Topology::TriangleFan,
    }
}
