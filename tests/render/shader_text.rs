mod continuations;
mod directives;
mod driver;
mod generated;
mod includes;
mod quotes;
mod stability;

use gl_safe::*;

use crate::support::*;

fn versions(gl: &Context) -> [(&'static str, Feature); 2] {
    let glsl = |version| Feature::Glsl(version);
    match is_es(gl) {
        true => [("#version 100", glsl(GlslVersion::es(100))), ("#version 300 es", glsl(GlslVersion::es(300)))],
        false => {
            [("#version 120", glsl(GlslVersion::desktop(120))), ("#version 330 core", glsl(GlslVersion::desktop(330)))]
        }
    }
}

#[test]
fn text_compiles_however_it_was_typed_and_saved() {
    let gl = context();
    for (version, feature) in versions(&gl) {
        let body = "uniform vec4 größe_no; // größe, 大小\n/* é\n */ uniform vec4 place;\nvoid main() { gl_Position = place; }".replace("größe_no", "unused");
        let clean = format!("{version}\n{body}");
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
        let variants = [
            format!("\u{feff}{clean}").into_bytes(),
            format!("\n\n   \t{clean}\n").into_bytes(),
            format!("// © someone\n/* #version 999\n*/ {clean} // no end of line").into_bytes(),
            format!("\r\n{clean}").replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            clean.replace(' ', "\u{a0}").into_bytes(),
            wide(&format!("\u{feff}{clean}"), u16::to_le_bytes),
            wide(&format!("\u{feff}{clean}"), u16::to_be_bytes),
            wide(&clean, u16::to_le_bytes),
            format!("\u{feff}{clean}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            format!("{clean}\0").into_bytes(),
            format!("{clean} // to the end\0\0\0").into_bytes(),
            format!("{clean}\n\0\r\n").into_bytes(),
            format!("{clean}\u{1a}\0").into_bytes(),
            wide(&format!("{clean}\0\0"), u16::to_be_bytes),
            [wide(&format!("\u{feff}{clean}"), u16::to_le_bytes), vec![0]].concat(),
            clean.chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect(),
        ];
        for bytes in variants {
            let built = Program::builder(&gl).source(Stage::Vertex, Source::from_bytes(bytes)).build();
            expect_support(&gl, &[feature], built.map(|program| assert_eq!(program.uniforms()[0].name(), "place")));
        }
    }
}

#[test]
fn an_error_on_line_5_is_reported_on_line_5_with_the_users_own_text() {
    let gl = context();
    let body = "#define TWO /* of\n lines */ 2.0\nvoid main() {\n    gl_Position = vec4(TWO * wrong); // here\n}";
    let versioned = versions(&gl).into_iter().flat_map(|(version, feature)| {
        let indented = format!("\n\n  {version}\nvoid main() {{\n    gl_Position = vec4(TWO * wrong); // here\n}}")
            .replace("main() {", "main() { float TWO;");
        [(Source::new(format!("{version}\n{body}")), feature), (Source::new(indented), feature)]
    });
    for (source, feature) in versioned.chain([(portable(&format!("// first\n{body}")), MODERN)]) {
        for source in [source.clone(), source.define("A", 1).define("B", "")] {
            let outcome = match Shader::new(&gl, Stage::Vertex, source.name("sky.vert")) {
                Err(Error::Compile(log)) => {
                    let first = log.diagnostics().iter().find(|it| it.severity() == Severity::Error).unwrap();
                    assert_eq!(first.line(), Some(5), "{}", log.raw());
                    assert!(log.to_string().starts_with("the vertex shader \"sky.vert\" did not compile:"), "{log}");
                    assert!(
                        log.to_string().contains("\n    5 |     gl_Position = vec4(TWO * wrong); // here"),
                        "{log}"
                    );
                    Ok(())
                }
                other => other.map(|_| panic!("it compiled")),
            };
            expect_support(&gl, &[feature], outcome);
        }
    }
}

#[test]
fn text_that_no_driver_can_take_is_a_typed_error() {
    check(&[], |gl| {
        let compile = |source: Source| Shader::new(gl, Stage::Vertex, source);
        assert_error!(
            compile("\n\nvoid\0 main() {}".into()),
            Error::InvalidSource { line: 3, rule: Rule::NulInSource, .. }
        );
        assert_error!(
            compile("void main() {}\0\nvoid lost() {}\0".into()),
            Error::InvalidSource { line: 1, rule: Rule::NulInSource, .. }
        );
        assert_error!(
            compile(Source::from_bytes(*b"\xff\xfea\0\n\0b")),
            Error::InvalidSource { line: 2, rule: Rule::BadEncoding, .. }
        );
        assert_error!(
            compile(Source::from_bytes(*b"\xff\xfea\0\n\0\0\xd8a\0")),
            Error::InvalidSource { line: 2, rule: Rule::BadEncoding, .. }
        );
        assert_error!(
            compile(portable("\n#version 330")),
            Error::InvalidSource { line: 2, rule: Rule::VersionInPortableSource, .. }
        );
        assert_error!(compile("#version 999\n".into()), Error::Unsupported(it) if it.feature() == Feature::Glsl(GlslVersion::desktop(999)));
        assert_error!(
            compile(Source::from_bytes(vec![0; (64 << 20) + 1])),
            Error::LimitExceeded { limit: Limit::MaxSourceSize, .. }
        );
        assert_error!(Source::from_file("no/such.vert"), Error::Io { path, .. } if path.ends_with("such.vert"));
        let version = versions(gl).into_iter().find(|(_, feature)| gl.supports(*feature)).unwrap().0;
        assert_error!(compile(format!("{version}\nvoid main() {{}} /* never ends").into()), Error::Compile(_));
        for (name, value) in
            [("1x", "1"), ("", "1"), ("A B", "1"), ("A", "1\nvoid evil() {}"), ("A", "/*"), ("A", "\\")]
        {
            assert_rule(compile(Source::new(version).define(name, value)), Rule::BadDefine);
        }
        Ok(())
    });
}

#[cfg(not(target_family = "wasm"))]
#[test]
fn a_file_gets_its_defines_and_lends_its_path_to_errors() {
    check(&[MODERN], |gl| {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("tint é.frag");
        std::fs::write(&path, "#ifdef GL_ES\n#extension GL_OES_texture_3D : warn\n#endif\n#if 1\nout vec4 color;\n#endif\nvoid main() { color = vec4(TINT); }").unwrap();
        let file = Source::from_file(&path)?.portable();
        let program = Program::from_sources(gl, portable(COVER), file.clone().define("TINT", "0, 1, 0, 1"))?;
        assert_eq!(shade(&program, 1, |_| Ok(()))?, [GREEN]);
        assert_error!(Shader::new(gl, Stage::Fragment, file), Error::Compile(log) if log.to_string().contains("tint é.frag") && log.to_string().contains("    7 | void main"));
        Ok(())
    });
}

#[test]
fn a_define_keeps_the_type_of_its_value() {
    check(&[MODERN], |gl| {
        let text = "out vec4 color;
            void main() {
                float sizes[COUNT];
                color = vec4(ONE / FIVE, TINY * HUGE, float(sizes.length() - NEGATIVE) / 255.0, float(MASK >> 31));
            #if !IS_ON || IS_OFF
                color = vec4(0);
            #endif
            }";
        let floats =
            portable(text).define("ONE", 1.0f32).define("FIVE", 5.0).define("TINY", 1e-20).define("HUGE", 1e20f32);
        let source = floats.define("COUNT", 3usize).define("NEGATIVE", -4).define("MASK", u32::MAX);
        let program = Program::from_sources(gl, portable(COVER), source.define("IS_ON", true).define("IS_OFF", false))?;
        assert_eq!(shade(&program, 1, |_| Ok(()))?, [[51, 255, 7, 255]]);
        let empty = || portable("void main() {}");
        for source in [empty().define("X", f32::NAN), empty().define("X", f64::INFINITY), empty().define("X", u64::MAX)]
        {
            assert_rule(Shader::new(gl, Stage::Fragment, source), Rule::BadDefine);
        }
        Ok(())
    });
}
