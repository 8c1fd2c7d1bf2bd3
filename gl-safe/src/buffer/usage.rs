use gl_sys::gl;
use gl_sys::gl::types::{GLbitfield, GLenum};

/// How a buffer will be used. All but `Immutable` are only hints.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Usage {
    /// Written once, and used often.
    #[default]
    #[doc(alias = "GL_STATIC_DRAW")]
    Static,
    /// Written often, and used often.
    #[doc(alias = "GL_DYNAMIC_DRAW")]
    Dynamic,
    /// Written often, and used once or twice each time.
    #[doc(alias = "GL_STREAM_DRAW")]
    Stream,
    /// Written by the GPU, and read back.
    #[doc(alias = "GL_STREAM_READ")]
    ReadBack,
    /// Immutable storage, which the CPU may change only in these ways. It needs
    /// [`Feature::BufferStorage`](crate::Feature::BufferStorage).
    Immutable(Access),
}

bitflags::bitflags! {
    /// What the CPU may do with immutable storage. It may always read it and copy into it.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Access: u8 {
        /// [`Buffer::write`](crate::Buffer::write).
        #[doc(alias = "GL_DYNAMIC_STORAGE_BIT")]
        const WRITE = 1;
        /// [`Buffer::map`](crate::Buffer::map).
        #[doc(alias("GL_MAP_READ_BIT", "GL_MAP_WRITE_BIT"))]
        const MAP = 2;
    }
}

impl Usage {
    /// ES 2.0 has no hint for reading.
    pub(super) fn hint(self, has_read_hints: bool) -> GLenum {
        match self {
            Self::Dynamic => gl::DYNAMIC_DRAW,
            Self::ReadBack if has_read_hints => gl::STREAM_READ,
            Self::Stream | Self::ReadBack => gl::STREAM_DRAW,
            Self::Static | Self::Immutable(_) => gl::STATIC_DRAW,
        }
    }

    pub(super) fn allows(self, access: Access) -> bool {
        !matches!(self, Self::Immutable(allowed) if !allowed.contains(access))
    }
}

impl Access {
    pub(super) fn storage_flags(self) -> GLbitfield {
        let flag = |access, bits| if self.contains(access) { bits } else { 0 };
        flag(Self::WRITE, gl::DYNAMIC_STORAGE_BIT) | flag(Self::MAP, gl::MAP_READ_BIT | gl::MAP_WRITE_BIT)
    }
}
