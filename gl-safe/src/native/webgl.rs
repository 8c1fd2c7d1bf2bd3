//! Contexts of a browser. In WebAssembly this file is all of `native`.

use std::cell::{Cell, RefCell};
use std::path::Path;
use std::rc::{Rc, Weak};

use gl_sys::platform::{Lookup, WebGl};
use gl_sys::{Api, Version};
use js_sys::{Object, Reflect};
use wasm_bindgen::prelude::{Closure, JsCast, JsValue, wasm_bindgen};

use crate::catalog::Backend;
use crate::context::{Binding, WindowKey};
use crate::port::{Port, PortId, Ports, Request};

pub(crate) const BACKENDS: &[Backend] = &[Backend::WebGl];

const LOSS_EVENT: &str = "webglcontextlost";

#[wasm_bindgen]
extern "C" {
    /// An `HTMLCanvasElement` or an `OffscreenCanvas`.
    #[derive(Clone)]
    pub(crate) type AnyCanvas;
    /// A context of either version, or the object of one of its extensions.
    pub(crate) type JsContext;
    type Event;

    #[wasm_bindgen(catch, js_namespace = document)]
    fn createElement(tag: &str) -> Result<AnyCanvas, JsValue>;
    #[wasm_bindgen(method, catch)]
    fn getContext(this: &AnyCanvas, kind: &str, attributes: &Object) -> Result<Option<JsContext>, JsValue>;
    #[wasm_bindgen(method)]
    fn addEventListener(this: &AnyCanvas, event: &str, listener: &JsValue);
    #[wasm_bindgen(method, js_name = addEventListener)]
    fn addEventListenerWith(this: &AnyCanvas, event: &str, listener: &JsValue, options: &Object);
    #[wasm_bindgen(method)]
    fn removeEventListener(this: &AnyCanvas, event: &str, listener: &JsValue);
    #[wasm_bindgen(method)]
    fn preventDefault(this: &Event);

    #[wasm_bindgen(method, catch)]
    pub(crate) fn isContextLost(this: &JsContext) -> Result<bool, JsValue>;
    #[wasm_bindgen(method)]
    fn getExtension(this: &JsContext, name: &str) -> Option<JsContext>;
    #[wasm_bindgen(method)]
    fn loseContext(this: &JsContext);
}

thread_local! {
    /// Each would trust its own cache of the state, so no two may have the same canvas.
    static ON_CANVASES: RefCell<Vec<Weak<BrowserContext>>> = const { RefCell::new(Vec::new()) };
}

/// Whose canvas a context has.
enum Owner {
    /// One of ours, which nobody sees.
    Hidden,
    /// The user's. A browser restores its lost context only if this listener asks for that.
    Shown { canvas: AnyCanvas, on_loss: Closure<dyn FnMut(Event)> },
    /// Other code made the context, and goes on using it.
    Adopted,
}

pub(crate) struct BrowserContext {
    webgl: WebGl,
    owner: Owner,
    is_debug: bool,
}

impl BrowserContext {
    pub fn adopt(webgl: WebGl) -> Rc<Self> {
        Rc::new(Self { webgl, owner: Owner::Adopted, is_debug: false })
    }

    fn shows_on(&self, wanted: &AnyCanvas) -> bool {
        matches!(&self.owner, Owner::Shown { canvas, .. } if **canvas == **wanted)
    }

    fn js(&self) -> &JsContext {
        self.webgl.js_context().unchecked_ref()
    }
}

// SAFETY: the look-up's functions reach the `WebGl` that is current on this thread, which is the one that is asked.
unsafe impl Binding for BrowserContext {
    fn is_current(&self) -> bool {
        self.webgl.is_current()
    }

    fn make_current(&self) -> Result<(), String> {
        // SAFETY: a `Binding` is made current only by `context::active`, which tells every open pass.
        unsafe { self.webgl.make_current() };
        if self.is_current() { Ok(()) } else { Err("it is lost".to_owned()) }
    }

    fn is_lost(&self) -> bool {
        self.webgl.is_lost()
    }

    fn spares_error_checks(&self) -> bool {
        !self.is_debug
    }

    fn lookup(self: Rc<Self>) -> Lookup {
        self.webgl.least_lookup()
    }

    fn webgl(&self) -> &WebGl {
        &self.webgl
    }

    fn backend(&self) -> Option<Backend> {
        Some(Backend::WebGl)
    }

    fn is_adopted(&self) -> bool {
        matches!(self.owner, Owner::Adopted)
    }

    fn has_window(&self, _key: Option<WindowKey>) -> bool {
        !matches!(self.owner, Owner::Hidden)
    }
}

impl Drop for BrowserContext {
    fn drop(&mut self) {
        match &self.owner {
            // A page may have about 16 contexts, and one that waits for the garbage collector counts.
            Owner::Hidden if !self.is_lost() => {
                self.js().getExtension("WEBGL_lose_context").iter().for_each(JsContext::loseContext)
            }
            Owner::Shown { canvas, on_loss } => {
                canvas.removeEventListener(LOSS_EVENT, on_loss.as_ref());
                // The event comes a task later than the loss, and may still need its answer.
                if self.js().isContextLost() == Ok(true) {
                    let answer = Closure::once_into_js(|event: Event| event.preventDefault());
                    canvas.addEventListenerWith(LOSS_EVENT, &answer, &switches(&[("once", true)]));
                }
            }
            _ => {}
        }
    }
}

/// The attributes of `getContext`, by name.
pub(crate) type Attributes = [(&'static str, bool); 5];

const NO_DRAWING_BUFFER: Attributes =
    [("alpha", true), ("antialias", false), ("depth", false), ("stencil", false), ("preserveDrawingBuffer", false)];

/// The name that `getContext` takes.
fn kind_of(request: &Request) -> Option<&'static str> {
    match (request.api, request.version?) {
        (Api::Gles, Version { major: 3, minor: 0 }) => Some("webgl2"),
        (Api::Gles, Version { major: 2, minor: 0 }) => Some("webgl"),
        _ => None,
    }
}

/// An object with these properties.
fn switches(properties: &[(&str, bool)]) -> Object {
    let object = Object::new();
    for (name, is_on) in properties {
        // It cannot fail on a new object.
        _ = Reflect::set(&object, &(*name).into(), &(*is_on).into());
    }
    object
}

fn get_context(canvas: &AnyCanvas, request: &Request, attributes: Attributes) -> Result<JsContext, String> {
    let kind = kind_of(request).unwrap_or_default();
    match canvas.getContext(kind, &switches(&attributes)) {
        Ok(Some(context)) => Ok(context),
        Ok(None) => Err(format!("the browser has no {kind}, or the canvas has a context of another kind")),
        Err(exception) => Err(describe(&exception)),
    }
}

/// The message of an exception.
pub(crate) fn describe(exception: &JsValue) -> String {
    let message = Reflect::get(exception, &"message".into()).ok().and_then(|message| message.as_string());
    message.unwrap_or_else(|| "the browser threw an exception".to_owned())
}

/// Each context gets a canvas of its own, which is in no page.
struct HiddenPort;

impl Port for HiddenPort {
    fn id(&self) -> PortId {
        PortId::Default(0)
    }

    fn name(&self) -> String {
        "hidden canvas".to_owned()
    }

    fn offers(&self, request: &Request) -> bool {
        kind_of(request).is_some()
    }

    fn create(&self, request: &Request) -> Result<Rc<dyn Binding>, String> {
        let offscreen = web_sys::OffscreenCanvas::new(1, 1).map(JsCast::unchecked_into);
        let on = |canvas: Result<AnyCanvas, JsValue>| {
            get_context(&canvas.map_err(|exception| describe(&exception))?, request, NO_DRAWING_BUFFER)
        };
        // Safari has had WebGL in an `OffscreenCanvas` only since version 17.
        let context = on(offscreen).or_else(|reason| on(createElement("canvas")).or(Err(reason)))?;
        let webgl = WebGl::new(context).map_err(|error| error.to_string())?;
        Ok(Rc::new(BrowserContext { webgl, owner: Owner::Hidden, is_debug: request.is_debug }))
    }
}

/// A canvas of the user's.
pub(crate) struct CanvasPort {
    pub canvas: AnyCanvas,
    pub attributes: Attributes,
    /// Set if its context was found to be lost.
    pub is_lost: Cell<bool>,
}

impl Port for CanvasPort {
    fn id(&self) -> PortId {
        PortId::Default(0)
    }

    fn name(&self) -> String {
        "canvas".to_owned()
    }

    fn offers(&self, request: &Request) -> bool {
        kind_of(request).is_some()
    }

    fn create(&self, request: &Request) -> Result<Rc<dyn Binding>, String> {
        let is_taken = |other: Rc<BrowserContext>| other.shows_on(&self.canvas) && !other.is_lost();
        if ON_CANVASES.with_borrow(|others| others.iter().filter_map(Weak::upgrade).any(is_taken)) {
            return Err("a `Context` of this canvas, or an object of one, is still alive".to_owned());
        }
        let context = get_context(&self.canvas, request, self.attributes)?;
        self.is_lost.set(context.isContextLost() == Ok(true));
        let webgl = WebGl::new(context).map_err(|error| error.to_string())?;
        let on_loss = Closure::new(|event: Event| event.preventDefault());
        self.canvas.addEventListener(LOSS_EVENT, on_loss.as_ref());
        let owner = Owner::Shown { canvas: self.canvas.clone(), on_loss };
        let made = Rc::new(BrowserContext { webgl, owner, is_debug: request.is_debug });
        ON_CANVASES.with_borrow_mut(|others| {
            others.retain(|other| other.strong_count() > 0);
            others.push(Rc::downgrade(&made));
        });
        Ok(made)
    }
}

/// # Safety
///
/// None: it is `unsafe` on the systems that load a library.
pub(crate) unsafe fn ports(backend: Backend, _egl_library: Option<&Path>) -> Ports {
    if backend == Backend::WebGl {
        Ok(vec![Box::new(HiddenPort)])
    } else {
        Err("a browser does not have it".to_owned())
    }
}

/// The context that is current on this thread, whoever made it.
///
/// # Safety
///
/// None: it is `unsafe` on the systems where a context can be destroyed under us.
pub(crate) unsafe fn current() -> Option<Rc<dyn Binding>> {
    WebGl::current().map(|webgl| BrowserContext::adopt(webgl) as _)
}
