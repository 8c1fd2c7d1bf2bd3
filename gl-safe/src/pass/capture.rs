//! Transform feedback.

use std::rc::Rc;

use bytemuck::Pod;
use gl_sys::gl::{self, types::GLenum};

use super::Pass;
use crate::buffer::{BufferSlice, Capture, Extent, Storage};
use crate::catalog::{Feature, Id, Limit, tables};
use crate::error::{Error, Rule};
use crate::pipeline::Topology;
use crate::program::Primitive;
use crate::vertex::{CheckedDraw, Draw, VertexArray};

/// A capture that has passed every check.
struct Plan {
    call: CheckedDraw,
    mode: GLenum,
    strides: Vec<usize>,
    most_vertices: u32,
}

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
    /// - [`Rule::NothingCaptured`], [`Rule::CaptureLayout`], [`Rule::CaptureTopology`], and [`Rule::FeedbackLoop`] if the
    ///   draw reads the buffer.
    /// - [`Error::Unsupported`] for indices, strips, loops or fans without [`Feature::CaptureAnyDraw`].
    /// - Those of [`draw_with`](Self::draw_with).
    #[doc(alias("glBeginTransformFeedback", "glEndTransformFeedback"))]
    pub fn draw_captured<T: Pod>(
        &mut self,
        vertices: &VertexArray,
        draw: impl Into<Draw>,
        into: &impl Storage<[T]>,
    ) -> Result<(), Error> {
        let into = BufferSlice::whole(into.storage_store().0);
        let plan = self.plan_capture(vertices, draw.into(), std::slice::from_ref(&into), Some(size_of::<T>()))?;
        // SAFETY: `plan_capture` passed.
        unsafe { self.issue_capture(vertices, &plan, &[into]) }
    }

    /// Draws and captures as [`draw_captured`](Self::draw_captured) does, but into several buffers, or into ranges of
    /// them.
    ///
    /// The outputs go where [`ProgramBuilder::capture_apart`](crate::ProgramBuilder::capture_apart) or the shader's
    /// `xfb_*` qualifiers say, and each vertex takes the program's [`capture_strides`](crate::Program::capture_strides).
    ///
    /// # Errors
    ///
    /// Those of `draw_captured`, and [`Rule::OverlappingCopy`] if two ranges overlap.
    pub fn draw_captured_to(
        &mut self,
        vertices: &VertexArray,
        draw: impl Into<Draw>,
        capture: &Capture,
    ) -> Result<(), Error> {
        capture.handle.check_owner(self.context())?;
        let plan = self.plan_capture(vertices, draw.into(), &capture.buffers, None)?;
        let objects = self.gl.optional::<tables::CaptureDraws>();
        // SAFETY: `plan_capture` passed, and the name is alive in this context.
        let drawn = unsafe {
            if let Some(objects) = objects {
                (objects.BindTransformFeedback)(gl::TRANSFORM_FEEDBACK, capture.handle.name());
            }
            let drawn = self.issue_capture(vertices, &plan, &capture.buffers);
            if let Some(objects) = objects {
                (objects.BindTransformFeedback)(gl::TRANSFORM_FEEDBACK, 0);
            }
            drawn
        };
        capture.most_vertices.set(Some(plan.most_vertices));
        drawn
    }

    /// Draws as many vertices as the last capture wrote to one vertex stream, which is 0 unless a geometry shader has
    /// several. The CPU does not wait to learn how many.
    ///
    /// # Errors
    ///
    /// - [`Error::Unsupported`] without [`Feature::CaptureDraws`], [`Feature::CaptureStreams`] for a stream, or
    ///   [`Feature::InstancedCaptureDraws`] for instances; [`Error::LimitExceeded`] for the stream.
    /// - [`Error::OutOfRange`] unless the vertex array has as many vertices as the capture can have written.
    /// - [`Rule::NothingCaptured`], [`Rule::HasIndices`], and as for [`draw_with`](Self::draw_with).
    #[doc(alias("glDrawTransformFeedback", "glDrawTransformFeedbackInstanced", "glDrawTransformFeedbackStream"))]
    #[doc(alias = "glDrawTransformFeedbackStreamInstanced")]
    pub fn draw_capture(&mut self, vertices: &VertexArray, capture: &Capture, stream: u32) -> Result<(), Error> {
        let plain = self.gl.table::<tables::CaptureDraws>()?;
        capture.handle.check_owner(self.context())?;
        self.gl.check_limit(Limit::MaxVertexStreams, u64::from(stream) + 1)?;
        vertices.handle().check_rules([(vertices.indices.is_some(), Rule::HasIndices)])?;
        let most = capture.most_vertices.get().ok_or_else(|| capture.handle.breaks(Rule::NothingCaptured))?;
        let instances = self.check_draw(vertices, Draw::range(0..most))?.instances;
        let name = capture.handle.name();
        // SAFETY: `check_draw` passed for the most vertices that the capture can count.
        unsafe {
            match (stream, instances) {
                (0, 1) => (plain.DrawTransformFeedback)(self.mode, name),
                (_, 1) => {
                    (self.gl.table::<tables::CaptureStreams>()?.DrawTransformFeedbackStream)(self.mode, name, stream)
                }
                _ => {
                    let draw = self.gl.table::<tables::InstancedCaptureDraws>()?.DrawTransformFeedbackStreamInstanced;
                    draw(self.mode, name, stream, instances as i32);
                }
            }
        }
        Ok(())
    }

    /// `vertex_size` is that of the Rust type, if there is one.
    fn plan_capture(
        &mut self,
        vertices: &VertexArray,
        draw: Draw,
        buffers: &[BufferSlice],
        vertex_size: Option<usize>,
    ) -> Result<Plan, Error> {
        self.gl.require(Feature::TransformFeedback)?;
        buffers.iter().try_for_each(|buffer| buffer.check_usable(self.context(), size_of::<u32>()))?;
        let call = self.check_draw(vertices, draw)?;
        let pipeline = self.pipeline.as_ref().ok_or(Rule::NoPipeline)?;
        let program = pipeline.program();
        let topology = pipeline.topology();
        let strides = program.capture_strides().to_vec();
        let made = program.0.primitives.output;
        let mode = match made.unwrap_or(topology.parts().1) {
            _ if strides.iter().all(|stride| *stride == 0) => {
                return Err(program.handle().breaks(Rule::NothingCaptured));
            }
            Primitive::Points => gl::POINTS,
            Primitive::Lines => gl::LINES,
            Primitive::Triangles => gl::TRIANGLES,
            _ => return Err(program.handle().breaks(Rule::CaptureTopology)),
        };
        program.handle().check_rules([(strides.len() > buffers.len(), Rule::CaptureLayout)])?;
        if let Some(size) = vertex_size.filter(|size| *size != strides[0]) {
            return Err(Error::size_mismatch("each captured vertex", strides[0] as u64, size));
        }
        let is_list = matches!(topology, Topology::Points | Topology::Lines | Topology::Triangles);
        self.context().require_needed([(vertices.indices.is_some() || !is_list, Feature::CaptureAnyDraw)])?;

        let of_each_instance = if made.is_none() { self.separated(vertices, topology, call) } else { None };
        let known = of_each_instance.map(|count| count.saturating_mul(call.instances.into()));
        let mut most_room = 0;
        for (index, (buffer, stride)) in
            buffers.iter().zip(&strides).enumerate().filter(|(_, (_, stride))| **stride > 0)
        {
            self.check_unread(vertices, buffer, &buffers[..index])?;
            let room = (buffer.len() / stride) as u64;
            buffer.store.handle.check_bounds("elements", 0, known.unwrap_or(0).max(1), room)?;
            most_room = most_room.max(room);
        }
        Ok(Plan { call, mode, strides, most_vertices: known.unwrap_or(most_room) as u32 })
    }

    fn check_unread(
        &self,
        vertices: &VertexArray,
        written: &BufferSlice,
        also_written: &[BufferSlice],
    ) -> Result<(), Error> {
        let mut read = vertices.stores().chain(self.resources.iter().filter_map(|bound| Some(bound.store()?.0)));
        let shares_buffer = also_written.iter().any(|other| Rc::ptr_eq(&other.store, &written.store));
        written.store.handle.check_rules([
            (read.any(|store| std::ptr::eq(store, &*written.store)), Rule::FeedbackLoop),
            (also_written.iter().any(|other| other.overlaps(written)), Rule::OverlappingCopy),
        ])?;
        self.context().require_needed([(shares_buffer, Feature::SharedCaptureBuffers)])
    }

    /// # Safety
    ///
    /// `plan_capture` has just given this plan for this vertex array and these buffers.
    unsafe fn issue_capture(&self, vertices: &VertexArray, plan: &Plan, buffers: &[BufferSlice]) -> Result<(), Error> {
        let feedback = self.gl.table::<tables::TransformFeedback>()?;
        let written = || (0..).zip(buffers.iter().zip(&plan.strides)).filter(|(_, (_, stride))| **stride > 0);
        if self.gl.driver().has(Id::Browser) {
            self.unbind_idle_buffers()?;
        }
        for (index, (buffer, stride)) in written() {
            buffer.store.set_unverified(true);
            buffer.store.keep_order(self.gl);
            let start = buffer.offset() as isize;
            let len = (buffer.len() / stride * stride) as isize;
            // SAFETY: it takes no pointer, and the range lies inside the buffer.
            unsafe {
                // Apple's drivers need the general binding to be made first.
                (self.gl.table::<tables::Buffers>()?.BindBuffer)(
                    gl::TRANSFORM_FEEDBACK_BUFFER,
                    buffer.store.handle.name(),
                );
                (feedback.BindBufferRange)(gl::TRANSFORM_FEEDBACK_BUFFER, index, buffer.store.handle.name(), start, len)
            };
        }
        // SAFETY: the caller vouches for the draw, and GL writes nothing past the ranges that are bound.
        unsafe {
            (feedback.BeginTransformFeedback)(plan.mode);
            let drawn = self.issue(vertices, plan.call);
            (feedback.EndTransformFeedback)();
            written().for_each(|(index, _)| (feedback.BindBufferBase)(gl::TRANSFORM_FEEDBACK_BUFFER, index, 0));
            drawn
        }
    }

    /// WebGL refuses to capture into a buffer that is bound anywhere else, even where the draw does not read it.
    fn unbind_idle_buffers(&self) -> Result<(), Error> {
        let bind = self.gl.table::<tables::Buffers>()?.BindBuffer;
        let bind_indexed = self.gl.table::<tables::TransformFeedback>()?.BindBufferBase;
        let block_count = self.context().limits().of_driver(Limit::MaxUniformBlocks).unwrap_or(0);
        self.gl.state().edited_buffer.forget();
        self.gl.state().forget_ranges();
        // SAFETY: no call takes a pointer.
        unsafe {
            (0..block_count).for_each(|index| bind_indexed(gl::UNIFORM_BUFFER, index, 0));
            for target in [
                gl::ARRAY_BUFFER,
                gl::COPY_READ_BUFFER,
                gl::COPY_WRITE_BUFFER,
                gl::PIXEL_PACK_BUFFER,
                gl::PIXEL_UNPACK_BUFFER,
            ] {
                bind(target, 0);
            }
        }
        self.resources.iter().try_for_each(|bound| bound.send(self.gl))
    }

    /// The vertices of the separate primitives of one instance, unless only the GPU knows where they restart.
    fn separated(&self, vertices: &VertexArray, topology: Topology, call: CheckedDraw) -> Option<u64> {
        let Some(indices) = vertices.indices.as_deref().filter(|_| self.restarts) else {
            return Some(topology.separated(call.count));
        };
        if indices.store.is_unverified() {
            return None;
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
        Some(total)
    }
}
