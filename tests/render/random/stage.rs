//! The contexts and programs that every random program uses.

use std::cell::Cell;

use gl_safe::testing::TestContext;
use gl_safe::*;

use super::OBJECTS;
use crate::compute::kernel;
use crate::dirt::Dirt;
use crate::support::*;

/// What does not change from one program to the next.
pub struct Stage {
    pub contexts: [TestContext; 2],
    /// The first two write every channel, and the others keep the green.
    pub pipelines: Vec<(Pipeline, TextureSlot, Uniform<f32>)>,
    /// Of each context. They move each vertex by the data of its draw, and write red alone.
    pub list_pipelines: Vec<(Pipeline, TextureSlot)>,
    pub samplers: Vec<Sampler>,
    pub painters: Vec<Painter>,
    /// Of each context that has compute.
    pub kernels: Vec<Option<Kernels>>,
    pub dirt: Vec<Dirt>,
    pub calls: Cell<u64>,
    pub draws: Cell<u64>,
    pub stream_draws: Cell<u64>,
    pub listed_draws: Cell<u64>,
    pub dispatches: Cell<u64>,
}

#[derive(Block)]
pub struct Listed {
    pub shift: f32,
}

pub struct Kernels {
    pub rotate: Program,
    pub brighten: Program,
}

impl Kernels {
    fn new(gl: &Context) -> Result<Self, Error> {
        let rotate = "layout(std430, binding = 0) buffer Dots { float columns[]; };
            void main() { for (int at = 0; at < columns.length(); at++) columns[at] = mod(columns[at] + 1.0, 8.0); }";
        let brighten = "layout(rgba8, binding = 0) readonly uniform highp image2D before;
            layout(rgba8, binding = 1) writeonly uniform highp image2D after;
            void main() { imageStore(after, ivec2(1, 0), imageLoad(before, ivec2(1, 0)) + 1.0 / 255.0); }";
        Ok(Self { rotate: kernel(gl, rotate)?, brighten: kernel(gl, brighten)? })
    }
}

/// Runs foreign code, whose GL errors are none of ours.
pub fn with_foreign_errors<R>(gl: &TestContext, work: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
    assert!(gl.take_faults().is_empty());
    let outcome = work();
    gl.take_faults();
    outcome
}

impl Stage {
    pub fn new() -> Result<Self, Error> {
        let contexts = [context(), context()];
        let dirt = contexts.iter().map(|gl| with_foreign_errors(gl, || Dirt::new(gl))).collect::<Result<_, _>>()?;
        let vertex = "in float column; void main() { gl_PointSize = 1.0; gl_Position = vec4((column + 0.5) / 4.0 - 1.0, 0.0, 0.0, 1.0); }";
        let fragment = "uniform sampler2D image; uniform float tint; void main() { color = vec4(texture(image, vec2(0.75, 0.5)).r, tint, 0.0, 0.0); }";
        let pipeline = |at: usize| {
            let program = program(&contexts[at % 2], vertex, fragment)?;
            let mask = if at < 2 { ColorMask::all() } else { ColorMask::RED };
            Ok((
                Pipeline::builder(&program).topology(Topology::Points).color_mask(mask).build()?,
                program.texture("image")?,
                program.uniform("tint")?,
            ))
        };
        let pipelines = (0..OBJECTS).map(pipeline).collect::<Result<_, Error>>()?;
        let list_vertex =
            vertex.replace("void main", "PER_DRAW_DATA; void main").replace("+ 0.5", "+ per_draw.shift + 0.5");
        let list_pipeline = |gl: &TestContext| {
            let program = list_program::<Listed>(gl, &list_vertex, fragment)?;
            let pipeline = Pipeline::builder(&program).topology(Topology::Points).color_mask(ColorMask::RED).build()?;
            Ok((pipeline, program.texture("image")?))
        };
        let list_pipelines = contexts.iter().map(list_pipeline).collect::<Result<_, Error>>()?;
        let samplers = contexts.iter().map(|gl| Sampler::nearest(gl)).collect::<Result<_, _>>()?;
        let painters = contexts.iter().map(|gl| Painter::new(gl)).collect::<Result<_, _>>()?;
        let kernels = contexts.iter().map(|gl| gl.supports(Feature::Compute).then(|| Kernels::new(gl)).transpose());
        let kernels = kernels.collect::<Result<_, _>>()?;
        Ok(Self {
            contexts,
            pipelines,
            list_pipelines,
            samplers,
            painters,
            kernels,
            dirt,
            calls: Cell::new(0),
            draws: Cell::new(0),
            stream_draws: Cell::new(0),
            listed_draws: Cell::new(0),
            dispatches: Cell::new(0),
        })
    }
}
