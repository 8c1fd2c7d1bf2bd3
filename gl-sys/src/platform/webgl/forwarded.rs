//! The commands that take only numbers or offsets, which WebGL takes as they are.

use core::ffi::c_void;

use super::commands::commands;
use super::context::{Context, Outcome};
use super::extensions::Owner;
use super::js::{Js, methods};
use super::memory::input;
use crate::gl;

/// Each line has a command, and the method that does it: the context's, or that of the extension after `in`. Commands
/// that need more than that follow as for `commands!`.
macro_rules! forwarded {
    ({ $($command:ident: $method:ident($($parameter:ident: $type:ty),*) $(in $owner:ident)?;)* } $($others:tt)*) => {
        methods! { $($method($($parameter: $type),*);)* }

        commands! {
            $(fn $command(context $(, $parameter: $type)*) {
                context.receiver(None $(.or(Some(Owner::$owner)))?)?.$method($($parameter),*);
                Ok(())
            })*
            $($others)*
        }
    };
}

impl Context {
    #[inline(always)]
    fn switch(&self, name: u32, [opposite, wanted]: [fn(&Js, u32); 2]) {
        match name {
            // WebGL 2 always restarts primitives, and has no switch for it.
            gl::PRIMITIVE_RESTART_FIXED_INDEX => return,
            // Chromium drops a call that would leave the first target as it is, although it would change the others.
            gl::BLEND if self.extensions.owner(Owner::IndexedBlending).is_ok() => opposite(&self.js, name),
            _ => {}
        }
        wanted(&self.js, name);
    }

    #[inline(always)]
    fn receiver(&self, owner: Option<Owner>) -> Outcome<&Js> {
        owner.map_or(Ok(&self.js), |owner| self.extensions.owner(owner))
    }
}

methods! {
    enable(name: u32);
    disable(name: u32);
    isEnabled(name: u32) -> bool;
    checkFramebufferStatus(target: u32) -> u32;
    drawElements(mode: u32, count: i32, kind: u32, offset: usize);
    drawRangeElements(mode: u32, start: u32, end: u32, count: i32, kind: u32, offset: usize);
    drawArraysInstanced(mode: u32, first: i32, count: i32, instances: i32);
    drawArraysInstancedANGLE(mode: u32, first: i32, count: i32, instances: i32);
    drawElementsInstanced(mode: u32, count: i32, kind: u32, offset: usize, instances: i32);
    drawElementsInstancedANGLE(mode: u32, count: i32, kind: u32, offset: usize, instances: i32);
    multiDrawArraysWEBGL(mode: u32, firsts: &[i32], skip: u32, counts: &[i32], skip_too: u32, draws: i32);
    multiDrawElementsWEBGL(mode: u32, counts: &[i32], skip: u32, kind: u32, offsets: &[i32], skip_too: u32, draws: i32);
    vertexAttribDivisor(location: u32, divisor: u32);
    vertexAttribDivisorANGLE(location: u32, divisor: u32);
    vertexAttribPointer(location: u32, rows: i32, kind: u32, is_normalized: u8, stride: i32, offset: usize);
    vertexAttribIPointer(location: u32, rows: i32, kind: u32, stride: i32, offset: usize);
    vertexAttrib1fv(location: u32, values: &[f32]);
    vertexAttrib2fv(location: u32, values: &[f32]);
    vertexAttrib3fv(location: u32, values: &[f32]);
    vertexAttrib4fv(location: u32, values: &[f32]);
    vertexAttribI4iv(location: u32, values: &[i32]);
    vertexAttribI4uiv(location: u32, values: &[u32]);
    clearBufferfv(buffer: u32, index: i32, values: &[f32]);
    clearBufferiv(buffer: u32, index: i32, values: &[i32]);
    clearBufferuiv(buffer: u32, index: i32, values: &[u32]);
    drawBuffers(buffers: &[u32]);
    drawBuffersWEBGL(buffers: &[u32]);
    invalidateFramebuffer(target: u32, attachments: &[u32]);
    invalidateSubFramebuffer(target: u32, attachments: &[u32], x: i32, y: i32, width: i32, height: i32);
    renderbufferStorage(target: u32, format: u32, width: i32, height: i32);
}

/// How many values clear a buffer.
fn clear_len(buffer: u32) -> i32 {
    if buffer == gl::COLOR { 4 } else { 1 }
}

forwarded! {
    {
        ActiveTexture: activeTexture(unit: u32);
        BeginTransformFeedback: beginTransformFeedback(mode: u32);
        BlendColor: blendColor(red: f32, green: f32, blue: f32, alpha: f32);
        BlendEquation: blendEquation(mode: u32);
        BlendEquationSeparate: blendEquationSeparate(color: u32, alpha: u32);
        BlendFunc: blendFunc(source: u32, destination: u32);
        BlendFuncSeparate: blendFuncSeparate(source: u32, destination: u32, source_alpha: u32, destination_alpha: u32);
        BlitFramebuffer: blitFramebuffer(
            x0: i32, y0: i32, x1: i32, y1: i32, to_x0: i32, to_y0: i32, to_x1: i32, to_y1: i32, mask: u32, filter: u32
        );
        Clear: clear(mask: u32);
        ClearBufferfi: clearBufferfi(buffer: u32, index: i32, depth: f32, stencil: i32);
        ClearColor: clearColor(red: f32, green: f32, blue: f32, alpha: f32);
        ClearDepthf: clearDepth(depth: f32);
        ClearStencil: clearStencil(stencil: i32);
        ColorMask: colorMask(red: u8, green: u8, blue: u8, alpha: u8);
        CopyBufferSubData: copyBufferSubData(from: u32, to: u32, from_offset: isize, to_offset: isize, len: isize);
        CopyTexImage2D: copyTexImage2D(
            target: u32, level: i32, format: u32, x: i32, y: i32, width: i32, height: i32, border: i32
        );
        CopyTexSubImage2D: copyTexSubImage2D(
            target: u32, level: i32, to_x: i32, to_y: i32, x: i32, y: i32, width: i32, height: i32
        );
        CopyTexSubImage3D: copyTexSubImage3D(
            target: u32, level: i32, to_x: i32, to_y: i32, to_z: i32, x: i32, y: i32, width: i32, height: i32
        );
        CullFace: cullFace(face: u32);
        DepthFunc: depthFunc(function: u32);
        DepthMask: depthMask(is_written: u8);
        DepthRangef: depthRange(near: f32, far: f32);
        DisableVertexAttribArray: disableVertexAttribArray(location: u32);
        DrawArrays: drawArrays(mode: u32, first: i32, count: i32);
        EnableVertexAttribArray: enableVertexAttribArray(location: u32);
        EndTransformFeedback: endTransformFeedback();
        Finish: finish();
        Flush: flush();
        FrontFace: frontFace(winding: u32);
        GenerateMipmap: generateMipmap(target: u32);
        Hint: hint(target: u32, mode: u32);
        LineWidth: lineWidth(width: f32);
        PauseTransformFeedback: pauseTransformFeedback();
        PolygonOffset: polygonOffset(factor: f32, units: f32);
        ReadBuffer: readBuffer(buffer: u32);
        RenderbufferStorageMultisample: renderbufferStorageMultisample(
            target: u32, samples: i32, format: u32, width: i32, height: i32
        );
        ResumeTransformFeedback: resumeTransformFeedback();
        SampleCoverage: sampleCoverage(value: f32, is_inverted: u8);
        Scissor: scissor(x: i32, y: i32, width: i32, height: i32);
        StencilFunc: stencilFunc(function: u32, reference: i32, mask: u32);
        StencilFuncSeparate: stencilFuncSeparate(face: u32, function: u32, reference: i32, mask: u32);
        StencilMask: stencilMask(mask: u32);
        StencilMaskSeparate: stencilMaskSeparate(face: u32, mask: u32);
        StencilOp: stencilOp(fail: u32, depth_fail: u32, pass: u32);
        StencilOpSeparate: stencilOpSeparate(face: u32, fail: u32, depth_fail: u32, pass: u32);
        TexParameterf: texParameterf(target: u32, name: u32, value: f32);
        TexParameteri: texParameteri(target: u32, name: u32, value: i32);
        TexStorage2D: texStorage2D(target: u32, levels: i32, format: u32, width: i32, height: i32);
        TexStorage3D: texStorage3D(target: u32, levels: i32, format: u32, width: i32, height: i32, depth: i32);
        VertexAttrib1f: vertexAttrib1f(location: u32, x: f32);
        VertexAttrib2f: vertexAttrib2f(location: u32, x: f32, y: f32);
        VertexAttrib3f: vertexAttrib3f(location: u32, x: f32, y: f32, z: f32);
        VertexAttrib4f: vertexAttrib4f(location: u32, x: f32, y: f32, z: f32, w: f32);
        VertexAttribI4i: vertexAttribI4i(location: u32, x: i32, y: i32, z: i32, w: i32);
        VertexAttribI4ui: vertexAttribI4ui(location: u32, x: u32, y: u32, z: u32, w: u32);
        Viewport: viewport(x: i32, y: i32, width: i32, height: i32);

        BlendEquationi: blendEquationiOES(index: u32, mode: u32) in IndexedBlending;
        BlendEquationSeparatei: blendEquationSeparateiOES(index: u32, color: u32, alpha: u32) in IndexedBlending;
        BlendFunci: blendFunciOES(index: u32, source: u32, destination: u32) in IndexedBlending;
        BlendFuncSeparatei: blendFuncSeparateiOES(
            index: u32, source: u32, destination: u32, source_alpha: u32, destination_alpha: u32
        ) in IndexedBlending;
        ColorMaski: colorMaskiOES(index: u32, red: u8, green: u8, blue: u8, alpha: u8) in IndexedBlending;
        Disablei: disableiOES(name: u32, index: u32) in IndexedBlending;
        Enablei: enableiOES(name: u32, index: u32) in IndexedBlending;
        ClipControl: clipControlEXT(origin: u32, depth: u32) in ClipControl;
        PolygonOffsetClamp: polygonOffsetClampEXT(factor: f32, units: f32, clamp: f32) in OffsetClamp;
        ProvokingVertex: provokingVertexWEBGL(vertex: u32) in ProvokingVertex;
    }

    fn Enable(context, name: u32) {
        context.switch(name, [Js::disable, Js::enable]);
        Ok(())
    }

    fn Disable(context, name: u32) {
        context.switch(name, [Js::enable, Js::disable]);
        Ok(())
    }

    fn IsEnabled(context, name: u32) -> u8 {
        Ok((name == gl::PRIMITIVE_RESTART_FIXED_INDEX || context.js.isEnabled(name)).into())
    }

    fn CheckFramebufferStatus(context, target: u32) -> u32 {
        Ok(context.js.checkFramebufferStatus(target))
    }

    fn DrawElements(context, mode: u32, count: i32, kind: u32, offset: *const c_void) {
        context.js.drawElements(mode, count, kind, offset.addr());
        Ok(())
    }

    fn DrawRangeElements(context, mode: u32, start: u32, end: u32, count: i32, kind: u32, offset: *const c_void) {
        context.js.drawRangeElements(mode, start, end, count, kind, offset.addr());
        Ok(())
    }

    fn DrawArraysInstanced(context, mode: u32, first: i32, count: i32, instances: i32) {
        match context.extensions.owner(Owner::Instancing) {
            Ok(extension) => extension.drawArraysInstancedANGLE(mode, first, count, instances),
            Err(_) => context.js.drawArraysInstanced(mode, first, count, instances),
        }
        Ok(())
    }

    fn DrawElementsInstanced(context, mode: u32, count: i32, kind: u32, offset: *const c_void, instances: i32) {
        match context.extensions.owner(Owner::Instancing) {
            Ok(extension) => extension.drawElementsInstancedANGLE(mode, count, kind, offset.addr(), instances),
            Err(_) => context.js.drawElementsInstanced(mode, count, kind, offset.addr(), instances),
        }
        Ok(())
    }

    fn MultiDrawArrays(context, mode: u32, firsts: *const i32, counts: *const i32, draws: i32) {
        // SAFETY: the caller gives both arrays with an element for each draw.
        let [firsts, counts] = unsafe { [input(firsts, draws)?, input(counts, draws)?] };
        context.extensions.owner(Owner::MultiDraw)?.multiDrawArraysWEBGL(mode, firsts, 0, counts, 0, draws);
        Ok(())
    }

    fn MultiDrawElements(context, mode: u32, counts: *const i32, kind: u32, offsets: *const *const c_void, draws: i32) {
        const { assert!(size_of::<*const c_void>() == size_of::<i32>()) };
        // SAFETY: the caller gives both arrays with an element for each draw, and an offset has the size of an `i32`.
        let [counts, offsets] = unsafe { [input(counts, draws)?, input(offsets.cast(), draws)?] };
        context.extensions.owner(Owner::MultiDraw)?.multiDrawElementsWEBGL(mode, counts, 0, kind, offsets, 0, draws);
        Ok(())
    }

    fn VertexAttribDivisor(context, location: u32, divisor: u32) {
        match context.extensions.owner(Owner::Instancing) {
            Ok(extension) => extension.vertexAttribDivisorANGLE(location, divisor),
            Err(_) => context.js.vertexAttribDivisor(location, divisor),
        }
        Ok(())
    }

    fn VertexAttribPointer(context, location: u32, rows: i32, kind: u32, is_normalized: u8, stride: i32, offset: *const c_void) {
        context.js.vertexAttribPointer(location, rows, kind, is_normalized, stride, offset.addr());
        Ok(())
    }

    fn VertexAttribIPointer(context, location: u32, rows: i32, kind: u32, stride: i32, offset: *const c_void) {
        context.js.vertexAttribIPointer(location, rows, kind, stride, offset.addr());
        Ok(())
    }

    fn VertexAttrib1fv(context, location: u32, values: *const f32) {
        // SAFETY: the caller gives as many values as the command's name says.
        unsafe { input(values, 1) }.map(|values| context.js.vertexAttrib1fv(location, values))
    }

    fn VertexAttrib2fv(context, location: u32, values: *const f32) {
        // SAFETY: the caller gives as many values as the command's name says.
        unsafe { input(values, 2) }.map(|values| context.js.vertexAttrib2fv(location, values))
    }

    fn VertexAttrib3fv(context, location: u32, values: *const f32) {
        // SAFETY: the caller gives as many values as the command's name says.
        unsafe { input(values, 3) }.map(|values| context.js.vertexAttrib3fv(location, values))
    }

    fn VertexAttrib4fv(context, location: u32, values: *const f32) {
        // SAFETY: the caller gives as many values as the command's name says.
        unsafe { input(values, 4) }.map(|values| context.js.vertexAttrib4fv(location, values))
    }

    fn VertexAttribI4iv(context, location: u32, values: *const i32) {
        // SAFETY: the caller gives as many values as the command's name says.
        unsafe { input(values, 4) }.map(|values| context.js.vertexAttribI4iv(location, values))
    }

    fn VertexAttribI4uiv(context, location: u32, values: *const u32) {
        // SAFETY: the caller gives as many values as the command's name says.
        unsafe { input(values, 4) }.map(|values| context.js.vertexAttribI4uiv(location, values))
    }

    fn ClearBufferfv(context, buffer: u32, index: i32, values: *const f32) {
        // SAFETY: the caller gives a colour, or one other value.
        unsafe { input(values, clear_len(buffer)) }.map(|values| context.js.clearBufferfv(buffer, index, values))
    }

    fn ClearBufferiv(context, buffer: u32, index: i32, values: *const i32) {
        // SAFETY: the caller gives a colour, or one other value.
        unsafe { input(values, clear_len(buffer)) }.map(|values| context.js.clearBufferiv(buffer, index, values))
    }

    fn ClearBufferuiv(context, buffer: u32, index: i32, values: *const u32) {
        // SAFETY: the caller gives a colour, or one other value.
        unsafe { input(values, clear_len(buffer)) }.map(|values| context.js.clearBufferuiv(buffer, index, values))
    }

    fn DrawBuffers(context, count: i32, buffers: *const u32) {
        // SAFETY: the caller gives `count` names.
        let buffers = unsafe { input(buffers, count) }?;
        match context.extensions.owner(Owner::DrawBuffers) {
            Ok(extension) => extension.drawBuffersWEBGL(buffers),
            Err(_) => context.js.drawBuffers(buffers),
        }
        Ok(())
    }

    fn InvalidateFramebuffer(context, target: u32, count: i32, attachments: *const u32) {
        // SAFETY: the caller gives `count` names.
        unsafe { input(attachments, count) }.map(|attachments| context.js.invalidateFramebuffer(target, attachments))
    }

    fn InvalidateSubFramebuffer(context, target: u32, count: i32, attachments: *const u32, x: i32, y: i32, width: i32, height: i32) {
        // SAFETY: the caller gives `count` names.
        let attachments = unsafe { input(attachments, count) }?;
        context.js.invalidateSubFramebuffer(target, attachments, x, y, width, height);
        Ok(())
    }

    fn RenderbufferStorage(context, target: u32, format: u32, width: i32, height: i32) {
        let is_unsized = format == gl::DEPTH24_STENCIL8 && !context.is_webgl2;
        context.js.renderbufferStorage(target, if is_unsized { gl::DEPTH_STENCIL } else { format }, width, height);
        Ok(())
    }
}
