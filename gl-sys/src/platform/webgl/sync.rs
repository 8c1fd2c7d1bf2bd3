//! Fences and queries. A browser tells of their ends only after it has had the thread back.

use core::ptr;

use wasm_bindgen::JsValue;

use super::commands::commands;
use super::context::{Context, Outcome};
use super::extensions::Owner;
use super::js::{Js, methods};
use super::memory::{Output, write_optional};
use super::names::ObjectKind::{Query, Sync};
use crate::gl::{self, types::GLsync};

methods! {
    fenceSync(condition: u32, flags: u32) -> JsValue;
    isSync(fence: &JsValue) -> bool;
    deleteSync(fence: &JsValue);
    clientWaitSync(fence: &JsValue, flags: u32, timeout: f64) -> u32;
    waitSync(fence: &JsValue, flags: u32, timeout: i32);
    getSyncParameter(fence: &JsValue, name: u32) -> JsValue;
    beginQuery(target: u32, query: &JsValue);
    beginQueryEXT(target: u32, query: &JsValue);
    endQuery(target: u32);
    endQueryEXT(target: u32);
    queryCounterEXT(query: &JsValue, target: u32);
    getQuery(target: u32, name: u32) -> JsValue;
    getQueryEXT(target: u32, name: u32) -> JsValue;
    getQueryParameter(query: &JsValue, name: u32) -> JsValue;
    getQueryObjectEXT(query: &JsValue, name: u32) -> JsValue;
}

fn name(fence: GLsync) -> u32 {
    fence.addr() as u32
}

impl Context {
    fn timers(&self) -> Outcome<&Js> {
        self.extensions.owner(Owner::Timers)
    }

    /// # Safety
    ///
    /// `output` has room for one value.
    unsafe fn ask_query(&self, query: u32, name: u32, output: Output) -> Outcome {
        let query = self.object(Query, query)?;
        let answer = match self.is_webgl2 {
            true => self.js.getQueryParameter(&query, name),
            false => self.timers()?.getQueryObjectEXT(&query, name),
        };
        // SAFETY: each answer is one value.
        unsafe { output.write(&answer) }
    }
}

commands! {
    fn FenceSync(context, condition: u32, flags: u32) -> GLsync {
        let fence = context.js.fenceSync(condition, flags);
        Ok(ptr::without_provenance_mut(context.names.borrow_mut().add(Sync, fence) as usize))
    }

    fn IsSync(context, fence: GLsync) -> u8 {
        Ok(context.object(Sync, name(fence)).is_ok_and(|fence| context.js.isSync(&fence)).into())
    }

    fn DeleteSync(context, fence: GLsync) {
        let fence = context.names.borrow_mut().remove(Sync, name(fence));
        if let Some(fence) = fence {
            context.js.deleteSync(&fence);
        }
        Ok(())
    }

    fn ClientWaitSync(context, fence: GLsync, flags: u32, timeout: u64) -> u32 {
        context.object(Sync, name(fence)).map(|fence| context.js.clientWaitSync(&fence, flags, timeout as f64))
    }

    // The only timeout that GL allows is -1 to WebGL.
    fn WaitSync(context, fence: GLsync, flags: u32, _timeout: u64) {
        context.object(Sync, name(fence)).map(|fence| context.js.waitSync(&fence, flags, -1))
    }

    fn GetSynciv(context, fence: GLsync, parameter: u32, room: i32, len: *mut i32, values: *mut i32) {
        let answer = context.js.getSyncParameter(&*context.object(Sync, name(fence))?, parameter);
        // SAFETY: the caller gives this much room, and room for the length.
        unsafe { write_optional(len, Output::Integers(values).write_at_most(&answer, room.max(0) as u32) as i32) };
        Ok(())
    }

    fn BeginQuery(context, target: u32, query: u32) {
        let query = context.object(Query, query)?;
        match context.is_webgl2 {
            true => context.js.beginQuery(target, &query),
            false => context.timers()?.beginQueryEXT(target, &query),
        }
        Ok(())
    }

    fn EndQuery(context, target: u32) {
        match context.is_webgl2 {
            true => context.js.endQuery(target),
            false => context.timers()?.endQueryEXT(target),
        }
        Ok(())
    }

    fn QueryCounter(context, query: u32, target: u32) {
        context.timers()?.queryCounterEXT(&*context.object(Query, query)?, target);
        Ok(())
    }

    fn GetQueryiv(context, target: u32, name: u32, value: *mut i32) {
        let mut answer = match context.is_webgl2 {
            true => context.js.getQuery(target, name),
            false => context.timers()?.getQueryEXT(target, name),
        };
        if name == gl::CURRENT_QUERY {
            answer = context.name_of(Query, &answer).into();
        }
        // SAFETY: the caller gives room for one value.
        unsafe { Output::Integers(value).write(&answer) }
    }

    fn GetQueryObjectiv(context, query: u32, name: u32, value: *mut i32) {
        // SAFETY: the caller gives room for one value.
        unsafe { context.ask_query(query, name, Output::Integers(value)) }
    }

    fn GetQueryObjectuiv(context, query: u32, name: u32, value: *mut u32) {
        // SAFETY: the caller gives room for one value.
        unsafe { context.ask_query(query, name, Output::Integers(value.cast())) }
    }

    fn GetQueryObjecti64v(context, query: u32, name: u32, value: *mut i64) {
        // SAFETY: the caller gives room for one value.
        unsafe { context.ask_query(query, name, Output::Longs(value)) }
    }

    fn GetQueryObjectui64v(context, query: u32, name: u32, value: *mut u64) {
        // SAFETY: the caller gives room for one value.
        unsafe { context.ask_query(query, name, Output::Longs(value.cast())) }
    }
}
