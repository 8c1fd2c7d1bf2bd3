//! The tree of nodes, and where they are at one moment.

use anyhow::{Result, ensure};
use glam::{Mat4, Quat, Vec3};
use gltf::accessor::Dimensions;
use gltf::scene::Transform;

use super::{Animation, Model, accessor};

/// A node, relative to its parent.
#[derive(Clone)]
pub(super) struct Local {
    /// A node has either this or the next three, and the others do nothing.
    matrix: Mat4,
    pub translation: Vec3,
    pub rotation: Quat,
    pub scale: Vec3,
    pub weights: Vec<f32>,
}

/// All that is needed to pose a model.
pub struct Rig {
    rest: Vec<Local>,
    parents: Vec<Option<usize>>,
    /// Every node, with parents before their children.
    order: Vec<usize>,
    /// The nodes of the scene.
    pub shown: Vec<usize>,
    /// The node and the inverse bind matrix of each joint of each skin.
    joints: Vec<(usize, Mat4)>,
    /// Where each skin starts among the joints.
    pub first_joints: Vec<usize>,
    pub animations: Vec<Animation>,
}

pub struct Pose {
    /// For each node.
    pub world_from_node: Vec<Mat4>,
    /// For each node, the weights of its morph targets.
    pub weights: Vec<Vec<f32>>,
    /// For each joint of each skin.
    pub world_from_skin: Vec<Mat4>,
}

impl Rig {
    pub fn new(model: &Model) -> Result<Self> {
        let document = &model.document;
        let children: Vec<Vec<_>> =
            document.nodes().map(|node| node.children().map(|it| it.index()).collect()).collect();
        let mut parents = vec![None; children.len()];
        for (parent, children) in children.iter().enumerate() {
            for &child in children {
                ensure!(parents[child].replace(parent).is_none(), "node {child} has two parents");
            }
        }
        let roots: Vec<_> = (0..parents.len()).filter(|node| parents[*node].is_none()).collect();
        let order = with_descendants(roots.clone(), &children);
        ensure!(order.len() == parents.len(), "a node is its own ancestor");

        let scene = document.default_scene().or_else(|| document.scenes().next());
        let shown_roots = scene.map_or(roots, |scene| scene.nodes().map(|node| node.index()).collect());
        let mut joints = Vec::new();
        let mut first_joints = Vec::new();
        for skin in document.skins() {
            first_joints.push(joints.len());
            joints.extend(joints_of(model, &skin)?);
        }
        Ok(Self {
            rest: document.nodes().map(|node| Local::of(&node)).collect(),
            shown: with_descendants(shown_roots, &children),
            animations: document.animations().map(|it| Animation::new(model, &it)).collect::<Result<_>>()?,
            parents,
            order,
            joints,
            first_joints,
        })
    }

    pub fn joint_count(&self) -> usize {
        self.joints.len()
    }

    pub fn pose(&self, world_from_scene: Mat4, animation: Option<usize>, time: f32) -> Pose {
        let mut nodes = self.rest.clone();
        if let Some(animation) = animation.and_then(|index| self.animations.get(index)) {
            animation.apply(time, &mut nodes);
        }
        let mut world_from_node = vec![Mat4::IDENTITY; nodes.len()];
        for &index in &self.order {
            let Local { matrix, translation, rotation, scale, .. } = nodes[index];
            let parent = self.parents[index].map_or(world_from_scene, |parent| world_from_node[parent]);
            world_from_node[index] =
                parent * matrix * Mat4::from_scale_rotation_translation(scale, rotation, translation);
        }
        Pose {
            world_from_skin: self.joints.iter().map(|(node, unbind)| world_from_node[*node] * *unbind).collect(),
            weights: nodes.into_iter().map(|node| node.weights).collect(),
            world_from_node,
        }
    }
}

impl Local {
    fn of(node: &gltf::Node<'_>) -> Self {
        let weights = node.weights().or_else(|| node.mesh()?.weights()).unwrap_or_default().to_vec();
        let plain = Self {
            matrix: Mat4::IDENTITY,
            translation: Vec3::ZERO,
            rotation: Quat::IDENTITY,
            scale: Vec3::ONE,
            weights,
        };
        match node.transform() {
            Transform::Matrix { matrix } => Self { matrix: Mat4::from_cols_array_2d(&matrix), ..plain },
            Transform::Decomposed { translation, rotation, scale } => Self {
                translation: translation.into(),
                rotation: Quat::from_array(rotation),
                scale: scale.into(),
                ..plain
            },
        }
    }
}

/// The nodes form a tree.
fn with_descendants(mut nodes: Vec<usize>, children: &[Vec<usize>]) -> Vec<usize> {
    let mut next = 0;
    while let Some(&node) = nodes.get(next) {
        nodes.extend(&children[node]);
        next += 1;
    }
    nodes
}

fn joints_of(model: &Model, skin: &gltf::Skin<'_>) -> Result<Vec<(usize, Mat4)>> {
    let count = skin.joints().count();
    let matrices = match skin.inverse_bind_matrices() {
        Some(matrices) => {
            accessor::numbers(model, &matrices, Dimensions::Mat4)?.chunks(16).map(Mat4::from_cols_slice).collect()
        }
        None => vec![Mat4::IDENTITY; count],
    };
    ensure!(matrices.len() >= count, "skin {} has more joints than matrices", skin.index());
    Ok(skin.joints().map(|joint| joint.index()).zip(matrices).collect())
}
