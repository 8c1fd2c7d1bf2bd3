//! Asking for the state of the context and of its objects.

use alloc::ffi::CString;
use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::c_void;
use core::ptr;

use js_sys::Array;
use wasm_bindgen::{JsCast, JsValue};

use super::commands::commands;
use super::context::{Context, GlError, Outcome};
use super::js::{Js, methods};
use super::memory::{Output, number};
use super::names::ObjectKind::{self, *};
use crate::gl;

const CONTEXT_LOST_WEBGL: u32 = 0x9242;
const UNMASKED_VENDOR_WEBGL: u32 = 0x9245;
const UNMASKED_RENDERER_WEBGL: u32 = 0x9246;

methods! {
    getError() -> u32;
    getIndexedParameter(name: u32, index: u32) -> JsValue;
    getFramebufferAttachmentParameter(target: u32, point: u32, name: u32) -> JsValue;
    getInternalformatParameter(target: u32, format: u32, name: u32) -> JsValue;
    getRenderbufferParameter(target: u32, name: u32) -> JsValue;
    getSamplerParameter(sampler: &JsValue, name: u32) -> JsValue;
    getTexParameter(target: u32, name: u32) -> JsValue;
    getVertexAttrib(location: u32, name: u32) -> JsValue;
    getVertexAttribOffset(location: u32, name: u32) -> usize;
}

/// The kind of object that some state holds, where it holds one.
fn held_kind(name: u32) -> Option<ObjectKind> {
    Some(match name {
        gl::ARRAY_BUFFER_BINDING
        | gl::COPY_READ_BUFFER_BINDING
        | gl::COPY_WRITE_BUFFER_BINDING
        | gl::ELEMENT_ARRAY_BUFFER_BINDING
        | gl::PIXEL_PACK_BUFFER_BINDING
        | gl::PIXEL_UNPACK_BUFFER_BINDING
        | gl::TRANSFORM_FEEDBACK_BUFFER_BINDING
        | gl::UNIFORM_BUFFER_BINDING
        | gl::VERTEX_ATTRIB_ARRAY_BUFFER_BINDING => Buffer,
        gl::DRAW_FRAMEBUFFER_BINDING | gl::READ_FRAMEBUFFER_BINDING => Framebuffer,
        gl::TEXTURE_BINDING_2D
        | gl::TEXTURE_BINDING_2D_ARRAY
        | gl::TEXTURE_BINDING_3D
        | gl::TEXTURE_BINDING_CUBE_MAP => Texture,
        gl::CURRENT_PROGRAM => Program,
        gl::RENDERBUFFER_BINDING => Renderbuffer,
        gl::SAMPLER_BINDING => Sampler,
        gl::TRANSFORM_FEEDBACK_BINDING => TransformFeedback,
        gl::VERTEX_ARRAY_BINDING => VertexArray,
        _ => return None,
    })
}

fn count(list: &JsValue) -> JsValue {
    (if list.is_object() { list.unchecked_ref::<Array>().length() } else { 0 }).into()
}

impl Context {
    /// WebGL's answer, with a name in place of an object.
    fn named(&self, name: u32, answer: JsValue) -> JsValue {
        held_kind(name).map_or(answer.clone(), |kind| self.name_of(kind, &answer).into())
    }

    fn parameter(&self, name: u32) -> JsValue {
        match name {
            gl::MAJOR_VERSION if self.is_webgl2 => 3.into(),
            gl::MINOR_VERSION | gl::NUM_PROGRAM_BINARY_FORMATS | gl::NUM_SHADER_BINARY_FORMATS => 0.into(),
            gl::PROGRAM_BINARY_FORMATS | gl::SHADER_BINARY_FORMATS => Array::new().into(),
            gl::SHADER_COMPILER | gl::CONTEXT_ROBUST_ACCESS => true.into(),
            gl::RESET_NOTIFICATION_STRATEGY => gl::LOSE_CONTEXT_ON_RESET.into(),
            gl::NUM_EXTENSIONS => self.extensions.gl_names.len().into(),
            gl::NUM_COMPRESSED_TEXTURE_FORMATS => count(&self.js.getParameter(gl::COMPRESSED_TEXTURE_FORMATS)),
            // A string is no list of numbers.
            gl::VENDOR | gl::RENDERER | gl::VERSION | gl::SHADING_LANGUAGE_VERSION => JsValue::NULL,
            _ => self.named(name, self.js.getParameter(name)),
        }
    }

    fn attachment_parameter(&self, target: u32, point: u32, name: u32) -> JsValue {
        let ask = |name| self.js.getFramebufferAttachmentParameter(target, point, name);
        if name != gl::FRAMEBUFFER_ATTACHMENT_OBJECT_NAME {
            return ask(name);
        }
        let is_texture = number(&ask(gl::FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE)) as u32 == gl::TEXTURE;
        self.name_of(if is_texture { Texture } else { Renderbuffer }, &ask(name)).into()
    }

    fn string(&self, name: u32) -> Option<String> {
        let ask = |name| self.js.getParameter(name).as_string();
        let debug_info_name = match name {
            gl::VENDOR => UNMASKED_VENDOR_WEBGL,
            gl::RENDERER => UNMASKED_RENDERER_WEBGL,
            gl::EXTENSIONS => {
                let names: Vec<_> = self.extensions.gl_names.iter().filter_map(|name| name.to_str().ok()).collect();
                return Some(names.join(" "));
            }
            _ => return ask(name),
        };
        // Firefox names the real driver by itself, and warns of the extension that the others need for that.
        let is_masked = ask(gl::RENDERER)?.starts_with("WebKit");
        ask(if is_masked && self.js.getExtension("WEBGL_debug_renderer_info").is_object() {
            debug_info_name
        } else {
            name
        })
    }

    fn kept_string(&self, name: u32) -> Outcome<*const u8> {
        let find =
            || self.strings.borrow().iter().find(|(known, _)| *known == name).map(|(_, text)| text.as_ptr().cast());
        if find().is_none() {
            let text = self.string(name).and_then(|text| CString::new(text).ok());
            self.strings.borrow_mut().extend(text.map(|text| (name, text)));
        }
        Ok(find().unwrap_or(ptr::null()))
    }
}

/// Each query has a line for each type that it answers in, and then what it asks.
macro_rules! with_queries {
    (
        { $({ $($command:ident: $type:ty, $output:ident;)+ } $question:tt)* }
        $($others:tt)*
    ) => {
        with_queries! { @flat { $($($command: $type, $output, $question;)+)* } $($others)* }
    };
    (
        @flat { $($command:ident: $type:ty, $output:ident, (|$context:ident, $($parameter:ident),+| $answer:expr);)* }
        $($others:tt)*
    ) => {
        commands! {
            $(fn $command($context, $($parameter: u32),+, values: *mut $type) {
                // SAFETY: the caller gives room for the answer.
                unsafe { Output::$output(values.cast()).write(&$answer) }
            })*
            $($others)*
        }
    };
}

with_queries! {
    {
        { GetBooleanv: u8, Booleans; GetFloatv: f32, Floats; GetIntegerv: i32, Integers; GetInteger64v: i64, Longs; }
        (|context, name| context.parameter(name))

        { GetIntegeri_v: i32, Integers; GetInteger64i_v: i64, Longs; }
        (|context, name, index| context.named(name, context.js.getIndexedParameter(name, index)))

        { GetBufferParameteriv: i32, Integers; GetBufferParameteri64v: i64, Longs; }
        (|context, target, name| context.js.getBufferParameter(target, name))

        { GetFramebufferAttachmentParameteriv: i32, Integers; }
        (|context, target, point, name| context.attachment_parameter(target, point, name))

        { GetRenderbufferParameteriv: i32, Integers; }
        (|context, target, name| context.js.getRenderbufferParameter(target, name))

        { GetSamplerParameterfv: f32, Floats; GetSamplerParameteriv: i32, Integers; }
        (|context, sampler, name| context.js.getSamplerParameter(&*context.object(Sampler, sampler)?, name))

        { GetTexParameterfv: f32, Floats; GetTexParameteriv: i32, Integers; }
        (|context, target, name| context.js.getTexParameter(target, name))

        {
            GetVertexAttribfv: f32, Floats; GetVertexAttribiv: i32, Integers;
            GetVertexAttribIiv: i32, Integers; GetVertexAttribIuiv: u32, Integers;
        }
        (|context, location, name| context.named(name, context.js.getVertexAttrib(location, name)))
    }

    fn GetVertexAttribPointerv(context, location: u32, name: u32, offset: *mut *mut c_void) {
        // SAFETY: the caller gives room for one pointer.
        unsafe { offset.write(ptr::without_provenance_mut(context.js.getVertexAttribOffset(location, name))) };
        Ok(())
    }

    fn GetInternalformativ(context, target: u32, format: u32, name: u32, room: i32, values: *mut i32) {
        let ask = |name| context.js.getInternalformatParameter(target, format, name);
        let answer = if name == gl::NUM_SAMPLE_COUNTS { count(&ask(gl::SAMPLES)) } else { ask(name) };
        // SAFETY: the caller gives this much room.
        unsafe { Output::Integers(values).write_at_most(&answer, room.max(0) as u32) };
        Ok(())
    }

    fn GetString(context, name: u32) -> *const u8 {
        context.kept_string(name)
    }

    fn GetStringi(context, name: u32, index: u32) -> *const u8 {
        let extension = context.extensions.gl_names.get(index as usize).filter(|_| name == gl::EXTENSIONS);
        extension.map(|extension| extension.as_ptr().cast()).ok_or(GlError(gl::INVALID_VALUE))
    }

    fn GetError(context) -> u32 {
        Ok(match context.error.replace(gl::NO_ERROR) {
            gl::NO_ERROR => Some(context.js.getError()).filter(|code| *code != CONTEXT_LOST_WEBGL).unwrap_or(gl::CONTEXT_LOST),
            own => own,
        })
    }

    fn GetGraphicsResetStatus(context) -> u32 {
        Ok(if context.is_lost() { gl::UNKNOWN_CONTEXT_RESET } else { gl::NO_ERROR })
    }
}
