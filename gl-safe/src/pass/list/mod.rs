//! Draw lists.
//!
//! `states` records what each draw is drawn with, and `draws` the draws. `plan` parts them into batches and checks
//! those, `batch` merges the draws of each, and `replay` issues the result. `mirror` keeps the buffers that the GPU reads.

mod batch;
mod draws;
mod mirror;
mod numbers;
mod plan;
mod replay;
mod states;

use std::fmt;

pub use draws::DrawId;

use self::draws::Draws;
use self::plan::Plan;
use self::states::{Setting, States};
use super::Pass;
use crate::block::{Block, Layout, Rules, UniformBuffer, Writer};
use crate::buffer::BufferSlice;
use crate::context::Context;
use crate::error::Error;
use crate::pipeline::Pipeline;
use crate::program::{StorageBlockSlot, TextureSlot, Uniform, UniformBlockSlot, UniformValue};
use crate::texture::{Sampler, Texture};
use crate::vertex::{Draw, VertexArray};

/// Draws that are recorded and checked once, and replayed with [`Pass::draw_list`]. Each has a `T` for its shader to read.
///
/// Record it as you would draw in a pass. It keeps alive what it is given, and a replay sees what those buffers and textures
/// hold by then. Neighbours with the same state and the same [`VertexArray`] are merged into instances and multi-draws, so
/// keep many meshes in shared buffers, and [sort](Self::sort_by_state) the list if the order does not matter.
///
/// ```
/// use gl_safe::*;
///
/// #[derive(Block)]
/// struct Object {
///     offset: [f32; 2],
/// }
///
/// # let gl = Context::headless()?;
/// let vertex = "in vec2 position;
///     PER_DRAW_DATA;
///     void main() { gl_Position = vec4(position + per_draw.offset, 0.0, 1.0); }";
/// let fragment = "out vec4 color; void main() { color = vec4(1.0); }";
/// let vertex = Source::new(vertex).portable().per_draw::<Object>();
/// let program = Program::from_sources(&gl, vertex, Source::new(fragment).portable())?;
/// let corners = Buffer::new(&gl, &[[0.0f32, -3.0], [1.0, 0.0], [0.0, 3.0]])?;
/// let triangle = VertexArray::builder(&program).attribute("position", &corners).build()?;
///
/// let mut list = DrawList::with_data(&gl)?;
/// list.set_pipeline(&Pipeline::builder(&program).build()?)?;
/// let left = list.draw(&triangle, .., &Object { offset: [-1.0, 0.0] })?;
/// let right = list.draw(&triangle, .., &Object { offset: [5.0, 0.0] })?;
///
/// list.set_visible(left, false)?;
/// list.set_data(right, &Object { offset: [0.0, 0.0] })?;
/// let target = Framebuffer::offscreen(&gl, 2, 1)?;
/// target.render(|pass| pass.draw_list(&mut list))?;
/// assert_eq!(target.read_image()?.pixels(), [[0; 4], [255; 4]]);
/// # Ok::<(), Error>(())
/// ```
pub struct DrawList<T = ()> {
    states: States,
    draws: Draws,
    /// It is made by the first replay after the draws or their order have changed.
    plan: Option<Plan>,
    encode: fn(&T, Writer<'_>),
}

impl DrawList {
    /// Makes an empty list whose draws have no data of their own. Give `&()` for that.
    pub fn new(context: &Context) -> Self {
        Self { states: States::new(context), draws: Draws::new(context, None), plan: None, encode: |(), _| () }
    }
}

impl<T: Block> DrawList<T> {
    /// Makes an empty list with a `T` for each draw, which a shader reads through
    /// [`Source::per_draw`](crate::Source::per_draw). Programs that read no data can be in it too.
    ///
    /// # Errors
    ///
    /// [`Rule::RuntimeArray`](crate::Rule::RuntimeArray) if `T` has a `Vec`.
    pub fn with_data(context: &Context) -> Result<Self, Error> {
        let layout = Layout::of_block::<T>(Rules::Std140)?;
        Ok(Self {
            states: States::new(context),
            draws: Draws::new(context, Some(layout)),
            plan: None,
            encode: T::write,
        })
    }
}

impl<T> DrawList<T> {
    /// The context that owns the list.
    pub fn context(&self) -> &Context {
        self.states.context()
    }

    /// The number of draws, hidden ones included.
    pub fn len(&self) -> usize {
        self.draws.order().len()
    }

    /// Whether the list has no draw.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Removes everything that was recorded, and lets go of its objects.
    pub fn clear(&mut self) {
        self.plan = None;
        self.states = States::new(self.context());
        self.draws = Draws::new(self.context(), self.draws.layout().cloned());
    }

    /// Chooses the pipeline of the draws that follow. As in a pass, another program needs its textures and blocks set anew.
    ///
    /// # Errors
    ///
    /// [`Rule::PerDrawData`](crate::Rule::PerDrawData) if its program reads another type than `T`, and
    /// [`Error::WrongContext`].
    pub fn set_pipeline(&mut self, pipeline: &Pipeline) -> Result<(), Error> {
        self.states.set_pipeline(pipeline, self.draws.layout())
    }

    /// Gives a sampler uniform its texture for the draws that follow.
    ///
    /// # Errors
    ///
    /// As for [`Pass::set_texture`], but for those that depend on the target.
    pub fn set_texture(&mut self, slot: &TextureSlot, texture: &Texture, sampler: &Sampler) -> Result<(), Error> {
        self.states.set(Setting::texture(self.context(), slot, texture, sampler)?)
    }

    /// Gives a uniform block one of a buffer's blocks for the draws that follow. Write the buffer to change them all.
    ///
    /// # Errors
    ///
    /// As for [`Pass::set_uniform_block_at`].
    pub fn set_uniform_block<B: Block + 'static>(
        &mut self,
        slot: &UniformBlockSlot<B>,
        buffer: &UniformBuffer<B>,
        index: usize,
    ) -> Result<(), Error> {
        self.states.set(Setting::uniform_block(self.context(), slot, buffer.store(), buffer.range(index)?)?)
    }

    /// Gives a storage block a range of bytes for the draws that follow.
    ///
    /// # Errors
    ///
    /// [`Error::WrongContext`], [`Error::WrongProgram`] and [`Rule::NoPipeline`](crate::Rule::NoPipeline). The replay
    /// gives the other errors of [`Pass::set_storage_block_range`].
    pub fn set_storage_block<B: ?Sized + 'static>(
        &mut self,
        slot: &StorageBlockSlot<B>,
        range: impl Into<BufferSlice>,
    ) -> Result<(), Error> {
        self.states.set(Setting::storage_block(self.context(), slot, range.into())?)
    }

    /// Records the value of a uniform for the draws of its program that follow.
    ///
    /// A uniform that the list never sets keeps what a pass last gave it, so set one that changes with each frame there.
    ///
    /// # Errors
    ///
    /// As for [`Pass::set_uniform`].
    pub fn set_uniform<V: UniformValue + 'static>(&mut self, uniform: &Uniform<V>, value: V) -> Result<(), Error> {
        self.states.set(Setting::uniform(uniform, value))
    }

    /// Records a draw of a range or a [`Draw`] of a vertex array, with the state that has been set.
    ///
    /// # Errors
    ///
    /// As for [`Pass::draw_with`]. Nothing is recorded then.
    pub fn draw(&mut self, vertices: &VertexArray, draw: impl Into<Draw>, data: &T) -> Result<DrawId, Error> {
        let id = self.draws.record(&mut self.states, vertices, draw.into())?;
        self.plan = None;
        self.set_data(id, data).map(|()| id)
    }

    /// Puts the draws that have been recorded in the order that changes state least, and merges most.
    ///
    /// The picture stays the same only if it does not depend on their order, as with opaque draws that test depth.
    pub fn sort_by_state(&mut self) {
        self.plan = None;
        self.draws.sort(&self.states);
    }

    /// Replaces the data of one draw. The next replay uploads what has changed.
    ///
    /// # Errors
    ///
    /// [`Rule::UnknownDraw`](crate::Rule::UnknownDraw).
    pub fn set_data(&mut self, draw: DrawId, data: &T) -> Result<(), Error> {
        let index = self.draws.index_of(draw)?;
        if let Some(writer) = self.draws.row_writer(index) {
            (self.encode)(data, writer);
        }
        if let Some(plan) = &mut self.plan {
            plan.note_data(index, self.draws.row(index));
        }
        Ok(())
    }

    /// Hides one draw, or shows it again. The next replay then merges its neighbours anew.
    ///
    /// # Errors
    ///
    /// [`Rule::UnknownDraw`](crate::Rule::UnknownDraw).
    pub fn set_visible(&mut self, draw: DrawId, is_visible: bool) -> Result<(), Error> {
        let index = self.draws.index_of(draw)?;
        if self.draws.set_visible(index, is_visible)
            && let Some(plan) = &mut self.plan
        {
            plan.note_visibility(index);
        }
        Ok(())
    }
}

impl Pass<'_> {
    /// Replays a list, with the pass's viewport and scissor. The picture is that of its visible draws, one by one.
    ///
    /// It checks a draw again only if the length of one of its buffers, or its indices, may have changed. Afterwards, set
    /// a pipeline and its textures and blocks before you draw again.
    ///
    /// # Errors
    ///
    /// - [`Error::WrongContext`], and those of [`draw_with`](Self::draw_with) if a range is no longer valid. Nothing is drawn then.
    /// - Those of [`set_pipeline`](Self::set_pipeline) and [`set_texture`](Self::set_texture) that depend on the target,
    ///   and [`Rule::BufferMapped`](crate::Rule::BufferMapped). The draws before the one at fault have been drawn.
    pub fn draw_list<T>(&mut self, list: &mut DrawList<T>) -> Result<(), Error> {
        self.replay(&list.states, &list.draws, &mut list.plan)
    }
}

impl<T> fmt::Debug for DrawList<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DrawList").field("len", &self.len()).finish_non_exhaustive()
    }
}
