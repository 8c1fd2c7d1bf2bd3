//! Several ranges in one call.

use std::cell::Cell;
use std::ffi::c_void;

use super::Pass;
use super::draws::offset;
use crate::buffer::{DrawCommand, IndexedDrawCommand, IndirectBuffer};
use crate::catalog::{Feature, Id, Limit, tables};
use crate::error::{Error, Rule};
use crate::vertex::{CheckedDraw, Draw, IndexChecks, VertexArray};

impl Pass<'_> {
    /// Draws several ranges of a vertex array with one call. If any is wrong, none is drawn.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::MultiDraw`](crate::Feature::MultiDraw) or, for a base vertex,
    /// [`Feature::MultiDrawBaseVertex`](crate::Feature::MultiDrawBaseVertex); [`Rule::MultiDrawInstances`]; and as for
    /// [`draw_with`](Self::draw_with).
    #[doc(alias("glMultiDrawArrays", "glMultiDrawElements", "glMultiDrawElementsBaseVertex"))]
    pub fn multi_draw(&mut self, vertices: &VertexArray, draws: &[Draw]) -> Result<(), Error> {
        self.gl.require(Feature::MultiDraw)?;
        self.gl.check_limit(Limit::MaxDrawCount, draws.len())?;
        let draw_limits = self.prepare(vertices)?;
        let values = IndexChecks::Checked { restarts: self.restarts };
        let mut ranges = SPARE_RANGES.try_with(Cell::take).unwrap_or_default();
        let checked = draws.iter().try_for_each(|draw| {
            let call = vertices.check(&draw_limits, *draw, values)?;
            let is_instanced = call.instances != 1 || call.base_instance != 0;
            vertices.handle().check_rules([(is_instanced, Rule::MultiDrawInstances)])?;
            ranges.push(vertices, &call);
            Ok(())
        });
        // SAFETY: `prepare` passed, and so did the check of each range.
        let drawn = checked.and_then(|()| unsafe { self.draw_ranges(vertices, &ranges, draws) });
        ranges.clear();
        // While the thread exits, there is nowhere to keep them.
        _ = SPARE_RANGES.try_with(|spare| spare.set(ranges));
        drawn
    }

    /// # Safety
    ///
    /// `prepare` and `check` have just passed for this vertex array and each range, which are those of `draws`.
    unsafe fn draw_ranges(&mut self, vertices: &VertexArray, ranges: &Ranges, draws: &[Draw]) -> Result<(), Error> {
        self.context().require_needed([(ranges.has_bases(), Feature::MultiDrawBaseVertex)])?;
        // Mesa drops the whole call if its first range is empty. Leaving such ranges out changes only `gl_DrawID`.
        let empty_ranges = ranges.counts.iter().take_while(|count| **count == 0).count();
        let counts_draws = self.program.as_ref().is_some_and(|program| program.0.reads_draw_id);
        if empty_ranges > 0 && counts_draws && self.gl.has(Id::MultiDrawIndirect) && self.gl.has(Id::IndirectDraws) {
            let draw_limits = vertices.measured();
            let calls = draws.iter().map(|draw| vertices.check(&draw_limits, *draw, IndexChecks::Trusted));
            return self.draw_as_commands(vertices, &calls.collect::<Result<Vec<_>, _>>()?);
        }
        let skipped = if counts_draws { 0 } else { empty_ranges };
        // SAFETY: the caller makes the same promise.
        unsafe { self.issue_multi(vertices, ranges, skipped) }
    }

    #[cold]
    fn draw_as_commands(&mut self, vertices: &VertexArray, calls: &[CheckedDraw]) -> Result<(), Error> {
        if vertices.indices.is_some() {
            let command = |&CheckedDraw { first, count, instances, base_vertex, base_instance }| IndexedDrawCommand {
                first,
                count,
                instances,
                base_vertex,
                base_instance,
            };
            let commands: Vec<_> = calls.iter().map(command).collect();
            self.draw_indirect(vertices, &IndirectBuffer::new(self.context(), &commands)?, ..)
        } else {
            let command = |&CheckedDraw { first, count, instances, base_instance, .. }| DrawCommand {
                first,
                count,
                instances,
                base_instance,
            };
            let commands: Vec<_> = calls.iter().map(command).collect();
            self.draw_indirect(vertices, &IndirectBuffer::new(self.context(), &commands)?, ..)
        }
    }

    /// Draws all but the first `skipped` ranges.
    ///
    /// # Safety
    ///
    /// `prepare` has just passed for this vertex array, and each range is one that `check` passes.
    pub(super) unsafe fn issue_multi(
        &self,
        vertices: &VertexArray,
        ranges: &Ranges,
        skipped: usize,
    ) -> Result<(), Error> {
        let multi = self.gl.table::<tables::MultiDraw>()?;
        let counts = &ranges.counts[skipped..];
        let len = counts.len() as i32;
        if counts.is_empty() {
            return Ok(());
        }
        let Some(indices) = vertices.indices.as_deref() else {
            // SAFETY: both lists have `len` entries, and the caller checked each range.
            unsafe { (multi.MultiDrawArrays)(self.mode, ranges.firsts[skipped..].as_ptr(), counts.as_ptr(), len) };
            return Ok(());
        };
        let offsets = ranges.offsets[skipped..].as_ptr();
        // SAFETY: every list has `len` entries, the caller checked each range, and the offsets are into the bound indices.
        unsafe {
            if ranges.has_bases() {
                let draw = self.gl.table::<tables::MultiDrawBaseVertex>()?.MultiDrawElementsBaseVertex;
                draw(self.mode, counts.as_ptr(), indices.gl_type, offsets, len, ranges.bases[skipped..].as_ptr());
            } else {
                (multi.MultiDrawElements)(self.mode, counts.as_ptr(), indices.gl_type, offsets, len);
            }
        }
        Ok(())
    }
}

/// The arguments of a multi-draw, as GL takes them.
#[derive(Default)]
pub(super) struct Ranges {
    counts: Vec<i32>,
    /// Without indices.
    firsts: Vec<i32>,
    /// With them.
    offsets: Vec<*const c_void>,
    bases: Vec<i32>,
}

impl Ranges {
    #[inline]
    pub fn push(&mut self, vertices: &VertexArray, call: &CheckedDraw) {
        self.counts.push(call.count as i32);
        match vertices.indices.as_deref() {
            Some(indices) => {
                self.offsets.push(offset(indices, call));
                self.bases.push(call.base_vertex);
            }
            None => self.firsts.push(call.first as i32),
        }
    }

    pub fn clear(&mut self) {
        self.counts.clear();
        self.firsts.clear();
        self.offsets.clear();
        self.bases.clear();
    }

    pub fn has_bases(&self) -> bool {
        self.bases.iter().any(|base| *base != 0)
    }
}

thread_local! {
    /// Empty lists, whose memory the next multi-draw takes.
    static SPARE_RANGES: Cell<Ranges> = Cell::default();
}
