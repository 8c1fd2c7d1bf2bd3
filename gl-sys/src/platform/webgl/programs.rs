//! Compiling and linking.

use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::{CStr, c_char};

use js_sys::Array;
use wasm_bindgen::JsValue;

use super::commands::commands;
use super::context::{Context, Outcome};
use super::js::{Js, methods};
use super::memory::{input, text};
use super::names::ObjectKind::{Program, Shader, UniformLocation};
use crate::gl;

methods! {
    createShader(stage: u32) -> JsValue;
    isShader(shader: &JsValue) -> bool;
    deleteShader(shader: &JsValue);
    shaderSource(shader: &JsValue, text: &str);
    compileShader(shader: &JsValue);
    attachShader(program: &JsValue, shader: &JsValue);
    detachShader(program: &JsValue, shader: &JsValue);
    bindAttribLocation(program: &JsValue, location: u32, name: &str);
    transformFeedbackVaryings(program: &JsValue, names: &Array, mode: u32);
    linkProgram(program: &JsValue);
    validateProgram(program: &JsValue);
    useProgram(program: &JsValue);
    uniformBlockBinding(program: &JsValue, block: u32, binding: u32);
    getUniformLocation(program: &JsValue, name: &str) -> JsValue;
}

/// The names that live as long as a program holds them.
#[derive(Default)]
pub(super) struct Programs {
    attachments: Vec<Attachment>,
    /// Shaders that were deleted while they were attached.
    doomed_shaders: Vec<u32>,
    /// Indexed by the program's name: the locations that have been given out, sorted by the name of their uniform.
    locations: Vec<Vec<(String, u32)>>,
}

#[derive(Clone, Copy, PartialEq)]
struct Attachment {
    program: u32,
    shader: u32,
}

impl Context {
    fn free_detached_shaders(&self) {
        let Programs { attachments, doomed_shaders, .. } = &mut *self.programs.borrow_mut();
        doomed_shaders.retain(|&shader| {
            let is_attached = attachments.iter().any(|attachment| attachment.shader == shader);
            if !is_attached {
                self.names.borrow_mut().remove(Shader, shader);
            }
            is_attached
        });
    }

    fn free_locations(&self, program: u32) {
        let locations = self.programs.borrow_mut().locations.get_mut(program as usize).map(core::mem::take);
        for (_, location) in locations.unwrap_or_default() {
            self.names.borrow_mut().remove(UniformLocation, location);
        }
    }

    /// WebGL makes a new object for each look-up, so the first is kept.
    fn locate(&self, program: u32, uniform: &str) -> Outcome<Option<u32>> {
        let object = self.object(Program, program)?.clone();
        let all = &mut self.programs.borrow_mut().locations;
        all.resize_with(all.len().max(program as usize + 1), Vec::new);
        let known = &mut all[program as usize];
        let place = match known.binary_search_by(|(name, _)| name.as_str().cmp(uniform)) {
            Ok(index) => return Ok(Some(known[index].1)),
            Err(place) => place,
        };
        let location = self.js.getUniformLocation(&object, uniform);
        let location = Some(self.names.borrow_mut().add(UniformLocation, location)).filter(|name| *name != 0);
        Ok(location.inspect(|&location| known.insert(place, (uniform.into(), location))))
    }
}

/// Whether a variable can have this name. For any other WebGL raises an error, where GL finds nothing.
pub(super) fn is_possible_name(context: &Context, name: &str) -> bool {
    let longest = if context.is_webgl2 { 1024 } else { 256 };
    let is_allowed = |byte: u8| byte.is_ascii_alphanumeric() || b"_[].".contains(&byte);
    let is_reserved = name.starts_with("webgl_") || name.starts_with("_webgl_");
    name.len() <= longest && !is_reserved && name.bytes().all(is_allowed)
}

commands! {
    fn CreateShader(context, stage: u32) -> u32 {
        let shader = context.js.createShader(stage);
        Ok(context.names.borrow_mut().add(Shader, shader))
    }

    fn IsShader(context, name: u32) -> u8 {
        Ok(context.object(Shader, name).is_ok_and(|shader| context.js.isShader(&shader)).into())
    }

    fn DeleteShader(context, name: u32) {
        if name != 0 {
            context.js.deleteShader(&*context.object(Shader, name)?);
            context.programs.borrow_mut().doomed_shaders.push(name);
            context.free_detached_shaders();
        }
        Ok(())
    }

    fn ShaderSource(context, name: u32, count: i32, parts: *const *const c_char, lens: *const i32) {
        let mut source = Vec::new();
        // SAFETY: the caller gives `count` parts, each with a length, or else with a terminator.
        unsafe {
            for (index, &part) in input(parts, count)?.iter().enumerate() {
                let len = if lens.is_null() { -1 } else { *lens.add(index) };
                source.extend_from_slice(if len < 0 { CStr::from_ptr(part).to_bytes() } else { input(part.cast(), len)? });
            }
        }
        // The shaders of `WEBGL_clip_cull_distance` know it by another name than those of ES.
        let source = String::from_utf8_lossy(&source).replace("GL_EXT_clip_cull_distance", "GL_ANGLE_clip_cull_distance");
        context.object(Shader, name).map(|shader| context.js.shaderSource(&shader, &source))
    }

    fn CompileShader(context, name: u32) {
        context.object(Shader, name).map(|shader| context.js.compileShader(&shader))
    }

    // It is only a hint.
    fn ReleaseShaderCompiler(_context) {
        Ok(())
    }

    fn CreateProgram(context) -> u32 {
        context.create(Program)
    }

    fn IsProgram(context, name: u32) -> u8 {
        context.exists(Program, name)
    }

    fn DeleteProgram(context, name: u32) {
        context.free_locations(name);
        context.programs.borrow_mut().attachments.retain(|attachment| attachment.program != name);
        context.free_detached_shaders();
        context.delete(Program, name)
    }

    fn AttachShader(context, program: u32, shader: u32) {
        context.js.attachShader(&*context.object(Program, program)?, &*context.object(Shader, shader)?);
        context.programs.borrow_mut().attachments.push(Attachment { program, shader });
        Ok(())
    }

    fn DetachShader(context, program: u32, shader: u32) {
        context.js.detachShader(&*context.object(Program, program)?, &*context.object(Shader, shader)?);
        context.programs.borrow_mut().attachments.retain(|attachment| *attachment != Attachment { program, shader });
        context.free_detached_shaders();
        Ok(())
    }

    fn BindAttribLocation(context, program: u32, location: u32, name: *const c_char) {
        // SAFETY: the caller gives a C string.
        let name = unsafe { text(name) };
        if is_possible_name(context, &name) {
            context.js.bindAttribLocation(&*context.object(Program, program)?, location, &name);
        }
        Ok(())
    }

    fn TransformFeedbackVaryings(context, program: u32, count: i32, names: *const *const c_char, mode: u32) {
        // SAFETY: the caller gives `count` C strings.
        let names = unsafe { strings(names, count) }?;
        context.object(Program, program).map(|program| context.js.transformFeedbackVaryings(&program, &names, mode))
    }

    fn LinkProgram(context, name: u32) {
        context.js.linkProgram(&*context.object(Program, name)?);
        context.free_locations(name);
        Ok(())
    }

    fn ValidateProgram(context, name: u32) {
        context.object(Program, name).map(|program| context.js.validateProgram(&program))
    }

    fn UseProgram(context, name: u32) {
        context.nullable(Program, name).map(|program| context.js.useProgram(&program))
    }

    fn UniformBlockBinding(context, program: u32, block: u32, binding: u32) {
        context.object(Program, program).map(|program| context.js.uniformBlockBinding(&program, block, binding))
    }

    fn GetUniformLocation(context, program: u32, name: *const c_char) -> i32 {
        // SAFETY: the caller gives a C string.
        let name = unsafe { text(name) };
        let location = if is_possible_name(context, &name) { context.locate(program, &name) } else { Ok(None) };
        // An error gives -1 too.
        let location = location.unwrap_or_else(|_| {
            context.error.set(gl::INVALID_OPERATION);
            None
        });
        Ok(location.map_or(-1, |location| location as i32))
    }
}

/// # Safety
///
/// `first` points to `count` C strings.
pub(super) unsafe fn strings(first: *const *const c_char, count: i32) -> Outcome<Array> {
    // SAFETY: the caller makes the same promise.
    unsafe { Ok(input(first, count)?.iter().map(|&start| JsValue::from_str(&text(start))).collect()) }
}
