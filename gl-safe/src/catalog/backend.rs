use std::fmt;

/// An interface through which contexts are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// EGL: Mesa, NVIDIA, ANGLE and Android. It needs no display.
    Egl,
    /// Mesa's off-screen library. It has no OpenGL ES.
    OsMesa,
    /// GLX, which needs an X server.
    Glx,
    /// WGL, on Windows.
    Wgl,
    /// CGL, on macOS.
    Cgl,
    /// WebGL, in a browser.
    WebGl,
}

impl Backend {
    pub(crate) const ALL: [Self; 6] = [Self::Egl, Self::OsMesa, Self::Glx, Self::Wgl, Self::Cgl, Self::WebGl];

    /// The name of the back end in `GL_SAFE_BACKEND`, such as `osmesa`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Egl => "egl",
            Self::OsMesa => "osmesa",
            Self::Glx => "glx",
            Self::Wgl => "wgl",
            Self::Cgl => "cgl",
            Self::WebGl => "webgl",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OsMesa => f.pad("OSMesa"),
            Self::WebGl => f.pad("WebGL"),
            _ => f.pad(&self.name().to_ascii_uppercase()),
        }
    }
}
