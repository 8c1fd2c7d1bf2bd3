//! A context of OSMesa, and its quarrel with Mesa's EGL and GLX over their one dispatch slot.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ptr;
use std::rc::Rc;

use gl_sys::platform::{Lookup, MesaDispatch, OsMesa, OsMesaCommands};
use gl_sys::{Api, Version, gl};

use super::{Port, PortId, Ports, Request, Unbound, release_all};
use crate::catalog::Backend;
use crate::context::{Binding, PendingBinding};
use crate::error::{Error, Rule};

// From `osmesa.h`.
const FORMAT: c_int = 0x22;
const TYPE: c_int = 0x23;
const PROFILE: c_int = 0x33;
const CORE_PROFILE: c_int = 0x34;
const MAJOR_VERSION: c_int = 0x36;
const MINOR_VERSION: c_int = 0x37;

thread_local! {
    /// Set while the last context that we bound on this thread is OSMesa's.
    static BOUND: Cell<Option<OsMesaCommands>> = const { Cell::new(None) };
}

/// Call before binding a context of another back end.
pub(super) fn release_ours() {
    if let Some(commands) = BOUND.take() {
        // SAFETY: no context and no buffer is the request to release.
        unsafe { (commands.MakeCurrent)(ptr::null_mut(), ptr::null_mut(), 0, 0, 0) };
    }
}

/// Notices when another back end has taken Mesa's dispatch slot from a context of EGL or GLX.
pub(crate) struct SlotWatch(Option<MesaDispatch>, Cell<usize>);

impl SlotWatch {
    pub fn new() -> Self {
        let this = Self(MesaDispatch::loaded(), Cell::new(0));
        this.note();
        this
    }

    /// Call when the context has just been bound.
    pub fn note(&self) {
        self.1.set(self.holder());
    }

    pub fn is_unchanged(&self) -> bool {
        self.holder() == self.1.get()
    }

    fn holder(&self) -> usize {
        self.0.map_or(0, MesaDispatch::holder)
    }
}

pub(super) fn ports() -> Ports {
    Ok(vec![Box::new(OsMesa::open().map_err(|error| error.to_string())?)])
}

impl Port for OsMesa {
    fn id(&self) -> PortId {
        PortId::Renderer(0)
    }

    fn name(&self) -> String {
        "software".to_owned()
    }

    fn create(&self, request: &Request) -> Result<Rc<dyn Binding>, String> {
        if request.api == Api::Gles {
            return Err("it has no OpenGL ES".to_owned());
        }
        if request.is_robust {
            return Err("it has no robust access".to_owned());
        }
        release_all();
        Ok(Rc::new(OsMesaContext::create(self.clone(), *request, ptr::null_mut())?))
    }
}

/// The memory that framebuffer 0 draws to.
struct Canvas {
    pixels: *mut c_void,
    pixel_type: gl::types::GLenum,
    size: [c_int; 2],
}

struct OsMesaContext {
    osmesa: OsMesa,
    context: *mut c_void,
    canvas: Canvas,
    /// Only for a context that we own, whose canvas is one boxed pixel.
    request: Option<Request>,
}

/// # Safety
///
/// The current context is OSMesa's, and it and its buffer outlive the result.
pub(super) unsafe fn current(osmesa: OsMesa) -> Option<Rc<dyn Binding>> {
    let commands = *osmesa.commands();
    let context = osmesa.current_context();
    let mut pixels = ptr::null_mut();
    let mut pixel_type = 0;
    let mut format = 0;
    let [mut width, mut height] = [0; 2];
    // SAFETY: the context is current, and each pointer is to one value.
    unsafe {
        (commands.GetColorBuffer)(context, &mut width, &mut height, &mut format, &mut pixels);
        (commands.GetIntegerv)(TYPE, &mut pixel_type);
    }
    let canvas = Canvas { pixels, pixel_type: pixel_type as _, size: [width, height] };
    (!pixels.is_null()).then(|| Rc::new(OsMesaContext { osmesa, context, canvas, request: None }) as _)
}

impl OsMesaContext {
    fn create(osmesa: OsMesa, request: Request, shared: *mut c_void) -> Result<Self, String> {
        let commands = osmesa.commands();
        let context = match (request.version, commands.CreateContextAttribs) {
            (Some(Version { major, minor }), Some(create)) => {
                let major = major.into();
                let minor = minor.into();
                let list =
                    [FORMAT, gl::RGBA as _, PROFILE, CORE_PROFILE, MAJOR_VERSION, major, MINOR_VERSION, minor, 0];
                // SAFETY: the list is terminated, and `shared` is null or a live context.
                unsafe { create(list.as_ptr(), shared) }
            }
            // SAFETY: `shared` is null or a live context.
            _ if request.is_plain() => unsafe { (commands.CreateContextExt)(gl::RGBA, 0, 0, 0, shared) },
            _ => ptr::null_mut(),
        };
        if context.is_null() {
            return Err("it refused to make such a context".to_owned());
        }
        let canvas =
            Canvas { pixels: Box::into_raw(Box::new(0u32)).cast(), pixel_type: gl::UNSIGNED_BYTE, size: [1, 1] };
        Ok(Self { osmesa, context, canvas, request: Some(request) })
    }
}

// SAFETY: OSMesa answers from the dispatch slot itself.
unsafe impl Binding for OsMesaContext {
    fn is_current(&self) -> bool {
        self.osmesa.current_context() == self.context
    }

    fn make_current(&self) -> Result<(), String> {
        release_all();
        let commands = self.osmesa.commands();
        let Canvas { pixels, pixel_type, size: [width, height] } = &self.canvas;
        // SAFETY: the context is alive, and so is the canvas, which has this size.
        if unsafe { (commands.MakeCurrent)(self.context, *pixels, *pixel_type, *width, *height) } == 0 {
            return Err("OSMesaMakeCurrent failed".to_owned());
        }
        BOUND.set(Some(*commands));
        Ok(())
    }

    fn lookup(self: Rc<Self>) -> Lookup {
        self.osmesa.lookup()
    }

    fn backend(&self) -> Option<Backend> {
        Some(Backend::OsMesa)
    }

    fn is_adopted(&self) -> bool {
        self.request.is_none()
    }

    fn share(&self) -> Result<PendingBinding, Error> {
        let other = Self::create(self.osmesa.clone(), self.request.ok_or(Rule::CannotShare)?, self.context);
        let other = Unbound(other.map_err(|reason| Error::window_system("share the context", reason))?);
        Ok(Box::new(move || Ok(Rc::new(other.into_inner()))))
    }
}

impl Drop for OsMesaContext {
    fn drop(&mut self) {
        if self.request.is_some() {
            if self.is_current() {
                release_ours();
            }
            // SAFETY: both are ours, and the pixel is freed only after the context that draws to it.
            unsafe {
                (self.osmesa.commands().DestroyContext)(self.context);
                drop(Box::from_raw(self.canvas.pixels.cast::<u32>()));
            }
        }
    }
}
