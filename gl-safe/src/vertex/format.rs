//! How the bytes of one attribute are read.

use gl_sys::gl::{self, types::GLenum};

use super::AttributeType;
use crate::catalog::{Feature, Id};
use crate::context::Gl;
use crate::data_type::{DataType, Numbers, Scalar};
use crate::error::Error;

/// What each number of an attribute is stored as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Component {
    #[doc(alias = "GL_BYTE")]
    I8,
    #[doc(alias = "GL_UNSIGNED_BYTE")]
    U8,
    #[doc(alias = "GL_SHORT")]
    I16,
    #[doc(alias = "GL_UNSIGNED_SHORT")]
    U16,
    #[doc(alias = "GL_INT")]
    I32,
    #[doc(alias = "GL_UNSIGNED_INT")]
    U32,
    /// It needs [`Feature::HalfAttributes`].
    #[doc(alias = "GL_HALF_FLOAT")]
    F16,
    #[doc(alias = "GL_FLOAT")]
    F32,
    /// On desktop GL it can feed a float. To feed a double, it needs [`Feature::DoubleAttributes`].
    #[doc(alias = "GL_DOUBLE")]
    F64,
    /// An `i32` with 16 bits after the point. It needs [`Feature::FixedPointAttributes`].
    #[doc(alias = "GL_FIXED")]
    Fixed,
    /// Four signed numbers in one `u32`: three of 10 bits from the bottom, and one of 2. It needs
    /// [`Feature::PackedAttributes`].
    #[doc(alias = "GL_INT_2_10_10_10_REV")]
    PackedI10,
    /// Four unsigned numbers, laid out as `PackedI10` is.
    #[doc(alias = "GL_UNSIGNED_INT_2_10_10_10_REV")]
    PackedU10,
    /// Three unsigned floats in one `u32`, of 11, 11 and 10 bits from the bottom. It needs
    /// [`Feature::PackedFloatAttributes`].
    #[doc(alias = "GL_UNSIGNED_INT_10F_11F_11F_REV")]
    PackedF11,
}

impl Component {
    pub(super) fn gl_name(self) -> GLenum {
        match self {
            Self::I8 => gl::BYTE,
            Self::U8 => gl::UNSIGNED_BYTE,
            Self::I16 => gl::SHORT,
            Self::U16 => gl::UNSIGNED_SHORT,
            Self::I32 => gl::INT,
            Self::U32 => gl::UNSIGNED_INT,
            Self::F16 => gl::HALF_FLOAT,
            Self::F32 => gl::FLOAT,
            Self::F64 => gl::DOUBLE,
            Self::Fixed => gl::FIXED,
            Self::PackedI10 => gl::INT_2_10_10_10_REV,
            Self::PackedU10 => gl::UNSIGNED_INT_2_10_10_10_REV,
            Self::PackedF11 => gl::UNSIGNED_INT_10F_11F_11F_REV,
        }
    }

    /// The bytes of one number, or of all that are packed together.
    pub(super) fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 | Self::F16 => 2,
            Self::F64 => 8,
            _ => 4,
        }
    }

    /// How many numbers share its bytes, if it is packed.
    pub(super) fn packed_rows(self) -> Option<usize> {
        match self {
            Self::PackedI10 | Self::PackedU10 => Some(4),
            Self::PackedF11 => Some(3),
            _ => None,
        }
    }
}

/// The type of an attribute, as a value: a scalar, a vector, or several columns for a matrix or an array.
///
/// A float input takes any of them, an integer input takes integers of its own sign, and a double input takes doubles.
///
/// An `int` input takes `U8` and `U16` too, such as the joints of a model, except from a
/// [`StreamBuffer`](crate::StreamBuffer). GL leaves that undefined, so the vertex array keeps a signed copy, and the first
/// draw after the buffer has changed waits for the GPU. A `uint` input needs no copy.
///
/// ```
/// use gl_safe::{AttributeFormat, Component};
///
/// let color = AttributeFormat::new(Component::U8, 4).normalized();
/// assert_eq!(AttributeFormat::new(Component::F32, 4).columns(4), AttributeFormat::of::<[[f32; 4]; 4]>());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct AttributeFormat {
    pub(super) component: Component,
    pub(super) rows: usize,
    pub(super) columns: usize,
    pub(super) is_normalized: bool,
    pub(super) is_bgra: bool,
}

impl AttributeFormat {
    /// The format of a vector of 1 to 4 numbers. A packed one has exactly the numbers that it packs.
    pub const fn new(component: Component, count: usize) -> Self {
        Self { component, rows: count, columns: 1, is_normalized: false, is_bgra: false }
    }

    /// The format of a Rust type, such as `[f32; 3]`.
    pub const fn of<T: AttributeType>() -> Self {
        T::FORM.0.format()
    }

    /// Repeats the vector with no gap, for the columns of a matrix or the elements of an array. Each takes a location.
    pub const fn columns(self, columns: usize) -> Self {
        Self { columns, ..self }
    }

    /// Maps the attribute's integers to 0 to 1, or to -1 to 1.
    pub const fn normalized(self) -> Self {
        Self { is_normalized: true, ..self }
    }

    /// Reads four `U8` or 10-10-10-2 numbers as a normalised colour with blue first. It needs
    /// [`Feature::BgraAttributes`].
    pub const fn bgra(self) -> Self {
        Self { is_bgra: true, ..self.normalized() }
    }

    /// The size of the attribute in bytes, with all its columns.
    pub fn size(self) -> usize {
        self.column_size().saturating_mul(self.columns)
    }

    pub(super) fn column_size(self) -> usize {
        let numbers = if self.component.packed_rows().is_some() { 1 } else { self.rows };
        self.component.size().saturating_mul(numbers)
    }

    /// Whether GL has it on any context.
    pub(super) fn exists(self) -> bool {
        let can_be_bgra = matches!(self.component, Component::U8 | Component::PackedI10 | Component::PackedU10);
        (1..=4).contains(&self.rows)
            && self.columns > 0
            && self.component.packed_rows().is_none_or(|rows| rows == self.rows)
            && (!self.is_bgra || (can_be_bgra && self.rows == 4))
    }

    /// What a shader can read it as with no conversion.
    pub(super) fn data_type(self) -> DataType {
        DataType::numeric(self.scalar(), self.columns, self.rows)
    }

    /// Whether each of its columns can be one of this type.
    pub(super) fn feeds(self, input: Numbers) -> bool {
        // GL fills a short column up as it does a position, which no matrix means, and leaves doubles undefined.
        let needs_every_row = input.columns > 1 || input.scalar == Scalar::Double;
        (input.scalar == Scalar::Float || input.scalar == self.scalar() || self.is_widened_for(input.scalar))
            && (self.rows >= input.rows || !needs_every_row)
    }

    /// Whether an input of this kind reads it from a copy with a signed type.
    pub(super) fn is_widened_for(self, input: Scalar) -> bool {
        input == Scalar::Int && !self.is_normalized && matches!(self.component, Component::U8 | Component::U16)
    }

    pub(super) fn require(self, gl: Gl<'_>, input: Scalar) -> Result<(), Error> {
        gl.require(match self.component {
            Component::F16 => Feature::HalfAttributes,
            Component::I32 | Component::U32 => Feature::WideAttributes,
            Component::F64 if input == Scalar::Double || !gl.has(Id::Desktop) => Feature::DoubleAttributes,
            Component::Fixed => Feature::FixedPointAttributes,
            Component::PackedI10 | Component::PackedU10 => Feature::PackedAttributes,
            Component::PackedF11 => Feature::PackedFloatAttributes,
            _ => Feature::VertexArrays,
        })?;
        gl.context().require_needed([(self.is_bgra, Feature::BgraAttributes)])
    }

    fn scalar(self) -> Scalar {
        match self.component {
            _ if self.is_normalized => Scalar::Float,
            Component::I8 | Component::I16 | Component::I32 => Scalar::Int,
            Component::U8 | Component::U16 | Component::U32 => Scalar::Uint,
            Component::F64 => Scalar::Double,
            _ => Scalar::Float,
        }
    }
}
