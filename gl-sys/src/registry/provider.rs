use core::fmt;

use super::Extension;
use crate::Version;

/// Something that a context or a display can advertise. A version stands for every later one too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Provider {
    /// Desktop OpenGL in either profile.
    Gl(Version),
    /// Desktop OpenGL with the commands that the core profile removed.
    GlCompatibility(Version),
    /// OpenGL ES. Version 1 is an API of its own, which 2.0 and later do not include.
    Gles(Version),
    /// A version of EGL.
    Egl(Version),
    /// A version of GLX.
    Glx(Version),
    /// WGL, whose only version is 1.0.
    Wgl(Version),
    /// An extension of any of these.
    Extension(Extension),
    /// A version of WebGL. Its context also advertises the version of OpenGL ES that it is built on.
    WebGl(Version),
}

impl From<Extension> for Provider {
    fn from(extension: Extension) -> Self {
        Self::Extension(extension)
    }
}

impl fmt::Display for Provider {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Gl(version) => write!(f, "OpenGL {version}"),
            Self::GlCompatibility(version) => write!(f, "OpenGL {version} compatibility"),
            Self::Gles(version) => write!(f, "OpenGL ES {version}"),
            Self::Egl(version) => write!(f, "EGL {version}"),
            Self::Glx(version) => write!(f, "GLX {version}"),
            Self::Wgl(version) => write!(f, "WGL {version}"),
            Self::WebGl(version) => write!(f, "WebGL {version}"),
            Self::Extension(extension) => write!(f, "{extension}"),
        }
    }
}
