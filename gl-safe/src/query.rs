use std::cell::Cell;
use std::time::Duration;

use gl_sys::gl::{self, types::GLenum};

use crate::capabilities::{Feature, Id, tables};
use crate::context::{Context, Gl, Handle, object_methods};
use crate::error::{Error, ObjectKind, Rule};

/// What a [`Query`] measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum QueryKind {
    /// How many samples pass the depth and stencil tests.
    SamplesPassed,
    /// 1 if any sample passes them, and otherwise 0.
    AnySamplesPassed,
    /// How many primitives the last stage before the rasteriser makes.
    PrimitivesGenerated,
    /// How many primitives transform feedback writes.
    PrimitivesCaptured,
    /// The GPU's time, in nanoseconds.
    TimeElapsed,
}

impl QueryKind {
    /// The feature that it needs.
    pub fn feature(self) -> Feature {
        self.parts().0
    }

    fn parts(self) -> (Feature, GLenum) {
        match self {
            Self::SamplesPassed => (Feature::SampleQueries, gl::SAMPLES_PASSED),
            Self::AnySamplesPassed => (Feature::OcclusionQueries, gl::ANY_SAMPLES_PASSED),
            Self::PrimitivesGenerated => (Feature::PrimitiveQueries, gl::PRIMITIVES_GENERATED),
            Self::PrimitivesCaptured => (Feature::TransformFeedback, gl::TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN),
            Self::TimeElapsed => (Feature::TimerQueries, gl::TIME_ELAPSED),
        }
    }

    fn is_occlusion(self) -> bool {
        matches!(self, Self::SamplesPassed | Self::AnySamplesPassed)
    }

    /// Two queries in the same slot cannot measure at once.
    fn slot(self) -> GLenum {
        if self.is_occlusion() { gl::SAMPLES_PASSED } else { self.parts().1 }
    }
}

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
pub struct Query {
    handle: Handle,
    kind: QueryKind,
    phase: Cell<Phase>,
}

impl Query {
    /// Makes a query.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without the kind's [`feature`](QueryKind::feature).
    pub fn new(context: &Context, kind: QueryKind) -> Result<Self, Error> {
        context.require(kind.feature())?;
        let gl = context.activate()?;
        let handle = Handle::generate(*gl, ObjectKind::Query, gl.table::<tables::Queries>()?.GenQueries)?;
        gl.check()?;
        Ok(Self { handle, kind, phase: Cell::new(Phase::Empty) })
    }

    /// What it measures.
    pub fn kind(&self) -> QueryKind {
        self.kind
    }

    /// Measures what `work` asks of this context, in place of any earlier result.
    ///
    /// # Errors
    ///
    /// [`Rule::QueryActive`] inside a measurement of the same kind, and those of `work`.
    pub fn measure<R>(&self, work: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
        let gl = self.context().activate()?;
        let queries = gl.table::<tables::Queries>()?;
        if gl.state().queries.borrow().contains(&self.kind.slot()) {
            return Err(self.handle.breaks(Rule::QueryActive));
        }
        // SAFETY: it takes no pointer.
        unsafe { (queries.BeginQuery)(self.kind.parts().1, self.handle.name()) };
        gl.state().queries.borrow_mut().push(self.kind.slot());
        let _measurement = Measurement(self, queries);
        if self.phase.replace(Phase::Measuring) == Phase::Empty {
            self.handle.send_label(*gl);
        }
        drop(gl);
        work()
    }

    /// Waits for the result.
    ///
    /// # Errors
    ///
    /// [`Rule::QueryEmpty`] before the first measurement, and [`Rule::QueryActive`] during one.
    pub fn result(&self) -> Result<u64, Error> {
        self.ask(gl::QUERY_RESULT)
    }

    /// The result, if the GPU has got that far. This does not wait.
    ///
    /// # Errors
    ///
    /// As for [`result`](Self::result).
    pub fn try_result(&self) -> Result<Option<u64>, Error> {
        (self.ask(gl::QUERY_RESULT_AVAILABLE)? != 0).then(|| self.result()).transpose()
    }

    /// Waits for the result of a timer.
    ///
    /// # Errors
    ///
    /// [`Rule::QueryKind`] if it is no timer, and otherwise as for [`result`](Self::result).
    pub fn elapsed(&self) -> Result<Duration, Error> {
        match self.kind {
            QueryKind::TimeElapsed => self.result().map(Duration::from_nanos),
            _ => Err(self.handle.breaks(Rule::QueryKind)),
        }
    }

    /// Its name, if it can decide whether a draw of this context happens.
    pub(crate) fn as_condition(&self, context: &Context) -> Result<u32, Error> {
        self.handle.check_owner(context)?;
        if !self.kind.is_occlusion() {
            return Err(self.handle.breaks(Rule::QueryKind));
        }
        self.check_measured().map(|()| self.handle.name())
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
        let (mut wide, mut narrow) = (0, 0);
        // SAFETY: each pointer is to the one value that is written, and no buffer takes it for an offset.
        unsafe {
            match gl
                .optional::<tables::TimerQueries>()
                .filter(|_| self.kind == QueryKind::TimeElapsed || gl.has(Id::Desktop))
            {
                Some(timers) => (timers.GetQueryObjectui64v)(self.handle.name(), question, &mut wide),
                None => (gl.table::<tables::Queries>()?.GetQueryObjectuiv)(self.handle.name(), question, &mut narrow),
            }
        }
        gl.check().map(|()| wide | u64::from(narrow))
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
struct Measurement<'a>(&'a Query, &'a tables::Queries);

impl Drop for Measurement<'_> {
    fn drop(&mut self) {
        let Self(query, queries) = self;
        if let Ok(gl) = query.context().activate_even_if_lost() {
            // SAFETY: it takes no pointer.
            unsafe { (queries.EndQuery)(query.kind.parts().1) };
            gl.state().queries.borrow_mut().retain(|slot| *slot != query.kind.slot());
            query.phase.set(Phase::Measured);
        }
    }
}

fn unbind_result_buffer(gl: Gl<'_>) {
    if let Some(buffers) = gl.unmasked::<tables::Buffers>().filter(|_| gl.driver().has(Id::QueryBuffers)) {
        // SAFETY: it takes no pointer.
        unsafe { (buffers.BindBuffer)(gl::QUERY_BUFFER, 0) };
    }
}
