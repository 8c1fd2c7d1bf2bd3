//! Counts, times, conditions and fences.

use std::thread;
use std::time::{Duration, Instant};

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::Queries, queries),
    Check::new(Feature::SampleQueries, sample_queries),
    Check::new(Feature::OcclusionQueries, occlusion_queries),
    Check::new(Feature::ConservativeQueries, conservative_queries),
    Check::new(Feature::PipelineStatistics, pipeline_statistics),
    Check::new(Feature::QueryBuffers, query_buffers),
    Check::new(Feature::PrimitiveQueries, primitive_queries),
    Check::new(Feature::TimerQueries, timer_queries),
    Check::new(Feature::GpuClock, gpu_clock),
    Check::new(Feature::ConditionalRendering, conditional_rendering),
    Check::new(Feature::InvertedConditions, inverted_conditions),
    Check::new(Feature::Fences, fences),
];

/// Lies outside clip space, so that it has primitives and no pixels.
const UNSEEN: Band = Band { left: 2.0, right: 3.0, z: 0.0 };

/// A query of one band, which is two triangles, on 4 x 4 pixels.
fn measured(gl: &Context, kind: QueryKind, band: Band) -> Result<Query, Error> {
    let painter = Painter::new(gl)?;
    let query = Query::new(gl, kind)?;
    Framebuffer::offscreen(gl, 4, 4)?.render(|pass| query.measure(|| painter.paint(pass, band, RED)))?;
    Ok(query)
}

fn count(gl: &Context, kind: QueryKind, band: Band) -> Result<u64, Error> {
    measured(gl, kind, band)?.result()
}

/// A kind of query that tells whether a draw had pixels.
fn occlusion_kind(gl: &Context) -> QueryKind {
    if gl.supports(Feature::SampleQueries) { QueryKind::SamplesPassed } else { QueryKind::AnySamplesPassed }
}

fn queries(gl: &Context) -> Verdict {
    let query = measured(gl, occlusion_kind(gl), Band::WHOLE)?;
    let result = query.result()?;
    same("whether a draw had pixels", result != 0, true)?;
    same("a result that has been waited for", query.try_result()?, Some(result))?;
    query.measure(|| Ok(()))?;
    same("a second use with no draw", query.result()?, 0)
}

fn sample_queries(gl: &Context) -> Verdict {
    same("the samples of half of 16 pixels", count(gl, QueryKind::SamplesPassed, Band::LEFT)?, 8)
}

fn occlusion_queries(gl: &Context) -> Verdict {
    same("a draw that is seen", count(gl, QueryKind::AnySamplesPassed, Band::LEFT)?, 1)?;
    same("a draw that is not", count(gl, QueryKind::AnySamplesPassed, UNSEEN)?, 0)
}

fn conservative_queries(gl: &Context) -> Verdict {
    // Either answer is right for a draw that is not seen.
    same("a draw that is seen", count(gl, QueryKind::AnySamplesConservative, Band::LEFT)?, 1)
}

fn pipeline_statistics(gl: &Context) -> Verdict {
    same("the six indices of two triangles", count(gl, QueryKind::VerticesSubmitted, Band::WHOLE)?, 6)?;
    // A driver may shade a pixel more than once, and helpers may count.
    within("the fragments of 16 pixels", count(gl, QueryKind::FragmentInvocations, Band::WHOLE)?, 1..=256)?;
    same("the primitives of two triangles", count(gl, QueryKind::PrimitivesSubmitted, Band::WHOLE)?, 2)
}

fn query_buffers(gl: &Context) -> Verdict {
    let query = measured(gl, QueryKind::SamplesPassed, Band::WHOLE)?;
    let buffer = Buffer::new(gl, &[7u32; 3])?;
    query.write_result(buffer.slice(1..2)?)?;
    same("16 samples as the second word", buffer.read()?, [7, 16, 7])
}

fn primitive_queries(gl: &Context) -> Verdict {
    same("the primitives of two triangles", count(gl, QueryKind::PrimitivesGenerated, Band::WHOLE)?, 2)
}

/// Allows for a GPU's clock that is coarse, or that runs at a slightly different rate.
fn generously(time: Duration) -> Duration {
    time * 2 + Duration::from_millis(20)
}

fn require_steady_clock(gl: &Context) -> Verdict {
    if gl.take_clock_jump()? { Err(Stop::Lacks("a clock that does not jump meanwhile")) } else { Ok(()) }
}

fn timer_queries(gl: &Context) -> Verdict {
    gl.require(Feature::BlockingWaits)?;
    let painter = Painter::new(gl)?;
    let target = Framebuffer::offscreen(gl, 512, 512)?;
    let timer = Query::new(gl, QueryKind::TimeElapsed)?;
    gl.take_clock_jump()?;
    let start = Instant::now();
    timer.measure(|| {
        target.render(|pass| painter.paint(pass, Band::WHOLE, RED))?;
        gl.finish()
    })?;
    let elapsed = timer.elapsed()?;
    let longest = generously(start.elapsed());
    require_steady_clock(gl)?;
    within("the time of a draw", elapsed, Duration::from_nanos(1)..=longest)
}

fn gpu_clock(gl: &Context) -> Verdict {
    gl.require(Feature::BlockingWaits)?;
    let pause = Duration::from_millis(50);
    gl.take_clock_jump()?;
    let start = Instant::now();
    let before = gl.gpu_time()?;
    thread::sleep(pause);
    let after = gl.gpu_time()?;
    let longest = generously(start.elapsed());
    require_steady_clock(gl)?;
    // A clock may have no bits, and then always reads 0.
    if before.is_zero() && after.is_zero() {
        return Err(Stop::Lacks("a clock that has bits"));
    }
    within("a pause of 50 ms", after.saturating_sub(before), pause / 2..=longest)
}

/// Draws column 2 on the condition of a draw that was seen, and column 4 on that of one that was not.
fn on_conditions(
    gl: &Context,
    draw: impl Fn(&mut Pass<'_>, &Query, &VertexArray, Draw) -> Result<(), Error>,
) -> Result<String, Error> {
    let seen = measured(gl, occlusion_kind(gl), Band::WHOLE)?;
    let unseen = measured(gl, occlusion_kind(gl), UNSEEN)?;
    let dots = Dots::new(gl)?;
    let vertices = dots.array().build()?;
    dots.show(|pass| {
        draw(pass, &seen, &vertices, Draw::range(2..3))?;
        draw(pass, &unseen, &vertices, Draw::range(4..5))
    })
}

fn conditional_rendering(gl: &Context) -> Verdict {
    let drawn = on_conditions(gl, |pass, query, vertices, draw| pass.draw_if(query, vertices, draw))?;
    same("draws on a true and a false condition", drawn, "..#.....")
}

fn inverted_conditions(gl: &Context) -> Verdict {
    let drawn = on_conditions(gl, |pass, query, vertices, draw| pass.draw_unless(query, vertices, draw))?;
    same("draws on the opposite of a true and a false condition", drawn, "....#...")
}

fn fences(gl: &Context) -> Verdict {
    let painter = Painter::new(gl)?;
    let target = Framebuffer::offscreen(gl, 1, 1)?;
    target.render(|pass| painter.paint(pass, Band::WHOLE, RED))?;
    let fence = Fence::new(gl)?;
    same("whether a fence is reached in ten seconds", fence.wait_timeout(Duration::from_secs(10))?, true)?;
    same("whether it stays signalled", fence.is_ready()?, true)?;
    same("the draw before it", pixels(&target)?, [RED])
}
