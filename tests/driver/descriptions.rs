//! Reading what drivers say of themselves and of shaders. The strings are those of real drivers.

use gl_safe::{Diagnostic, Emulation, Feature, Preset, Severity};
use gl_sys::Api::{Gl, Gles};
use gl_sys::{Error, GlslVersion, Profile, Version, gl};
use proptest::prelude::*;

use crate::fake::Fake;
use crate::support::{assert_error, seeded};

#[test]
fn each_vendors_version_string_is_read() {
    let cases = [
        ("4.5.0 NVIDIA 364.19", Gl, 4, 5),
        ("OpenGL ES 3.2 NVIDIA 565.77", Gles, 3, 2),
        ("OpenGL ES 2.0", Gles, 2, 0),
        ("4.2.11631", Gl, 4, 2),
        ("4.5.13497 Compatibility Profile/Debug Context 23.20.782.0", Gl, 4, 5),
        ("4.6.0 Compatibility Profile Context 25.8.1.250617", Gl, 4, 6),
        ("2.1.0 - Build 8.15.10.1872", Gl, 2, 1),
        ("4.5.0 - Build 25.20.100.6471", Gl, 4, 5),
        ("2.1 INTEL-10.6.33", Gl, 2, 1),
        ("4.1 Metal - 70.12.7", Gl, 4, 1),
        ("4.6 (Core Profile) Mesa 25.0.7-0ubuntu0.24.04.2", Gl, 4, 6),
        ("4.3 (Compatibility Profile) Mesa 24.2.8-1", Gl, 4, 3),
        ("3.1 Mesa 18.3.6 (3.1)", Gl, 3, 1),
        ("OpenGL ES 2.0 Mesa 20.1.0-devel (git-4bb19a330e)", Gles, 2, 0),
        ("OpenGL ES-CM 1.1 Mesa 25.2.4", Gles, 1, 1),
        ("2.1 Mesa 7.12-devel (git-d6c318e)", Gl, 2, 1),
        ("2.1 Chromium 1.9", Gl, 2, 1),
        ("1.1.0", Gl, 1, 1),
        ("OpenGL ES 2.0 (ANGLE 2.1.0.cd1b12260360)", Gles, 2, 0),
        ("OpenGL ES 3.0.0 (ANGLE 2.1.5414 git hash: aa63ea230e0c)", Gles, 3, 0),
        ("OpenGL ES 3.0 SwiftShader 4.1.0.7", Gles, 3, 0),
        ("OpenGL ES 3.0 V@84.0 AU@05.00.00.046.002 (CL@)", Gles, 3, 0),
        ("OpenGL ES 3.2 v1.r12p0-04rel0.44f2946824bb8739781564bffe2110c9", Gles, 3, 2),
        ("OpenGL ES 3.1 build 1.4@3300288", Gles, 3, 1),
        ("OpenGL ES 2.0 (4.0.0 - Build 10.18.10.4226)", Gles, 2, 0),
        ("WebGL 1.0 (OpenGL ES 2.0 Chromium)", Gles, 2, 0),
        ("WebGL 2.0 (OpenGL ES 3.0 Chromium)", Gles, 3, 0),
        ("OpenGL ES 3.0 (WebGL 1.0)", Gles, 3, 0),
    ];
    for (text, api, major, minor) in cases {
        let loader = Fake::new(text, "").loader().unwrap();
        assert_eq!(
            (loader.description().api(), loader.description().version()),
            (api, Version::new(major, minor)),
            "{text}"
        );
    }
}

#[test]
fn each_vendors_glsl_string_is_read() {
    let cases = [
        ("4.60 NVIDIA", GlslVersion::desktop(460)),
        ("4.10 NVIDIA via Cg compiler", GlslVersion::desktop(410)),
        ("1.20  - Intel Build 8.15.10.1872", GlslVersion::desktop(120)),
        ("1.10 via gl4es", GlslVersion::desktop(110)),
        ("OpenGL ES GLSL ES 1.0.16", GlslVersion::es(100)),
        ("OpenGL ES GLSL ES 1.0.17", GlslVersion::es(100)),
        ("OpenGL ES GLSL ES 3.20", GlslVersion::es(320)),
        ("WebGL GLSL ES 3.00 (OpenGL ES GLSL ES 3.0 Chromium)", GlslVersion::es(300)),
        ("OpenGL ES GLSL ES 3.00 (WebGL GLSL ES 3.00 (OpenGL ES GLSL ES 3.0 Chromium))", GlslVersion::es(300)),
        ("OpenGL ES GLSL 1.00 (WebGL)", GlslVersion::es(100)),
    ];
    for (text, version) in cases {
        assert_eq!(GlslVersion::parse(text), Some(version), "{text}");
    }
}

#[test]
fn each_vendors_log_gives_its_line_and_severity() {
    use Severity::{Error, Note, Warning};
    let cases = [
        (
            "0:14(10): error: GLSL 3.30 is not supported. Supported versions are: 1.10, 1.20, and 1.00 ES",
            Error,
            Some(14),
        ),
        ("0:1(4): preprocessor error: syntax error, unexpected HASH_TOKEN", Error, Some(1)),
        ("0(3) : error C0000: syntax error, unexpected ';', expecting \"::\" at token \";\"", Error, Some(3)),
        ("shaders/test.frag(130) : warning C7011: implicit cast from \"int\" to \"float\"", Warning, Some(130)),
        ("ERROR: 0:10: error(#132) Syntax error: \"rawr\" parse error", Error, Some(10)),
        ("ERROR: error(#273) 1 compilation errors.  No code generated", Error, None),
        ("ERROR: 0:24: 'flat' : syntax error syntax error", Error, Some(24)),
        ("ERROR: 0:? : 'variable' : is not available in current GLSL version gl_TexCoord", Error, None),
        ("ERROR: 0:6: Use of undeclared identifier 'gl_FragColor'", Error, Some(6)),
        ("WARNING: Output of vertex shader 'vaPos' not read by fragment shader", Warning, None),
        ("ERROR: 0:2: 'foo' : undeclared identifier", Error, Some(2)),
        ("ERROR: 2 compilation errors.  No code generated.", Error, None),
        ("6:6: L0002: Undeclared variable 'f'", Error, Some(6)),
        ("ERROR: 0:1: Syntax error, version 420 not supported", Error, Some(1)),
        ("Compile failed for reasons of its own", Note, None),
    ];
    for (text, severity, line) in cases {
        let [found] = &Diagnostic::parse_log(text)[..] else { panic!("{text}") };
        assert_eq!((found.severity(), found.line()), (severity, line), "{text}");
        assert!(found.message().len() > 10 && text.ends_with(found.message()), "{found:?}");
    }
}

#[test]
fn the_version_string_decides_whatever_the_integers_and_the_glsl_string_say() {
    for major in [4, 0] {
        let fake = Fake::new("OpenGL ES 2.0 (4.0.0 - Build 10)", "").with(|fake| {
            fake.integers.insert(gl::MAJOR_VERSION, major);
            fake.strings.insert(gl::SHADING_LANGUAGE_VERSION, c"OpenGL ES GLSL ES 3.20".into());
        });
        let loader = fake.loader().unwrap();
        assert_eq!(
            (loader.description().version(), loader.description().glsl()),
            (Version::new(2, 0), Some(GlslVersion::es(100)))
        );
    }
}

#[test]
fn an_unreadable_version_is_an_error_with_its_text() {
    for (bytes, shown) in [
        (&b""[..], "\"\""),
        (b"4.\xff5", "4.\u{fffd}5"),
        (b"Vulkan", "Vulkan"),
        (b"4", "\"4\""),
        (b"99999999999.1", "99999999999.1"),
    ] {
        assert_error!(Fake::new(bytes, "").loader(), error @ Error::BadVersion { .. } if error.to_string().contains(shown));
    }
    assert_error!(Fake::default().loader(), Error::NoContext);
    assert_error!(
        Fake::new("4.6", "").with(|fake| fake.addresses.extend([("glGetString", 0)])).loader(),
        Error::NoEntryPoint { .. }
    );
}

#[test]
fn a_profile_mask_of_0_is_decided_by_the_compatibility_extension() {
    for (extensions, profile) in [("GL_ARB_compatibility", Profile::Compatibility), ("", Profile::Core)] {
        let mut loader = Fake::new("3.3.0", extensions).loader().unwrap();
        assert_eq!(loader.description().profile(), Some(profile));
        assert_eq!(loader.resolve(gl::commands::Begin).is_ok(), profile == Profile::Compatibility);
    }
}

#[test]
fn extensions_match_as_whole_tokens() {
    for version in ["2.1", "3.3"] {
        let fake = Fake::new(version, "  GL_EXT_texture3D  GL_ARB_sync_more GL_VENDOR_own ")
            .with(|fake| fake.extensions.insert(1, None));
        let loader = fake.loader().unwrap();
        let extensions = loader.description().extensions();
        assert!(extensions.iter().eq(["GL_ARB_sync_more", "GL_EXT_texture3D", "GL_VENDOR_own"]));
        assert!(
            !extensions.contains(gl::extensions::GL_EXT_texture) && !extensions.contains(gl::extensions::GL_ARB_sync)
        );
    }
}

#[test]
fn an_absurd_number_of_extensions_is_refused_before_any_is_read() {
    for count in [i32::MAX, i32::MIN, -1] {
        assert_error!(
            Fake::new("4.6", "").with(|fake| fake.integers.extend([(gl::NUM_EXTENSIONS, count)])).loader(),
            Error::TooManyExtensions { .. }
        );
        assert!(crate::fake::called("glGetStringi").is_empty());
    }
    assert_error!(
        Fake::new("2.1", &"x ".repeat(gl_sys::Extensions::MAX_COUNT + 1)).loader(),
        Error::TooManyExtensions { .. }
    );
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn a_version_is_read_whatever_follows_it(is_es: bool, major in 1u8..10, minor in 0u8..10, rest in "([ .-][^\0]*)?") {
        let text = format!("{}{major}.{minor}{rest}", if is_es { "OpenGL ES " } else { "" });
        prop_assert_eq!(Version::parse_gl(&text), Ok((if is_es { Gles } else { Gl }, Version::new(major, minor))));
    }

    #[test]
    fn the_extension_list_is_exactly_its_tokens(names in prop::collection::btree_set("GL_[A-Za-z_]{0,3}", 0..20), gap in "[ \t\n]{1,3}") {
        let loader = Fake::new("2.1", &names.iter().rev().cloned().collect::<Vec<_>>().join(&gap)).loader().unwrap();
        prop_assert!(loader.description().extensions().iter().eq(names.iter().map(String::as_str)));
    }

    #[test]
    fn a_log_in_any_format_loses_no_line(lines in prop::collection::vec("(ERROR: |warning|0:|[0-9(): ]|\\PC){0,12}", 0..6)) {
        let found = Diagnostic::parse_log(&lines.join("\n"));
        let kept = lines.iter().map(|line| line.trim()).filter(|line| !line.is_empty());
        prop_assert_eq!(found.len(), kept.clone().count());
        prop_assert!(kept.zip(&found).all(|(line, found)| line.ends_with(found.message())));
    }

    #[test]
    fn an_emulation_reads_as_it_prints(preset in 0usize..8, hidden in prop::collection::vec(0..Feature::all().len(), 0..4), junk in "\\PC{1,12}") {
        let start = Preset::all_with_devices().nth(preset).map(Emulation::from).unwrap_or_default();
        let emulation = hidden.iter().fold(start, |it, at| it.hide(Feature::all().nth(*at).unwrap())).hide_extension("GL_KHR_debug");
        prop_assert_eq!(emulation.to_string().parse::<Emulation>().unwrap(), emulation.clone());
        let with_junk = format!("{emulation},?{junk}").parse::<Emulation>();
        prop_assert!(matches!(with_junk, Err(gl_safe::Error::InvalidSetting { .. })), "{junk:?} was taken");
    }
}
