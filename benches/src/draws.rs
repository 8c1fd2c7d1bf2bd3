//! The cost of a draw.

use anyhow::{Context, Result, ensure};
use gl_safe::{Buffer, Framebuffer, IndexBuffer, Pipeline, Program, VertexArray};

use crate::contenders::{self, NAMES};
use crate::driver::Driver;
use crate::measure::{self, child as run_child, instructions, row, seconds};
use crate::scene::{self, DRAWS, Work};

/// Each with its goals against the three rivals.
const WORKS: [(&str, Work, [Option<f64>; 3]); 3] = [
    ("A draw with two changed uniforms", Work::Uniforms, [Some(1.03), None, None]),
    ("A draw of a sorted frame", Work::Sorted, [Some(1.05), None, Some(0.5)]),
    ("A draw of an unsorted frame", Work::Unsorted, [Some(1.05), None, Some(0.5)]),
];

pub fn compare() -> Result<()> {
    for (work, _, goals) in WORKS {
        let pictures = NAMES
            .iter()
            .map(|name| Ok(run_child(&["--draw", name, work, "1"], false)?[1..].to_vec()))
            .collect::<Result<Vec<_>>>()?;
        ensure!(
            pictures.iter().all(|it| *it == pictures[0] && it[1] > 10_000.0),
            "the pictures of {NAMES:?} differ: {pictures:?}"
        );
        let mut costs = NAMES.map(|_| (0.0, f64::MAX));
        for round in 0..5 {
            for (name, cost) in NAMES.iter().zip(&mut costs) {
                cost.0 = if round == 0 { instructions(&["--draw", name, work], 2)? } else { cost.0 };
                cost.1 = cost.1.min(run_child(&["--draw", name, work, "20"], true)?[0]);
            }
        }
        let show = |count| {
            let time = costs.iter().find(|cost| cost.0 == count).map_or(0.0, |cost| cost.1);
            format!("{:.0} instructions, {}", count / DRAWS as f64, seconds(time / DRAWS as f64))
        };
        (1..NAMES.len())
            .zip(goals)
            .for_each(|(rival, goal)| row(work, costs[0].0, (NAMES[rival], costs[rival].0), goal, show));
    }
    Ok(())
}

/// Prints the least time of a frame, a hash of the picture, and how many of its bytes are lit.
pub fn child(contender: &str, work: &str, frames: usize) -> Result<()> {
    let work = WORKS.iter().find(|known| known.0 == work).context("there is no such work")?.1;
    let renderer = contenders::named(contender, Driver::new()?, work)?;
    let items = scene::items(work, DRAWS);
    let [time] = measure::least(frames, [&mut || renderer.frame(&items)])?;
    println!("{time} {}", measure::summary(&renderer.pixels()?));
    Ok(())
}

pub fn compare_ranges() -> Result<()> {
    let [small, large] = ["10000", "10000000"].map(|len| instructions(&["--range", len], 20_000));
    row("A checked draw of 3,000 of 10 million indices", large?, ("of 10,000", small?), Some(2.0), |count| {
        format!("{count:.0} instructions")
    });
    Ok(())
}

/// The last index is out of range, so no draw can rest on the summary of the whole buffer.
pub fn range_child(len: u32, draws: u32) -> Result<()> {
    let gl = Driver::new()?.ours()?;
    let program = Program::from_sources(&gl, scene::vertex(), scene::fragment(Work::Uniforms, 0))?;
    let indices: Vec<_> = (1..=len).map(|at| if at == len { 4 } else { at % 4 }).collect();
    let array = VertexArray::builder(&program)
        .vertices(&Buffer::new(&gl, &scene::corners(0))?)
        .indices(&IndexBuffer::new(&gl, &indices)?)
        .build()?;
    let pipeline = Pipeline::builder(&program).build()?;
    Ok(Framebuffer::offscreen(&gl, 1, 1)?.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        (0..draws)
            .map(|draw| draw.wrapping_mul(2_654_435_761) % (len - 3001))
            .try_for_each(|start| pass.draw_with(&array, start..start + 3000))
    })?)
}
