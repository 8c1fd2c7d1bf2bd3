//! Two straight arms of stars, which their orbits wind into a spiral.

use std::f32::consts::{PI, TAU};

use bytemuck::{Pod, Zeroable};
use gl_safe::{
    Blend, Buffer, Context, Error, Framebuffer, Pipeline, Program, Stage, Topology, Unsupported, VertexArray,
};
use glam::camera::rh::{proj, view};
use glam::{Mat4, Vec3, Vec4, vec3};

use super::darkroom::{Darkroom, shader};

const STEPS: u32 = 100;

#[derive(Clone, Copy, Pod, Zeroable, gl_safe::Vertex)]
#[repr(C)]
struct Star {
    /// With its brightness.
    position: Vec4,
    /// With a number that picks its colour.
    velocity: Vec4,
}

/// Simulates and draws this many stars. If there is no compute shader, it says why.
pub fn draw(target: &Framebuffer, count: usize) -> Result<Option<Unsupported>, Error> {
    let gl = target.context();
    let darkroom = Darkroom::new(gl, target.width(), target.height(), 1)?;
    let stars = Buffer::new(gl, &first_stars(count))?;
    let missing = match simulate_by_compute(gl, &stars) {
        Err(Error::Unsupported(missing)) => simulate_by_feedback(&darkroom.film, &stars).map(|()| Some(missing))?,
        other => other.map(|()| None)?,
    };

    let program = Program::from_sources(gl, shader!("star.vert"), shader!("star.frag"))?;
    let camera = program.uniform::<Mat4>("camera")?;
    let exposure = program.uniform::<f32>("exposure")?;
    let pipeline = Pipeline::builder(&program).topology(Topology::Points).blend(Blend::ADD).build()?;
    let points = VertexArray::builder(&program).vertices(&stars).build()?;
    let lens = proj::opengl::perspective(0.62, target.width() as f32 / target.height() as f32, 0.1, 20.0);
    darkroom.film.render(|pass| {
        pass.clear_color([0.001, 0.001, 0.004, 1.0])?;
        pass.set_pipeline(&pipeline)?;
        pass.set_uniform(
            &camera,
            lens * view::look_at_mat4(vec3(0.0, 3.5, 5.2), vec3(0.0, -0.4, 0.0), vec3(0.25, 1.0, 0.0).normalize()),
        )?;
        pass.set_uniform(&exposure, 0.11 * (target.height() as f32).powi(2) / count as f32)?;
        pass.draw(&points)
    })?;
    darkroom.develop(target, 0.35).map(|()| missing)
}

fn simulate_by_compute(gl: &Context, stars: &Buffer<Star>) -> Result<(), Error> {
    let program = Program::compute(gl, shader!("step.glsl", "step.comp"))?;
    let slot = program.storage_array::<Star>("Stars")?;
    gl.compute(|pass| {
        pass.set_compute_program(&program)?;
        pass.set_storage_block(&slot, stars)?;
        (0..STEPS).try_for_each(|_| pass.dispatch([stars.len().div_ceil(64) as u32, 1, 1]))
    })
}

/// A draw cannot write the buffer that it reads, so the stars go to a spare one and back.
fn simulate_by_feedback(any_target: &Framebuffer, stars: &Buffer<Star>) -> Result<(), Error> {
    let gl = any_target.context();
    let program = Program::builder(gl)
        .source(Stage::Vertex, shader!("step.glsl", "step.vert"))
        .capture(["next_position", "next_velocity"])
        .build()?;
    let pipeline = Pipeline::builder(&program).topology(Topology::Points).discard_fragments(true).build()?;
    let spare = Buffer::<Star>::zeroed(gl, stars.len())?;
    let from_stars = VertexArray::builder(&program).vertices(stars).build()?;
    let from_spare = VertexArray::builder(&program).vertices(&spare).build()?;
    any_target.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        (0..STEPS / 2).try_for_each(|_| {
            pass.draw_captured(&from_stars, .., &spare)?;
            pass.draw_captured(&from_spare, .., stars)
        })
    })
}

fn first_stars(count: usize) -> Vec<Star> {
    let mut seed = 1u64;
    let mut random = move || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 40) as f32 / (1 << 24) as f32
    };
    let star = |index: usize| {
        let [x, y, z, spread] = [(); 4].map(|()| random() + random() + random() - 1.5);
        let radius = 0.02 + 2.9 * (random() * random()).powf(0.8);
        let angle = if index.is_multiple_of(4) {
            random() * TAU
        } else {
            (index % 2) as f32 * PI + 0.7 * spread - 1.3 * radius
        };
        let angle = if index % 8 == 1 { angle + PI } else { angle };
        let outward = vec3(angle.cos(), 0.0, angle.sin());
        let jitter = vec3(x, y, z);
        let position = outward * radius + Vec3::Y * y * (0.03 + 0.2 * (-4.0 * radius).exp());
        let velocity = Vec3::Y.cross(outward) * -radius / (radius * radius + 0.09).sqrt() + jitter * 0.025;
        Star { position: position.extend(0.4 + 14.0 * random().powi(40)), velocity: velocity.extend(random()) }
    };
    (0..count).map(star).collect()
}
