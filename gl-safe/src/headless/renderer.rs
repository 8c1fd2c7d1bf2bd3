use std::fmt;

use crate::capabilities::Capabilities;
use crate::catalog::Backend;
use crate::port::PortId;

/// Where a [`Renderer`] is found. Give it to [`ContextBuilder::device`](crate::ContextBuilder::device).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Device {
    pub(super) backend: Backend,
    pub(super) id: PortId,
    pub(super) name: String,
}

impl Device {
    /// The back end that the device belongs to.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The name of the device within its back end, such as `device 0 (/dev/dri/card0)`.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.backend, self.name)
    }
}

/// A GPU or software renderer, with a snapshot of what it can do.
///
/// ```
/// use gl_safe::{Context, Limit};
///
/// let renderers = Context::renderers()?;
/// let largest_texture = |renderer: &&gl_safe::Renderer| renderer.capabilities().limits().get(Limit::MaxTextureSize);
/// let roomiest = renderers.iter().max_by_key(largest_texture).unwrap();
/// let gl = Context::builder().device(roomiest.device()).headless()?;
/// assert_eq!(gl.description().renderer(), roomiest.capabilities().description().renderer());
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Renderer {
    pub(super) device: Device,
    pub(super) capabilities: Capabilities,
    pub(super) display_mask: Option<u32>,
}

impl Renderer {
    /// The device on which the renderer is found.
    pub fn device(&self) -> &Device {
        &self.device
    }

    /// The version, features and limits of the renderer.
    pub fn capabilities(&self) -> &Capabilities {
        &self.capabilities
    }

    /// On CGL, a bit for each display that the renderer drives, as `CGDisplayIDToOpenGLDisplayMask` gives them.
    pub fn display_mask(&self) -> Option<u32> {
        self.display_mask
    }
}
