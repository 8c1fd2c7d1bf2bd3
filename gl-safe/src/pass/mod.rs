//! Passes: clears, draws and dispatches, and what they read.

mod areas;
mod bindings;
mod capture;
mod clear;
mod compute;
mod draws;
mod feedback;
mod fit;
mod indirect;
mod list;
mod multi;
mod ordering;
mod resources;
mod run;
mod uniforms;

pub use areas::Viewport;
pub use clear::ClearValue;
pub use indirect::IndirectDraw;
pub use list::{DrawId, DrawList};
pub use ordering::Barriers;
pub use run::Pass;
