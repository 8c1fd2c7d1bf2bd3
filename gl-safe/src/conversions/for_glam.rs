//! glam's types, for each of its versions that has a cargo feature.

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

macro_rules! version {
    ($feature:literal, $glam:ident) => {
        #[cfg(feature = $feature)]
        const _: () = {
            use $glam::*;

            both!(Into::into, From::from:
                Vec2 = [f32; 2], Vec3 = [f32; 3], Vec3A = [f32; 3], Vec4 = [f32; 4],
                IVec2 = [i32; 2], IVec3 = [i32; 3], IVec4 = [i32; 4], UVec2 = [u32; 2], UVec3 = [u32; 3], UVec4 = [u32; 4],
            );
            both!(Into::into, Quat::from_array: Quat = [f32; 4]);
            both!(Into::into, From::from: DVec2 = [f64; 2], DVec3 = [f64; 3], DVec4 = [f64; 4]);
            values!(Into::into, From::from: BVec2 = [bool; 2], BVec3 = [bool; 3], BVec4 = [bool; 4]);
            matrices!(Mat2 = [[f32; 2]; 2], Mat3 = [[f32; 3]; 3], Mat3A = [[f32; 3]; 3], Mat4 = [[f32; 4]; 4]);
            matrices!(DMat2 = [[f64; 2]; 2], DMat3 = [[f64; 3]; 3], DMat4 = [[f64; 4]; 4]);
            attributes!(Mat2 = [[f32; 2]; 2], Mat3 = [[f32; 3]; 3], Mat3A = [[f32; 4]; 3], Mat4 = [[f32; 4]; 4]);
        };
    };
}

version!("glam", glam);
version!("glam-0-30", glam_0_30);
version!("glam-0-31", glam_0_31);
version!("glam-0-32", glam_0_32);
version!("glam-0-33", glam_0_33);
