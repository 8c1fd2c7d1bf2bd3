//! Dispatches.

use gl_sys::gl;

use super::Pass;
use crate::buffer::{DispatchCommand, IndirectBuffer};
use crate::catalog::{Limit, tables};
use crate::error::{Error, Rule};
use crate::program::Program;

impl<'a> Pass<'a> {
    /// Chooses the compute program of the dispatches that follow. To draw again, set a pipeline.
    ///
    /// # Errors
    ///
    /// [`Rule::NotCompute`] and [`Error::WrongContext`].
    #[doc(alias = "glUseProgram")]
    pub fn set_compute_program(&mut self, program: &Program) -> Result<(), Error> {
        program.handle().check_owner(self.context())?;
        check_compute(program)?;
        program.check_fed(true)?;
        self.change_program(program)
    }

    /// Runs the compute program in this many work groups along x, y and z.
    ///
    /// # Errors
    ///
    /// [`Error::LimitExceeded`], [`Error::Unbound`], [`Rule::NoPipeline`], [`Rule::NotCompute`] and [`Rule::BufferMapped`].
    #[doc(alias = "glDispatchCompute")]
    pub fn dispatch(&mut self, groups: [u32; 3]) -> Result<(), Error> {
        self.check_groups(groups)?;
        let compute = self.prepare_dispatch()?;
        // SAFETY: it takes no pointer, and `prepare_dispatch` checked every resource.
        unsafe { (compute.DispatchCompute)(groups[0], groups[1], groups[2]) };
        Ok(())
    }

    /// Runs the work groups of one command that the CPU wrote.
    ///
    /// # Errors
    ///
    /// [`Rule::UnverifiedCommands`], [`Error::OutOfRange`], [`Error::WrongContext`], and as for [`dispatch`](Self::dispatch).
    #[doc(alias = "glDispatchComputeIndirect")]
    pub fn dispatch_indirect(&mut self, commands: &IndirectBuffer<DispatchCommand>, index: usize) -> Result<(), Error> {
        let compute = self.prepare_indirect_dispatch(commands, index)?;
        let command = commands.verified(index..index + 1)?[0];
        self.check_groups(command.groups)?;
        // SAFETY: `prepare_indirect_dispatch` passed, and the command was checked above.
        unsafe { self.issue_indirect_dispatch(compute, commands, index) }
    }

    /// Dispatches as [`dispatch_indirect`](Self::dispatch_indirect) does, without checking the command, such as one
    /// that the GPU wrote.
    ///
    /// # Errors
    ///
    /// The other errors of `dispatch_indirect`.
    ///
    /// # Safety
    ///
    /// Its counts are within [`Limit::MaxWorkGroupsX`] and the like.
    pub unsafe fn dispatch_indirect_unchecked(
        &mut self,
        commands: &IndirectBuffer<DispatchCommand>,
        index: usize,
    ) -> Result<(), Error> {
        let compute = self.prepare_indirect_dispatch(commands, index)?;
        // SAFETY: `prepare_indirect_dispatch` passed, and the caller vouches for the counts.
        unsafe { self.issue_indirect_dispatch(compute, commands, index) }
    }

    fn prepare_indirect_dispatch(
        &mut self,
        commands: &IndirectBuffer<DispatchCommand>,
        index: usize,
    ) -> Result<&'a tables::Compute, Error> {
        let compute = self.prepare_dispatch()?;
        commands.store().handle.check_owner(self.context())?;
        commands.store().elements::<DispatchCommand>(index..=index)?;
        Ok(compute)
    }

    /// # Safety
    ///
    /// `prepare_indirect_dispatch` has just passed for this command, whose counts are within the limits.
    unsafe fn issue_indirect_dispatch(
        &self,
        compute: &tables::Compute,
        commands: &IndirectBuffer<DispatchCommand>,
        index: usize,
    ) -> Result<(), Error> {
        let buffers = self.gl.table::<tables::Buffers>()?;
        // SAFETY: the caller makes the same promise, so the command lies inside the buffer that is bound.
        unsafe {
            (buffers.BindBuffer)(gl::DISPATCH_INDIRECT_BUFFER, commands.store().handle.name());
            (compute.DispatchComputeIndirect)((index * size_of::<DispatchCommand>()) as isize);
        }
        Ok(())
    }

    fn check_groups(&self, groups: [u32; 3]) -> Result<(), Error> {
        let limits = [Limit::MaxWorkGroupsX, Limit::MaxWorkGroupsY, Limit::MaxWorkGroupsZ];
        limits.into_iter().zip(groups).try_for_each(|(limit, count)| self.gl.check_limit(limit, count))
    }

    fn prepare_dispatch(&mut self) -> Result<&'a tables::Compute, Error> {
        let compute = self.gl.table::<tables::Compute>()?;
        check_compute(self.program.as_ref().ok_or(Rule::NoPipeline)?)?;
        self.check_resources().map(|()| compute)
    }
}

fn check_compute(program: &Program) -> Result<(), Error> {
    program.handle().check_rules([(program.work_group_size().is_none(), Rule::NotCompute)])
}
