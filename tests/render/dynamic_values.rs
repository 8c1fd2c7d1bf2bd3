//! Uniforms and blocks whose types are known only at run time.

use gl_safe::*;

use crate::compute::{kernel, run};
use crate::support::*;

const fn numeric(scalar: Scalar, columns: u8, rows: u8) -> DataType {
    DataType::Numeric { scalar, columns, rows }
}

#[test]
fn a_value_is_made_from_scalars_or_numbers_of_a_type_that_glsl_has() -> Result<(), Error> {
    let matrices = Value::from_scalars(numeric(Scalar::Float, 2, 2), &[1f32, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0])?;
    assert_eq!(matrices, Value::array(&[[[1f32, 2.0], [3.0, 4.0]], [[5.0, 6.0], [7.0, 8.0]]]));
    assert_eq!((matrices.data_type(), matrices.array_len()), (numeric(Scalar::Float, 2, 2), 2));
    assert_eq!(Value::from_numbers(numeric(Scalar::Uint, 1, 3), &[-1.0, 1.6, 1e12])?, [0, 2, u32::MAX].into());
    assert_eq!(Value::from_numbers(numeric(Scalar::Bool, 1, 2), &[0.0, 0.5])?.to_numbers(), [0.0, 1.0]);
    assert_eq!(Value::from(true).bytes(), 1u32.to_ne_bytes());
    assert_error!(Value::from_scalars(numeric(Scalar::Float, 1, 2), &[1, 2]), Error::TypeMismatch { .. });
    assert_error!(Value::from_numbers(numeric(Scalar::Float, 1, 2), &[1.0; 3]), Error::SizeMismatch { .. });
    for wrong in
        [numeric(Scalar::Float, 0, 0), numeric(Scalar::Int, 2, 2), numeric(Scalar::Float, 1, 5), DataType::Other(1)]
    {
        assert_error!(Value::from_numbers(wrong, &[0.0; 20]), Error::TypeMismatch { .. });
    }
    Ok(())
}

#[test]
fn uniforms_are_set_by_name_from_what_reflection_says() {
    check(&[], |gl| {
        let fragment = "uniform mat2 turn; uniform ivec2 steps[3]; uniform bool is_on;
            void main() { color = vec4(turn[0][1], vec2(steps[0].x + steps[1].y, steps[2].x) / 255.0, float(is_on)); }";
        let program = program(gl, COVER, fragment)?;
        let rest = program.dynamic_uniform("steps[1]")?;
        assert_eq!((rest.data_type(), rest.array_len()), (numeric(Scalar::Int, 1, 2), 2));
        let shown = shade(&program, 1, |pass| {
            pass.set_uniform_by_name("turn", [[0.0, 1.0], [0.0, 0.0]])?;
            pass.set_uniform_by_name("is_on", true)?;
            pass.set_uniform_by_name("steps", [1, 0])?;
            pass.set_dynamic_uniform(&rest, Value::from_numbers(rest.data_type(), &[0.0, 2.0, 7.0, 0.0, 9.0, 9.0])?)?;
            assert_error!(pass.set_dynamic_uniform(&rest, [1f32, 2.0]), Error::TypeMismatch { .. });
            assert_error!(pass.set_uniform_by_name("steps[3]", [1, 2]), Error::NotFound { .. });
            Ok(())
        })?;
        assert_eq!(shown, [[255, 3, 7, 255]]);
        Ok(())
    });
}

#[test]
fn long_integers_are_uniforms() {
    check(&[Feature::LongUniforms, Feature::Glsl(GlslVersion::desktop(400))], |gl| {
        gl.require(Feature::LongUniforms)?;
        let fragment = "#version 400\n#extension GL_ARB_gpu_shader_int64 : require
            uniform int64_t debt; uniform u64vec2 sizes; out vec4 color;
            void main() { color = vec4(-debt >> 40, sizes >> 50, 255) / 255.0; }";
        let program = Program::from_sources(gl, format!("#version 400\n{COVER}"), fragment)?;
        assert_eq!(program.dynamic_uniform("debt")?.data_type().to_string(), "int64_t");
        let shown = shade(&program, 1, |pass| {
            pass.set_uniform(&program.uniform("debt")?, -5i64 << 40)?;
            pass.set_uniform_by_name("sizes", [6u64 << 50, 7 << 50])
        })?;
        assert_eq!(shown, [[5, 6, 7, 255]]);

        let debt = program.read_uniform("debt")?;
        assert_eq!(debt, Value::from(-5i64 << 40));
        assert_eq!(debt, Value::from_numbers(debt.data_type(), &[-5.0 * 2f64.powi(40)])?);
        assert_eq!(debt.to_numbers(), [-5.0 * 2f64.powi(40)]);
        let sizes = program.read_uniform("sizes")?;
        assert_eq!(sizes.to_numbers(), [6.0 * 2f64.powi(50), 7.0 * 2f64.powi(50)]);
        assert_eq!(sizes, Value::from_numbers(sizes.data_type(), &sizes.to_numbers())?);
        Ok(())
    });
}

const MEMBERS: &str = "float first; layout(row_major) mat2x3 turn; Lamp lamps[2]; int steps[3];";

fn lit(gl: &Context, layout: &str) -> Result<Program, Error> {
    let fragment = format!(
        "struct Lamp {{ vec3 tint; bool is_on; }}; {layout} uniform Scene {{ {MEMBERS} }};
        void main() {{ color = vec4(first, turn[1][2], lamps[1].is_on ? lamps[1].tint.y : 0.0, steps[2]) / 255.0; }}"
    );
    modern(gl, COVER, &fragment)
}

fn show_block(program: &Program, range: impl Into<BufferSlice>) -> Result<[u8; 4], Error> {
    Ok(shade(program, 1, |pass| pass.set_uniform_block_range(&program.raw_uniform_block("Scene")?, range))?[0])
}

/// The offsets and strides are those of GL 4.6, section 7.6.2.2.
#[test]
fn reflection_tells_the_whole_layout_of_a_block() {
    check(&[Feature::UniformBlocks, MODERN], |gl| {
        let program = lit(gl, "layout(std140)")?;
        let member = |name| program.uniform_blocks()[0].members().iter().find(|it| it.name() == name).unwrap();
        let turn = member("turn");
        assert_eq!(
            (turn.offset(), turn.matrix_stride(), turn.is_row_major(), turn.array()),
            (16, Some(16), true, None)
        );
        let steps = member("steps").array().unwrap();
        assert_eq!((member("steps").offset(), steps.len, steps.stride), (96, Some(3), 16));
        assert_eq!((member("first").matrix_stride(), member("first").is_row_major()), (None, false));
        Ok(())
    });
}

#[test]
fn a_block_of_any_layout_is_set_by_name_or_from_a_struct() {
    #[derive(Block, Clone, Copy)]
    struct Lamp {
        is_on: bool,
        tint: [f32; 3],
    }
    /// In another order than the shader's.
    #[derive(Block)]
    struct Scene {
        #[block(array)]
        steps: [i32; 3],
        lamps: [Lamp; 2],
        turn: [[f32; 3]; 2],
        first: f32,
    }
    check(&[Feature::UniformBlocks, MODERN], |gl| {
        for layout in ["", "layout(packed)", "layout(std140)"] {
            if layout.contains("packed") && is_webgl(gl) {
                assert_error!(lit(gl, layout), Error::Compile(_));
                continue;
            }
            let program = lit(gl, layout)?;
            let mut data = BlockData::new(&program.uniform_blocks()[0])?;
            data.set("first", 1.0)?;
            data.set("turn", [[9.0, 9.0, 9.0], [9.0, 9.0, 2.0]])?;
            data.set("lamps[1].is_on", true)?;
            data.set("lamps[1].tint", [9.0, 3.0, 9.0])?;
            data.set("steps[1]", Value::array(&[9, 4]))?;
            assert_eq!(show_block(&program, &Buffer::new(gl, data.bytes())?)?, [1, 2, 3, 4], "{layout}");
            assert_eq!(data.get("steps")?, Value::array(&[0, 9, 4]));
            assert_error!(data.set("steps[2]", Value::array(&[1, 2])), Error::SizeMismatch { .. });
            assert_error!(data.set("steps[3]", 1), Error::NotFound { .. });
            assert_error!(data.set("first", 1), Error::TypeMismatch { .. });

            let lamp = Lamp { is_on: true, tint: [0.0, 7.0, 0.0] };
            let before = data.clone();
            assert_error!(data.set_all(&lamp), Error::TypeMismatch { .. });
            assert_eq!(data, before);
            data.set_all(&Scene { steps: [0, 0, 8], lamps: [lamp; 2], turn: [[0.0; 3], [0.0, 0.0, 6.0]], first: 5.0 })?;
            assert_eq!(show_block(&program, &Buffer::new(gl, data.bytes())?)?, [5, 6, 7, 8], "{layout}");
        }
        Ok(())
    });
}

#[test]
fn a_range_of_bytes_must_be_aligned_and_long_enough() {
    check(&[Feature::UniformBlocks, MODERN], |gl| {
        let program = lit(gl, "layout(std140)")?;
        let start = gl.limits().get(Limit::UniformBlockAlignment).unwrap() as usize;
        let size = program.uniform_blocks()[0].size();
        let bytes = Buffer::<u8>::zeroed(gl, start + size + 4)?;
        bytes.write(start, &9f32.to_ne_bytes())?;
        let rest = bytes.slice(start..)?;
        assert_eq!((rest.offset(), rest.len(), rest.is_empty()), (start, size + 4, false));
        assert_eq!(show_block(&program, rest.slice(..size)?)?, [9, 0, 0, 0]);
        assert_error!(show_block(&program, rest.slice(..size - 1)?), Error::SizeMismatch { .. });
        assert_rule(show_block(&program, rest.slice(1..)?), Rule::RangeAlignment);
        assert_error!(rest.slice(..size + 5), Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn a_storage_block_with_an_open_array_of_structs_round_trips_through_a_range() {
    check(&[Feature::Compute, Feature::StorageBlocks], |gl| {
        let text = "struct Body { vec3 place; float masses[2]; };
            layout(binding = 3) buffer World { int count; Body bodies[]; };
            layout(binding = 2) uniform highp sampler2D ground;
            void main() { count = bodies.length(); bodies[2].masses[1] += bodies[1].place.z + texelFetch(ground, ivec2(0), 0).r; }";
        let program = kernel(gl, text)?;
        let block = &program.storage_blocks()[0];
        assert_eq!((block.declared_binding(), program.uniforms()[0].declared_binding()), (3, Some(2)));
        assert_eq!(block.members()[1].outer_array().unwrap().len, None);
        let mut world = BlockData::new(block)?;
        world.set_tail_len(3)?;
        world.set("bodies[1].place", [0.0, 0.0, 5.0])?;
        world.set("bodies[2].masses", Value::array(&[1.0, 2.0]))?;
        assert_error!(world.set("bodies[3].place", [0.0; 3]), Error::NotFound { .. });

        let start = gl.limits().get(Limit::StorageBlockAlignment).unwrap() as usize;
        let end = start + world.bytes().len();
        let bytes = Buffer::<u8>::zeroed(gl, end + 1000)?;
        bytes.write(start, world.bytes())?;
        let ground = Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?;
        run(&program, 1, |pass| {
            pass.set_texture(&program.texture("ground")?, &ground, &Sampler::nearest(gl)?)?;
            pass.set_storage_block_range(&program.raw_storage_block("World")?, bytes.slice(start..end)?)
        })?;
        let world = BlockData::from_bytes(block, bytes.read()?[start..end].to_vec());
        assert_eq!((world.get("count")?, world.get("bodies[2].masses[1]")?), (3.into(), 7f32.into()));
        Ok(())
    });
}

#[test]
fn explicit_offsets_are_followed() {
    check(&[Feature::Glsl(GlslVersion::desktop(440))], |gl| {
        let fragment = "#version 440\nlayout(std140) uniform Scene { layout(offset = 64) vec4 tint; };
            out vec4 color; void main() { color = tint; }";
        let program = Program::from_sources(gl, format!("#version 440\n{COVER}"), fragment)?;
        let mut data = BlockData::new(&program.uniform_blocks()[0])?;
        data.set("tint", floats(RED))?;
        assert_eq!(data.bytes()[64..68], 1f32.to_ne_bytes());
        assert_eq!(show_block(&program, &Buffer::new(gl, data.bytes())?)?, RED);
        Ok(())
    });
}

#[test]
fn each_sampler_of_an_array_of_arrays_has_a_slot() {
    check(&[Feature::Glsl(GlslVersion::es(310))], |gl| {
        let fragment = "#version 310 es
            precision highp float; uniform sampler2D images[2][2]; out vec4 color;
            void main() {
                vec2 at = vec2(0.5);
                color = vec4(texture(images[0][0], at).r, texture(images[0][1], at).r, texture(images[1][0], at).r, texture(images[1][1], at).r);
            }";
        let program = Program::from_sources(gl, format!("#version 310 es\n{COVER}"), fragment)?;
        let sampler = Sampler::nearest(gl)?;
        let row = shade(&program, 1, |pass| {
            for (name, red) in ["images[0][0]", "images[0][1]", "images[1][0]", "images[1][1]"].into_iter().zip(1u8..) {
                let texture = Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &[red; 4])?;
                pass.set_texture(&program.texture(name)?, &texture, &sampler)?;
            }
            Ok(())
        })?;
        assert_eq!(row, [[1, 2, 3, 4]]);
        Ok(())
    });
}
