//! Several ranges in one call.

use super::Pass;
use super::draws::offset;
use crate::buffer::{DrawCommand, IndexedDrawCommand, IndirectBuffer};
use crate::capabilities::{Feature, Id, Limit, tables};
use crate::error::{Error, Rule};
use crate::vertex::{Call, Draw, Values, VertexArray};

impl Pass<'_> {
    /// Draws several ranges with one call. If any is wrong, none is drawn.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::MultiDraw`](crate::Feature::MultiDraw) or, for a base vertex,
    /// [`Feature::MultiDrawBaseVertex`](crate::Feature::MultiDrawBaseVertex); [`Rule::MultiDrawInstances`]; and as for
    /// [`draw_with`](Self::draw_with).
    pub fn multi_draw(&mut self, vertices: &VertexArray, draws: &[Draw]) -> Result<(), Error> {
        self.gl.require(Feature::MultiDraw)?;
        self.gl.check_limit(Limit::MaxDrawCount, draws.len())?;
        let reach = self.prepare(vertices)?;
        let values = Values::Checked { restarts: self.restarts };
        let calls = draws.iter().map(|draw| vertices.check(&reach, *draw, values)).collect::<Result<Vec<_>, _>>()?;
        let is_instanced = calls.iter().any(|call| call.instances != 1 || call.base_instance != 0);
        vertices.handle().check_rules([(is_instanced, Rule::MultiDrawInstances)])?;
        let has_base = calls.iter().any(|call| call.base_vertex != 0);
        self.context().require_needed([(has_base, Feature::MultiDrawBaseVertex)])?;

        // Mesa drops the whole call if its first range is empty. Leaving such ranges out changes only `gl_DrawID`.
        let empty_ranges = calls.iter().take_while(|call| call.count == 0).count();
        let counts_draws = self.program.as_ref().is_some_and(|program| program.0.reads_draw_id);
        if empty_ranges > 0 && counts_draws && self.gl.has(Id::MultiDrawIndirect) && self.gl.has(Id::IndirectDraws) {
            return self.draw_as_commands(vertices, &calls);
        }
        let skipped = if counts_draws { 0 } else { empty_ranges };
        // SAFETY: `prepare` passed, and so did the check of each call.
        unsafe { self.issue_multi(vertices, &calls[skipped..]) }
    }

    #[cold]
    fn draw_as_commands(&mut self, vertices: &VertexArray, calls: &[Call]) -> Result<(), Error> {
        if vertices.indices.is_some() {
            let command = |&Call { first, count, instances, base_vertex, base_instance }| IndexedDrawCommand {
                first,
                count,
                instances,
                base_vertex,
                base_instance,
            };
            let commands: Vec<_> = calls.iter().map(command).collect();
            self.draw_indirect(vertices, &IndirectBuffer::new(self.context(), &commands)?, ..)
        } else {
            let command = |&Call { first, count, instances, base_instance, .. }| DrawCommand {
                first,
                count,
                instances,
                base_instance,
            };
            let commands: Vec<_> = calls.iter().map(command).collect();
            self.draw_indirect(vertices, &IndirectBuffer::new(self.context(), &commands)?, ..)
        }
    }

    /// # Safety
    ///
    /// `prepare` and `check` have just passed for this vertex array and each call.
    unsafe fn issue_multi(&self, vertices: &VertexArray, calls: &[Call]) -> Result<(), Error> {
        let multi = self.gl.table::<tables::MultiDraw>()?;
        if calls.is_empty() {
            return Ok(());
        }
        let column = |value: fn(&Call) -> i32| calls.iter().map(value).collect::<Vec<_>>();
        let counts = column(|call| call.count as i32);
        let len = calls.len() as i32;
        let Some(indices) = vertices.indices.as_deref() else {
            let firsts = column(|call| call.first as i32);
            // SAFETY: both lists have `len` entries, and the caller checked each range.
            unsafe { (multi.MultiDrawArrays)(self.mode, firsts.as_ptr(), counts.as_ptr(), len) };
            return Ok(());
        };
        let offsets: Vec<_> = calls.iter().map(|call| offset(indices, call)).collect();
        let bases = column(|call| call.base_vertex);
        // SAFETY: every list has `len` entries, the caller checked each range, and the offsets are into the bound indices.
        unsafe {
            if bases.iter().all(|base| *base == 0) {
                (multi.MultiDrawElements)(self.mode, counts.as_ptr(), indices.gl_type, offsets.as_ptr(), len);
            } else {
                let draw = self.gl.table::<tables::MultiDrawBaseVertex>()?.MultiDrawElementsBaseVertex;
                draw(self.mode, counts.as_ptr(), indices.gl_type, offsets.as_ptr(), len, bases.as_ptr());
            }
        }
        Ok(())
    }
}
