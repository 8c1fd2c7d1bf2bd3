//! What a context reports, compared with what its driver answers.

use gl_safe::sys::gl as raw;
use gl_safe::sys::{Advertises, gl::commands};
use gl_safe::*;

use crate::support::*;

#[test]
fn a_feature_has_advertised_providers_or_else_an_error_that_lists_what_would_do() {
    check(&[], |gl| {
        let capabilities = gl.capabilities();
        for feature in Feature::all() {
            match capabilities.require(feature) {
                Ok(()) => {
                    assert!(capabilities.supports(feature), "{feature:?}");
                    let providers = capabilities.providers(feature).unwrap();
                    // A browser has extensions that GL lacks, and a preset for one may borrow from the driver's version.
                    let is_webgls_own = matches!(providers, [sys::Provider::WebGl(_)]);
                    let is_borrowed =
                        is_webgl(gl) && matches!(feature, Feature::Instancing | Feature::InstanceAttributes);
                    assert!(is_webgls_own || feature.alternatives().contains(&providers), "{feature:?}");
                    assert!(is_borrowed || providers.iter().all(|it| gl.description().advertises(*it)), "{feature:?}");
                }
                Err(missing) => {
                    assert!(!capabilities.supports(feature), "{feature:?}");
                    assert_eq!(capabilities.providers(feature), None, "{feature:?}");
                    assert_eq!(missing.alternatives(), missing.feature().alternatives());
                }
            }
        }
        Ok(())
    });
}

#[test]
fn the_limits_are_those_that_the_context_has() {
    check(&[], |gl| {
        let all = gl.load_all()?;
        let mut in_the_driver = 0;
        // SAFETY: the limit is one value.
        unsafe { gl.with_raw_gl(|| all.GetIntegerv(raw::MAX_TEXTURE_SIZE, &mut in_the_driver)) }?;

        let listed = |name| gl.limits().iter().find(|(limit, _)| limit.name() == name);
        let (limit, value) = listed("max_texture_size").unwrap();
        assert_eq!(limit, Limit::MaxTextureSize);
        // A preset may lower it, and 64 is the least that any GL allows.
        assert!((64..=in_the_driver as u32).contains(&value), "{value} of {in_the_driver}");
        assert_eq!(listed("max_work_groups_x").is_some(), gl.supports(Feature::Compute));
        Ok(())
    });
}

#[test]
fn a_command_resolves_only_where_it_is_provided() {
    check(&[], |gl| {
        let clear = gl.resolve(commands::Clear)?.unwrap();
        assert_eq!(clear.address().as_ptr(), gl.get_proc_address("glClear"));
        assert_eq!(gl.resolve(commands::DispatchCompute)?.is_ok(), gl.supports(Feature::Compute));
        // Only workstations of SGI had this.
        let missing = gl.resolve(commands::TagSampleBufferSGIX)?.unwrap_err();
        assert_eq!(missing.command(), commands::TagSampleBufferSGIX);
        Ok(())
    });
}

#[cfg(not(target_family = "wasm"))]
#[test]
fn a_snapshot_gives_the_same_answers_on_another_thread_after_its_context_has_gone() {
    let answers = |capabilities: &Capabilities| Feature::all().map(|it| capabilities.supports(it)).collect::<Vec<_>>();
    let asked_at_once = answers(context().capabilities());
    let snapshot = context().capabilities().clone();
    assert_eq!(std::thread::spawn(move || answers(&snapshot)).join().unwrap(), asked_at_once);
}
