//! Whatever its directives and conditionals, a valid shader stays valid.

use gl_safe::*;

use crate::support::*;

const EXTENSION: &str = "#extension GL_NOT_known : warn";
/// On ES it needs the default precisions, of `float` and of a sampler.
const GREEN_MAIN: &str = "out vec4 color; uniform sampler3D unused; void main() { color = vec4(0, 1, 0, 1); }";

fn draw(gl: &Context, fragment: Source) -> Result<[u8; 4], Error> {
    let program = Program::from_sources(gl, portable(COVER), fragment)?;
    Ok(shade(&program, 1, |_| Ok(()))?[0])
}

#[test]
fn an_extension_can_follow_code_that_is_off_or_empty() {
    let texts = [
        format!("#if 0\nfloat off;\n#endif\n{EXTENSION}\n{GREEN_MAIN}"),
        format!("#ifdef GIVEN\n{EXTENSION}\n#else\nfloat off;\n#endif\n{GREEN_MAIN}"),
        format!("#ifndef GUARD\n#define GUARD\n{EXTENSION}\n{GREEN_MAIN}\n#endif"),
        format!("#define NOTHING(x)\nNOTHING(\nwords\n)\n{EXTENSION}\n{GREEN_MAIN}"),
        format!("\\\n{EXTENSION}\n#exten\\\nsion all : warn\n{GREEN_MAIN}"),
        format!("#if GIVEN\n#undef GIVEN\n{EXTENSION}\n#pragma debug(on)\n{GREEN_MAIN}\n#endif"),
        // Only the driver expands a macro with arguments, and either answer must work.
        format!("#define IS(x) x\n#if IS(0)\nfloat off;\n#endif\n{EXTENSION}\n{GREEN_MAIN}"),
        format!("#define IS(x) x\n#if IS(1)\nfloat on;\n#else\n{EXTENSION}\n#endif\n{GREEN_MAIN}"),
        format!("#if 0\n#version 100\n#extension GL_NOT_known : require\n#endif\n{GREEN_MAIN}"),
    ];
    check(&[MODERN], |gl| {
        for text in texts {
            assert_eq!(draw(gl, portable(&text).define("GIVEN", 1))?, GREEN, "{text}");
        }
        Ok(())
    });
}

#[test]
fn a_macro_cannot_spoil_the_default_precisions() {
    check(&[MODERN], |gl| {
        for (name, value) in [("highp", ""), ("precision", "exact"), ("int", "uint"), ("samplerCube", "vec2")] {
            assert_eq!(draw(gl, portable(GREEN_MAIN).define(name, value))?, GREEN);
            assert_eq!(draw(gl, portable(&format!("#define {name} {value}\n{EXTENSION}\n{GREEN_MAIN}")))?, GREEN);
        }
        Ok(())
    });
}

#[test]
fn a_line_directive_before_the_code_sets_the_line_and_file_macros() {
    check(&[MODERN], |gl| {
        let main = "out vec4 color;\nvoid main() { color = vec4(__LINE__, __FILE__, 0, 255) / 255.0; }";
        assert_eq!(draw(gl, portable(&format!("#line 40 7\n{main}")))?, [41, 7, 0, 255]);
        assert_eq!(draw(gl, portable(&format!("#line 40 /* of\n two */\n{main}")))?, [41, 0, 0, 255]);
        assert_eq!(draw(gl, portable(&format!("#if 0\n#line 40 7\n#endif\n{main}")))?, [5, 0, 0, 255]);
        let guarded = format!("#if __LINE__ == 1 && __FILE__ == 0\n#line 9 3\n{EXTENSION}\n{main}\n#endif");
        assert_eq!(draw(gl, portable(&guarded))?, [11, 3, 0, 255]);
        Ok(())
    });
}

#[test]
fn a_type_that_an_extension_brings_needs_no_precision() {
    let gl = context();
    // Each is in the desktop version, and needs the extension in the ES one.
    let cases = [
        (120, 100, "GL_OES_texture_3D", "sampler3D"),
        (120, 100, "GL_EXT_shadow_samplers", "sampler2DShadow"),
        (330, 300, "GL_ANGLE_texture_multisample", "isampler2DMS"),
        (330, 310, "GL_EXT_texture_buffer", "samplerBuffer"),
        (330, 310, "GL_OES_texture_buffer", "usamplerBuffer"),
        (400, 310, "GL_EXT_texture_cube_map_array", "samplerCubeArrayShadow"),
        (400, 310, "GL_OES_texture_cube_map_array", "isamplerCubeArray"),
        (330, 310, "GL_OES_texture_storage_multisample_2d_array", "sampler2DMSArray"),
        (400, 310, "GL_ANDROID_extension_pack_es31a", "samplerCubeArray"),
    ];
    for (desktop, es, extension, name) in cases {
        let version = Feature::Glsl(if is_es(&gl) { GlslVersion::es(es) } else { GlslVersion::desktop(desktop) });
        let compile = |text: String| {
            let source = Source::new(text + "\nvoid main() {}").portable_from(desktop, es);
            Shader::new(&gl, Stage::Fragment, source).map(drop)
        };
        let turn_on = format!("#extension {extension} : enable");
        let used = compile(format!("#ifdef GL_ES\n{turn_on}\n#endif\nuniform {name} image;"));
        let is_lacking = is_es(&gl) && !gl.description().extensions().contains_name(extension);
        if is_lacking && gl.supports(version) {
            assert_error!(used, Error::Compile(_));
        } else {
            expect_support(&gl, &[version], used);
        }
        let off = format!("#define IS(x) x\n#if IS(0)\n{turn_on}\nuniform {name} image;\n#endif");
        expect_support(&gl, &[version], compile(off));
    }
}

#[test]
fn an_extension_is_required_only_where_its_directive_is_reached() {
    let extension = sys::gl::extensions::GL_ARB_shading_language_420pack;
    let text = "#if NEEDS == 1\n#extension GL_ARB_shading_\\\nlanguage_420pack : require\n#endif
        #if defined(GL_ARB_shading_\\\nlanguage_420pack) && !IS_THERE\n#error an emulation did not hide it\n#endif
        void main() {}";
    let gl = context();
    let source = portable(text).define("IS_THERE", gl.supports(Feature::Extension(extension)));
    let compile = |needs: bool| Shader::new(&gl, Stage::Vertex, source.clone().define("NEEDS", needs)).map(drop);
    expect_support(&gl, &[MODERN], compile(false));
    if is_es(&gl) && has(&gl, MODERN) {
        assert_error!(compile(true), Error::Compile(_));
    } else {
        expect_support(&gl, &[MODERN, Feature::Extension(extension)], compile(true));
    }
}

#[test]
fn several_views_are_refused_only_where_they_are_declared() {
    let extension = "#extension GL_OVR_multiview2 : enable";
    let harmless = [
        "// GL_OVR_multiview\nconst int num_views = 2;".to_owned(),
        format!("{extension}\nuniform int max_num_views; const int one = 1, num_views = 2;"),
        format!("{extension}\nvoid count(int num_views) {{ for (num_views = 0; num_views < 2; num_views++) {{}} }}"),
        format!("#ifdef STEREO\n{extension}\nlayout(num_views = 2) in;\n#endif"),
    ];
    let declaring = [
        format!("{extension}\nlayout(num_\\\nviews\n= 2) in;"),
        format!("{extension}\n#define VIEWS(n) layout(num_views = n) in;\nVIEWS(2)"),
        format!("{extension}\n#define VIEWS num_views = 2\nlayout(VIEWS) in;"),
        format!("{extension}\n#define IS(x) x\n#if IS(1)\nlayout(num_views = 2) in;\n#endif"),
    ];
    check(&[MODERN], |gl| {
        let source = |text: &str| portable(&format!("{text}\nvoid main() {{}}"));
        for text in &harmless {
            Shader::new(gl, Stage::Vertex, source(text))?;
        }
        for text in declaring {
            assert_rule(Shader::new(gl, Stage::Vertex, source(&text)), Rule::SpecialProgram);
        }
        let stereo = source(&harmless[3]).define("STEREO", true);
        assert_error!(
            Shader::new(gl, Stage::Vertex, stereo),
            Error::InvalidSource { line: 3, rule: Rule::SpecialProgram, .. }
        );
        Ok(())
    });
}

#[test]
fn disabling_all_extensions_leaves_the_one_that_provides_the_stage() {
    let gl = context();
    let stages = [
        (Stage::Geometry, "layout(points) in; layout(points, max_vertices = 1) out;"),
        (Stage::TessControl, "layout(vertices = 3) out;"),
        (Stage::Compute, "layout(local_size_x = 1) in;"),
    ];
    for (stage, layout) in stages {
        let source = portable(&format!("#extension all : disable\n{layout}\nvoid main() {{}}"));
        expect_support(&gl, &[stage.feature(), MODERN], Shader::new(&gl, stage, source).map(drop));
    }
}

#[test]
fn a_text_that_is_portable_down_to_the_oldest_glsl_draws_everywhere() {
    let vertex = format!("#if __VERSION__ < 130\n#define in attribute\n#define out varying\n#endif\n{COVER}");
    let fragment = "#if __VERSION__ < 130\n#define color gl_FragColor\n#else\nout vec4 color;\n#endif
        void main() { color = __VERSION__ < 300 ? vec4(0, 0, 1, 1) : vec4(0, 1, 0, 1); }";
    check(&[], |gl| {
        let [vertex, fragment] = [&*vertex, fragment].map(|text| Source::new(text).portable_down_to(120, 100));
        let program = Program::from_sources(gl, vertex, fragment)?;
        assert_eq!(shade(&program, 1, |_| Ok(()))?, [if has(gl, MODERN) { GREEN } else { BLUE }]);
        Ok(())
    });
}
