//! One renderer for each library.

mod with_gl_safe;
mod with_glium;
mod with_glow;

use anyhow::{Result, bail};

use crate::driver::Driver;
use crate::scene::{Item, Work};

pub const NAMES: [&str; 4] = ["gl-safe", "hand-tuned glow", "glow that sets its state", "glium"];

pub trait Contender {
    /// Clears the target, and draws the items.
    fn frame(&self, items: &[Item]) -> Result<()>;

    /// With the bottom row first.
    fn pixels(&self) -> Result<Vec<u8>>;
}

pub fn named(name: &str, driver: Driver, work: Work) -> Result<Box<dyn Contender>> {
    Ok(match NAMES.iter().position(|known| *known == name) {
        Some(0) => Box::new(with_gl_safe::Renderer::new(&driver.ours()?, work)?),
        Some(index @ (1 | 2)) => Box::new(with_glow::Renderer::new(driver.glow(), work, index == 1)),
        Some(_) => Box::new(with_glium::Renderer::new(driver.glium()?, work)?),
        None => bail!("there is no contender named {name}"),
    })
}
