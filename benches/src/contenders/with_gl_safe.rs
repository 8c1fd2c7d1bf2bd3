use anyhow::Result;
use gl_safe::*;

use super::Contender;
use crate::scene::{self, Item, Work};

struct Material {
    pipeline: Pipeline,
    offset: Uniform<[f32; 2]>,
    tint: Uniform<[f32; 4]>,
    image: TextureSlot,
}

pub struct Renderer {
    work: Work,
    materials: Vec<Material>,
    textures: Vec<Texture>,
    meshes: Vec<VertexArray>,
    sampler: Sampler,
    target: Framebuffer,
}

impl Renderer {
    pub fn new(gl: &Context, work: Work) -> Result<Self, Error> {
        let material = |index| {
            let program = Program::from_sources(gl, scene::vertex(), scene::fragment(work, index))?;
            let offset = program.uniform("offset")?;
            let tint = program.uniform("tint")?;
            let image = program.optional_texture("image")?;
            Ok(Material { pipeline: Pipeline::builder(&program).build()?, offset, tint, image })
        };
        let materials = (0..scene::PROGRAMS).map(material).collect::<Result<Vec<_>, Error>>()?;
        let mesh = |index| {
            let corners = Buffer::new(gl, &scene::corners(index))?;
            let indices = IndexBuffer::new(gl, &scene::INDICES)?;
            VertexArray::builder(materials[0].pipeline.program()).vertices(&corners).indices(&indices).build()
        };
        let texture = |index| Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &scene::texel(index));
        Ok(Self {
            textures: (0..scene::TEXTURES).map(texture).collect::<Result<_, _>>()?,
            meshes: (0..scene::MESHES).map(mesh).collect::<Result<_, _>>()?,
            sampler: Sampler::builder(gl).filter(Filter::Nearest).mipmap(None).build()?,
            target: Framebuffer::builder(gl)
                .color(&Texture::new(gl, Shape::d2(scene::SIDE, scene::SIDE), Format::Rgba8)?)
                .build()?,
            materials,
            work,
        })
    }
}

impl Contender for Renderer {
    /// Where state varies, it is set for each draw, and the library is left to skip what has not changed.
    fn frame(&self, items: &[Item]) -> Result<()> {
        Ok(self.target.render(|pass| {
            pass.clear_color([0.0; 4])?;
            if self.work == Work::Uniforms {
                let material = &self.materials[0];
                let mesh = &self.meshes[0];
                pass.set_pipeline(&material.pipeline)?;
                for item in items {
                    pass.set_uniform(&material.offset, item.offset)?;
                    pass.set_uniform(&material.tint, item.tint)?;
                    pass.draw(mesh)?;
                }
                return Ok(());
            }
            for item in items {
                let material = &self.materials[item.program];
                pass.set_pipeline(&material.pipeline)?;
                pass.set_texture(&material.image, &self.textures[item.texture], &self.sampler)?;
                pass.set_uniform(&material.offset, item.offset)?;
                pass.set_uniform(&material.tint, item.tint)?;
                pass.draw(&self.meshes[item.mesh])?;
            }
            Ok(())
        })?)
    }

    fn pixels(&self) -> Result<Vec<u8>> {
        Ok(self.target.read_pixels::<[u8; 4]>(0, self.target.rect())?.into_flattened())
    }
}
