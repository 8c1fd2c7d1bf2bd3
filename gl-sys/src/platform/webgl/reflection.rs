//! Asking about shaders and programs.

use alloc::string::String;
use core::ffi::c_char;

use js_sys::Array;
use wasm_bindgen::JsValue;

use super::commands::commands;
use super::context::Context;
use super::js::{ActiveInfo, Js, Precision, methods};
use super::memory::{Output, TextOutput, input, number, text, write_optional};
use super::names::ObjectKind::{Program, Shader, UniformLocation};
use super::programs::{is_possible_name, strings};
use crate::gl;

methods! {
    getShaderParameter(shader: &JsValue, name: u32) -> JsValue;
    getShaderInfoLog(shader: &JsValue) -> Option<String>;
    getShaderSource(shader: &JsValue) -> Option<String>;
    getShaderPrecisionFormat(stage: u32, kind: u32) -> Option<Precision>;
    getProgramParameter(program: &JsValue, name: u32) -> JsValue;
    getProgramInfoLog(program: &JsValue) -> Option<String>;
    getAttachedShaders(program: &JsValue) -> Option<Array>;
    getActiveAttrib(program: &JsValue, index: u32) -> Option<ActiveInfo>;
    getActiveUniform(program: &JsValue, index: u32) -> Option<ActiveInfo>;
    getTransformFeedbackVarying(program: &JsValue, index: u32) -> Option<ActiveInfo>;
    getAttribLocation(program: &JsValue, name: &str) -> i32;
    getFragDataLocation(program: &JsValue, name: &str) -> i32;
    getUniform(program: &JsValue, location: &JsValue) -> JsValue;
    getUniformIndices(program: &JsValue, names: &Array) -> JsValue;
    getActiveUniforms(program: &JsValue, indices: &[u32], name: u32) -> JsValue;
    getUniformBlockIndex(program: &JsValue, name: &str) -> u32;
    getActiveUniformBlockName(program: &JsValue, block: u32) -> Option<String>;
    getActiveUniformBlockParameter(program: &JsValue, block: u32, name: u32) -> JsValue;
}

type Describe = fn(&Js, &JsValue, u32) -> Option<ActiveInfo>;

/// WebGL has no lengths of strings. GL counts the terminator, unless there is no string.
fn length(text: Option<String>) -> usize {
    text.filter(|text| !text.is_empty()).map_or(0, |text| text.len() + 1)
}

impl Context {
    fn program_parameter(&self, program: &JsValue, name: u32) -> JsValue {
        let longest = |count: u32, name_at: &dyn Fn(u32) -> Option<String>| {
            let count = number(&self.js.getProgramParameter(program, count)) as u32;
            JsValue::from((0..count).map(|index| length(name_at(index))).max().unwrap_or(0))
        };
        let of_variables =
            |count, describe: Describe| longest(count, &|index| Some(describe(&self.js, program, index)?.name()));
        match name {
            gl::INFO_LOG_LENGTH => length(self.js.getProgramInfoLog(program)).into(),
            gl::ACTIVE_ATTRIBUTE_MAX_LENGTH => of_variables(gl::ACTIVE_ATTRIBUTES, Js::getActiveAttrib),
            gl::ACTIVE_UNIFORM_MAX_LENGTH => of_variables(gl::ACTIVE_UNIFORMS, Js::getActiveUniform),
            gl::TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH if self.is_webgl2 => {
                of_variables(gl::TRANSFORM_FEEDBACK_VARYINGS, Js::getTransformFeedbackVarying)
            }
            gl::ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH if self.is_webgl2 => {
                longest(gl::ACTIVE_UNIFORM_BLOCKS, &|index| self.js.getActiveUniformBlockName(program, index))
            }
            _ => self.js.getProgramParameter(program, name),
        }
    }
}

/// Adds the commands that describe a variable, and those that read a uniform, to some others.
macro_rules! with_families {
    ({ $($describe:ident: $method:ident;)* } { $($read:ident: $type:ty, $output:ident;)* } $($others:tt)*) => {
        commands! {
            $(fn $describe(
                context, program: u32, index: u32, room: i32, len: *mut i32, size: *mut i32, kind: *mut u32, bytes: *mut c_char
            ) {
                let Some(variable) = context.js.$method(&*context.object(Program, program)?, index) else { return Ok(()) };
                // SAFETY: the caller gives room for the name and for each number.
                unsafe {
                    write_optional(size, variable.size());
                    write_optional(kind, variable.data_type());
                    TextOutput { room, len, bytes }.write(&variable.name())
                }
            })*

            $(fn $read(context, program: u32, location: i32, values: *mut $type) {
                let location = context.object(UniformLocation, location as u32)?;
                let answer = context.js.getUniform(&*context.object(Program, program)?, &location);
                // SAFETY: the caller gives room for the uniform.
                unsafe { Output::$output(values.cast()).write(&answer) }
            })*

            $($others)*
        }
    };
}

with_families! {
    {
        GetActiveAttrib: getActiveAttrib;
        GetActiveUniform: getActiveUniform;
        GetTransformFeedbackVarying: getTransformFeedbackVarying;
    }
    {
        GetUniformfv: f32, Floats;
        GetUniformiv: i32, Integers;
        GetUniformuiv: u32, Integers;
    }

    fn GetShaderiv(context, shader: u32, name: u32, value: *mut i32) {
        let shader = context.object(Shader, shader)?;
        let answer = match name {
            gl::INFO_LOG_LENGTH => length(context.js.getShaderInfoLog(&shader)).into(),
            gl::SHADER_SOURCE_LENGTH => length(context.js.getShaderSource(&shader)).into(),
            _ => context.js.getShaderParameter(&shader, name),
        };
        // SAFETY: the caller gives room for the answer.
        unsafe { Output::Integers(value).write(&answer) }
    }

    fn GetShaderInfoLog(context, shader: u32, room: i32, len: *mut i32, bytes: *mut c_char) {
        let log = context.js.getShaderInfoLog(&*context.object(Shader, shader)?);
        // SAFETY: the caller gives this much room.
        unsafe { TextOutput { room, len, bytes }.write(&log.unwrap_or_default()) }
    }

    fn GetShaderSource(context, shader: u32, room: i32, len: *mut i32, bytes: *mut c_char) {
        let source = context.js.getShaderSource(&*context.object(Shader, shader)?);
        // SAFETY: the caller gives this much room.
        unsafe { TextOutput { room, len, bytes }.write(&source.unwrap_or_default()) }
    }

    fn GetShaderPrecisionFormat(context, stage: u32, kind: u32, range: *mut i32, precision: *mut i32) {
        if let Some(format) = context.js.getShaderPrecisionFormat(stage, kind) {
            // SAFETY: the caller gives room for both ends of the range, and for the precision.
            unsafe {
                write_optional(range.cast(), [format.rangeMin(), format.rangeMax()]);
                write_optional(precision, format.precision());
            }
        }
        Ok(())
    }

    fn GetProgramiv(context, program: u32, name: u32, value: *mut i32) {
        let answer = context.program_parameter(&*context.object(Program, program)?, name);
        // SAFETY: the caller gives room for the answer.
        unsafe { Output::Integers(value).write(&answer) }
    }

    fn GetProgramInfoLog(context, program: u32, room: i32, len: *mut i32, bytes: *mut c_char) {
        let log = context.js.getProgramInfoLog(&*context.object(Program, program)?);
        // SAFETY: the caller gives this much room.
        unsafe { TextOutput { room, len, bytes }.write(&log.unwrap_or_default()) }
    }

    fn GetAttachedShaders(context, program: u32, room: i32, count: *mut i32, shaders: *mut u32) {
        let attached = context.js.getAttachedShaders(&*context.object(Program, program)?).unwrap_or_default();
        let names: Array = attached.iter().map(|shader| JsValue::from(context.name_of(Shader, &shader))).collect();
        // SAFETY: the caller gives this much room, and room for the count.
        unsafe { write_optional(count, Output::Integers(shaders.cast()).write_at_most(&names, room.max(0) as u32) as i32) };
        Ok(())
    }

    fn GetAttribLocation(context, program: u32, name: *const c_char) -> i32 {
        // SAFETY: the caller gives a C string.
        let name = unsafe { text(name) };
        let program = context.object(Program, program)?;
        Ok(if is_possible_name(context, &name) { context.js.getAttribLocation(&program, &name) } else { -1 })
    }

    fn GetFragDataLocation(context, program: u32, name: *const c_char) -> i32 {
        // SAFETY: the caller gives a C string.
        let name = unsafe { text(name) };
        let program = context.object(Program, program)?;
        Ok(if is_possible_name(context, &name) { context.js.getFragDataLocation(&program, &name) } else { -1 })
    }

    fn GetUniformIndices(context, program: u32, count: i32, names: *const *const c_char, indices: *mut u32) {
        // SAFETY: the caller gives `count` C strings, and room for as many indices.
        unsafe {
            let answer = context.js.getUniformIndices(&*context.object(Program, program)?, &strings(names, count)?);
            Output::Integers(indices.cast()).write_at_most(&answer, count as u32);
        }
        Ok(())
    }

    fn GetActiveUniformsiv(context, program: u32, count: i32, indices: *const u32, name: u32, values: *mut i32) {
        let program = context.object(Program, program)?;
        // SAFETY: the caller gives `count` indices.
        let indices = unsafe { input(indices, count) }?;
        let name_length = |&index: &u32| JsValue::from(length(context.js.getActiveUniform(&program, index).map(|info| info.name())));
        let answer = match name {
            gl::UNIFORM_NAME_LENGTH => indices.iter().map(name_length).collect::<Array>().into(),
            _ => context.js.getActiveUniforms(&program, indices, name),
        };
        // SAFETY: the caller gives room for `count` values.
        unsafe { Output::Integers(values).write_at_most(&answer, count as u32) };
        Ok(())
    }

    fn GetUniformBlockIndex(context, program: u32, name: *const c_char) -> u32 {
        // SAFETY: the caller gives a C string.
        context.object(Program, program).map(|program| context.js.getUniformBlockIndex(&program, &unsafe { text(name) }))
    }

    fn GetActiveUniformBlockName(context, program: u32, block: u32, room: i32, len: *mut i32, bytes: *mut c_char) {
        let name = context.js.getActiveUniformBlockName(&*context.object(Program, program)?, block);
        // SAFETY: the caller gives this much room.
        unsafe { TextOutput { room, len, bytes }.write(&name.unwrap_or_default()) }
    }

    fn GetActiveUniformBlockiv(context, program: u32, block: u32, name: u32, values: *mut i32) {
        let program = context.object(Program, program)?;
        let answer = match name {
            gl::UNIFORM_BLOCK_NAME_LENGTH => length(context.js.getActiveUniformBlockName(&program, block)).into(),
            _ => context.js.getActiveUniformBlockParameter(&program, block, name),
        };
        // SAFETY: the caller gives room for the answer.
        unsafe { Output::Integers(values).write(&answer) }
    }
}
