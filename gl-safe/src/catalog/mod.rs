//! What drivers may have, lack or get wrong. All of it is known without a context, and none of it can fail.

mod backend;
mod emulation;
mod feature;
mod formats;
mod identity;
mod limit;
#[rustfmt::skip]
mod list;
mod preset;
mod webgl;
mod workaround;

pub use backend::Backend;
pub use emulation::Emulation;
pub(crate) use feature::{Alternatives, CommandTable, FeatureTable};
pub use limit::Limit;
pub(crate) use limit::{LIMITS, LimitQuery, MAX_SOURCE_SIZE};
pub use list::Feature;
pub(crate) use list::{Id, tables};
pub use preset::Preset;
pub(crate) use webgl::WebGl;
pub use workaround::Workaround;
pub(crate) use workaround::Workarounds;
