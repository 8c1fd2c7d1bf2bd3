//! The system libraries of Linux, used through gl-sys alone. GLX needs an X server.

use std::ffi::c_void;
use std::ptr;

use gl_safe::{Backend, Context, Emulation, Error};
use gl_sys::platform::{Egl, Glx, Lookup, MesaDispatch, OsMesa, Platform, X11Connection};
use gl_sys::{Loader, egl, gl, glx};

gl_sys::table! {
    struct EglErrors: egl { GetError }
    struct EglContexts: egl { QueryContext }
    struct GlxConfigs: glx { GetFBConfigs, QueryDrawable }
}

/// A new context, which is left current.
fn on(backend: Backend) -> Result<Context, Error> {
    Context::builder().backend(backend).emulate(Emulation::none()).headless()
}

#[track_caller]
fn assert_reaches(lookup: Lookup, current: &Context) {
    // SAFETY: the look-up is that of the library whose context is current.
    let loader = unsafe { Loader::new(lookup) }.unwrap();
    assert_eq!(loader.description(), current.description());
}

#[test]
fn egl_names_its_current_context_and_display() -> Result<(), Error> {
    let library = Egl::open().unwrap();
    assert!(library.current_context().is_null() && library.current_display().is_null());

    let current = on(Backend::Egl)?;
    assert_reaches(library.lookup(), &current);
    let shared = library.shared_lookup();
    let elsewhere = std::thread::spawn(move || shared(c"glClear").addr());
    assert_eq!(elsewhere.join().unwrap(), library.lookup()(c"glClear").addr());
    let display = library.current_display();
    let mut api = 0;
    // SAFETY: the display of a current context is initialised, and the attribute is one value.
    unsafe {
        let contexts = EglContexts::load(&mut library.display_loader(display)).unwrap();
        (contexts.QueryContext)(display, library.current_context(), egl::CONTEXT_CLIENT_TYPE as _, &mut api);
    }
    assert_eq!(api as u32, egl::OPENGL_API as u32);
    Ok(())
}

#[test]
fn the_client_loader_of_egl_has_only_what_needs_no_display() -> Result<(), Error> {
    let library = Egl::open().unwrap();
    let mut client = library.client_loader();
    let errors = EglErrors::load(&mut client).unwrap();
    // SAFETY: it takes no argument.
    assert_eq!(unsafe { (errors.GetError)() } as u32, egl::SUCCESS as u32);

    let _current = on(Backend::Egl)?;
    // SAFETY: the display of a current context is initialised.
    let of_display = unsafe { library.display_loader(library.current_display()) };
    assert!(client.description().extensions().contains(egl::extensions::EGL_EXT_client_extensions));
    assert!(!client.description().extensions().contains(egl::extensions::EGL_KHR_create_context));
    assert!(of_display.description().extensions().contains(egl::extensions::EGL_KHR_create_context));
    Ok(())
}

#[test]
fn a_library_is_opened_by_its_path_only_if_it_is_egl() -> Result<(), Error> {
    let _current = on(Backend::Egl)?;
    // SAFETY: these are the system's own EGL and C libraries, and a file that does not exist.
    let [real, other, missing] =
        ["libEGL.so.1", "libc.so.6", "/no/libEGL.so"].map(|path| unsafe { Egl::open_at(path) });
    assert_eq!(real.unwrap().current_context(), Platform::current().unwrap().current_context());
    assert!(other.unwrap_err().to_string().contains("eglGetProcAddress"));
    assert!(missing.unwrap_err().to_string().contains("/no/libEGL.so"));
    Ok(())
}

#[test]
fn glx_names_its_current_context_and_the_shared_connection() -> Result<(), Error> {
    let library = Glx::open().unwrap();
    assert!(library.current_context().is_null() && library.current_display().is_null());

    let current = on(Backend::Glx)?;
    assert_reaches(library.lookup(), &current);
    let shared = library.shared_lookup();
    let elsewhere = std::thread::spawn(move || shared(c"glClear").addr());
    assert_eq!(elsewhere.join().unwrap(), library.lookup()(c"glClear").addr());
    assert!(!library.current_context().is_null());
    assert_eq!(library.current_display(), X11Connection::shared().unwrap().display());
    Ok(())
}

#[test]
fn an_error_of_the_x_server_is_caught_and_then_forgotten() {
    let connection = X11Connection::shared().unwrap();
    let display = connection.display();
    // SAFETY: the display is open, and this is its default screen.
    let mut loader = unsafe { Glx::open().unwrap().screen_loader(display, connection.screen()) };
    let commands = GlxConfigs::load(&mut loader).unwrap();

    let mut width = 0;
    // SAFETY: the display is open, and the attribute is one value. GLX answers a drawable of 0 with an error.
    let bad_request = || unsafe { (commands.QueryDrawable)(display, 0, glx::WIDTH as _, &mut width) };
    let (_, was_taken) = connection.catch_errors(bad_request);
    assert!(!was_taken);

    let mut count = 0;
    // SAFETY: the display is open, and the count is one value.
    let good_request = || unsafe { (commands.GetFBConfigs)(display, connection.screen(), &mut count) };
    let (configs, was_taken) = connection.catch_errors(good_request);
    assert!(was_taken && count > 0 && !configs.is_null());
    // SAFETY: GLX allocated the list, and it is not used again.
    unsafe { connection.free(configs.cast()) };
}

#[test]
fn osmesa_draws_into_memory_through_its_own_commands() {
    let library = OsMesa::open().unwrap();
    let osmesa = library.commands();
    assert!(library.current_context().is_null());
    let mut pixel = [0u8; 4];
    // SAFETY: the context has one pixel of RGBA, which outlives it, and is current until it is released and destroyed.
    unsafe {
        let context = (osmesa.CreateContextExt)(gl::RGBA, 0, 0, 0, ptr::null_mut());
        let memory: *mut c_void = pixel.as_mut_ptr().cast();
        assert_eq!((osmesa.MakeCurrent)(context, memory, gl::UNSIGNED_BYTE, 1, 1), gl::TRUE);
        assert_eq!(library.current_context(), context);

        let all = gl_sys::Gl::load(&mut Loader::new(library.lookup()).unwrap());
        all.ClearColor(0.2, 0.4, 0.6, 1.0);
        all.Clear(gl::COLOR_BUFFER_BIT);
        all.Finish();
        (osmesa.MakeCurrent)(ptr::null_mut(), ptr::null_mut(), gl::UNSIGNED_BYTE, 0, 0);
        (osmesa.DestroyContext)(context);
    }
    assert_eq!(pixel, [51, 102, 153, 255]);
}

#[test]
fn osmesa_claims_a_context_of_egl_but_comes_after_it() -> Result<(), Error> {
    OsMesa::open().unwrap();
    assert_eq!(Platform::claiming_current().count(), 0);
    let _current = on(Backend::Egl)?;
    let claims: Vec<_> = Platform::claiming_current().collect();
    // EGL claims it once for each name of its library that is installed.
    assert!(matches!(claims[..], [Platform::Egl(_), .., Platform::OsMesa(_)]), "{claims:?}");
    Ok(())
}

#[test]
fn the_dispatch_slot_of_mesa_tells_its_contexts_apart() -> Result<(), Error> {
    let first = on(Backend::OsMesa)?;
    let slot = MesaDispatch::loaded().unwrap();
    let held_by_first = slot.holder();
    let _second = on(Backend::Egl)?;
    assert_ne!(slot.holder(), held_by_first);
    first.flush()?;
    assert_eq!(slot.holder(), held_by_first);
    Ok(())
}
