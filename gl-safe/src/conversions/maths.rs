//! The vectors and matrices of other crates, each by way of the array that it converts to and from.

use crate::block::{Block, Layout, Options, Reader, Rules, Writer};
use crate::data_type::DataType;
use crate::program::UniformValue;
use crate::sealed::Private;
use crate::vertex::{AttributeType, Form};

macro_rules! values {
    ($into:path, $from:path: $($type:ty = $array:ty),* $(,)?) => {$(
        impl UniformValue for $type {
            const DATA_TYPE: DataType = <$array>::DATA_TYPE;
            type Raw = <$array as UniformValue>::Raw;

            #[inline]
            fn raw(self, private: Private) -> Self::Raw {
                <$array>::raw($into(self), private)
            }
        }

        impl Block for $type {
            fn layout(rules: Rules, options: Options) -> Layout {
                <$array>::layout(rules, options)
            }

            fn write(&self, writer: Writer<'_>) {
                <$array as Block>::write(&$into(*self), writer);
            }

            fn read(reader: Reader<'_>) -> Self {
                $from(<$array as Block>::read(reader))
            }
        }
    )*};
}

/// For those whose memory starts as the array's does.
macro_rules! attributes {
    ($($type:ty = $array:ty),* $(,)?) => {$(
        impl AttributeType for $type {
            const FORM: Private<Form> = <$array>::FORM;
        }
    )*};
}

macro_rules! both {
    ($into:path, $from:path: $($list:tt)*) => {
        values!($into, $from: $($list)*);
        attributes!($($list)*);
    };
}

#[cfg(feature = "glam")]
mod for_glam {
    use glam::*;

    use super::*;

    trait Columns {
        type Array;

        fn to_columns(self) -> Self::Array;

        fn from_columns(columns: Self::Array) -> Self;
    }

    macro_rules! matrices {
        ($($type:ty = $array:ty),*) => {$(
            impl Columns for $type {
                type Array = $array;

                #[inline]
                fn to_columns(self) -> $array {
                    self.to_cols_array_2d()
                }

                fn from_columns(columns: $array) -> Self {
                    Self::from_cols_array_2d(&columns)
                }
            }

            values!(Columns::to_columns, Columns::from_columns: $type = $array);
        )*};
    }

    both!(Into::into, From::from:
        Vec2 = [f32; 2], Vec3 = [f32; 3], Vec3A = [f32; 3], Vec4 = [f32; 4],
        IVec2 = [i32; 2], IVec3 = [i32; 3], IVec4 = [i32; 4], UVec2 = [u32; 2], UVec3 = [u32; 3], UVec4 = [u32; 4],
    );
    both!(Into::into, Quat::from_array: Quat = [f32; 4]);
    both!(Into::into, From::from: DVec2 = [f64; 2], DVec3 = [f64; 3], DVec4 = [f64; 4]);
    values!(Into::into, From::from: BVec2 = [bool; 2], BVec3 = [bool; 3], BVec4 = [bool; 4],
    );
    matrices!(Mat2 = [[f32; 2]; 2], Mat3 = [[f32; 3]; 3], Mat3A = [[f32; 3]; 3], Mat4 = [[f32; 4]; 4]);
    matrices!(DMat2 = [[f64; 2]; 2], DMat3 = [[f64; 3]; 3], DMat4 = [[f64; 4]; 4]);
    attributes!(Mat2 = [[f32; 2]; 2], Mat3 = [[f32; 3]; 3], Mat3A = [[f32; 4]; 3], Mat4 = [[f32; 4]; 4]);
}

#[cfg(feature = "mint")]
mod for_mint {
    use mint::*;

    use super::*;

    macro_rules! vectors {
        ($($scalar:ty),*) => {$(
            both!(Into::into, From::from:
                Vector2<$scalar> = [$scalar; 2], Vector3<$scalar> = [$scalar; 3], Vector4<$scalar> = [$scalar; 4],
                Point2<$scalar> = [$scalar; 2], Point3<$scalar> = [$scalar; 3],
            );
        )*};
    }

    vectors!(f32, i32, u32);
    // mint names a matrix by its rows and then its columns, and GLSL the other way round.
    both!(Into::into, From::from:
        Quaternion<f32> = [f32; 4],
        ColumnMatrix2<f32> = [[f32; 2]; 2], ColumnMatrix2x3<f32> = [[f32; 2]; 3], ColumnMatrix2x4<f32> = [[f32; 2]; 4],
        ColumnMatrix3x2<f32> = [[f32; 3]; 2], ColumnMatrix3<f32> = [[f32; 3]; 3], ColumnMatrix3x4<f32> = [[f32; 3]; 4],
        ColumnMatrix4x2<f32> = [[f32; 4]; 2], ColumnMatrix4x3<f32> = [[f32; 4]; 3], ColumnMatrix4<f32> = [[f32; 4]; 4],
    );
}
