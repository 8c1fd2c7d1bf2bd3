//! Living beside other GL code, and other crates' types.

mod host;

pub use host::Host;
