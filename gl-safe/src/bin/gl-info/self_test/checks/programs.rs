//! Uniforms, and the ways to make a program.

use std::thread;
use std::time::Duration;

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::Shaders, shaders),
    Check::new(Feature::CompatibilityProfile, compatibility_profile),
    Check::new(Feature::ShaderLibraries, shader_libraries),
    Check::new(Feature::NonSquareMatrices, non_square_matrices),
    Check::new(Feature::UnsignedUniforms, unsigned_uniforms),
    Check::new(Feature::DoubleUniforms, double_uniforms),
    Check::new(Feature::LongUniforms, long_uniforms),
    Check::new(Feature::UniformBlocks, uniform_blocks),
    Check::new(Feature::Subroutines, subroutines),
    Check::new(Feature::SeparablePrograms, separable_programs),
    Check::new(Feature::ParallelCompilation, parallel_compilation),
    Check::new(Feature::OutputPlacement, output_placement),
    Check::new(Feature::ProgramBinaries, program_binaries),
];

/// What each program here computes, as 0.2, 0.4, 0.6 and 0.8.
const RAMP: Color = [51, 102, 153, 204];
const PAINT_RAMP: &str = "out vec4 color; void main() { color = vec4(0.2, 0.4, 0.6, 0.8); }";

/// The pixel that a program draws with its uniform `value` set.
fn with_value<T: UniformValue>(program: &Program, value: T) -> Result<Vec<Color>, Error> {
    let uniform = program.uniform("value")?;
    shade(program, 1, |pass| pass.set_uniform(&uniform, value))
}

fn shaders(gl: &Context) -> Verdict {
    let fragment = "in vec2 uv; uniform mat2 value;
        void main() { color = vec4(value * vec2(1.0, 0.0), value[1].x, value[1].y * uv.x * 2.0); }";
    let program = program(gl, COVER, fragment)?;
    near("a matrix and a varying", with_value(&program, [[0.2f32, 0.4], [0.6, 0.8]])?, &[RAMP])
}

fn compatibility_profile(gl: &Context) -> Verdict {
    // The core profile has neither of these built-in varyings.
    let vertex = "in vec2 position; void main() {
        gl_Position = vec4(position, 0.0, 1.0); gl_FrontColor = vec4(0.2, 0.4, 0.0, 0.0);
        gl_TexCoord[0] = vec4(0.0, 0.0, 0.6, 0.8); }";
    let program = old(gl, &[], vertex, "void main() { color = gl_Color + gl_TexCoord[0]; }")?;
    near("built-in varyings", shade(&program, 1, |_| Ok(()))?, &[RAMP])
}

fn shader_libraries(gl: &Context) -> Verdict {
    let library = "vec4 ramp() { return vec4(0.2, 0.4, 0.6, 0.8); }";
    let builder = if has_modern_glsl(gl) {
        let caller = "out vec4 color; vec4 ramp(); void main() { color = ramp(); }";
        stages(gl, &[], &[(Stage::Vertex, COVER), (Stage::Fragment, caller), (Stage::Fragment, library)])
    } else {
        Program::builder(gl)
            .source(Stage::Vertex, "attribute vec2 position; void main() { gl_Position = vec4(position, 0.0, 1.0); }")
            .source(Stage::Fragment, "vec4 ramp(); void main() { gl_FragColor = ramp(); }")
            .source(Stage::Fragment, library)
    };
    near("a function of another shader", shade(&builder.build()?, 1, |_| Ok(()))?, &[RAMP])
}

fn non_square_matrices(gl: &Context) -> Verdict {
    let fragment = "uniform mat2x3 value; void main() { color = vec4(value[0].yz, value[1].xz); }";
    let program = if has_modern_glsl(gl) {
        modern(gl, &[], COVER, fragment)?
    } else {
        old(gl, &["GL_NV_non_square_matrices"], COVER, fragment)?
    };
    near("a mat2x3", with_value(&program, [[0f32, 0.2, 0.4], [0.6, 1.0, 0.8]])?, &[RAMP])
}

fn unsigned_uniforms(gl: &Context) -> Verdict {
    let fragment =
        "uniform uint value; void main() { color = vec4((uvec4(value) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0; }";
    let program = modern(gl, &[], COVER, fragment)?;
    near("the bytes of a uint", with_value(&program, u32::from_le_bytes(RAMP))?, &[RAMP])
}

fn double_uniforms(gl: &Context) -> Verdict {
    let fragment = "uniform dvec4 value; uniform double one; void main() { color = vec4(value - one) * 1073741824.0; }";
    let program = modern(gl, &["GL_ARB_gpu_shader_fp64"], COVER, fragment)?;
    // As an `f32`, each of these would be exactly 1.
    let value = [0.2, 0.4, 0.6, 0.8].map(|part| 1.0 + part / f64::from(1 << 30));
    let drawn = shade(&program, 1, |pass| {
        pass.set_uniform(&program.uniform("one")?, 1f64)?;
        pass.set_uniform(&program.uniform("value")?, value)
    })?;
    near("the low bits of doubles", drawn, &[RAMP])
}

fn long_uniforms(gl: &Context) -> Verdict {
    gl.require(Feature::Glsl(GlslVersion::desktop(400)))?;
    let fragment = "uniform i64vec4 value; void main() { color = vec4(-value >> 40) / 255.0; }";
    let program = modern(gl, &["GL_ARB_gpu_shader_int64"], COVER, fragment)?;
    let value = RAMP.map(|channel| -(i64::from(channel) << 40));
    near("the high bits of 64-bit integers", with_value(&program, value)?, &[RAMP])
}

fn uniform_blocks(gl: &Context) -> Verdict {
    #[derive(Block)]
    struct Tint {
        red: f32,
        rest: [f32; 3],
    }
    let fragment = "layout(std140) uniform Tint { float red; vec3 rest; }; void main() { color = vec4(red, rest); }";
    let program = modern(gl, &[], COVER, fragment)?;
    let slot = program.uniform_block("Tint")?;
    let blocks = [Tint { red: 1.0, rest: [1.0; 3] }, Tint { red: 0.2, rest: [0.4, 0.6, 0.8] }];
    let buffer = UniformBuffer::with_blocks(gl, &blocks)?;
    let drawn = shade(&program, 1, |pass| pass.set_uniform_block_at(&slot, &buffer, 1))?;
    near("the second block of a buffer", drawn, &[RAMP])
}

fn subroutines(gl: &Context) -> Verdict {
    let fragment = "subroutine vec4 Paint(); subroutine uniform Paint paint;
        subroutine(Paint) vec4 red() { return vec4(1, 0, 0, 1); }
        subroutine(Paint) vec4 blue() { return vec4(0, 0, 1, 1); }
        void main() { color = paint(); }";
    let program = modern(gl, &["GL_ARB_shader_subroutine"], COVER, fragment)?;
    for (function, expected) in [("red", RED), ("blue", BLUE)] {
        let choice = program.subroutine(Stage::Fragment, "paint", function)?;
        let drawn = shade(&program, 1, |pass| pass.set_subroutine(&choice))?;
        same(&format!("the subroutine {function}"), drawn, [expected])?;
    }
    Ok(())
}

fn separable_programs(gl: &Context) -> Verdict {
    let part =
        |stage, text: &str| stages(gl, &["GL_ARB_separate_shader_objects"], &[(stage, text)]).separable().build();
    let built_ins = if is_es(gl) { "" } else { "out gl_PerVertex { vec4 gl_Position; };" };
    let vertex = format!(
        "{built_ins} in vec2 position; layout(location = 2) out vec4 made;
        void main() {{ gl_Position = vec4(position, 0, 1); made = vec4(0.8, 0.6, 0.4, 0.2); }}"
    );
    let fragment = "layout(location = 2) in vec4 given; out vec4 color; void main() { color = given.abgr; }";
    let vertex = part(Stage::Vertex, &vertex)?;
    let fragment = part(Stage::Fragment, fragment)?;
    let combined = Program::combine(&vertex, [&fragment])?;
    near("two parts that meet by location", shade(&combined, 1, |_| Ok(()))?, &[RAMP])
}

fn parallel_compilation(gl: &Context) -> Verdict {
    let pending = stages(gl, &[], &[(Stage::Vertex, COVER), (Stage::Fragment, PAINT_RAMP)]).start()?;
    let mut waits = 0..10_000;
    while !pending.is_ready()? && waits.next().is_some() {
        thread::sleep(Duration::from_millis(1));
    }
    same("whether a small program is ready in ten seconds", pending.is_ready()?, true)?;
    near("a program that was polled", shade(&pending.finish()?, 1, |_| Ok(()))?, &[RAMP])
}

fn output_placement(gl: &Context) -> Verdict {
    let fragment = "out vec4 red; out vec4 blue; void main() { red = vec4(1, 0, 0, 1); blue = vec4(0, 0, 1, 1); }";
    let program = stages(gl, &["GL_EXT_blend_func_extended"], &[(Stage::Vertex, COVER), (Stage::Fragment, fragment)])
        .output_location("red", 1)
        .output_location("blue", 0)
        .build()?;
    let target = two_targets(gl, NOTHING)?;
    cover(&target, &Pipeline::builder(&program).build()?, |_| Ok(()))?;
    same("outputs in reverse order", both_pixels(&target)?, [BLUE, RED])
}

fn program_binaries(gl: &Context) -> Verdict {
    gl.require(Feature::ProgramBinaries)?;
    let folder = tempfile::tempdir().map_err(|_| Stop::Lacks("a temporary folder"))?;
    reload(gl, &ProgramCache::new(folder.path()))
}

fn reload(gl: &Context, cache: &ProgramCache) -> Verdict {
    let builder = if has_modern_glsl(gl) {
        stages(gl, &[], &[(Stage::Vertex, COVER), (Stage::Fragment, PAINT_RAMP)])
    } else {
        Program::builder(gl)
            .source(Stage::Vertex, "attribute vec2 position; void main() { gl_Position = vec4(position, 0.0, 1.0); }")
            .source(Stage::Fragment, "void main() { gl_FragColor = vec4(0.2, 0.4, 0.6, 0.8); }")
    };
    let builder = builder.cache(cache);
    // A driver may have no binary format, and may refuse any binary.
    if builder.build()?.cache_outcome() != CacheOutcome::Stored {
        return Err(Stop::Lacks("a driver that gives a binary"));
    }
    let loaded = builder.build()?;
    if loaded.cache_outcome() != CacheOutcome::Loaded {
        return Err(Stop::Lacks("a driver that takes its own binary back"));
    }
    near("a program from a binary", shade(&loaded, 1, |_| Ok(()))?, &[RAMP])
}
