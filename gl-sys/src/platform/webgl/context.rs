//! What is kept beside a WebGL context, and which one is current.

use alloc::ffi::CString;
use alloc::rc::{Rc, Weak};
use alloc::vec::Vec;
use core::cell::{Cell, Ref, RefCell};
use core::ptr;

use wasm_bindgen::prelude::{Closure, JsCast, JsValue};

use super::buffers::Mapping;
use super::extensions::Enabled;
use super::js::Js;
use super::names::{Names, ObjectKind};
use super::pixels::PixelStore;
use super::programs::Programs;
use crate::gl::types::{GLenum, GLuint};
use crate::gl::{self};
use crate::platform::OpenError;

const LOSS_EVENT: &str = "webglcontextlost";

std::thread_local! {
    /// Null, or a context that is alive in an `Rc`: each takes itself out when it is dropped.
    static CURRENT: Cell<*const Context> = const { Cell::new(ptr::null()) };
}

/// A GL error that a command raises without asking WebGL, which would throw.
pub(super) struct GlError(pub GLenum);

pub(super) type Outcome<T = ()> = Result<T, GlError>;

pub(super) struct Context {
    pub js: Js,
    pub is_webgl2: bool,
    pub extensions: Enabled,
    pub names: RefCell<Names>,
    pub programs: RefCell<Programs>,
    pub mappings: RefCell<Vec<Mapping>>,
    pub unpack: PixelStore,
    pub pack: PixelStore,
    /// The answers of `glGetString`, which must live as long as the context.
    pub strings: RefCell<Vec<(GLenum, CString)>>,
    pub error: Cell<GLenum>,
    was_lost: Cell<bool>,
    on_loss: Closure<dyn FnMut()>,
    this: Weak<Self>,
}

impl Context {
    pub fn new(context: JsValue) -> Result<Rc<Self>, OpenError> {
        let js: Js = context.unchecked_into();
        let version = js.try_get_parameter(gl::VERSION).ok().and_then(|version| version.as_string());
        let Some(version) = version.filter(|version| version.starts_with("WebGL")) else {
            return Err(OpenError::new("it is no WebGL context, or it is lost".into()));
        };
        let is_webgl2 = !version.starts_with("WebGL 1");
        let context = Rc::new_cyclic(|this: &Weak<Self>| {
            let listener = Weak::clone(this);
            Self {
                is_webgl2,
                extensions: Enabled::all_of(&js, is_webgl2),
                js,
                names: RefCell::new(Names::new()),
                programs: RefCell::default(),
                mappings: RefCell::default(),
                unpack: PixelStore::new(),
                pack: PixelStore::new(),
                strings: RefCell::default(),
                error: Cell::new(gl::NO_ERROR),
                was_lost: Cell::new(false),
                on_loss: Closure::new(move || listener.upgrade().iter().for_each(|context| context.note_loss())),
                this: Weak::clone(this),
            }
        });
        context.js.canvas().addEventListener(LOSS_EVENT, context.on_loss.as_ref());
        Ok(context)
    }

    pub fn current() -> Option<Rc<Self>> {
        with_current(|context| Ok(context.this.upgrade()))
    }

    pub fn make_current(&self) {
        CURRENT.set(if self.was_lost.get() { ptr::null() } else { self });
    }

    #[inline]
    pub fn is_current(&self) -> bool {
        ptr::eq(CURRENT.get(), self)
    }

    pub fn is_lost(&self) -> bool {
        self.was_lost.get() || self.js.isContextLost()
    }

    /// The object of a name that is not 0.
    #[inline]
    pub fn object(&self, kind: ObjectKind, name: GLuint) -> Outcome<Ref<'_, JsValue>> {
        Ref::filter_map(self.names.borrow(), |names| names.get(kind, name)).map_err(|_| GlError(gl::INVALID_OPERATION))
    }

    /// The object of a name, or `null` for 0.
    #[inline]
    pub fn nullable(&self, kind: ObjectKind, name: GLuint) -> Outcome<Ref<'_, JsValue>> {
        self.object(if name == 0 { ObjectKind::Null } else { kind }, name)
    }

    /// A browser restores a context only after this event. None of the old objects would work in the restored one.
    fn note_loss(&self) {
        self.was_lost.set(true);
        self.leave();
        self.names.replace(Names::new());
    }

    fn leave(&self) {
        if self.is_current() {
            CURRENT.set(ptr::null());
        }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        self.leave();
        self.js.canvas().removeEventListener(LOSS_EVENT, self.on_loss.as_ref());
    }
}

/// Runs a command. With no current context, or after an error, the result is zero.
#[inline(always)]
pub(super) fn with_current<R: Default>(command: impl FnOnce(&Context) -> Outcome<R>) -> R {
    // SAFETY: `CURRENT` is null or a live context, and no command runs code that could drop one.
    let Some(context) = (unsafe { CURRENT.get().as_ref() }) else { return R::default() };
    command(context).unwrap_or_else(|GlError(code)| {
        context.error.set(code);
        R::default()
    })
}
