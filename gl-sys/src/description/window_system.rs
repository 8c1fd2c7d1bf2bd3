use super::{Advertises, Extensions};
use crate::Provider;

/// The version and extensions of EGL, GLX or WGL, on one display or before there is one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WindowSystem {
    version: Provider,
    extensions: Extensions,
}

impl WindowSystem {
    /// Describes EGL, with its client extensions and those of a display, all between spaces.
    ///
    /// This needs the cargo feature `egl`.
    #[cfg(feature = "egl")]
    pub fn egl(version: crate::Version, extensions: &str) -> Self {
        let extensions = Extensions::new(crate::registry::RegistryId::Egl, [extensions]);
        Self { version: Provider::Egl(version), extensions }
    }

    /// Describes GLX, with the extensions of one screen between spaces.
    ///
    /// This needs the cargo feature `glx`.
    #[cfg(feature = "glx")]
    pub fn glx(version: crate::Version, extensions: &str) -> Self {
        let extensions = Extensions::new(crate::registry::RegistryId::Glx, [extensions]);
        Self { version: Provider::Glx(version), extensions }
    }

    /// Describes WGL, with the extensions of one device between spaces.
    ///
    /// This needs the cargo feature `wgl`.
    #[cfg(feature = "wgl")]
    pub fn wgl(extensions: &str) -> Self {
        let extensions = Extensions::new(crate::registry::RegistryId::Wgl, [extensions]);
        Self { version: Provider::Wgl(crate::Version::new(1, 0)), extensions }
    }

    /// Which window system this is, and its version.
    pub fn version(&self) -> Provider {
        self.version
    }

    /// The advertised extensions.
    pub fn extensions(&self) -> &Extensions {
        &self.extensions
    }
}

impl Advertises for WindowSystem {
    fn advertises(&self, provider: Provider) -> bool {
        match (provider, self.version) {
            (Provider::Extension(extension), _) => self.extensions.contains(extension),
            (Provider::Egl(since), Provider::Egl(version))
            | (Provider::Glx(since), Provider::Glx(version))
            | (Provider::Wgl(since), Provider::Wgl(version)) => version >= since,
            _ => false,
        }
    }
}
