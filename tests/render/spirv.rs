//! Shaders in SPIR-V, whose variables have no names.

use gl_safe::*;

use crate::support::*;

/// Joins instructions, each an opcode with its operands, into a module whose ids are below `id_bound`.
fn module(mut code: Vec<Vec<u32>>, id_bound: u32) -> Vec<u32> {
    for words in &mut code {
        words[0] |= (words.len() as u32) << 16;
    }
    [vec![0x0723_0203, 0x1_0000, 0, id_bound, 0], code.concat()].concat()
}

/// `void main() { gl_Position = position; }` or `void main() { color = tint * SCALE; }`, with no names.
fn spirv(is_vertex: bool) -> Vec<u32> {
    let main = [u32::from_le_bytes(*b"main"), 0];
    // The ids are: 1 main, 2 void, 3 its type, 4 float, 5 vec4, 6 and 7 pointers, 8 the source, 9 the output, 10 SCALE.
    let (model, class) = if is_vertex { (0, 1) } else { (4, 0) };
    let mut code: Vec<Vec<u32>> = vec![
        vec![17, 1],
        vec![14, 0, 1],
        [&[15, model, 1][..], &main, if is_vertex { &[8, 9] } else { &[9] }].concat(),
    ];
    code.extend((!is_vertex).then(|| vec![16, 1, 8]));
    code.extend([
        vec![71, 8, 30, if is_vertex { 0 } else { 3 }],
        vec![71, 9, if is_vertex { 11 } else { 30 }, 0],
        vec![71, 10, 1, 7],
    ]);
    code.extend([
        vec![19, 2],
        vec![33, 3, 2],
        vec![22, 4, 32],
        vec![23, 5, 4, 4],
        vec![32, 6, class, 5],
        vec![32, 7, 3, 5],
    ]);
    code.extend([vec![50, 4, 10, 1f32.to_bits()], vec![59, 6, 8, class], vec![59, 7, 9, 3]]);
    code.extend([
        vec![54, 2, 1, 0, 3],
        vec![248, 11],
        vec![61, 5, 12, 8],
        vec![142, 5, 13, 12, 10],
        vec![62, 9, 13],
        vec![253],
        vec![56],
    ]);
    module(code, 14)
}

#[test]
fn spirv_is_specialised_and_its_variables_are_found_by_location() {
    #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, Vertex)]
    #[repr(C)]
    struct First {
        #[vertex(name = "location 0")]
        position: [f32; 2],
    }
    check(&[Feature::Spirv], |gl| {
        // SAFETY: both modules are valid, and the third is refused before the driver sees it.
        let (vertex, fragment, junk) = unsafe {
            (
                Shader::from_spirv(gl, Stage::Vertex, &spirv(true), "main", &[])?,
                Shader::from_spirv(gl, Stage::Fragment, &spirv(false), "main", &[(7, 0.4f32.to_bits())])?,
                Shader::from_spirv(gl, Stage::Vertex, &[1, 2, 3, 4, 5], "main", &[]),
            )
        };
        assert_rule(junk, Rule::NotSpirv);
        let program = Program::builder(gl).shader(&vertex).shader(&fragment).build()?;
        let triangle = Buffer::new(gl, &[[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]].map(|position| First { position }))?;
        let array = VertexArray::builder(&program).vertices(&triangle).build()?;
        let pipeline = Pipeline::builder(&program).build()?;
        let tint = program.uniform("location 3")?;
        let target = drawn_row(&pipeline, &array, 1, |pass| pass.set_uniform(&tint, floats(RED)))?;
        assert_eq!(pixels(&target)?, [[102, 0, 0, 102]]);
        Ok(())
    });
}

/// `layout(binding = 2) uniform Scene { vec4 first; Lamp lamps[2]; }; void main() { color = lamps[1].tint; }`, where a
/// `Lamp` is `{ vec4 place; vec4 tint; }`.
fn reading_a_block() -> Vec<u32> {
    // The ids are: 1 main, 2 void, 3 its type, 4 float, 5 vec4, 6 int, 7 and 8 the numbers 1 and 2, 9 Lamp, 10 its array,
    // 11 Scene, 12 to 14 pointers, 15 the block, 16 the output.
    let header = [vec![17, 1], vec![14, 0, 1], vec![15, 4, 1, u32::from_le_bytes(*b"main"), 0, 16], vec![16, 1, 8]];
    let decorations = [vec![71, 16, 30, 0], vec![71, 10, 6, 32], vec![71, 11, 2], vec![71, 15, 33, 2]];
    let offsets = [vec![72, 9, 0, 35, 0], vec![72, 9, 1, 35, 16], vec![72, 11, 0, 35, 0], vec![72, 11, 1, 35, 16]];
    let numbers = [vec![19, 2], vec![33, 3, 2], vec![22, 4, 32], vec![23, 5, 4, 4], vec![21, 6, 32, 1]];
    let structs = [vec![43, 6, 7, 1], vec![43, 6, 8, 2], vec![30, 9, 5, 5], vec![28, 10, 9, 8], vec![30, 11, 5, 10]];
    let variables =
        [vec![32, 12, 2, 11], vec![32, 13, 2, 5], vec![32, 14, 3, 5], vec![59, 12, 15, 2], vec![59, 14, 16, 3]];
    let start = [vec![54, 2, 1, 0, 3], vec![248, 17]];
    let body = [vec![65, 13, 18, 15, 7, 7, 7], vec![61, 5, 19, 18], vec![62, 16, 19], vec![253], vec![56]];
    module([&header[..], &decorations, &offsets, &numbers, &structs, &variables, &start, &body].concat(), 20)
}

#[test]
fn the_members_of_a_block_are_matched_by_their_offsets() {
    #[derive(Block)]
    struct Lamp<T: Block> {
        place: [f32; 4],
        tint: T,
    }

    #[derive(Block)]
    struct Scene<T: Block> {
        first: [f32; 4],
        lamps: [Lamp<T>; 2],
    }

    check(&[Feature::Spirv], |gl| {
        // SAFETY: both modules are valid.
        let vertex = unsafe { Shader::from_spirv(gl, Stage::Vertex, &spirv(true), "main", &[]) }?;
        // SAFETY: as above.
        let fragment = unsafe { Shader::from_spirv(gl, Stage::Fragment, &reading_a_block(), "main", &[]) }?;
        let program = Program::builder(gl).shader(&vertex).shader(&fragment).build()?;
        assert_error!(program.uniform_block::<Scene<[i32; 4]>>("binding 2"), Error::LayoutMismatch(_));

        let lamps = [RED, GREEN].map(|tint| Lamp { place: floats(BLUE), tint: floats(tint) });
        let scene = UniformBuffer::new(gl, &Scene { first: floats(WHITE), lamps })?;
        let corners = Buffer::new(gl, &[[-1f32, -1.0], [3.0, -1.0], [-1.0, 3.0]])?;
        let triangle = VertexArray::builder(&program).attribute("location 0".to_owned(), &corners).build()?;
        let pipeline = Pipeline::builder(&program).build()?;
        let slot = program.uniform_block("binding 2")?;
        let target = drawn_row(&pipeline, &triangle, 1, |pass| pass.set_uniform_block(&slot, &scene))?;
        assert_eq!(pixels(&target)?, [GREEN]);
        Ok(())
    });
}
