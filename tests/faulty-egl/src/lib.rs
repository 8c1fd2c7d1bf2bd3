//! The system's EGL, with a fault in one GL command.
//!
//! `FAULTY_EGL` holds a fault and a command that returns nothing, as in `crash:glTextureView`. The faults are `crash`,
//! `hang`, `exit`, and `ignore`, which also prints to the standard output as a talkative driver does.
//!
//! A stand-in ignores its arguments, so this works only where the caller removes them from the stack, as on Linux.
#![allow(missing_docs, non_snake_case, clippy::missing_safety_doc)]

use std::ffi::{CStr, c_char};
use std::io::Write;
use std::sync::LazyLock;
use std::{env, io, process, thread};

use libloading::Library;

// SAFETY: the library that the system keeps under this name is EGL.
static SYSTEM: LazyLock<Library> = LazyLock::new(|| unsafe { Library::new("libEGL.so.1") }.unwrap());

macro_rules! forward {
    ($($name:ident($($parameter:ident),*);)*) => {$(
        // SAFETY: only the tests load this library, and they load it as EGL.
        #[unsafe(no_mangle)]
        pub unsafe extern "C" fn $name($($parameter: usize),*) -> usize {
            // SAFETY: each argument and result of EGL is an integer or a pointer, which travels as a `usize` does.
            unsafe {
                let real = SYSTEM.get::<unsafe extern "C" fn($($parameter: usize),*) -> usize>(stringify!($name));
                real.unwrap()($($parameter),*)
            }
        }
    )*};
}

// The loader finds the rest through `eglGetProcAddress`.
forward! {
    eglGetError();
    eglGetCurrentContext();
    eglGetCurrentDisplay();
    eglQueryString(display, name);
    eglQueryContext(display, context, name, value);
}

// SAFETY: only the tests load this library, and they load it as EGL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn eglGetProcAddress(name: *const c_char) -> *const () {
    // SAFETY: the caller's name is terminated.
    let wanted = unsafe { CStr::from_ptr(name) }.to_string_lossy();
    let setting = env::var("FAULTY_EGL").unwrap_or_default();
    match setting.strip_suffix(&*wanted) {
        Some("crash:") => crash as _,
        Some("hang:") => hang as _,
        Some("exit:") => exit as _,
        Some("ignore:") => ignore as _,
        // SAFETY: that is the function's signature.
        _ => unsafe {
            SYSTEM.get::<unsafe extern "C" fn(*const c_char) -> *const ()>("eglGetProcAddress").unwrap()(name)
        },
    }
}

extern "C" fn crash() {
    process::abort();
}

extern "C" fn hang() {
    loop {
        thread::park();
    }
}

extern "C" fn exit() {
    process::exit(0);
}

extern "C" fn ignore() {
    let mut output = io::stdout();
    output.write_all(b"a line that is \xffnot UTF-8\nand one with no end").unwrap();
    output.flush().unwrap();
}
