#![no_main]
#![allow(dead_code)]

#[path = "../../gl-safe/src/shader/comments.rs"]
mod comments;
#[path = "../../gl-safe/src/shader/condition.rs"]
mod condition;
#[path = "../../gl-safe/src/shader/encoding.rs"]
mod encoding;
#[path = "../../gl-safe/src/shader/es_types.rs"]
mod es_types;
#[path = "../../gl-safe/src/shader/lines.rs"]
mod lines;
#[path = "../../gl-safe/src/shader/macros.rs"]
mod macros;
#[path = "../../gl-safe/src/shader/multiview.rs"]
mod multiview;
#[path = "../../gl-safe/src/shader/outline.rs"]
mod outline;
#[path = "../../gl-safe/src/shader/precision.rs"]
mod precision;
#[path = "../../gl-safe/src/shader/version.rs"]
mod version;

mod error {
    pub use gl_safe::Rule;
}

use comments::{Continuations, strip_comments};
use gl_sys::{GlslVersion, Version, WindowSystem};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(original) = encoding::decode(bytes, false) else { return };
    assert!(!original.contains(['\0', '\r']));
    let system = WindowSystem::egl(Version::new(1, 4), "GL_EXT_texture_buffer");
    let extensions = system.extensions();
    for continuations in [Continuations::Join, Continuations::Absent] {
        let text = strip_comments(&original, continuations);
        let rows: Vec<_> = text.split('\n').collect();
        assert!(rows.len() <= original.split('\n').count());
        assert!(version::DeclaredVersion::find(&text).is_none_or(|declared| declared.rows.end <= rows.len()));

        let defines = "#define GIVEN 1\n";
        let macros = macros::Macros::new(Some(GlslVersion::es(310)), extensions, text.len());
        let outline = outline::Outline::of(defines, &text, macros);
        assert!(multiview::find_view_count(&outline).is_none_or(|row| row < rows.len()));
        let mut out = String::new();
        precision::EsText { version: 310, extensions, defines, rows: &rows, outline: &outline }.write(&mut out);
        assert!(outline.code_start.is_none() || out.contains("precision highp float;"));
    }
});
