//! What the CPU must know of a primitive's vertices, to morph it and to frame it.

use anyhow::{Context, Result, ensure};
use glam::{Mat4, Vec3, Vec4};
use gltf::accessor::Dimensions;
use gltf::mesh::Mode;
use gltf::{Accessor, Primitive, Semantic};

use super::{Model, accessor};

pub struct Shape {
    pub positions: Morphed,
    /// Only if a morph target moves them.
    pub normals: Option<Morphed>,
    /// The joints and the weights of each vertex.
    bones: Vec<(Vec4, Vec4)>,
}

/// An attribute, and what each morph target adds to it.
pub struct Morphed {
    base: Vec<Vec3>,
    targets: Vec<Vec<Vec3>>,
}

impl Shape {
    pub fn new(model: &Model, primitive: &Primitive<'_>) -> Result<Self> {
        let positions = primitive.get(&Semantic::Positions).context("it has no positions")?;
        check_counts(primitive, positions.count())?;
        let positions = Morphed::new(model, &positions, primitive.morph_targets().map(|it| it.positions()))?;
        let moves_normals = primitive.morph_targets().any(|target| target.normals().is_some());
        let normals = primitive.get(&Semantic::Normals).filter(|_| moves_normals);
        let normals = normals.map(|base| Morphed::new(model, &base, primitive.morph_targets().map(|it| it.normals())));

        let mut bones = Vec::new();
        if let Some((joints, weights)) = primitive.get(&Semantic::Joints(0)).zip(primitive.get(&Semantic::Weights(0))) {
            let joints = accessor::numbers(model, &joints, Dimensions::Vec4)?;
            let weights = accessor::numbers(model, &weights, Dimensions::Vec4)?;
            bones.extend(joints.chunks(4).map(Vec4::from_slice).zip(weights.chunks(4).map(Vec4::from_slice)));
        }
        Ok(Self { positions, normals: normals.transpose()?, bones })
    }

    pub fn is_morphed(&self) -> bool {
        !self.positions.targets.is_empty()
    }

    pub fn has_joints(&self) -> bool {
        !self.bones.is_empty()
    }

    /// Whether each joint that a vertex names is among this many.
    pub fn fits_skin(&self, joint_count: usize) -> bool {
        let fits = |joints: Vec4| joints.min_element() >= 0.0 && joints.max_element() < joint_count as f32;
        self.bones.iter().all(|(joints, _)| fits(*joints))
    }

    /// The positions, as the vertex shader moves them by a skin that it fits.
    pub fn skinned(&self, morph_weights: &[f32], joints: &[Mat4]) -> Vec<Vec3> {
        let bend = |(position, (indices, weights)): (Vec3, &(Vec4, Vec4))| {
            let moved = |at: usize| joints[indices[at] as usize].transform_point3(position) * weights[at];
            (0..4).map(moved).sum::<Vec3>() / weights.element_sum().max(1e-6)
        };
        self.positions.at(morph_weights).into_iter().zip(&self.bones).map(bend).collect()
    }
}

impl Morphed {
    fn new<'a>(
        model: &Model,
        base: &Accessor<'a>,
        targets: impl Iterator<Item = Option<Accessor<'a>>>,
    ) -> Result<Self> {
        let vectors = |accessor: &Accessor<'_>| -> Result<Vec<Vec3>> {
            ensure!(accessor.count() == base.count(), "a morph target has another number of vertices");
            Ok(accessor::numbers(model, accessor, Dimensions::Vec3)?.chunks(3).map(Vec3::from_slice).collect())
        };
        let targets = targets.map(|target| target.as_ref().map_or(Ok(Vec::new()), vectors));
        Ok(Self { base: vectors(base)?, targets: targets.collect::<Result<_>>()? })
    }

    pub fn at(&self, weights: &[f32]) -> Vec<Vec3> {
        let mut values = self.base.clone();
        for (target, weight) in self.targets.iter().zip(weights).filter(|(_, weight)| **weight != 0.0) {
            for (value, shift) in values.iter_mut().zip(target) {
                *value += *shift * *weight;
            }
        }
        values
    }
}

fn check_counts(primitive: &Primitive<'_>, vertices: usize) -> Result<()> {
    for (semantic, accessor) in primitive.attributes() {
        let count = accessor.count();
        ensure!(count == vertices, "it has {vertices} positions, and {count} of {}", semantic.to_string());
    }
    let count = primitive.indices().map_or(vertices, |indices| indices.count());
    let is_whole = match primitive.mode() {
        Mode::Points => count > 0,
        Mode::Lines => count > 0 && count.is_multiple_of(2),
        Mode::LineLoop | Mode::LineStrip => count >= 2,
        Mode::Triangles => count > 0 && count.is_multiple_of(3),
        Mode::TriangleStrip | Mode::TriangleFan => count >= 3,
    };
    ensure!(is_whole, "{count} vertices do not make whole {:?}", primitive.mode());
    Ok(())
}
