//! mint's types.

use mint::*;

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
