//! The draws of a scene: one for each primitive of each node.

use std::collections::HashMap;
use std::rc::Rc;

use anyhow::{Context as _, Result, ensure};
use gl_safe::{Block, Buffer, Context, DrawId, DrawList, Program, Topology, VertexArray};
use glam::{Mat4, Vec3};
use gltf::{Node, Primitive};

use super::geometry::{self, Replacements, Uploader};
use crate::model::{Model, Pose, Rig, Shape};

/// An animated model is framed so that it fits at this many moments after its start.
const FRAMED_MOMENTS: u8 = 8;

/// The `per_draw` of `mesh.vert`.
#[derive(Block)]
pub struct Object {
    world_from_node: Mat4,
    /// It is negative for a part with no skin.
    first_joint: i32,
}

pub struct Part {
    pub material: Option<usize>,
    pub topology: Topology,
    name: String,
    node: usize,
    first_joint: Option<usize>,
    mesh: Rc<Mesh>,
    world_from_node: Mat4,
    /// The weights of the morph targets that its buffers hold.
    weights: Vec<f32>,
}

/// A primitive on the GPU. Nodes share one, unless it is morphed.
struct Mesh {
    vertices: VertexArray,
    shape: Shape,
    centre: Vec3,
    morphed: Option<Replacements>,
}

pub struct Parts(Vec<Part>);

impl Parts {
    pub fn new(model: &Model, rig: &Rig, program: &Program) -> Result<Self> {
        let mut uploader = Uploader::new(model, program);
        let mut meshes: HashMap<_, Rc<Mesh>> = HashMap::new();
        let mut parts = Vec::new();
        let nodes: Vec<_> = model.document.nodes().collect();
        for node in rig.shown.iter().map(|index| &nodes[*index]) {
            let Some(of_node) = node.mesh() else { continue };
            for primitive in of_node.primitives() {
                let key = (of_node.index(), primitive.index());
                let name = format!("primitive {} of mesh {}", primitive.index(), of_node.index());
                let mesh = match meshes.get(&key).filter(|mesh| mesh.morphed.is_none()) {
                    Some(known) => Rc::clone(known),
                    None => {
                        Rc::new(Mesh::new(program.context(), model, &mut uploader, &primitive).context(name.clone())?)
                    }
                };
                meshes.insert(key, Rc::clone(&mesh));
                parts.push(Part::new(name, rig, node, &primitive, mesh)?);
            }
        }
        Ok(Self(parts))
    }

    pub fn all(&self) -> &[Part] {
        &self.0
    }

    /// Moves each part, and says whether that has mirrored any.
    pub fn follow(&mut self, pose: &Pose) -> Result<bool> {
        let mut has_flipped = false;
        for part in &mut self.0 {
            let was_mirrored = part.is_mirrored();
            part.world_from_node = pose.world_from_node[part.node];
            has_flipped |= part.is_mirrored() != was_mirrored;
            if part.weights != pose.weights[part.node] {
                part.weights.clone_from(&pose.weights[part.node]);
                part.mesh.morph(&part.weights)?;
            }
        }
        Ok(has_flipped)
    }

    /// The matrix that fits the model into a sphere of radius 1, and the height of its lowest point after that.
    pub fn framing(&self, rig: &Rig) -> Result<(Mat4, f32)> {
        let seconds = rig.animations.first().map_or(0.0, |animation| animation.seconds);
        let last_moment = if seconds > 0.0 { FRAMED_MOMENTS } else { 0 };
        let mut least = Vec3::INFINITY;
        let mut most = Vec3::NEG_INFINITY;
        for moment in 0..=last_moment {
            let pose = rig.pose(Mat4::IDENTITY, Some(0), seconds * f32::from(moment) / f32::from(FRAMED_MOMENTS));
            for point in self.0.iter().flat_map(|part| part.points(&pose)) {
                ensure!(point.is_finite(), "its transforms move a vertex to infinity");
                least = least.min(point);
                most = most.max(point);
            }
        }
        if self.0.is_empty() {
            return Ok((Mat4::IDENTITY, 0.0));
        }
        let centre = least.midpoint(most);
        let radius = most.distance(centre);
        let scale = if radius.is_normal() { radius.recip() } else { 1.0 };
        Ok((Mat4::from_scale(Vec3::splat(scale)) * Mat4::from_translation(-centre), (least.y - centre.y) * scale))
    }
}

impl Part {
    fn new(name: String, rig: &Rig, node: &Node<'_>, primitive: &Primitive<'_>, mesh: Rc<Mesh>) -> Result<Self> {
        let skin = node.skin().filter(|_| mesh.shape.has_joints());
        let fits_skin = skin.as_ref().is_none_or(|skin| mesh.shape.fits_skin(skin.joints().count()));
        ensure!(fits_skin, "{name} names a joint that its skin lacks");
        Ok(Self {
            material: primitive.material().index(),
            topology: geometry::topology(primitive.mode()),
            node: node.index(),
            first_joint: skin.map(|skin| rig.first_joints[skin.index()]),
            world_from_node: Mat4::IDENTITY,
            weights: Vec::new(),
            name,
            mesh,
        })
    }

    pub fn has_faces(&self) -> bool {
        matches!(self.topology, Topology::Triangles | Topology::TriangleStrip | Topology::TriangleFan)
    }

    /// Whether its front faces wind clockwise.
    pub fn is_mirrored(&self) -> bool {
        self.world_from_node.determinant() < 0.0
    }

    pub fn centre(&self) -> Vec3 {
        self.world_from_node.transform_point3(self.mesh.centre)
    }

    /// Adds its draw to a list whose state has been set.
    pub fn record(&self, list: &mut DrawList<Object>) -> Result<DrawId> {
        list.draw(&self.mesh.vertices, .., &self.object()).with_context(|| self.name.clone())
    }

    fn object(&self) -> Object {
        Object { world_from_node: self.world_from_node, first_joint: self.first_joint.map_or(-1, |first| first as i32) }
    }

    fn points(&self, pose: &Pose) -> Vec<Vec3> {
        let shape = &self.mesh.shape;
        let weights = &pose.weights[self.node];
        let place = |point| pose.world_from_node[self.node].transform_point3(point);
        match self.first_joint {
            Some(first) => shape.skinned(weights, &pose.world_from_skin[first..]),
            None => shape.positions.at(weights).into_iter().map(place).collect(),
        }
    }
}

impl Mesh {
    fn new(gl: &Context, model: &Model, uploader: &mut Uploader<'_>, primitive: &Primitive<'_>) -> Result<Self> {
        let shape = Shape::new(model, primitive)?;
        let positions = shape.positions.at(&[]);
        let mut morphed = None;
        if shape.is_morphed() {
            let normals = shape.normals.as_ref().map(|normals| Buffer::new(gl, &normals.at(&[]))).transpose()?;
            morphed = Some(Replacements { positions: Buffer::new(gl, &positions)?, normals });
        }
        let centre = positions.iter().sum::<Vec3>() / positions.len() as f32;
        Ok(Self { vertices: uploader.vertex_array(primitive, morphed.as_ref())?, shape, centre, morphed })
    }

    fn morph(&self, weights: &[f32]) -> Result<()> {
        let Some(Replacements { positions, normals }) = &self.morphed else { return Ok(()) };
        positions.write(0, &self.shape.positions.at(weights))?;
        if let Some((buffer, normals)) = normals.as_ref().zip(self.shape.normals.as_ref()) {
            buffer.write(0, &normals.at(weights))?;
        }
        Ok(())
    }
}

/// A draw list that is recorded once, and follows its parts as they move.
pub struct List {
    pub draws: DrawList<Object>,
    /// The index of each draw's part.
    parts: Vec<(DrawId, usize)>,
}

impl List {
    pub fn new(gl: &Context) -> Result<Self> {
        Ok(Self { draws: DrawList::with_data(gl)?, parts: Vec::new() })
    }

    pub fn clear(&mut self) {
        self.draws.clear();
        self.parts.clear();
    }

    pub fn add(&mut self, index: usize, part: &Part) -> Result<()> {
        self.parts.push((part.record(&mut self.draws)?, index));
        Ok(())
    }

    pub fn follow(&mut self, parts: &Parts) -> Result<()> {
        for &(draw, index) in &self.parts {
            self.draws.set_data(draw, &parts.0[index].object())?;
        }
        Ok(())
    }
}
