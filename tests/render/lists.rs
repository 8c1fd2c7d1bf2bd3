//! Draw lists. Each vertex is one pixel of a row, so the right picture can be worked out by hand.

use gl_safe::*;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::support::*;

#[derive(Block)]
struct Step {
    shift: f32,
}

fn step(shift: u8) -> Step {
    Step { shift: shift.into() }
}

fn vertex_text(declarations: &str, column: &str, width: u32) -> String {
    format!(
        "in float column; PER_DRAW_DATA; {declarations} void main() {{ gl_PointSize = 1.0;
            gl_Position = vec4(({column} + 0.5) * 2.0 / {width}.0 - 1.0, 0.0, 0.0, 1.0); }}"
    )
}

/// Dots whose program reads a `T`.
fn dots_with<T: Block>(gl: &Context, declarations: &str, column: &str) -> Result<Dots, Error> {
    let program = list_program::<T>(gl, &vertex_text(declarations, column, 8), "void main() { color = vec4(1.0); }")?;
    let pipeline = Pipeline::builder(&program).topology(Topology::Points).build()?;
    Ok(Dots { program, pipeline, vertices: Dots::new(gl)?.vertices })
}

fn shifted_dots(gl: &Context) -> Result<(Dots, DrawList<Step>), Error> {
    let dots = dots_with::<Step>(gl, "", "column + per_draw.shift")?;
    let mut list = DrawList::with_data(gl)?;
    list.set_pipeline(&dots.pipeline)?;
    Ok((dots, list))
}

fn replay<T>(list: &mut DrawList<T>) -> Result<String, Error> {
    let target = Framebuffer::offscreen(list.context(), 8, 1)?;
    target.render(|pass| pass.draw_list(list))?;
    picture(&target)
}

#[test]
fn data_and_visibility_change_with_no_new_recording() {
    check(&[], |gl| {
        let (dots, mut list) = shifted_dots(gl)?;
        assert_eq!(replay(&mut list)?, "........");
        let array = dots.indexed(&[0u16, 1, 0])?;
        let first = list.draw(&array, 0..1, &step(0))?;
        let second = list.draw(&array, 0..1, &step(2))?;
        let pair = list.draw(&array, 1..3, &step(4))?;
        list.draw(&array, 2..2, &step(7))?;
        assert_eq!(replay(&mut list)?, "#.#.##..");
        list.set_data(pair, &step(6))?;
        assert_eq!(replay(&mut list)?, "#.#...##");
        list.set_visible(first, false)?;
        assert_eq!(replay(&mut list)?, "..#...##");
        list.set_data(first, &step(1))?;
        list.set_visible(first, true)?;
        list.set_visible(second, false)?;
        list.sort_by_state();
        assert_eq!(replay(&mut list)?, ".#....##");
        list.draw(&array, 0..1, &step(3))?;
        assert_eq!(replay(&mut list)?, ".#.#..##");
        assert_eq!(list.len(), 5);

        list.clear();
        assert!(list.is_empty());
        assert_rule(list.set_data(first, &step(0)), Rule::UnknownDraw);
        assert_rule(list.set_visible(first, false), Rule::UnknownDraw);
        assert_rule(list.draw(&array, .., &step(0)), Rule::NoPipeline);
        Ok(())
    });
}

#[test]
fn a_write_that_spoils_a_recorded_range_is_an_error_and_nothing_is_drawn() {
    check(&[], |gl| {
        let (dots, mut list) = shifted_dots(gl)?;
        // The least and the greatest index stay the same throughout.
        let indices = IndexBuffer::new(gl, &[0u16, 1, 2, 200])?;
        let array = dots.array().indices(&indices).build()?;
        list.draw(&dots.array().build()?, 7..8, &step(0))?;
        list.draw(&array, 0..1, &step(0))?;
        let spoilt = list.draw(&array, 1..3, &step(0))?;
        assert_error!(list.draw(&array, 2..4, &step(0)), Error::IndexOutOfRange { index: 200, .. });
        assert_eq!(replay(&mut list)?, "###....#");

        indices.write(1, &[200])?;
        let target = Framebuffer::offscreen(gl, 8, 1)?;
        let outcome = target.render(|pass| pass.draw_list(&mut list));
        assert_error!(outcome, Error::IndexOutOfRange { index: 200, position: 1, .. });
        assert_eq!(picture(&target)?, "........");
        list.set_visible(spoilt, false)?;
        assert_eq!(replay(&mut list)?, "#......#");
        list.set_visible(spoilt, true)?;
        indices.write(1, &[5])?;
        assert_eq!(replay(&mut list)?, "#.#..#.#");
        Ok(())
    });
}

#[test]
fn a_replay_follows_streams_and_growing_buffers() {
    check(&[], |gl| {
        let (dots, mut list) = shifted_dots(gl)?;
        let mut stream = StreamBuffer::growing(gl, 1)?;
        stream.push(&[Dot { column: 1.0 }])?;
        let array = VertexArray::builder(&dots.program).vertices(&stream).build()?;
        list.draw(&array, .., &step(0))?;
        let first_only = list.draw(&array, 0..1, &step(4))?;
        assert_eq!(replay(&mut list)?, ".#...#..");
        stream.push(&[Dot { column: 2.0 }])?;
        assert_eq!(replay(&mut list)?, ".##..#..");
        stream.next_frame()?;
        assert_error!(replay(&mut list), Error::OutOfRange { len: 0, .. });
        list.set_visible(first_only, false)?;
        stream.push(&[Dot { column: 7.0 }])?;
        assert_eq!(replay(&mut list)?, ".......#");
        Ok(())
    });
}

#[test]
fn a_mapped_buffer_stops_a_replay() {
    check(&[Feature::BufferMapping], |gl| {
        let (mut dots, mut list) = shifted_dots(gl)?;
        list.draw(&dots.array().build()?, 0..1, &step(0))?;
        replay(&mut list)?;
        let mapping = dots.vertices.map(..)?;
        assert_rule(replay(&mut list), Rule::BufferMapped);
        mapping.unmap()
    });
}

#[test]
fn every_kind_of_field_reaches_the_shader() {
    #[derive(Block)]
    struct Mixed {
        flag: bool,
        three: [f32; 3],
        whole: i32,
        matrix: [[f32; 3]; 3],
        #[block(array)]
        list: [f32; 3],
        pairs: [[f32; 2]; 5],
    }

    check(&[], |gl| {
        let fields = [
            "(per_draw.flag ? 1.0 : 0.0)",
            "per_draw.three.z",
            "float(-per_draw.whole)",
            "per_draw.matrix[2].y",
            "per_draw.list[2]",
            "per_draw.pairs[4].y",
        ];
        for (field, expected) in fields.into_iter().zip(1..) {
            let dots = dots_with::<Mixed>(gl, "", &format!("column + {field}"))?;
            let mut list = DrawList::with_data(gl)?;
            list.set_pipeline(&dots.pipeline)?;
            let array = dots.array().build()?;
            let zeros = Mixed {
                flag: false,
                three: [0.0; 3],
                whole: 0,
                matrix: [[0.0; 3]; 3],
                list: [0.0; 3],
                pairs: [[0.0; 2]; 5],
            };
            list.draw(&array, 0..1, &zeros)?;
            let mut mixed = Mixed { flag: true, three: [0.0, 0.0, 2.0], whole: -3, list: [0.0, 0.0, 5.0], ..zeros };
            mixed.matrix[2][1] = 4.0;
            mixed.pairs[4][1] = 6.0;
            list.draw(&array, 0..1, &mixed)?;
            assert_eq!(replay(&mut list)?, format!("#{}#{}", ".".repeat(expected - 1), ".".repeat(7 - expected)));
        }
        Ok(())
    });
}

#[test]
fn data_that_cannot_be_declared_or_is_of_another_type_is_refused() {
    #[derive(Block)]
    struct Nested {
        inner: Step,
    }
    #[derive(Block)]
    struct Whole {
        shift: i32,
    }

    check(&[], |gl| {
        assert_rule(dots_with::<Nested>(gl, "", "column"), Rule::PerDrawData);
        assert_rule(dots_with::<f32>(gl, "", "column"), Rule::PerDrawData);
        let [_, fragment] = sources(gl, "", "void main() {}");
        assert_rule(Shader::new(gl, Stage::Fragment, fragment.per_draw::<Step>()), Rule::PerDrawData);
        let (dots, _) = shifted_dots(gl)?;
        assert_rule(DrawList::new(gl).set_pipeline(&dots.pipeline), Rule::PerDrawData);
        assert_rule(DrawList::<Whole>::with_data(gl)?.set_pipeline(&dots.pipeline), Rule::PerDrawData);
        assert_rule(DrawList::<Nested>::with_data(gl)?.set_pipeline(&dots.pipeline), Rule::PerDrawData);
        Ok(())
    });
}

#[test]
fn mistakes_are_refused_as_they_are_recorded() {
    check(&[], |gl| {
        let program =
            program(gl, COVER, "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }")?;
        let painter = Painter::new(gl)?;
        let mut list = DrawList::new(gl);
        assert_rule(list.set_uniform(&painter.tint, [0.0; 4]), Rule::NoPipeline);
        list.set_pipeline(&Pipeline::builder(&program).build()?)?;
        assert_error!(list.set_uniform(&painter.tint, [0.0; 4]), Error::WrongProgram { .. });
        assert_error!(list.draw(&painter.square, .., &()), Error::Unbound { .. });
        let slot = program.texture("image")?;
        let sampler = Sampler::nearest(gl)?;
        let cube = Texture::new(gl, Shape::cube(1), Format::Rgba8)?;
        assert_error!(list.set_texture(&slot, &cube, &sampler), Error::TypeMismatch { .. });
        list.set_texture(&slot, &Texture::new(gl, Shape::d2(1, 1), Format::Rgba8)?, &sampler)?;
        assert_error!(list.draw(&painter.square, 0..7, &()), Error::OutOfRange { .. });
        assert_error!(list.draw(&Dots::new(gl)?.array().build()?, .., &()), Error::MissingAttribute { .. });

        let other = context();
        let foreign = Painter::new(&other)?;
        assert_error!(list.set_pipeline(&foreign.plain), Error::WrongContext { .. });
        assert_error!(list.draw(&foreign.square, .., &()), Error::WrongContext { .. });
        assert!(list.is_empty());
        list.draw(&painter.square, .., &())?;
        let outcome = Framebuffer::offscreen(&other, 1, 1)?.render(|pass| pass.draw_list(&mut list));
        assert_error!(outcome, Error::WrongContext { .. });
        Ok(())
    });
}

#[test]
fn a_draw_keeps_its_own_instances_and_the_numbers_of_those() {
    check(&[MODERN, Feature::Instancing, Feature::InstanceAttributes], |gl| {
        // The older languages have no such input.
        modern(gl, COVER, "void main() {}")?;
        let numbered = dots_with::<Step>(gl, "", "column + per_draw.shift + float(gl_InstanceID)")?;
        let mut list = DrawList::with_data(gl)?;
        list.set_pipeline(&numbered.pipeline)?;
        let array = numbered.array().build()?;
        list.draw(&array, 0..1, &step(0))?;
        list.draw(&array, 0..1, &step(2))?;
        list.draw(&array, Draw::range(0..1).instances(3), &step(5))?;
        assert_eq!(replay(&mut list)?, "#.#..###");

        let fed = dots_with::<Step>(gl, "in float shift;", "column + per_draw.shift + shift")?;
        let array = fed.array().instances(&Buffer::new(gl, &[0.0, 2.0].map(|shift| Shift { shift }))?).build()?;
        list.clear();
        list.set_pipeline(&fed.pipeline)?;
        list.draw(&array, 0..1, &step(0))?;
        list.draw(&array, 0..1, &step(5))?;
        assert_eq!(replay(&mut list)?, "#.#..#.#");
        Ok(())
    });
}

#[test]
fn a_base_vertex_is_kept_in_merged_draws() {
    check(&[Feature::BaseVertex], |gl| {
        let (dots, mut list) = shifted_dots(gl)?;
        let array = dots.indexed(&[1u8])?;
        for (base, shift) in [(-1, 0), (2, 0), (2, 1), (6, 0)] {
            list.draw(&array, Draw::all().base_vertex(base), &step(shift))?;
        }
        assert_eq!(replay(&mut list)?, "#..##..#");
        Ok(())
    });
}

#[test]
fn each_draw_has_the_uniforms_that_were_recorded_before_it_even_once_sorted() {
    check(&[], |gl| {
        let dots = Dots::placed(gl, "uniform float shift;", "column + shift")?;
        let shift = dots.program.uniform::<f32>("shift")?;
        let other = Pipeline::builder(&dots.program).topology(Topology::Points).blend(Blend::ADD).build()?;
        let array = dots.array().build()?;
        let mut list = DrawList::new(gl);
        list.set_pipeline(&dots.pipeline)?;
        list.set_pipeline(&other)?;
        list.draw(&array, 0..1, &())?;
        list.set_pipeline(&dots.pipeline)?;
        for (value, first) in [(2.0, 0), (4.0, 0), (2.0, 5)] {
            list.set_uniform(&shift, value)?;
            list.draw(&array, first..first + 1, &())?;
        }
        list.sort_by_state();
        let shown = dots.show(|pass| pass.set_uniform(&shift, 1.0).and_then(|()| pass.draw_list(&mut list)));
        assert_eq!(shown?, ".##.#..#");
        Ok(())
    });
}

#[test]
fn a_replay_reads_what_its_blocks_hold_by_then() {
    check(&[MODERN, Feature::UniformBlocks], |gl| {
        let blocks = UniformBuffer::with_blocks(gl, &[step(0), step(4)])?;
        let dots = dots_with::<Step>(
            gl,
            "layout(std140) uniform Camera { float shift; };",
            "column + shift + per_draw.shift",
        )?;
        let slot = dots.program.uniform_block::<Step>("Camera")?;
        let array = dots.array().build()?;
        let mut list = DrawList::with_data(gl)?;
        list.set_pipeline(&dots.pipeline)?;
        assert_error!(list.set_uniform_block(&slot, &blocks, 2), Error::OutOfRange { .. });
        for index in [0, 1] {
            list.set_uniform_block(&slot, &blocks, index)?;
            list.draw(&array, 0..1, &step(1))?;
        }
        assert_eq!(replay(&mut list)?, ".#...#..");
        blocks.write(&step(2))?;
        assert_eq!(replay(&mut list)?, "...#.#..");
        Ok(())
    });
}

#[test]
fn draws_that_write_storage_see_each_other_in_order() {
    let language = if is_es(&context()) { GlslVersion::es(310) } else { GlslVersion::desktop(450) };
    check(&[Feature::Glsl(language), Feature::StorageBlocks], |gl| {
        let vertex = "in float column; PER_DRAW_DATA; flat out uint digit;
            void main() { digit = uint(per_draw.shift); gl_PointSize = 1.0; gl_Position = vec4(column, 0, 0, 1); }";
        let fragment = "flat in uint digit; layout(std430, binding = 0) buffer Log { uint log[]; }; out vec4 color;
            void main() { if (!gl_HelperInvocation) log[0] = log[0] * 10u + digit; color = vec4(1); }";
        let vertex = Source::new(vertex).portable_from(450, 310).per_draw::<Step>();
        let program = Program::from_sources(gl, vertex, Source::new(fragment).portable_from(450, 310))?;
        let log = Buffer::new(gl, &[0u32])?;
        let array = VertexArray::builder(&program).vertices(&Buffer::new(gl, &[Dot { column: 0.0 }])?).build()?;
        let mut list = DrawList::with_data(gl)?;
        list.set_pipeline(&Pipeline::builder(&program).topology(Topology::Points).build()?)?;
        list.set_storage_block(&program.storage_array::<u32>("Log")?, &log)?;
        for digit in [3, 1, 4] {
            list.draw(&array, .., &step(digit))?;
        }
        Framebuffer::offscreen(gl, 1, 1)?.render(|pass| pass.draw_list(&mut list))?;
        assert_eq!(log.read()?, [314]);
        Ok(())
    });
}

const WIDTH: u32 = 64;

/// Which program, which texture, whether it has indices, its one vertex, and its data.
type Item = (usize, usize, bool, u32, u8);

/// Two programs that read data and one that does not, and a texture of one level of red and one of green.
struct Counter {
    materials: Vec<(Pipeline, TextureSlot)>,
    textures: Vec<Texture>,
    sampler: Sampler,
    arrays: [VertexArray; 2],
    target: Framebuffer,
}

impl Counter {
    fn new(gl: &Context) -> Result<Self, Error> {
        let fragment = "uniform sampler2D image; void main() { color = texture(image, vec2(0.5)); }";
        let material = |column| {
            let program = list_program::<Step>(gl, &vertex_text("", column, WIDTH), fragment)?;
            let pipeline = Pipeline::builder(&program).topology(Topology::Points).blend(Blend::ADD).build()?;
            Ok((pipeline, program.texture("image")?))
        };
        let columns = ["column + per_draw.shift", "column + per_draw.shift + 1.0"];
        let mut materials = columns.into_iter().map(material).collect::<Result<Vec<_>, Error>>()?;
        let plain = program(gl, &vertex_text("", "column", WIDTH).replace("PER_DRAW_DATA;", ""), fragment)?;
        let pipeline = Pipeline::builder(&plain).topology(Topology::Points).blend(Blend::ADD).build()?;
        materials.push((pipeline, plain.texture("image")?));
        let texture = |texel: [u8; 4]| Texture::with_data(gl, Shape::d2(1, 1), Format::Rgba8, &texel);
        let builder = VertexArray::builder(&plain).vertices(&Dots::new(gl)?.vertices);
        Ok(Self {
            textures: vec![texture([1, 0, 0, 0])?, texture([0, 1, 0, 0])?],
            sampler: Sampler::nearest(gl)?,
            arrays: [builder.build()?, builder.indices(&IndexBuffer::new(gl, &[0u16, 1, 2, 3])?).build()?],
            target: Framebuffer::offscreen(gl, WIDTH, 1)?,
            materials,
        })
    }

    /// Each change gives a draw new data, or else hides it.
    fn assert_counts(&self, items: &[Item], sorts: bool, changes: &[(usize, Option<u8>)]) -> Result<(), Error> {
        let mut list = DrawList::with_data(self.target.context())?;
        let mut ids = Vec::new();
        for &(material, texture, has_indices, vertex, shift) in items {
            let (pipeline, slot) = &self.materials[material];
            list.set_pipeline(pipeline)?;
            list.set_texture(slot, &self.textures[texture], &self.sampler)?;
            ids.push(list.draw(&self.arrays[usize::from(has_indices)], vertex..vertex + 1, &step(shift))?);
        }
        if sorts {
            list.sort_by_state();
        }
        let mut shifts: Vec<_> = items.iter().map(|item| Some(item.4)).collect();
        for changes in [&[], changes] {
            for &(draw, shift) in changes {
                let draw = draw % items.len();
                shifts[draw] = shift;
                list.set_visible(ids[draw], shift.is_some())?;
                shift.map_or(Ok(()), |shift| list.set_data(ids[draw], &step(shift)))?;
            }
            let mut expected = [NOTHING; WIDTH as usize];
            for (&(material, texture, _, vertex, _), shift) in items.iter().zip(&shifts) {
                let Some(shift) = shift.map(usize::from) else { continue };
                let level = &mut expected[vertex as usize + [shift, shift + 1, 0][material]][texture];
                *level = level.saturating_add(1);
            }
            self.target.render(|pass| pass.clear_color([0.0; 4]).and_then(|()| pass.draw_list(&mut list)))?;
            assert_eq!(pixels(&self.target)?, expected);
        }
        Ok(())
    }
}

#[test]
fn random_lists_light_each_pixel_as_often_as_their_draws_would() {
    let gl = context();
    let counter = Counter::new(&gl).unwrap();
    let item = (0..3usize, 0..2usize, any::<bool>(), 0..4u32, 0..60u8);
    let changes = prop::collection::vec((any::<usize>(), prop::option::of(0..60u8)), 0..20);
    let cases = (prop::collection::vec(item, 1..120), any::<bool>(), changes);
    let outcome = TestRunner::new(seeded(12)).run(&cases, |(items, sorts, changes)| {
        counter.assert_counts(&items, sorts, &changes).unwrap();
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn a_long_run_of_alike_draws_spans_several_tables_and_batches() {
    check(&[], |gl| {
        let items: Vec<Item> = (0..1300).map(|at| (0, 1, true, at / 200 % 4, (at * 7 % 59) as u8)).collect();
        Counter::new(gl)?.assert_counts(&items, false, &[(0, None), (127, None), (128, Some(3)), (1299, Some(9))])
    });
}

#[test]
fn the_parts_of_combined_programs_keep_their_own_uniforms() {
    let language = if is_es(&context()) { GlslVersion::es(310) } else { GlslVersion::desktop(410) };
    check(&[Feature::Glsl(language), Feature::SeparablePrograms], |gl| {
        let part = |stage, text: &str| {
            Program::builder(gl).separable().source(stage, Source::new(text).portable_from(410, 310)).build()
        };
        let vertex = part(Stage::Vertex, &format!("{} {}", if is_es(gl) { "" } else { BUILT_IN_OUTPUTS }, SHIFTED))?;
        let lit = "uniform float amount; out vec4 color; void main() { color = vec4(amount); }";
        let fragments = [part(Stage::Fragment, lit)?, part(Stage::Fragment, lit)?];
        let array = VertexArray::builder(&vertex).vertices(&Dots::new(gl)?.vertices).build()?;
        let shift = vertex.uniform::<f32>("amount")?;
        let mut list = DrawList::new(gl);
        let mut pipelines = Vec::new();
        for (fragment, amount) in fragments.iter().zip([1.0, 4.0]) {
            let combined = Program::combine(&vertex, [fragment])?;
            pipelines.push(Pipeline::builder(&combined).topology(Topology::Points).build()?);
            list.set_pipeline(&pipelines[pipelines.len() - 1])?;
            list.set_uniform(&shift, amount)?;
            list.set_uniform(&fragment.uniform::<f32>("amount")?, 1.0)?;
            list.draw(&array, 0..1, &())?;
        }
        list.set_pipeline(&pipelines[0])?;
        list.draw(&array, 3..4, &())?;
        assert_eq!(replay(&mut list)?, ".#..#..#");
        Ok(())
    });
}

const BUILT_IN_OUTPUTS: &str = "out gl_PerVertex { vec4 gl_Position; float gl_PointSize; };";
const SHIFTED: &str = "in float column; uniform float amount;
    void main() { gl_PointSize = 1.0; gl_Position = vec4((column + amount + 0.5) / 4.0 - 1.0, 0.0, 0.0, 1.0); }";

#[test]
fn a_draw_can_have_data_and_no_buffer() {
    check(&[MODERN], |gl| {
        let vertex = vertex_text("", "float(gl_VertexID) + per_draw.shift", 8).replace("in float column;", "");
        let [vertex, fragment] = [portable(&vertex), portable("out vec4 color; void main() { color = vec4(1.0); }")];
        let program = Program::from_sources(gl, vertex.per_draw::<Step>(), fragment)?;
        let array = VertexArray::builder(&program).vertex_count(2).build()?;
        let mut list = DrawList::with_data(gl)?;
        list.set_pipeline(&Pipeline::builder(&program).topology(Topology::Points).build()?)?;
        list.draw(&array, .., &step(1))?;
        list.draw(&array, .., &step(5))?;
        assert_eq!(replay(&mut list)?, ".##..##.");
        Ok(())
    });
}
