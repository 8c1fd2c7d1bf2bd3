//! A context that belongs to no contender.

use std::ffi::{CString, c_void};
use std::ptr::{null, null_mut};

use anyhow::{Result, ensure};
use gl_sys::egl;
use gl_sys::platform::{Egl, Lookup};

gl_sys::table! {
    struct Displays: egl { GetPlatformDisplayEXT, Initialize }
    struct Contexts: egl { BindAPI, CreateContext, MakeCurrent }
}

pub struct Driver(pub Lookup);

impl Driver {
    /// Makes a core context current, for the rest of the process.
    pub fn new() -> Result<Self> {
        Self::of_api(gl_safe::Api::Gl)
    }

    pub fn of_api(api: gl_safe::Api) -> Result<Self> {
        let (api, minor) = if api == gl_safe::Api::Gl { (egl::OPENGL_API, 3) } else { (egl::OPENGL_ES_API, 0) };
        let library = Egl::open()?;
        let displays = Displays::load(&mut library.client_loader())?;
        let wanted = [egl::CONTEXT_MAJOR_VERSION, 3, egl::CONTEXT_MINOR_VERSION, minor, egl::NONE];
        // SAFETY: the list is terminated, EGL checks its handles, and the display is initialised before it is described.
        unsafe {
            let display = (displays.GetPlatformDisplayEXT)(egl::PLATFORM_SURFACELESS_MESA as _, null_mut(), null());
            ensure!((displays.Initialize)(display, null_mut(), null_mut()) != 0, "there is no surfaceless EGL");
            let table = Contexts::load(&mut library.display_loader(display))?;
            (table.BindAPI)(api as _);
            let context = (table.CreateContext)(display, null_mut(), egl::NO_CONTEXT, wanted.as_ptr());
            ensure!(
                !context.is_null() && (table.MakeCurrent)(display, null_mut(), null_mut(), context) != 0,
                "there is no core context"
            );
        }
        Ok(Self(library.lookup()))
    }

    pub fn address(&self, name: &str) -> *const c_void {
        CString::new(name).map_or(null(), |name| self.0(&name))
    }

    pub fn glow(&self) -> glow::Context {
        // SAFETY: the context is current.
        unsafe { glow::Context::from_loader_function_cstr(&self.0) }
    }

    pub fn ours(&self) -> Result<gl_safe::Context> {
        // SAFETY: the context is never destroyed, and no other contender touches our objects.
        Ok(unsafe { gl_safe::Context::adopt_current() }?)
    }

    /// With glium's checks of the current context and of errors turned off.
    pub fn glium(self) -> Result<std::rc::Rc<glium::backend::Context>> {
        // SAFETY: the context stays current.
        Ok(unsafe { glium::backend::Context::new(self, false, glium::debug::DebugCallbackBehavior::Ignore) }?)
    }
}

// SAFETY: the context stays current.
unsafe impl glium::backend::Backend for Driver {
    fn swap_buffers(&self) -> Result<(), glium::SwapBuffersError> {
        Ok(())
    }

    unsafe fn get_proc_address(&self, name: &str) -> *const c_void {
        self.address(name)
    }

    fn get_framebuffer_dimensions(&self) -> (u32, u32) {
        (1, 1)
    }

    fn resize(&self, _: (u32, u32)) {}

    fn is_current(&self) -> bool {
        true
    }

    unsafe fn make_current(&self) {}
}
