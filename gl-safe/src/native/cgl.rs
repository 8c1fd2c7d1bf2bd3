//! A context of CGL, which needs no drawable.

use std::ffi::{CStr, c_int, c_void};
use std::ptr;
use std::rc::Rc;

use gl_sys::Api;
use gl_sys::platform::{Cgl, Lookup};

use super::{Port, PortId, Ports, Request, Unbound};
use crate::catalog::Backend;
use crate::context::{Binding, PendingBinding};
use crate::error::{Error, Rule};

// From `CGLTypes.h`. The first two are both attributes of a pixel format and properties of a renderer.
const RENDERER_ID: c_int = 70;
const DISPLAY_MASK: c_int = 84;
const ALLOW_OFFLINE_RENDERERS: c_int = 96;
const OPENGL_PROFILE: c_int = 99;
const LEGACY_PROFILE: c_int = 0x1000;
const CORE_3_PROFILE: c_int = 0x3200;
const CORE_4_PROFILE: c_int = 0x4100;

struct CglPort {
    cgl: Cgl,
    /// The id and the display mask. With none, CGL chooses.
    renderer: Option<(c_int, u32)>,
}

pub(super) fn ports() -> Ports {
    let cgl = Cgl::open().map_err(|error| error.to_string())?;
    let commands = cgl.commands();
    let mut info = ptr::null_mut();
    let mut count = 0;
    // SAFETY: each pointer is to one value, and the list is read only below its count and before it is destroyed.
    let renderers: Vec<_> = unsafe {
        check(&cgl, "CGLQueryRendererInfo", (commands.QueryRendererInfo)(u32::MAX, &mut info, &mut count))?;
        let describe = |index, property| {
            let mut value = 0;
            (commands.DescribeRenderer)(info, index, property, &mut value);
            value
        };
        let all = (0..count)
            .map(|index| Some((describe(index, RENDERER_ID), describe(index, DISPLAY_MASK) as u32)))
            .collect();
        (commands.DestroyRendererInfo)(info);
        all
    };
    Ok([None]
        .into_iter()
        .chain(renderers)
        .map(|renderer| Box::new(CglPort { cgl: cgl.clone(), renderer }) as _)
        .collect())
}

impl Port for CglPort {
    fn id(&self) -> PortId {
        self.renderer.map_or(PortId::Default(0), |(id, _)| PortId::Renderer(id as usize))
    }

    fn name(&self) -> String {
        self.renderer.map_or_else(|| "default renderer".to_owned(), |(id, _)| format!("renderer {id:#x}"))
    }

    fn display_mask(&self) -> Option<u32> {
        self.renderer.map(|(_, mask)| mask)
    }

    fn create(&self, request: &Request) -> Result<Rc<dyn Binding>, String> {
        if request.api == Api::Gles || request.is_robust {
            return Err("it has no OpenGL ES and no robust access".to_owned());
        }
        let profile = match request.version.map(|version| version.major) {
            None => LEGACY_PROFILE,
            Some(3) => CORE_3_PROFILE,
            Some(_) => CORE_4_PROFILE,
        };
        let mut list = vec![ALLOW_OFFLINE_RENDERERS, OPENGL_PROFILE, profile];
        list.extend(self.renderer.iter().flat_map(|&(id, _)| [RENDERER_ID, id]).chain([0]));
        let commands = self.cgl.commands();
        let mut format = ptr::null_mut();
        let mut screens = 0;
        // SAFETY: the list is terminated, and the format is used only if there is one. The context retains it.
        unsafe {
            check(
                &self.cgl,
                "CGLChoosePixelFormat",
                (commands.ChoosePixelFormat)(list.as_ptr(), &mut format, &mut screens),
            )?;
            if format.is_null() {
                return Err("it has no such pixel format".to_owned());
            }
            let made = CglContext::create(&self.cgl, format, ptr::null_mut());
            (commands.DestroyPixelFormat)(format);
            Ok(Rc::new(made?))
        }
    }
}

struct CglContext {
    cgl: Cgl,
    context: *mut c_void,
    is_owned: bool,
}

/// # Safety
///
/// The current context outlives the result.
pub(super) unsafe fn current(cgl: Cgl) -> Option<Rc<dyn Binding>> {
    Some(Rc::new(CglContext { context: cgl.current_context(), cgl, is_owned: false }))
}

impl CglContext {
    /// # Safety
    ///
    /// `format` is alive, and `shared` is alive or null.
    unsafe fn create(cgl: &Cgl, format: *mut c_void, shared: *mut c_void) -> Result<Self, String> {
        let mut context = ptr::null_mut();
        // SAFETY: the caller vouches for the handles.
        check(cgl, "CGLCreateContext", unsafe { (cgl.commands().CreateContext)(format, shared, &mut context) })?;
        Ok(Self { cgl: cgl.clone(), context, is_owned: true })
    }

    fn sibling(&self) -> Result<PendingBinding, Error> {
        // SAFETY: the context is alive, and keeps its format alive.
        let other =
            unsafe { Self::create(&self.cgl, (self.cgl.commands().GetPixelFormat)(self.context), self.context) };
        let other = Unbound(other.map_err(|reason| Error::window_system("share the context", reason))?);
        Ok(Box::new(move || Ok(Rc::new(other.into_inner()))))
    }
}

// SAFETY: CGL is asked, and has one current context for each thread.
unsafe impl Binding for CglContext {
    fn is_current(&self) -> bool {
        self.cgl.current_context() == self.context
    }

    fn make_current(&self) -> Result<(), String> {
        // SAFETY: the context is alive.
        check(&self.cgl, "CGLSetCurrentContext", unsafe { (self.cgl.commands().SetCurrentContext)(self.context) })
    }

    fn release(&self) {
        // SAFETY: null asks for no context.
        unsafe { (self.cgl.commands().SetCurrentContext)(ptr::null_mut()) };
    }

    fn lookup(self: Rc<Self>) -> Lookup {
        self.cgl.lookup()
    }

    fn backend(&self) -> Option<Backend> {
        Some(Backend::Cgl)
    }

    fn is_adopted(&self) -> bool {
        !self.is_owned
    }

    fn share(&self) -> Result<PendingBinding, Error> {
        if !self.is_owned {
            return Err(Rule::CannotShare.into());
        }
        self.sibling()
    }
}

/// Makes a context that shares the objects of the current one, which is alive for as long as this takes.
#[cfg(feature = "window")]
pub(crate) fn share_current_cgl() -> Result<PendingBinding, Error> {
    match gl_sys::platform::Platform::current() {
        Some(gl_sys::platform::Platform::Cgl(cgl)) => {
            CglContext { context: cgl.current_context(), cgl, is_owned: false }.sibling()
        }
        _ => Err(Rule::CannotShare.into()),
    }
}

impl Drop for CglContext {
    fn drop(&mut self) {
        if self.is_owned {
            if self.is_current() {
                self.release();
            }
            // SAFETY: the context is ours, and is not used again.
            unsafe { (self.cgl.commands().DestroyContext)(self.context) };
        }
    }
}

fn check(cgl: &Cgl, call: &str, status: c_int) -> Result<(), String> {
    if status == 0 {
        return Ok(());
    }
    // SAFETY: it gives a static C string for any value.
    let reason = unsafe { CStr::from_ptr((cgl.commands().ErrorString)(status)) };
    Err(format!("{call} failed: {}", reason.to_string_lossy()))
}
