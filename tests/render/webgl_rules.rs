//! What WebGL forbids and ES allows, from the chapters on differences in both its specifications.
//!
//! Each case is tried through the library, on every driver and under every preset. In a browser it is also tried in plain
//! JavaScript, so that the verdict which the presets give is the browser's own.

use gl_safe::*;

use crate::support::*;

/// The versions of WebGL that refuse a case.
#[derive(Clone, Copy, PartialEq)]
enum RefusedBy {
    Neither,
    One,
    Two,
    Both,
}

struct Case {
    name: &'static str,
    refused_by: RefusedBy,
    /// What the case needs, apart from what is in question.
    needs: &'static [Feature],
    attempt: fn(&Context) -> Result<(), Error>,
    /// The same in JavaScript, with the helpers of `browser/verdicts.js`. It is refused if it raises an error or returns false.
    script: &'static str,
}

fn pipeline(gl: &Context, change: impl FnOnce(PipelineBuilder<'_>) -> PipelineBuilder<'_>) -> Result<(), Error> {
    let painter = Painter::new(gl)?;
    let pipeline = change(painter.pipeline()).build()?;
    Framebuffer::offscreen(gl, 1, 1)?.render(|pass| painter.fill(pass, &pipeline, RED))
}

fn stride(gl: &Context, bytes: usize) -> Result<(), Error> {
    let dots = Dots::new(gl)?;
    let layout = VertexLayout::new(bytes).attribute("column", AttributeFormat::of::<u8>(), 0);
    let vertices = VertexArray::builder(&dots.program).buffer(&Buffer::<u8>::zeroed(gl, 512)?, &layout).build()?;
    dots.draw(&vertices, ..).map(drop)
}

/// Draws the vertex with this index of one byte, of 256.
fn draw_index(gl: &Context, index: u8) -> Result<(), Error> {
    let dots = Dots::new(gl)?;
    let columns = Buffer::new(gl, &[Dot { column: 2.0 }; 256])?;
    let vertices =
        VertexArray::builder(&dots.program).vertices(&columns).indices(&IndexBuffer::new(gl, &[index])?).build()?;
    assert_eq!(dots.draw(&vertices, ..)?, "..#.....");
    assert_eq!(dots.draw(&vertices, 0..1)?, "..#.....");
    Ok(())
}

fn depth_range(gl: &Context, near: f32, far: f32) -> Result<(), Error> {
    let viewport = Viewport::new(0.0, 0.0, 1.0, 1.0).depth_range(near, far);
    Framebuffer::offscreen(gl, 1, 1)?.render(|pass| pass.set_viewports(&[viewport]))
}

fn stencil_faces(gl: &Context, back: Stencil) -> Result<(), Error> {
    pipeline(gl, |it| it.stencil_faces(Stencil::new(Compare::Always, 1), back))
}

fn blend(gl: &Context, source: BlendFactor, destination: BlendFactor) -> Result<(), Error> {
    pipeline(gl, |it| it.blend(Blend::new(source, BlendEquation::Add, destination)))
}

fn instances_with_no_inputs(gl: &Context) -> Result<(), Error> {
    let vertex = "void main() { gl_Position = vec4(0, 0, 0, 1); gl_PointSize = 1.0; }";
    let program = program(gl, vertex, "void main() { color = vec4(1); }")?;
    let pipeline = Pipeline::builder(&program).topology(Topology::Points).build()?;
    let vertices = VertexArray::builder(&program).vertex_count(1).build()?;
    Framebuffer::offscreen(gl, 1, 1)?.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw_with(&vertices, Draw::all().instances(2))
    })
}

fn capture_into_halves(gl: &Context) -> Result<(), Error> {
    let text = "in float column; out float a; out float b; void main() { a = b = column; }";
    let program =
        Program::builder(gl).source(Stage::Vertex, portable(text)).capture(["a"]).capture_apart(["b"]).build()?;
    let pipeline = Pipeline::builder(&program).topology(Topology::Points).discard_fragments(true).build()?;
    let vertices = Dots::new(gl)?.array().build()?;
    let buffer = Buffer::<f32>::zeroed(gl, 2)?;
    let capture = Capture::new(gl, [buffer.slice(..1)?, buffer.slice(1..)?])?;
    Framebuffer::offscreen(gl, 1, 1)?.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw_captured_to(&vertices, 0..1, &capture)
    })
}

#[rustfmt::skip]
const CASES: &[Case] = &[
    Case {
        name: "a stride of 255", refused_by: RefusedBy::Neither, needs: &[],
        attempt: |gl| stride(gl, 255),
        script: "gl.vertexAttribPointer(0, 1, gl.UNSIGNED_BYTE, false, 255, 0)",
    },
    Case {
        name: "a stride of 256", refused_by: RefusedBy::Both, needs: &[],
        attempt: |gl| stride(gl, 256),
        script: "gl.vertexAttribPointer(0, 1, gl.UNSIGNED_BYTE, false, 256, 0)",
    },
    Case {
        name: "indices as vertices", refused_by: RefusedBy::Both, needs: &[],
        attempt: |gl| {
            let dots = Dots::new(gl)?;
            let layout = VertexLayout::new(4).attribute("column", AttributeFormat::of::<u16>(), 0);
            VertexArray::builder(&dots.program).buffer(&BufferSlice::from(&IndexBuffer::new(gl, &[0u16; 2])?), &layout).build().map(drop)
        },
        script: "gl.bindBuffer(gl.ARRAY_BUFFER, buffer(gl.ELEMENT_ARRAY_BUFFER, 4))",
    },
    Case {
        name: "indices as texels", refused_by: RefusedBy::Both, needs: &[Feature::PixelBuffers],
        attempt: |gl| Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?.write_from_buffer(Region::default(), &IndexBuffer::new(gl, &[0u8; 4])?),
        script: "gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, buffer(gl.ELEMENT_ARRAY_BUFFER, 4))",
    },
    Case {
        name: "the index 254", refused_by: RefusedBy::Neither, needs: &[],
        attempt: |gl| draw_index(gl, 254),
        script: "return drawsIndex(254)",
    },
    Case {
        name: "the index 255", refused_by: RefusedBy::Two, needs: &[],
        attempt: |gl| draw_index(gl, 255),
        script: "return drawsIndex(255)",
    },
    Case {
        name: "inputs from instances alone", refused_by: RefusedBy::One, needs: &[Feature::InstanceAttributes, Feature::Instancing],
        attempt: |gl| {
            let dots = Dots::new(gl)?;
            dots.draw(&VertexArray::builder(&dots.program).instances(&dots.vertices).vertex_count(1).build()?, ..).map(drop)
        },
        script: "instancing('vertexAttribDivisor', 0, 1); instancing('drawArraysInstanced', gl.POINTS, 0, 1, 2)",
    },
    Case {
        name: "instances with no inputs", refused_by: RefusedBy::One, needs: &[Feature::Instancing],
        attempt: instances_with_no_inputs,
        script: "gl.disableVertexAttribArray(0); instancing('vertexAttribDivisor', 0, 1); instancing('drawArraysInstanced', gl.POINTS, 0, 1, 2)",
    },
    Case {
        name: "stencil faces that differ in their test", refused_by: RefusedBy::Neither, needs: &[],
        attempt: |gl| stencil_faces(gl, Stencil::new(Compare::Never, 1).on_fail(StencilOp::Invert)),
        script: "gl.enable(gl.STENCIL_TEST); gl.stencilFuncSeparate(gl.BACK, gl.NEVER, 0, 0xff); draw()",
    },
    Case {
        name: "stencil faces that differ in their reference", refused_by: RefusedBy::Both, needs: &[],
        attempt: |gl| stencil_faces(gl, Stencil::new(Compare::Always, 2)),
        script: "gl.enable(gl.STENCIL_TEST); gl.stencilFuncSeparate(gl.BACK, gl.ALWAYS, 2, 0xff); draw()",
    },
    Case {
        name: "stencil faces that differ in their read mask", refused_by: RefusedBy::Both, needs: &[],
        attempt: |gl| stencil_faces(gl, Stencil::new(Compare::Always, 1).masks(1, 0xff)),
        script: "gl.enable(gl.STENCIL_TEST); gl.stencilFuncSeparate(gl.BACK, gl.ALWAYS, 0, 1); draw()",
    },
    Case {
        name: "stencil faces that differ in their write mask", refused_by: RefusedBy::Both, needs: &[],
        attempt: |gl| stencil_faces(gl, Stencil::new(Compare::Always, 1).masks(0xff, 1)),
        script: "gl.enable(gl.STENCIL_TEST); gl.stencilMaskSeparate(gl.BACK, 1); draw()",
    },
    Case {
        name: "a blend by the constant and its inverse", refused_by: RefusedBy::Neither, needs: &[],
        attempt: |gl| blend(gl, BlendFactor::Constant, BlendFactor::OneMinusConstant),
        script: "gl.blendFunc(gl.CONSTANT_COLOR, gl.ONE_MINUS_CONSTANT_COLOR)",
    },
    Case {
        name: "a blend by the constant and its alpha", refused_by: RefusedBy::Both, needs: &[],
        attempt: |gl| blend(gl, BlendFactor::OneMinusConstantAlpha, BlendFactor::Constant),
        script: "gl.blendFunc(gl.ONE_MINUS_CONSTANT_ALPHA, gl.CONSTANT_COLOR)",
    },
    Case {
        name: "a blend of colour by the constant, and of alpha by its alpha", refused_by: RefusedBy::Neither, needs: &[],
        attempt: |gl| {
            let by_color = Blend::new(BlendFactor::Constant, BlendEquation::Add, BlendFactor::Zero);
            pipeline(gl, |it| it.blend(by_color.with_alpha(BlendFactor::Constant, BlendEquation::Add, BlendFactor::ConstantAlpha)))
        },
        script: "gl.enable(gl.BLEND); gl.blendFuncSeparate(gl.CONSTANT_COLOR, gl.ZERO, gl.CONSTANT_COLOR, gl.CONSTANT_ALPHA); draw()",
    },
    Case {
        name: "a depth range of no length", refused_by: RefusedBy::Neither, needs: &[],
        attempt: |gl| depth_range(gl, 0.5, 0.5),
        script: "gl.depthRange(0.5, 0.5)",
    },
    Case {
        name: "a reversed depth range", refused_by: RefusedBy::Both, needs: &[],
        attempt: |gl| depth_range(gl, 1.0, 0.0),
        script: "gl.depthRange(1, 0)",
    },
    Case {
        name: "an upload of depth", refused_by: RefusedBy::One, needs: &[Feature::DepthTextures],
        attempt: |gl| Texture::with_data(gl, Shape::d2(1, 1), Format::Depth16, &[7u16]).map(drop),
        script: "upload(isWebGl2 ? gl.DEPTH_COMPONENT16 : gl.DEPTH_COMPONENT, gl.DEPTH_COMPONENT, gl.UNSIGNED_SHORT, new Uint16Array(1))",
    },
    Case {
        name: "an upload of float depth and stencil", refused_by: RefusedBy::Both, needs: &[Feature::FloatDepthFormats],
        attempt: |gl| Texture::with_data(gl, Shape::d2(1, 1), Format::Depth32FloatStencil8, &[0u32; 2]).map(drop),
        script: "upload(gl.DEPTH32F_STENCIL8, gl.DEPTH_STENCIL, gl.FLOAT_32_UNSIGNED_INT_24_8_REV, new Uint32Array(2))",
    },
    Case {
        name: "a swizzle", refused_by: RefusedBy::Both, needs: &[Feature::Textures3d, MODERN],
        attempt: |gl| Texture::builder(gl, Shape::d2(1, 1), Format::Rgba8).swizzle([Swizzle::One; 4]).build().map(drop),
        script: "upload(gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, null); gl.texParameteri(gl.TEXTURE_2D, 0x8e42, gl.ONE)",
    },
    Case {
        name: "a capture into both halves of a buffer", refused_by: RefusedBy::Both, needs: &[Feature::TransformFeedback, MODERN],
        attempt: capture_into_halves,
        script: "captureIntoHalves()",
    },
    Case {
        name: "a wait for a fence", refused_by: RefusedBy::Both, needs: &[Feature::Fences],
        attempt: |gl| Fence::new(gl)?.wait(),
        script: "return gl.clientWaitSync(gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0), 0, 2e9) !== gl.TIMEOUT_EXPIRED",
    },
    Case {
        name: "a wait for a query", refused_by: RefusedBy::Both, needs: &[Feature::OcclusionQueries],
        attempt: |gl| {
            let query = Query::new(gl, QueryKind::AnySamplesPassed)?;
            query.measure(|| Ok(())).and_then(|()| query.result()).map(drop)
        },
        script: "const query = gl.createQuery(); gl.beginQuery(gl.ANY_SAMPLES_PASSED, query); draw(); gl.endQuery(gl.ANY_SAMPLES_PASSED);
            gl.finish(); return gl.getQueryParameter(query, gl.QUERY_RESULT) > 0",
    },
];

/// Fragment shaders in GLSL ES 1.00, and then in 3.00.
#[rustfmt::skip]
const OLD_SHADERS: &[(&str, RefusedBy)] = &[
    ("void main() { for (int i = 0; i < 3; i++) gl_FragColor += tints[i]; }", RefusedBy::Neither),
    ("void main() { for (int i = 0; i < 3; i++) { if (i == count) break; gl_FragColor += tints[i]; } }", RefusedBy::Neither),
    ("void main() { const int count = 3; for (int i = 0; i < count; i++) gl_FragColor += tints[count - 1]; }", RefusedBy::Neither),
    ("#if 0\nwhile\n#endif\nvoid main() { /* do */ gl_FragColor = tints[0]; }", RefusedBy::Neither),
    ("void main() { for (int i = 0; i < count; i++) gl_FragColor += tints[0]; }", RefusedBy::One),
    ("#define END (count + 1)\nvoid main() { for (int i = 0; i < END; i++) gl_FragColor += tints[0]; }", RefusedBy::One),
    ("void main() { while (gl_FragColor.r < 1.0) gl_FragColor += 0.5; }", RefusedBy::One),
    ("void main() { do { gl_FragColor += 0.5; } while (gl_FragColor.r < 1.0); }", RefusedBy::One),
    ("void main() { gl_FragColor = tints[count]; }", RefusedBy::One),
    ("void main() { vec4 webgl_tint = tints[0]; gl_FragColor = webgl_tint; }", RefusedBy::Both),
];

const NEW_SHADERS: &[(&str, RefusedBy)] = &[
    ("layout(std140) uniform Block { vec4 tint; }; void main() { color = tint; }", RefusedBy::Neither),
    ("uniform Block { vec4 tint; }; void main() { while (color.r < 1.0) color += tint; }", RefusedBy::Neither),
    ("layout(shared) uniform Block { vec4 tint; }; void main() { color = tint; }", RefusedBy::Both),
    ("layout(packed) uniform; void main() { color = vec4(1); }", RefusedBy::Both),
    ("void main() { vec4 _webgl_tint = vec4(1); color = _webgl_tint; }", RefusedBy::Both),
];

impl RefusedBy {
    fn applies_to(self, gl: &Context) -> bool {
        let own = if gl.description().version().major == 2 { Self::One } else { Self::Two };
        is_webgl(gl) && (self == own || self == Self::Both)
    }
}

/// That of the environment, and in a browser also its preset.
fn contexts() -> Vec<testing::TestContext> {
    let gl = context();
    let preset = if gl.description().version().major == 2 { Preset::WebGl1 } else { Preset::WebGl2 };
    let emulating = IN_BROWSER.then(|| testing::TestContext::new(Context::builder().emulate(preset)).unwrap());
    emulating.into_iter().chain([gl]).collect()
}

#[cfg(target_family = "wasm")]
use crate::browser::verdicts::is_refused_by_browser;

/// `None` stands for no browser to ask.
#[cfg(not(target_family = "wasm"))]
fn is_refused_by_browser(_: &Context, _script: &str) -> Option<bool> {
    None
}

#[test]
fn the_library_refuses_exactly_the_calls_that_webgl_does() {
    for gl in contexts() {
        for case in CASES.iter().filter(|case| case.needs.iter().all(|need| has(&gl, *need))) {
            let is_refused = case.refused_by.applies_to(&gl);
            match (case.attempt)(&gl) {
                Ok(()) => assert!(!is_refused, "{} was allowed on {}", case.name, gl.capabilities()),
                Err(Error::LimitExceeded { .. }) if is_refused => {}
                Err(Error::Unsupported(missing)) if is_refused => {
                    assert!(missing.reason().contains("WebGL"), "{missing}")
                }
                Err(error) => panic!("{}: {error}", case.name),
            }
            assert_ne!(
                is_refused_by_browser(&gl, case.script),
                Some(!is_refused),
                "the browser differs on {}",
                case.name
            );
        }
    }
}

#[test]
fn the_shaders_that_a_browser_refuses_do_not_compile() {
    let headers = [
        (100, OLD_SHADERS, "#version 100\nprecision highp float; uniform int count; uniform vec4 tints[3];\n"),
        (300, NEW_SHADERS, "#version 300 es\nprecision highp float; out vec4 color;\n"),
    ];
    for gl in contexts() {
        // What a driver makes of more than Appendix A is its own choice, and WebGL 2 leaves it open too.
        let is_due =
            |number| gl.supports(Feature::Glsl(GlslVersion::es(number))) && (number == 300) == has(&gl, MODERN);
        for (_, shaders, header) in headers.into_iter().filter(|(number, ..)| is_due(*number)) {
            for &(body, refused_by) in shaders {
                match Shader::new(&gl, Stage::Fragment, format!("{header}{body}")) {
                    Ok(_) => assert!(!refused_by.applies_to(&gl), "{body} compiled on {}", gl.capabilities()),
                    Err(Error::Compile(_)) if refused_by.applies_to(&gl) => {}
                    Err(error) => panic!("{error}"),
                }
            }
        }
    }
}

#[test]
fn what_webgl_lacks_is_explained_in_its_own_terms() {
    let gl = context();
    let reason =
        |feature| gl.capabilities().require(feature).err().filter(|_| is_webgl(&gl)).map(|missing| missing.reason());
    let expected = [
        (Feature::Compute, "needs more than any WebGL has"),
        (Feature::BufferMapping, "needs more than any WebGL has"),
        (Feature::UniformBlocks, "needs WebGL 2"),
        (Feature::Etc2, "needs WebGL's WEBGL_compressed_texture_etc"),
        (Feature::S3tc, "needs WebGL's WEBGL_compressed_texture_s3tc"),
        (Feature::SrgbFormats, "needs WebGL 2 or WebGL's EXT_sRGB"),
    ];
    for (feature, text) in expected {
        assert!(reason(feature).is_none_or(|reason| reason == text), "{:?}", reason(feature));
    }
    assert_eq!(reason(Feature::Compute).is_some(), is_webgl(&gl));
    assert_eq!(gl.description().webgl().is_some(), IN_BROWSER);
    assert_eq!(sys::gl::extensions::GL_EXT_multi_draw_arrays.webgl_name(), Some("WEBGL_multi_draw"));
}

#[test]
fn constants_are_not_mixed_across_targets_either() -> Result<(), Error> {
    for gl in contexts() {
        let by = |factor| Blend::new(factor, BlendEquation::Add, BlendFactor::Zero);
        let mixed = pipeline(&gl, |it| {
            it.blend(by(BlendFactor::Constant)).color_target(1, Some(by(BlendFactor::ConstantAlpha)), ColorMask::all())
        });
        if is_webgl(&gl) || !has(&gl, Feature::PerTargetBlending) {
            assert_error!(mixed, Error::Unsupported(_));
        } else {
            mixed?;
        }
    }
    Ok(())
}
