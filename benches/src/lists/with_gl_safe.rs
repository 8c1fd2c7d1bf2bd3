use anyhow::Result;
use gl_safe::*;

use super::{Matrix, fragment, matrix, shared_buffers};
use crate::scene::{self, Item};

const VERTEX: &str = "in vec2 position;
    PER_DRAW_DATA;
    void main() { gl_Position = per_draw.model * vec4(position, 0.0, 1.0); }";

#[derive(Block)]
struct Object {
    model: Matrix,
}

pub(super) struct Listed {
    list: DrawList<Object>,
    /// The draws whose data each frame sets.
    moving: Vec<(DrawId, Object)>,
    target: Framebuffer,
}

impl Listed {
    pub fn new(gl: &Context, items: &[Item], moves: bool) -> Result<Self, Error> {
        let material = |index| {
            let vertex = Source::new(VERTEX).portable().per_draw::<Object>();
            let program = Program::from_sources(gl, vertex, Source::new(fragment(index)).portable())?;
            Ok((Pipeline::builder(&program).blend(Blend::ADD).build()?, program.texture("image")?))
        };
        let materials = (0..scene::PROGRAMS).map(material).collect::<Result<Vec<_>, Error>>()?;
        let texture = |index| Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &scene::texel(index));
        let textures = (0..scene::TEXTURES).map(texture).collect::<Result<Vec<_>, _>>()?;
        let sampler = Sampler::builder(gl).filter(Filter::Nearest).mipmap(None).build()?;
        let (corners, indices) = shared_buffers();
        let meshes = VertexArray::builder(materials[0].0.program())
            .vertices(&Buffer::new(gl, &corners)?)
            .indices(&IndexBuffer::new(gl, &indices)?)
            .build()?;

        let mut list = DrawList::with_data(gl)?;
        let mut moving = Vec::new();
        for item in items {
            let (pipeline, image) = &materials[item.program];
            let first = (item.mesh * scene::INDICES.len()) as u32;
            let object = Object { model: matrix(item) };
            list.set_pipeline(pipeline)?;
            list.set_texture(image, &textures[item.texture], &sampler)?;
            let id = list.draw(&meshes, first..first + scene::INDICES.len() as u32, &object)?;
            moving.extend(moves.then_some((id, object)));
        }
        list.sort_by_state();
        let color = Texture::new(gl, Shape::d2(scene::SIDE, scene::SIDE), Format::Rgba8)?;
        Ok(Self { list, moving, target: Framebuffer::builder(gl).color(&color).build()? })
    }
}

impl super::Renderer for Listed {
    fn frame(&mut self) -> Result<()> {
        for (id, object) in &self.moving {
            self.list.set_data(*id, object)?;
        }
        self.target.render(|pass| {
            pass.clear_color([0.0; 4])?;
            pass.draw_list(&mut self.list)
        })?;
        Ok(self.target.context().finish()?)
    }

    fn pixels(&self) -> Result<Vec<u8>> {
        Ok(self.target.read_pixels::<[u8; 4]>(0, self.target.rect())?.into_flattened())
    }
}
