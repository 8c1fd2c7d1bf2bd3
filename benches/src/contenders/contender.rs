use anyhow::Result;

use crate::scene::Item;

pub trait Contender {
    /// Clears the target, and draws the items.
    fn frame(&self, items: &[Item]) -> Result<()>;

    /// With the bottom row first.
    fn pixels(&self) -> Result<Vec<u8>>;
}
