use core::fmt;

use super::version::first_decimal;
use super::{Api, Version};

/// Which GLSL a version number belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Dialect {
    /// The GLSL of desktop OpenGL.
    Desktop,
    /// GLSL ES.
    Es,
}

/// A version of the shading language, numbered as in `#version`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GlslVersion {
    /// Desktop or ES.
    pub dialect: Dialect,
    /// 330 for GLSL 3.30.
    pub number: u16,
}

impl GlslVersion {
    /// A version of desktop GLSL, such as 330.
    pub const fn desktop(number: u16) -> Self {
        Self { dialect: Dialect::Desktop, number }
    }

    /// A version of GLSL ES, such as 300.
    pub const fn es(number: u16) -> Self {
        Self { dialect: Dialect::Es, number }
    }

    /// Reads a `GL_SHADING_LANGUAGE_VERSION` string.
    ///
    /// ```
    /// use gl_sys::GlslVersion;
    /// assert_eq!(GlslVersion::parse("OpenGL ES GLSL ES 1.0.16"), Some(GlslVersion::es(100)));
    /// ```
    pub fn parse(text: &str) -> Option<Self> {
        let (major, minor) = first_decimal(text)?;
        // The fraction is in hundredths, however many digits the driver prints.
        let digit = |index| minor.as_bytes().get(index).map_or(0, |digit: &u8| u16::from(digit - b'0'));
        let number = u16::from(major.parse::<u8>().ok()?) * 100 + digit(0) * 10 + digit(1);
        let is_es = ["OpenGL ES", "WebGL", "GLSL ES"].iter().any(|prefix| text.trim_start().starts_with(prefix));
        Some(if is_es { Self::es(number) } else { Self::desktop(number) })
    }

    /// The GLSL that a version of GL comes with.
    pub(super) fn of(api: Api, Version { major, minor }: Version) -> Option<Self> {
        let major = u16::from(major);
        let minor = u16::from(minor);
        Some(match (api, major, minor) {
            (_, ..2, _) => return None,
            (Api::Gles, 2, _) => Self::es(100),
            (Api::Gles, ..) => Self::es(major * 100 + minor * 10),
            (Api::Gl, 2, _) => Self::desktop(110 + minor * 10),
            (Api::Gl, 3, ..3) => Self::desktop(130 + minor * 10),
            (Api::Gl, ..) => Self::desktop(major * 100 + minor * 10),
        })
    }
}

/// As in `GLSL 3.30` or `GLSL ES 3.00`.
impl fmt::Display for GlslVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dialect = if self.dialect == Dialect::Es { " ES" } else { "" };
        write!(f, "GLSL{dialect} {}.{:02}", self.number / 100, self.number % 100)
    }
}
