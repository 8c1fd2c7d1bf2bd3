//! Each window system of this platform, for real. GLX needs an X server.

use gl_safe::*;
use gl_sys::platform::Platform;
use gl_sys::{Loader, gl};

use crate::round_trip;
use crate::support::*;

const BACKENDS: &[Backend] = if cfg!(windows) {
    &[Backend::Wgl]
} else if cfg!(target_os = "macos") {
    &[Backend::Cgl]
} else {
    &[Backend::Egl, Backend::OsMesa, Backend::Glx]
};

gl_sys::table! {
    struct Raw {
        GenFramebuffers, BindFramebuffer, GenRenderbuffers, BindRenderbuffer, RenderbufferStorage, FramebufferRenderbuffer,
        ClearColor, Clear, ReadPixels, GetError,
    }
}

fn on(backend: Backend) -> Result<Context, Error> {
    Context::builder().backend(backend).headless()
}

#[test]
fn each_platform_is_found_and_clears_and_reads_through_looked_up_pointers() -> Result<(), Error> {
    for &backend in BACKENDS {
        let _context = on(backend)?;
        assert!(format!("{:?}", Platform::current().unwrap()).starts_with(&format!("{backend:?}")));
        let mut names = [0; 2];
        let mut pixel = [0u8; 4];
        // SAFETY: the context is current, and each pointer has room for what is written.
        unsafe {
            let mut loader = Loader::current()?;
            assert!(loader.resolve(gl::commands::DrawMeshTasksNV).is_err());
            let raw = Raw::load(&mut loader).unwrap();
            (raw.GenFramebuffers)(1, &mut names[0]);
            (raw.GenRenderbuffers)(1, &mut names[1]);
            (raw.BindFramebuffer)(gl::FRAMEBUFFER, names[0]);
            (raw.BindRenderbuffer)(gl::RENDERBUFFER, names[1]);
            (raw.RenderbufferStorage)(gl::RENDERBUFFER, gl::RGBA8, 1, 1);
            (raw.FramebufferRenderbuffer)(gl::FRAMEBUFFER, gl::COLOR_ATTACHMENT0, gl::RENDERBUFFER, names[1]);
            (raw.ClearColor)(0.2, 0.4, 0.6, 1.0);
            (raw.Clear)(gl::COLOR_BUFFER_BIT);
            (raw.ReadPixels)(0, 0, 1, 1, gl::RGBA, gl::UNSIGNED_BYTE, pixel.as_mut_ptr().cast());
            assert_eq!(((raw.GetError)(), pixel), (0, [51, 102, 153, 255]), "{backend}");
        }
    }
    Ok(())
}

#[test]
fn contexts_of_any_two_back_ends_alternate_on_one_thread_and_outlive_each_other() -> Result<(), Error> {
    for (first, second) in BACKENDS.iter().flat_map(|first| BACKENDS.iter().map(move |second| (*first, *second))) {
        let targets = [Framebuffer::offscreen(&on(first)?, 1, 1)?, Framebuffer::offscreen(&on(second)?, 1, 1)?];
        for colors in [[RED, GREEN], [BLUE, WHITE]] {
            targets[0].render(|outer| {
                targets[1]
                    .render(|inner| outer.clear_color(floats(colors[0])).and(inner.clear_color(floats(colors[1]))))
            })?;
            assert_eq!([pixels(&targets[0])?[0], pixels(&targets[1])?[0]], colors, "{first} and {second}");
        }
        let [kept, dropped] = targets;
        assert_eq!(pixels(&kept)?, [BLUE]);
        drop(dropped);
        round_trip(kept.context(), GREEN)?;
        assert_eq!(pixels(&kept)?, [BLUE]);
    }
    Ok(())
}

#[test]
fn the_current_context_of_each_platform_can_be_adopted_and_is_made_current_again() -> Result<(), Error> {
    for &backend in BACKENDS {
        let owner = on(backend)?;
        // SAFETY: `owner` outlives it, and is not used meanwhile.
        let adopted = unsafe { Context::adopt_current() }?;
        assert_eq!((adopted.capabilities().backend(), adopted.description()), (Some(backend), owner.description()));
        let buffer = Buffer::new(&adopted, &[1u8, 2])?;
        BACKENDS.iter().try_for_each(|other| round_trip(&on(*other)?, RED))?;
        assert_eq!(buffer.read()?, [1, 2]);
        assert_rule(adopted.share(), Rule::CannotShare);
        drop((buffer, adopted));
        round_trip(&owner, GREEN)?;
    }
    Ok(())
}

#[test]
fn each_platform_shares_with_a_worker_and_lists_its_own_extensions() -> Result<(), Error> {
    for &backend in BACKENDS {
        let gl = on(backend)?;
        let shared = gl.share()?;
        let worker =
            std::thread::spawn(move || Ok::<_, Error>(Buffer::new(&shared.into_context()?, &[5u8])?.hand_over()?));
        assert_eq!(worker.join().unwrap()?.receive(&gl)?.read()?, [5]);
        let listed = gl
            .capabilities()
            .window_system()
            .is_some_and(|it| it.extensions().iter().any(|name| name.starts_with(&backend.to_string())));
        assert_eq!(listed, !matches!(backend, Backend::OsMesa | Backend::Cgl));
    }
    let renderers = Context::renderers()?;
    assert!(BACKENDS.iter().all(|backend| renderers.iter().any(|renderer| renderer.device().backend() == *backend)));
    Ok(())
}

#[test]
#[cfg(target_os = "linux")]
fn es_on_osmesa_is_an_error() {
    assert_error!(Context::builder().backend(Backend::OsMesa).emulate(Preset::Gles3).headless(), Error::NoDriver(it) if it.to_string().contains("it has no OpenGL ES"));
}
