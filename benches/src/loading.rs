//! The cost of starting, each time in a new process.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::ffi::{CStr, CString, c_void};
use std::hint::black_box;
use std::process::Command;
use std::rc::Rc;

use anyhow::{Context, Result, bail};

use crate::driver::Driver;
use crate::measure::{self, row, seconds, time};

const ROUNDS: usize = 31;

pub fn compare() -> Result<()> {
    let names = ["gl-safe", "glow", "glium", "gl-sys", "gl", "floor"];
    let mut runs = names.map(|_| Vec::new());
    for _ in 0..ROUNDS {
        names.iter().zip(&mut runs).try_for_each(|(name, runs)| {
            measure::child(&["--load", name], false).map(|run| runs.push((run[0], run[1])))
        })?;
    }
    let [ours, glow, glium, table, gl, floor] = runs.map(|mut runs| {
        runs.sort_by(|a, b| a.0.total_cmp(&b.0));
        runs[ROUNDS / 2]
    });
    row("Adopting a current context", ours.0, ("glow", glow.0), Some(0.6), seconds);
    row("Adopting a current context", ours.0, ("glium", glium.0), None, seconds);
    row(
        "Adopting a current context",
        ours.0,
        (&format!("only the extension list and {} look-ups", floor.1), floor.0),
        None,
        seconds,
    );
    let work = format!("Loading `Gl`, for each of {} look-ups", table.1);
    let rival = format!("`gl`, for each of {}", gl.1);
    row(&work, table.0 / table.1, (&rival, gl.0 / gl.1), Some(1.15), seconds);
    Ok(())
}

/// Prints the time and the number of look-ups.
pub fn child(what: &str) -> Result<()> {
    let driver = Driver::new()?;
    let count = Cell::new(0);
    let counted = |address| {
        count.set(count.get() + 1);
        address
    };
    let taken = match what {
        "gl-safe" => kept(time(|| driver.ours()))?,
        "glow" => kept(time(|| Ok(driver.glow())))?,
        "glium" => kept(time(|| driver.glium()))?,
        "gl-sys" => {
            // SAFETY: the context is current.
            kept(time(|| Ok(gl_sys::Gl::load(&mut unsafe { gl_sys::Loader::new(|name| counted(driver.0(name))) }?))))?
        }
        "gl" => time(|| gl::load_with(|name| counted(driver.address(name)))).0,
        "floor" => floor(&driver, &count)?,
        "needs" => return print_needs(),
        _ => bail!("there is no contender named {what}"),
    };
    println!("{taken} {}", count.get());
    Ok(())
}

/// Prints how many extensions an adoption reads, and the names that it looks up.
fn print_needs() -> Result<()> {
    struct Recorder(Driver, Rc<RefCell<Vec<CString>>>);
    impl gl_safe::Host for Recorder {
        fn get_proc_address(&self, name: &CStr) -> *const c_void {
            self.1.borrow_mut().push(name.into());
            self.0.0(name)
        }
        fn is_current(&self) -> bool {
            true
        }
        fn make_current(&self) -> Result<(), Box<dyn std::error::Error>> {
            Ok(())
        }
    }
    let names = Rc::default();
    // SAFETY: the context is current and is never destroyed.
    let gl = unsafe { gl_safe::Context::adopt(Recorder(Driver::new()?, Rc::clone(&names))) }?;
    println!("{}", gl.description().extensions().iter().len());
    names.borrow().iter().for_each(|name| println!("{}", name.to_string_lossy()));
    Ok(())
}

/// The driver's share of an adoption: the calls for the extensions and the addresses, and nothing else.
fn floor(driver: &Driver, count: &Cell<u32>) -> Result<f64> {
    let needs = String::from_utf8(Command::new(std::env::current_exe()?).args(["--load", "needs"]).output()?.stdout)?;
    let (listed, names) = needs.split_once('\n').context("the needs were not listed")?;
    let listed: u32 = listed.parse()?;
    let names: BTreeSet<_> = names.lines().map(CString::new).collect::<Result<_, _>>()?;
    gl::GetStringi::load_with(|name| driver.address(name));
    count.set(names.len() as u32);
    let (taken, ()) = time(|| {
        // SAFETY: each index is below the driver's count.
        (0..listed).for_each(|index| _ = black_box(unsafe { gl::GetStringi(gl::EXTENSIONS, index) }));
        names.iter().for_each(|name| _ = black_box(driver.0(name)));
    });
    Ok(taken)
}

fn kept<T>((taken, made): (f64, Result<T>)) -> Result<f64> {
    black_box(made).map(|_| taken)
}
