use std::fmt;

use crate::catalog::Backend;

/// Every way in which a context was asked for, none of which worked.
#[derive(Clone, Debug)]
pub struct Attempts(pub(crate) Vec<Attempt>);

impl Attempts {
    /// The attempts to create a context, in the order in which they were made.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Attempt> {
        self.0.iter()
    }
}

impl<'a> IntoIterator for &'a Attempts {
    type Item = &'a Attempt;
    type IntoIter = std::slice::Iter<'a, Attempt>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl fmt::Display for Attempts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no OpenGL context could be created:")?;
        for attempt in &self.0 {
            write!(f, "\n  {attempt}")?;
        }
        let mut backends: Vec<_> = self.0.iter().map(Attempt::backend).collect();
        backends.dedup();
        backends.iter().try_for_each(|backend| write!(f, "\nFor {backend}, {}", advice(*backend)))
    }
}

impl std::error::Error for Attempts {}

fn advice(backend: Backend) -> &'static str {
    let is_linux = cfg!(target_os = "linux");
    match backend {
        Backend::Egl if is_linux => {
            "install libegl1, libegl-mesa0 and libgl1-mesa-dri (Debian, Ubuntu), mesa-libEGL and mesa-dri-drivers \
             (Fedora), or mesa (Arch)."
        }
        Backend::Egl => "install Mesa or ANGLE, and name its EGL library in GL_SAFE_EGL_LIBRARY.",
        Backend::OsMesa if is_linux => "install libosmesa6 (Debian, Ubuntu) or mesa-libOSMesa (Fedora).",
        Backend::OsMesa => "install a Mesa from before 25.1.",
        Backend::Glx => "install libgl1, libglx-mesa0 and xvfb (Debian, Ubuntu), and run under xvfb-run.",
        Backend::Wgl => "install the GPU's driver, or put Mesa's opengl32.dll beside the program.",
        Backend::Cgl => "run on macOS, in a session that can reach the window server.",
        Backend::WebGl if cfg!(target_family = "wasm") => {
            "use a browser that has it turned on, and a canvas with no other context."
        }
        Backend::WebGl => "build for wasm32-unknown-unknown, and run in a browser.",
    }
}

/// One way in which a context was asked for, and why it failed.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub(crate) backend: Backend,
    pub(crate) device: Option<String>,
    pub(crate) reason: String,
}

impl Attempt {
    /// The back end that was asked.
    pub fn backend(&self) -> Backend {
        self.backend
    }

    /// The display or device that was tried, if the attempt got that far.
    pub fn device(&self) -> Option<&str> {
        self.device.as_deref()
    }

    /// The reason why the attempt failed.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}

impl fmt::Display for Attempt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.device {
            Some(device) => write!(f, "{}, {device}: {}", self.backend, self.reason),
            None => write!(f, "{}: {}", self.backend, self.reason),
        }
    }
}
