//! What a draw list needs of a vertex array.

use super::stream::Stream;
use super::{AttributeFormat, DrawLimits, VertexArray, VertexLayout};
use crate::buffer::Buffer;
use crate::error::Error;
use crate::program::Program;
use crate::shader::per_draw::ROW_INPUT;

/// It differs from every earlier one of its vertex array once any check of a draw could give another result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Revision {
    /// The sum of counts that only rise: of the renewals of each buffer, and of the changes of the indices.
    events: u64,
    /// The sum of the lengths, which only rise between two of those events.
    bytes: u64,
}

impl VertexArray {
    #[inline]
    pub(crate) fn revision(&self) -> Revision {
        let changes = self.indices.as_ref().map_or(0, |indices| indices.store.changes.get());
        self.stores().fold(Revision { events: changes, bytes: 0 }, |sum, store| Revision {
            events: sum.events + store.renewals.get(),
            bytes: sum.bytes + store.len() as u64,
        })
    }

    pub(crate) fn has_instance_buffers(&self) -> bool {
        self.sources.streams.iter().any(Stream::is_per_instance)
    }

    /// Another of the same buffers. `rows` holds 0, 1, 2 and so on, for each instance to find its row of per-draw data.
    pub(crate) fn duplicate(&self, program: &Program, rows: Option<&Buffer<f32>>) -> Result<Self, Error> {
        let gl = program.context().activate()?;
        self.handle().check_owner(gl.context())?;
        let mut sources = self.sources.clone();
        if let Some(rows) = rows {
            let layout = VertexLayout::new(size_of::<f32>()).attribute(ROW_INPUT, AttributeFormat::of::<f32>(), 0);
            sources.streams.push(Stream::new(rows, layout.divisor(1)));
        }
        Self::new(*gl, program, sources, self.indices.clone())
    }

    /// How far a draw with a program of its context may reach. It interrupts any pass, unless that is already known.
    pub(crate) fn draw_limits_with(&self, program: &Program) -> Result<DrawLimits, Error> {
        let known = self.draw_limits.get();
        let epoch = self.context().state().buffer_epoch.get();
        if known.signature == program.0.signature.serial && known.buffer_epoch == epoch {
            return Ok(self.measured());
        }
        let gl = self.context().activate()?;
        if let Some(view) = self.stale_view() {
            view.catch_up()?;
        }
        let refreshed = self.refresh(*gl, program);
        gl.unbind_vertex_array();
        refreshed.map(|()| self.draw_limits.get())
    }
}
