//! Direct draws.

use std::ffi::c_void;

use gl_sys::gl::{self, types::GLenum};

use super::Pass;
use super::ordering::Order;
use super::run::READY_ONCE;
use crate::buffer::Indices;
use crate::catalog::{Feature, Id, tables};
use crate::context::{Serial, is_uninterrupted};
use crate::error::{Error, Rule};
use crate::query::Query;
use crate::vertex::{CheckedDraw, Draw, DrawLimits, FullDraw, IndexChecks, VertexArray};

impl Pass<'_> {
    /// Draws all of a vertex array: every index, or every vertex where it has no indices, for every instance.
    ///
    /// # Errors
    ///
    /// As for [`draw_with`](Self::draw_with).
    #[doc(alias("glDrawArrays", "glDrawElements", "glBindVertexArray"))]
    #[inline(always)]
    pub fn draw(&mut self, vertices: &VertexArray) -> Result<(), Error> {
        self.bind_array(vertices)?;
        // SAFETY: `bind_array` passed, so `whole` has passed every check since any buffer last changed.
        unsafe {
            match vertices.draw_limits.get().full_draw {
                FullDraw::Indices(count, kind) => (self.drawing.DrawElements)(self.mode, count, kind, std::ptr::null()),
                FullDraw::Vertices(count) => (self.drawing.DrawArrays)(self.mode, 0, count),
                FullDraw::Unknown => return self.check_and_issue(vertices, Draw::all()),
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
    #[doc(alias("glDrawArrays", "glDrawElements", "glDrawRangeElements"))]
    #[inline(always)]
    pub fn draw_with(&mut self, vertices: &VertexArray, draw: impl Into<Draw>) -> Result<(), Error> {
        let draw = draw.into();
        self.bind_array(vertices)?;
        match vertices.check_quickly(draw) {
            // SAFETY: `bind_array` and `check_quickly` passed, and the latter passes only one instance of no buffer.
            Some(call) => unsafe { self.issue_single(vertices, call) },
            None => self.check_and_issue(vertices, draw.copied()),
        }
    }

    /// Draws as [`draw_with`](Self::draw_with) does, without checking the values of the indices, such as those that the
    /// GPU wrote.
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
        let call = vertices.check(&self.prepare(vertices)?, draw, IndexChecks::Trusted)?;
        // SAFETY: the ranges were checked, and the caller vouches for the values.
        unsafe { self.issue(vertices, call) }
    }

    /// Draws only if any sample passed an occlusion query, or if a capture overflowed. The CPU does not wait for the answer.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::ConditionalRendering`],
    /// [`Rule::QueryKind`], [`Rule::QueryEmpty`], [`Rule::QueryActive`], and as for [`draw_with`](Self::draw_with).
    #[doc(alias("glBeginConditionalRender", "glEndConditionalRender"))]
    pub fn draw_if(&mut self, query: &Query, vertices: &VertexArray, draw: impl Into<Draw>) -> Result<(), Error> {
        self.draw_on_condition(query, gl::QUERY_WAIT, vertices, draw.into())
    }

    /// Draws only where [`draw_if`](Self::draw_if) would not.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::InvertedConditions`], and as for `draw_if`.
    #[doc(alias = "GL_QUERY_WAIT_INVERTED")]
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

    /// `bind_array` has just passed.
    #[inline(never)]
    fn check_and_issue(&mut self, vertices: &VertexArray, draw: Draw) -> Result<(), Error> {
        let call = vertices.check(&vertices.measured(), draw, IndexChecks::Checked { restarts: self.restarts })?;
        // SAFETY: `bind_array` passed, and so did `check`.
        unsafe { self.issue(vertices, call) }
    }

    /// On success the context is current, and the vertex array is bound.
    #[inline(always)]
    pub(super) fn check_draw(&mut self, vertices: &VertexArray, draw: Draw) -> Result<CheckedDraw, Error> {
        let draw_limits = self.prepare(vertices)?;
        vertices.check(&draw_limits, draw, IndexChecks::Checked { restarts: self.restarts })
    }

    /// As `bind_array`, and says how far a draw may reach.
    #[inline]
    pub(super) fn prepare(&mut self, vertices: &VertexArray) -> Result<DrawLimits, Error> {
        self.bind_array(vertices).map(|()| vertices.measured())
    }

    /// Checks all but the ranges, and binds the vertex array. On success the context is current.
    #[inline(always)]
    pub(super) fn bind_array(&mut self, vertices: &VertexArray) -> Result<(), Error> {
        let epoch = self.gl.state().buffer_epoch.get();
        if is_uninterrupted(self.serial) && self.ready_epoch == epoch {
            if self.ready_array == vertices.handle().serial() {
                return Ok(());
            }
        } else if is_uninterrupted(self.serial) && self.resources.need_no_check(epoch) {
            self.ready_epoch = epoch;
        } else {
            self.ready_array = Serial::NONE;
            self.get_ready()?;
        }
        self.ready_array = vertices.handle().serial();
        let known = vertices.draw_limits.get();
        // A signature belongs to one context, so this also proves that the vertex array is ours.
        if known.signature != self.signature || known.buffer_epoch != self.ready_epoch {
            self.refresh(vertices)?;
        }
        let draw_limits = vertices.draw_limits.get();
        self.gl.bind_vertex_array(draw_limits.serial, draw_limits.name)?;
        if self.restarts {
            self.choose_restart_index(vertices);
        }
        Ok(())
    }

    #[cold]
    fn refresh(&mut self, vertices: &VertexArray) -> Result<(), Error> {
        // This may fail, or give limits that serve one draw.
        self.ready_array = Serial::NONE;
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
        self.ensure_state()?;
        let epoch = self.gl.state().buffer_epoch.get();
        if self.resources.need_no_check(epoch) {
            self.ready_epoch = epoch;
            return Ok(());
        }
        let program = self.program.as_ref().ok_or(Rule::NoPipeline)?;
        if program.work_group_size().is_some() {
            return Err(program.handle().breaks(Rule::NotGraphics));
        }
        let is_ordered_each_time = (program.0.writes && self.order == Order::Automatic) || self.reads_target;
        self.check_resources()?;
        if self.reads_target
            && let Some(pipeline) = &self.pipeline
        {
            pipeline.0.raster.place_target_barrier(self.gl);
        }
        let epoch = self.gl.state().buffer_epoch.get();
        self.resources.note_check(epoch);
        self.ready_epoch = if is_ordered_each_time { READY_ONCE } else { epoch };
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
    pub(super) unsafe fn issue(&self, vertices: &VertexArray, call: CheckedDraw) -> Result<(), Error> {
        // SAFETY: the caller makes the same promise.
        unsafe {
            if call.instances == vertices.plain_instances && call.base_instance == 0 {
                self.issue_single(vertices, call)
            } else {
                self.issue_instanced(vertices, call)
            }
        }
    }

    /// # Safety
    ///
    /// As for `issue`, and a call with no count of instances stands for this one.
    #[inline(always)]
    unsafe fn issue_single(&self, vertices: &VertexArray, call: CheckedDraw) -> Result<(), Error> {
        let count = call.count as i32;
        // SAFETY: the caller vouches for the ranges, and an offset is into the vertex array's index buffer.
        unsafe {
            match vertices.indices.as_deref() {
                None => (self.drawing.DrawArrays)(self.mode, call.first as i32, count),
                Some(indices) if call.base_vertex == 0 => {
                    (self.drawing.DrawElements)(self.mode, count, indices.gl_type, offset(indices, &call));
                }
                Some(indices) => {
                    let draw = self.gl.table::<tables::BaseVertex>()?.DrawElementsBaseVertex;
                    draw(self.mode, count, indices.gl_type, offset(indices, &call), call.base_vertex);
                }
            }
        }
        Ok(())
    }

    /// # Safety
    ///
    /// As for `issue`.
    #[inline(never)]
    unsafe fn issue_instanced(&self, vertices: &VertexArray, call: CheckedDraw) -> Result<(), Error> {
        let gl = self.gl;
        let mode = self.mode;
        let CheckedDraw { base_vertex, base_instance, .. } = call;
        let first = call.first as i32;
        let count = call.count as i32;
        let instances = call.instances as i32;
        let indices = vertices.indices.as_deref().map(|indices| (indices.gl_type, offset(indices, &call)));
        // A program that has inputs was checked when they were wired.
        if !gl.has(Id::InstanceOnlyInputs) && self.program.as_ref().is_some_and(|program| program.inputs().is_empty()) {
            gl.require(Feature::InstanceOnlyInputs)?;
        }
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
pub(super) fn offset(indices: &Indices, call: &CheckedDraw) -> *const c_void {
    std::ptr::without_provenance((call.first as usize) << indices.shift)
}
