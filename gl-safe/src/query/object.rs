use std::cell::Cell;
use std::time::Duration;

use gl_sys::gl::{self, types::GLenum};

use super::QueryKind;
use crate::buffer::BufferSlice;
use crate::catalog::{Feature, Id, Limit, Workarounds, tables};
use crate::context::{Context, Gl, Handle, object_methods};
use crate::error::{Error, ObjectKind, Rule};
use crate::waiting;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Empty,
    Measuring,
    Measured,
}

/// A counter or timer on the GPU. It can measure again and again, around a pass or inside one.
///
/// ```
/// use gl_safe::{Context, Framebuffer, Query, QueryKind};
///
/// let gl = Context::headless()?;
/// let target = Framebuffer::offscreen(&gl, 64, 64)?;
/// let timer = Query::new(&gl, QueryKind::TimeElapsed)?;
/// timer.measure(|| target.render(|pass| pass.clear_color([0.0; 4])))?;
/// println!("{:?}", timer.elapsed()?);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias("glGenQueries", "glCreateQueries", "glDeleteQueries"))]
pub struct Query {
    handle: Handle,
    kind: QueryKind,
    stream: Option<u32>,
    phase: Cell<Phase>,
}

impl Query {
    /// Creates a query of one kind, which has not yet measured anything.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without the kind's [`feature`](QueryKind::feature), and [`Rule::QueryKind`] for a timestamp
    /// or a statistic that the driver does not count.
    #[doc(alias = "glGetQueryiv")]
    pub fn new(context: &Context, kind: QueryKind) -> Result<Self, Error> {
        context.require(kind.feature())?;
        kind.stage_feature().map_or(Ok(()), |feature| context.require(feature))?;
        let gl = context.activate()?;
        check_counter(*gl, kind)?;
        let handle = Handle::generate(*gl, ObjectKind::Query, gl.table::<tables::Queries>()?.GenQueries)?;
        gl.check()?;
        Ok(Self { handle, kind, stream: None, phase: Cell::new(Phase::Empty) })
    }

    /// Makes a query of the primitives, or the overflow, of one vertex stream of a geometry shader.
    ///
    /// # Errors
    ///
    /// Those of [`new`](Self::new), [`Error::Unsupported`] without [`Feature::CaptureStreams`], [`Error::LimitExceeded`],
    /// and [`Rule::QueryKind`].
    #[doc(alias("glBeginQueryIndexed", "glEndQueryIndexed"))]
    pub fn for_stream(context: &Context, kind: QueryKind, stream: u32) -> Result<Self, Error> {
        context.require(Feature::CaptureStreams)?;
        context.limits().check(Limit::MaxVertexStreams, u64::from(stream) + 1)?;
        if !kind.has_streams() {
            return Err(Rule::QueryKind.into());
        }
        Ok(Self { stream: Some(stream), ..Self::new(context, kind)? })
    }

    /// What the query measures.
    pub fn kind(&self) -> QueryKind {
        self.kind
    }

    /// Measures what `work` asks of this context, in place of any earlier result.
    ///
    /// # Errors
    ///
    /// [`Rule::QueryActive`] inside a measurement of the same kind, [`Rule::QueryKind`] for a timestamp, and those of `work`.
    #[doc(alias("glBeginQuery", "glEndQuery"))]
    pub fn measure<R>(&self, work: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
        let _measurement = self.begin()?;
        work()
    }

    /// Notes the GPU's clock once it has done all that was asked of it so far, in place of any earlier result.
    ///
    /// # Errors
    ///
    /// [`Rule::QueryKind`] unless it is a [`QueryKind::Timestamp`].
    #[doc(alias = "glQueryCounter")]
    pub fn stamp(&self) -> Result<(), Error> {
        self.handle.check_rules([(self.kind != QueryKind::Timestamp, Rule::QueryKind)])?;
        let gl = self.context().activate()?;
        // SAFETY: it takes no pointer.
        unsafe { (gl.table::<tables::TimerQueries>()?.QueryCounter)(self.handle.name(), gl::TIMESTAMP) };
        self.enter(*gl, Phase::Measured);
        Ok(())
    }

    /// Waits for the GPU, and gives the result of the query.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::BlockingWaits`], and as for [`try_result`](Self::try_result).
    #[doc(alias("glGetQueryObjectuiv", "glGetQueryObjectui64v", "GL_QUERY_RESULT"))]
    pub fn result(&self) -> Result<u64, Error> {
        self.check_measured()?;
        self.context().require(Feature::BlockingWaits)?;
        self.ask(gl::QUERY_RESULT)
    }

    /// Waits for the result of the query, and lets other tasks run meanwhile. It works in a browser too. A time is in
    /// nanoseconds.
    ///
    /// # Errors
    ///
    /// As for [`try_result`](Self::try_result).
    pub async fn result_async(&self) -> Result<u64, Error> {
        waiting::until(|| self.try_result()).await
    }

    /// Gives the result of the query if the GPU has got that far, and does not wait. This does not wait.
    ///
    /// # Errors
    ///
    /// [`Rule::QueryEmpty`] before the first measurement, and [`Rule::QueryActive`] during one.
    #[doc(alias = "GL_QUERY_RESULT_AVAILABLE")]
    pub fn try_result(&self) -> Result<Option<u64>, Error> {
        let must_wait = self.context().capabilities().needs(Workarounds::NEVER_POLL_QUERIES);
        let is_due = must_wait || self.ask(gl::QUERY_RESULT_AVAILABLE)? != 0;
        is_due.then(|| self.ask(gl::QUERY_RESULT)).transpose()
    }

    /// Waits for the result of a timer or a timestamp.
    ///
    /// # Errors
    ///
    /// [`Rule::QueryKind`] if it is neither, and otherwise as for [`result`](Self::result).
    pub fn elapsed(&self) -> Result<Duration, Error> {
        self.handle.check_rules([(!self.kind.is_time(), Rule::QueryKind)])?;
        self.result().map(Duration::from_nanos)
    }

    /// Has the GPU write the result to a range of 4 or 8 bytes, as a `u32` or a `u64`. The CPU does not wait.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::QueryBuffers`], [`Error::SizeMismatch`], [`Rule::RangeAlignment`] unless the
    /// range starts at a multiple of its length, [`Error::WrongContext`], and as for [`try_result`](Self::try_result).
    #[doc(alias("glGetQueryBufferObjectuiv", "GL_QUERY_BUFFER"))]
    pub fn write_result(&self, destination: impl Into<BufferSlice>) -> Result<(), Error> {
        let destination = destination.into();
        let gl = self.context().activate()?;
        gl.require(Feature::QueryBuffers)?;
        self.check_measured()?;
        let len = destination.len();
        if len != size_of::<u32>() && len != size_of::<u64>() {
            return Err(Error::size_mismatch("the result of a query", size_of::<u64>() as u64, len));
        }
        destination.check_usable(gl.context(), len)?;
        let bind = gl.table::<tables::Buffers>()?.BindBuffer;
        let write_narrow = gl.table::<tables::Queries>()?.GetQueryObjectuiv;
        let write_wide = gl.table::<tables::TimerQueries>()?.GetQueryObjectui64v;
        let start = std::ptr::without_provenance_mut::<u8>(destination.offset());
        // SAFETY: the buffer is bound, so the pointer is an offset, at which the range has room for the one value.
        destination.store.overwrite(*gl, || unsafe {
            bind(gl::QUERY_BUFFER, destination.store.handle.name());
            if len == size_of::<u32>() {
                write_narrow(self.handle.name(), gl::QUERY_RESULT, start.cast());
            } else {
                write_wide(self.handle.name(), gl::QUERY_RESULT, start.cast());
            }
            bind(gl::QUERY_BUFFER, 0);
        });
        gl.check_outside_passes()
    }

    /// Its name, if it can decide whether a draw of this context happens.
    pub(crate) fn as_condition(&self, context: &Context) -> Result<u32, Error> {
        self.handle.check_owner(context)?;
        if !self.kind.is_occlusion() && self.kind != QueryKind::CaptureOverflow {
            return Err(self.handle.breaks(Rule::QueryKind));
        }
        self.check_measured().map(|()| self.handle.name())
    }

    fn begin(&self) -> Result<Measurement<'_>, Error> {
        let gl = self.context().activate()?;
        let is_taken = gl.state().queries.borrow().contains(&self.slot());
        self.handle
            .check_rules([(self.kind == QueryKind::Timestamp, Rule::QueryKind), (is_taken, Rule::QueryActive)])?;
        let name = self.handle.name();
        // SAFETY: neither takes a pointer.
        unsafe {
            match self.stream {
                Some(stream) => (gl.table::<tables::CaptureStreams>()?.BeginQueryIndexed)(self.target(), stream, name),
                None => (gl.table::<tables::Queries>()?.BeginQuery)(self.target(), name),
            }
        }
        gl.state().queries.borrow_mut().push(self.slot());
        let measurement = Measurement(self);
        self.enter(*gl, Phase::Measuring);
        Ok(measurement)
    }

    fn end(&self) -> Result<(), Error> {
        let gl = self.context().activate_even_if_lost()?;
        // SAFETY: neither takes a pointer.
        unsafe {
            match self.stream {
                Some(stream) => (gl.table::<tables::CaptureStreams>()?.EndQueryIndexed)(self.target(), stream),
                None => (gl.table::<tables::Queries>()?.EndQuery)(self.target()),
            }
        }
        gl.state().queries.borrow_mut().retain(|slot| *slot != self.slot());
        self.phase.set(Phase::Measured);
        Ok(())
    }

    fn enter(&self, gl: Gl<'_>, phase: Phase) {
        if self.phase.replace(phase) == Phase::Empty {
            self.handle.send_label(gl);
        }
    }

    fn target(&self) -> GLenum {
        self.kind.target(self.stream.is_some())
    }

    /// Two queries with the same target and stream cannot measure at once, and all occlusion queries count as one.
    fn slot(&self) -> (GLenum, u32) {
        let target = if self.kind.is_occlusion() { gl::SAMPLES_PASSED } else { self.target() };
        (target, self.stream.unwrap_or(0))
    }

    fn check_measured(&self) -> Result<(), Error> {
        match self.phase.get() {
            Phase::Empty => Err(self.handle.breaks(Rule::QueryEmpty)),
            Phase::Measuring => Err(self.handle.breaks(Rule::QueryActive)),
            Phase::Measured => Ok(()),
        }
    }

    fn ask(&self, question: GLenum) -> Result<u64, Error> {
        self.check_measured()?;
        let gl = self.context().activate()?;
        unbind_result_buffer(*gl);
        let mut wide = 0;
        let mut narrow = 0;
        // SAFETY: each pointer is to the one value that is written, and no buffer takes it for an offset.
        unsafe {
            match gl.optional::<tables::TimerQueries>().filter(|_| self.kind.is_time() || gl.has(Id::Desktop)) {
                Some(timers) => (timers.GetQueryObjectui64v)(self.handle.name(), question, &mut wide),
                None => (gl.table::<tables::Queries>()?.GetQueryObjectuiv)(self.handle.name(), question, &mut narrow),
            }
        }
        gl.check()?;
        let answer = wide | u64::from(narrow);
        // Once it has been polled, the zink of Mesa 26.2 gives the number of samples in place of 1.
        Ok(if self.kind.is_boolean() { answer.min(1) } else { answer })
    }

    fn handle(&self) -> &Handle {
        &self.handle
    }

    /// A name is no query until it has measured, and so takes no label.
    fn has_been_bound(&self) -> bool {
        self.phase.get() != Phase::Empty
    }
}

object_methods!(Query, labelled if has_been_bound);

/// Ends a measurement, even when the work panics.
struct Measurement<'a>(&'a Query);

impl Drop for Measurement<'_> {
    fn drop(&mut self) {
        // It fails only where the context cannot be made current, which the next call reports.
        _ = self.0.end();
    }
}

/// The context has the kind's feature.
pub(super) fn check_counter(gl: Gl<'_>, kind: QueryKind) -> Result<(), Error> {
    if !kind.is_optional() {
        return Ok(());
    }
    let mut bits = 0;
    // SAFETY: the answer is one value.
    unsafe { (gl.table::<tables::Queries>()?.GetQueryiv)(kind.target(false), gl::QUERY_COUNTER_BITS, &mut bits) };
    if bits > 0 {
        return Ok(());
    }
    Err(gl.explain(Error::from(Rule::QueryKind).with_detail(format_args!("this driver has no counter for {kind:?}"))))
}

fn unbind_result_buffer(gl: Gl<'_>) {
    if let Some(buffers) = gl.driver_table::<tables::Buffers>().filter(|_| gl.driver().has(Id::QueryBufferBinding)) {
        // SAFETY: it takes no pointer.
        unsafe { (buffers.BindBuffer)(gl::QUERY_BUFFER, 0) };
    }
}
