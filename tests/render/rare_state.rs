//! Viewports, and the state that few pipelines change.

use gl_safe::*;

use crate::support::*;

/// Paints `under` with the plain pipeline and then `over` with this one.
fn mixed(painter: &Painter, pipeline: &Pipeline, under: [u8; 4], over: [u8; 4]) -> Result<[u8; 4], Error> {
    let target = Framebuffer::offscreen(pipeline.context(), 1, 1)?;
    target.render(|pass| {
        painter.fill(pass, &painter.plain, under)?;
        painter.fill(pass, pipeline, over)
    })?;
    Ok(pixels(&target)?[0])
}

fn drawn(gl: &Context, size: [u32; 2], draw: impl FnOnce(&mut Pass<'_>) -> Result<(), Error>) -> Result<String, Error> {
    let target = Framebuffer::offscreen(gl, size[0], size[1])?;
    target.render(draw)?;
    picture(&target)
}

#[test]
fn a_viewport_can_start_outside_the_target() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        let shown = drawn(gl, [6, 1], |pass| {
            pass.set_viewports(&[Viewport::new(-4.0, -1.0, 8.0, 2.0)])?;
            for wrong in [Viewport::new(0.0, 0.0, -1.0, 1.0), Viewport::from(Rect::default()).depth_range(0.0, 2.0)] {
                assert_rule(pass.set_viewports(&[wrong]), Rule::RasterValue);
            }
            assert_rule(pass.set_viewports(&[]), Rule::EmptySize);
            painter.band(pass, &painter.plain, [0.25, 0.75, 0.0], RED)
        })?;
        assert_eq!(shown, ".##...");
        Ok(())
    });
}

#[test]
fn a_depth_range_lasts_until_the_next_viewport_or_pass() {
    check(&[], |gl| {
        let program = program(gl, COVER, "void main() { color = vec4(gl_FragCoord.z); }")?;
        let near = [Viewport::new(0.0, 0.0, 1.0, 1.0).depth_range(0.0, 0.4)];
        let ranged = |pass: &mut Pass<'_>| pass.set_viewports(&near).and_then(|()| pass.clear_color([0.0; 4]));
        assert_near(shade(&program, 1, ranged)?[0], [51; 4], 1);
        assert_near(shade(&program, 1, |_| Ok(()))?[0], [128; 4], 1);
        let reset =
            |pass: &mut Pass<'_>| pass.set_viewports(&near).and_then(|()| pass.set_viewport(Rect::new(0, 0, 1, 1)));
        assert_near(shade(&program, 1, reset)?[0], [128; 4], 1);
        Ok(())
    });
}

/// A program whose geometry shader draws each triangle once for each of `count` values of a built-in output.
pub fn repeating(gl: &Context, extension: &str, output: &str, count: u32) -> Result<Program, Error> {
    let geometry = format!(
        "{extension}\nlayout(triangles) in; layout(triangle_strip, max_vertices = 18) out; flat out int copy;
        void main() {{
            for (int at = 0; at < {count}; at++) {{
                for (int corner = 0; corner < 3; corner++) {{
                    {output} = at; copy = at; gl_Position = gl_in[corner].gl_Position; EmitVertex();
                }}
                EndPrimitive();
            }}
        }}"
    );
    let fragment = "flat in int copy; out vec4 color; void main() { color = vec4(copy + 1, 0, 0, 255) / 255.0; }";
    gl.require(Feature::GeometryShaders)?;
    let es = if gl.supports(Feature::Glsl(GlslVersion::es(320))) { 320 } else { 310 };
    let source = |text: &str| Source::new(text).portable_from(330, es);
    let builder = Program::builder(gl).source(Stage::Vertex, source(COVER)).source(Stage::Geometry, source(&geometry));
    builder.source(Stage::Fragment, source(fragment)).build()
}

#[test]
fn each_viewport_index_has_its_viewport_and_scissor() {
    check(&[Feature::ViewportArrays], |gl| {
        gl.require(Feature::ViewportArrays)?;
        let extension = format!("#extension GL_{}_viewport_array : require", if is_es(gl) { "OES" } else { "ARB" });
        let program = repeating(gl, &extension, "gl_ViewportIndex", 2)?;
        let shown = shade(&program, 6, |pass| {
            pass.set_viewports(&[Viewport::new(0.0, 0.0, 3.0, 1.0), Viewport::new(3.25, 0.0, 2.75, 1.0)])?;
            pass.set_scissors(&[Rect::new(1, 0, 9, 1), Rect::new(0, 0, 5, 1)])?;
            assert_error!(pass.set_scissors(&[Rect::default(); 100]), Error::LimitExceeded { .. });
            pass.clear_color([0.0; 4])
        })?;
        assert_eq!(shown.iter().map(|pixel| pixel[0]).collect::<Vec<_>>(), [0, 1, 1, 2, 2, 0]);
        Ok(())
    });
}

#[test]
fn a_second_source_weighs_each_channel() {
    check(&[Feature::DualSourceBlending, MODERN], |gl| {
        gl.require(Feature::DualSourceBlending)?;
        gl.require(Feature::OutputPlacement)?;
        let fragment = "#ifdef GL_ES\n#extension GL_EXT_blend_func_extended : require\n#endif
            out vec4 ink; out vec4 coverage; void main() { ink = vec4(1.0); coverage = vec4(1.0, 0.2, 0.0, 1.0); }";
        let builder =
            Program::builder(gl).source(Stage::Vertex, portable(COVER)).source(Stage::Fragment, portable(fragment));
        let program = builder.output_location("ink", 0).second_source("coverage").build()?;
        assert_eq!(program.outputs().iter().map(Variable::is_second_source).collect::<Vec<_>>(), [false, true]);
        let text = Blend::new(BlendFactor::SecondColor, BlendEquation::Add, BlendFactor::OneMinusSecondColor);
        let pipeline = Pipeline::builder(&program).blend(text).build()?;
        let shown =
            shade(&program, 1, |pass| pass.clear_color(floats(BLUE)).and_then(|()| pass.set_pipeline(&pipeline)))?;
        assert_near(shown[0], [255, 51, 255, 255], 1);
        assert_rule(Painter::new(gl)?.pipeline().blend(text).build(), Rule::Blending);
        Ok(())
    });
}

/// GL 4.6, section 17.3.9: a logical operation has no effect on floats or on sRGB.
#[test]
fn a_logic_op_is_refused_where_gl_would_ignore_it() {
    for format in [Format::Rgba16Float, Format::Srgb8Alpha8] {
        check(&[Feature::LogicOps, Feature::Format(format, FormatUse::Render)], |gl| {
            let painter = Painter::new(gl)?;
            let xor = painter.pipeline().logic_op(LogicOp::Xor).build()?;
            let target = Framebuffer::builder(gl).color(&Renderbuffer::new(gl, 1, 1, format)?).build()?;
            assert_rule(target.render(|pass| painter.fill(pass, &xor, RED)), Rule::Blending);
            Ok(())
        });
    }
}

#[test]
fn saturation_and_constant_alpha_are_factors() {
    check(&[], |gl| {
        let painter = Painter::new(gl)?;
        let blending = |source| painter.pipeline().blend(Blend::new(source, BlendEquation::Add, BlendFactor::Zero));
        let saturating = blending(BlendFactor::SourceAlphaSaturate).build()?;
        assert_near(mixed(&painter, &saturating, [0, 0, 0, 204], WHITE)?, [51, 51, 51, 255], 1);
        let constant = blending(BlendFactor::ConstantAlpha).blend_constant([1.0, 1.0, 1.0, 0.4]).build()?;
        assert_near(mixed(&painter, &constant, NOTHING, WHITE)?, [102; 4], 1);
        Ok(())
    });
}

/// ES 3.2, table 15.3: screen is `s + d - s * d`.
#[test]
fn an_advanced_blend_sees_the_draw_before_it() {
    check(&[Feature::AdvancedBlending, MODERN], |gl| {
        gl.require(Feature::AdvancedBlending)?;
        let fragment = "#extension GL_KHR_blend_equation_advanced : require
            layout(blend_support_screen) out; out vec4 color; void main() { color = vec4(0.5, 0.0, 1.0, 1.0); }";
        let program = Program::from_sources(gl, portable(COVER), portable(fragment))?;
        let screen = Pipeline::builder(&program).advanced_blend(AdvancedBlend::Screen).build()?;
        let shown = shade(&program, 1, |pass| {
            pass.clear_color([0.0, 0.2, 0.0, 1.0])?;
            pass.set_pipeline(&screen)?;
            pass.draw(&square(&program)?)
        })?;
        assert_near(shown[0], [191, 51, 255, 255], 1);
        assert_rule(Pipeline::builder(&program).advanced_blend(AdvancedBlend::Hue).build(), Rule::Blending);
        Ok(())
    });
}

#[test]
fn a_logic_op_reaches_only_its_own_draws() {
    check(&[Feature::LogicOps], |gl| {
        let painter = Painter::new(gl)?;
        let xor = painter.pipeline().logic_op(LogicOp::Xor).build()?;
        assert_eq!(mixed(&painter, &xor, [0b1100; 4], [0b1010; 4])?, [0b0110; 4]);
        assert_eq!(mixed(&painter, &painter.plain, [0b1100; 4], [0b1010; 4])?, [0b1010; 4]);
        let shown = drawn(gl, [1, 1], |pass| {
            painter.fill(pass, &xor, RED)?;
            painter.fill(pass, &painter.plain, RED)
        })?;
        assert_eq!(shown, "#");
        assert_rule(painter.pipeline().logic_op(LogicOp::Xor).blend(Blend::ADD).build(), Rule::Blending);
        Ok(())
    });
}

/// The alpha of the middle row of five, which a vertical line or a point crosses.
fn line(
    gl: &Context,
    set: impl FnOnce(PipelineBuilder<'_>) -> PipelineBuilder<'_>,
    topology: Topology,
) -> Result<Vec<u8>, Error> {
    let vertex = "in vec2 position; void main() { gl_Position = vec4(position, 0.0, 1.0); }";
    let program = program(gl, vertex, "void main() { color = vec4(1.0); }")?;
    let pipeline = set(Pipeline::builder(&program).topology(topology)).build()?;
    let ends = corners(gl, if topology == Topology::Points { &[[0.0; 2]] } else { &[[0.0, -0.9], [0.0, 0.9]] })?;
    let target = Framebuffer::offscreen(gl, 5, 5)?;
    target.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw(&VertexArray::builder(&program).vertices(&ends).build()?)
    })?;
    Ok(pixels(&target)?[10..15].iter().map(|pixel| pixel[3]).collect())
}

#[test]
fn lines_and_points_have_their_size() {
    check(&[], |gl| {
        match line(gl, |it| it.line_width(3.0), Topology::Lines) {
            Err(Error::LimitExceeded { limit: Limit::MaxLineWidth, max: 1, .. }) => {
                assert!(is_webgl(gl) || gl.capabilities().emulation().preset() == Some(Preset::MacOs));
            }
            wide => assert_eq!(wide?, [0, 255, 255, 255, 0]),
        }
        assert_eq!(line(gl, |it| it, Topology::Lines)?, [0, 0, 255, 0, 0]);
        assert_rule(line(gl, |it| it.line_width(0.0), Topology::Lines), Rule::RasterValue);
        Ok(())
    });
    check(&[Feature::DesktopRasterization], |gl| {
        assert_eq!(line(gl, |it| it.point_size(3.0), Topology::Points)?, [0, 255, 255, 255, 0]);
        // GL leaves the coverage of smooth lines open, but the pixel that one runs through has some.
        assert!(line(gl, |it| it.smooth_lines(true), Topology::Lines)?[2] > 100);
        Ok(())
    });
}

#[test]
fn the_first_vertex_can_provoke() {
    check(&[Feature::ProvokingVertex, MODERN], |gl| {
        let vertex = "flat out int id; void main() { id = gl_VertexID + 1; gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }";
        let program = modern(gl, vertex, "flat in int id; void main() { color = vec4(id) / 255.0; }")?;
        for (vertex, expected) in [(ProvokingVertex::First, 1), (ProvokingVertex::Last, 3)] {
            let pipeline = Pipeline::builder(&program).provoking_vertex(vertex).build()?;
            let target = Framebuffer::offscreen(gl, 1, 1)?;
            let triangle = VertexArray::builder(&program).vertex_count(3).build()?;
            target.render(|pass| pass.set_pipeline(&pipeline).and_then(|()| pass.draw(&triangle)))?;
            assert_eq!(pixels(&target)?, [[expected; 4]]);
        }
        Ok(())
    });
}

/// The resolved pixel of a target of four samples, which a pipeline covers up to `right` in clip space.
fn of_four_samples(
    painter: &Painter,
    pipeline: PipelineBuilder<'_>,
    right: f32,
    color: [u8; 4],
) -> Result<[u8; 4], Error> {
    let gl = painter.program.context();
    let pipeline = pipeline.build()?;
    let target = Framebuffer::builder(gl).color(&Renderbuffer::multisample(gl, 1, 1, Format::Rgba8, 4)?).build()?;
    target.render(|pass| painter.band(pass, &pipeline, [-1.0, right, 0.0], color))?;
    Ok(pixels(&target)?[0])
}

/// softpipe has no target of several samples.
fn with_samples(needs: Feature, test: impl FnOnce(&Context) -> Result<(), Error>) {
    check(&[needs, Feature::Multisampling], |gl| match test(gl) {
        Err(Error::LimitExceeded { limit: Limit::MaxSamples, .. }) if gl.description().renderer() == "softpipe" => {
            Ok(())
        }
        outcome => outcome,
    });
}

#[test]
fn samples_are_masked_covered_and_shaded() {
    with_samples(Feature::SampleMask, |gl| {
        let painter = Painter::new(gl)?;
        assert_near(of_four_samples(&painter, painter.pipeline().sample_mask(0b0100), 1.0, WHITE)?, [64; 4], 1);
        Ok(())
    });
    with_samples(Feature::Drawing, |gl| {
        let painter = Painter::new(gl)?;
        assert_eq!(of_four_samples(&painter, painter.pipeline().sample_coverage(1.0, true), 1.0, WHITE)?, NOTHING);
        assert_eq!(of_four_samples(&painter, painter.pipeline().sample_coverage(0.0, true), 1.0, WHITE)?, WHITE);
        Ok(())
    });
    with_samples(Feature::DesktopRasterization, |gl| {
        let painter = Painter::new(gl)?;
        assert_eq!(of_four_samples(&painter, painter.pipeline().alpha_to_one(true), 1.0, NOTHING)?, [0, 0, 0, 255]);
        let bug = DriverBug {
            name: "zink cannot turn multisampling off",
            releases: &[ZINK_22_3],
            is_symptom: |pixel: &[u8; 4]| *pixel == [128; 4],
        };
        bug.expect(gl, of_four_samples(&painter, painter.pipeline().multisample(false), 0.1, WHITE)?, WHITE);
        Ok(())
    });
    with_samples(Feature::SampleShading, |gl| {
        let painter = Painter::new(gl)?;
        let vertex =
            "in vec2 position; out float x; void main() { x = position.x; gl_Position = vec4(position, 0.0, 1.0); }";
        let program = program(gl, vertex, "in float x; void main() { color = vec4(step(0.1, x)); }")?;
        let pipeline = Pipeline::builder(&program).sample_shading(1.0).build()?;
        let target = Framebuffer::builder(gl).color(&Renderbuffer::multisample(gl, 1, 1, Format::Rgba8, 4)?).build()?;
        target.render(|pass| pass.set_pipeline(&pipeline).and_then(|()| pass.draw(&painter.square)))?;
        assert_near(pixels(&target)?[0], [128; 4], 1);
        Ok(())
    });
}

#[test]
fn default_levels_tessellate_a_program_with_no_control_shader() {
    check(&[Feature::DefaultTessellation], |gl| {
        gl.require(Feature::DefaultTessellation)?;
        let evaluation = "layout(isolines, point_mode) in;
            void main() { gl_Position = vec4((gl_TessCoord.x * 6.0 + 0.5) / 4.0 - 1.0, 0, 0, 1); }";
        let source = |text| Source::new(text).portable_from(400, 320);
        let program = Program::builder(gl)
            .source(Stage::Vertex, source("void main() {}"))
            .source(Stage::TessEvaluation, source(evaluation))
            .source(Stage::Fragment, source("out vec4 color; void main() { color = vec4(1); }"))
            .build()?;
        let patch = VertexArray::builder(&program).vertex_count(1).build()?;
        let plain = Pipeline::builder(&program).topology(Topology::Patches(1));
        let thirds = plain.clone().tessellation_levels([1.0, 3.0, 1.0, 1.0], [1.0; 2]);
        for (pipeline, expected) in [(thirds.build()?, "#.#.#.#."), (plain.build()?, "#.....#.")] {
            assert_eq!(
                drawn(gl, [8, 1], |pass| pass.set_pipeline(&pipeline).and_then(|()| pass.draw(&patch)))?,
                expected
            );
        }
        Ok(())
    });
}

#[test]
fn a_polygon_offset_is_clamped() {
    check(&[Feature::OffsetClamp], |gl| {
        let painter = Painter::new(gl)?;
        let behind = painter.pipeline().depth_test(Compare::Less).polygon_offset(0.0, 8e6);
        for (clamp, expected) in [(0.05, "#"), (0.0, ".")] {
            let pipeline = behind.clone().polygon_offset_clamp(clamp).build()?;
            let shown =
                drawn(gl, [1, 1], |pass| pass.clear_depth(0.6).and_then(|()| painter.fill(pass, &pipeline, RED)))?;
            assert_eq!(shown, expected);
        }
        Ok(())
    });
}

#[test]
fn sample_positions_say_which_samples_an_edge_covers() {
    with_samples(Feature::SamplePositions, |gl| {
        assert_eq!(Framebuffer::offscreen(gl, 1, 1)?.sample_positions()?, [[0.5; 2]]);
        let target = Framebuffer::builder(gl).color(&Renderbuffer::multisample(gl, 1, 1, Format::Rgba8, 4)?).build()?;
        let positions = target.sample_positions()?;
        assert_eq!(positions.len(), 4);
        let painter = Painter::new(gl)?;
        for edge in [0.25, 0.75] {
            let covered = positions.iter().filter(|[x, _]| *x < edge).count() as u32;
            let drawn = of_four_samples(&painter, painter.pipeline(), edge * 2.0 - 1.0, WHITE)?;
            assert_near(drawn, [(covered * 255 / 4) as u8; 4], 1);
        }
        Ok(())
    });
}
