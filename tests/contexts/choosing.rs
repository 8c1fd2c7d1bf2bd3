use gl_safe::*;
use gl_sys::platform::Platform;

use crate::round_trip;
use crate::support::*;

#[test]
fn the_builder_gets_what_it_asks_for_and_loading_leaves_no_error() -> Result<(), Error> {
    let builder = || Context::builder().emulate(Emulation::none());
    let cases = [
        (builder().api(Api::Gl), Api::Gl, Some(Profile::Core)),
        (builder().profile(Profile::Compatibility), Api::Gl, Some(Profile::Compatibility)),
        #[cfg(unix)]
        (builder().api(Api::Gles).max_version(2, 0), Api::Gles, None),
    ];
    for (builder, api, profile) in cases {
        let gl = builder.debug(true).headless()?;
        let description = gl.description();
        assert_eq!((description.api(), description.profile()), (api, profile));
        assert!(api == Api::Gles && description.version() == Version::new(2, 0) || description.flags().debug);
        // SAFETY: the context is current, and each call has no pointer or one to its one value.
        unsafe {
            let all = gl_sys::Gl::load(&mut gl_sys::Loader::current()?);
            let mut count = 0;
            all.GetIntegerv(gl_sys::gl::NUM_EXTENSIONS, &mut count);
            assert_eq!((all.GetError(), count as usize), (0, description.extensions().iter().len()));
        }
        round_trip(&gl, RED)?;
    }
    Ok(())
}

#[test]
fn robust_access_is_had_exactly_where_it_is_required_and_not_where_it_is_off() -> Result<(), Error> {
    let is_robust = |robustness| {
        Context::builder().robustness(robustness).headless().map(|gl| gl.capabilities().has_robust_access())
    };
    assert_eq!(is_robust(Robustness::Required).ok(), is_robust(Robustness::Preferred)?.then_some(true));
    assert!(!is_robust(Robustness::Off)?);
    Ok(())
}

#[test]
fn what_cannot_be_had_is_an_error_that_says_why() {
    assert_error!(Context::builder().api(Api::Gl).version(9, 0).headless(), Error::NoDriver(attempts) if attempts.to_string().contains("and 9.0 is asked for"));
    assert_error!(Context::builder().backend(if cfg!(target_os = "macos") { Backend::Wgl } else { Backend::Cgl }).headless(), Error::NoDriver(it) if it.iter().len() == 1);
    assert_error!(Context::builder().api(Api::Gl).emulate(Preset::Gles3).headless(), Error::InvalidSetting { .. });
    assert_error!(Context::builder().api(Api::Gles).profile(Profile::Core).headless(), Error::InvalidSetting { .. });
    assert_error!(
        Context::builder().emulate(Emulation::none().hide_extension("GL_ARB_compute_shadr")).headless(),
        Error::InvalidSetting { .. }
    );
    // SAFETY: there is no such file, and no context is current on this thread.
    unsafe {
        assert_error!(Context::builder().egl_library("/no/libEGL.so").headless(), Error::NoDriver(it) if it.to_string().contains("/no/libEGL.so"));
        assert_error!(Context::adopt_current(), Error::Loader(gl_sys::Error::NoContext));
    }
}

#[test]
fn each_renderer_can_be_chosen_and_probing_restores_the_current_context() -> Result<(), Error> {
    let current = || Platform::current().map(|platform| platform.current_context());
    let first = Context::renderers()?;
    assert_eq!(current(), None);
    let gl = Context::headless()?;
    let before = current();
    let renderers = Context::renderers()?;
    assert!(
        before.is_some()
            && current() == before
            && first.iter().map(Renderer::device).eq(renderers.iter().map(Renderer::device))
    );
    for renderer in &renderers {
        let chosen = Context::builder().device(renderer.device()).headless()?;
        let own = chosen.capabilities();
        let listed = renderer.capabilities();
        assert_eq!(
            (own.backend(), own.description(), own.limits()),
            (Some(renderer.device().backend()), listed.description(), listed.limits())
        );
        round_trip(&chosen, RED).and(round_trip(&gl, GREEN))?;
    }
    Ok(())
}
