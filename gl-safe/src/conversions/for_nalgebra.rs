//! nalgebra's types, for each of its versions that has a cargo feature.

macro_rules! vectors {
    ($($scalar:ty),*) => {$(
        both!(Into::into, From::from:
            Vector2<$scalar> = [$scalar; 2], Vector3<$scalar> = [$scalar; 3], Vector4<$scalar> = [$scalar; 4],
            Point2<$scalar> = [$scalar; 2], Point3<$scalar> = [$scalar; 3], Point4<$scalar> = [$scalar; 4],
        );
    )*};
}

// nalgebra names a matrix by its rows and then its columns, and GLSL the other way round.
macro_rules! matrices {
    ($($scalar:ty),*) => {$(
        both!(Into::into, From::from:
            Matrix2<$scalar> = [[$scalar; 2]; 2], Matrix2x3<$scalar> = [[$scalar; 2]; 3], Matrix2x4<$scalar> = [[$scalar; 2]; 4],
            Matrix3x2<$scalar> = [[$scalar; 3]; 2], Matrix3<$scalar> = [[$scalar; 3]; 3], Matrix3x4<$scalar> = [[$scalar; 3]; 4],
            Matrix4x2<$scalar> = [[$scalar; 4]; 2], Matrix4x3<$scalar> = [[$scalar; 4]; 3], Matrix4<$scalar> = [[$scalar; 4]; 4],
        );
    )*};
}

macro_rules! version {
    ($feature:literal, $nalgebra:ident) => {
        #[cfg(feature = $feature)]
        const _: () = {
            use $nalgebra::*;

            #[inline]
            fn coordinates(quaternion: Quaternion<f32>) -> [f32; 4] {
                quaternion.coords.into()
            }

            vectors!(f32, f64, i32, u32);
            matrices!(f32, f64);
    both!(coordinates, From::from: Quaternion<f32> = [f32; 4]);
        };
    };
}

version!("nalgebra-0-33", nalgebra_0_33);
version!("nalgebra-0-34", nalgebra_0_34);
version!("nalgebra-0-35", nalgebra_0_35);
