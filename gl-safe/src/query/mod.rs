//! Counters and timers on the GPU.

mod clock;
mod kind;
mod object;

pub use kind::QueryKind;
pub use object::Query;
