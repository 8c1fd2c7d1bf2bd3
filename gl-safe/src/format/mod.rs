//! Texture formats.

mod nearest;
mod prerequisite;
#[rustfmt::skip]
mod table;

use std::fmt;

use gl_sys::gl::{self, types::GLenum};

use crate::data_type::Scalar;
pub(crate) use prerequisite::Prerequisite;
pub use table::Format;

/// A way to use a [`Format`]. Ask with `Feature::Format(format, usage)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FormatUse {
    /// As a texture, with the nearest filter.
    Sample,
    /// As a texture, with a linear filter.
    Filter,
    /// As an attachment of a framebuffer.
    Render,
    /// As a storage image.
    Storage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Unorm,
    Srgb,
    Snorm,
    Float,
    Int,
    Uint,
    Depth,
    Stencil,
    DepthStencil,
}

/// All that a use of a format needs, or `None` if no context allows it.
type Needs = Option<&'static [Prerequisite]>;

pub(crate) struct Info {
    pub internal: GLenum,
    /// The format and type of a transfer. Compressed formats have none.
    pub pixel: Option<(GLenum, GLenum)>,
    pub class: Class,
    block: (u32, u32),
    bytes: u32,
    pub exist: Needs,
    pub filter: Needs,
    pub render: Needs,
    pub store: Needs,
}

macro_rules! needs {
    (never) => { None };
    ([$($feature:ident),*]) => { Some(&[$($crate::format::Prerequisite::$feature),*]) };
}

macro_rules! formats {
    ($($(#[$doc:meta])* $name:ident: $($cell:tt $(x $height:literal)?),*;)*) => {
        /// How a texture or renderbuffer stores its texels, and how they are laid out when written and read.
        ///
        /// ```
        /// use gl_safe::{Format, Shape, Texture};
        ///
        /// # let gl = gl_safe::Context::headless()?;
        /// assert_eq!(Format::Rgb8.block_bytes(), 3);
        /// // Rows have no padding, so three texels are nine bytes.
        /// Texture::with_data(&gl, Shape::d2(1, 3), Format::Rgb8, &[0u8; 9])?;
        /// # Ok::<(), gl_safe::Error>(())
        /// ```
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$doc])* $name,)*
        }

        pub(super) static FORMATS: &[(Format, $crate::format::Info)] = &[
            $((Format::$name, $crate::format::info!($($cell $(x $height)?),*)),)*
        ];
    };
}

macro_rules! info {
    ($internal:ident, $width:literal x $height:literal, $bytes:literal, $class:ident, $feature:ident) => {
        $crate::format::Info {
            internal: gl_sys::gl::$internal,
            pixel: None,
            class: $crate::format::Class::$class,
            block: ($width, $height),
            bytes: $bytes,
            exist: $crate::format::needs!([$feature]),
            filter: Some(&[]),
            render: None,
            store: None,
        }
    };
    ($internal:ident, $format:ident, $type:ident, $bytes:literal, $class:ident, $exist:tt, $filter:tt, $render:tt, $store:tt) => {
        $crate::format::Info {
            internal: gl_sys::gl::$internal,
            pixel: Some((gl_sys::gl::$format, gl_sys::gl::$type)),
            class: $crate::format::Class::$class,
            block: (1, 1),
            bytes: $bytes,
            exist: $crate::format::needs!($exist),
            filter: $crate::format::needs!($filter),
            render: $crate::format::needs!($render),
            store: $crate::format::needs!($store),
        }
    };
}

use {formats, info, needs};

/// The name of the variant.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl Format {
    /// Every format that this crate knows.
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        table::FORMATS.iter().map(|(format, _)| *format)
    }

    /// The width and height of a block: 1 x 1 unless the format is compressed.
    pub fn block_size(self) -> (u32, u32) {
        self.info().block
    }

    /// The size in bytes of one block, which is one texel unless the format is compressed.
    pub fn block_bytes(self) -> u32 {
        self.info().bytes
    }

    /// Whether the format stores compressed blocks.
    pub fn is_compressed(self) -> bool {
        self.info().pixel.is_none()
    }

    /// Whether the format holds colour, rather than depth or stencil.
    pub fn is_color(self) -> bool {
        !self.has_depth() && !self.has_stencil()
    }

    /// Whether the format holds depth.
    pub fn has_depth(self) -> bool {
        matches!(self.info().class, Class::Depth | Class::DepthStencil)
    }

    /// Whether the format holds stencil.
    pub fn has_stencil(self) -> bool {
        matches!(self.info().class, Class::Stencil | Class::DepthStencil)
    }

    /// Whether the format's colour is sRGB-encoded. Sampling decodes it, and clears, draws and blits encode it.
    pub fn is_srgb(self) -> bool {
        self.info().class == Class::Srgb
    }

    /// Whether shaders see the format's colour as integers.
    pub fn is_integer(self) -> bool {
        matches!(self.info().class, Class::Int | Class::Uint)
    }

    #[inline]
    pub(crate) fn info(self) -> &'static Info {
        &table::FORMATS[self as usize].1
    }

    /// Whether it can be a target only where the driver chooses to allow that.
    pub(crate) fn is_optional_target(self) -> bool {
        let needs = self.info().render.unwrap_or_default();
        needs.iter().any(|need| matches!(need, Prerequisite::SignedTargets | Prerequisite::RgbTargets))
    }

    /// The bytes of one row of blocks, and how many such rows there are.
    pub(crate) fn rows(self, width: u32, height: u32) -> (u64, u64) {
        let Info { block, bytes, .. } = *self.info();
        (u64::from(width.div_ceil(block.0)) * u64::from(bytes), height.div_ceil(block.1).into())
    }

    /// Saturates, so that it can be compared with a limit.
    pub(crate) fn byte_len(self, [width, height, depth]: [u32; 3]) -> u64 {
        let (row, rows) = self.rows(width, height);
        row.saturating_mul(rows).saturating_mul(depth.into())
    }

    /// How many channels a colour format has, and the bytes of each, unless they are packed.
    pub(crate) fn channels(self) -> Option<(usize, usize)> {
        let (_, pixel_type) = self.info().pixel.filter(|_| self.is_color())?;
        let count = self.channel_count() as usize;
        let is_packed = !matches!(pixel_type, gl::BYTE..=gl::FLOAT | gl::HALF_FLOAT);
        (!is_packed).then(|| (count, self.block_bytes() as usize / count))
    }

    /// What the address of its texels must be a multiple of.
    pub(crate) fn alignment(self) -> usize {
        match self.channels() {
            Some((_, bytes)) => bytes,
            None if self.is_compressed() => 1,
            None => (self.block_bytes() as usize).min(4),
        }
    }

    /// What a shader reads from it.
    #[inline]
    pub(crate) fn scalar(self) -> Scalar {
        match self.info().class {
            Class::Int => Scalar::Int,
            Class::Uint | Class::Stencil => Scalar::Uint,
            _ => Scalar::Float,
        }
    }

    /// The format and type that ES 2.0 takes, where the format is the internal format too.
    pub(crate) fn unsized_pixel(self) -> Option<(GLenum, GLenum)> {
        let (format, pixel_type) = self.info().pixel?;
        let format = match format {
            gl::RGB if self.is_srgb() => gl::SRGB_EXT,
            gl::RGBA if self.is_srgb() => gl::SRGB_ALPHA_EXT,
            _ => format,
        };
        Some((format, if pixel_type == gl::HALF_FLOAT { gl::HALF_FLOAT_OES } else { pixel_type }))
    }
}
