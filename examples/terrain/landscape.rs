//! A lake between mountains.

use bytemuck::{Pod, Zeroable};
use gl_safe::{
    Block, Buffer, Compare, Context, Error, Face, Format, Framebuffer, IndexBuffer, Pipeline, Program, Sampler, Shape,
    Stage, Texture, Topology, UniformBuffer, Unsupported, VertexArray,
};
use glam::camera::rh::{proj, view};
use glam::{Mat4, Vec2, Vec3, vec2, vec3};
use half::f16;

use super::darkroom::{Darkroom, screen_pass, shader};

const PATCH_CELLS: u32 = 24;

#[derive(Block)]
struct View {
    camera: Mat4,
    to_world: Mat4,
    eye: Vec3,
    detail: f32,
}

#[derive(Clone, Copy, Pod, Zeroable, gl_safe::Vertex)]
#[repr(C)]
struct Knot {
    place: Vec2,
}

/// Draws it from a square map of heights with this side. If there is no tessellation, it says why.
pub fn draw(target: &Framebuffer, side: u32) -> Result<Option<Unsupported>, Error> {
    let gl = target.context();
    let (land, missing) = match tessellated(gl) {
        Err(Error::Unsupported(missing)) => (fixed_grid(gl, side.min(512))?, Some(missing)),
        other => (other?, None),
    };
    let sky = screen_pass(gl, shader!("world.glsl", "sky.frag"))?;
    let heights: Vec<_> = (0..side * side)
        .map(|at| f16::from_f32(height((vec2((at % side) as f32, (at / side) as f32) + 0.5) / side as f32)))
        .collect();
    let heights = Texture::with_data(gl, Shape::d2(side, side), Format::R16Float, &heights)?;
    let sampler = Sampler::linear(gl)?;

    let eye = vec3(0.5, 0.075, 0.99);
    let lens = proj::opengl::perspective(0.6, target.width() as f32 / target.height() as f32, 0.01, 2.0);
    let camera = lens * view::look_at_mat4(eye, vec3(0.5, 0.03, 0.45), Vec3::Y);
    let view =
        UniformBuffer::new(gl, &View { camera, to_world: camera.inverse(), eye, detail: target.height() as f32 })?;

    let darkroom = Darkroom::new(gl, target.width(), target.height(), 4)?;
    darkroom.film.render(|pass| {
        pass.clear_depth(1.0)?;
        [sky, land].iter().try_for_each(|(pipeline, vertices)| {
            pass.set_pipeline(pipeline)?;
            pass.set_uniform_block(&pipeline.program().uniform_block("View")?, &view)?;
            pass.set_texture(&pipeline.program().optional_texture("heights")?, &heights, &sampler)?;
            match pipeline.topology() {
                // Mesa 22's software renderers garble a draw that tessellates to more than 65,536 vertices.
                Topology::Patches(_) => {
                    (0..PATCH_CELLS.pow(2) / 8).try_for_each(|at| pass.draw_with(vertices, at * 48..(at + 1) * 48))
                }
                _ => pass.draw(vertices),
            }
        })
    })?;
    darkroom.develop(target, 0.03).map(|()| missing)
}

fn tessellated(gl: &Context) -> Result<(Pipeline, VertexArray), Error> {
    // ES wants every stage of a program in one version.
    let program = Program::builder(gl)
        .source(Stage::TessControl, shader!("world.glsl", "patch.tesc").portable_from(400, 320))
        .source(Stage::TessEvaluation, shader!("world.glsl", "patch.tese").portable_from(400, 320))
        .source(Stage::Vertex, shader!("patch.vert").portable_from(400, 320))
        .source(Stage::Fragment, shader!("world.glsl", "land.frag").portable_from(400, 320))
        .build()?;
    land(&program, Topology::Patches(3), PATCH_CELLS)
}

fn fixed_grid(gl: &Context, cells: u32) -> Result<(Pipeline, VertexArray), Error> {
    let program = Program::from_sources(gl, shader!("world.glsl", "grid.vert"), shader!("world.glsl", "land.frag"))?;
    land(&program, Topology::Triangles, cells)
}

fn land(program: &Program, topology: Topology, cells: u32) -> Result<(Pipeline, VertexArray), Error> {
    let gl = program.context();
    let row = cells + 1;
    let knots: Vec<_> =
        (0..row * row).map(|at| Knot { place: vec2((at % row) as f32, (at / row) as f32) / cells as f32 }).collect();
    // The nearest cells come first, so that the depth test spares the rest.
    let cell_corners = (0..cells * cells).rev().map(|cell| cell / cells * row + cell % cells);
    let indices: Vec<_> =
        cell_corners.flat_map(|corner| [0, row, 1, 1, row, row + 1].map(|step| corner + step)).collect();
    Ok((
        Pipeline::builder(program).topology(topology).depth_test(Compare::Less).cull(Face::Back).build()?,
        VertexArray::builder(program)
            .vertices(&Buffer::new(gl, &knots)?)
            .indices(&IndexBuffer::new(gl, &indices)?)
            .build()?,
    ))
}

/// Ridges of noise, with a winding valley carved out of them. The water is at 0.
fn height(place: Vec2) -> f32 {
    let mut sum = 0.0;
    let mut weight = 0.5;
    let mut at = place * 5.0 + 3.0;
    for _ in 0..8 {
        let ridge = (1.0 - (2.0 * noise(at) - 1.0).abs()).powi(2);
        sum += ridge * weight;
        weight *= 0.38 + 0.18 * ridge;
        at = vec2(1.6 * at.x - 1.2 * at.y, 1.2 * at.x + 1.6 * at.y);
    }
    let from_valley = (place.x - 0.5 - 0.06 * (place.y * 11.0).sin()).abs() + (0.42 - place.y).max(0.0) * 0.9;
    let rise = (from_valley / 0.34).min(1.0);
    sum * (0.022 + 0.15 * rise * rise * (3.0 - 2.0 * rise)) - 0.021
}

fn noise(at: Vec2) -> f32 {
    let x = at.x.floor();
    let y = at.y.floor();
    let corner = |right: i32, up: i32| {
        let mixed =
            ((x as i32 + right) as u32).wrapping_mul(0x9e37_79b1) ^ ((y as i32 + up) as u32).wrapping_mul(0x85eb_ca77);
        ((mixed ^ mixed >> 15).wrapping_mul(0x2c1b_3c6d) >> 8) as f32 / (1 << 24) as f32
    };
    let mix = |from: f32, to: f32, share: f32| from + (to - from) * share * share * (3.0 - 2.0 * share);
    mix(mix(corner(0, 0), corner(1, 0), at.x - x), mix(corner(0, 1), corner(1, 1), at.x - x), at.y - y)
}
