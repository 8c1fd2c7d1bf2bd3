//! Faults of particular drivers that we step around, where doing so everywhere would cost the others time.

use gl_sys::{Api, Description};

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Workarounds: u16 {
        /// llvmpipe lets a capture overtake an earlier draw that samples the buffer, and softpipe goes on sampling what
        /// the buffer held before a transfer. A barrier ends that draw, and empties that cache.
        const BARRIER_BEFORE_CHANGING_TEXELS = 1;
        /// The zink of Mesa 22 moves a transfer between buffers ahead of the work before it in the same batch.
        const FLUSH_AROUND_BUFFER_TRANSFERS = 2;
        /// That zink gives a buffer new memory when one call writes all of it, and its texture can keep the old.
        const WRITE_TEXELS_IN_PARTS = 4;
        /// That zink can store what was written to a mapping after a later write.
        const FINISH_AFTER_MAPPING = 8;
        /// ANGLE on lavapipe reads each index of an indirect draw as 0. Commands that the CPU knows are drawn directly.
        const AVOID_INDEXED_INDIRECT_DRAWS = 16;
        /// Mesa's ES reads the negative values of a signed normalised target as 0, so we refuse to read one.
        const REFUSE_SIGNED_READS = 32;
        /// ANGLE on Direct3D refuses a BC texture whose size is no multiple of a block.
        const WHOLE_BC_BLOCKS = 64;
        /// ANGLE copies a compressed format only to itself.
        const COPY_BLOCKS_UNCHANGED = 128;
        /// The zink of Mesa 22 often writes nothing when it reads a texture to a buffer, so the texels go by the CPU.
        const READ_TEXELS_THROUGH_MEMORY = 256;
    }
}

impl Workarounds {
    pub fn of(driver: &Description) -> Self {
        let is = |name| driver.renderer().starts_with(name);
        let mut needed = Self::empty();
        needed.set(Self::BARRIER_BEFORE_CHANGING_TEXELS, is("llvmpipe") || is("softpipe"));
        let is_old_zink = is("zink") && driver.version_string().contains("Mesa 22.");
        let of_old_zink =
            Self::FLUSH_AROUND_BUFFER_TRANSFERS | Self::WRITE_TEXELS_IN_PARTS | Self::FINISH_AFTER_MAPPING;
        needed.set(of_old_zink | Self::READ_TEXELS_THROUGH_MEMORY, is_old_zink);
        needed.set(Self::AVOID_INDEXED_INDIRECT_DRAWS, is("ANGLE") && driver.renderer().contains("llvmpipe"));
        needed.set(Self::REFUSE_SIGNED_READS, driver.api() == Api::Gles && driver.version_string().contains("Mesa"));
        needed.set(Self::WHOLE_BC_BLOCKS, is("ANGLE") && driver.renderer().contains("Direct3D"));
        needed.set(Self::COPY_BLOCKS_UNCHANGED, is("ANGLE"));
        needed
    }
}
