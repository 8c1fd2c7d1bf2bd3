//! Where transform feedback writes.

use std::cell::Cell;
use std::fmt;

use super::BufferSlice;
use crate::catalog::{Feature, Limit, tables};
use crate::context::{Context, Handle};
use crate::error::{Error, ObjectKind};

/// Ranges of buffers that transform feedback writes to, one for each buffer of a program's captured outputs.
///
/// Fill it with [`Pass::draw_captured_to`](crate::Pass::draw_captured_to). With [`Feature::CaptureDraws`] it also
/// remembers how many vertices were written, for [`Pass::draw_capture`](crate::Pass::draw_capture).
///
/// ```
/// use gl_safe::{Buffer, BufferSlice, Capture};
///
/// # let gl = gl_safe::Context::headless()?;
/// let positions = Buffer::<[f32; 3]>::zeroed(&gl, 100)?;
/// let ages = Buffer::<f32>::zeroed(&gl, 100)?;
/// let capture = Capture::new(&gl, [BufferSlice::from(&positions), BufferSlice::from(&ages)])?;
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias("glGenTransformFeedbacks", "glCreateTransformFeedbacks", "glDeleteTransformFeedbacks"))]
#[doc(alias("glBindTransformFeedback", "GL_TRANSFORM_FEEDBACK_BUFFER"))]
pub struct Capture {
    /// It has no name where only the default capture object is used.
    pub(crate) handle: Handle,
    pub(crate) buffers: Vec<BufferSlice>,
    /// The most vertices that the last capture can have written to any stream.
    pub(crate) most_vertices: Cell<Option<u32>>,
}

impl Capture {
    /// Creates a capture into these ranges, each of which starts at a multiple of 4 bytes.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::TransformFeedback`], [`Rule::RangeAlignment`](crate::Rule::RangeAlignment),
    /// [`Error::LimitExceeded`] and [`Error::WrongContext`].
    pub fn new(context: &Context, buffers: impl IntoIterator<Item = impl Into<BufferSlice>>) -> Result<Self, Error> {
        let buffers: Vec<BufferSlice> = buffers.into_iter().map(Into::into).collect();
        context.require(Feature::TransformFeedback)?;
        context.limits().check(Limit::MaxCaptureBuffers, buffers.len())?;
        buffers.iter().try_for_each(|buffer| buffer.check_usable(context, size_of::<u32>()))?;
        let gl = context.activate()?;
        let handle = match gl.optional::<tables::CaptureDraws>() {
            Some(objects) => Handle::generate(*gl, ObjectKind::TransformFeedback, objects.GenTransformFeedbacks)?,
            None => Handle::nameless(context, ObjectKind::TransformFeedback),
        };
        gl.check().map(|()| Self { handle, buffers, most_vertices: Cell::new(None) })
    }
}

impl fmt::Debug for Capture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Capture").field("buffers", &self.buffers).finish_non_exhaustive()
    }
}
