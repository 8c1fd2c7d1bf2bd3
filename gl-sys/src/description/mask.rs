use alloc::string::String;
use alloc::vec::Vec;

use super::{Description, Version};

/// Makes a context look like a lesser one, before any command is resolved. A mask only ever removes.
///
/// ```
/// use gl_sys::{Mask, Version};
/// let no_compute = Mask::new().max_version(Version::new(4, 1)).hide("GL_ARB_compute_shader");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Mask {
    max_version: Option<Version>,
    hidden: Vec<String>,
    kept: Option<Vec<String>>,
}

impl Mask {
    /// Creates a mask that removes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Lowers the version, and the GLSL version with it.
    pub fn max_version(mut self, version: Version) -> Self {
        self.max_version = Some(self.max_version.map_or(version, |earlier| earlier.min(version)));
        self
    }

    /// Hides one extension, given by its full name.
    pub fn hide(mut self, extension: impl Into<String>) -> Self {
        self.hidden.push(extension.into());
        self
    }

    /// Hides every extension but these.
    pub fn keep_only(mut self, extensions: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let kept = extensions.into_iter().map(Into::into).filter(|name: &String| self.keeps(name)).collect();
        self.kept = Some(kept);
        self
    }

    pub(crate) fn apply(&self, description: &mut Description) {
        if let Some(max) = self.max_version {
            // ES 2 does not include ES 1, so calling it ES 1 would add commands.
            let crosses_into_es1 =
                description.api == super::Api::Gles && max.major < 2 && description.version.major >= 2;
            description.version = if crosses_into_es1 { Version::new(2, 0) } else { description.version.min(max) };
            description.clamp_glsl();
        }
        description.extensions.retain(|name| self.keeps(name));
    }

    fn keeps(&self, name: &str) -> bool {
        let is_in = |list: &Vec<String>| list.iter().any(|entry| entry == name);
        !is_in(&self.hidden) && self.kept.as_ref().is_none_or(is_in)
    }
}
