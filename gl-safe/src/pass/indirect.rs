//! Draws whose commands lie in a buffer.

use std::ops::{Range, RangeBounds};

use gl_sys::gl;

use super::Pass;
use crate::buffer::{BufferSlice, DrawCommand, IndexedDrawCommand, IndirectBuffer, IndirectCommand};
use crate::catalog::{Feature, Workarounds, tables};
use crate::error::{Error, Rule};
use crate::vertex::{Draw, DrawLimits, IndexChecks, VertexArray};

/// A command that draws: [`DrawCommand`] for a vertex array without indices, and [`IndexedDrawCommand`] for one with them.
pub trait IndirectDraw: IndirectCommand {
    #[doc(hidden)]
    const IS_INDEXED: bool;

    /// The direct draw that does the same.
    #[doc(hidden)]
    fn to_draw(&self) -> Draw;
}

impl IndirectDraw for DrawCommand {
    const IS_INDEXED: bool = false;

    fn to_draw(&self) -> Draw {
        Draw::range(self.first..self.first.saturating_add(self.count))
            .instances(self.instances)
            .base_instance(self.base_instance)
    }
}

impl IndirectDraw for IndexedDrawCommand {
    const IS_INDEXED: bool = true;

    fn to_draw(&self) -> Draw {
        let Self { count, instances, first, base_vertex, base_instance } = *self;
        DrawCommand { count, instances, first, base_instance }.to_draw().base_vertex(base_vertex)
    }
}

impl Pass<'_> {
    /// Draws a range of commands that the CPU wrote, each checked as a direct draw is. If any is wrong, none is drawn.
    ///
    /// It is one call where there is [`Feature::MultiDrawIndirect`], and otherwise one for each command.
    ///
    /// # Errors
    ///
    /// [`Rule::UnverifiedCommands`], [`Rule::NeedsIndices`], [`Rule::HasIndices`], and as for [`draw_with`](Self::draw_with).
    #[doc(alias("glDrawArraysIndirect", "glDrawElementsIndirect", "glMultiDrawArraysIndirect"))]
    #[doc(alias = "glMultiDrawElementsIndirect")]
    pub fn draw_indirect<C: IndirectDraw>(
        &mut self,
        vertices: &VertexArray,
        commands: &IndirectBuffer<C>,
        range: impl RangeBounds<usize>,
    ) -> Result<(), Error> {
        let range = self.locate_commands(vertices, commands, range)?;
        let draw_limits = self.check_commands(vertices, commands, range.clone())?;
        let values = IndexChecks::Checked { restarts: self.restarts };
        if C::IS_INDEXED && self.context().capabilities().needs(Workarounds::AVOID_INDEXED_INDIRECT_DRAWS) {
            return commands.verified(range)?.iter().try_for_each(|command| {
                let call = vertices.check(&draw_limits, command.to_draw(), values)?;
                // SAFETY: `prepare` passed, and so did this call.
                unsafe { self.issue(vertices, call) }
            });
        }
        // SAFETY: `prepare` passed, and so did each command.
        unsafe { self.issue_indirect(vertices, commands, range) }
    }

    /// Draws as [`draw_indirect`](Self::draw_indirect) does, without checking the commands, such as those that the GPU
    /// wrote.
    ///
    /// # Errors
    ///
    /// The other errors of `draw_indirect`.
    ///
    /// # Safety
    ///
    /// Each command is one that `draw_indirect` would accept. Robust access is not enough.
    pub unsafe fn draw_indirect_unchecked<C: IndirectDraw>(
        &mut self,
        vertices: &VertexArray,
        commands: &IndirectBuffer<C>,
        range: impl RangeBounds<usize>,
    ) -> Result<(), Error> {
        let range = self.locate_commands(vertices, commands, range)?;
        self.prepare(vertices)?;
        // SAFETY: `prepare` passed, and the caller vouches for the commands.
        unsafe { self.issue_indirect(vertices, commands, range) }
    }

    /// Draws as [`draw_indirect`](Self::draw_indirect) does, but only as many of the range's first commands as the
    /// `u32` at the start of `count` says. The GPU may have written that, since a larger one draws the range and no
    /// more.
    ///
    /// # Errors
    ///
    /// Those of `draw_indirect`, [`Error::Unsupported`] without [`Feature::IndirectCount`], and [`Error::SizeMismatch`] or
    /// [`Rule::RangeAlignment`] for the count.
    #[doc(alias("glMultiDrawArraysIndirectCount", "glMultiDrawElementsIndirectCount"))]
    pub fn draw_indirect_counted<C: IndirectDraw>(
        &mut self,
        vertices: &VertexArray,
        commands: &IndirectBuffer<C>,
        range: impl RangeBounds<usize>,
        count: impl Into<BufferSlice>,
    ) -> Result<(), Error> {
        let count = count.into();
        let range = self.locate_commands(vertices, commands, range)?;
        self.check_commands(vertices, commands, range.clone())?;
        // SAFETY: `prepare` passed, and so did each command.
        unsafe { self.issue_counted(vertices, commands, range, &count) }
    }

    /// Draws as [`draw_indirect_counted`](Self::draw_indirect_counted) does, without checking the commands.
    ///
    /// # Errors
    ///
    /// The other errors of `draw_indirect_counted`.
    ///
    /// # Safety
    ///
    /// Each command that is drawn is one that `draw_indirect` would accept. Robust access is not enough.
    pub unsafe fn draw_indirect_counted_unchecked<C: IndirectDraw>(
        &mut self,
        vertices: &VertexArray,
        commands: &IndirectBuffer<C>,
        range: impl RangeBounds<usize>,
        count: impl Into<BufferSlice>,
    ) -> Result<(), Error> {
        let count = count.into();
        let range = self.locate_commands(vertices, commands, range)?;
        self.prepare(vertices)?;
        // SAFETY: `prepare` passed, and the caller vouches for the commands.
        unsafe { self.issue_counted(vertices, commands, range, &count) }
    }

    /// On success the context is current, and the vertex array is bound.
    fn check_commands<C: IndirectDraw>(
        &mut self,
        vertices: &VertexArray,
        commands: &IndirectBuffer<C>,
        range: Range<usize>,
    ) -> Result<DrawLimits, Error> {
        let draw_limits = self.prepare(vertices)?;
        let values = IndexChecks::Checked { restarts: self.restarts };
        for command in commands.verified(range)?.iter() {
            if vertices.check(&draw_limits, command.to_draw(), values)?.base_instance != 0 {
                self.gl.require(Feature::BaseInstance)?;
            }
        }
        Ok(draw_limits)
    }

    /// # Safety
    ///
    /// `prepare` has just passed, the range exists, and each command that is drawn is valid.
    unsafe fn issue_counted<C: IndirectDraw>(
        &self,
        vertices: &VertexArray,
        commands: &IndirectBuffer<C>,
        range: Range<usize>,
        count: &BufferSlice,
    ) -> Result<(), Error> {
        let counted = self.gl.table::<tables::IndirectCount>()?;
        let bind = self.gl.table::<tables::Buffers>()?.BindBuffer;
        count.check_usable(self.context(), size_of::<u32>())?;
        count.check_holds("the number of draws", size_of::<u32>())?;
        if range.is_empty() {
            return Ok(());
        }
        let first = std::ptr::without_provenance(range.start * size_of::<C>());
        let count_at = count.offset() as isize;
        let most = range.len() as i32;
        // SAFETY: both buffers are bound, so both places are offsets into them, which were checked against their lengths.
        unsafe {
            bind(gl::DRAW_INDIRECT_BUFFER, commands.store().handle.name());
            bind(gl::PARAMETER_BUFFER, count.store.handle.name());
            match vertices.indices.as_deref() {
                Some(indices) => {
                    (counted.MultiDrawElementsIndirectCount)(self.mode, indices.gl_type, first, count_at, most, 0)
                }
                None => (counted.MultiDrawArraysIndirectCount)(self.mode, first, count_at, most, 0),
            }
            // The baseline holds it unbound.
            bind(gl::PARAMETER_BUFFER, 0);
        }
        Ok(())
    }

    fn locate_commands<C: IndirectDraw>(
        &self,
        vertices: &VertexArray,
        commands: &IndirectBuffer<C>,
        range: impl RangeBounds<usize>,
    ) -> Result<Range<usize>, Error> {
        let has_indices = vertices.indices.is_some();
        vertices.handle().check_rules([
            (C::IS_INDEXED && !has_indices, Rule::NeedsIndices),
            (!C::IS_INDEXED && has_indices, Rule::HasIndices),
        ])?;
        commands.store().handle.check_owner(self.context())?;
        commands.store().elements::<C>(range)
    }

    unsafe fn issue_indirect<C: IndirectDraw>(
        &self,
        vertices: &VertexArray,
        commands: &IndirectBuffer<C>,
        range: Range<usize>,
    ) -> Result<(), Error> {
        let single = self.gl.table::<tables::IndirectDraws>()?;
        let at = |index: usize| std::ptr::without_provenance(index * size_of::<C>());
        let mode = self.mode;
        let index_type = vertices.indices.as_ref().map(|indices| indices.gl_type);
        let count = range.len() as i32;
        // SAFETY: the buffer is bound, so each pointer is an offset into it, and the range was checked against its length.
        unsafe {
            (self.gl.table::<tables::Buffers>()?.BindBuffer)(gl::DRAW_INDIRECT_BUFFER, commands.store().handle.name());
            match (self.gl.optional::<tables::MultiDrawIndirect>().filter(|_| count > 1), index_type) {
                (Some(multi), Some(kind)) => (multi.MultiDrawElementsIndirect)(mode, kind, at(range.start), count, 0),
                (Some(multi), None) => (multi.MultiDrawArraysIndirect)(mode, at(range.start), count, 0),
                (None, Some(kind)) => range.for_each(|index| (single.DrawElementsIndirect)(mode, kind, at(index))),
                (None, None) => range.for_each(|index| (single.DrawArraysIndirect)(mode, at(index))),
            }
        }
        Ok(())
    }
}
