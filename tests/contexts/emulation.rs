use gl_safe::*;

use crate::support::*;

fn emulating(emulation: impl Into<Emulation>) -> Context {
    Context::builder().emulate(emulation).headless().unwrap()
}

#[test]
fn a_preset_lowers_the_limits_and_refuses_what_the_driver_would_take() {
    let gl = emulating(Preset::Gl21);
    assert_eq!(
        [Limit::MaxTextureSize, Limit::MaxUniformBlockSize].map(|limit| gl.limits().get(limit)),
        [Some(2048), None]
    );
    assert_error!(Texture::new(&gl, Shape::d2(4096, 1), Format::Rgba8), Error::LimitExceeded { max: 2048, .. });
    let samples_in_the_vertex_shader =
        "uniform sampler2D heights; void main() { gl_Position = texture2DLod(heights, vec2(0.0), 0.0); }";
    assert_error!(
        program(&gl, samples_in_the_vertex_shader, "void main() {}"),
        Error::LimitExceeded { limit: Limit::MaxVertexTextureUnits, .. }
    );
}

#[test]
fn a_preset_refuses_the_versions_and_extensions_that_its_target_lacks() {
    let cases = [
        (Preset::Gl21, "120", "130"),
        (Preset::Gl33, "330 core", "400 core"),
        (Preset::Gl33, "150", "150 compatibility"),
        (Preset::MacOs, "410", "420"),
        (Preset::MacOs, "410", "120"),
        (Preset::MacOs, "410", "410\n#extension GL_ARB_shading_language_420pack : require"),
        #[cfg(unix)]
        (Preset::Gles2, "100", "300 es"),
        #[cfg(unix)]
        (Preset::Gles3, "300 es", "310 es"),
    ];
    for (preset, taken, refused) in cases {
        let gl = emulating(preset);
        let compile = |version| {
            Shader::new(&gl, Stage::Vertex, format!("#version {version}\nvoid main() {{ gl_Position = vec4(0.0); }}"))
        };
        compile(taken).unwrap();
        assert_error!(compile(refused), Error::Unsupported(it) if it.context_description().ends_with(&format!("(emulating {preset})")));
    }
}

#[test]
fn a_shader_cannot_detect_or_enable_an_extension_that_is_hidden() {
    let gl = emulating(Preset::MacOs);
    let compile = |text: &str| {
        Shader::new(&gl, Stage::Vertex, format!("#version 410\n{text}\nvoid main() {{ gl_Position = vec4(0.0); }}"))
    };
    compile("#ifdef GL_ARB_shading_language_420pack\n#error it is defined\n#endif\n#if !GL_ARB_gpu_shader5\n#error it is not\n#endif").unwrap();
    assert_error!(
        compile("#extension GL_ARB_shading_language_420pack : enable\nlayout(binding = 1) uniform sampler2D image;"),
        Error::Compile(_)
    );
}

#[test]
fn single_features_and_extensions_can_be_hidden() {
    let gl =
        emulating(Emulation::none().hide(Feature::SamplerObjects).hide_extension("GL_EXT_texture_compression_s3tc"));
    assert!(!gl.supports(Feature::SamplerObjects) && !gl.supports(Feature::S3tc) && gl.supports(Feature::Rgtc));
    assert_error!(gl.require(Feature::SamplerObjects), Error::Unsupported(it) if it.reason().ends_with("the emulation hides this"));
}

#[test]
fn hiding_any_one_feature_leaves_a_frame_right_or_unsupported() {
    for feature in Feature::all() {
        let gl = testing::TestContext::new(Context::builder().emulate(Emulation::none().hide(feature))).unwrap();
        let frame = || {
            let program =
                modern(&gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
            let texture =
                Texture::builder(&gl, Shape::d2(2, 2), Format::Rgba8).mipmapped().build_with_data(&[GREEN; 4])?;
            shade(&program, 1, |pass| pass.set_texture(&program.texture("image")?, &texture, &Sampler::linear(&gl)?))
        };
        match frame() {
            Ok(row) => assert_eq!(row, [GREEN], "{feature:?}"),
            Err(Error::Unsupported(missing)) => assert!(missing.reason().ends_with("hides this"), "{missing}"),
            Err(other) => panic!("{feature:?}: {other}"),
        }
    }
}

#[test]
fn a_refusal_names_the_nearest_format_that_works() {
    use Format::*;
    let cases = [
        (Preset::Gl33, Rgb16Float, FormatUse::Render, Some(Rgba16Float)),
        (Preset::Gl33, Srgb8, FormatUse::Render, Some(Srgb8Alpha8)),
        (Preset::Gl33, Rg8Snorm, FormatUse::Render, Some(Rg16Float)),
        (Preset::Gl33, Bc7Srgb, FormatUse::Sample, Some(Srgb8Alpha8)),
        (Preset::Gl33, Rgba8, FormatUse::Storage, None),
        (Preset::Gl21, Depth32Float, FormatUse::Render, Some(Depth24)),
        (Preset::Gl21, Depth32FloatStencil8, FormatUse::Render, Some(Depth24Stencil8)),
        (Preset::Gl21, Rgba32Float, FormatUse::Sample, Some(Rgba16)),
        (Preset::Gl21, R32Uint, FormatUse::Sample, None),
    ];
    for (preset, format, usage, nearest) in cases {
        let gl = emulating(preset);
        let missing = gl.capabilities().require(Feature::Format(format, usage)).unwrap_err();
        assert_eq!(missing.nearest_format(), nearest, "{missing}");
    }
    let gl = emulating(Preset::Gles3);
    let photo = Texture::builder(&gl, Shape::d2(2, 2), Srgb8).mipmapped().build_with_data(&[0u8; 12]);
    let message = photo.unwrap_err().to_string();
    assert!(message.ends_with("the nearest format that works is Srgb8Alpha8"), "{message}");
    let message = Renderbuffer::new(&gl, 1, 1, Rgba16Float).unwrap_err().to_string();
    assert!(message.ends_with("the nearest format that works is Rgba8"), "{message}");
}

#[test]
fn a_border_needs_a_power_of_two_where_repetition_does() -> Result<(), Error> {
    let gl = emulating(Emulation::none().hide(Feature::NpotTextures));
    let program = program(&gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(2.0)); }")?;
    let border = Sampler::builder(&gl).wrap(Wrap::Border).build()?;
    let outside = |width| {
        let texture = Texture::with_data(&gl, Shape::d2(width, 1), Format::Rgba8, &vec![RED; width as usize])?;
        shade(&program, 1, |pass| pass.set_texture(&program.texture("image")?, &texture, &border))
    };
    assert_eq!(outside(4)?, [NOTHING]);
    assert_error!(outside(3), Error::Unsupported(missing) if missing.feature() == Feature::NpotTextures);
    Ok(())
}

/// The test starts itself again, since no thread may change the environment while others run.
#[test]
#[cfg(target_os = "linux")]
fn an_api_in_code_overrides_the_preset_of_the_environment_and_keeps_its_other_entries() -> Result<(), Error> {
    const ENTRIES: &str = "gles2,-compute";
    if setting("GL_SAFE_EMULATE").as_deref() != Some(ENTRIES) {
        let mut again = std::process::Command::new(std::env::current_exe().unwrap());
        let output = again.arg("an_api_in_code_overrides").env("GL_SAFE_EMULATE", ENTRIES).output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(report.contains("ok. 1 passed"), "{report}");
        return Ok(());
    }
    let desktop = Context::builder().api(Api::Gl).headless()?;
    assert_eq!((desktop.description().api(), desktop.capabilities().emulation().preset()), (Api::Gl, None));
    assert_error!(desktop.require(Feature::Compute), Error::Unsupported(_));
    let es = Context::builder().api(Api::Gles).headless()?;
    assert_eq!(es.capabilities().emulation().preset(), Some(Preset::Gles2));
    Ok(())
}
