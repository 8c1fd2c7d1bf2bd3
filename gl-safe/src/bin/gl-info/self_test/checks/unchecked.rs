//! Two checks that no safe function can make. Apart from those of EGL images, all others are free of `unsafe`.

use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[Check::new(Feature::IndirectDraws, indirect_draws), Check::new(Feature::Spirv, spirv)];

fn indirect_draws(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let plain = dots.array().build()?;
    let command = DrawCommand { first: 4, count: 2, instances: 1, base_instance: 0 };
    let commands = IndirectBuffer::new(gl, &[command])?;
    same("a command of vertices", dots.show(|pass| pass.draw_indirect(&plain, &commands, ..))?, "....##..")?;

    let indexed = dots.indexed(&[0, 1])?.build()?;
    let command = IndexedDrawCommand { count: 2, instances: 1, base_vertex: 2, ..Default::default() };
    let commands = IndirectBuffer::new(gl, &[command])?;
    // On some drivers `draw_indirect` makes direct draws of these, which would hide their fault.
    // SAFETY: the command reads the two indices that exist, and with its base they are 2 and 3 of eight vertices.
    let drawn = dots.show(|pass| unsafe { pass.draw_indirect_unchecked(&indexed, &commands, ..) })?;
    same("a command of indices", drawn, "..##....")
}

/// The id by which the constant `SCALE` is specialised.
const SCALE_ID: u32 = 7;

/// `output = input * SCALE`. That is `gl_Position` in a vertex shader, and a fragment shader's input is a uniform.
fn scaling_module(stage: Stage) -> Vec<u32> {
    const MAGIC: u32 = 0x0723_0203;
    const VERSION_1_0: u32 = 0x1_0000;
    const ID_BOUND: u32 = 14;
    let [main, void, main_type, float, vec4, input_type, output_type, input, output, scale, label, loaded, scaled] =
        std::array::from_fn(|index| index as u32 + 1);
    let name = u32::from_le_bytes(*b"main");

    let mut words = vec![MAGIC, VERSION_1_0, 0, ID_BOUND, 0];
    let mut op = |code: u32, operands: &[u32]| {
        words.push((operands.len() as u32 + 1) << 16 | code);
        words.extend(operands);
    };
    op(17, &[1]); // Capability Shader
    op(14, &[0, 1]); // MemoryModel Logical GLSL450
    if stage == Stage::Vertex {
        op(15, &[0, main, name, 0, input, output]); // EntryPoint Vertex
        op(71, &[output, 11, 0]); // Decorate BuiltIn Position
    } else {
        op(15, &[4, main, name, 0, output]); // EntryPoint Fragment
        op(16, &[main, 8]); // ExecutionMode OriginLowerLeft
        op(71, &[output, 30, 0]); // Decorate Location
    }
    op(71, &[input, 30, 0]); // Decorate Location
    op(71, &[scale, 1, SCALE_ID]); // Decorate SpecId
    let input_class = u32::from(stage == Stage::Vertex); // Input, or else UniformConstant
    op(19, &[void]); // TypeVoid
    op(33, &[main_type, void]); // TypeFunction
    op(22, &[float, 32]); // TypeFloat
    op(23, &[vec4, float, 4]); // TypeVector
    op(32, &[input_type, input_class, vec4]); // TypePointer
    op(32, &[output_type, 3, vec4]); // TypePointer Output
    op(50, &[float, scale, 1f32.to_bits()]); // SpecConstant
    op(59, &[input_type, input, input_class]); // Variable
    op(59, &[output_type, output, 3]); // Variable Output
    op(54, &[void, main, 0, main_type]); // Function
    op(248, &[label]); // Label
    op(61, &[vec4, loaded, input]); // Load
    op(142, &[vec4, scaled, loaded, scale]); // VectorTimesScalar
    op(62, &[output, scaled]); // Store
    op(253, &[]); // Return
    op(56, &[]); // FunctionEnd
    words
}

fn spirv(gl: &Context) -> Verdict {
    let scaling = |stage, scale: f32| {
        // SAFETY: the module is valid SPIR-V for that stage, and has the entry point and the constant.
        unsafe { Shader::from_spirv(gl, stage, &scaling_module(stage), "main", &[(SCALE_ID, scale.to_bits())]) }
    };
    let vertex = scaling(Stage::Vertex, 1.0)?;
    let fragment = scaling(Stage::Fragment, 0.4)?;
    let program = Program::builder(gl).shader(&vertex).shader(&fragment).build()?;
    let triangle = Buffer::new(gl, &TRIANGLE)?;
    let vertices = VertexArray::builder(&program).attribute(0, &triangle).build()?;
    let drawn = row(gl, 1, |pass| {
        pass.set_pipeline(&Pipeline::builder(&program).build()?)?;
        pass.set_uniform(&program.uniform("location 0")?, floats(RED))?;
        pass.draw(&vertices)
    })?;
    near("red times a specialised constant", drawn, &[[102, 0, 0, 102]])
}
