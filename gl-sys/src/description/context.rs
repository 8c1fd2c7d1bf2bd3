use alloc::string::String;
use core::fmt;

use super::{Advertises, Api, Extensions, GlslVersion, Version};
use crate::Provider;

/// Whether a desktop context has the commands that OpenGL 3.1 removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Profile {
    /// It lacks them.
    Core,
    /// It has them, as every context before 3.0 does.
    Compatibility,
}

impl fmt::Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Core => "core",
            Self::Compatibility => "compatibility",
        })
    }
}

/// How a context was created. A flag is false where the context has no way to report it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Flags {
    /// It was created for debugging.
    pub debug: bool,
    /// What its version deprecates is removed.
    pub forward_compatible: bool,
    /// Reading outside a buffer cannot crash.
    pub robust_access: bool,
    /// It reports no errors: a mistake is undefined behaviour.
    pub no_error: bool,
}

/// What a context says of itself, less whatever a mask or an emulation has hidden.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Description {
    pub(super) api: Api,
    pub(super) version: Version,
    pub(super) profile: Option<Profile>,
    pub(super) flags: Flags,
    pub(super) glsl: Option<GlslVersion>,
    pub(super) version_string: String,
    pub(super) vendor: String,
    pub(super) renderer: String,
    pub(super) extensions: Extensions,
}

impl Description {
    /// Whether the context is desktop OpenGL or OpenGL ES.
    pub fn api(&self) -> Api {
        self.api
    }

    /// The version, from the `GL_VERSION` string: emulators get the integer queries wrong.
    pub fn version(&self) -> Version {
        self.version
    }

    /// The version of WebGL, if that is what the context is.
    pub fn webgl(&self) -> Option<Version> {
        let is_webgl = self.version_string.trim_start().starts_with("WebGL");
        is_webgl.then(|| Version::new(self.version.major.saturating_sub(1), 0))
    }

    /// The profile of a desktop context. OpenGL ES has none.
    pub fn profile(&self) -> Option<Profile> {
        self.profile
    }

    /// The flags that the context was created with.
    pub fn flags(&self) -> Flags {
        self.flags
    }

    /// The newest GLSL that the context names, but no newer than its version comes with.
    pub fn glsl(&self) -> Option<GlslVersion> {
        self.glsl
    }

    /// `GL_VERSION` as the driver gave it, which no mask changes.
    pub fn version_string(&self) -> &str {
        &self.version_string
    }

    /// The context's `GL_VENDOR`, or an empty string.
    pub fn vendor(&self) -> &str {
        &self.vendor
    }

    /// The context's `GL_RENDERER`, or an empty string.
    pub fn renderer(&self) -> &str {
        &self.renderer
    }

    /// The advertised extensions.
    pub fn extensions(&self) -> &Extensions {
        &self.extensions
    }

    /// Some drivers name the GLSL of their best context on every context.
    pub(super) fn clamp_glsl(&mut self) {
        let clamp =
            |(named, own): (GlslVersion, GlslVersion)| GlslVersion { number: named.number.min(own.number), ..own };
        self.glsl = self.glsl.zip(GlslVersion::of(self.api, self.version)).map(clamp);
    }
}

impl Advertises for Description {
    fn advertises(&self, provider: Provider) -> bool {
        match provider {
            Provider::Gl(since) => self.api == Api::Gl && self.version >= since,
            Provider::GlCompatibility(since) => self.profile == Some(Profile::Compatibility) && self.version >= since,
            Provider::Gles(since) => {
                self.api == Api::Gles && self.version >= since && (since.major == 1) == (self.version.major == 1)
            }
            Provider::WebGl(since) => self.webgl().is_some_and(|version| version >= since),
            Provider::Extension(extension) => self.extensions.contains(extension),
            Provider::Egl(_) | Provider::Glx(_) | Provider::Wgl(_) => false,
        }
    }
}

/// As in `OpenGL 4.5 core on llvmpipe`.
impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.webgl() {
            Some(version) => write!(f, "WebGL {version}")?,
            None => write!(f, "{} {}", self.api, self.version)?,
        }
        if let Some(profile) = self.profile.filter(|_| self.version.major >= 3) {
            write!(f, " {profile}")?;
        }
        if !self.renderer.is_empty() {
            write!(f, " on {}", self.renderer)?;
        }
        Ok(())
    }
}
