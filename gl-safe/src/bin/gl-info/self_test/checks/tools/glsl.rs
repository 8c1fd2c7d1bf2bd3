//! Programs in whichever GLSL a context has.

use gl_safe::*;

/// Covers clip space when it is given a square, with `uv` from 0 to 1.
pub const COVER: &str =
    "in vec2 position; out vec2 uv; void main() { uv = position * 0.5 + 0.5; gl_Position = vec4(position, 0.0, 1.0); }";

pub const PAINT_WHITE: &str = "void main() { color = vec4(1.0); }";

const ES_100_PRECISION: &str = "#ifdef GL_FRAGMENT_PRECISION_HIGH
    precision highp float; precision highp sampler2D;
    #else
    precision mediump float;
    #endif";

pub fn is_es(gl: &Context) -> bool {
    gl.description().api() == Api::Gles
}

/// The context's newest GLSL, if that is at least 3.30 or ES 3.00.
fn modern_version(gl: &Context) -> Option<u16> {
    if is_es(gl) {
        return [320, 310, 300].into_iter().find(|number| gl.supports(Feature::Glsl(GlslVersion::es(*number))));
    }
    let numbers = [460, 450, 440, 430, 420, 410, 400, 330];
    numbers.into_iter().find(|number| gl.supports(Feature::Glsl(GlslVersion::desktop(*number))))
}

pub fn has_modern_glsl(gl: &Context) -> bool {
    modern_version(gl).is_some()
}

fn enabling(extensions: &[&str]) -> String {
    extensions.iter().map(|name| format!("#ifdef {name}\n#extension {name} : enable\n#endif\n")).collect()
}

/// A text in the newest GLSL, with those of the extensions that exist. A feature then works whichever provides it.
pub fn source(gl: &Context, extensions: &[&str], text: &str) -> Source {
    let source = Source::new(enabling(extensions) + text);
    match modern_version(gl) {
        Some(number) => source.portable_from(number, number),
        // Building it then names the version that is missing.
        None => source.portable(),
    }
}

/// A program of any stages, in modern GLSL.
pub fn stages<'a>(gl: &'a Context, extensions: &[&str], texts: &[(Stage, &str)]) -> ProgramBuilder<'a> {
    let mut builder = Program::builder(gl);
    for (stage, text) in texts {
        builder = builder.source(*stage, source(gl, extensions, text));
    }
    builder
}

/// A program in modern GLSL, whose fragment shader writes an undeclared `color`.
pub fn modern(gl: &Context, extensions: &[&str], vertex: &str, fragment: &str) -> Result<Program, Error> {
    let fragment = format!("layout(location = 0) out vec4 color;\n{fragment}");
    stages(gl, extensions, &[(Stage::Vertex, vertex), (Stage::Fragment, &fragment)]).build()
}

/// Like `modern`, but for any context. The shaders keep to GLSL 1.20, apart from `in`, `out` and a 2D `texture`.
pub fn program(gl: &Context, vertex: &str, fragment: &str) -> Result<Program, Error> {
    if has_modern_glsl(gl) { modern(gl, &[], vertex, fragment) } else { old(gl, &[], vertex, fragment) }
}

/// Like `program`, but always in GLSL 1.20 or ES 1.00.
pub fn old(gl: &Context, extensions: &[&str], vertex: &str, fragment: &str) -> Result<Program, Error> {
    let extensions = enabling(extensions);
    let header = if is_es(gl) { extensions + ES_100_PRECISION } else { format!("#version 120\n{extensions}") };
    let vertex = Source::new(format!("{header}\n{vertex}")).define("in", "attribute").define("out", "varying");
    let fragment = Source::new(format!("{header}\n{fragment}"))
        .define("in", "varying")
        .define("color", "gl_FragColor")
        .define("texture", "texture2D");
    Program::from_sources(gl, vertex, fragment)
}
