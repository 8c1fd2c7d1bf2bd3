//! Where a target's samples lie.

use gl_sys::gl;

use super::Framebuffer;
use crate::catalog::tables;
use crate::error::Error;

impl Framebuffer {
    /// Where each sample lies in its pixel, from 0 to 1 along x and y. A target of one sample has it at the centre.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::SamplePositions`](crate::Feature::SamplePositions).
    #[doc(alias = "glGetMultisamplefv")]
    pub fn sample_positions(&self) -> Result<Vec<[f32; 2]>, Error> {
        let gl = self.context().activate()?;
        let ask = gl.table::<tables::SamplePositions>()?.GetMultisamplefv;
        gl.bind_framebuffer(self.handle())?;
        // SAFETY: this state is one integer.
        let count = unsafe { gl.integer(gl::SAMPLES) }.clamp(0, MOST_SAMPLES) as u32;
        let mut positions = vec![[0.5; 2]; count.max(1) as usize];
        for (index, position) in (0..count).zip(&mut positions) {
            // SAFETY: a position is two values.
            unsafe { ask(gl::SAMPLE_POSITION, index, position.as_mut_ptr()) };
        }
        gl.check().map(|()| positions)
    }
}

/// Far more than any driver has.
const MOST_SAMPLES: i32 = 1024;
