//! Setting uniforms.

use wasm_bindgen::JsValue;

use super::commands::commands;
use super::context::{Context, Outcome};
use super::js::{Js, methods};
use super::memory::input;
use super::names::ObjectKind::UniformLocation;

impl Context {
    /// GL ignores the location -1.
    #[inline(always)]
    fn at_location(&self, location: i32, set: impl FnOnce(&JsValue)) -> Outcome {
        match self.object(UniformLocation, location as u32) {
            Err(_) if location == -1 => Ok(()),
            found => found.map(|location| set(&location)),
        }
    }
}

macro_rules! uniforms {
    (
        { $($one:ident $set_one:ident, $many:ident $set_many:ident: $type:ty [$($component:ident)+];)* }
        { $($matrix:ident $set_matrix:ident: $len:literal;)* }
    ) => {
        methods! {
            $($set_one(location: &JsValue, $($component: $type),+);)*
            $($set_many(location: &JsValue, values: &[$type]);)*
            $($set_matrix(location: &JsValue, is_transposed: u8, values: &[f32]);)*
        }

        commands! {
            $(fn $one(context, location: i32, $($component: $type),+) {
                context.at_location(location, |location| context.js.$set_one(location, $($component),+))
            })*

            $(fn $many(context, location: i32, count: i32, values: *const $type) {
                let rows = [$(stringify!($component)),+].len() as i32;
                // SAFETY: the caller gives `count` vectors.
                match *unsafe { input(values, count.saturating_mul(rows)) }? {
                    // WebGL refuses an empty array.
                    [] => Ok(()),
                    // Numbers are much quicker to pass than an array.
                    [$($component),+] => context.at_location(location, |location| context.js.$set_one(location, $($component),+)),
                    ref values => context.at_location(location, |location| context.js.$set_many(location, values)),
                }
            })*

            $(fn $matrix(context, location: i32, count: i32, is_transposed: u8, values: *const f32) {
                // SAFETY: the caller gives `count` matrices.
                match unsafe { input(values, count.saturating_mul($len)) }? {
                    [] => Ok(()),
                    values => context.at_location(location, |location| context.js.$set_matrix(location, is_transposed, values)),
                }
            })*
        }
    };
}

uniforms! {
    {
        Uniform1f uniform1f, Uniform1fv uniform1fv: f32 [x];
        Uniform2f uniform2f, Uniform2fv uniform2fv: f32 [x y];
        Uniform3f uniform3f, Uniform3fv uniform3fv: f32 [x y z];
        Uniform4f uniform4f, Uniform4fv uniform4fv: f32 [x y z w];
        Uniform1i uniform1i, Uniform1iv uniform1iv: i32 [x];
        Uniform2i uniform2i, Uniform2iv uniform2iv: i32 [x y];
        Uniform3i uniform3i, Uniform3iv uniform3iv: i32 [x y z];
        Uniform4i uniform4i, Uniform4iv uniform4iv: i32 [x y z w];
        Uniform1ui uniform1ui, Uniform1uiv uniform1uiv: u32 [x];
        Uniform2ui uniform2ui, Uniform2uiv uniform2uiv: u32 [x y];
        Uniform3ui uniform3ui, Uniform3uiv uniform3uiv: u32 [x y z];
        Uniform4ui uniform4ui, Uniform4uiv uniform4uiv: u32 [x y z w];
    }
    {
        UniformMatrix2fv uniformMatrix2fv: 4;
        UniformMatrix3fv uniformMatrix3fv: 9;
        UniformMatrix4fv uniformMatrix4fv: 16;
        UniformMatrix2x3fv uniformMatrix2x3fv: 6;
        UniformMatrix2x4fv uniformMatrix2x4fv: 8;
        UniformMatrix3x2fv uniformMatrix3x2fv: 6;
        UniformMatrix3x4fv uniformMatrix3x4fv: 12;
        UniformMatrix4x2fv uniformMatrix4x2fv: 8;
        UniformMatrix4x3fv uniformMatrix4x3fv: 12;
    }
}
