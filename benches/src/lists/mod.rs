//! The cost of a recorded frame: the scene's draws, with its meshes in shared buffers and a matrix for each draw.

mod with_gl_safe;
mod with_glow;

use anyhow::{Result, bail, ensure};
use gl_safe::Api;

use crate::driver::Driver;
use crate::measure::{self, instructions, row, seconds};
use crate::scene::{self, Corner, DRAWS, Item, MESHES, Work};

const LIST: &str = "a draw list";
const MOVING_LIST: &str = "a draw list whose every matrix changes";
const LOOP: &str = "a sorted, hand-tuned glow loop";
const INDIRECT: &str = "hand-written multi-draw-indirect";

/// Each with its goal against the loop.
const PRESETS: [(&str, &str, f64); 3] = [("GL 4.5", "", 0.2), ("`macos`", "macos", 0.9), ("`gles3`", "gles3", 0.9)];

type Matrix = [[f32; 4]; 4];

trait Renderer {
    fn frame(&mut self) -> Result<()>;

    /// With the bottom row first.
    fn pixels(&self) -> Result<Vec<u8>>;
}

fn matrix(item: &Item) -> Matrix {
    let [x, y] = item.offset;
    [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [x, y, 0.0, 1.0]]
}

/// Its colours add up, so that the picture does not depend on the order of the draws.
fn fragment(program: usize) -> String {
    format!(
        "uniform sampler2D image; out vec4 color; void main() {{ color = texture(image, vec2(0.5)) * 0.1{program}; }}"
    )
}

/// The vertices and the indices of every mesh. ES 3.0 has no base vertex, so the indices count from the first mesh.
fn shared_buffers() -> (Vec<Corner>, Vec<u16>) {
    let indices = (0..MESHES as u16).flat_map(|mesh| scene::INDICES.map(|corner| 4 * mesh + corner));
    ((0..MESHES).flat_map(scene::corners).collect(), indices.collect())
}

struct Cost {
    instructions: f64,
    seconds_on_llvmpipe: f64,
    picture: Vec<f64>,
    heap_bytes: f64,
}

fn cost(contender: &str, preset: &str, draws: usize) -> Result<Cost> {
    let draws_text = draws.to_string();
    let arguments = ["--list", contender, preset, &draws_text];
    let printed = measure::child(&[&arguments[..], &["15"]].concat(), false)?;
    // The start-up varies by some two million instructions.
    let frames = (20 * DRAWS / draws) as u32;
    Ok(Cost {
        instructions: instructions(&arguments, frames)? / draws as f64,
        seconds_on_llvmpipe: printed[0],
        heap_bytes: printed[1] / draws as f64,
        picture: printed[2..].to_vec(),
    })
}

pub fn compare() -> Result<()> {
    let show = |count: f64| format!("{count:.0} instructions");
    for (name, preset, goal) in PRESETS {
        let list = cost(LIST, preset, DRAWS)?;
        let moving = cost(MOVING_LIST, preset, DRAWS)?;
        let rivals = if preset.is_empty() { &[LOOP, INDIRECT][..] } else { &[LOOP] };
        for &rival in rivals {
            let theirs = cost(rival, preset, DRAWS)?;
            ensure!(list.picture == theirs.picture && list.picture[1] > 10_000.0, "{rival} draws another picture");
            let goal = (rival == LOOP).then_some(goal);
            row(&format!("A listed draw on {name}"), list.instructions, (rival, theirs.instructions), goal, show);
            let frame = format!("A frame of those on llvmpipe as {name}");
            row(&frame, list.seconds_on_llvmpipe, (rival, theirs.seconds_on_llvmpipe), None, seconds);
            if rival == LOOP {
                let work = format!("A listed draw with a new matrix on {name}");
                row(&work, moving.instructions, (rival, theirs.instructions), None, show);
            }
        }
        let long = cost(LIST, preset, 10 * DRAWS)?;
        let work = format!("One of {} listed draws on {name}", 10 * DRAWS);
        let rival = format!("one of {DRAWS}");
        row(&work, long.instructions, (&rival, list.instructions), Some(1.0), show);
        row(&work, long.heap_bytes, (&rival, list.heap_bytes), None, |bytes| format!("{bytes:.0} bytes"));
    }
    Ok(())
}

/// Prints the least time of a frame, the bytes that a list took from Rust's heap, and a summary of the picture.
pub fn child(contender: &str, preset: &str, draws: usize, frames: usize) -> Result<()> {
    let items = scene::items(if contender.contains("list") { Work::Unsorted } else { Work::Sorted }, draws);
    let api = if preset == "gles3" { Api::Gles } else { Api::Gl };
    let mut heap_bytes = 0;
    let mut renderer: Box<dyn Renderer> = match contender {
        LIST | MOVING_LIST => {
            let gl = gl_safe::Context::builder().emulate(preset.parse::<gl_safe::Emulation>()?).headless()?;
            let before = measure::heap_bytes();
            let mut listed = with_gl_safe::Listed::new(&gl, &items, contender == MOVING_LIST)?;
            listed.frame()?;
            heap_bytes = measure::heap_bytes() - before;
            Box::new(listed)
        }
        LOOP | INDIRECT => Box::new(with_glow::Handwritten::new(&Driver::of_api(api)?, &items, contender == INDIRECT)),
        _ => bail!("there is no contender named {contender}"),
    };
    let [time] = measure::least(frames, [&mut || renderer.frame()])?;
    println!("{time} {heap_bytes} {}", measure::summary(&renderer.pixels()?));
    Ok(())
}
