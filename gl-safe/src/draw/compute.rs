//! Dispatches, and barriers after what shaders write.

use gl_sys::gl;

use super::Pass;
use crate::buffer::{DispatchCommand, IndirectBuffer};
use crate::capabilities::{Id, Limit, tables};
use crate::error::{Error, Rule};
use crate::program::Program;

bitflags::bitflags! {
    /// How the rest of a pass will use what its shaders have written.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Barriers: u32 {
        /// As vertices or instances.
        const VERTICES = gl::VERTEX_ATTRIB_ARRAY_BARRIER_BIT;
        /// As indices.
        const INDICES = gl::ELEMENT_ARRAY_BARRIER_BIT;
        /// Through a sampler.
        const TEXTURES = gl::TEXTURE_FETCH_BARRIER_BIT;
        /// As a storage image.
        const IMAGES = gl::SHADER_IMAGE_ACCESS_BARRIER_BIT;
        /// As indirect commands.
        const COMMANDS = gl::COMMAND_BARRIER_BIT;
        /// As the buffer of a capture, which overwrites it.
        const CAPTURES = gl::TRANSFORM_FEEDBACK_BARRIER_BIT;
        /// As a storage block.
        const STORAGE = gl::SHADER_STORAGE_BARRIER_BIT;
    }
}

impl Pass<'_> {
    /// Chooses the compute program of the dispatches that follow. To draw again, set a pipeline.
    ///
    /// # Errors
    ///
    /// [`Rule::NotCompute`] and [`Error::WrongContext`].
    pub fn set_compute_program(&mut self, program: &Program) -> Result<(), Error> {
        program.handle().check_owner(self.context())?;
        check_compute(program).and_then(|()| self.change_program(program))
    }

    /// Runs this many work groups along x, y and z.
    ///
    /// # Errors
    ///
    /// [`Error::LimitExceeded`], [`Error::Unbound`], [`Rule::NoPipeline`], [`Rule::NotCompute`] and [`Rule::BufferMapped`].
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
    pub fn dispatch_indirect(&mut self, commands: &IndirectBuffer<DispatchCommand>, index: usize) -> Result<(), Error> {
        self.prepare_dispatch()?;
        let command = commands.verified(commands.store().elements::<DispatchCommand>(index..=index)?)?[0];
        self.check_groups(command.groups)?;
        // SAFETY: the command was checked above.
        unsafe { self.dispatch_indirect_unchecked(commands, index) }
    }

    /// As [`dispatch_indirect`](Self::dispatch_indirect), without checking the command, such as one that the GPU wrote.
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
        let store = commands.store();
        store.handle.check_owner(self.context()).and(store.elements::<DispatchCommand>(index..=index))?;
        let compute = self.prepare_dispatch()?;
        // SAFETY: the command lies inside the bound buffer, checked above, and the caller vouches for its counts.
        unsafe {
            (self.gl.table::<tables::Buffers>()?.BindBuffer)(gl::DISPATCH_INDIRECT_BUFFER, store.handle.name());
            (compute.DispatchComputeIndirect)((index * size_of::<DispatchCommand>()) as isize);
        }
        Ok(())
    }

    /// Makes what shaders have written so far visible to the rest of this pass. Later passes and reads need no barrier.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::MemoryBarriers`](crate::Feature::MemoryBarriers).
    pub fn barrier(&mut self, barriers: Barriers) -> Result<(), Error> {
        let place = self.gl.table::<tables::MemoryBarriers>()?.MemoryBarrier;
        let known = if self.gl.has(Id::StorageBlocks) { Barriers::all() } else { Barriers::all() - Barriers::STORAGE };
        self.ensure()?;
        // ANGLE refuses an empty set.
        if barriers.intersects(known) {
            // SAFETY: it takes no pointer.
            unsafe { place((barriers & known).bits()) };
        }
        Ok(())
    }

    fn check_groups(&self, groups: [u32; 3]) -> Result<(), Error> {
        let limits = [Limit::MaxWorkGroupsX, Limit::MaxWorkGroupsY, Limit::MaxWorkGroupsZ];
        limits.into_iter().zip(groups).try_for_each(|(limit, count)| self.gl.check_limit(limit, count))
    }

    fn prepare_dispatch(&mut self) -> Result<tables::Compute, Error> {
        let compute = *self.gl.table::<tables::Compute>()?;
        check_compute(self.program.as_ref().ok_or(Rule::NoPipeline)?)?;
        self.check_resources().map(|()| compute)
    }
}

fn check_compute(program: &Program) -> Result<(), Error> {
    program.handle().check_rules([(program.work_group_size().is_none(), Rule::NotCompute)])
}
