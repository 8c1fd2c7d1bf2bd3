use gl_safe::*;

use super::{CHOICES, COMPUTE, Data, FRAGMENT, Object, SAMPLERS, SIDE, STEPS, Step, VERTEX};

struct Material {
    pipeline: Pipeline,
    textures: Vec<(TextureSlot, Texture)>,
    sampler: Sampler,
    block: UniformBlockSlot<Object>,
    objects: UniformBuffer<Object>,
}

impl Material {
    fn new(gl: &Context, data: &[Data]) -> Result<Self, Error> {
        let program = Program::from_sources(gl, VERTEX, FRAGMENT)?;
        let texture = |name| {
            let white = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &[255u8; 4])?;
            Ok((program.texture(name)?, white))
        };
        let objects: Vec<_> = data[..CHOICES].iter().map(|data| data.object).collect();
        Ok(Self {
            pipeline: Pipeline::builder(&program).build()?,
            textures: SAMPLERS.into_iter().map(texture).collect::<Result<_, Error>>()?,
            sampler: Sampler::builder(gl).filter(Filter::Nearest).mipmap(None).build()?,
            block: program.uniform_block("Object")?,
            objects: UniformBuffer::with_blocks(gl, &objects)?,
        })
    }

    fn set(&self, pass: &mut Pass<'_>) -> Result<(), Error> {
        pass.set_pipeline(&self.pipeline)?;
        for (slot, texture) in &self.textures {
            pass.set_texture(slot, texture, &self.sampler)?;
        }
        pass.set_uniform_block(&self.block, &self.objects)
    }

    /// Runs one pass with a step for each item of the data.
    fn repeat(
        &self,
        target: &Framebuffer,
        data: &[Data],
        mut step: impl FnMut(&mut Pass<'_>, &Data) -> Result<(), Error>,
    ) -> Result<(), Error> {
        target.render(|pass| {
            self.set(pass)?;
            data.iter().try_for_each(|data| step(pass, data))
        })
    }
}

/// Gives the bytes of the first target, with the bottom row first.
pub(super) fn run(gl: &Context, step: Step, data: &[Data], frames: usize) -> Result<Vec<u8>, Error> {
    if step == Step::Dispatch {
        return dispatch(gl, frames);
    }
    let material = Material::new(gl, data)?;
    let new_target =
        || Framebuffer::builder(gl).color(&Texture::new(gl, Shape::d2(SIDE, SIDE), Format::Rgba8)?).build();
    let targets = [new_target()?, new_target()?];
    let target = &targets[0];

    let array = || VertexArray::builder(material.pipeline.program());
    let mesh = array().attribute("position", &Buffer::new(gl, &Data::mesh())?);
    let triangle = mesh.clone().vertex_count(3).build()?;
    let ranges = mesh.indices(&IndexBuffer::new(gl, &Data::indices())?).build()?;
    let mut vertices = StreamBuffer::new(gl, 3 * STEPS)?;
    let mut indices = IndexStream::<u16>::new(gl, 3 * STEPS)?;
    let mut blocks = UniformStream::new(gl, STEPS)?;
    let streamed = array().attribute("position", &vertices).build()?;
    let indexed = array().attribute("position", &vertices).index_stream(&indices).build()?;

    for _ in 0..frames {
        match step {
            Step::Scissor => material.repeat(target, data, |pass, data| {
                pass.set_scissor(data.scissor)?;
                pass.draw(&triangle)
            }),
            Step::ChooseBlock => material.repeat(target, data, |pass, data| {
                pass.set_uniform_block_at(&material.block, &material.objects, data.choice)?;
                pass.draw(&triangle)
            }),
            Step::PushVertices => material.repeat(target, data, |pass, data| {
                let range = vertices.push(&data.triangle)?;
                pass.draw_with(&streamed, range)
            }),
            Step::WriteBlock => material.repeat(target, data, |pass, data| {
                material.objects.write(&data.object)?;
                pass.draw(&triangle)
            }),
            Step::NewPass => (0..STEPS).try_for_each(|step| {
                targets[step % 2].render(|pass| {
                    material.set(pass)?;
                    pass.draw(&triangle)
                })
            }),
            Step::PushIndices => material.repeat(target, data, |pass, data| {
                let first = vertices.push(&data.triangle)?.start as u16;
                let range = indices.push(&[first, first + 1, first + 2])?;
                pass.draw_with(&indexed, range)
            }),
            Step::PushBlock => material.repeat(target, data, |pass, data| {
                let index = blocks.push(&data.object)?;
                pass.set_streamed_block(&material.block, &blocks, index)?;
                pass.draw(&triangle)
            }),
            Step::SubRange => material.repeat(target, data, |pass, data| {
                let first = 3 * data.choice as u32;
                pass.draw_with(&ranges, Draw::range(first..first + 3).base_vertex(first as i32))
            }),
            Step::WriteTexture => material.repeat(target, data, |pass, data| {
                material.textures[0].1.write(&data.texel)?;
                pass.draw(&triangle)
            }),
            Step::Dispatch => unreachable!(),
        }?;
        if matches!(step, Step::PushVertices | Step::PushIndices | Step::PushBlock) {
            vertices.next_frame()?;
            indices.next_frame()?;
            blocks.next_frame()?;
        }
    }
    Ok(target.read_pixels::<[u8; 4]>(0, target.rect())?.into_flattened())
}

fn dispatch(gl: &Context, frames: usize) -> Result<Vec<u8>, Error> {
    let program = Program::compute(gl, COMPUTE)?;
    let term = program.uniform::<u32>("term")?;
    let slot = program.storage_array::<u32>("Sum")?;
    let sum = Buffer::new(gl, &[0u32])?;
    for _ in 0..frames {
        gl.compute(|pass| {
            pass.set_compute_program(&program)?;
            pass.set_storage_block(&slot, &sum)?;
            (0..STEPS as u32).try_for_each(|step| {
                pass.set_uniform(&term, step)?;
                pass.dispatch([1; 3])
            })
        })?;
    }
    Ok(sum.read()?[0].to_ne_bytes().to_vec())
}
