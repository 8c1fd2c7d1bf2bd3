//! The renderer. It draws to any target, so the windowed examples use it too.

#[path = "content.rs"]
mod content;

use content::{Corner, Object};
use gl_safe::{
    Block, Buffer, Compare, Context, Error, Face, Format, Framebuffer, IndexBuffer, Pipeline, Program, Sampler, Shape,
    Stage, Texture, TextureSlot, UniformBlockSlot, UniformBuffer, VertexArray, Wrap,
};
use glam::camera::rh::{proj, view};
use glam::{Mat4, Quat, Vec3, vec3};

use super::darkroom::{Darkroom, shader};

const HAZE: Vec3 = vec3(0.42, 0.47, 0.58);

#[derive(Block, Default)]
struct Frame {
    camera: Mat4,
    sun_camera: Mat4,
    eye: Vec3,
    to_sun: Vec3,
    haze: Vec3,
}

/// One mesh, and every object that has its shape.
struct Batch {
    objects: Buffer<Object>,
    place: fn(f32) -> Vec<Object>,
    vertices: VertexArray,
}

pub struct Scene {
    batches: [Batch; 2],
    frame: UniformBuffer<Frame>,
    shadow_pass: (Pipeline, UniformBlockSlot<Frame>),
    shadow_map: Framebuffer,
    lit_pass: (Pipeline, UniformBlockSlot<Frame>),
    textures: [(TextureSlot, Texture, Sampler); 2],
    darkroom: Darkroom,
}

impl Scene {
    pub fn new(gl: &Context) -> Result<Self, Error> {
        let shadow = Program::builder(gl).source(Stage::Vertex, shader!("frame.glsl", "shadow.vert")).build()?;
        let lit = Program::from_sources(gl, shader!("frame.glsl", "lit.vert"), shader!("frame.glsl", "lit.frag"))?;
        let solid = |program| Pipeline::builder(program).depth_test(Compare::Less).cull(Face::Back);
        let batch = |(corners, indices): (Vec<Corner>, Vec<u16>), place: fn(f32) -> Vec<Object>| {
            let objects = Buffer::zeroed(gl, place(0.0).len())?;
            let mesh = VertexArray::builder(&lit);
            let vertices = mesh
                .vertices(&Buffer::new(gl, &corners)?)
                .indices(&IndexBuffer::new(gl, &indices)?)
                .instances(&objects)
                .build()?;
            Ok::<_, Error>(Batch { objects, place, vertices })
        };
        let shape = Shape::d2_array(content::TEXTURE_SIDE, content::TEXTURE_SIDE, content::PATTERNS);
        let patterns = Texture::builder(gl, shape, Format::R8).mipmapped().build_with_data(&content::patterns())?;
        let depth = Texture::new(gl, Shape::d2(1024, 1024), Format::Depth24)?;
        Ok(Self {
            batches: [
                batch(content::rounded_cube(0.16), content::blocks)?,
                batch(content::rounded_cube(1.0), content::balls)?,
            ],
            frame: UniformBuffer::new(gl, &Frame::default())?,
            shadow_pass: (solid(&shadow).polygon_offset(2.0, 2.0).build()?, shadow.uniform_block("Frame")?),
            shadow_map: Framebuffer::builder(gl).depth_stencil(&depth).build()?,
            lit_pass: (solid(&lit).build()?, lit.uniform_block("Frame")?),
            textures: [
                (lit.texture("patterns")?, patterns, Sampler::builder(gl).wrap(Wrap::Repeat).build()?),
                (lit.texture("shadows")?, depth, Sampler::builder(gl).compare(Compare::LessOrEqual).build()?),
            ],
            darkroom: Darkroom::new(gl, 1, 1, 1)?,
        })
    }

    /// Draws the scene as it is after `time` seconds.
    pub fn draw(&mut self, target: &Framebuffer, time: f32) -> Result<(), Error> {
        if self.darkroom.film.rect() != target.rect() {
            self.darkroom = Darkroom::new(target.context(), target.width(), target.height(), 4)?;
        }
        let eye = Quat::from_rotation_y(time * 0.15) * vec3(1.5, 6.6, 14.0);
        let to_sun = vec3(-0.7, 0.58, 0.3).normalize();
        let lens = proj::opengl::perspective(0.62, target.width() as f32 / target.height() as f32, 1.0, 120.0);
        let sun_lens = proj::opengl::orthographic(-9.0, 9.0, -9.0, 9.0, -14.0, 14.0);
        let camera = lens * view::look_at_mat4(eye, vec3(0.0, 0.3, 0.0), Vec3::Y);
        let sun_camera = sun_lens * view::look_at_mat4(Vec3::ZERO, -to_sun, Vec3::Y);
        self.frame.write(&Frame { camera, sun_camera, eye, to_sun, haze: HAZE })?;
        self.batches.iter().try_for_each(|batch| batch.objects.write(0, &(batch.place)(time)))?;

        self.shadow_map.render(|pass| {
            pass.clear_depth(1.0)?;
            pass.set_pipeline(&self.shadow_pass.0)?;
            pass.set_uniform_block(&self.shadow_pass.1, &self.frame)?;
            self.batches.iter().try_for_each(|batch| pass.draw(&batch.vertices))
        })?;
        self.darkroom.film.render(|pass| {
            pass.clear_color(HAZE.extend(1.0).into())?;
            pass.clear_depth(1.0)?;
            pass.set_pipeline(&self.lit_pass.0)?;
            pass.set_uniform_block(&self.lit_pass.1, &self.frame)?;
            self.textures.iter().try_for_each(|(slot, texture, sampler)| pass.set_texture(slot, texture, sampler))?;
            self.batches.iter().try_for_each(|batch| pass.draw(&batch.vertices))
        })?;
        self.darkroom.develop(target, 0.04)
    }
}
