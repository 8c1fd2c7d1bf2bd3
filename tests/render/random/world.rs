//! Real objects, beside a model of what they should hold.

mod edits;
mod lists;

use gl_safe::*;

use self::lists::List;
use super::calls::{Call, Job};
use super::stage::{Kernels, Stage, with_foreign_errors};
use super::{COLUMNS, OBJECTS};
use crate::dirt::raw;
use crate::support::*;

const TEXELS: u32 = 2;
const STREAM_CAPACITY: usize = 8;

/// A real object, and the place of its contents in the model.
struct Known<T> {
    real: T,
    data: usize,
    owner: usize,
}

struct Array {
    /// Its `data` is that of the vertices.
    vertices: Known<VertexArray>,
    first_vertex: usize,
    indices: Option<usize>,
}

/// What a draw reads, by the places of contents in the model.
#[derive(Clone, Copy)]
struct Reading {
    owner: usize,
    vertices: usize,
    first_vertex: usize,
    indices: Option<usize>,
    range: Option<[u32; 2]>,
    base: i32,
}

pub struct World<'a> {
    stage: &'a Stage,
    forgets_state: bool,
    /// Off on a driver that loses such clears.
    pub clears_areas: bool,
    contents: Vec<Vec<u8>>,
    vertices: Vec<Known<Buffer<Dot>>>,
    streams: Vec<Known<StreamBuffer<Dot>>>,
    indices: Vec<Known<IndexBuffer<u8>>>,
    textures: Vec<Known<Texture>>,
    /// The bytes that index views show.
    files: Vec<Known<Buffer<u8>>>,
    arrays: Vec<Array>,
    lists: Vec<List>,
    targets: Vec<(Framebuffer, [[u8; 2]; COLUMNS])>,
    tints: [u8; OBJECTS],
}

#[derive(Default)]
pub struct PassModel {
    target: usize,
    pipeline: Option<usize>,
    texture: Option<usize>,
    scissor: Option<[u32; 2]>,
    clear_area: Option<[u32; 2]>,
    viewport_x: i8,
}

fn is_inside(span: Option<[u32; 2]>, column: usize) -> bool {
    span.is_none_or(|[x, width]| (x..x + width).contains(&(column as u32)))
}

fn dots(columns: &[u8]) -> Vec<Dot> {
    columns.iter().map(|column| Dot { column: f32::from(*column) }).collect()
}

fn grey(values: &[u8]) -> Vec<[u8; 4]> {
    values.iter().map(|value| [*value; 4]).collect()
}

impl<'a> World<'a> {
    pub fn new(stage: &'a Stage, forgets_state: bool) -> Result<Self, Error> {
        let mut world = Self {
            stage,
            forgets_state,
            clears_areas: Affected::of(&stage.contexts[0], &[ZINK_22_3]) == Affected::No,
            contents: vec![],
            vertices: vec![],
            streams: vec![],
            indices: vec![],
            textures: vec![],
            files: vec![],
            arrays: vec![],
            lists: vec![],
            targets: vec![],
            tints: [0; OBJECTS],
        };
        for at in 0..OBJECTS {
            let gl = world.gl(at);
            let (pipeline, _, tint) = &stage.pipelines[at];
            let vertices = world.know(at, Buffer::new(gl, &dots(&[0, 2, 4, 6, 7]))?, &[0, 2, 4, 6, 7]);
            let indices = world.know(at, IndexBuffer::new(gl, &[3, 1, 2])?, &[3, 1, 2]);
            let texture =
                world.know(at, Texture::with_data(gl, Shape::d2(TEXELS, 1), Format::Rgba8, &grey(&[9, 99]))?, &[9, 99]);
            let array =
                VertexArray::builder(pipeline.program()).vertices(&vertices.real).indices(&indices.real).build()?;
            let array = Known { real: array, data: vertices.data, owner: at % 2 };
            world.arrays.push(Array { vertices: array, first_vertex: 0, indices: Some(indices.data) });
            let file = world.know(at, Buffer::new(gl, &[2, 0, 1])?, &[2, 0, 1]);
            world.files.push(file);
            world.lists.push(List::new(gl)?);
            world.vertices.push(vertices);
            let mut stream = StreamBuffer::new(gl, STREAM_CAPACITY)?;
            stream.push(&dots(&[1, 3, 5, 7]))?;
            let stream = world.know(at, stream, &[1, 3, 5, 7]);
            world.streams.push(stream);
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

    pub fn run(&mut self, calls: &[Call], mut pass: Option<(&mut Pass<'_>, &mut PassModel)>) {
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
                let vertices = &self.vertices[vertices];
                let builder = self.array_builder(at).vertices(&vertices.real);
                self.build_array(at, builder, vertices.data, vertices.owner, indices)
            }
            Call::NewStreamArray(at, stream, indices) => {
                let stream = &self.streams[stream];
                let builder = self.array_builder(at).vertices(&stream.real);
                self.build_array(at, builder, stream.data, stream.owner, indices)
            }
            Call::Push(at, ref data) => {
                let frame = &mut self.contents[self.streams[at].data];
                let fits = frame.len() + data.len() <= STREAM_CAPACITY;
                if fits {
                    frame.extend(data);
                }
                (self.streams[at].real.push(&dots(data)).map(drop), fits)
            }
            Call::NextFrame(at) => {
                self.contents[self.streams[at].data].clear();
                (self.streams[at].real.next_frame(), true)
            }
            Call::Spoil(at) => {
                let gl = &self.stage.contexts[at % 2];
                (with_foreign_errors(gl, || raw(gl, || self.stage.dirt[at % 2].spread())), true)
            }
            Call::Dispatch(job) | Call::Compute(job) => {
                let (Job::Rotate(at) | Job::Brighten(at)) = job;
                let mut is_valid = false;
                let outcome = self.gl(at).compute(|pass| {
                    is_valid = self.model_job(job, at % 2);
                    self.dispatch(job, pass, at % 2)
                });
                (outcome, is_valid)
            }
            Call::Record(at, texture, array, range, base, shift) => self.record(at, texture, array, range, base, shift),
            Call::ChangeRecorded(at, draw, shift) => (self.lists[at].change(draw, shift)?, true),
            Call::ClearList(at) => (List::new(self.gl(at)).map(|empty| self.lists[at] = empty), true),
            Call::Change(ref edit) => self.edit(edit),
            Call::Compare => (self.compare(), true),
            Call::Pass(at, ref calls) => {
                let target = self.targets[at].0.clone();
                let mut model = PassModel { target: at, ..Default::default() };
                let outcome = target.render(|pass| {
                    self.run(calls, Some((pass, &mut model)));
                    Ok(())
                });
                (outcome, true)
            }
            _ => return None,
        })
    }

    fn array_builder(&self, at: usize) -> VertexArrayBuilder<'a> {
        VertexArray::builder(self.stage.pipelines[at].0.program())
    }

    /// The builder has the vertices, whose contents are `data` and whose context is `owner`.
    fn build_array(
        &mut self,
        at: usize,
        mut builder: VertexArrayBuilder<'_>,
        data: usize,
        owner: usize,
        indices: Option<usize>,
    ) -> (Result<(), Error>, bool) {
        let indices = indices.map(|indices| &self.indices[indices]);
        if let Some(indices) = indices {
            builder = builder.indices(&indices.real);
        }
        let is_valid = owner == at % 2 && indices.is_none_or(|indices| indices.owner == owner);
        let index_data = indices.map(|indices| indices.data);
        let array = |real| Array { vertices: Known { real, data, owner }, first_vertex: 0, indices: index_data };
        (builder.build().map(|real| self.arrays[at] = array(real)), is_valid)
    }

    /// The pass belongs to the context `owner`.
    fn dispatch(&self, job: Job, pass: &mut Pass<'_>, owner: usize) -> Result<(), Error> {
        self.gl(owner).require(Feature::Compute)?;
        let Kernels { rotate, brighten } = self.stage.kernels[owner].as_ref().unwrap();
        match job {
            Job::Rotate(at) => {
                pass.set_compute_program(rotate)?;
                pass.set_storage_block(&rotate.storage_array("Dots")?, &self.vertices[at].real)?;
            }
            Job::Brighten(at) => {
                pass.set_compute_program(brighten)?;
                pass.set_storage_image(&brighten.storage_image("before")?, &self.textures[at].real, 0)?;
                pass.set_storage_image(&brighten.storage_image("after")?, &self.textures[at].real, 0)?;
            }
        }
        self.stage.dispatches.update(|count| count + 1);
        pass.dispatch([1; 3])
    }

    /// Does the job to the model, if it is valid in a pass of the context `owner`.
    fn model_job(&mut self, job: Job, owner: usize) -> bool {
        let (Job::Rotate(at) | Job::Brighten(at)) = job;
        if at % 2 != owner || self.stage.kernels[owner].is_none() {
            return false;
        }
        match job {
            Job::Rotate(_) => {
                let columns = &mut self.contents[self.vertices[at].data];
                columns.iter_mut().for_each(|column| *column = (*column + 1) % COLUMNS as u8);
                !columns.is_empty()
            }
            Job::Brighten(_) => {
                let texel = &mut self.contents[self.textures[at].data][1];
                *texel = texel.saturating_add(1);
                true
            }
        }
    }

    fn call_in_pass(
        &mut self,
        call: &Call,
        pass: &mut Pass<'_>,
        model: &mut PassModel,
    ) -> Option<(Result<(), Error>, bool)> {
        let owner = model.target % 2;
        let pipelines = &self.stage.pipelines;
        Some(match *call {
            Call::Clear(value) => {
                for column in (0..COLUMNS).filter(|column| is_inside(model.clear_area, *column)) {
                    self.targets[model.target].1[column] = [value; 2];
                }
                (pass.clear_color(floats([value, value, 0, 0])), true)
            }
            Call::SetPipeline(at) => {
                if at % 2 == owner && model.pipeline.replace(at) != Some(at) {
                    model.texture = None;
                }
                (pass.set_pipeline(&pipelines[at].0), at % 2 == owner)
            }
            Call::SetTexture(at) => {
                let texture = &self.textures[at];
                let is_valid = model.pipeline.is_some() && self.textures[at].owner == owner;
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
            Call::SetTintByName(tint) => {
                model.pipeline.into_iter().for_each(|at| self.tints[at] = tint);
                (pass.set_uniform_by_name("tint", f32::from(tint) / 255.0), model.pipeline.is_some())
            }
            Call::SetClearArea(span) if self.clears_areas => {
                model.clear_area = span;
                (pass.set_clear_area(span.map(|[x, width]| Rect::new(x, 0, width, 1))), true)
            }
            Call::MoveViewport(x) => {
                model.viewport_x = x;
                (pass.set_viewports(&[Viewport::new(x.into(), 0.0, COLUMNS as f32, 1.0)]), true)
            }
            Call::Dispatch(job) => {
                if self.stage.kernels[owner].is_some() {
                    model.pipeline = None;
                    model.texture = None;
                }
                (self.dispatch(job, pass, owner), self.model_job(job, owner))
            }
            Call::Replay(at) => self.replay(at, pass, model),
            Call::SetScissor(span) => {
                model.scissor = span;
                (pass.set_scissor(span.map(|[x, width]| Rect::new(x, 0, width, 1))), true)
            }
            Call::Draw(at, range, base) => {
                let draw = range.map_or(Draw::all(), |[first, end]| Draw::range(first..end)).base_vertex(base);
                (pass.draw_with(&self.arrays[at].vertices.real, draw), self.draw(model, at, range, base).is_some())
            }
            _ => return None,
        })
    }

    fn reading(&self, array: usize, range: Option<[u32; 2]>, base: i32) -> Reading {
        let Array { vertices, first_vertex, indices } = &self.arrays[array];
        let owner = vertices.owner;
        Reading { owner, vertices: vertices.data, first_vertex: *first_vertex, indices: *indices, range, base }
    }

    /// The column of each vertex that is read, if the draw is valid.
    fn columns(&self, reading: Reading) -> Option<Vec<u8>> {
        let Reading { owner, vertices, first_vertex, indices, range, base } = reading;
        let vertices = &self.contents[vertices][first_vertex..];
        let order =
            indices.map_or_else(|| (0..vertices.len() as u8).collect(), |indices| self.contents[indices].clone());
        (base == 0 || (indices.is_some() && self.gl(owner).supports(Feature::BaseVertex))).then_some(())?;
        let order = range.map_or(Some(&order[..]), |[first, end]| order.get(first as usize..end as usize))?;
        order.iter().map(|index| vertices.get(usize::try_from(i32::from(*index) + base).ok()?).copied()).collect()
    }

    /// With no `green`, that channel is kept.
    fn paint(&mut self, model: &PassModel, columns: &[u8], texture: usize, green: Option<u8>) {
        let unclipped = columns.iter().filter(|column| usize::from(**column) < COLUMNS);
        let moved = unclipped.filter_map(|column| column.checked_add_signed(model.viewport_x)).map(usize::from);
        for column in moved.filter(|column| *column < COLUMNS && is_inside(model.scissor, *column)) {
            let pixel = &mut self.targets[model.target].1[column];
            *pixel = [self.contents[texture][1], green.unwrap_or(pixel[1])];
        }
    }

    fn draw(&mut self, model: &PassModel, at: usize, range: Option<[u32; 2]>, base: i32) -> Option<()> {
        let pipeline = model.pipeline?;
        let texture = model.texture?;
        let reading = self.reading(at, range, base);
        let columns = self.columns(reading).filter(|_| reading.owner == model.target % 2)?;
        self.paint(model, &columns, texture, (pipeline < 2).then_some(self.tints[pipeline]));
        self.stage.draws.update(|count| count + 1);
        let is_from_stream = self.streams.iter().any(|stream| stream.data == reading.vertices);
        self.stage.stream_draws.update(|count| count + u64::from(is_from_stream));
        Some(())
    }

    pub fn target(&self, at: usize) -> &Framebuffer {
        &self.targets[at].0
    }

    pub fn compare(&self) -> Result<(), Error> {
        for at in 0..OBJECTS {
            let vertices = &self.vertices[at];
            let indices = &self.indices[at];
            let texture = &self.textures[at];
            let (target, expected) = &self.targets[at];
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
