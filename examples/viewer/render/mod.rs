//! Drawing a model: the shadow, the backdrop, what is opaque, and then what is blended.

mod environment;
mod geometry;
mod material;
mod parts;
mod shaders;
mod shadow;
mod surface;

use anyhow::Result;
use gl_safe::{
    Block, Context, DrawList, Format, Framebuffer, Pipeline, Sampler, Shape, Texture, UniformBuffer, VertexArray,
};
use glam::{Mat4, Quat, Vec3};

use crate::camera::Camera;
use crate::darkroom::{Darkroom, screen_pass};
use crate::model::{Animation, Model, Pose, Rig};
pub use environment::Environment;
use material::Materials;
use parts::{Object, Parts};
use shadow::Shadow;
use surface::Surface;

/// What the user chooses.
pub struct View {
    pub camera: Camera,
    pub animation: Option<usize>,
    pub time: f32,
    /// The place of the point light around the model, in degrees.
    pub light_angle: f32,
    pub light_strength: f32,
    pub environment_strength: f32,
}

impl View {
    pub fn new(camera: Camera, time: f32) -> Self {
        Self { camera, animation: Some(0), time, light_angle: -35.0, light_strength: 1.0, environment_strength: 1.0 }
    }
}

/// The block of `frame.glsl`.
#[derive(Block, Default)]
struct Frame {
    clip_from_world: Mat4,
    world_from_clip: Mat4,
    eye: Vec3,
    floor_height: f32,
    light_position: Vec3,
    light_strength: f32,
    environment_strength: f32,
}

/// What the draws of all lists share.
struct Shared {
    frame: UniformBuffer<Frame>,
    /// A row of four texels for the matrix of each joint.
    joints: Texture,
    nearest: Sampler,
    materials: Materials,
}

pub struct Renderer {
    rig: Rig,
    parts: Parts,
    /// It fits the model into a sphere of radius 1, so that the camera and the light need not know its size.
    world_from_scene: Mat4,
    floor_height: f32,
    shared: Shared,
    environment: Environment,
    shadow: Shadow,
    surface: Surface,
    opaque: parts::List,
    blended: DrawList<Object>,
    backdrop: (Pipeline, VertexArray),
    darkroom: Option<Darkroom>,
}

impl Renderer {
    pub fn new(gl: &Context, model: Model, environment: Environment) -> Result<Self> {
        let rig = Rig::new(&model)?;
        let surface = Surface::new(gl)?;
        let parts = Parts::new(&model, &rig, surface.program())?;
        let (world_from_scene, floor_height) = parts.framing(&rig)?;
        let shared = Shared {
            frame: UniformBuffer::new(gl, &Frame::default())?,
            joints: Texture::new(gl, Shape::d2(4, rig.joint_count().max(1) as u32), Format::Rgba32Float)?,
            nearest: Sampler::nearest(gl)?,
            materials: Materials::new(gl, &model)?,
        };
        let mut renderer = Self {
            shadow: Shadow::new(gl, &parts, &shared)?,
            opaque: parts::List::new(gl)?,
            blended: DrawList::with_data(gl)?,
            backdrop: screen_pass(gl, shaders::source("backdrop.frag")?)?,
            darkroom: None,
            rig,
            parts,
            world_from_scene,
            floor_height,
            shared,
            environment,
            surface,
        };
        // Recording checks every index, so a file with a wrong one is refused here.
        renderer.record_opaque()?;
        renderer.record_blended(Vec3::ZERO)?;
        Ok(renderer)
    }

    pub fn animations(&self) -> &[Animation] {
        &self.rig.animations
    }

    /// A line about the size of the model and how it is drawn.
    pub fn summary(&self) -> String {
        format!("{} draws, with the shadow in {}", self.parts.all().len(), self.shadow.method())
    }

    pub fn draw(&mut self, target: &Framebuffer, view: &View) -> Result<()> {
        let pose = self.rig.pose(self.world_from_scene, view.animation, view.time);
        self.follow(&pose)?;
        self.record_blended(view.camera.eye())?;
        self.shared.frame.write(&self.frame(target, view))?;
        self.shadow.draw(&self.parts)?;

        let darkroom = match self.darkroom.take().filter(|darkroom| darkroom.film.rect() == target.rect()) {
            Some(darkroom) => darkroom,
            None => {
                let recipe = shaders::source("develop.frag")?;
                Darkroom::with_recipe(target.context(), target.width(), target.height(), 4, recipe)?
            }
        };
        darkroom.film.render(|pass| {
            let (pipeline, screen) = &self.backdrop;
            pass.clear_depth(1.0)?;
            pass.set_pipeline(pipeline)?;
            pass.set_uniform_block(&pipeline.program().uniform_block("Frame")?, &self.shared.frame)?;
            pass.set_texture(&pipeline.program().texture("shadow_map")?, &self.shadow.map, &self.shadow.sampler)?;
            pass.set_texture(
                &pipeline.program().texture("reflections")?,
                &self.environment.reflections,
                &self.environment.sampler,
            )?;
            pass.draw(screen)?;
            pass.draw_list(&mut self.opaque.draws)?;
            pass.draw_list(&mut self.blended)
        })?;
        darkroom.develop(target, 0.0)?;
        self.darkroom = Some(darkroom);
        Ok(())
    }

    fn frame(&self, target: &Framebuffer, view: &View) -> Frame {
        let clip_from_world = view.camera.clip_from_world(target.width() as f32 / target.height() as f32);
        Frame {
            clip_from_world,
            world_from_clip: clip_from_world.inverse(),
            eye: view.camera.eye(),
            floor_height: self.floor_height,
            light_position: Quat::from_rotation_y(view.light_angle.to_radians()) * Vec3::new(0.0, 2.6, 2.2),
            light_strength: view.light_strength,
            environment_strength: view.environment_strength,
        }
    }

    fn follow(&mut self, pose: &Pose) -> Result<()> {
        if !pose.world_from_skin.is_empty() {
            self.shared.joints.write(&pose.world_from_skin)?;
        }
        // A part that is mirrored needs another pipeline. Otherwise the list stays, and only its data changes.
        let has_flipped = self.parts.follow(pose)?;
        if has_flipped { self.record_opaque() } else { self.opaque.follow(&self.parts) }
    }

    fn record_opaque(&mut self) -> Result<()> {
        self.opaque.clear();
        for (index, part) in self.parts.all().iter().enumerate() {
            if !self.shared.materials.get(part.material).is_blended {
                self.surface.set_state(&mut self.opaque.draws, part, &self.shared, &self.environment, &self.shadow)?;
                self.opaque.add(index, part)?;
            }
        }
        self.opaque.draws.sort_by_state();
        Ok(())
    }

    /// The furthest comes first, so this list depends on the camera.
    fn record_blended(&mut self, eye: Vec3) -> Result<()> {
        let is_blended = |part: &&parts::Part| self.shared.materials.get(part.material).is_blended;
        let mut parts: Vec<_> = self.parts.all().iter().filter(is_blended).collect();
        parts.sort_by(|a, b| b.centre().distance(eye).total_cmp(&a.centre().distance(eye)));
        self.blended.clear();
        for part in parts {
            self.surface.set_state(&mut self.blended, part, &self.shared, &self.environment, &self.shadow)?;
            part.record(&mut self.blended)?;
        }
        Ok(())
    }
}
