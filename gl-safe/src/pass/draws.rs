//! Direct draws.

use std::ffi::c_void;

use gl_sys::gl::{self, types::GLenum};

use super::Pass;
use super::ordering::Order;
use super::run::READY_ONCE;
use crate::buffer::Indices;
use crate::capabilities::{Feature, Id, tables};
use crate::context::is_uninterrupted;
use crate::error::{Error, Rule};
use crate::query::Query;
use crate::vertex::{Call, Draw, Reach, Values, VertexArray, Whole};

impl Pass<'_> {
    /// Draws all of a vertex array: every index, or every vertex where it has no indices, for every instance.
    ///
    /// # Errors
    ///
    /// As for [`draw_with`](Self::draw_with).
    #[inline(always)]
    pub fn draw(&mut self, vertices: &VertexArray) -> Result<(), Error> {
        self.prepare(vertices)?;
        // SAFETY: `prepare` passed, so `whole` has passed every check since any buffer last changed.
        unsafe {
            match vertices.reach.get().whole {
                Whole::Indices(count, kind) => (self.drawing.DrawElements)(self.mode, count, kind, std::ptr::null()),
                Whole::Vertices(count) => (self.drawing.DrawArrays)(self.mode, 0, count),
                Whole::Unknown => return self.draw_all(vertices),
            }
        }
        Ok(())
    }

    /// Draws a range or a [`Draw`] of a vertex array. Every vertex, instance and index that it would read is checked.
    ///
    /// # Errors
    ///
    /// - [`Error::OutOfRange`], [`Error::IndexOutOfRange`] and [`Rule::UnverifiedIndices`].
    /// - [`Error::Unbound`] for a texture, image or block, [`Rule::Subroutine`], [`Rule::NoPipeline`] and [`Rule::BufferMapped`].
    /// - [`Error::MissingAttribute`] or [`Error::TypeMismatch`] if the buffers do not fit the program.
    /// - [`Error::Unsupported`] for instances or a base, and [`Error::WrongContext`].
    #[inline(always)]
    pub fn draw_with(&mut self, vertices: &VertexArray, draw: impl Into<Draw>) -> Result<(), Error> {
        let call = self.check_draw(vertices, draw.into())?;
        // SAFETY: `check_draw` passed.
        unsafe { self.issue(vertices, call) }
    }

    /// As [`draw_with`](Self::draw_with), without checking the values of the indices, such as those that the GPU wrote.
    ///
    /// # Errors
    ///
    /// The other errors of `draw_with`.
    ///
    /// # Safety
    ///
    /// Each index of the range, with the base vertex added, names a vertex that every buffer has, or restarts a primitive.
    pub unsafe fn draw_unchecked(&mut self, vertices: &VertexArray, draw: impl Into<Draw>) -> Result<(), Error> {
        let draw = draw.into();
        let call = vertices.check(&self.prepare(vertices)?, draw, Values::Trusted)?;
        // SAFETY: the ranges were checked, and the caller vouches for the values.
        unsafe { self.issue(vertices, call) }
    }

    /// Draws only if any sample passed an occlusion query, or if a capture overflowed. The CPU does not wait for the answer.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::ConditionalRendering`],
    /// [`Rule::QueryKind`], [`Rule::QueryEmpty`], [`Rule::QueryActive`], and as for [`draw_with`](Self::draw_with).
    pub fn draw_if(&mut self, query: &Query, vertices: &VertexArray, draw: impl Into<Draw>) -> Result<(), Error> {
        self.draw_on_condition(query, gl::QUERY_WAIT, vertices, draw.into())
    }

    /// Draws only where [`draw_if`](Self::draw_if) would not.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::InvertedConditions`], and as for `draw_if`.
    pub fn draw_unless(&mut self, query: &Query, vertices: &VertexArray, draw: impl Into<Draw>) -> Result<(), Error> {
        self.gl.require(Feature::InvertedConditions)?;
        self.draw_on_condition(query, gl::QUERY_WAIT_INVERTED, vertices, draw.into())
    }

    fn draw_on_condition(
        &mut self,
        query: &Query,
        mode: GLenum,
        vertices: &VertexArray,
        draw: Draw,
    ) -> Result<(), Error> {
        let conditions = self.gl.table::<tables::ConditionalRendering>()?;
        let query = query.as_condition(self.context())?;
        let call = self.check_draw(vertices, draw)?;
        // SAFETY: `check_draw` passed, and the query is this context's.
        unsafe {
            (conditions.BeginConditionalRender)(query, mode);
            let drawn = self.issue(vertices, call);
            (conditions.EndConditionalRender)();
            drawn
        }
    }

    #[inline(never)]
    fn draw_all(&mut self, vertices: &VertexArray) -> Result<(), Error> {
        self.draw_with(vertices, Draw::all())
    }

    /// On success the context is current, and the vertex array is bound.
    #[inline(always)]
    pub(super) fn check_draw(&mut self, vertices: &VertexArray, draw: Draw) -> Result<Call, Error> {
        let reach = self.prepare(vertices)?;
        vertices.check(&reach, draw, Values::Checked { restarts: self.restarts })
    }

    /// Checks all but the ranges, and binds the vertex array.
    #[inline(always)]
    pub(super) fn prepare(&mut self, vertices: &VertexArray) -> Result<Reach, Error> {
        let state = self.gl.state();
        if !is_uninterrupted(self.serial) || self.ready_epoch != state.buffer_epoch.get() {
            if is_uninterrupted(self.serial) && self.resources.need_no_check() {
                self.ready_epoch = state.buffer_epoch.get();
            } else {
                self.get_ready()?;
            }
        }
        let known = vertices.reach.get();
        // A signature belongs to one context, so this also proves that the vertex array is ours.
        if known.signature != self.signature || known.buffer_epoch != self.ready_epoch {
            self.refresh(vertices)?;
        }
        let reach = vertices.reach.get();
        self.gl.bind_vertex_array(reach.serial, reach.name)?;
        if self.restarts {
            self.choose_restart_index(vertices);
        }
        Ok(reach)
    }

    #[cold]
    fn refresh(&mut self, vertices: &VertexArray) -> Result<(), Error> {
        if let Some(view) = vertices.stale_view() {
            view.catch_up()?;
            self.get_ready()?;
        }
        vertices.refresh(self.gl, self.program.as_ref().ok_or(Rule::NoPipeline)?)?;
        // Filling a buffer of the vertex array's own may have unbound textures.
        if is_uninterrupted(self.serial) { Ok(()) } else { self.get_ready() }
    }

    #[inline(never)]
    fn get_ready(&mut self) -> Result<(), Error> {
        self.require_target()?;
        let program = self.program.as_ref().ok_or(Rule::NoPipeline)?;
        if program.work_group_size().is_some() {
            return Err(program.handle().breaks(Rule::NotGraphics));
        }
        let is_ordered_each_time = (program.0.writes && self.order == Order::Automatic) || self.reads_target;
        self.check_resources()?;
        self.pipeline.iter().filter(|_| self.reads_target).for_each(|it| it.0.raster.place_target_barrier(self.gl));
        self.ready_epoch = if is_ordered_each_time { READY_ONCE } else { self.gl.state().buffer_epoch.get() };
        Ok(())
    }

    #[inline(never)]
    fn choose_restart_index(&self, vertices: &VertexArray) {
        let chosen = self.gl.optional::<tables::ChosenRestartIndex>().filter(|_| !self.gl.has(Id::FixedRestartIndex));
        if let Some(chosen) = chosen {
            // SAFETY: it takes no pointer.
            unsafe {
                (chosen.PrimitiveRestartIndex)(vertices.indices.as_deref().map_or(u32::MAX, Indices::restart_index))
            };
        }
    }

    /// # Safety
    ///
    /// `prepare` and `check` have just passed for this vertex array and this call.
    #[inline(always)]
    pub(super) unsafe fn issue(&self, vertices: &VertexArray, call: Call) -> Result<(), Error> {
        // SAFETY: the caller makes the same promise, and an offset is into the vertex array's index buffer.
        unsafe {
            match vertices.indices.as_deref() {
                indices
                    if call.instances != vertices.plain_instances
                        || call.base_vertex != 0
                        || call.base_instance != 0 =>
                {
                    return self.issue_extended(vertices, indices, call);
                }
                Some(indices) => {
                    (self.drawing.DrawElements)(self.mode, call.count as i32, indices.gl_type, offset(indices, &call))
                }
                None => (self.drawing.DrawArrays)(self.mode, call.first as i32, call.count as i32),
            }
        }
        Ok(())
    }

    #[inline(never)]
    unsafe fn issue_extended(
        &self,
        vertices: &VertexArray,
        indices: Option<&Indices>,
        call: Call,
    ) -> Result<(), Error> {
        let (gl, mode, Call { base_vertex, base_instance, .. }) = (self.gl, self.mode, call);
        let (first, count, instances) = (call.first as i32, call.count as i32, call.instances as i32);
        let indices = indices.map(|indices| (indices.gl_type, offset(indices, &call)));
        // SAFETY: as for `issue`.
        unsafe {
            match (indices, base_vertex, base_instance) {
                (None, _, 0) => (gl.table::<tables::Instancing>()?.DrawArraysInstanced)(mode, first, count, instances),
                (None, ..) => (gl.table::<tables::BaseInstance>()?.DrawArraysInstancedBaseInstance)(
                    mode,
                    first,
                    count,
                    instances,
                    base_instance,
                ),
                (Some((kind, at)), 0, 0) => {
                    (gl.table::<tables::Instancing>()?.DrawElementsInstanced)(mode, count, kind, at, instances)
                }
                (Some((kind, at)), _, 0) if call.instances == vertices.plain_instances => {
                    (gl.table::<tables::BaseVertex>()?.DrawElementsBaseVertex)(mode, count, kind, at, base_vertex)
                }
                (Some((kind, at)), _, 0) => {
                    (gl.table::<tables::InstancedBaseVertex>()?.DrawElementsInstancedBaseVertex)(
                        mode,
                        count,
                        kind,
                        at,
                        instances,
                        base_vertex,
                    );
                }
                (Some((kind, at)), ..) => {
                    let draw = gl.table::<tables::BaseInstance>()?.DrawElementsInstancedBaseVertexBaseInstance;
                    draw(mode, count, kind, at, instances, base_vertex, base_instance);
                }
            }
        }
        Ok(())
    }
}

#[inline]
pub(super) fn offset(indices: &Indices, call: &Call) -> *const c_void {
    std::ptr::without_provenance((call.first as usize) << indices.shift)
}
