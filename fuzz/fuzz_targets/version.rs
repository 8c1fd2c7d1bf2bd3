#![no_main]

use gl_sys::{Api, GlslVersion, Version};

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok((api, version)) = Version::parse_gl(text) {
        let plain = format!("{}{version}", if api == Api::Gles { "OpenGL ES " } else { "" });
        assert_eq!(Version::parse_gl(&plain), Ok((api, version)));
    }
    assert!(GlslVersion::parse(text).is_none() || text.contains('.'));
});
