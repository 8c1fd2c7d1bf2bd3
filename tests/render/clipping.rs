//! Clip distances. Mesa's software drivers clip whatever the switches say, so the tests ask for the switches too.

use gl_safe::sys::gl;
use gl_safe::sys::gl::extensions::GL_EXT_clip_cull_distance;
use gl_safe::*;

use crate::support::*;

sys::table! { struct Asking { IsEnabled } }

const ON_ES: Feature = Feature::Extension(GL_EXT_clip_cull_distance);

/// Runs a test where the context has `gl_ClipDistance` and these features, and demands `Unsupported` elsewhere.
fn with_clip_distances(needs: &[Feature], test: impl FnOnce(&Context) -> Result<(), Error>) {
    let gl = context();
    let needs = [needs, &[MODERN], if is_es(&gl) { &[ON_ES] } else { &[] }].concat();
    let outcome = needs.iter().filter(|need| **need != MODERN).try_for_each(|need| gl.require(*need));
    expect_support(&gl, &needs, outcome.and_then(|()| test(&gl)));
}

fn clipping(gl: &Context, declarations: &str, statements: &str) -> Result<Program, Error> {
    let extension = if is_es(gl) { "#extension GL_EXT_clip_cull_distance : require" } else { "" };
    let vertex = format!(
        "{extension}\n{declarations}\nin vec2 position;\nvoid main() {{\ngl_Position = vec4(position, 0, 1);\n{statements}\n}}"
    );
    modern(gl, &vertex, "void main() { color = vec4(1); }")
}

/// Draws, and gives the distances that were enabled for it.
fn draw(pass: &mut Pass<'_>, pipeline: &Pipeline) -> Result<Vec<u32>, Error> {
    let raw: Asking = pass.context().load()?;
    let square = square(pipeline.program())?;
    pass.set_pipeline(pipeline)?;
    pass.draw(&square)?;
    // SAFETY: the draw left the context current, and this changes nothing. Every driver has eight.
    Ok((0..8).filter(|index| unsafe { (raw.IsEnabled)(gl::CLIP_DISTANCE0 + index) } != gl::FALSE).collect())
}

fn enabled_for(pipeline: &Pipeline) -> Result<Vec<u32>, Error> {
    Framebuffer::offscreen(pipeline.context(), 1, 1)?.render(|pass| draw(pass, pipeline))
}

#[test]
fn a_distance_clips_with_no_further_call_and_only_for_its_own_program() {
    with_clip_distances(&[], |gl| {
        let half = Pipeline::builder(&clipping(gl, "", "gl_ClipDistance[0] = position.x;")?).build()?;
        let whole = Pipeline::builder(&clipping(gl, "", "")?).build()?;
        let target = Framebuffer::offscreen(gl, 4, 1)?;
        target.render(|pass| {
            assert_eq!(draw(pass, &half)?, [0]);
            assert_eq!(picture(&target)?, "..##");
            assert_eq!(enabled_for(&whole)?, []);
            assert_eq!(draw(pass, &half)?, [0]);
            assert_eq!(draw(pass, &whole)?, []);
            Ok(())
        })?;
        assert_eq!(picture(&target)?, "####");
        Ok(())
    });
}

#[test]
fn exactly_the_distances_that_the_compiled_code_writes_are_enabled() {
    const LOOP: &str = "for (int at = 0; at < gl_ClipDistance.length(); at++) gl_ClipDistance[at] = 1.0;";
    let cases: [(&str, &str, &[u32]); 9] = [
        ("", "gl_ClipDistance[0] = 1.0; gl_ClipDistance[2u] = 1.0;", &[0, 2]),
        ("const int LAST = 4 - 1;", "gl_ClipDistance[LAST] = 1.0;", &[3]),
        ("#define CLIP(n) gl_Clip ## Distance[n + 1] = 1.0", "CLIP(0);", &[1]),
        ("#define UNUSED gl_ClipDistance[0]", "// gl_ClipDistance[1] = 1.0;", &[]),
        (
            "#define PLANES 1",
            "#if PLANES > 1\ngl_ClipDistance[1] = 1.0;\n#else\ngl_ClipDistance[0] = 1.0;\n#endif",
            &[0],
        ),
        ("#define PLANES 3\nout float gl_ClipDistance[PLANES];", LOOP, &[0, 1, 2]),
        ("const int at = 0;\nout float gl_ClipDistance[2];", LOOP, &[0, 1]),
        ("out float gl_ClipDistance[2];", "", &[]),
        (
            "#if defined GL_EXT_clip_cull_distance || !defined GL_ES\n#define CLIP gl_ClipDistance[1] = 1.0\n#else\n#define CLIP\n#endif",
            "CLIP;",
            &[1],
        ),
    ];
    with_clip_distances(&[], |gl| {
        // GLSL ES has no `##`.
        for (declarations, statements, expected) in
            cases.into_iter().filter(|case| !(is_es(gl) && case.0.contains("##")))
        {
            let pipeline = Pipeline::builder(&clipping(gl, declarations, statements)?).build()?;
            assert_eq!(enabled_for(&pipeline)?, expected, "{declarations} {statements}");
        }
        Ok(())
    });
}

#[test]
fn a_pipeline_can_choose_its_distances() {
    with_clip_distances(&[], |gl| {
        let unclear = "out float gl_ClipDistance[int(2.0)];";
        let program = clipping(gl, unclear, "for (int at = 0; at < 2; at++) gl_ClipDistance[at] = 1.0;")?;
        let builder = Pipeline::builder(&program);
        assert_rule(builder.build(), Rule::ClipDistances);
        assert_eq!(enabled_for(&builder.clone().clip_distances([1]).build()?)?, [1]);
        assert_eq!(enabled_for(&builder.clone().clip_distances([]).build()?)?, []);
        let most = gl.limits().get(Limit::MaxClipDistances).unwrap();
        builder.clone().clip_distances([most - 1]).build()?;
        assert_error!(
            builder.clip_distances([most]).build(),
            Error::LimitExceeded { limit: Limit::MaxClipDistances, .. }
        );
        Ok(())
    });
}

#[test]
fn only_the_last_stage_before_the_rasteriser_counts() {
    with_clip_distances(&[Feature::GeometryShaders], |gl| {
        let extension = if is_es(gl) { "#extension GL_EXT_clip_cull_distance : require\n" } else { "" };
        let source = |text: &str| Source::new(format!("{extension}{text}")).portable_from(330, 320);
        let vertex = "in vec2 position; void main() { gl_Position = vec4(position, 0, 1); gl_ClipDistance[2] = 1.0; }";
        let geometry = "layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;
            void main() { for (int at = 0; at < 3; at++) {
                gl_Position = gl_in[at].gl_Position; gl_ClipDistance[0] = gl_in[at].gl_ClipDistance[2]; EmitVertex();
            } }";
        let program = Program::builder(gl)
            .source(Stage::Vertex, source(vertex))
            .source(Stage::Geometry, source(geometry))
            .source(Stage::Fragment, source("out vec4 color; void main() { color = vec4(1); }"))
            .build()?;
        assert_eq!(enabled_for(&Pipeline::builder(&program).build()?)?, [0]);
        Ok(())
    });
}
