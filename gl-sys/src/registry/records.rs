//! The shape of the generated data.

use core::ffi::CStr;

use super::{Names, Provider};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RegistryId {
    Gl,
    #[cfg(feature = "egl")]
    Egl,
    #[cfg(feature = "glx")]
    Glx,
    #[cfg(feature = "wgl")]
    Wgl,
}

impl RegistryId {
    pub const ALL: &[Self] = &[
        Self::Gl,
        #[cfg(feature = "egl")]
        Self::Egl,
        #[cfg(feature = "glx")]
        Self::Glx,
        #[cfg(feature = "wgl")]
        Self::Wgl,
    ];

    /// Sorted. They stand apart from the commands, so that a program can link them alone.
    pub fn extensions(self) -> Names {
        match self {
            Self::Gl => crate::gl::registry::EXTENSIONS,
            #[cfg(feature = "egl")]
            Self::Egl => crate::egl::registry::EXTENSIONS,
            #[cfg(feature = "glx")]
            Self::Glx => crate::glx::registry::EXTENSIONS,
            #[cfg(feature = "wgl")]
            Self::Wgl => crate::wgl::registry::EXTENSIONS,
        }
    }

    pub fn get(self) -> &'static Registry {
        match self {
            Self::Gl => &crate::gl::registry::REGISTRY,
            #[cfg(feature = "egl")]
            Self::Egl => &crate::egl::registry::REGISTRY,
            #[cfg(feature = "glx")]
            Self::Glx => &crate::glx::registry::REGISTRY,
            #[cfg(feature = "wgl")]
            Self::Wgl => &crate::wgl::registry::REGISTRY,
        }
    }
}

pub(crate) struct Registry {
    /// Sorted by name.
    pub commands: &'static [Record],
    pub sources: &'static [&'static [Source]],
    /// Lists of indices into `commands`.
    pub groups: &'static [&'static [u16]],
}

pub(crate) struct Record {
    pub name: &'static CStr,
    /// The row of `Registry::sources` that provides this name.
    pub sources: u16,
    /// The row of `Registry::groups` with all names of the command.
    pub aliases: u16,
    /// The row of `Registry::groups` with the commands that must share a provider.
    pub family: u16,
}

#[derive(Debug)]
pub(crate) struct Source {
    pub provider: Provider,
    pub beside: &'static [Provider],
    pub serves_aliases: bool,
}
