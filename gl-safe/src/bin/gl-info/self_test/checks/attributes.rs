//! Each type of vertex data.

use bytemuck::Pod;
use gl_safe::*;

use super::tools::*;

pub const CHECKS: &[Check] = &[
    Check::new(Feature::VertexArrays, vertex_arrays),
    Check::new(Feature::IntegerAttributes, integer_attributes),
    Check::new(Feature::HalfAttributes, half_attributes),
    Check::new(Feature::WideAttributes, wide_attributes),
    Check::new(Feature::DoubleAttributes, double_attributes),
    Check::new(Feature::PackedAttributes, packed_attributes),
    Check::new(Feature::PackedFloatAttributes, packed_float_attributes),
    Check::new(Feature::FixedPointAttributes, fixed_point_attributes),
    Check::new(Feature::BgraAttributes, bgra_attributes),
];

const SHOW_TINT: &str = "in vec4 tint; void main() { color = tint; }";

/// A vertex shader that makes a point of the colour `tint`, which is an expression of the input `value`.
fn point_shader(input_type: &str, tint: &str) -> String {
    format!(
        "in {input_type} value; out vec4 tint;
        void main() {{ tint = {tint}; gl_PointSize = 1.0; gl_Position = vec4(0.0, 0.0, 0.0, 1.0); }}"
    )
}

fn draw_point<T: Pod>(program: &Program, format: AttributeFormat, value: T) -> Result<Vec<Color>, Error> {
    let gl = program.context();
    // The second vertex is drawn, so that the stride counts.
    let buffer = Buffer::new(gl, &[T::zeroed(), value])?;
    let layout = VertexLayout::new(size_of::<T>()).attribute("value", format, 0);
    let vertices = VertexArray::builder(program).buffer(&buffer, &layout).build()?;
    let pipeline = Pipeline::builder(program).topology(Topology::Points).build()?;
    row(gl, 1, |pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw_with(&vertices, 1..2)
    })
}

/// The colour `tint`, where `value` is a `vec4`.
fn as_floats<T: Pod>(gl: &Context, format: AttributeFormat, value: T, tint: &str) -> Result<Vec<Color>, Error> {
    let program = program(gl, &point_shader("vec4", tint), SHOW_TINT)?;
    draw_point(&program, format, value)
}

fn vertex_arrays(gl: &Context) -> Verdict {
    let dots = Dots::new(gl)?;
    let all = dots.array().build()?;
    let other = dots.array_of(&Buffer::new(gl, &[6f32])?).build()?;
    let drawn = dots.show(|pass| {
        pass.draw_with(&all, 0..1)?;
        pass.draw(&other)?;
        pass.draw_with(&all, 2..4)
    })?;
    same("two arrays in turn", drawn, "#.##..#.")
}

fn integer_attributes(gl: &Context) -> Verdict {
    // A conversion to floats would lose the low byte.
    let vertex = point_shader("uint", "vec4((uvec4(value) >> uvec4(0, 8, 16, 24)) & 255u) / 255.0");
    let program = modern(gl, &[], &vertex, SHOW_TINT)?;
    let drawn = draw_point(&program, AttributeFormat::of::<u32>(), 0xcc99_6633u32)?;
    near("the bytes of a uint", drawn, &[[0x33, 0x66, 0x99, 0xcc]])
}

fn half_attributes(gl: &Context) -> Verdict {
    let quarters = [0x3400u16, 0x3800, 0x3a00, 0x3c00];
    let drawn = as_floats(gl, AttributeFormat::new(Component::F16, 4), quarters, "value")?;
    near("four halves", drawn, &[[64, 128, 191, 255]])
}

fn wide_attributes(gl: &Context) -> Verdict {
    let numbers = [-200_000, -400_000, -600_000, -800_000i32];
    let drawn = as_floats(gl, AttributeFormat::new(Component::I32, 4), numbers, "value / -1000000.0")?;
    near("32-bit integers as floats", drawn, &[[51, 102, 153, 204]])
}

fn double_attributes(gl: &Context) -> Verdict {
    let vertex = point_shader("dvec2", "vec4(vec2(value.x - value.y) * 1073741824.0, 0, 1)");
    let program = modern(gl, &["GL_ARB_gpu_shader_fp64", "GL_ARB_vertex_attrib_64bit"], &vertex, SHOW_TINT)?;
    // As `f32`, the two would be equal.
    let close_pair = [1.0 + 0.4 / f64::from(1 << 30), 1.0];
    let drawn = draw_point(&program, AttributeFormat::new(Component::F64, 2), close_pair)?;
    near("the difference of two doubles", drawn, &[[102, 102, 0, 255]])
}

fn packed_attributes(gl: &Context) -> Verdict {
    let unsigned = AttributeFormat::new(Component::PackedU10, 4).normalized();
    let drawn = as_floats(gl, unsigned, 1023u32 | 341 << 10 | 2 << 30, "value")?;
    near("unsigned 10-10-10-2", drawn, &[[255, 85, 0, 170]])?;

    // Versions differ on how signed values are normalised, so these are not. They are -100, 200, -1 and -2.
    let signed = AttributeFormat::new(Component::PackedI10, 4);
    let drawn =
        as_floats(gl, signed, 924u32 | 200 << 10 | 1023 << 20 | 2 << 30, "value * vec4(-1, 1, -50, -60) / 255.0")?;
    near("signed 10-10-10-2", drawn, &[[100, 200, 50, 120]])
}

fn packed_float_attributes(gl: &Context) -> Verdict {
    // Each has 5 bits of exponent, biased by 15, above its mantissa: 0.25, 0.5 and 0.75.
    let packed = 13u32 << 6 | 14 << 17 | (14 << 5 | 16) << 22;
    let drawn = as_floats(gl, AttributeFormat::new(Component::PackedF11, 3), packed, "value")?;
    near("11-11-10 floats", drawn, &[[64, 128, 191, 255]])
}

fn fixed_point_attributes(gl: &Context) -> Verdict {
    let quarters = [0x4000, 0x8000, 0xc000, 0x1_0000i32];
    let drawn = as_floats(gl, AttributeFormat::new(Component::Fixed, 4), quarters, "value")?;
    near("16.16 numbers", drawn, &[[64, 128, 191, 255]])
}

fn bgra_attributes(gl: &Context) -> Verdict {
    let drawn = as_floats(gl, AttributeFormat::new(Component::U8, 4).bgra(), [10u8, 80, 160, 240], "value")?;
    near("a BGRA colour", drawn, &[[160, 80, 10, 240]])
}
