//! As much of Xlib as a GLX context with no window needs.

use alloc::format;
use core::ffi::{c_char, c_int, c_void};
use core::ptr;
use core::sync::atomic::{AtomicBool, AtomicPtr, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::OpenError;
use super::library::Library;
use crate::glx::types::Display;

type ErrorHandler = Option<unsafe extern "C" fn(*mut Display, *mut c_void) -> c_int>;

// Xlib has one error handler for the whole process, so these are global too.
static CONNECTION: OnceLock<X11Connection> = OnceLock::new();
static TURN: Mutex<()> = Mutex::new(());
static OUTER_HANDLER: Mutex<ErrorHandler> = Mutex::new(None);
static FAILED: AtomicBool = AtomicBool::new(false);

/// A connection to the X server of `DISPLAY`. It is never closed, since that unloads the driver.
#[derive(Debug)]
pub struct X11Connection {
    display: AtomicPtr<Display>,
    screen: c_int,
    sync: unsafe extern "C" fn(*mut Display, c_int) -> c_int,
    free: unsafe extern "C" fn(*mut c_void) -> c_int,
    set_error_handler: unsafe extern "C" fn(ErrorHandler) -> ErrorHandler,
}

impl X11Connection {
    /// The process's connection to the X server, which is opened on first use. Any thread may use it.
    ///
    /// # Errors
    ///
    /// [`OpenError`] if Xlib is not installed, or no server answers.
    pub fn shared() -> Result<&'static Self, OpenError> {
        let _turn = lock(&TURN);
        match CONNECTION.get() {
            Some(connection) => Ok(connection),
            None => Self::open().map(|connection| CONNECTION.get_or_init(|| connection)),
        }
    }

    /// Xlib's handle of the connection.
    pub fn display(&self) -> *mut Display {
        self.display.load(Ordering::Relaxed)
    }

    /// The number of the server's default screen.
    pub fn screen(&self) -> c_int {
        self.screen
    }

    /// Runs some requests, and says whether the server took them all. Xlib's own answer to an error is to end the
    /// process. Calls do not nest.
    pub fn catch_errors<R>(&self, requests: impl FnOnce() -> R) -> (R, bool) {
        struct Trap<'a>(&'a X11Connection);
        impl Drop for Trap<'_> {
            fn drop(&mut self) {
                // SAFETY: the display is open, and the handler is the one that Xlib had.
                unsafe {
                    (self.0.sync)(self.0.display(), 0);
                    let outer = *lock(&OUTER_HANDLER);
                    (self.0.set_error_handler)(outer);
                }
            }
        }

        let _turn = lock(&TURN);
        FAILED.store(false, Ordering::SeqCst);
        // SAFETY: `on_error` has the type of a handler.
        let outer = unsafe { (self.set_error_handler)(Some(on_error)) };
        *lock(&OUTER_HANDLER) = outer;
        let trap = Trap(self);
        let result = requests();
        drop(trap);
        (result, !FAILED.load(Ordering::SeqCst))
    }

    /// Frees memory that Xlib allocated, with `XFree`.
    ///
    /// # Safety
    ///
    /// Xlib or GLX allocated `memory`, and it is not used again.
    pub unsafe fn free(&self, memory: *mut c_void) {
        // SAFETY: the caller vouches for the memory.
        unsafe { (self.free)(memory) };
    }

    fn open() -> Result<Self, OpenError> {
        // SAFETY: the library is the system's Xlib, each function has the type that `Xlib.h` gives it, and the display is
        // used only once it is known to be open.
        unsafe {
            let xlib = Library::open(["libX11.so.6", "libX11.so"])?;
            xlib.function::<unsafe extern "C" fn() -> c_int>(c"XInitThreads")?();
            let display =
                xlib.function::<unsafe extern "C" fn(*const c_char) -> *mut Display>(c"XOpenDisplay")?(ptr::null());
            if display.is_null() {
                return Err(OpenError::new(match std::env::var_os("DISPLAY") {
                    Some(name) => format!("no X server answers at DISPLAY={}", name.to_string_lossy()),
                    None => "DISPLAY is not set".into(),
                }));
            }
            Ok(Self {
                display: AtomicPtr::new(display),
                screen: xlib.function::<unsafe extern "C" fn(*mut Display) -> c_int>(c"XDefaultScreen")?(display),
                sync: xlib.function(c"XSync")?,
                free: xlib.function(c"XFree")?,
                set_error_handler: xlib.function(c"XSetErrorHandler")?,
            })
        }
    }
}

unsafe extern "C" fn on_error(display: *mut Display, event: *mut c_void) -> c_int {
    if CONNECTION.get().is_some_and(|ours| ours.display() == display) {
        FAILED.store(true, Ordering::SeqCst);
        return 0;
    }
    let outer = *lock(&OUTER_HANDLER);
    // SAFETY: the error is another connection's, and goes unchanged to the handler that would have had it.
    outer.map_or(0, |outer| unsafe { outer(display, event) })
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
