//! Transform feedback.

use bytemuck::Pod;
use gl_sys::gl;

use super::Pass;
use crate::buffer::{Extent, Storage};
use crate::capabilities::{Feature, tables};
use crate::error::{Error, Rule};
use crate::pipeline::Topology;
use crate::program::{Primitive, Variable};
use crate::vertex::{Call, Draw, VertexArray};

impl Pass<'_> {
    /// Draws, and writes the [captured](crate::ProgramBuilder::capture) outputs of each vertex to a buffer, from its start.
    ///
    /// Strips, loops and fans are written as separate primitives. Only the GPU knows how many a geometry or tessellation
    /// stage makes, or where indices that it wrote restart. There, what lies beyond the buffer's end is dropped, and a
    /// [`QueryKind::PrimitivesCaptured`](crate::QueryKind::PrimitivesCaptured) tells how much fit.
    ///
    /// # Errors
    ///
    /// - [`Error::SizeMismatch`] unless `T` has the size of the outputs, and [`Error::OutOfRange`] if they do not fit.
    /// - [`Rule::NothingCaptured`], [`Rule::CaptureTopology`], and [`Rule::FeedbackLoop`] if the draw reads the buffer.
    /// - [`Error::Unsupported`] for indices, strips, loops or fans without [`Feature::CaptureAnyDraw`].
    /// - Those of [`draw_with`](Self::draw_with).
    pub fn draw_captured<T: Pod>(
        &mut self,
        vertices: &VertexArray,
        draw: impl Into<Draw>,
        into: &impl Storage<[T]>,
    ) -> Result<(), Error> {
        let (draw, store, feedback) =
            (draw.into(), &**into.storage_store().0, self.gl.table::<tables::TransformFeedback>()?);
        store.handle.check_owner(self.context()).and(store.check_unmapped())?;
        let call = self.check_draw(vertices, draw)?;
        let pipeline = self.pipeline.as_ref().ok_or(Rule::NoPipeline)?;
        let (program, topology) = (pipeline.program(), pipeline.topology());
        let stride = Variable::packed_size(program.captured());
        let made = program.0.primitives.output;
        let mode = match made.unwrap_or(topology.parts().1) {
            _ if stride == 0 => return Err(program.handle().breaks(Rule::NothingCaptured)),
            Primitive::Points => gl::POINTS,
            Primitive::Lines => gl::LINES,
            Primitive::Triangles => gl::TRIANGLES,
            _ => return Err(program.handle().breaks(Rule::CaptureTopology)),
        };
        if stride != size_of::<T>() {
            return Err(Error::size_mismatch("each captured vertex", stride as u64, size_of::<T>()));
        }
        let is_list = matches!(topology, Topology::Points | Topology::Lines | Topology::Triangles);
        self.context().require_needed([(vertices.indices.is_some() || !is_list, Feature::CaptureAnyDraw)])?;
        let mut read = vertices.stores().chain(self.resources.iter().filter_map(|bound| Some(bound.store()?.0)));
        store.handle.check_rules([(read.any(|other| std::ptr::eq(other, store)), Rule::FeedbackLoop)])?;
        let of_each_instance = if made.is_none() { self.separated(vertices, topology, call) } else { 0 };
        let known = of_each_instance.saturating_mul(call.instances.into());
        store.handle.check_bounds("elements", 0, known.max(1), store.count::<T>() as u64)?;

        drop(read);
        store.set_unverified(true);
        store.keep_order(self.gl);
        // SAFETY: `check_draw` passed, and GL writes nothing past the range that is bound.
        unsafe {
            (feedback.BindBufferRange)(
                gl::TRANSFORM_FEEDBACK_BUFFER,
                0,
                store.handle.name(),
                0,
                (store.count::<T>() * stride) as isize,
            );
            (feedback.BeginTransformFeedback)(mode);
            let drawn = self.issue(vertices, call);
            (feedback.EndTransformFeedback)();
            (feedback.BindBufferBase)(gl::TRANSFORM_FEEDBACK_BUFFER, 0, 0);
            drawn
        }
    }

    /// The vertices of the separate primitives of one instance, or 0 if only the GPU knows where they restart.
    fn separated(&self, vertices: &VertexArray, topology: Topology, call: Call) -> u64 {
        let Some(indices) = vertices.indices.as_deref().filter(|_| self.restarts) else {
            return topology.separated(call.count);
        };
        if indices.store.is_unverified() {
            return 0;
        }
        let end = (call.first + call.count) as usize;
        let mut start = call.first as usize;
        let mut total = 0;
        while start < end {
            let restart = indices.shadow.find(start..end, &Extent::has_only_restarts);
            let run_end = restart.map_or(end, |(position, _)| position);
            total += topology.separated((run_end - start) as u32);
            start = run_end + 1;
        }
        total
    }
}
