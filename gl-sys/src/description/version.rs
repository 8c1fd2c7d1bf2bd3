use core::fmt;

use crate::Error;

/// Desktop OpenGL or OpenGL ES.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Api {
    /// Desktop OpenGL.
    Gl,
    /// OpenGL ES, and WebGL.
    Gles,
}

impl fmt::Display for Api {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Gl => "OpenGL",
            Self::Gles => "OpenGL ES",
        })
    }
}

/// A version of OpenGL, OpenGL ES or a window system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version {
    /// The 4 of 4.5.
    pub major: u8,
    /// The 5 of 4.5.
    pub minor: u8,
}

impl Version {
    /// The version `major.minor`.
    pub const fn new(major: u8, minor: u8) -> Self {
        Self { major, minor }
    }

    /// Reads a `GL_VERSION` string. WebGL 1 and 2 count as OpenGL ES 2.0 and 3.0.
    ///
    /// ```
    /// use gl_sys::{Api, Version};
    /// assert_eq!(Version::parse_gl("OpenGL ES 3.2 NVIDIA 565.77"), Ok((Api::Gles, Version::new(3, 2))));
    /// ```
    ///
    /// # Errors
    ///
    /// `BadVersion` unless the text starts with a known prefix or a digit, and holds `major.minor`.
    pub fn parse_gl(text: &str) -> Result<(Api, Self), Error> {
        let parse = || {
            let text = text.trim_start();
            let version = Self::find(text).filter(|version| version.major > 0)?;
            if text.starts_with("OpenGL ES") {
                Some((Api::Gles, version))
            } else if text.starts_with("WebGL") {
                Some((Api::Gles, Self::new(version.major.checked_add(1)?, 0)))
            } else {
                let number = text.strip_prefix("OpenGL ").unwrap_or(text);
                number.starts_with(|first: char| first.is_ascii_digit()).then_some((Api::Gl, version))
            }
        };
        parse().ok_or_else(|| Error::BadVersion { text: text.into() })
    }

    /// The first `digits.digits` of a text.
    pub(crate) fn find(text: &str) -> Option<Self> {
        let (major, minor) = first_decimal(text)?;
        Some(Self::new(major.parse().ok()?, minor.parse().ok()?))
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.major, self.minor)
    }
}

/// The digits before and after the first point that has some on both sides.
pub(super) fn first_decimal(text: &str) -> Option<(&str, &str)> {
    text.split(|c: char| !c.is_ascii_digit() && c != '.').find_map(|run| {
        let parts = run.split('.');
        parts.clone().zip(parts.skip(1)).find(|(before, after)| !before.is_empty() && !after.is_empty())
    })
}
