//! The size and shape of each type that a shader can declare, against what Rust gives it.

use bytemuck::{Pod, Zeroable};
use gl_safe::*;

use crate::compute::{kernel, run};
use crate::support::*;

/// Captures `moved`, which the text computes from one vertex.
fn moved<V: Vertex>(gl: &Context, text: &str, vertex: V) -> Result<[f32; 4], Error> {
    let text = format!("out vec4 moved; {}", text.replace('{', "{ gl_Position = vec4(0.0); gl_PointSize = 1.0;"));
    let program = Program::builder(gl).source(Stage::Vertex, portable(&text)).capture(["moved"]).build()?;
    let vertices = VertexArray::builder(&program).vertices(&Buffer::new(gl, &[vertex])?).build()?;
    let into = Buffer::<[f32; 4]>::zeroed(gl, 1)?;
    crate::capture::capture(&program, Topology::Points, &vertices, .., &into)?;
    Ok(into.read()?[0])
}

/// Feeds each GLSL matrix of that many columns from a Rust one whose components are 1, 2, 3 and so on.
macro_rules! feed_matrices {
    ($gl:expr; $($columns:literal x $rows:literal),*) => {$({
        #[derive(Clone, Copy, Pod, Zeroable, Vertex)]
        #[repr(C)]
        struct Placed {
            model: [[f32; $rows]; $columns],
        }
        let column = |column: usize| std::array::from_fn(|row| (column * $rows + row + 1) as f32);
        let vertex = Placed { model: std::array::from_fn(column) };
        for rows in 2..=4usize {
            let text = format!(
                "in mat{columns}x{rows} model;
                void main() {{ moved = vec4(model[0][0], model[1][0], model[{columns} - 1][{rows} - 1], 0.0); }}",
                columns = $columns,
            );
            let outcome = moved($gl, &text, vertex);
            if rows <= $rows {
                assert_eq!(outcome?, [1.0, vertex.model[1][0], vertex.model[$columns - 1][rows - 1], 0.0]);
            } else {
                assert_error!(outcome, Error::TypeMismatch { .. });
            }
        }
    })*};
}

#[test]
fn a_matrix_input_needs_every_row() {
    check(&[Feature::TransformFeedback, MODERN], |gl| {
        feed_matrices!(gl; 2 x 2, 2 x 3, 2 x 4, 3 x 2, 3 x 3, 3 x 4, 4 x 2, 4 x 3, 4 x 4);
        Ok(())
    });
}

/// GL 4.6, section 10.2.1: missing components are 0, 0 and 1.
#[test]
fn a_vector_input_is_filled_up_as_a_position() {
    check(&[Feature::TransformFeedback, MODERN], |gl| {
        let corner = Corner { position: [5.0, 6.0] };
        assert_eq!(moved(gl, "in vec4 position; void main() { moved = position; }", corner)?, [5.0, 6.0, 0.0, 1.0]);
        Ok(())
    });
}

fn fits<T: Pod>(gl: &Context, layout: &str, members: &str, statement: &str) -> Result<bool, Error> {
    let text = format!(
        "struct Pair {{ vec3 a; float b; vec2 c; }};
        layout({layout}, binding = 0) buffer Data {{ {members}; }};
        void main() {{ uint at = gl_GlobalInvocationID.x; {statement}; }}"
    );
    match kernel(gl, &text)?.storage_array::<T>("Data") {
        Ok(_) => Ok(true),
        Err(Error::LayoutMismatch(it)) if it.property() == LayoutProperty::ArrayStride => Ok(false),
        Err(error) => Err(error),
    }
}

/// The strides are those of GL 4.6, section 7.6.2.2.
#[test]
fn the_stride_of_a_last_array_is_checked_with_and_without_a_length() {
    check(&[Feature::Compute, Feature::StorageBlocks], |gl| {
        for length in ["", "8"] {
            let vectors = format!("vec3 all[{length}]");
            assert!(fits::<[f32; 4]>(gl, "std430", &vectors, "all[at].x = 1.0")?);
            assert!(!fits::<[f32; 3]>(gl, "std430", &vectors, "all[at].x = 1.0")?);
            let floats = format!("float all[{length}]");
            assert!(fits::<f32>(gl, "std430", &floats, "all[at] = 1.0")?);
            assert!(!fits::<f32>(gl, "std140", &floats, "all[at] = 1.0")?);
            let pairs = format!("Pair all[{length}]");
            assert!(fits::<[f32; 8]>(gl, "std430", &pairs, "all[at].b = 1.0")?);
            assert!(!fits::<[f32; 6]>(gl, "std430", &pairs, "all[at].b = 1.0")?);
            assert!(fits::<[u16; 3]>(gl, "std430", &format!("uint all[{length}]"), "all[at] = 1u")?);
        }
        assert!(fits::<[f32; 4]>(gl, "std430", "float all[8]", "all[at] = 1.0")?);
        assert!(fits::<f32>(gl, "std430", "vec4 all[8]", "all[at].x = 1.0")?);
        assert!(fits::<[f32; 5]>(gl, "std430", "vec2 all[2]", "all[at].x = 1.0")?);
        Ok(())
    });
}

/// Each driver of the matrix that has GLSL 4.50 has the extension too.
fn has_long_integers(gl: &Context) -> bool {
    !is_es(gl) && gl.supports(Feature::Glsl(GlslVersion::desktop(450)))
}

const LONG_INTEGERS: &str = "#version 450\n#extension GL_ARB_gpu_shader_int64 : require\n";

#[test]
fn a_long_integer_in_a_block_needs_all_its_bytes() {
    let gl = context();
    let text = "layout(local_size_x = 1) in;
        layout(std430, binding = 0) buffer Data { uint64_t first; u64vec2 last; };
        void main() { last = u64vec2(first, 3ul << 32); }";
    let program = Program::compute(&gl, format!("{LONG_INTEGERS}{text}"));
    if !has_long_integers(&gl) {
        return assert_error!(program, Error::Unsupported(_));
    }
    let program = program.unwrap();
    let slot = program.storage_array::<u64>("Data").unwrap();
    let store_in = |buffer: &Buffer<u64>| run(&program, 1, |pass| pass.set_storage_block(&slot, buffer));
    assert_error!(store_in(&Buffer::zeroed(&gl, 3).unwrap()), Error::SizeMismatch { .. });
    let buffer = Buffer::new(&gl, &[7, 0, 0, 0]).unwrap();
    store_in(&buffer).unwrap();
    assert_eq!(buffer.read().unwrap(), [7, 0, 7, 3 << 32]);
}

#[test]
fn a_long_integer_is_captured_whole() {
    let gl = context();
    let text = "flat out i64vec2 pair; void main() { pair = i64vec2(-1, 5l << 32); gl_Position = vec4(0); }";
    let builder = Program::builder(&gl).source(Stage::Vertex, format!("{LONG_INTEGERS}{text}"));
    let program = builder.capture(["pair"]).build();
    if !has_long_integers(&gl) {
        return assert_error!(program, Error::Unsupported(_));
    }
    let program = program.unwrap();
    let vertices = VertexArray::builder(&program).vertex_count(1).build().unwrap();
    let into = Buffer::<[i64; 2]>::zeroed(&gl, 1).unwrap();
    crate::capture::capture(&program, Topology::Points, &vertices, .., &into).unwrap();
    assert_eq!(into.read().unwrap(), [[-1, 5 << 32]]);
}

#[test]
fn an_integer_clear_is_clamped_to_its_format() {
    fn cleared<V: ClearValue + Pixel>(gl: &Context, format: Format, value: V) -> Result<V, Error> {
        let target = Framebuffer::builder(gl).color(&Renderbuffer::new(gl, 1, 1, format)?).build()?;
        target.render(|pass| pass.clear_color_target(0, value))?;
        Ok(target.read_pixels(0, target.rect())?[0])
    }
    check(&[Feature::IntegerFormats, Feature::TargetClears], |gl| {
        let unsigned = [255, 256, 65_536, u32::MAX];
        assert_eq!(cleared(gl, Format::Rgba8Uint, unsigned)?, [255; 4]);
        assert_eq!(cleared(gl, Format::Rgba16Uint, unsigned)?, [255, 256, 65_535, 65_535]);
        assert_eq!(cleared(gl, Format::Rgba32Uint, unsigned)?, unsigned);
        let signed = [-129, 128, i32::MIN, i32::MAX];
        assert_eq!(cleared(gl, Format::Rgba8Int, signed)?, [-128, 127, -128, 127]);
        assert_eq!(cleared(gl, Format::Rgba16Int, signed)?, [-129, 128, -32_768, 32_767]);
        assert_eq!(cleared(gl, Format::Rgba32Int, signed)?, signed);
        Ok(())
    });
}

#[test]
fn only_a_target_of_floats_can_be_cleared_to_a_nan() {
    check(&[Feature::TargetClears, Feature::FloatTargets], |gl| {
        let clear = |target: &Framebuffer| target.render(|pass| pass.clear_color_target(0, [f32::NAN; 4]));
        let floats = Framebuffer::builder(gl).color(&Renderbuffer::new(gl, 1, 1, Format::Rgba32Float)?).build()?;
        clear(&floats)?;
        assert!(floats.read_pixels::<[f32; 4]>(0, floats.rect())?[0][0].is_nan());
        assert_rule(clear(&Framebuffer::offscreen(gl, 1, 1)?), Rule::RasterValue);
        Ok(())
    });
}
