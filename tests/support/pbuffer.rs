//! Someone else's window. A pbuffer stands in for that of SDL2, GLFW or glutin.

use std::ptr::{null, null_mut};

use gl_safe::sys::platform::Egl;
use gl_safe::sys::{egl, table};

table! {
    struct Displays: egl { GetPlatformDisplayEXT, Initialize }
    struct Contexts: egl { BindAPI, ChooseConfig, CreateContext, CreatePbufferSurface, MakeCurrent }
}

/// Makes a context current on a window of 4 x 1, which could encode sRGB as all of Mesa's can. Neither is ever destroyed.
pub fn make_current() {
    let library = Egl::open().unwrap();
    let displays = Displays::load(&mut library.client_loader()).unwrap();
    let wanted =
        [egl::RENDERABLE_TYPE, egl::OPENGL_BIT, egl::SURFACE_TYPE, egl::PBUFFER_BIT, egl::ALPHA_SIZE, 8, egl::NONE];
    // SAFETY: each list is terminated, and each handle is the one that EGL has just given.
    unsafe {
        let display = (displays.GetPlatformDisplayEXT)(egl::PLATFORM_SURFACELESS_MESA as _, null_mut(), null());
        (displays.Initialize)(display, null_mut(), null_mut());
        let contexts = Contexts::load(&mut library.display_loader(display)).unwrap();
        (contexts.BindAPI)(egl::OPENGL_API as _);
        let mut config = null_mut();
        (contexts.ChooseConfig)(display, wanted.as_ptr(), &mut config, 1, &mut 0);
        let size = [egl::WIDTH, 4, egl::HEIGHT, 1, egl::NONE];
        let surface = (contexts.CreatePbufferSurface)(display, config, size.as_ptr());
        let context = (contexts.CreateContext)(display, config, null_mut(), null());
        (contexts.MakeCurrent)(display, surface, surface, context);
    }
}
