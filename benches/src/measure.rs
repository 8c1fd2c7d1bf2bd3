//! Measuring, and the table.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::process::Command;
use std::sync::atomic::{AtomicIsize, Ordering};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

pub fn print_heading() {
    println!("| Work | Ours | Against | Theirs | Ratio | Goal |\n|---|--:|---|--:|--:|---|");
}

/// Prints one comparison. `show` formats a value with its unit.
pub fn row(work: &str, ours: f64, (rival, theirs): (&str, f64), goal: Option<f64>, show: impl Fn(f64) -> String) {
    let ratio = ours / theirs;
    let verdict =
        goal.map(|goal| format!("{goal}, {}", if ratio <= goal { "met" } else { "MISSED" })).unwrap_or_default();
    println!("| {work} | {} | {rival} | {} | {ratio:.3} | {verdict} |", show(ours), show(theirs));
}

pub fn seconds(value: f64) -> String {
    match value {
        ..1e-6 => format!("{:.0} ns", value * 1e9),
        ..1e-3 => format!("{:.1} µs", value * 1e6),
        ..1.0 => format!("{:.2} ms", value * 1e3),
        _ => format!("{value:.1} s"),
    }
}

pub fn time<R>(work: impl FnOnce() -> R) -> (f64, R) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64(), result)
}

/// The least time of each.
pub fn least<const N: usize>(rounds: usize, mut works: [&mut dyn FnMut() -> Result<()>; N]) -> Result<[f64; N]> {
    least_in_turns(rounds, |index| {
        let (taken, result) = time(&mut works[index]);
        result.map(|()| taken)
    })
}

/// The least that each index measures, with their turns interleaved so that a busy moment hurts all alike.
pub fn least_in_turns<const N: usize>(
    rounds: usize,
    mut measure: impl FnMut(usize) -> Result<f64>,
) -> Result<[f64; N]> {
    let mut best = [f64::MAX; N];
    for round in 0..rounds {
        for index in (0..N).map(|index| (index + round) % N) {
            best[index] = best[index].min(measure(index)?);
        }
    }
    Ok(best)
}

/// The numbers that this program prints when it is started with these arguments.
pub fn child(arguments: &[&str], is_noop: bool) -> Result<Vec<f64>> {
    let output = Command::new(std::env::current_exe()?)
        .args(arguments)
        .envs(is_noop.then_some(("GALLIUM_NOOP", "1")))
        .output()?;
    ensure!(output.status.success(), "{arguments:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?.split_whitespace().map(str::parse).collect::<Result<_, _>>()?)
}

/// The instructions of one more repeat, on the no-op driver. The difference of two runs leaves the set-up out.
pub fn instructions(arguments: &[&str], repeats: u32) -> Result<f64> {
    let count = |repeats: u32| {
        let mut valgrind = Command::new("valgrind");
        valgrind
            .args(["--tool=callgrind", "--callgrind-out-file=/dev/null"])
            .arg(std::env::current_exe()?)
            .args(arguments);
        let output = valgrind
            .arg(repeats.to_string())
            .env("GALLIUM_NOOP", "1")
            .env("MESA_SHADER_CACHE_DISABLE", "true")
            .output()?;
        let log = String::from_utf8_lossy(&output.stderr);
        let total = log.lines().find_map(|line| line.split_once("Collected : ")).filter(|_| output.status.success());
        Ok::<f64, anyhow::Error>(total.with_context(|| format!("callgrind failed: {log}"))?.1.trim().parse()?)
    };
    // Counts do not depend on what else runs.
    let (longer, shorter) = std::thread::scope(|scope| {
        let longer = scope.spawn(|| count(2 * repeats));
        let shorter = count(repeats);
        (longer.join().expect("counting does not panic"), shorter)
    });
    Ok((longer? - shorter?) / f64::from(repeats))
}

/// A hash of a picture, and how many of its bytes are lit.
pub fn summary(pixels: &[u8]) -> String {
    // The no-op driver's pixels are whatever its memory held, and would count differently from run to run.
    let pixels = if std::env::var_os("GALLIUM_NOOP").is_some() { &[] } else { pixels };
    let mut hasher = DefaultHasher::new();
    pixels.hash(&mut hasher);
    format!("{} {}", hasher.finish() as u32, pixels.iter().filter(|byte| **byte > 0).count())
}

static HEAP_BYTES: AtomicIsize = AtomicIsize::new(0);

/// What Rust code has allocated and not freed.
pub fn heap_bytes() -> isize {
    HEAP_BYTES.load(Ordering::Relaxed)
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: it passes everything on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        HEAP_BYTES.fetch_add(layout.size() as isize, Ordering::Relaxed);
        // SAFETY: the caller makes the same promise.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        HEAP_BYTES.fetch_add(layout.size() as isize, Ordering::Relaxed);
        // SAFETY: the caller makes the same promise.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        HEAP_BYTES.fetch_add(size as isize - layout.size() as isize, Ordering::Relaxed);
        // SAFETY: the caller makes the same promise.
        unsafe { System.realloc(memory, layout, size) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        HEAP_BYTES.fetch_sub(layout.size() as isize, Ordering::Relaxed);
        // SAFETY: the caller makes the same promise.
        unsafe { System.dealloc(memory, layout) }
    }
}
