use std::rc::Rc;

use anyhow::Result;
use glium::backend::Context;
use glium::framebuffer::SimpleFrameBuffer;
use glium::index::PrimitiveType;
use glium::texture::{MipmapsOption, RawImage2d, UncompressedFloatFormat};
use glium::uniforms::{MagnifySamplerFilter, MinifySamplerFilter};
use glium::{IndexBuffer, Program, Surface, Texture2d, VertexBuffer, uniform};

use super::Contender;
use crate::scene::{self, Corner, Item, Work};

pub struct Renderer {
    gl: Rc<Context>,
    work: Work,
    programs: Vec<Program>,
    textures: Vec<Texture2d>,
    meshes: Vec<(VertexBuffer<Corner>, IndexBuffer<u16>)>,
    target: Texture2d,
}

impl Renderer {
    pub fn new(gl: Rc<Context>, work: Work) -> Result<Self> {
        let format = UncompressedFloatFormat::U8U8U8U8;
        let levels = MipmapsOption::NoMipmap;
        let program = |index| Program::from_source(&gl, &scene::vertex(), &scene::fragment(work, index), None);
        let texture = |index| {
            Texture2d::with_format(&gl, RawImage2d::from_raw_rgba(scene::texel(index).to_vec(), (1, 1)), format, levels)
        };
        let mesh = |index| {
            Ok((
                VertexBuffer::new(&gl, &scene::corners(index))?,
                IndexBuffer::new(&gl, PrimitiveType::TrianglesList, &scene::INDICES)?,
            ))
        };
        Ok(Self {
            programs: (0..scene::PROGRAMS).map(program).collect::<Result<_, _>>()?,
            textures: (0..scene::TEXTURES).map(texture).collect::<Result<_, _>>()?,
            meshes: (0..scene::MESHES).map(mesh).collect::<Result<_>>()?,
            target: Texture2d::empty_with_format(&gl, format, levels, scene::SIDE, scene::SIDE)?,
            work,
            gl,
        })
    }
}

impl Contender for Renderer {
    fn frame(&self, items: &[Item]) -> Result<()> {
        let mut target = SimpleFrameBuffer::new(&self.gl, &self.target)?;
        let parameters = glium::DrawParameters { dithering: false, ..Default::default() };
        target.clear_color(0.0, 0.0, 0.0, 0.0);
        for item in items {
            let (corners, indices) = &self.meshes[item.mesh];
            let program = &self.programs[item.program];
            let uniforms = uniform! { offset: item.offset, tint: item.tint };
            if self.work == Work::Uniforms {
                target.draw(corners, indices, program, &uniforms, &parameters)?;
            } else {
                let image = self.textures[item.texture]
                    .sampled()
                    .magnify_filter(MagnifySamplerFilter::Nearest)
                    .minify_filter(MinifySamplerFilter::Nearest);
                target.draw(corners, indices, program, &uniforms.add("image", image), &parameters)?;
            }
        }
        Ok(())
    }

    fn pixels(&self) -> Result<Vec<u8>> {
        Ok(self.target.read::<RawImage2d<'_, u8>>().data.into_owned())
    }
}
