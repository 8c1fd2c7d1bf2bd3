use std::path::PathBuf;

use gl_sys::{Api, Profile, Version};

use super::{Device, Plan, Renderer};
use crate::catalog::{Backend, Emulation};
use crate::context::Context;
use crate::error::Error;

/// Whether to ask for robust access, with which a shader or an index that reads outside a buffer cannot crash.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Robustness {
    /// Ask, and do without where it is refused.
    #[default]
    Preferred,
    /// Fail where it is refused.
    Required,
    /// Do not ask.
    Off,
}

/// Describes the API, version and back end of a new [`Context`]. What is not set here comes from the environment, and
/// then from what the machine has.
///
/// | Variable | Values |
/// |---|---|
/// | `GL_SAFE_BACKEND` | `egl`, `osmesa`, `glx`, `wgl` or `cgl` |
/// | `GL_SAFE_API` | `gl` or `gles` |
/// | `GL_SAFE_EGL_LIBRARY` | the path of an EGL library, such as ANGLE's; other back ends are then not tried |
/// | `GL_SAFE_EMULATE` | an [`Emulation`], such as `macos` or `gles3,-instancing` |
///
/// ```
/// use gl_safe::{Context, Feature, Preset};
///
/// let gl = Context::builder().emulate(Preset::Gl33).debug(true).headless()?;
/// assert!(!gl.supports(Feature::Compute));
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ContextBuilder {
    pub(super) api: Option<Api>,
    pub(super) min_version: Option<Version>,
    pub(super) max_version: Option<Version>,
    pub(super) profile: Option<Profile>,
    pub(super) backend: Option<Backend>,
    pub(super) device: Option<Device>,
    pub(super) is_debug: bool,
    pub(super) robustness: Robustness,
    pub(super) emulation: Option<Emulation>,
    pub(super) egl_library: Option<PathBuf>,
}

impl ContextBuilder {
    /// Accepts only a context of OpenGL, or only one of OpenGL ES.
    pub fn api(self, api: Api) -> Self {
        Self { api: Some(api), ..self }
    }

    /// Accepts no context that is older than this version. Set the [`api`](Self::api) that it is a version of, too.
    pub fn version(self, major: u8, minor: u8) -> Self {
        Self { min_version: Some(Version::new(major, minor)), ..self }
    }

    /// Asks for nothing newer than this version, and hides the newer version of a driver that gives one anyway. Its
    /// extensions stay; a [`Preset`](crate::Preset) hides those too.
    pub fn max_version(self, major: u8, minor: u8) -> Self {
        Self { max_version: Some(Version::new(major, minor)), ..self }
    }

    /// Accepts only a context of desktop OpenGL with this profile.
    pub fn profile(self, profile: Profile) -> Self {
        Self { profile: Some(profile), ..self }
    }

    /// Tries this back end alone.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), device: self.device.filter(|device| device.backend() == backend), ..self }
    }

    /// Tries this device alone, on its own back end. [`renderers`](Self::renderers) lists them.
    pub fn device(self, device: &Device) -> Self {
        Self { backend: Some(device.backend()), device: Some(device.clone()), ..self }
    }

    /// Asks for a debug context, where the back end has them. The default is no.
    pub fn debug(self, is_debug: bool) -> Self {
        Self { is_debug, ..self }
    }

    /// Says whether to ask for robust access.
    pub fn robustness(self, robustness: Robustness) -> Self {
        Self { robustness, ..self }
    }

    /// Makes the context pretend to lack what the emulation hides. A [`Preset`](crate::Preset) also chooses the API and
    /// the profile.
    pub fn emulate(self, emulation: impl Into<Emulation>) -> Self {
        Self { emulation: Some(emulation.into()), ..self }
    }

    /// Uses this EGL library, and no other back end unless one is chosen.
    ///
    /// # Safety
    ///
    /// The file's code runs, and any EGL function that it exports must be what its name says.
    pub unsafe fn egl_library(self, path: impl Into<PathBuf>) -> Self {
        Self { egl_library: Some(path.into()), ..self }
    }

    /// Makes a context with no window, and makes it current.
    ///
    /// # Errors
    ///
    /// - [`Error::NoDriver`], with each attempt and the package to install.
    /// - [`Error::InvalidSetting`] for an unknown value, or two settings that contradict each other.
    pub fn headless(&self) -> Result<Context, Error> {
        Plan::new(self)?.first_context()
    }

    /// Lists every renderer on which such a context can be made: each EGL device, each CGL renderer, and the one
    /// renderer of the other back ends.
    ///
    /// Each call probes anew, so call it again when displays change. The context that was current stays current.
    ///
    /// # Errors
    ///
    /// As for [`headless`](Self::headless), if there is none.
    pub fn renderers(&self) -> Result<Vec<Renderer>, Error> {
        Plan::new(self)?.renderers()
    }
}
