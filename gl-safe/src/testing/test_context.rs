use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;

use crate::context::{Context, DebugKind, DebugMessage, DebugSeverity, DebugSource};
use crate::error::Error;
use crate::headless::ContextBuilder;
use crate::prose::prose_list;

/// Creates a headless [`TestContext`], on the driver that the environment chooses.
///
/// # Panics
///
/// If there is no driver, with every attempt and the package to install.
#[track_caller]
#[must_use]
pub fn context() -> TestContext {
    match TestContext::new(Context::builder()) {
        Ok(context) => context,
        Err(error) => panic!("{error}"),
    }
}

/// A [`Context`] that fails its test, when it is dropped, if there was any GL error or any debug message of high
/// severity, even in raw GL.
///
/// Two kinds do not count: a shader that does not compile, which is a typed error already, and hints on performance,
/// since ANGLE gives every read-back one of high severity.
///
/// ```
/// use gl_safe::{Buffer, testing};
///
/// let gl = testing::context();
/// let buffer = Buffer::new(&gl, &[0u8; 16])?;
/// drop(buffer);
/// gl.assert_no_live_objects();
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Debug)]
pub struct TestContext {
    context: Context,
    faults: Rc<RefCell<Vec<DebugMessage>>>,
}

impl TestContext {
    /// Creates a headless debug context that is watched for faults.
    ///
    /// # Errors
    ///
    /// As for [`ContextBuilder::headless`].
    pub fn new(builder: ContextBuilder) -> Result<Self, Error> {
        Self::watch(builder.debug(true).headless()?)
    }

    /// Watches any context for faults, such as an adopted or a shared one.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    pub fn watch(context: Context) -> Result<Self, Error> {
        let faults = Rc::new(RefCell::new(Vec::new()));
        let sink = Rc::clone(&faults);
        context.add_debug_handler(Box::new(move |message| {
            let is_bad = message.severity == DebugSeverity::High || message.kind == DebugKind::Error;
            if is_bad && message.source != DebugSource::ShaderCompiler && message.kind != DebugKind::Performance {
                sink.borrow_mut().push(message.clone());
            }
        }))?;
        Ok(Self { context, faults })
    }

    /// Takes the GL errors and severe messages so far, which then no longer fail the test.
    pub fn take_faults(&self) -> Vec<DebugMessage> {
        // An error that this meets is among the faults, or was the test's to see.
        drop(self.context.finish_or_flush());
        self.faults.take()
    }

    /// Checks that every object of the context has been dropped.
    ///
    /// # Panics
    ///
    /// With the kind and label of each one that is alive.
    #[track_caller]
    pub fn assert_no_live_objects(&self) {
        let alive = self.context.live_objects();
        assert!(alive.is_empty(), "still alive: {}", prose_list(&alive, "and"));
    }
}

impl Deref for TestContext {
    type Target = Context;

    fn deref(&self) -> &Context {
        &self.context
    }
}

impl Drop for TestContext {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            let faults: Vec<_> = self.take_faults().iter().map(|fault| format!("\n  {fault}")).collect();
            assert!(faults.is_empty(), "{} reported:{}", self.context.capabilities(), faults.concat());
        }
    }
}
