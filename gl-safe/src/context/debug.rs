//! Debug messages, labels and groups.
//!
//! The driver's callback only queues a message. The user's handlers run later, outside the driver, where they may panic
//! or use the context. The callback is given a number, not a pointer, so one that comes late finds nothing.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_char, c_void};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fmt, ptr};

use gl_sys::gl::types::{GLenum, GLsizei, GLuint};
use gl_sys::gl::{self};

use super::{Context, Gl, Serial};
use crate::catalog::{Feature, Id, Limit, tables};
use crate::error::Error;

/// More than this in one operation or pass are dropped. Only messages of high severity can fill the second half.
const MOST_QUEUED: usize = 4096;

/// One for each context that has a handler, with its key.
type Queues = Vec<(usize, Vec<DebugMessage>)>;

static QUEUES: Mutex<Queues> = Mutex::new(Vec::new());

/// How much a [`DebugMessage`] matters. Greater is worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs)]
pub enum DebugSeverity {
    #[doc(alias = "GL_DEBUG_SEVERITY_NOTIFICATION")]
    Notification,
    #[doc(alias = "GL_DEBUG_SEVERITY_LOW")]
    Low,
    #[doc(alias = "GL_DEBUG_SEVERITY_MEDIUM")]
    Medium,
    #[doc(alias = "GL_DEBUG_SEVERITY_HIGH")]
    High,
}

/// The sender of a [`DebugMessage`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum DebugSource {
    #[doc(alias = "GL_DEBUG_SOURCE_API")]
    Api,
    #[doc(alias = "GL_DEBUG_SOURCE_WINDOW_SYSTEM")]
    WindowSystem,
    #[doc(alias = "GL_DEBUG_SOURCE_SHADER_COMPILER")]
    ShaderCompiler,
    #[doc(alias = "GL_DEBUG_SOURCE_THIRD_PARTY")]
    ThirdParty,
    #[doc(alias = "GL_DEBUG_SOURCE_APPLICATION")]
    Application,
    #[doc(alias = "GL_DEBUG_SOURCE_OTHER")]
    Other,
}

/// What a [`DebugMessage`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum DebugKind {
    #[doc(alias = "GL_DEBUG_TYPE_ERROR")]
    Error,
    #[doc(alias = "GL_DEBUG_TYPE_DEPRECATED_BEHAVIOR")]
    Deprecated,
    #[doc(alias = "GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR")]
    UndefinedBehavior,
    #[doc(alias = "GL_DEBUG_TYPE_PORTABILITY")]
    Portability,
    #[doc(alias = "GL_DEBUG_TYPE_PERFORMANCE")]
    Performance,
    #[doc(alias = "GL_DEBUG_TYPE_MARKER")]
    Marker,
    #[doc(alias = "GL_DEBUG_TYPE_PUSH_GROUP")]
    PushGroup,
    #[doc(alias = "GL_DEBUG_TYPE_POP_GROUP")]
    PopGroup,
    #[doc(alias = "GL_DEBUG_TYPE_OTHER")]
    Other,
}

/// A message from the driver.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DebugMessage {
    /// Who sent it.
    pub source: DebugSource,
    /// What it is about.
    pub kind: DebugKind,
    /// How much it matters.
    pub severity: DebugSeverity,
    /// The driver's number for this message.
    pub id: u32,
    /// Its text, with any byte that is not UTF-8 replaced.
    pub text: String,
}

impl fmt::Display for DebugMessage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} from {:?}: {}", self.kind, self.source, self.text)
    }
}

type Handler = Box<dyn FnMut(&DebugMessage)>;

#[derive(Default)]
pub(super) struct DebugOutputState {
    /// The key in `QUEUES`, once there is a handler.
    key: Cell<Option<usize>>,
    driver_reports: Cell<bool>,
    handlers: RefCell<Vec<Handler>>,
    is_delivering: Cell<bool>,
    group_depth: Cell<u32>,
}

impl DebugOutputState {
    #[inline(never)]
    pub fn deliver(&self) {
        struct RunningHandlers<'a>(&'a DebugOutputState, Vec<Handler>);
        impl Drop for RunningHandlers<'_> {
            fn drop(&mut self) {
                // Those that a handler added come after the others.
                self.0.handlers.borrow_mut().splice(..0, self.1.drain(..));
                self.0.is_delivering.set(false);
            }
        }

        // What a handler causes waits for the next operation, so that it cannot loop.
        let Some(key) = self.key.get().filter(|_| !self.is_delivering.get() && !std::thread::panicking()) else {
            return;
        };
        let messages = queue_of(&mut queues(), key).map(std::mem::take).unwrap_or_default();
        if !messages.is_empty() {
            self.is_delivering.set(true);
            let mut lent = RunningHandlers(self, self.handlers.take());
            messages.iter().for_each(|message| lent.1.iter_mut().for_each(|handler| handler(message)));
        }
    }

    #[inline]
    pub fn has_queue(&self) -> bool {
        self.key.get().is_some()
    }

    /// Stands in for a driver that sends no messages.
    pub fn note_error(&self, code: GLenum) {
        if let Some(key) = self.key.get().filter(|_| !self.driver_reports.get()) {
            let source = DebugSource::Api;
            let kind = DebugKind::Error;
            let severity = DebugSeverity::High;
            enqueue(key, || DebugMessage { source, kind, severity, id: code, text: format!("GL error {code:#06x}") });
        }
    }

    /// # Safety
    ///
    /// The context is current.
    pub unsafe fn uninstall(&self, table: Option<&tables::DebugOutput>) {
        if let Some(table) = table.filter(|_| self.driver_reports.get()) {
            // SAFETY: the caller vouches for the context, and no callback is valid.
            unsafe { (table.DebugMessageCallback)(None, ptr::null()) };
        }
    }

    fn install(&self, gl: Gl<'_>) {
        let key = Serial::next().get() as usize;
        queues().push((key, Vec::new()));
        self.key.set(Some(key));
        let Some(table) = gl.driver_table::<tables::DebugOutput>() else { return };
        // `ARB_debug_output` has no switch, and speaks only in a debug context.
        let has_switch = gl.driver().has(Id::DebugLabels);
        self.driver_reports.set(has_switch || gl.context().description().flags().debug);
        // SAFETY: the callback never reads through its parameter, and a list of no ids may be null.
        unsafe {
            (table.DebugMessageCallback)(Some(callback), ptr::without_provenance(key));
            (table.DebugMessageControl)(gl::DONT_CARE, gl::DONT_CARE, gl::DONT_CARE, 0, ptr::null(), gl::TRUE);
            (table.Enable)(gl::DEBUG_OUTPUT_SYNCHRONOUS);
            if has_switch {
                (table.Enable)(gl::DEBUG_OUTPUT);
            }
        }
    }
}

impl Drop for DebugOutputState {
    fn drop(&mut self) {
        if let Some(key) = self.key.get() {
            queues().retain(|(other, _)| *other != key);
        }
    }
}

impl Context {
    /// Adds a handler for the driver's messages. Most drivers say more in a [debug](crate::ContextBuilder::debug) context.
    ///
    /// It runs on this thread when the operation or pass that caused the message ends, so it may use the context, and
    /// may panic. A handler that holds a clone of the context keeps both alive for ever.
    ///
    /// One operation or pass keeps its first 2,048 messages, and up to 2,048 more of [`DebugSeverity::High`].
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::DebugOutput`].
    #[doc(alias("glDebugMessageCallback", "glDebugMessageControl", "GL_DEBUG_OUTPUT"))]
    pub fn on_debug_message(&self, handler: impl FnMut(&DebugMessage) + 'static) -> Result<(), Error> {
        self.require(Feature::DebugOutput)?;
        self.add_debug_handler(Box::new(handler))
    }

    /// Sends the driver's messages to the `log` crate, with the target `gl`.
    ///
    /// This needs the cargo feature `log`.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::DebugOutput`].
    #[cfg(feature = "log")]
    pub fn log_debug_messages(&self) -> Result<(), Error> {
        self.on_debug_message(|message| {
            let level = match message.severity {
                DebugSeverity::High => log::Level::Error,
                DebugSeverity::Medium => log::Level::Warn,
                DebugSeverity::Low => log::Level::Info,
                DebugSeverity::Notification => log::Level::Debug,
            };
            log::log!(target: "gl", level, "{message}");
        })
    }

    /// Groups what `work` does under a name, as debuggers such as RenderDoc show it. It works inside a pass too.
    ///
    /// Without [`Feature::DebugLabels`], or past the driver's depth, it only runs `work`.
    ///
    /// # Errors
    ///
    /// Those of `work`.
    #[doc(alias("glPushDebugGroup", "glPopDebugGroup"))]
    pub fn debug_group<R>(&self, name: &str, work: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
        struct Group<'a>(&'a Context, &'a tables::DebugLabels);
        impl Drop for Group<'_> {
            fn drop(&mut self) {
                if let Ok(_current) = self.0.activate_even_if_lost() {
                    self.0.0.debug.group_depth.update(|depth| depth - 1);
                    // SAFETY: the context is current, and this pops what was pushed below.
                    unsafe { (self.1.PopDebugGroup)() };
                }
            }
        }

        let depth = &self.0.debug.group_depth;
        let has_room = self.limits().get(Limit::MaxDebugGroupDepth).is_some_and(|max| depth.get() + 1 < max);
        let Some(labels) = self.capabilities().support().table::<tables::DebugLabels>().filter(|_| has_room) else {
            return work();
        };
        let gl = self.activate()?;
        let name = gl.driver_text(name);
        // SAFETY: the length is that of the text.
        unsafe {
            (labels.PushDebugGroup)(gl::DEBUG_SOURCE_APPLICATION, 0, name.len() as GLsizei, name.as_ptr().cast())
        };
        depth.set(depth.get() + 1);
        let _group = Group(self, labels);
        drop(gl);
        work()
    }

    /// Marks this place among the commands for a debugger. Without [`Feature::DebugLabels`], it does nothing.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    #[doc(alias = "glDebugMessageInsert")]
    pub fn debug_marker(&self, text: &str) -> Result<(), Error> {
        let gl = self.activate()?;
        let Some(labels) = gl.optional::<tables::DebugLabels>() else { return Ok(()) };
        let text = gl.driver_text(text);
        let source = gl::DEBUG_SOURCE_APPLICATION;
        let severity = gl::DEBUG_SEVERITY_NOTIFICATION;
        // SAFETY: the length is that of the text.
        unsafe {
            (labels.DebugMessageInsert)(
                source,
                gl::DEBUG_TYPE_MARKER,
                0,
                severity,
                text.len() as GLsizei,
                text.as_ptr().cast(),
            )
        };
        Ok(())
    }

    /// Works whatever the emulation hides. Where the driver sends nothing, each GL error that we see becomes a message.
    pub(crate) fn add_debug_handler(&self, handler: Handler) -> Result<(), Error> {
        let gl = self.activate()?;
        if self.0.debug.key.get().is_none() {
            self.0.debug.install(*gl);
        }
        self.0.debug.handlers.borrow_mut().push(handler);
        gl.check()
    }
}

impl Gl<'_> {
    pub(super) fn label_object(self, namespace: GLenum, name: GLuint, label: &str) {
        if let Some(labels) = self.optional::<tables::DebugLabels>() {
            let label = self.driver_text(label);
            // SAFETY: the length is that of the text.
            unsafe { (labels.ObjectLabel)(namespace, name, label.len() as GLsizei, label.as_ptr().cast()) };
        }
    }

    /// As much of a text as the driver takes. A NUL follows it, since Mesa takes a length of 0 to mean that one does.
    fn driver_text(self, text: &str) -> NulTerminated {
        let most = self.context().limits().get(Limit::MaxLabelLength).unwrap_or(0).saturating_sub(1) as usize;
        let kept = text.char_indices().take_while(|(at, c)| *c != '\0' && at + c.len_utf8() <= most);
        NulTerminated(kept.map(|(_, c)| c).chain(['\0']).collect())
    }
}

struct NulTerminated(String);

impl NulTerminated {
    fn len(&self) -> usize {
        self.0.len() - 1
    }

    fn as_ptr(&self) -> *const u8 {
        self.0.as_ptr()
    }
}

unsafe extern "system" fn callback(
    source: GLenum,
    kind: GLenum,
    id: GLuint,
    severity: GLenum,
    length: GLsizei,
    text: *const c_char,
    key: *const c_void,
) {
    let bytes = match usize::try_from(length) {
        _ if text.is_null() => &[][..],
        // SAFETY: the driver passes this many bytes.
        Ok(length) => unsafe { std::slice::from_raw_parts(text.cast(), length) },
        // SAFETY: with no length, the driver passes a C string.
        Err(_) => unsafe { CStr::from_ptr(text) }.to_bytes(),
    };
    enqueue(key.addr(), || DebugMessage {
        source: match source {
            gl::DEBUG_SOURCE_API => DebugSource::Api,
            gl::DEBUG_SOURCE_WINDOW_SYSTEM => DebugSource::WindowSystem,
            gl::DEBUG_SOURCE_SHADER_COMPILER => DebugSource::ShaderCompiler,
            gl::DEBUG_SOURCE_THIRD_PARTY => DebugSource::ThirdParty,
            gl::DEBUG_SOURCE_APPLICATION => DebugSource::Application,
            _ => DebugSource::Other,
        },
        kind: match kind {
            gl::DEBUG_TYPE_ERROR => DebugKind::Error,
            gl::DEBUG_TYPE_DEPRECATED_BEHAVIOR => DebugKind::Deprecated,
            gl::DEBUG_TYPE_UNDEFINED_BEHAVIOR => DebugKind::UndefinedBehavior,
            gl::DEBUG_TYPE_PORTABILITY => DebugKind::Portability,
            gl::DEBUG_TYPE_PERFORMANCE => DebugKind::Performance,
            gl::DEBUG_TYPE_MARKER => DebugKind::Marker,
            gl::DEBUG_TYPE_PUSH_GROUP => DebugKind::PushGroup,
            gl::DEBUG_TYPE_POP_GROUP => DebugKind::PopGroup,
            _ => DebugKind::Other,
        },
        severity: match severity {
            gl::DEBUG_SEVERITY_HIGH => DebugSeverity::High,
            gl::DEBUG_SEVERITY_MEDIUM => DebugSeverity::Medium,
            gl::DEBUG_SEVERITY_LOW => DebugSeverity::Low,
            _ => DebugSeverity::Notification,
        },
        id,
        text: String::from_utf8_lossy(bytes).trim_end_matches(['\0', '\n']).to_owned(),
    });
}

fn enqueue(key: usize, message: impl FnOnce() -> DebugMessage) {
    let mut queues = queues();
    let Some(queue) = queue_of(&mut queues, key).filter(|queue| queue.len() < MOST_QUEUED) else { return };
    let message = message();
    // Half of the room is kept for what matters most.
    if queue.len() < MOST_QUEUED / 2 || message.severity == DebugSeverity::High {
        queue.push(message);
    }
}

fn queue_of(queues: &mut Queues, key: usize) -> Option<&mut Vec<DebugMessage>> {
    queues.iter_mut().find(|(other, _)| *other == key).map(|(_, queue)| queue)
}

fn queues() -> MutexGuard<'static, Queues> {
    QUEUES.lock().unwrap_or_else(PoisonError::into_inner)
}
