//! Shaders that write memory.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::Compute, compute),
    Check::new(Feature::StorageBlocks, storage_blocks),
    Check::new(Feature::StorageImages, storage_images),
    Check::new(Feature::ExtraImageFormats, extra_image_formats),
    Check::new(Feature::MemoryBarriers, memory_barriers),
    Check::new(Feature::AtomicCounters, atomic_counters),
    Check::new(Feature::EmptyTargets, empty_targets),
];

const EXTENSIONS: &[&str] = &[
    "GL_ARB_shader_storage_buffer_object",
    "GL_ARB_shader_image_load_store",
    "GL_ARB_shader_atomic_counters",
    "GL_ARB_shading_language_420pack",
    "GL_NV_image_formats",
];

fn kernel(gl: &Context, group_size: u32, text: &str) -> Result<Program, Error> {
    let text = format!("layout(local_size_x = {group_size}) in; {text}");
    Program::compute(gl, source(gl, EXTENSIONS, &text))
}

/// A kernel that runs some statements with `words`, and its own index `at`.
fn on_words(gl: &Context, group_size: u32, declarations: &str, statements: &str) -> Result<Program, Error> {
    gl.require(Feature::StorageBlocks)?;
    let text = format!(
        "layout(std430, binding = 0) buffer Words {{ uint words[]; }}; {declarations}
        void main() {{ uint at = gl_GlobalInvocationID.x; {statements} }}"
    );
    kernel(gl, group_size, &text)
}

fn dispatch(program: &Program, groups: u32, set: impl FnOnce(&mut Pass<'_>) -> Result<(), Error>) -> Result<(), Error> {
    program.context().compute(|pass| {
        pass.set_compute_program(program)?;
        set(pass)?;
        pass.dispatch([groups, 1, 1])
    })
}

fn compute(gl: &Context) -> Verdict {
    let reverse = "uint own = gl_LocalInvocationID.x; held[own] = words[at];
        memoryBarrierShared(); barrier(); words[at] = held[3u - own];";
    let program = on_words(gl, 4, "shared uint held[4];", reverse)?;
    let slot = program.storage_array("Words")?;
    let words = Buffer::new(gl, &[1u32, 2, 3, 4, 5, 6, 7, 8])?;
    dispatch(&program, 2, |pass| pass.set_storage_block(&slot, &words))?;
    same("two groups that reverse their words", words.read()?, [4, 3, 2, 1, 8, 7, 6, 5])?;

    let commands = IndirectBuffer::new(gl, &[DispatchCommand { groups: [1; 3] }])?;
    gl.compute(|pass| {
        pass.set_compute_program(&program)?;
        pass.set_storage_block(&slot, &words)?;
        pass.dispatch_indirect(&commands, 0)
    })?;
    same("an indirect dispatch of one group", words.read()?, [1, 2, 3, 4, 8, 7, 6, 5])
}

fn storage_blocks(gl: &Context) -> Verdict {
    let program = on_words(gl, 1, "", "atomicAdd(words[0], at); words[at + 1u] += uint(words.length());")?;
    let slot = program.storage_array("Words")?;
    let words = Buffer::new(gl, &[10u32, 20, 30, 40])?;
    dispatch(&program, 3, |pass| pass.set_storage_block(&slot, &words))?;
    same("an atomic sum and an array's length", words.read()?, [13, 24, 34, 44])
}

fn storage_images(gl: &Context) -> Verdict {
    let text = "layout(rgba8, binding = 0) readonly uniform highp image2D before;
        layout(rgba8, binding = 1) writeonly uniform highp image2D after;
        void main() { int at = int(gl_GlobalInvocationID.x);
            imageStore(after, ivec2(1 - at, 0), imageLoad(before, ivec2(at, 0))); }";
    let program = kernel(gl, 1, text)?;
    let before = strip(gl, &[RED, GREEN])?;
    let after = strip(gl, &[NOTHING; 2])?;
    dispatch(&program, 2, |pass| {
        pass.set_storage_image(&program.storage_image("before")?, &before, 0)?;
        pass.set_storage_image(&program.storage_image("after")?, &after, 0)
    })?;
    same("a mirrored image", after.read::<Color>()?, [GREEN, RED])
}

fn extra_image_formats(gl: &Context) -> Verdict {
    let text = "layout(rg8, binding = 0) writeonly uniform highp image2D image;
        void main() { imageStore(image, ivec2(0), vec4(0.2, 0.6, 1, 1)); }";
    let program = kernel(gl, 1, text)?;
    let slot = program.storage_image("image")?;
    let image = Texture::new(gl, Shape::d2(1, 1), Format::Rg8)?;
    dispatch(&program, 1, |pass| pass.set_storage_image(&slot, &image, 0))?;
    let shown = sample(&viewer(gl, "uv")?, 1, &image, &Sampler::nearest(gl)?)?;
    near("an rg8 image", shown, &[[51, 153, 0, 255]])
}

fn memory_barriers(gl: &Context) -> Verdict {
    // Each dispatch reads the half that other groups of the dispatch before it wrote.
    let statement = "words[(1u - from) * 256u + at] = words[from * 256u + 255u - at] + 1u;";
    let program = on_words(gl, 1, "uniform uint from;", statement)?;
    let from = program.uniform("from")?;
    let words = Buffer::<u32>::zeroed(gl, 512)?;
    gl.compute(|pass| {
        pass.set_compute_program(&program)?;
        pass.set_storage_block(&program.storage_array("Words")?, &words)?;
        pass.allow_overlap(true);
        for step in 0..16u32 {
            pass.set_uniform(&from, step % 2)?;
            pass.dispatch([256, 1, 1])?;
            pass.barrier(Barriers::all())?;
        }
        Ok(())
    })?;
    let complete = words.read()?[..256].iter().filter(|word| **word == 16).count();
    same("the words that saw all 16 dispatches", complete, 256)
}

fn atomic_counters(gl: &Context) -> Verdict {
    let text = "layout(binding = 0, offset = 4) uniform atomic_uint hits[2];
        void main() { atomicCounterIncrement(hits[0]); atomicCounterDecrement(hits[1]); }";
    let program = kernel(gl, 1, text)?;
    let slot = program.counters("hits")?;
    let counters = Buffer::new(gl, &[10u32; 3])?;
    dispatch(&program, 3, |pass| pass.set_counters(&slot, &counters))?;
    same("three increments and decrements", counters.read()?, [10, 13, 7])
}

fn empty_targets(gl: &Context) -> Verdict {
    let target = Framebuffer::without_attachments(gl, Shape::d2(3, 2))?;
    let painter = Painter::new(gl)?;
    // ES need not have counters in fragment shaders, so a query has to see the pixels.
    let kind = if gl.supports(Feature::SampleQueries) { QueryKind::SamplesPassed } else { QueryKind::AnySamplesPassed };
    let query = Query::new(gl, kind)?;
    target.render(|pass| query.measure(|| painter.paint(pass, Band::WHOLE, RED)))?;
    let expected = if kind == QueryKind::SamplesPassed { 6 } else { 1 };
    same("a query of a draw over 3 x 2 pixels", query.result()?, expected)
}
