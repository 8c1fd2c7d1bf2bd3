//! Separable programs, and what their parts share.

use gl_safe::*;

use crate::support::*;

const PER_VERTEX: &str = "out gl_PerVertex { vec4 gl_Position; };";

fn part(gl: &Context, stage: Stage, text: &str) -> Result<Program, Error> {
    let needs_block = stage == Stage::Vertex && !is_es(gl);
    let block = if needs_block { PER_VERTEX } else { "" };
    gl.require(Feature::SeparablePrograms)?;
    let source = Source::new(format!("{block} {text}")).portable_from(410, 310);
    Program::builder(gl).source(stage, source).separable().build()
}

fn parts_needs() -> [Feature; 2] {
    [Feature::SeparablePrograms, version(410, 310)]
}

const TINTING: &str =
    "in vec2 position; uniform sampler2D first; uniform float amount; layout(location = 2) out vec4 tint;
    void main() { gl_Position = vec4(position, 0, 1); tint = texture(first, vec2(0.5)) * amount; }";

#[test]
fn separable_programs_share_a_stage_and_keep_their_textures_apart() {
    check(&parts_needs(), |gl| {
        let vertex = part(gl, Stage::Vertex, TINTING)?;
        let adding =
            "uniform sampler2D second; uniform float amount; layout(location = 2) in vec4 given; out vec4 color;
            void main() { color = given + texture(second, vec2(0.5)) * amount; }";
        let adding = part(gl, Stage::Fragment, adding)?;
        let swapping = "layout(location = 2) in vec4 given; out vec4 color; void main() { color = given.bgra; }";
        let swapping = part(gl, Stage::Fragment, swapping)?;
        let texel = |color| Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &[color]);
        let sampler = Sampler::nearest(gl)?;

        let sum = Program::combine(&vertex, [&adding])?;
        let swapped = Program::combine(&vertex, [&swapping])?;
        assert_eq!(sum.stages(), [Stage::Vertex, Stage::Fragment]);
        assert_rule(sum.uniform::<f32>("amount"), Rule::SeveralParts);
        let shown = shade(&sum, 1, |pass| {
            pass.set_uniform(&vertex.uniform("amount")?, 1f32)?;
            pass.set_uniform(&adding.uniform("amount")?, 0.2f32)?;
            pass.set_texture(&sum.texture("first")?, &texel(RED)?, &sampler)?;
            pass.set_texture(&sum.texture("second")?, &texel(GREEN)?, &sampler)
        })?;
        assert_eq!(shown, [[255, 51, 0, 255]]);
        let shown = shade(&swapped, 1, |pass| {
            assert_error!(pass.set_uniform(&adding.uniform("amount")?, 0f32), Error::WrongProgram { .. });
            pass.set_uniform_by_name("amount", 0.4)?;
            pass.set_texture(&swapped.texture("first")?, &texel(RED)?, &sampler)
        })?;
        assert_eq!(shown, [[0, 0, 102, 102]]);
        Ok(())
    });
}

#[test]
fn parts_that_do_not_fit_are_not_combined() {
    check(&parts_needs(), |gl| {
        let vertex = part(gl, Stage::Vertex, TINTING)?;
        let elsewhere =
            part(gl, Stage::Fragment, "layout(location = 3) in vec4 a; out vec4 color; void main() { color = a; }")?;
        match Program::combine(&vertex, [&elsewhere]) {
            Err(Error::Link(_)) => assert!(is_es(gl)),
            other => assert_rule(other, Rule::StageInterface),
        }
        let cube = "uniform samplerCube first; layout(location = 2) in vec4 a; out vec4 color;
            void main() { color = texture(first, a.xyz); }";
        assert_error!(Program::combine(&vertex, [&part(gl, Stage::Fragment, cube)?]), Error::TypeMismatch { .. });
        assert_rule(Program::combine(&vertex, [&vertex]), Rule::NotSeparable);
        assert_rule(Program::combine(&Painter::new(gl)?.program, []), Rule::NotSeparable);
        assert_rule(Program::combine(&elsewhere, []), Rule::BadStages);
        assert_rule(Pipeline::builder(&elsewhere).build(), Rule::BadStages);
        Ok(())
    });
}

const PASSING_ON: &str = "in vec2 position; layout(location = 0) out vec4 given;
    void main() { gl_Position = vec4(position, 0, 1); given = GIVEN; }";
const ADDING: &str = "layout(location = 0) in vec4 given; out vec4 color; void main() { color = given + ADDED; }";

type MakePart = fn(&Context, Stage, &str) -> Result<Program, Error>;

/// Two parts whose picture is the sum of their values. Each is given as its declarations and its value.
fn sum_of(gl: &Context, make: MakePart, vertex: [&str; 2], fragment: [&str; 2]) -> Result<Program, Error> {
    let vertex = format!("{} {}", vertex[0], PASSING_ON.replace("GIVEN", vertex[1]));
    let fragment = format!("{} {}", fragment[0], ADDING.replace("ADDED", fragment[1]));
    Program::combine(&make(gl, Stage::Vertex, &vertex)?, [&make(gl, Stage::Fragment, &fragment)?])
}

#[derive(Block)]
struct Tint {
    tint: [f32; 4],
}

#[test]
fn a_uniform_block_of_one_name_is_one_block_and_the_others_stay_apart() {
    let block = |name: &str| format!("layout(std140) uniform {name} {{ vec4 tint; }} in{name};");
    check(&parts_needs(), |gl| {
        let of_vertex = block("Early") + &block("Both");
        let of_fragment = block("Late") + &block("Both");
        let sum =
            sum_of(gl, part, [&of_vertex, "inEarly.tint + inBoth.tint"], [&of_fragment, "inLate.tint + inBoth.tint"])?;
        assert_eq!(sum.uniform_blocks().len(), 3);
        let shown = shade(&sum, 1, |pass| {
            for (name, tint) in [("Early", [10, 0, 0, 0]), ("Both", [0, 20, 0, 0]), ("Late", [0, 0, 30, 0])] {
                let buffer = UniformBuffer::new(gl, &Tint { tint: floats(tint) })?;
                pass.set_uniform_block(&sum.uniform_block(name)?, &buffer)?;
            }
            Ok(())
        })?;
        assert_eq!(shown, [[10, 40, 30, 0]]);

        let longer = "layout(std140) uniform Both { vec4 more; vec4 tint; } inBoth;";
        let unlike = sum_of(gl, part, [&block("Both"), "inBoth.tint"], [longer, "inBoth.tint"]);
        assert_error!(unlike, Error::TypeMismatch { .. });
        Ok(())
    });
}

/// ES does not promise storage blocks or counters to the vertex stage.
fn desktop_needs(feature: Feature) -> [Feature; 3] {
    [Feature::SeparablePrograms, Feature::Glsl(GlslVersion::desktop(430)), feature]
}

fn desktop_part(gl: &Context, stage: Stage, text: &str) -> Result<Program, Error> {
    let block = if stage == Stage::Vertex { PER_VERTEX } else { "" };
    Program::builder(gl).source(stage, format!("#version 430\n{block} {text}")).separable().build()
}

#[test]
fn a_storage_block_of_one_name_is_one_block_and_the_others_stay_apart() {
    let block = |name: &str| format!("layout(std430) readonly buffer {name} {{ vec4 tint; }} in{name};");
    check(&desktop_needs(Feature::StorageBlocks), |gl| {
        let of_fragment = block("Late") + &block("Both");
        let sum =
            sum_of(gl, desktop_part, [&block("Both"), "inBoth.tint"], [&of_fragment, "inLate.tint + inBoth.tint"])?;
        let shown = shade(&sum, 1, |pass| {
            for (name, tint) in [("Both", [0, 20, 0, 0]), ("Late", [0, 0, 30, 0])] {
                let buffer = StorageBuffer::new(gl, &Tint { tint: floats(tint) })?;
                pass.set_storage_block(&sum.storage_block::<Tint>(name)?, &buffer)?;
            }
            Ok(())
        })?;
        assert_eq!(shown, [[0, 40, 30, 0]]);
        Ok(())
    });
}

#[test]
fn the_counters_of_two_parts_share_a_buffer_that_must_hold_both() {
    check(&desktop_needs(Feature::AtomicCounters), |gl| {
        let sum = sum_of(
            gl,
            desktop_part,
            [
                "layout(binding = 0, offset = 0) uniform atomic_uint early;",
                "vec4(atomicCounter(early), 0, 0, 0) / 255.0",
            ],
            [
                "layout(binding = 0, offset = 8) uniform atomic_uint late;",
                "vec4(0, atomicCounterIncrement(late), 0, 0) / 255.0",
            ],
        )?;
        let words = Buffer::new(gl, &[10u32, 20, 30])?;
        let slot = sum.counters("late")?;
        assert_eq!(shade(&sum, 1, |pass| pass.set_counters(&slot, &words))?, [[10, 30, 0, 0]]);
        assert_eq!(words.read()?, [10, 20, 31]);
        assert_error!(shade(&sum, 1, |pass| pass.set_counters(&slot, words.slice(..2)?)), Error::SizeMismatch { .. });
        Ok(())
    });
}

#[test]
fn each_of_five_stages_can_be_a_part() {
    const READS: &str = "in gl_PerVertex { vec4 gl_Position; } gl_in[];";
    let control = format!(
        "layout(vertices = 1) out; {READS} out gl_PerVertex {{ vec4 gl_Position; }} gl_out[];
        void main() {{
            gl_out[gl_InvocationID].gl_Position = gl_in[0].gl_Position + vec4(1, 0, 0, 0);
            gl_TessLevelOuter[0] = 1.0; gl_TessLevelOuter[1] = 1.0;
        }}"
    );
    let evaluation = format!(
        "layout(isolines, point_mode) in; {READS} {PER_VERTEX}
        void main() {{ gl_Position = gl_in[0].gl_Position + vec4(2.0 * gl_TessCoord.x, 0, 0, 0); }}"
    );
    let geometry = format!(
        "layout(points) in; layout(points, max_vertices = 1) out; {READS} {PER_VERTEX}
        void main() {{ gl_Position = vec4((gl_in[0].gl_Position.x + 0.5) / 4.0 - 1.0, 0, 0, 1); EmitVertex(); }}"
    );
    check(&desktop_needs(Feature::Tessellation), |gl| {
        let vertex = desktop_part(gl, Stage::Vertex, "void main() { gl_Position = vec4(3, 0, 0, 1); }")?;
        let others = [
            desktop_part(gl, Stage::Fragment, "out vec4 color; void main() { color = vec4(1); }")?,
            desktop_part(gl, Stage::Geometry, &geometry)?,
            desktop_part(gl, Stage::TessEvaluation, &evaluation)?,
            desktop_part(gl, Stage::TessControl, &control)?,
        ];
        let program = Program::combine(&vertex, &others)?;
        let pipeline = Pipeline::builder(&program).topology(Topology::Patches(1)).build()?;
        let patch = VertexArray::builder(&program).vertex_count(1).build()?;
        let target = drawn_row(&pipeline, &patch, 8, |_| Ok(()))?;
        // The vertex is at 3, the control stage adds 1, and the two ends of the line add 0 and 2.
        assert_eq!(picture(&target)?, "....#.#.");
        Ok(())
    });
}
