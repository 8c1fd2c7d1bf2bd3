//! Where contexts come from, on any system.

mod request;

use std::rc::Rc;

pub(crate) use request::Request;

use crate::context::Binding;

/// Tells the ports of one back end apart, for as long as the process runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PortId {
    /// Whichever renderer the back end picks, in its first or second way.
    Default(u8),
    /// One renderer in particular.
    #[cfg_attr(all(target_family = "wasm", target_os = "unknown"), allow(dead_code))]
    Renderer(usize),
}

/// Somewhere that contexts can be made: a display, a device or a renderer.
pub(crate) trait Port {
    fn id(&self) -> PortId;

    fn name(&self) -> String;

    /// A bit for each display that it drives, where the back end tells.
    fn display_mask(&self) -> Option<u32> {
        None
    }

    /// Whether it is worth asking for this kind of context.
    fn offers(&self, _request: &Request) -> bool {
        true
    }

    /// Makes a context, and may leave it current.
    fn create(&self, request: &Request) -> Result<Rc<dyn Binding>, String>;
}

pub(crate) type Ports = Result<Vec<Box<dyn Port>>, String>;
