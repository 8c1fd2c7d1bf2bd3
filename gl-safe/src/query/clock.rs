//! The GPU's clock.

use std::time::Duration;

use gl_sys::gl;

use super::QueryKind;
use super::object::check_counter;
use crate::catalog::{Id, tables};
use crate::context::Context;
use crate::error::Error;

impl Context {
    /// Reads the clock of [`QueryKind::Timestamp`], once all earlier commands have reached the GPU. It does not wait
    /// for them.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::GpuClock`](crate::Feature::GpuClock), and as for
    /// [`Query::new`](crate::Query::new).
    #[doc(alias = "glGetInteger64v")]
    pub fn gpu_time(&self) -> Result<Duration, Error> {
        let gl = self.activate()?;
        let read = gl.table::<tables::GpuClock>()?.GetInteger64v;
        check_counter(*gl, QueryKind::Timestamp)?;
        let mut nanoseconds = 0;
        // SAFETY: the time is one value.
        unsafe { read(gl::TIMESTAMP, &mut nanoseconds) };
        gl.check().map(|()| Duration::from_nanos(nanoseconds as u64))
    }

    /// Whether the GPU's clock has jumped since the last call, as a phone's does when it saves power. Times that were
    /// measured meanwhile then mean nothing. Only ES reports this.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    pub fn take_clock_jump(&self) -> Result<bool, Error> {
        let gl = self.activate()?;
        // SAFETY: this state is one integer.
        let has_jumped = gl.has(Id::DisjointTimers) && unsafe { gl.integer(gl::GPU_DISJOINT_EXT) } != 0;
        gl.check().map(|()| has_jumped)
    }
}
