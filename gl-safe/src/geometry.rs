//! Small values that several parts share.

use std::ops::{Bound, Range, RangeBounds};

use gl_sys::gl::{self, types::GLenum};

use crate::context::Handle;
use crate::error::Error;

/// A rectangle of pixels. As everywhere in GL, `y` counts from the first row, which a window shows at the bottom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub struct Rect {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

impl Rect {
    /// Creates a rectangle from its corner and its size.
    pub const fn new(x: u32, y: u32, width: u32, height: u32) -> Self {
        Self { x, y, width, height }
    }

    pub(crate) fn check_inside(self, object: &Handle, width: u32, height: u32) -> Result<(), Error> {
        object.check_range("columns", self.x.into(), self.width.into(), width.into())?;
        object.check_range("rows", self.y.into(), self.height.into(), height.into())
    }

    #[inline]
    pub(crate) fn clipped(self, width: u32, height: u32) -> Self {
        let x = self.x.min(width);
        let y = self.y.min(height);
        Self { x, y, width: self.width.min(width - x), height: self.height.min(height - y) }
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        let meets = |start: u32, len: u32, other_start: u32, other_len: u32| {
            start.max(other_start) < start.saturating_add(len).min(other_start.saturating_add(other_len))
        };
        meets(self.x, self.width, other.x, other.width) && meets(self.y, self.height, other.y, other.height)
    }

    /// For one whose numbers have been checked against a size or a limit.
    #[inline]
    pub(crate) fn signed(self) -> [i32; 4] {
        [self.x, self.y, self.width, self.height].map(|value| value.try_into().unwrap_or(i32::MAX))
    }
}

/// A test of a new value against a stored one, for depth, stencil and shadow samplers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Compare {
    #[doc(alias = "GL_NEVER")]
    Never,
    #[doc(alias = "GL_LESS")]
    Less,
    #[doc(alias = "GL_EQUAL")]
    Equal,
    #[doc(alias = "GL_LEQUAL")]
    LessOrEqual,
    #[doc(alias = "GL_GREATER")]
    Greater,
    #[doc(alias = "GL_NOTEQUAL")]
    NotEqual,
    #[doc(alias = "GL_GEQUAL")]
    GreaterOrEqual,
    #[doc(alias = "GL_ALWAYS")]
    Always,
}

impl Compare {
    pub(crate) fn gl_name(self) -> GLenum {
        // GL numbers them in this order.
        gl::NEVER + self as GLenum
    }
}

/// Gives an open range its ends. `next` saturates, so that a later check refuses what would overflow.
pub(crate) fn resolve_range<T: Copy + Default>(bounds: &impl RangeBounds<T>, len: T, next: fn(T) -> T) -> Range<T> {
    let start = match bounds.start_bound() {
        Bound::Included(&start) => start,
        Bound::Excluded(&start) => next(start),
        Bound::Unbounded => T::default(),
    };
    let end = match bounds.end_bound() {
        Bound::Included(&end) => next(end),
        Bound::Excluded(&end) => end,
        Bound::Unbounded => len,
    };
    start..end
}
