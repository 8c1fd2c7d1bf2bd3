//! What the library tells about the renderers that it found, the attempts that failed, and what it hides.

use gl_safe::*;

#[test]
fn a_builder_lists_only_renderers_on_which_its_context_can_be_made() -> Result<(), Error> {
    let builder = Context::builder().emulate(Preset::Gl33);
    let renderers = builder.renderers()?;
    assert!(!renderers.is_empty());
    for renderer in &renderers {
        let device = renderer.device();
        assert_eq!(renderer.capabilities().description().version(), Version::new(3, 3));
        assert_eq!(renderer.display_mask().is_some(), device.backend() == Backend::Cgl);
        assert!(!device.name().is_empty() && device.to_string().contains(device.name()), "{device}");
    }
    let impossible = Context::builder().api(Api::Gl).version(9, 0).renderers();
    assert!(matches!(impossible, Err(Error::NoDriver(_))), "{impossible:?}");
    Ok(())
}

#[test]
fn an_attempt_names_its_device_only_if_it_got_that_far() -> Result<(), Error> {
    let renderer = Context::renderers()?.remove(0);
    let too_new = only_attempt(Context::builder().device(renderer.device()).api(Api::Gl).version(9, 0));
    assert_eq!(too_new.backend(), renderer.device().backend());
    assert_eq!(too_new.device(), Some(renderer.device().name()));
    assert!(too_new.reason().contains("9.0"), "{too_new}");

    // SAFETY: there is no such file, so nothing is loaded.
    let no_library = only_attempt(unsafe { Context::builder().backend(Backend::Egl).egl_library("/no/libEGL.so") });
    assert_eq!(no_library.backend(), Backend::Egl);
    assert_eq!(no_library.device(), None);
    assert!(no_library.reason().contains("/no/libEGL.so"), "{no_library}");
    Ok(())
}

#[track_caller]
fn only_attempt(builder: ContextBuilder) -> Attempt {
    let Err(Error::NoDriver(attempts)) = builder.headless() else { panic!("a driver was found") };
    assert_eq!(attempts.iter().len(), 1, "{attempts}");
    attempts.iter().next().unwrap().clone()
}

#[test]
fn an_extension_is_hidden_only_if_the_driver_has_it() -> Result<(), Error> {
    let whole = Context::builder().emulate(Emulation::none()).headless()?;
    let extensions: Vec<_> = whole.description().extensions().iter().collect();
    let absent = "GL_SGIX_tag_sample_buffer";
    let emulation = Emulation::none().hide_extension(extensions[0]).hide_extension(absent);
    let masked = Context::builder().emulate(emulation).headless()?;
    assert!(masked.capabilities().hides_extension(extensions[0]));
    assert!(!masked.capabilities().hides_extension(extensions[1]));
    assert!(!masked.capabilities().hides_extension(absent));
    Ok(())
}

#[test]
fn a_run_under_some_presets_visits_exactly_those_in_order() {
    let mut versions = Vec::new();
    testing::for_presets([Preset::Gl33, Preset::Gl21], |gl| {
        versions.push(gl.description().version());
        Ok(())
    });
    assert_eq!(versions, [Version::new(3, 3), Version::new(2, 1)]);
}

#[test]
fn an_error_of_the_caller_leaves_a_pass_with_its_type() -> Result<(), Error> {
    let target = Framebuffer::offscreen(&Context::headless()?, 1, 1)?;
    let outcome = target.render(|_| "dark".parse::<u8>().map_err(Error::other));
    assert!(matches!(&outcome, Err(Error::Other(own)) if own.is::<std::num::ParseIntError>()), "{outcome:?}");
    Ok(())
}
