//! Making, binding, attaching and deleting objects.

use wasm_bindgen::JsValue;

use super::commands::commands;
use super::context::{Context, GlError, Outcome};
use super::extensions::Owner;
use super::js::{Js, methods};
use super::memory::input;
use super::names::ObjectKind::{self, *};
use crate::gl;

/// So many objects of other code's can have names before the deleted ones are looked for.
const FEW_FOREIGN_OBJECTS: usize = 64;

/// The methods that each kind of object has.
struct Class {
    create: fn(&Js) -> JsValue,
    exists: fn(&Js, &JsValue) -> bool,
    delete: fn(&Js, &JsValue),
}

macro_rules! classes {
    ($($class:ident: $create:ident, $exists:ident, $delete:ident;)*) => {$(
        methods! {
            $create() -> JsValue;
            $exists(object: &JsValue) -> bool;
            $delete(object: &JsValue);
        }

        const $class: Class = Class { create: Js::$create, exists: Js::$exists, delete: Js::$delete };
    )*};
}

classes! {
    BUFFER: createBuffer, isBuffer, deleteBuffer;
    FRAMEBUFFER: createFramebuffer, isFramebuffer, deleteFramebuffer;
    PROGRAM: createProgram, isProgram, deleteProgram;
    QUERY: createQuery, isQuery, deleteQuery;
    OLD_QUERY: createQueryEXT, isQueryEXT, deleteQueryEXT;
    RENDERBUFFER: createRenderbuffer, isRenderbuffer, deleteRenderbuffer;
    SAMPLER: createSampler, isSampler, deleteSampler;
    TEXTURE: createTexture, isTexture, deleteTexture;
    TRANSFORM_FEEDBACK: createTransformFeedback, isTransformFeedback, deleteTransformFeedback;
    VERTEX_ARRAY: createVertexArray, isVertexArray, deleteVertexArray;
    OLD_VERTEX_ARRAY: createVertexArrayOES, isVertexArrayOES, deleteVertexArrayOES;
}

methods! {
    bindFramebuffer(target: u32, framebuffer: &JsValue);
    bindRenderbuffer(target: u32, renderbuffer: &JsValue);
    bindSampler(unit: u32, sampler: &JsValue);
    bindTexture(target: u32, texture: &JsValue);
    bindTransformFeedback(target: u32, capture: &JsValue);
    bindVertexArray(array: &JsValue);
    bindVertexArrayOES(array: &JsValue);
    framebufferRenderbuffer(target: u32, point: u32, kind: u32, renderbuffer: &JsValue);
    framebufferTexture2D(target: u32, point: u32, kind: u32, texture: &JsValue, level: i32);
    framebufferTextureLayer(target: u32, point: u32, texture: &JsValue, level: i32, layer: i32);
    samplerParameterf(sampler: &JsValue, name: u32, value: f32);
    samplerParameteri(sampler: &JsValue, name: u32, value: i32);
}

impl Context {
    pub(super) fn create(&self, kind: ObjectKind) -> Outcome<u32> {
        let (receiver, class) = self.class(kind)?;
        let object = (class.create)(receiver);
        Ok(self.names.borrow_mut().add(kind, object))
    }

    /// It ignores a name that is not in use, as GL does.
    pub(super) fn delete(&self, kind: ObjectKind, name: u32) -> Outcome {
        let (receiver, class) = self.class(kind)?;
        let object = self.names.borrow_mut().remove(kind, name);
        if let Some(object) = object {
            (class.delete)(receiver, &object);
        }
        Ok(())
    }

    pub(super) fn exists(&self, kind: ObjectKind, name: u32) -> Outcome<u8> {
        let (receiver, class) = self.class(kind)?;
        Ok(self.object(kind, name).is_ok_and(|object| (class.exists)(receiver, &object)).into())
    }

    /// The name of an object that WebGL has answered with, or 0 for `null`.
    pub(super) fn name_of(&self, kind: ObjectKind, object: &JsValue) -> u32 {
        if !object.is_object() {
            return 0;
        }
        if let Some(name) = self.names.borrow().find(object) {
            return name;
        }
        self.forget_deleted_objects();
        let mut names = self.names.borrow_mut();
        let name = names.add(kind, object.clone());
        names.foreign.push(name);
        name
    }

    /// Only when their list would grow, so that naming stays linear.
    fn forget_deleted_objects(&self) {
        let foreign = {
            let foreign = &self.names.borrow().foreign;
            if foreign.len() < foreign.capacity().max(FEW_FOREIGN_OBJECTS) {
                return;
            }
            foreign.clone()
        };
        for name in foreign {
            let kind = self.names.borrow().kind(name).unwrap_or(Null);
            if matches!(self.exists(kind, name), Ok(gl::FALSE)) {
                self.names.borrow_mut().remove(kind, name);
            }
        }
    }

    fn class(&self, kind: ObjectKind) -> Outcome<(&Js, Class)> {
        let class = match kind {
            Query if !self.is_webgl2 => return Ok((self.extensions.owner(Owner::Timers)?, OLD_QUERY)),
            VertexArray if !self.is_webgl2 => {
                return Ok((self.extensions.owner(Owner::VertexArrays)?, OLD_VERTEX_ARRAY));
            }
            Buffer => BUFFER,
            Framebuffer => FRAMEBUFFER,
            Program => PROGRAM,
            Query => QUERY,
            Renderbuffer => RENDERBUFFER,
            Sampler => SAMPLER,
            Texture => TEXTURE,
            TransformFeedback => TRANSFORM_FEEDBACK,
            VertexArray => VERTEX_ARRAY,
            Shader | Sync | UniformLocation | Null => return Err(GlError(gl::INVALID_OPERATION)),
        };
        Ok((&self.js, class))
    }

    /// # Safety
    ///
    /// `names` has room for `count`.
    unsafe fn generate(&self, kind: ObjectKind, count: i32, names: *mut u32) -> Outcome {
        for index in 0..usize::try_from(count).map_err(|_| GlError(gl::INVALID_VALUE))? {
            // SAFETY: the index is below the count that the caller vouches for.
            unsafe { names.add(index).write(self.create(kind)?) };
        }
        Ok(())
    }
}

/// Adds the three commands that each of these kinds has to some others.
macro_rules! with_families {
    ({ $($kind:ident: $generate:ident, $exists:ident, $delete:ident;)* } $($others:tt)*) => {
        commands! {
            $(
                fn $generate(context, count: i32, names: *mut u32) {
                    // SAFETY: the caller gives room for `count` names.
                    unsafe { context.generate($kind, count, names) }
                }

                fn $exists(context, name: u32) -> u8 {
                    context.exists($kind, name)
                }

                fn $delete(context, count: i32, names: *const u32) {
                    // SAFETY: the caller gives `count` names.
                    let names = unsafe { input(names, count) }?;
                    if $kind == Buffer {
                        context.forget_buffers(names);
                    }
                    names.iter().try_for_each(|&name| context.delete($kind, name))
                }
            )*
            $($others)*
        }
    };
}

with_families! {
    {
        Buffer: GenBuffers, IsBuffer, DeleteBuffers;
        Framebuffer: GenFramebuffers, IsFramebuffer, DeleteFramebuffers;
        Query: GenQueries, IsQuery, DeleteQueries;
        Renderbuffer: GenRenderbuffers, IsRenderbuffer, DeleteRenderbuffers;
        Sampler: GenSamplers, IsSampler, DeleteSamplers;
        Texture: GenTextures, IsTexture, DeleteTextures;
        TransformFeedback: GenTransformFeedbacks, IsTransformFeedback, DeleteTransformFeedbacks;
        VertexArray: GenVertexArrays, IsVertexArray, DeleteVertexArrays;
    }

    fn BindFramebuffer(context, target: u32, name: u32) {
        context.nullable(Framebuffer, name).map(|object| context.js.bindFramebuffer(target, &object))
    }

    fn BindRenderbuffer(context, target: u32, name: u32) {
        context.nullable(Renderbuffer, name).map(|object| context.js.bindRenderbuffer(target, &object))
    }

    fn BindSampler(context, unit: u32, name: u32) {
        context.nullable(Sampler, name).map(|object| context.js.bindSampler(unit, &object))
    }

    fn BindTexture(context, target: u32, name: u32) {
        context.nullable(Texture, name).map(|object| context.js.bindTexture(target, &object))
    }

    fn BindTransformFeedback(context, target: u32, name: u32) {
        context.nullable(TransformFeedback, name).map(|object| context.js.bindTransformFeedback(target, &object))
    }

    fn BindVertexArray(context, name: u32) {
        let array = context.nullable(VertexArray, name)?;
        match context.extensions.owner(Owner::VertexArrays) {
            Ok(extension) => extension.bindVertexArrayOES(&array),
            Err(_) => context.js.bindVertexArray(&array),
        }
        Ok(())
    }

    fn FramebufferRenderbuffer(context, target: u32, point: u32, kind: u32, name: u32) {
        context.nullable(Renderbuffer, name).map(|object| context.js.framebufferRenderbuffer(target, point, kind, &object))
    }

    fn FramebufferTexture2D(context, target: u32, point: u32, kind: u32, name: u32, level: i32) {
        context.nullable(Texture, name).map(|object| context.js.framebufferTexture2D(target, point, kind, &object, level))
    }

    fn FramebufferTextureLayer(context, target: u32, point: u32, name: u32, level: i32, layer: i32) {
        context.nullable(Texture, name).map(|object| context.js.framebufferTextureLayer(target, point, &object, level, layer))
    }

    fn SamplerParameterf(context, sampler: u32, name: u32, value: f32) {
        context.object(Sampler, sampler).map(|object| context.js.samplerParameterf(&object, name, value))
    }

    fn SamplerParameteri(context, sampler: u32, name: u32, value: i32) {
        context.object(Sampler, sampler).map(|object| context.js.samplerParameteri(&object, name, value))
    }

    // Each parameter of a sampler or a texture that WebGL has is one value.
    fn SamplerParameterfv(context, sampler: u32, name: u32, value: *const f32) {
        // SAFETY: the caller gives at least one value.
        context.object(Sampler, sampler).map(|object| context.js.samplerParameterf(&object, name, unsafe { *value }))
    }

    fn SamplerParameteriv(context, sampler: u32, name: u32, value: *const i32) {
        // SAFETY: the caller gives at least one value.
        context.object(Sampler, sampler).map(|object| context.js.samplerParameteri(&object, name, unsafe { *value }))
    }

    fn TexParameterfv(context, target: u32, name: u32, value: *const f32) {
        // SAFETY: the caller gives at least one value.
        context.js.texParameterf(target, name, unsafe { *value });
        Ok(())
    }

    fn TexParameteriv(context, target: u32, name: u32, value: *const i32) {
        // SAFETY: the caller gives at least one value.
        context.js.texParameteri(target, name, unsafe { *value });
        Ok(())
    }
}
