use bytemuck::Pod;

use crate::data_type::{DataType, Scalar};
use crate::sealed::Private;

/// A Rust type that a uniform can be set from.
///
/// | Rust | GLSL |
/// |---|---|
/// | `f32`, `f64`, `i32`, `u32`, `bool` | `float`, `double`, `int`, `uint`, `bool` |
/// | `i64`, `u64` | `int64_t`, `uint64_t` |
/// | 2 to 4 of those, such as `[f32; 3]` | a vector |
/// | 2 to 4 columns, such as `[[f32; 3]; 4]` | a matrix, here `mat4x3` |
///
/// With their cargo features, the vectors and matrices of glam, nalgebra and mint are uniforms too. It cannot be implemented
/// outside this crate.
pub trait UniformValue: Copy {
    /// Its type in a shader.
    const DATA_TYPE: DataType;

    /// What GL reads. Its size is checked against `DATA_TYPE`.
    #[doc(hidden)]
    type Raw: Pod;

    #[doc(hidden)]
    fn raw(self, _: Private) -> Self::Raw;

    /// `None` where the values must be converted.
    #[doc(hidden)]
    fn raw_slice(_values: &[Self], _: Private) -> Option<&[Self::Raw]> {
        None
    }
}

macro_rules! plain {
    ($($type:ty: $scalar:ident $columns:literal x $rows:literal),*) => {$(
        impl UniformValue for $type {
            const DATA_TYPE: DataType = DataType::numeric(Scalar::$scalar, $columns, $rows);
            type Raw = Self;

            #[inline]
            fn raw(self, _: Private) -> Self {
                self
            }

            #[inline]
            fn raw_slice(values: &[Self], _: Private) -> Option<&[Self]> {
                Some(values)
            }
        }
    )*};
}

macro_rules! vectors {
    ($($type:ident $scalar:ident),*) => {$(
        plain!($type: $scalar 1 x 1, [$type; 2]: $scalar 1 x 2, [$type; 3]: $scalar 1 x 3, [$type; 4]: $scalar 1 x 4);
    )*};
}

macro_rules! matrices {
    ($type:ident $scalar:ident: $($columns:literal),*) => {$(
        plain!([[$type; 2]; $columns]: $scalar $columns x 2, [[$type; 3]; $columns]: $scalar $columns x 3);
        plain!([[$type; 4]; $columns]: $scalar $columns x 4);
    )*};
}

macro_rules! bool_vectors {
    ($($rows:literal),*) => {$(
        impl UniformValue for [bool; $rows] {
            const DATA_TYPE: DataType = DataType::numeric(Scalar::Bool, 1, $rows);
            type Raw = [i32; $rows];

            fn raw(self, _: Private) -> Self::Raw {
                self.map(i32::from)
            }
        }
    )*};
}

vectors!(f32 Float, f64 Double, i32 Int, u32 Uint, i64 Int64, u64 Uint64);
matrices!(f32 Float: 2, 3, 4);
matrices!(f64 Double: 2, 3, 4);
bool_vectors!(2, 3, 4);

impl UniformValue for bool {
    const DATA_TYPE: DataType = DataType::numeric(Scalar::Bool, 1, 1);
    type Raw = i32;

    fn raw(self, _: Private) -> i32 {
        self.into()
    }
}
