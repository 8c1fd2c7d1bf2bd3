//! A backslash at the end of a line, which is removed before comments and directives are found.

use gl_safe::*;

use super::driver::complaint;
use super::versions;
use crate::support::*;

const MAIN: &str = "void main() { gl_Position = place; }";

/// Builds a vertex shader that is right only if its text declares `place`.
fn assert_declares_place(gl: &Context, source: Source) -> Result<(), Error> {
    let program = Program::builder(gl).source(Stage::Vertex, source).build()?;
    assert_eq!(program.uniforms()[0].name(), "place");
    Ok(())
}

#[test]
fn a_continuation_can_come_between_any_two_characters() {
    let text = "/* a */ // b\n#define TYPE /* c\n*/ vec4\n#if 1 <= 2\nuniform TYPE place;\n#endif\n";
    let desktop = Feature::Glsl(GlslVersion::desktop(420));
    let gl = context();
    let (version, feature) = if is_es(&gl) { ("#version 300 es", MODERN) } else { ("#version 420 core", desktop) };
    for (header, feature) in [("", MODERN), (&*format!("{version}\n"), feature)] {
        let whole = format!("{header}{text}{MAIN}");
        for at in 0..whole.len() - MAIN.len() {
            let split = Source::new(format!("{}\\\n{}", &whole[..at], &whole[at..])).define("UNUSED", 1);
            let source = if header.is_empty() { split.portable() } else { split };
            expect_support(&gl, &[feature], assert_declares_place(&gl, source));
        }
    }
}

#[test]
fn the_end_of_a_comment_can_be_split_only_in_a_language_with_continuations() {
    let gl = context();
    let es = |number| Feature::Glsl(GlslVersion::es(number));
    let desktop = |number| Feature::Glsl(GlslVersion::desktop(number));
    let pack = Feature::Extension(sys::gl::extensions::GL_ARB_shading_language_420pack);
    let languages = if is_es(&gl) {
        // The specification of GLSL ES 3.00 adds them to 1.00, on ES 3.
        vec![("#version 100", es(100), gl.supports(es(300))), ("#version 300 es", es(300), true)]
    } else {
        vec![
            ("#version 120", desktop(120), false),
            ("#version 330", desktop(330), false),
            ("#version 330\n#extension GL_ARB_shading_language_420pack : require", pack, true),
            ("#version 420", desktop(420), true),
        ]
    };
    for (header, feature, has_continuations) in languages {
        let comments = if has_continuations {
            "/* *\\\n/ uniform vec4 place; /* */"
        } else {
            "/* *\\\n/ no code */ uniform vec4 place;"
        };
        let source = Source::new(format!("{header}\n{comments}\n{MAIN}"));
        expect_support(&gl, &[feature], assert_declares_place(&gl, source));
    }
}

#[test]
fn an_old_version_that_relies_on_continuations_is_left_to_the_driver() {
    let gl = context();
    let (version, feature) = versions(&gl)[0];
    for body in ["// #define OFF \\\n  one", "// #define OFF \\\n  one \\\n  two", "/* remark *\\\n/"] {
        let text = format!("{version}\n{body}\nvoid main() {{}}");
        let is_valid = complaint(&gl, &text).unwrap().is_none();
        match Shader::new(&gl, Stage::Fragment, &text) {
            Err(Error::Compile(log)) => assert!(!is_valid, "{log}"),
            other => expect_support(&gl, &[feature], other.map(|_| assert!(is_valid))),
        }
    }
}

#[test]
fn the_end_of_a_comment_does_not_start_a_directive_in_the_middle_of_a_line() {
    check(&[MODERN], |gl| {
        let text = format!("#if 0\nprose /* \n */ #endif\n#endif\nuniform vec4 place;\n{MAIN}");
        assert_declares_place(gl, portable(&text))
    });
}
