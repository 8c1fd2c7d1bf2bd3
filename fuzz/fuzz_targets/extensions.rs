#![no_main]

use std::collections::BTreeSet;

use gl_sys::{Extension, Version, WindowSystem};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let system = WindowSystem::egl(Version::new(1, 4), text);
    let tokens = BTreeSet::from_iter(text.split_ascii_whitespace());
    let extensions = system.extensions();
    assert!(extensions.iter().eq(tokens.iter().copied()));
    assert!(
        tokens.iter().all(
            |name| extensions.contains_name(name) && Extension::from_name(name).is_none_or(|it| it.name() == *name)
        )
    );
});
