//! Issuing the batches of a list.

use gl_sys::gl;

use super::batch::{Batch, COMMAND_SIZE, Method, Window};
use super::draws::Draws;
use super::plan::Plan;
use super::states::States;
use crate::buffer::Store;
use crate::catalog::tables;
use crate::error::Error;
use crate::pass::Pass;
use crate::program::DataInput;
use crate::vertex::VertexArray;

impl Pass<'_> {
    pub(super) fn replay(&mut self, states: &States, draws: &Draws, plan: &mut Option<Plan>) -> Result<(), Error> {
        let target = self.require_target()?;
        target.handle().check_owner(states.context())?;
        plan.take_if(|plan| plan.allows_feedback != self.allows_feedback);
        let plan = match plan {
            Some(plan) => plan,
            None => plan.insert(Plan::new(states, draws, self.allows_feedback)?),
        };
        plan.update(states, draws)?;

        let mut applied = None;
        for batch in plan.batches.iter().filter(|batch| !batch.calls.is_empty()) {
            states.apply(self, batch.state, applied)?;
            applied = Some(batch.state);
            let input = &states.programs[states.all[batch.state.0].program].input;
            for window in &batch.windows {
                if let (DataInput::Table(slot), Some(rows)) = (input, plan.rows.store()) {
                    self.set_typed_block(slot, rows, (window.offset, plan.window_size()))?;
                }
                self.replay_window(plan, batch, window, input, draws)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn replay_window(
        &mut self,
        plan: &Plan,
        batch: &Batch,
        window: &Window,
        input: &DataInput,
        draws: &Draws,
    ) -> Result<(), Error> {
        let array = &draws.meshes[batch.mesh].array;
        if matches!(batch.method, Method::OneByOne | Method::Uniforms) {
            return self.replay_checked(batch, window, input, draws);
        }
        self.bind_array(array)?;
        // An earlier draw of this list, or a debug handler, may have changed a buffer since the plan was updated.
        if batch.revision != Some(array.revision()) {
            return self.replay_checked(batch, window, input, draws);
        }
        let calls = &batch.calls[window.calls.clone()];
        let commands = plan.commands.store().filter(|commands| !commands.is_unverified());
        // SAFETY: `bind_array` passed, and each call was checked at the revision that the mesh still has. A call with rows
        // has no more instances than a window has rows, and the commands are a verified copy of the calls.
        unsafe {
            match (batch.method, commands, &batch.ranges) {
                (Method::Indirect, Some(commands), _) if calls.len() > 1 => {
                    self.issue_commands(array, commands, batch.positions.start + window.calls.start, calls.len())
                }
                (Method::Ranges, _, Some(ranges)) => self.issue_multi(array, ranges, 0),
                _ => calls.iter().try_for_each(|call| self.issue(array, *call)),
            }
        }
    }

    #[inline(never)]
    fn replay_checked(
        &mut self,
        batch: &Batch,
        window: &Window,
        input: &DataInput,
        draws: &Draws,
    ) -> Result<(), Error> {
        let array = &draws.meshes[batch.mesh].array;
        for index in window.calls.clone() {
            if let DataInput::Uniforms(members) = input {
                let row = draws.row(batch.sources[index]);
                members.iter().try_for_each(|member| self.set_member(member, row))?;
            }
            self.draw_with(array, batch.calls[index].to_draw())?;
        }
        Ok(())
    }

    /// # Safety
    ///
    /// `bind_array` has just passed, and the buffer has `count` valid commands for this vertex array from `first` on.
    unsafe fn issue_commands(
        &self,
        array: &VertexArray,
        commands: &Store,
        first: usize,
        count: usize,
    ) -> Result<(), Error> {
        let multi = self.gl.table::<tables::MultiDrawIndirect>()?;
        let start = std::ptr::without_provenance(first * COMMAND_SIZE);
        let count = count as i32;
        let stride = COMMAND_SIZE as i32;
        // SAFETY: the buffer is bound, so the pointer is an offset into it, and the caller vouches for the commands.
        unsafe {
            (self.gl.table::<tables::Buffers>()?.BindBuffer)(gl::DRAW_INDIRECT_BUFFER, commands.handle.name());
            match array.indices.as_deref() {
                Some(indices) => (multi.MultiDrawElementsIndirect)(self.mode, indices.gl_type, start, count, stride),
                None => (multi.MultiDrawArraysIndirect)(self.mode, start, count, stride),
            }
        }
        Ok(())
    }
}
