use bytemuck::Pod;

use super::{AttributeFormat, Component};
use crate::sealed::Private;

/// A struct whose fields are the inputs of a vertex shader, matched by name.
///
/// Derive it. `#[vertex(normalized)]` maps an integer field to 0 to 1, or to -1 to 1; `#[vertex(packed)]` reads a `u32`
/// or an `i32` as 10-10-10-2; `#[vertex(name = "…")]` renames a field; `#[vertex(skip)]` leaves one out, such as padding.
/// Other integers are given to an integer input as they are, and to a float input as floats. A wrong implementation by
/// hand is an error when the vertex array is built.
///
/// Write the derive with its path, as below, and your own struct can be called `Vertex` too. For a layout that is known
/// only at run time, or for another crate's type, use a [`VertexLayout`](crate::VertexLayout).
///
/// ```
/// use bytemuck::{Pod, Zeroable};
///
/// #[derive(Clone, Copy, Pod, Zeroable, gl_safe::Vertex)]
/// #[repr(C)]
/// struct Sprite {
///     #[vertex(name = "a_transform")]
///     transform: [[f32; 3]; 3],
///     #[vertex(normalized)]
///     color: [u8; 4],
/// }
/// ```
pub trait Vertex: Pod {
    /// Its fields.
    const ATTRIBUTES: &'static [Attribute];
}

/// One field of a [`Vertex`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Attribute {
    pub(super) name: &'static str,
    pub(super) offset: usize,
    pub(super) format: AttributeFormat,
}

impl Attribute {
    /// Describes a field of type `T`, which starts `offset` bytes into its vertex.
    pub const fn new<T: AttributeType>(name: &'static str, offset: usize) -> Self {
        Self { name, offset, format: AttributeFormat::of::<T>() }
    }

    /// Maps the attribute's integers to 0 to 1, or to -1 to 1.
    #[must_use]
    pub const fn normalized(self) -> Self {
        Self { format: self.format.normalized(), ..self }
    }

    /// Reads a `u32` as [`Component::PackedU10`], or an `i32` as [`Component::PackedI10`]. On any other field it is an
    /// error when the vertex array is built.
    #[must_use]
    pub const fn packed(self) -> Self {
        let (component, rows) = match (self.format.component, self.format.rows) {
            (Component::U32, 1) => (Component::PackedU10, 4),
            (Component::I32, 1) => (Component::PackedI10, 4),
            (other, _) => (other, 0),
        };
        Self { format: AttributeFormat { component, rows, ..self.format }, ..self }
    }
}

/// A Rust type, as far as its nested arrays have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    component: Component,
    /// 0 for a scalar.
    rows: usize,
    columns: usize,
}

impl Form {
    pub(super) const fn format(self) -> AttributeFormat {
        AttributeFormat::new(self.component, if self.rows == 0 { 1 } else { self.rows }).columns(self.columns)
    }
}

/// The type of a field of a [`Vertex`]: an integer of up to 32 bits, an `f32` or an `f64`, an array of up to four of those, or an
/// array of such arrays for a matrix.
///
/// With their cargo features, so are `half::f16` and the vectors and matrices of glam, nalgebra and mint. It cannot be
/// implemented outside this crate.
pub trait AttributeType {
    #[doc(hidden)]
    const FORM: Private<Form>;
}

macro_rules! components {
    ($($type:ty: $component:ident),*) => {$(
        impl AttributeType for $type {
            const FORM: Private<Form> = Private(Form { component: Component::$component, rows: 0, columns: 1 });
        }
    )*};
}

components!(i8: I8, i16: I16, i32: I32, u8: U8, u16: U16, u32: U32, f32: F32, f64: F64);
#[cfg(feature = "half")]
components!(half::f16: F16);

impl<T: AttributeType, const N: usize> AttributeType for [T; N] {
    const FORM: Private<Form> = Private(match T::FORM.0 {
        form if form.rows == 0 && N > 0 => Form { rows: N, ..form },
        form => Form { columns: form.columns * N, ..form },
    });
}
