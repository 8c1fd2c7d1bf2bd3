//! WebGL as one more driver: each command of OpenGL ES is a function here, which calls the current WebGL context.

mod buffers;
mod commands;
mod context;
mod extensions;
mod forwarded;
mod js;
mod linking;
mod memory;
mod names;
mod objects;
mod parameters;
mod pixels;
mod programs;
mod reflection;
mod sync;
mod uniforms;

use alloc::boxed::Box;
use alloc::rc::Rc;
use core::ffi::c_void;
use core::{fmt, ptr};

use wasm_bindgen::JsValue;

use super::{Lookup, OpenError};
use crate::Version;
use crate::gl::types::GLuint;
use context::Context;
pub(crate) use linking::{FIND_MISSING, FindMissing};
pub use names::ObjectKind as WebObjectKind;

/// A WebGL context, with the commands of OpenGL ES 3.0 for WebGL 2, or of 2.0 for WebGL 1. Clones share it.
///
/// WebGL's [own rules](https://registry.khronos.org/webgl/specs/latest/2.0/#5) still hold. Its extensions are enabled, and
/// each is listed as `GL_` and its name, and as the extensions of GL that do the same.
///
/// There are no program or shader binaries. A mapping of a buffer is a copy, which is sent back when it is unmapped.
///
/// ```no_run
/// use gl_sys::platform::WebGl;
/// use gl_sys::{Loader, gl};
///
/// gl_sys::table! { struct Clearing { Clear } }
///
/// # fn run(from_get_context: wasm_bindgen::JsValue) -> Result<(), Box<dyn std::error::Error>> {
/// let webgl = WebGl::new(from_get_context)?;
/// // SAFETY: nothing else is drawing.
/// unsafe { webgl.make_current() };
/// // SAFETY: the context is current, and the look-up is its own.
/// let table = Clearing::load(&mut unsafe { Loader::new(webgl.lookup()) }?)?;
/// // SAFETY: the context is still current.
/// unsafe { (table.Clear)(gl::COLOR_BUFFER_BIT) };
/// # Ok(()) }
/// ```
#[derive(Clone)]
pub struct WebGl(Rc<Context>);

impl WebGl {
    /// Takes a `WebGL2RenderingContext` or a `WebGLRenderingContext`, and enables its extensions.
    ///
    /// # Errors
    ///
    /// [`OpenError`] if it is neither, or is lost.
    pub fn new(context: impl Into<JsValue>) -> Result<Self, OpenError> {
        Context::new(context.into()).map(Self)
    }

    /// The WebGL context that is current on this thread. It stops being current when its last clone is dropped.
    pub fn current() -> Option<Self> {
        Context::current().map(Self)
    }

    /// Makes the commands of every look-up reach this context.
    ///
    /// # Safety
    ///
    /// No code may go on as if another context were still current. An open pass of `gl-safe` would.
    pub unsafe fn make_current(&self) {
        self.0.make_current();
    }

    /// Whether the commands reach this context.
    #[inline]
    pub fn is_current(&self) -> bool {
        self.0.is_current()
    }

    /// Whether the browser has taken the context away, even if it has restored it since. A lost one is never current
    /// again, so make a new `WebGl` of the restored context.
    pub fn is_lost(&self) -> bool {
        self.0.is_lost()
    }

    /// The version of WebGL: 1.0 or 2.0.
    pub fn version(&self) -> Version {
        Version::new(if self.0.is_webgl2 { 2 } else { 1 }, 0)
    }

    /// The `WebGL2RenderingContext` or `WebGLRenderingContext`.
    pub fn js_context(&self) -> &JsValue {
        &self.0.js
    }

    /// The JavaScript object that a GL name stands for.
    pub fn object(&self, kind: WebObjectKind, name: GLuint) -> Option<JsValue> {
        self.0.object(kind, name).ok().map(|object| object.clone())
    }

    /// The GL name of a JavaScript object of this context and of this kind. One that other code made gets a name here.
    pub fn name(&self, kind: WebObjectKind, object: &JsValue) -> GLuint {
        self.0.name_of(kind, object)
    }

    /// The look-up of GL names.
    pub fn lookup(&self) -> Lookup {
        Box::new(commands::look_up)
    }

    pub(super) fn current_context(&self) -> *mut c_void {
        Context::current().map_or(ptr::null_mut(), |current| Rc::as_ptr(&current).cast_mut().cast())
    }
}

impl fmt::Debug for WebGl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WebGl").field("version", &self.version()).finish_non_exhaustive()
    }
}
