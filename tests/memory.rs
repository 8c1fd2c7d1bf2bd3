//! What we allocate, and that nothing piles up.

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use gl_safe::*;
use support::*;

thread_local! {
    /// This thread's allocations, and the bytes of them that are alive.
    static HEAP: Cell<(u64, i64)> = const { Cell::new((0, 0)) };
}

struct Counting;

// SAFETY: it passes everything on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HEAP.set((HEAP.get().0 + 1, HEAP.get().1 + layout.size() as i64));
        // SAFETY: the caller makes the same promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        HEAP.set((HEAP.get().0, HEAP.get().1 - layout.size() as i64));
        // SAFETY: the caller makes the same promise.
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn draws_and_changes_of_state_allocate_nothing() -> Result<(), Error> {
    let gl = Context::headless()?;
    let textured = program(&gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
    let painter = Painter::new(&gl)?;
    let pipeline = Pipeline::builder(&textured).blend(Blend::ALPHA).build()?;
    let slot = textured.texture("image")?;
    let texture = Texture::new(&gl, Shape::d2(1, 1), Format::Rgba8)?;
    let sampler = Sampler::linear(&gl)?;
    let partly_wrong = IndexBuffer::new(&gl, &[0u16, 1, 2, 900])?;
    let array =
        VertexArray::builder(&textured).vertices(&corners(&gl, &[[0.0; 2]; 3])?).indices(&partly_wrong).build()?;
    let mut stream = StreamBuffer::new(&gl, 3 * 101)?;
    let streamed = VertexArray::builder(&textured).vertices(&stream).build()?;
    Framebuffer::offscreen(&gl, 1, 1)?.render(|pass| {
        let mut round = || {
            painter.fill(pass, &painter.plain, RED)?;
            pass.set_pipeline(&pipeline)
                .and(pass.set_texture(&slot, &texture, &sampler))
                .and(pass.draw_with(&array, 0..3))?;
            pass.draw_with(&streamed, stream.push(&[Corner { position: [0.0; 2] }; 3])?)
        };
        round()?;
        let before = HEAP.get().0;
        (0..100).try_for_each(|_| round())?;
        assert_eq!(HEAP.get().0, before);
        Ok(())
    })
}

#[test]
fn passes_multi_draws_uniform_arrays_blocks_and_streams_allocate_nothing_once_warm() -> Result<(), Error> {
    #[derive(Block)]
    struct Paint {
        tint: [f32; 4],
    }

    let gl = Context::headless()?;
    let fragment = "uniform bool flags[3]; layout(std140) uniform Paint { vec4 tint; };
        void main() { color = flags[0] || flags[2] ? tint : vec4(0.0); }";
    let program = modern(&gl, COVER, fragment)?;
    let pipeline = Pipeline::builder(&program).build()?;
    let flags = program.uniform_array::<bool>("flags")?;
    let slot = program.uniform_block("Paint")?;
    let paint = Paint { tint: floats(GREEN) };
    let block = UniformBuffer::new(&gl, &paint)?;
    let mut blocks = UniformStream::new(&gl, 100)?;
    let square = square(&program)?;
    let target = Framebuffer::offscreen(&gl, 1, 1)?;
    let mut round = || {
        target.render(|pass| {
            pass.set_pipeline(&pipeline)?;
            pass.set_uniform_array(&flags, &[false, false, true])?;
            block.write(&paint)?;
            let index = blocks.push(&paint)?;
            pass.set_streamed_block(&slot, &blocks, index)?;
            pass.multi_draw(&square, &[Draw::range(0..3), Draw::range(3..6)])
        })
    };
    round()?;
    let before = HEAP.get().0;
    (0..50).try_for_each(|_| round())?;
    assert_eq!(HEAP.get().0, before);
    assert_eq!(pixels(&target)?, [GREEN]);
    Ok(())
}

/// Runs a tenth of the rounds to warm up, and then the rest, over which our heap must not grow at all and the process
/// must not grow by more than `slack` bytes for each round.
#[cfg(all(target_os = "linux", feature = "full-suite"))]
fn assert_flat(rounds: u32, slack: u64, mut round: impl FnMut() -> Result<(), Error>) -> Result<(), Error> {
    static ALONE: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _alone = ALONE.lock();
    let resident = || {
        std::fs::read_to_string("/proc/self/statm").unwrap().split(' ').nth(1).unwrap().parse::<u64>().unwrap() * 4096
    };
    (0..rounds / 10).try_for_each(|_| round())?;
    let process = resident();
    let heap = HEAP.get().1;
    (rounds / 10..rounds).try_for_each(|_| round())?;
    let heap = HEAP.get().1 - heap;
    let process = resident().saturating_sub(process);
    println!("over {rounds} rounds, our heap grew by {heap} bytes and the process by {process}");
    assert!(heap == 0 && process <= slack * u64::from(rounds));
    Ok(())
}

#[test]
#[cfg(all(target_os = "linux", feature = "full-suite"))]
fn making_and_dropping_objects_leaves_memory_flat() -> Result<(), Error> {
    let gl = Context::headless()?;
    let dots = Dots::new(&gl)?;
    assert_flat(100_000, 64, || {
        let buffer = Buffer::<Dot>::zeroed(&gl, 64)?;
        let texture = Texture::new(&gl, Shape::d2(8, 8), Format::Rgba8)?;
        buffer.set_label("lent").map(|()| buffer.raw_name())?;
        let array =
            VertexArray::builder(&dots.program).vertices(&buffer).indices(&IndexBuffer::new(&gl, &[0u8])?).build()?;
        drop((
            array,
            Framebuffer::builder(&gl).color(&texture).build()?,
            Sampler::linear(&gl)?,
            Query::new(&gl, QueryKind::SamplesPassed)?,
        ));
        Ok(())
    })
}

#[test]
#[cfg(all(target_os = "linux", feature = "full-suite"))]
fn making_and_dropping_contexts_leaves_memory_flat() -> Result<(), Error> {
    // One context takes megabytes.
    assert_flat(500, 32 << 10, || Framebuffer::offscreen(&context(), 8, 8)?.read_image().map(drop))
}
