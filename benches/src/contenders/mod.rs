//! One renderer for each library.

mod contender;
mod with_gl_safe;
mod with_glium;
mod with_glow;

use anyhow::{Result, bail};

use crate::driver::Driver;
use crate::scene::Work;
pub use contender::Contender;

pub const NAMES: [&str; 4] = ["gl-safe", "hand-tuned glow", "glow that sets its state", "glium"];

pub fn named(name: &str, driver: Driver, work: Work) -> Result<Box<dyn Contender>> {
    Ok(match NAMES.iter().position(|known| *known == name) {
        Some(0) => Box::new(with_gl_safe::Renderer::new(&driver.ours()?, work)?),
        Some(index @ (1 | 2)) => Box::new(with_glow::Renderer::new(driver.glow(), work, index == 1)),
        Some(_) => Box::new(with_glium::Renderer::new(driver.glium()?, work)?),
        None => bail!("there is no contender named {name}"),
    })
}
