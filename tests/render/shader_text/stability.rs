//! The text that a driver is given is part of the program cache's keys, so for ordinary shaders it must never change.
//!
//! The expected texts are those that version 0.1.0 gives.

use gl_safe::*;

use super::driver::text_of;
use super::versions;
use crate::support::*;

const ES_300_TYPES: &str = "float int sampler2D samplerCube sampler3D sampler2DArray sampler2DShadow samplerCubeShadow \
    sampler2DArrayShadow isampler2D isampler3D isamplerCube isampler2DArray usampler2D usampler3D usamplerCube \
    usampler2DArray";

fn precisions() -> String {
    ES_300_TYPES.split(' ').flat_map(|name| ["precision highp ", name, ";"]).collect()
}

#[test]
fn a_source_with_a_version_reaches_the_driver_as_it_always_did() {
    let gl = context();
    for (version, feature) in versions(&gl) {
        let text = format!("// a \\\nb\n {version} // c\n#define A /* d\n*/ 1\n#line 9\nvoid /* e\n*/\tmain() {{}}\n");
        let given = Shader::new(&gl, Stage::Vertex, Source::new(text).define("B", 2)).and_then(|it| text_of(&it));
        let line = if version == "#version 120" { 1 } else { 2 };
        let body = "\n\n#define A   1\n\n#line 9\nvoid  \n main() {}\n\n";
        let expected = format!("{version}\n#define B 2\n#line {line}\n{body}");
        expect_support(&gl, &[feature], given.map(|given| assert_eq!(given, expected)));
    }
}

#[test]
fn a_portable_source_reaches_the_driver_as_it_always_did() {
    let opening =
        "#extension all : warn\n#ifndef GL_ES\n#define highp\n#endif\n#define TWO \\\n2.0\n#if 0\n#line 7\n#endif\n";
    let code = "#if B < 2\n#extension GL_NOT_known : require\nfloat off;\n#endif\n#line 50\nvoid main() {}";
    check(&[MODERN], |gl| {
        let shader = Shader::new(gl, Stage::Vertex, portable(&format!("{opening}{code}")).define("B", 2))?;
        let expected = if is_es(gl) {
            let precisions = precisions();
            format!("#version 300 es\n#define B 2\n#line 1\n{opening}{precisions}\n#line 10\n{code}\n")
        } else {
            format!("#version 330 core\n#define B 2\n#line 1\n{opening}{code}\n")
        };
        assert_eq!(text_of(&shader)?, expected);
        Ok(())
    });
}

/// Demands that on ES, only the precisions and a `#line` come between the directives and the code.
fn assert_is_unchanged(directives: &str) {
    let code = "void main() {}";
    check(&[MODERN], |gl| {
        let shader = Shader::new(gl, Stage::Vertex, portable(&format!("{directives}\n{code}")))?;
        let expected = if is_es(gl) {
            let code_line = directives.lines().count() + 1;
            format!("#version 300 es\n#line 1\n{directives}\n{}\n#line {code_line}\n{code}\n", precisions())
        } else {
            format!("#version 330 core\n#line 1\n{directives}\n{code}\n")
        };
        assert_eq!(text_of(&shader)?, expected);
        Ok(())
    });
}

#[test]
fn a_macro_that_renames_a_precision_or_a_type_changes_nothing() {
    assert_is_unchanged("#ifndef GL_NOT_known\n#define highp mediump\n#endif");
    assert_is_unchanged("#define sampler2DShadow sampler2D");
}

#[test]
fn a_line_directive_before_the_code_changes_nothing() {
    assert_is_unchanged("#line 40 7");
}
