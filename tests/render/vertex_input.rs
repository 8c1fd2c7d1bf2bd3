use gl_safe::*;

use crate::support::*;

macro_rules! vertex {
    ($name:ident { $($(#[$option:meta])* $field:ident: $type:ty),* }) => {
        #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, Vertex)]
        #[repr(C)]
        struct $name { $($(#[$option])* $field: $type),* }
    };
}

/// The colour that a vertex shader computes from one vertex, which comes from a second buffer.
fn computed<V: Vertex>(gl: &Context, vertex: V, inputs: &str, color: &str) -> Result<[u8; 4], Error> {
    let text = format!(
        "in vec2 position; {inputs} out vec4 seen; void main() {{ seen = {color}; gl_Position = vec4(position, 0.0, 1.0); }}"
    );
    let make = if inputs.contains("ivec") || inputs.contains("uint") { modern } else { program };
    let program = make(gl, &text, "in vec4 seen; void main() { color = seen; }")?;
    let triangle = corners(gl, &[[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]])?;
    let array = VertexArray::builder(&program).vertices(&triangle).vertices(&Buffer::new(gl, &[vertex; 3])?).build()?;
    let target = Framebuffer::offscreen(gl, 1, 1)?;
    let pipeline = Pipeline::builder(&program).build()?;
    target.render(|pass| pass.set_pipeline(&pipeline).and_then(|()| pass.draw(&array)))?;
    Ok(pixels(&target)?[0])
}

#[test]
fn integers_are_normalised_or_converted_as_the_field_says() {
    vertex!(Mixed {
        #[vertex(normalized)]
        unit: [u8; 2],
        #[vertex(skip)]
        padding: u16,
        #[vertex(normalized, name = "signed_unit")]
        r#ref: i16,
        whole: u16
    });
    check(&[], |gl| {
        let vertex = Mixed { unit: [51, 255], padding: 0, r#ref: -32_767, whole: 102 };
        let inputs = "in vec2 unit; in float signed_unit; in float whole;";
        assert_near(
            computed(gl, vertex, inputs, "vec4(unit, -signed_unit * 0.6, whole / 255.0)")?,
            [51, 255, 153, 102],
            1,
        );
        assert_error!(computed(gl, vertex, "in float padding;", "vec4(padding)"), Error::MissingAttribute { name, offered, .. } if &*name == "padding" && *offered == ["position", "unit", "signed_unit", "whole"].map(Box::from));
        Ok(())
    });
}

#[test]
fn integer_inputs_get_every_bit() {
    vertex!(Whole { big: u32, small: [i16; 2] });
    check(&[MODERN], |gl| {
        let vertex = Whole { big: 0xffff_ff01, small: [-2, 300] };
        assert_eq!(
            computed(
                gl,
                vertex,
                "in uint big; in ivec2 small;",
                "vec4(big == 0xffffff01u, small == ivec2(-2, 300), 1, 1)"
            )?,
            WHITE
        );
        assert_error!(computed(gl, vertex, "in ivec2 big;", "vec4(big.x)"), Error::TypeMismatch { .. });
        Ok(())
    });
}

#[test]
fn halves_are_attributes() {
    vertex!(Half { value: [half::f16; 4] });
    check(&[Feature::HalfAttributes], |gl| {
        assert_near(
            computed(gl, Half { value: [0.25, 0.5, 0.75, 1.0].map(half::f16::from_f32) }, "in vec4 value;", "value")?,
            [64, 128, 191, 255],
            1,
        );
        Ok(())
    });
}

#[test]
fn a_matrix_takes_a_location_for_each_column() {
    vertex!(Plain { turn: [[f32; 3]; 3] });
    vertex!(Maths { turn: glam::Mat3, offset: glam::Vec3 });
    check(&[], |gl| {
        let turn = [[0.0, 0.0, 0.0], [0.2, 0.4, 0.6], [1.0, 0.0, 0.0]];
        assert_near(computed(gl, Plain { turn }, "in mat3 turn;", "vec4(turn[1], turn[2].x)")?, [51, 102, 153, 255], 1);
        let maths = Maths { turn: glam::Mat3::from_cols_array_2d(&turn), offset: glam::Vec3::Z };
        assert_near(
            computed(gl, maths, "in mat3 turn; in vec3 offset;", "vec4(turn[1], offset.z)")?,
            [51, 102, 153, 255],
            1,
        );
        assert_error!(computed(gl, Plain { turn }, "in mat4 turn;", "turn[3]"), Error::TypeMismatch { .. });
        Ok(())
    });
}

#[test]
fn a_hand_written_vertex_cannot_lie_about_its_layout() {
    #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
    #[repr(transparent)]
    struct Liar<const CASE: usize>([f32; 8]);
    impl<const CASE: usize> Vertex for Liar<CASE> {
        const ATTRIBUTES: &[Attribute] = &[[
            Attribute::new::<[f32; 4]>("value", 20),
            Attribute::new::<f32>("value", usize::MAX - 3),
            Attribute::new::<f32>("value", 2),
            Attribute::new::<[f32; 5]>("value", 0),
            Attribute::new::<[f32; 0]>("value", 32),
        ][CASE]];
    }
    fn refused<const CASE: usize>(gl: &Context) {
        assert_rule(computed(gl, Liar::<CASE>([0.0; 8]), "in vec4 value;", "value"), Rule::AttributeLayout);
    }
    check(&[], |gl| {
        [refused::<0>, refused::<1>, refused::<2>, refused::<3>, refused::<4>].iter().for_each(|case| case(gl));
        assert_rule(computed(gl, Corner { position: [0.0; 2] }, "", "vec4(1.0)"), Rule::AmbiguousAttribute);
        Ok(())
    });
}

#[test]
fn one_vertex_array_serves_every_program_that_it_has_the_inputs_for() {
    check(&[], |gl| {
        let plain = Dots::new(gl)?;
        let shifted = Dots::placed(gl, "in float shift;", "shift + column")?;
        let array = plain.array().vertices(&Buffer::new(gl, &[Shift { shift: 4.0 }; 2])?).build()?;
        assert_eq!(
            [plain.draw(&array, 0..3)?, shifted.draw(&array, 0..2)?, plain.draw(&array, 0..3)?],
            ["###.....", "....##..", "###....."]
        );
        assert_error!(shifted.draw(&array, 0..3), Error::OutOfRange { .. });
        let message = shifted.draw(&plain.array().build()?, ..).unwrap_err().to_string();
        assert_eq!(message, "the shader reads the input \"shift\", but the vertex buffers have \"column\"");
        Ok(())
    });
}

#[test]
fn signed_bytes_keep_their_sign() {
    check(&[], |gl| {
        let dots = Dots::placed(gl, "in vec4 shift;", "column + shift.x * shift.w")?;
        let shifts = Buffer::new(gl, &[[-3i8, 0, 0, -1], [-128, 0, 0, 0]])?;
        assert_eq!(dots.draw(&dots.array().attribute("shift", &shifts).build()?, 0..2)?, ".#.#....");
        Ok(())
    });
}
