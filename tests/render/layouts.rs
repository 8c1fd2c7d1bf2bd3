//! Vertex layouts that are values, and the sources that they describe.

use bytemuck::{Pod, Zeroable, cast_slice};
use gl_safe::*;

use crate::support::*;

const FLOAT: AttributeFormat = AttributeFormat::new(Component::F32, 1);

/// The colour of one point, whose vertex shader declares `inputs` and computes `shown`.
fn shown_by(
    program: &Program,
    feed: impl FnOnce(VertexArrayBuilder<'_>) -> VertexArrayBuilder<'_>,
) -> Result<[u8; 4], Error> {
    let centre = Buffer::new(program.context(), &[[0f32; 2]])?;
    let vertices = feed(VertexArray::builder(program).attribute("position", &centre)).build()?;
    let pipeline = Pipeline::builder(program).topology(Topology::Points).build()?;
    let target = Framebuffer::offscreen(program.context(), 1, 1)?;
    target.render(|pass| {
        pass.set_pipeline(&pipeline)?;
        pass.draw(&vertices)
    })?;
    Ok(pixels(&target)?[0])
}

fn vertex_text(inputs: &str, shown: &str) -> String {
    format!(
        "in vec2 position; {inputs} out vec4 tint;
        void main() {{ gl_PointSize = 1.0; gl_Position = vec4(position, 0.0, 1.0); tint = vec4({shown}) / 255.0; }}"
    )
}

fn showing(gl: &Context, inputs: &str, shown: &str) -> Result<Program, Error> {
    program(gl, &vertex_text(inputs, shown), "in vec4 tint; void main() { color = tint; }")
}

fn showing_in(gl: &Context, version: u16, inputs: &str, shown: &str) -> Result<Program, Error> {
    let fragment = format!("#version {version}\nin vec4 tint; out vec4 color; void main() {{ color = tint; }}");
    Program::from_sources(gl, format!("#version {version}\n{}", vertex_text(inputs, shown)), fragment)
}

fn desktop(version: u16) -> Feature {
    Feature::Glsl(GlslVersion::desktop(version))
}

/// Shows one attribute of these bytes in an input of the type `vec4`.
fn read_as(gl: &Context, format: AttributeFormat, bytes: &[u8], shown: &str) -> Result<[u8; 4], Error> {
    let buffer = Buffer::new(gl, bytes)?;
    let layout = VertexLayout::new(format.size().max(4)).attribute("value", format, 0);
    shown_by(&showing(gl, "in vec4 value;", shown)?, |builder| builder.buffer(&buffer, &layout))
}

#[test]
fn attributes_and_indices_of_each_size_are_views_of_one_buffer() {
    check(&[Feature::BufferRead, Feature::Indices32], |gl| {
        let dots = Dots::placed(gl, "in float shift;", "column + shift")?;
        let mut file = vec![0xff; 4];
        file.extend(cast_slice(&[0f32, 9.0, 2.0, 9.0, 5.0]));
        file.extend([1u8, 1, 1, 0xff, 2, 0]);
        file.extend(cast_slice(&[1u16]));
        file.extend(cast_slice(&[0u32, 3]));
        let file = Buffer::new(gl, &file)?;
        // The last vertex has no padding.
        let columns = VertexLayout::new(8).attribute("column", FLOAT, 0);
        let shifts = VertexLayout::new(1).attribute("shift", AttributeFormat::of::<u8>(), 24);
        let mesh = VertexArray::builder(&dots.program).buffer(&file.slice(4..24)?, &columns).buffer(&file, &shifts);
        assert_eq!(dots.draw(&mesh.build()?, ..)?, ".#.#..#.");
        assert_error!(dots.draw(&mesh.build()?, 0..4), Error::OutOfRange { len: 3, .. });

        let indexed =
            |bytes, index_type| mesh.clone().index_view(&IndexView::new(file.slice(bytes)?, index_type)?).build();
        assert_eq!(dots.draw(&indexed(28..30, IndexType::U8)?, ..)?, ".#....#.");
        assert_eq!(dots.draw(&indexed(30..32, IndexType::U16)?, ..)?, "...#....");
        assert_eq!(dots.draw(&indexed(32..40, IndexType::U32)?, 0..1)?, ".#......");
        assert_error!(dots.draw(&indexed(32..40, IndexType::U32)?, ..), Error::IndexOutOfRange { index: 3, .. });
        assert_error!(indexed(32..35, IndexType::U16), Error::SizeMismatch { .. });
        assert_eq!(IndexType::U16.size(), 2);
        Ok(())
    });
}

#[test]
fn an_index_view_follows_every_change_of_its_bytes() {
    check(&[Feature::BufferRead, Feature::BufferCopy, Feature::BufferMapping], |gl| {
        let dots = Dots::new(gl)?;
        let mut bytes = Buffer::new(gl, &[7u8, 1, 200])?;
        let view = IndexView::new(bytes.slice(1..2)?, IndexType::U8)?;
        assert_eq!((view.len(), view.is_empty()), (1, false));
        let array = dots.array().index_view(&view).build()?;
        let shown = dots.show(|pass| {
            pass.draw(&array)?;
            bytes.write(1, &[2])?;
            pass.draw(&array)?;
            bytes.map(..)?[1] = 4;
            pass.draw(&array)?;
            bytes.copy_to(0..1, &bytes, 1)?;
            pass.draw(&array)?;
            bytes.copy_to(2..3, &bytes, 1)?;
            assert_error!(pass.draw(&array), Error::IndexOutOfRange { index: 200, .. });
            Ok(())
        })?;
        assert_eq!(shown, ".##.#..#");
        Ok(())
    });
    check(&[Feature::Compute], |gl| {
        let text = "layout(std430, binding = 0) buffer Words { uint words[]; }; void main() { words[0] += 3u; }";
        let step = crate::compute::kernel(gl, text)?;
        let dots = Dots::new(gl)?;
        let words = Buffer::new(gl, &[0u32])?;
        let array = dots.array().index_view(&IndexView::new(&words, IndexType::U32)?).build()?;
        for expected in ["...#....", "......#."] {
            crate::compute::run(&step, 1, |pass| pass.set_storage_block(&step.storage_array("Words")?, &words))?;
            assert_eq!(dots.draw(&array, ..)?, expected);
        }
        Ok(())
    });
}

#[test]
fn a_divisor_stretches_a_buffer_over_exactly_that_many_instances() {
    let draw = |gl: &Context, draw: Draw| {
        let dots = Dots::placed(gl, "in float shift;", "column + shift + float(gl_InstanceID)")?;
        let shifts = Buffer::new(gl, &[0f32, 2.0])?;
        let layout = VertexLayout::new(4).attribute("shift", FLOAT, 0).divisor(3);
        dots.draw(&dots.array().buffer(&shifts, &layout).build()?, draw)
    };
    check(&[Feature::InstanceAttributes, MODERN], |gl| {
        assert_eq!(draw(gl, Draw::range(0..1))?, "###..###");
        assert_eq!(draw(gl, Draw::range(0..1).instances(4))?, "###..#..");
        assert_error!(draw(gl, Draw::range(0..1).instances(7)), Error::OutOfRange { .. });
        Ok(())
    });
    check(&[Feature::BaseInstance, MODERN], |gl| {
        let bug = DriverBug {
            name: "ANGLE on Vulkan counts gl_InstanceID from the base instance",
            releases: &[ANGLE_2_1],
            is_symptom: |row: &&str| *row == "...###..",
        };
        bug.expect(gl, &draw(gl, Draw::range(0..1).base_instance(1))?, "..###...");
        assert_error!(draw(gl, Draw::range(0..1).base_instance(1).instances(4)), Error::OutOfRange { .. });
        Ok(())
    });
}

#[test]
fn an_attribute_can_be_placed_by_location_and_fed_from_a_stream() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let location = dots.program.inputs()[0].location().unwrap();
        let mut stream = StreamBuffer::<u8>::new(gl, 8)?;
        let layout = VertexLayout::new(4).attribute(location, FLOAT, 0);
        let array = VertexArray::builder(&dots.program).buffer(&stream, &layout).build()?;
        for (column, expected) in [(1f32, ".#......"), (6.0, "......#.")] {
            stream.push(&column.to_ne_bytes())?;
            assert_eq!(dots.draw(&array, ..)?, expected);
            stream.next_frame()?;
        }
        assert_rule(dots.array().buffer(&stream, &layout).build(), Rule::AmbiguousAttribute);
        Ok(())
    });
}

#[test]
fn a_layout_that_gl_cannot_read_is_refused() {
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let bytes = Buffer::<u8>::zeroed(gl, 64)?;
        let build = |start: usize, stride, format, offset| {
            let layout = VertexLayout::new(stride).attribute("column", format, offset);
            VertexArray::builder(&dots.program).buffer(&bytes.slice(start..)?, &layout).build()
        };
        let wrong = [
            (2, 4, FLOAT, 0),
            (0, 6, FLOAT, 0),
            (0, 4, FLOAT, 2),
            (0, 0, FLOAT, 0),
            (0, 4, FLOAT, usize::MAX - 3),
            (0, 4, FLOAT.columns(0), 0),
            (0, 4, FLOAT.columns(usize::MAX), 0),
            (0, 4, FLOAT.bgra(), 0),
            (0, 32, AttributeFormat::new(Component::F32, 5), 0),
            (0, 4, AttributeFormat::new(Component::PackedI10, 3), 0),
        ];
        for (start, stride, format, offset) in wrong {
            assert_rule(build(start, stride, format, offset), Rule::AttributeLayout);
        }
        assert_error!(dots.draw(&build(0, 4, FLOAT, 64)?, 0..1), Error::OutOfRange { len: 0, .. });
        Ok(())
    });
}

#[test]
fn each_vertex_array_has_its_own_constants() {
    check(&[], |gl| {
        let dots = Dots::placed(gl, "in mat2 shift;", "column + shift[1][0]")?;
        let shifted = |by: f64| dots.array().constant("shift", [[9.0, 9.0], [by, 9.0]]).vertex_count(1).build();
        let near = shifted(1.0)?;
        let far = shifted(5.0)?;
        let shown = dots.show(|pass| {
            pass.draw(&near)?;
            pass.draw(&far)?;
            pass.draw_with(&near, 1..2)
        })?;
        assert_eq!(shown, ".##..#..");
        assert_error!(dots.array().constant("shift", [1.0, 2.0]).build(), Error::TypeMismatch { .. });
        assert_eq!(shown_by(&showing(gl, "in vec4 a;", "a")?, |it| it.constant("a", [3.0, 4.0]))?, [3, 4, 0, 1]);

        let only_constant = VertexArray::builder(&Dots::new(gl)?.program).constant("column", 3.0).build();
        if gl.supports(Feature::CompatibilityProfile) {
            assert_rule(only_constant, Rule::ConstantAtZero);
        } else {
            assert_eq!(Dots::new(gl)?.draw(&only_constant?, 0..1)?, "...#....");
        }
        Ok(())
    });
    check(&[MODERN], |gl| {
        gl.require(Feature::IntegerAttributes)?;
        let program = showing(gl, "in ivec2 a; in uvec2 b;", "-a, b")?;
        assert_eq!(shown_by(&program, |it| it.constant("a", [-1, -2]).constant("b", [3u32, 4]))?, [1, 2, 3, 4]);
        Ok(())
    });
}

#[test]
fn narrow_unsigned_integers_feed_a_signed_input() {
    check(&[MODERN], |gl| {
        gl.require(Feature::IntegerAttributes)?;
        let program = showing(gl, "in ivec4 joints;", "joints")?;
        let bytes = Buffer::new(gl, &[[1u8, 2, 200, 255]])?;
        assert_eq!(shown_by(&program, |it| it.attribute("joints", &bytes))?, [1, 2, 200, 255]);
        let shorts = Buffer::new(gl, &[[1u16, 2, 200, 255]])?;
        assert_eq!(shown_by(&program, |it| it.attribute("joints", &shorts))?, [1, 2, 200, 255]);
        let stream = StreamBuffer::<[u8; 4]>::new(gl, 1)?;
        assert_error!(shown_by(&program, |it| it.attribute("joints", &stream)), Error::TypeMismatch { .. });

        let dots = Dots::placed(gl, "in int shift;", "column + float(shift - 200) + 0.0 * float(gl_VertexID)")?;
        let shifts = Buffer::new(gl, &[201u8])?;
        let array = dots.array().attribute("shift", &shifts).build()?;
        assert_eq!(dots.draw(&array, ..)?, ".#......");
        shifts.write(0, &[203])?;
        assert_eq!(dots.draw(&array, ..)?, "...#....");
        let words = Buffer::new(gl, &[[1u32; 4]])?;
        assert_error!(shown_by(&program, |it| it.attribute("joints", &words)), Error::TypeMismatch { .. });
        Ok(())
    });
}

/// The bit layouts are those of GL 4.6, sections 10.3.8 and 2.3.4.
#[test]
fn packed_fixed_point_and_bgra_data_is_decoded() {
    check(&[Feature::PackedAttributes], |gl| {
        #[derive(Clone, Copy, Pod, Zeroable, gl_safe::Vertex)]
        #[repr(C)]
        struct Vertex {
            #[vertex(packed)]
            value: u32,
        }
        let buffer = Buffer::new(gl, &[Vertex { value: 5 | 6 << 10 | 7 << 20 | 2 << 30 }])?;
        assert_eq!(shown_by(&showing(gl, "in vec4 value;", "value")?, |it| it.vertices(&buffer))?, [5, 6, 7, 2]);
        let minus_ones = AttributeFormat::new(Component::PackedI10, 4);
        assert_eq!(read_as(gl, minus_ones, &[0xff; 4], "-value")?, [1; 4]);
        assert_ne!(Attribute::new::<u32>("a", 0).packed(), Attribute::new::<u32>("a", 0));
        Ok(())
    });
    check(&[Feature::PackedFloatAttributes], |gl| {
        let one_two_four: u32 = 15 << 6 | (16 << 6) << 11 | (17 << 5) << 22;
        let format = AttributeFormat::new(Component::PackedF11, 3);
        assert_eq!(read_as(gl, format, &one_two_four.to_ne_bytes(), "value")?, [1, 2, 4, 1]);
        Ok(())
    });
    check(&[Feature::FixedPointAttributes], |gl| {
        let format = AttributeFormat::new(Component::Fixed, 1);
        assert_eq!(read_as(gl, format, &(9i32 << 16).to_ne_bytes(), "value")?, [9, 0, 0, 1]);
        Ok(())
    });
    check(&[Feature::BgraAttributes], |gl| {
        let format = AttributeFormat::new(Component::U8, 4).normalized().bgra();
        assert_eq!(read_as(gl, format, &[1, 2, 3, 4], "value * 255.0")?, [3, 2, 1, 4]);
        Ok(())
    });
}

#[test]
fn doubles_keep_their_precision() {
    check(&[Feature::DoubleAttributes, desktop(410)], |gl| {
        let program = showing_in(gl, 410, "in dvec3 far; in double near;", "far - 1e12lf, near - 1e12lf")?;
        let far = Buffer::new(gl, &[[1e12 + 1.0, 1e12 + 2.0, 1e12 + 3.0]])?;
        assert_eq!(shown_by(&program, |it| it.attribute("far", &far).constant("near", 1e12 + 4.0))?, [1, 2, 3, 4]);
        let short = Buffer::new(gl, &[[0f64; 2]])?;
        assert_error!(
            shown_by(&program, |it| it.attribute("far", &short).constant("near", 0.0)),
            Error::TypeMismatch { .. }
        );
        assert_eq!(read_as(gl, AttributeFormat::of::<f64>(), &8f64.to_ne_bytes(), "value")?, [8, 0, 0, 1]);
        Ok(())
    });
}

#[test]
fn an_array_of_arrays_is_fed_whole_by_rows_or_by_elements() {
    check(&[desktop(430)], |gl| {
        let program = showing_in(gl, 430, "in vec2 bend[2][2];", "bend[0][1], bend[1][0]")?;
        let whole = Buffer::new(gl, &[[[[9f32, 9.0], [1.0, 2.0]], [[3.0, 4.0], [9.0, 9.0]]]])?;
        assert_eq!(shown_by(&program, |it| it.attribute("bend", &whole))?, [1, 2, 3, 4]);
        let pair = AttributeFormat::of::<[f32; 2]>();
        let parts = VertexLayout::new(32).attribute("bend[0]", pair.columns(2), 0).attribute("bend[1][0]", pair, 16);
        assert_eq!(shown_by(&program, |it| it.buffer(&whole, &parts).constant("bend[1][1]", [0.0; 2]))?, [1, 2, 3, 4]);
        let one_row = Buffer::new(gl, &[[[0f32; 2]; 2]])?;
        assert_error!(shown_by(&program, |it| it.attribute("bend", &one_row)), Error::TypeMismatch { .. });
        Ok(())
    });
}

#[test]
fn inputs_can_share_a_location_by_component() {
    check(&[desktop(440)], |gl| {
        let inputs =
            "layout(location = 3, component = 0) in vec2 uv; layout(location = 3, component = 2) in vec2 light;";
        let both = showing_in(gl, 440, inputs, "light, uv")?;
        assert_eq!(both.inputs().iter().find(|it| it.name() == "light").unwrap().component(), 2);
        let numbers = Buffer::new(gl, &[[1f32, 2.0, 3.0, 4.0]])?;
        let pair = AttributeFormat::of::<[f32; 2]>();
        let fields = |uv, light| VertexLayout::new(16).attribute("uv", pair, uv).attribute("light", pair, light);
        assert_eq!(shown_by(&both, |it| it.attribute(3, &numbers))?, [3, 4, 1, 2]);
        assert_eq!(shown_by(&both, |it| it.buffer(&numbers, &fields(0, 8)))?, [3, 4, 1, 2]);
        assert_eq!(shown_by(&both, |it| it.constant("uv", [1.0, 2.0]).constant("light", [3.0, 4.0]))?, [3, 4, 1, 2]);
        assert_rule(shown_by(&both, |it| it.buffer(&numbers, &fields(8, 0))), Rule::SharedLocation);
        let second_alone = showing_in(gl, 440, inputs, "light, 0, 0")?;
        assert_eq!(shown_by(&second_alone, |it| it.buffer(&numbers, &fields(0, 8)))?, [3, 4, 0, 0]);
        Ok(())
    });
}

#[test]
fn a_buffer_that_grows_keeps_its_contents_and_its_vertex_arrays() {
    check(&[Feature::BufferRead], |gl| {
        let dots = Dots::new(gl)?;
        let columns = Buffer::new(gl, &[Dot { column: 2.0 }])?;
        let array = VertexArray::builder(&dots.program).buffer(&columns, &VertexLayout::of::<Dot>()).build()?;
        let shown = dots.show(|pass| {
            pass.draw(&array)?;
            columns.write(0, &[Dot { column: 3.0 }])?;
            columns.grow(3)?;
            columns.write(2, &[Dot { column: 7.0 }])?;
            columns.grow(1)?;
            pass.draw(&array)
        })?;
        assert_eq!((shown.as_str(), columns.len()), ("#.##...#", 3));
        assert_error!(columns.grow(usize::MAX), Error::LimitExceeded { .. });
        Ok(())
    });
    check(&[], |gl| {
        let dots = Dots::new(gl)?;
        let indices = IndexBuffer::new(gl, &[5u16])?;
        let array = dots.array().indices(&indices).build()?;
        assert_eq!(dots.draw(&array, ..)?, ".....#..");
        indices.grow(3)?;
        assert_eq!(dots.draw(&array, ..)?, "#....#..");
        indices.write(2, &[8])?;
        assert_error!(dots.draw(&array, ..), Error::IndexOutOfRange { position: 2, .. });
        Ok(())
    });
    check(&[Feature::BufferStorage], |gl| {
        assert_rule(Buffer::with_usage(gl, &[0u8], Usage::Immutable(Access::WRITE))?.grow(2), Rule::FixedSize);
        Ok(())
    });
}
