//! Random programs of valid and invalid calls over two contexts, against a model of what they should do.

use std::cell::Cell;

use gl_safe::*;
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use crate::support::*;

const COLUMNS: usize = 8;
const TEXELS: u32 = 2;
/// Of each kind of object. The even ones start in the first context, and the odd ones in the second.
const OBJECTS: usize = 4;

#[derive(Clone, Debug)]
enum Call {
    NewVertices(usize, Vec<u8>),
    WriteVertices(usize, usize, Vec<u8>),
    CopyVertices(usize, [usize; 2], usize, usize),
    MapVertices(usize, usize, u8),
    NewIndices(usize, Vec<u8>),
    WriteIndices(usize, usize, Vec<u8>),
    NewTexture(usize),
    WriteTexture(usize, [u32; 2], Vec<u8>),
    NewArray(usize, usize, Option<usize>),
    Compare,
    Pass(usize, Vec<Call>),
    // These do nothing outside a pass.
    Clear(u8),
    SetPipeline(usize),
    SetTexture(usize),
    SetTint(usize, u8),
    SetScissor(Option<[u32; 2]>),
    Draw(usize, Option<[u32; 2]>, i32),
}

fn calls() -> impl Strategy<Value = Vec<Call>> {
    use Call::*;
    use prop::collection::vec;
    use prop::option::weighted;
    // Mostly of the first context, so that most calls are valid.
    let object = || prop_oneof![6 => Just(0), 3 => Just(2), 1 => 0..OBJECTS];
    let (columns, small) = (|len| vec(0..COLUMNS as u8, len), || 0..5usize);
    let indices = |len| vec(prop_oneof![12 => 0..4u8, 1 => 0..9u8, 1 => Just(255)], len);
    let single = prop_oneof![
        1 => (object(), columns(0..9)).prop_map(|(at, data)| NewVertices(at, data)),
        2 => (object(), small(), columns(0..4)).prop_map(|(at, start, data)| WriteVertices(at, start, data)),
        1 => (object(), [0..2usize, small()], object(), small()).prop_map(|(from, range, to, start)| CopyVertices(from, range, to, start)),
        1 => (object(), small(), 0..COLUMNS as u8).prop_map(|(at, index, value)| MapVertices(at, index, value)),
        1 => (object(), indices(0..7)).prop_map(|(at, data)| NewIndices(at, data)),
        2 => (object(), small(), indices(0..3)).prop_map(|(at, start, data)| WriteIndices(at, start, data)),
        1 => object().prop_map(NewTexture),
        2 => (object(), [0..2u32, 1..3u32], vec(any::<u8>(), 1..3)).prop_map(|(at, span, data)| WriteTexture(at, span, data)),
        2 => (object(), object(), weighted(0.6, object())).prop_map(|(at, vertices, indices)| NewArray(at, vertices, indices)),
        1 => Just(Compare),
        1 => any::<u8>().prop_map(Clear),
        2 => object().prop_map(SetPipeline),
        4 => object().prop_map(SetTexture),
        3 => (object(), any::<u8>()).prop_map(|(at, tint)| SetTint(at, tint)),
        1 => weighted(0.5, [0..9u32, 0..9u32]).prop_map(SetScissor),
        12 => (object(), weighted(0.6, [0..2u32, 1..6u32]), prop_oneof![4 => Just(0), 1 => -2..4]).prop_map(|(at, range, base)| Draw(at, range, base)),
    ];
    let nested = single.prop_recursive(2, 64, 12, move |inner| {
        (object(), any::<bool>(), vec(inner, 0..16)).prop_map(|(at, is_set_up, calls)| {
            Pass(at, [SetPipeline(at), SetTexture(at)].into_iter().filter(|_| is_set_up).chain(calls).collect())
        })
    });
    vec(nested, 1..40)
}

/// A real object, and the place of its contents in the model.
struct Known<T> {
    real: T,
    data: usize,
    owner: usize,
}

/// What does not change from one program to the next.
struct Stage {
    contexts: [gl_safe::testing::TestContext; 2],
    /// The first two write every channel, and the others keep the green.
    pipelines: Vec<(Pipeline, TextureSlot, Uniform<f32>)>,
    samplers: Vec<Sampler>,
    calls: Cell<u64>,
    draws: Cell<u64>,
}

struct World<'a> {
    stage: &'a Stage,
    forgets_state: bool,
    contents: Vec<Vec<u8>>,
    vertices: Vec<Known<Buffer<Dot>>>,
    indices: Vec<Known<IndexBuffer<u8>>>,
    textures: Vec<Known<Texture>>,
    /// `data` is that of the vertices, and the other is that of the indices.
    arrays: Vec<(Known<VertexArray>, Option<usize>)>,
    targets: Vec<(Framebuffer, [[u8; 2]; COLUMNS])>,
    tints: [u8; OBJECTS],
}

#[derive(Default)]
struct PassModel {
    target: usize,
    pipeline: Option<usize>,
    texture: Option<usize>,
    scissor: Option<[u32; 2]>,
}

fn dots(columns: &[u8]) -> Vec<Dot> {
    columns.iter().map(|column| Dot { column: f32::from(*column) }).collect()
}

fn grey(values: &[u8]) -> Vec<[u8; 4]> {
    values.iter().map(|value| [*value; 4]).collect()
}

impl Stage {
    fn new() -> Result<Self, Error> {
        let contexts = [context(), context()];
        let vertex = "in float column; void main() { gl_PointSize = 1.0; gl_Position = vec4((column + 0.5) / 4.0 - 1.0, 0.0, 0.0, 1.0); }";
        let fragment = "uniform sampler2D image; uniform float tint; void main() { color = vec4(texture(image, vec2(0.75, 0.5)).r, tint, 0.0, 0.0); }";
        let pipeline = |at: usize| {
            let program = program(&contexts[at % 2], vertex, fragment)?;
            let mask = if at < 2 { ColorMask::all() } else { ColorMask::RED };
            Ok((
                Pipeline::builder(&program).topology(Topology::Points).color_mask(mask).build()?,
                program.texture("image")?,
                program.uniform("tint")?,
            ))
        };
        let pipelines = (0..OBJECTS).map(pipeline).collect::<Result<_, Error>>()?;
        let samplers = contexts.iter().map(|gl| Sampler::nearest(gl)).collect::<Result<_, _>>()?;
        Ok(Self { contexts, pipelines, samplers, calls: Cell::new(0), draws: Cell::new(0) })
    }
}

impl<'a> World<'a> {
    fn new(stage: &'a Stage, forgets_state: bool) -> Result<Self, Error> {
        let mut world = Self {
            stage,
            forgets_state,
            contents: vec![],
            vertices: vec![],
            indices: vec![],
            textures: vec![],
            arrays: vec![],
            targets: vec![],
            tints: [0; OBJECTS],
        };
        for at in 0..OBJECTS {
            let (gl, (pipeline, _, tint)) = (world.gl(at), &stage.pipelines[at]);
            let vertices = world.know(at, Buffer::new(gl, &dots(&[0, 2, 4, 6, 7]))?, &[0, 2, 4, 6, 7]);
            let indices = world.know(at, IndexBuffer::new(gl, &[3, 1, 2])?, &[3, 1, 2]);
            let texture =
                world.know(at, Texture::with_data(gl, Shape::d2(TEXELS, 1), Format::Rgba8, &grey(&[9, 99]))?, &[9, 99]);
            let array =
                VertexArray::builder(pipeline.program()).vertices(&vertices.real).indices(&indices.real).build()?;
            world.arrays.push((Known { real: array, data: vertices.data, owner: at % 2 }, Some(indices.data)));
            world.vertices.push(vertices);
            world.indices.push(indices);
            world.textures.push(texture);
            let target = Framebuffer::offscreen(gl, COLUMNS as u32, 1)?;
            target.render(|pass| pass.set_pipeline(pipeline).and(pass.set_uniform(tint, 0.0)))?;
            world.targets.push((target, Default::default()));
        }
        Ok(world)
    }

    fn gl(&self, at: usize) -> &'a Context {
        &self.stage.contexts[at % 2]
    }

    fn know<T>(&mut self, at: usize, real: T, contents: &[u8]) -> Known<T> {
        self.contents.push(contents.to_vec());
        Known { real, data: self.contents.len() - 1, owner: at % 2 }
    }

    /// Writes to the model, if the range exists.
    fn put(&mut self, data: usize, start: usize, values: &[u8]) -> bool {
        self.contents[data].get_mut(start..start + values.len()).map(|place| place.copy_from_slice(values)).is_some()
    }

    fn run(&mut self, calls: &[Call], mut pass: Option<(&mut Pass<'_>, &mut PassModel)>) {
        for call in calls {
            if self.forgets_state {
                // SAFETY: the closure does nothing.
                self.stage.contexts.iter().for_each(|gl| unsafe { gl.with_raw_gl(|| ()) }.unwrap());
            }
            let in_pass = pass.as_mut().and_then(|(pass, model)| self.call_in_pass(call, pass, model));
            if let Some((outcome, is_valid)) = in_pass.or_else(|| self.call(call)) {
                self.stage.calls.update(|count| count + 1);
                assert!(
                    outcome.is_ok() == is_valid && !matches!(outcome, Err(Error::Driver { .. })),
                    "{call:?} gave {outcome:?}"
                );
            }
        }
    }

    /// What the call gave, and whether the model allows it.
    fn call(&mut self, call: &Call) -> Option<(Result<(), Error>, bool)> {
        Some(match *call {
            Call::NewVertices(at, ref data) => {
                (Buffer::new(self.gl(at), &dots(data)).map(|it| self.vertices[at] = self.know(at, it, data)), true)
            }
            Call::NewIndices(at, ref data) => {
                (IndexBuffer::new(self.gl(at), data).map(|it| self.indices[at] = self.know(at, it, data)), true)
            }
            Call::NewTexture(at) => (
                Texture::new(self.gl(at), Shape::d2(TEXELS, 1), Format::Rgba8)
                    .map(|it| self.textures[at] = self.know(at, it, &[0; 2])),
                true,
            ),
            Call::WriteVertices(at, start, ref data) => {
                (self.vertices[at].real.write(start, &dots(data)), self.put(self.vertices[at].data, start, data))
            }
            Call::WriteIndices(at, start, ref data) => {
                (self.indices[at].real.write(start, data), self.put(self.indices[at].data, start, data))
            }
            Call::WriteTexture(at, [x, width], ref data) => {
                let outcome = self.textures[at].real.write_region(Rect::new(x, 0, width, 1), &grey(data));
                (outcome, data.len() == width as usize && self.put(self.textures[at].data, x as usize, data))
            }
            Call::CopyVertices(from, [first, end], to, start) => {
                let outcome = self.vertices[from].real.copy_to(first..end, &self.vertices[to].real, start);
                let values = self.contents[self.vertices[from].data].get(first..end).map(<[u8]>::to_vec);
                let is_allowed = self.gl(from).supports(Feature::BufferCopy) && from % 2 == to % 2;
                let is_apart = |values: &Vec<u8>| from != to || first.abs_diff(start) >= values.len();
                (
                    outcome,
                    is_allowed
                        && values
                            .filter(is_apart)
                            .is_some_and(|values| self.put(self.vertices[to].data, start, &values)),
                )
            }
            Call::MapVertices(at, index, value) => {
                let outcome =
                    self.vertices[at].real.map(index..=index).map(|mut mapping| mapping[0].column = value.into());
                (
                    outcome,
                    self.gl(at).supports(Feature::BufferMapping) && self.put(self.vertices[at].data, index, &[value]),
                )
            }
            Call::NewArray(at, vertices, indices) => {
                let builder =
                    VertexArray::builder(self.stage.pipelines[at].0.program()).vertices(&self.vertices[vertices].real);
                let built = indices
                    .iter()
                    .fold(builder, |builder, indices| builder.indices(&self.indices[*indices].real))
                    .build();
                let (data, index_data) =
                    (self.vertices[vertices].data, indices.map(|indices| self.indices[indices].data));
                let is_valid = indices.into_iter().chain([vertices]).all(|other| other % 2 == at % 2);
                (built.map(|real| self.arrays[at] = (Known { real, data, owner: at % 2 }, index_data)), is_valid)
            }
            Call::Compare => (self.compare(), true),
            Call::Pass(at, ref calls) => {
                let (target, mut model) = (self.targets[at].0.clone(), PassModel { target: at, ..Default::default() });
                let outcome = target.render(|pass| {
                    self.run(calls, Some((pass, &mut model)));
                    Ok(())
                });
                (outcome, true)
            }
            _ => return None,
        })
    }

    fn call_in_pass(
        &mut self,
        call: &Call,
        pass: &mut Pass<'_>,
        model: &mut PassModel,
    ) -> Option<(Result<(), Error>, bool)> {
        let (owner, pipelines) = (model.target % 2, &self.stage.pipelines);
        Some(match *call {
            Call::Clear(value) => {
                self.targets[model.target].1 = [[value; 2]; COLUMNS];
                (pass.clear_color(floats([value, value, 0, 0])), true)
            }
            Call::SetPipeline(at) => {
                if at % 2 == owner && model.pipeline.replace(at) != Some(at) {
                    model.texture = None;
                }
                (pass.set_pipeline(&pipelines[at].0), at % 2 == owner)
            }
            Call::SetTexture(at) => {
                let (texture, is_valid) =
                    (&self.textures[at], model.pipeline.is_some() && self.textures[at].owner == owner);
                model.texture = is_valid.then_some(texture.data).or(model.texture);
                (
                    pass.set_texture(
                        &pipelines[model.pipeline.unwrap_or(0)].1,
                        &texture.real,
                        &self.stage.samplers[owner],
                    ),
                    is_valid,
                )
            }
            Call::SetTint(at, tint) => {
                if model.pipeline == Some(at) {
                    self.tints[at] = tint;
                }
                (pass.set_uniform(&pipelines[at].2, f32::from(tint) / 255.0), model.pipeline == Some(at))
            }
            Call::SetScissor(span) => {
                model.scissor = span;
                (pass.set_scissor(span.map(|[x, width]| Rect::new(x, 0, width, 1))), true)
            }
            Call::Draw(at, range, base) => {
                let draw = range.map_or(Draw::all(), |[first, end]| Draw::range(first..end)).base_vertex(base);
                (pass.draw_with(&self.arrays[at].0.real, draw), self.draw(model, at, range, base).is_some())
            }
            _ => return None,
        })
    }

    fn draw(&mut self, model: &PassModel, at: usize, range: Option<[u32; 2]>, base: i32) -> Option<()> {
        let ((array, indices), pipeline, texture) = (&self.arrays[at], model.pipeline?, model.texture?);
        let vertices = &self.contents[array.data];
        let order =
            indices.map_or_else(|| (0..vertices.len() as u8).collect(), |indices| self.contents[indices].clone());
        let is_base_allowed = base == 0 || (indices.is_some() && self.gl(at).supports(Feature::BaseVertex));
        (array.owner == model.target % 2 && is_base_allowed).then_some(())?;
        let order = range.map_or(Some(&order[..]), |[first, end]| order.get(first as usize..end as usize))?;
        let columns = order
            .iter()
            .map(|index| vertices.get(usize::try_from(i32::from(*index) + base).ok()?))
            .collect::<Option<Vec<_>>>()?;
        for column in columns
            .into_iter()
            .filter(|column| model.scissor.is_none_or(|[x, width]| (x..x + width).contains(&u32::from(**column))))
        {
            let pixel = &mut self.targets[model.target].1[usize::from(*column)];
            *pixel = [self.contents[texture][1], if pipeline < 2 { self.tints[pipeline] } else { pixel[1] }];
        }
        self.stage.draws.update(|count| count + 1);
        Some(())
    }

    fn compare(&self) -> Result<(), Error> {
        for at in 0..OBJECTS {
            let (vertices, indices, texture, (target, expected)) =
                (&self.vertices[at], &self.indices[at], &self.textures[at], &self.targets[at]);
            let read = vertices.real.read().map(|all| {
                assert!(all.iter().map(|dot| dot.column as u8).eq(self.contents[vertices.data].iter().copied()))
            });
            expect_support(self.gl(at), &[Feature::BufferRead], read);
            assert_eq!(indices.real.read()?, self.contents[indices.data]);
            assert_eq!(texture.real.read::<[u8; 4]>()?, grey(&self.contents[texture.data]));
            assert_eq!(pixels(target)?, expected.map(|[red, green]| [red, green, 0, 0]), "target {at}");
        }
        Ok(())
    }
}

#[test]
fn random_programs_do_what_the_model_says_with_and_without_the_state_cache() {
    let stage = Stage::new().unwrap();
    let outcome = TestRunner::new(seeded(24)).run(&calls(), |calls| {
        for forgets_state in [false, true] {
            let mut world = World::new(&stage, forgets_state).unwrap();
            world.run(&calls, None);
            world.compare().unwrap();
        }
        prop_assert!(stage.contexts.iter().all(|gl| gl.take_faults().is_empty()));
        Ok(())
    });
    outcome.unwrap();
    println!("{} calls, of which {} were valid draws", stage.calls.get(), stage.draws.get());
    assert!(stage.draws.get() > 50, "too few draws were valid to show anything");
}
