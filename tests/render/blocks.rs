use gl_safe::*;

use crate::support::*;

#[derive(Block, Clone, Debug, PartialEq)]
struct Light {
    color: [f32; 3],
    is_on: bool,
    size: [u32; 2],
}

#[derive(Block, Clone, Debug, PartialEq)]
struct Awkward {
    a: [f32; 3],
    b: glam::Vec3,
    c: f32,
    five: [f32; 5],
    turn: [[f32; 3]; 3],
    #[block(row_major)]
    by_rows: [[f32; 3]; 2],
    small: [[f32; 2]; 2],
    #[block(array, name = "pair")]
    two: [i32; 2],
    lights: [Light; 2],
    last: mint::Vector2<f32>,
}

const LIGHT: &str = "struct Light { vec3 color; bool is_on; uvec2 size; };";
const MEMBERS: &str = "vec3 a; vec3 b; float c; float five[5]; mat3 turn; layout(row_major) mat2x3 by_rows; mat2 small; int pair[2]; Light lights[2]; vec2 last;";
const IS_RIGHT: &str = "it.a.z == 3.0 && it.b.x == 4.0 && it.c == 7.0 && it.five[4] == 12.0 && it.turn[2].y == 20.0 && it.by_rows[1] == vec3(25, 26, 27)
    && it.small[1].x == 30.0 && it.pair[1] == -2 && it.lights[1].is_on && !it.lights[0].is_on && it.lights[1].size.y == 9u && it.last.y == 33.0";

fn awkward() -> Awkward {
    Awkward {
        a: [1.0, 2.0, 3.0],
        b: glam::vec3(4.0, 5.0, 6.0),
        c: 7.0,
        five: [8.0, 9.0, 10.0, 11.0, 12.0],
        turn: [[13.0, 14.0, 15.0], [16.0, 17.0, 18.0], [19.0, 20.0, 21.0]],
        by_rows: [[22.0, 23.0, 24.0], [25.0, 26.0, 27.0]],
        small: [[28.0, 29.0], [30.0, 31.0]],
        two: [-1, -2],
        lights: [false, true].map(|is_on| Light { color: [1.0; 3], is_on, size: [8, 9] }),
        last: [32.0, 33.0].into(),
    }
}

#[test]
fn a_shader_reads_what_rust_wrote_in_std140() {
    check(&[Feature::UniformBlocks, MODERN], |gl| {
        let program = modern(
            gl,
            COVER,
            &format!(
                "{LIGHT} layout(std140) uniform Data {{ {MEMBERS} }} it; void main() {{ color = vec4({IS_RIGHT}); }}"
            ),
        )?;
        let buffer = UniformBuffer::new(gl, &awkward())?;
        assert_eq!(
            shade(&program, 1, |pass| pass.set_uniform_block(&program.uniform_block("Data")?, &buffer))?,
            [WHITE]
        );
        assert_eq!(buffer.read()?, awkward());
        let offsets: Vec<_> = program.uniform_blocks()[0]
            .members()
            .iter()
            .map(|member| (member.name(), member.offset()))
            .take(5)
            .collect();
        assert_eq!(offsets, [("a", 0), ("b", 16), ("c", 28), ("five", 32), ("turn", 112)]);
        assert_error!(shade(&program, 1, |_| Ok(())), Error::Unbound { name, .. } if &*name == "Data");
        Ok(())
    });
}

#[test]
fn a_shader_reads_and_writes_what_rust_lays_out_in_std430() {
    check(&[Feature::Compute, Feature::StorageBlocks], |gl| {
        let text = format!(
            "{LIGHT} layout(std430, binding = 0) buffer Data {{ {MEMBERS} }} it; void main() {{ it.by_rows[0].z = float({IS_RIGHT}); }}"
        );
        let program = crate::compute::kernel(gl, &text)?;
        let buffer = StorageBuffer::new(gl, &awkward())?;
        crate::compute::run(&program, 1, |pass| pass.set_storage_block(&program.storage_block("Data")?, &buffer))?;
        assert_eq!(buffer.read()?, Awkward { by_rows: [[22.0, 23.0, 1.0], [25.0, 26.0, 27.0]], ..awkward() });
        Ok(())
    });
}

#[test]
fn an_array_with_no_length_has_that_of_its_vec() {
    #[derive(Block, Debug, PartialEq)]
    struct Lights {
        count: i32,
        all: Vec<Light>,
    }
    #[derive(Block)]
    struct Misplaced {
        all: Vec<f32>,
        count: i32,
    }
    check(&[Feature::Compute, Feature::StorageBlocks], |gl| {
        let text = format!(
            "{LIGHT} layout(std430, binding = 0) buffer Lights {{ int count; Light all[]; }}; void main() {{ count = all.length(); all[count - 1].is_on = true; }}"
        );
        let program = crate::compute::kernel(gl, &text)?;
        let off = awkward().lights[0].clone();
        let lights = |len| Lights { count: 0, all: vec![off.clone(); len] };
        let run = |buffer: &StorageBuffer<Lights>| {
            crate::compute::run(&program, 1, |pass| pass.set_storage_block(&program.storage_block("Lights")?, buffer))
        };
        let buffer = StorageBuffer::new(gl, &lights(3))?;
        run(&buffer)?;
        assert_eq!(
            buffer.read()?,
            Lights { count: 3, all: vec![off.clone(), off.clone(), awkward().lights[1].clone()] }
        );
        assert_error!(buffer.write(&lights(4)), Error::SizeMismatch { .. });
        assert_error!(run(&StorageBuffer::new(gl, &lights(0))?), Error::SizeMismatch { .. });
        assert_rule(UniformBuffer::new(gl, &lights(1)), Rule::RuntimeArray);
        assert_rule(StorageBuffer::new(gl, &Misplaced { all: vec![], count: 0 }), Rule::RuntimeArray);
        assert_error!(program.storage_array::<[f32; 6]>("Lights"), Error::LayoutMismatch(it) if it.property() == LayoutProperty::ArrayStride);
        Ok(())
    });
}

#[test]
fn a_mismatch_names_the_member_and_both_values() {
    #[derive(Block)]
    struct Data {
        a: f32,
        b: [f32; 3],
        m: [[f32; 3]; 3],
        list: [f32; 5],
    }
    check(&[Feature::UniformBlocks, MODERN], |gl| {
        let cases = [
            (
                "vec3 b; float a;",
                LayoutProperty::Offset,
                "the offset of \"b\" in the block \"Data\" is 0 in the shader, but 16 in Rust",
            ),
            (
                "float a; vec4 b;",
                LayoutProperty::Type,
                "the type of \"b\" in the block \"Data\" is vec4 in the shader, but vec3 in Rust",
            ),
            ("float a; float b[3];", LayoutProperty::Type, "is float[] in the shader, but vec3 in Rust; mark an array"),
            (
                "float a; vec3 b; layout(row_major) mat3 m;",
                LayoutProperty::MatrixOrder,
                "is row_major in the shader, but column_major in Rust",
            ),
            (
                "float a; vec3 b; mat3 m; float list[6];",
                LayoutProperty::ArrayLength,
                "is 6 in the shader, but 5 in Rust",
            ),
            (
                "float a; float other;",
                LayoutProperty::Presence,
                "\"other\" in the block \"Data\" is present in the shader, but missing in Rust",
            ),
        ];
        for (members, property, message) in cases {
            let program = modern(
                gl,
                COVER,
                &format!("layout(std140) uniform Data {{ {members} }}; void main() {{ color = vec4(a); }}"),
            )?;
            assert_error!(program.uniform_block::<Data>("Data"), Error::LayoutMismatch(it) if it.property() == property && it.to_string().contains(message));
        }
        Ok(())
    });
    check(&[Feature::Compute, Feature::StorageBlocks], |gl| {
        let program = crate::compute::kernel(
            gl,
            "layout(std140, binding = 0) buffer Data { float a; vec3 b; mat3 m; float list[5]; }; void main() { list[4] = a; }",
        )?;
        assert_error!(program.storage_block::<Data>("Data"), Error::LayoutMismatch(it) if it.to_string().contains("stride of \"list\" in the block \"Data\" is 16 in the shader, but 4 in Rust"));
        Ok(())
    });
}

#[test]
fn one_buffer_holds_a_block_for_each_draw_and_each_element_of_an_array_of_blocks() {
    #[derive(Block)]
    struct Tint {
        tint: [f32; 4],
    }
    check(&[Feature::UniformBlocks, MODERN], |gl| {
        let program = modern(
            gl,
            COVER,
            "layout(std140) uniform Tint { vec4 tint; } both[2]; void main() { color = both[0].tint + both[1].tint; }",
        )?;
        let buffer = UniformBuffer::with_blocks(gl, &[RED, RED, BLUE].map(|color| Tint { tint: floats(color) }))?;
        buffer.write_blocks(1, &[Tint { tint: floats(GREEN) }])?;
        let slots = [program.uniform_block("Tint[0]")?, program.uniform_block("Tint[1]")?];
        let sum = |a, b| {
            shade(&program, 1, |pass| {
                pass.set_uniform_block_at(&slots[0], &buffer, a).and(pass.set_uniform_block_at(&slots[1], &buffer, b))
            })
        };
        assert_eq!([sum(0, 1)?, sum(2, 1)?], [[[255, 255, 0, 255]], [[0, 255, 255, 255]]]);
        assert_error!(sum(0, 3), Error::OutOfRange { .. });
        assert_error!(sum(usize::MAX, 0), Error::OutOfRange { .. });
        Ok(())
    });
}
