use bytemuck::Pod;
use gl_sys::gl::{self, types::GLenum};

use crate::data_type::Scalar;
use crate::sealed::Private;

/// A struct whose fields are the inputs of a vertex shader, matched by name.
///
/// Derive it. `#[vertex(normalized)]` maps an integer field to 0 to 1, or to -1 to 1; `#[vertex(name = "…")]` renames a
/// field; `#[vertex(skip)]` leaves one out, such as padding. Other integers are given to an integer input as they are,
/// and to a float input as floats. A wrong implementation by hand is an error when the vertex array is built.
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
    pub(crate) name: &'static str,
    pub(crate) offset: usize,
    pub(crate) form: Form,
    pub(crate) is_normalized: bool,
}

impl Attribute {
    /// A field of type `T`, which starts `offset` bytes into its vertex.
    pub const fn new<T: AttributeType>(name: &'static str, offset: usize) -> Self {
        Self { name, offset, form: T::FORM.0, is_normalized: false }
    }

    /// Maps its integers to 0 to 1, or to -1 to 1.
    #[must_use]
    pub const fn normalized(self) -> Self {
        Self { is_normalized: true, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub(crate) component: GLenum,
    pub(crate) component_size: usize,
    /// What a shader can read it as without conversion.
    pub(crate) scalar: Scalar,
    /// 0 for a scalar.
    rows: usize,
    /// Each takes a location.
    pub(crate) columns: usize,
}

impl Form {
    pub(crate) fn rows(self) -> usize {
        self.rows.max(1)
    }
}

/// The type of a field of a [`Vertex`]: an integer of up to 32 bits or an `f32`, an array of up to four of those, or an
/// array of such arrays for a matrix.
///
/// With their cargo features, so are `half::f16` and the vectors and matrices of `glam` and `mint`. It cannot be
/// implemented outside this crate.
pub trait AttributeType {
    #[doc(hidden)]
    const FORM: Private<Form>;
}

macro_rules! components {
    ($($type:ty: $name:ident $scalar:ident),*) => {$(
        impl AttributeType for $type {
            const FORM: Private<Form> =
                Private(Form { component: gl::$name, component_size: size_of::<Self>(), scalar: Scalar::$scalar, rows: 0, columns: 1 });
        }
    )*};
}

components!(i8: BYTE Int, i16: SHORT Int, i32: INT Int, f32: FLOAT Float);
components!(u8: UNSIGNED_BYTE Uint, u16: UNSIGNED_SHORT Uint, u32: UNSIGNED_INT Uint);
#[cfg(feature = "half")]
components!(half::f16: HALF_FLOAT Float);

impl<T: AttributeType, const N: usize> AttributeType for [T; N] {
    const FORM: Private<Form> = Private(match T::FORM.0 {
        form if form.rows == 0 && N > 0 => Form { rows: N, ..form },
        form => Form { columns: form.columns * N, ..form },
    });
}
