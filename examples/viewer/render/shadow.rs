//! The point light's shadow: a cube map of the distance to the nearest surface in each direction.

use anyhow::Result;
use gl_safe::{
    Attachment, Compare, Context, Feature, Format, Framebuffer, Pipeline, Program, Sampler, Shape, Stage, Texture,
};

use super::parts::{List, Object, Parts};
use super::surface::set_common_state;
use super::{Shared, shaders};

const SIDE: u32 = 1024;

pub struct Shadow {
    pub map: Texture,
    pub sampler: Sampler,
    /// One with all six faces as its layers, or else one for each face.
    targets: Vec<Framebuffer>,
    /// Any pipeline of the list's program.
    pipeline: Pipeline,
    casters: List,
}

impl Shadow {
    pub fn new(gl: &Context, parts: &Parts, shared: &Shared) -> Result<Self> {
        let is_layered = gl.supports(Feature::GeometryShaders) && gl.supports(Feature::LayeredTargets);
        let program = program(gl, is_layered)?;
        let map = Texture::new(gl, Shape::cube(SIDE), Format::Depth24)?;
        let attachments = match is_layered {
            true => vec![Attachment::from(&map).all_layers()],
            false => (0..6).map(|face| Attachment::from(&map).layer(face)).collect(),
        };
        let targets = attachments.into_iter().map(|faces| Framebuffer::builder(gl).depth_stencil(faces).build());

        let builder = || Pipeline::builder(&program).depth_test(Compare::Less);
        let mut casters = List::new(gl)?;
        for (index, part) in parts.all().iter().enumerate().filter(|(_, part)| part.has_faces()) {
            casters.draws.set_pipeline(&builder().topology(part.topology).build()?)?;
            set_common_state(&mut casters.draws, &program, part, shared)?;
            casters.add(index, part)?;
        }
        casters.draws.sort_by_state();
        Ok(Self {
            targets: targets.collect::<Result<_, _>>()?,
            sampler: Sampler::builder(gl).mipmap(None).compare(Compare::LessOrEqual).build()?,
            pipeline: builder().build()?,
            map,
            casters,
        })
    }

    pub fn method(&self) -> &'static str {
        if self.targets.len() == 1 { "one layered pass" } else { "six passes" }
    }

    pub fn draw(&mut self, parts: &Parts) -> Result<()> {
        self.casters.follow(parts)?;
        let face_uniform = self.pipeline.program().optional_uniform::<i32>("face")?;
        for (face, target) in (0..).zip(&self.targets) {
            target.render(|pass| {
                pass.clear_depth(1.0)?;
                pass.set_pipeline(&self.pipeline)?;
                pass.set_uniform(&face_uniform, face)?;
                pass.draw_list(&mut self.casters.draws)
            })?;
        }
        Ok(())
    }
}

fn program(gl: &Context, is_layered: bool) -> Result<Program> {
    let pass = if is_layered { "FOR_ALL_FACES" } else { "FOR_ONE_FACE" };
    let source = |name| shaders::source(name).map(|source| source.define(pass, 1));
    let mut builder = Program::builder(gl)
        .source(Stage::Vertex, source("mesh.vert")?.per_draw::<Object>())
        .source(Stage::Fragment, source("shadow.frag")?);
    if is_layered {
        builder = builder.source(Stage::Geometry, source("shadow.geom")?);
    }
    Ok(builder.build()?)
}
