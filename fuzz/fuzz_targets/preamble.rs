#![no_main]
#![allow(dead_code)]

#[path = "../../gl-safe/src/shader/encoding.rs"]
mod encoding;
#[path = "../../gl-safe/src/shader/outline.rs"]
mod outline;

mod error {
    pub use gl_safe::Rule;
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = encoding::decode(bytes, false) {
        assert!(!text.contains(['\0', '\r']));
        let stripped = outline::strip_comments(&text);
        let (outline, lines) = (outline::Outline::of(&stripped), stripped.split('\n').count());
        assert!(lines <= text.split('\n').count());
        assert!(outline.declared.map(|it| it.line).into_iter().chain(outline.code_start).all(|line| line < lines));
    }
});
