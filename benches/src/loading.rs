//! The cost of starting, each time in a new process.

use std::cell::Cell;

use anyhow::{Result, bail};

use crate::driver::Driver;
use crate::measure::{self, row, seconds, time};

const ROUNDS: usize = 31;

pub fn compare() -> Result<()> {
    let names = ["gl-safe", "glow", "glium", "gl-sys", "gl"];
    let mut runs = names.map(|_| Vec::new());
    for _ in 0..ROUNDS {
        names.iter().zip(&mut runs).try_for_each(|(name, runs)| measure::child(&["--load", name], false).map(|run| runs.push((run[0], run[1]))))?;
    }
    let [ours, glow, glium, table, gl] = runs.map(|mut runs| {
        runs.sort_by(|a, b| a.0.total_cmp(&b.0));
        runs[ROUNDS / 2]
    });
    row("Adopting a current context", ours.0, ("glow", glow.0), Some(0.6), seconds);
    row("Adopting a current context", ours.0, ("glium", glium.0), None, seconds);
    let (work, rival) = (format!("Loading `Gl`, for each of {} look-ups", table.1), format!("`gl`, for each of {}", gl.1));
    row(&work, table.0 / table.1, (&rival, gl.0 / gl.1), Some(1.15), seconds);
    Ok(())
}

/// Prints the time and the number of look-ups.
pub fn child(what: &str) -> Result<()> {
    let (driver, count) = (Driver::new()?, Cell::new(0));
    let counted = |address| {
        count.set(count.get() + 1);
        address
    };
    let taken = match what {
        "gl-safe" => kept(time(|| driver.ours()))?,
        "glow" => kept(time(|| Ok(driver.glow())))?,
        "glium" => kept(time(|| driver.glium()))?,
        // SAFETY: the context is current.
        "gl-sys" => kept(time(|| Ok(gl_sys::Gl::load(&mut unsafe { gl_sys::Loader::new(|name| counted(driver.0(name))) }?))))?,
        "gl" => time(|| gl::load_with(|name| counted(driver.address(name)))).0,
        _ => bail!("there is no contender named {what}"),
    };
    println!("{taken} {}", count.get());
    Ok(())
}

fn kept<T>((taken, made): (f64, Result<T>)) -> Result<f64> {
    std::hint::black_box(made).map(|_| taken)
}
