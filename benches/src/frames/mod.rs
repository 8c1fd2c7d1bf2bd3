//! The cost of what a renderer does between its draws.

mod with_gl_safe;
mod with_glow;

use anyhow::{Context, Result, ensure};

use crate::driver::Driver;
use crate::measure::{self, instructions, row};

/// The steps of one frame.
const STEPS: usize = 1000;
/// The start-up varies by some 30,000 instructions, which this many frames make too few to matter.
const FRAMES: u32 = 30;
const SIDE: u32 = 64;
/// Of the block that is chosen for each draw, and of the ranges of the mesh.
const CHOICES: usize = 100;

const VERTEX: &str = "#version 330 core
    layout(location = 0) in vec2 position;
    layout(std140) uniform Object { mat4 model; vec4 tint; };
    out vec4 shade;
    void main() { shade = tint; gl_Position = model * vec4(position, 0.0, 1.0); }";

const FRAGMENT: &str = "#version 330 core
    uniform sampler2D first, second, third;
    in vec4 shade;
    out vec4 color;
    void main() { color = shade * texture(first, vec2(0.5)) * texture(second, vec2(0.5)) * texture(third, vec2(0.5)); }";

const SAMPLERS: [&str; 3] = ["first", "second", "third"];

const COMPUTE: &str = "#version 430 core
    layout(local_size_x = 1) in;
    layout(std430, binding = 0) buffer Sum { uint sum[]; };
    uniform uint term;
    void main() { sum[0] += term; }";

/// What comes before each draw.
#[derive(Clone, Copy, PartialEq)]
enum Step {
    Scissor,
    ChooseBlock,
    PushVertices,
    WriteBlock,
    NewPass,
    PushIndices,
    PushBlock,
    SubRange,
    WriteTexture,
    Dispatch,
}

/// Whose context `gl-safe` draws in.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Ours,
    /// Other code may use it between our calls.
    Host,
    /// The same, inside `with_sole_use`.
    IdleHost,
}

/// The cost of a write in Mesa depends on how far its own thread has come, so this row turns that off.
const UNTHREADED: &str = "`UniformBuffer::write`, with no driver thread";

/// Each with its goal against hand-tuned glow.
const ROWS: [(&str, Step, Owner, Option<f64>); 13] = [
    ("`set_scissor`", Step::Scissor, Owner::Ours, Some(1.05)),
    ("`set_uniform_block_at`", Step::ChooseBlock, Owner::Ours, Some(1.10)),
    ("`StreamBuffer::push` of 3 vertices", Step::PushVertices, Owner::Ours, Some(1.15)),
    ("`UniformBuffer::write`", Step::WriteBlock, Owner::Ours, Some(1.10)),
    (UNTHREADED, Step::WriteBlock, Owner::Ours, None),
    ("A new pass on another target", Step::NewPass, Owner::Ours, Some(1.5)),
    ("A new pass in an adopted context, with sole use", Step::NewPass, Owner::IdleHost, None),
    ("A new pass in an adopted context", Step::NewPass, Owner::Host, None),
    ("Pushing 3 vertices and 3 indices", Step::PushIndices, Owner::Ours, None),
    ("Pushing a block and choosing it", Step::PushBlock, Owner::Ours, None),
    ("Another range and base vertex", Step::SubRange, Owner::Ours, None),
    ("Writing a texel", Step::WriteTexture, Owner::Ours, None),
    ("A uniform and a dispatch, with no draw", Step::Dispatch, Owner::Ours, None),
];

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, gl_safe::Block)]
#[repr(C)]
struct Object {
    model: [[f32; 4]; 4],
    tint: [f32; 4],
}

/// What one step sets or writes.
struct Data {
    scissor: gl_safe::Rect,
    choice: usize,
    triangle: [[f32; 2]; 3],
    object: Object,
    texel: [u8; 4],
}

impl Data {
    fn of_step(step: usize) -> Self {
        let x = (step % 10) as f32 / 5.0 - 1.0;
        let y = (step / 10 % 10) as f32 / 5.0 - 1.0;
        let model = [[0.9, 0.0, 0.0, 0.0], [0.0, 0.9, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [x / 9.0, y / 9.0, 0.0, 1.0]];
        Self {
            scissor: gl_safe::Rect::new(step as u32 % 16, step as u32 % 15, 40, 41),
            choice: step % CHOICES,
            triangle: [[x, y], [x + 0.3, y], [x, y + 0.3]],
            object: Object { model, tint: [1.0, (step % 7) as f32 / 7.0, 1.0, 1.0] },
            texel: [255, 200, step as u8, 255],
        }
    }

    /// One triangle for each choice. The first is the largest, since most steps draw only that.
    fn mesh() -> Vec<[f32; 2]> {
        let others = (1..CHOICES).flat_map(|step| Self::of_step(step).triangle);
        [[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]].into_iter().chain(others).collect()
    }

    fn indices() -> Vec<u16> {
        [0, 1, 2].repeat(CHOICES)
    }
}

pub fn compare() -> Result<()> {
    for (name, _, _, goal) in ROWS {
        let [ours, glow] = ["gl-safe", "glow"].map(|contender| ["--step", contender, name]);
        let result = |arguments: [&str; 3]| measure::child(&[&arguments[..], &["4"]].concat(), false);
        let results = [result(ours)?, result(glow)?];
        ensure!(results[0] == results[1] && results[0][1] > 0.0, "the results of {name} differ: {results:?}");
        let show = |count: f64| format!("{:.0} instructions", count / STEPS as f64);
        row(name, instructions(&ours, FRAMES)?, ("hand-tuned glow", instructions(&glow, FRAMES)?), goal, show);
    }
    Ok(())
}

/// Prints a summary of what the frames drew or computed.
pub fn child(contender: &str, name: &str, frames: usize) -> Result<()> {
    let &(_, step, owner, _) = ROWS.iter().find(|row| row.0 == name).context("there is no such step")?;
    if name == UNTHREADED {
        // SAFETY: the process has one thread so far.
        unsafe { std::env::set_var("GALLIUM_THREAD", "0") };
    }
    let data: Vec<_> = (0..STEPS).map(Data::of_step).collect();
    let bytes = match (contender, owner) {
        ("glow", _) => with_glow::run(&Driver::new()?.glow(), step, &data, frames),
        (_, Owner::Ours) => with_gl_safe::run(&gl_safe::Context::headless()?, step, &data, frames)?,
        (_, Owner::Host) => with_gl_safe::run(&Driver::new()?.ours()?, step, &data, frames)?,
        (_, Owner::IdleHost) => {
            let gl = Driver::new()?.ours()?;
            // SAFETY: nothing else uses the context.
            unsafe { gl.with_sole_use(|| with_gl_safe::run(&gl, step, &data, frames)) }?
        }
    };
    println!("{}", measure::summary(&bytes));
    Ok(())
}
