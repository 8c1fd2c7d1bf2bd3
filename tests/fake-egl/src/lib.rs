//! An EGL 1.4 library with an OpenGL 1.1 behind it. It has no surfaceless contexts, and its `eglGetProcAddress` returns a
//! trap for core names, so a copy of it must also lie beside it as the client library.
//!
//! `FAKE_EGL_DEVICES` has a character for each device: `+` for one that works, and `-` for one that does not. The default
//! display works unless there is a `!`.
#![allow(missing_docs, non_snake_case, clippy::missing_safety_doc)]

use std::cell::Cell;
use std::ffi::{CStr, c_char};
use std::ptr::null;

/// Displays are numbered from 1, by their devices.
const DEFAULT_DISPLAY: usize = 99;

thread_local! {
    static CURRENT: Cell<[usize; 2]> = const { Cell::new([0; 2]) };
}

fn devices() -> String {
    std::env::var("FAKE_EGL_DEVICES").unwrap_or_default()
}

macro_rules! exports {
    ($(fn $name:ident($($parameter:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        // SAFETY: only the tests load this library, and they load it as EGL.
        #[unsafe(no_mangle)]
        #[allow(unused_unsafe)]
        pub unsafe extern "system" fn $name($($parameter: $type),*) -> $result {
            // SAFETY: the caller's pointers are as EGL asks.
            unsafe { $body }
        }
    )*};
}

exports! {
    fn eglGetError() -> i32 = 0x3001;
    fn eglQueryAPI() -> u32 = 0x30a0;
    fn eglBindAPI(_api: u32) -> u32 = 1;
    fn eglGetDisplay(_native: usize) -> usize = DEFAULT_DISPLAY;
    fn eglGetCurrentDisplay() -> usize = CURRENT.get()[0];
    fn eglGetCurrentContext() -> usize = CURRENT.get()[1];
    fn eglGetCurrentSurface(_which: i32) -> usize = 0;
    fn eglCreateContext(_display: usize, _config: usize, _shared: usize, _list: usize) -> usize = 7;
    fn eglDestroyContext(_display: usize, _context: usize) -> u32 = 1;
    fn eglCreatePbufferSurface(_display: usize, _config: usize, _list: usize) -> usize = 8;
    fn eglDestroySurface(_display: usize, _surface: usize) -> u32 = 1;
    fn eglInitialize(display: usize, _major: usize, _minor: usize) -> u32 = match display {
        DEFAULT_DISPLAY => !devices().contains('!'),
        _ => devices().as_bytes()[display - 1] == b'+',
    }
    .into();
    fn eglQueryString(display: usize, name: i32) -> *const c_char = match (display, name) {
        (0, 0x3055) => c"EGL_EXT_platform_base EGL_EXT_platform_device EGL_EXT_device_enumeration".as_ptr(),
        (0, _) => null(),
        (_, 0x3054) => c"1.4 Fake".as_ptr(),
        _ => c"".as_ptr(),
    };
    fn eglQueryContext(_display: usize, _context: usize, _name: i32, value: *mut i32) -> u32 = {
        value.write(0x30a2);
        1
    };
    fn eglChooseConfig(_display: usize, _list: usize, config: *mut usize, _room: i32, count: *mut i32) -> u32 = {
        config.write(6);
        count.write(1);
        1
    };
    fn eglMakeCurrent(display: usize, draw: usize, _read: usize, context: usize) -> u32 = {
        let is_valid = (draw == 0) == (context == 0);
        CURRENT.set(if is_valid { [display, context] } else { CURRENT.get() });
        is_valid.into()
    };
    fn eglGetProcAddress(name: *const c_char) -> *const () = match CStr::from_ptr(name).to_bytes() {
        b"eglQueryDevicesEXT" => query_devices as _,
        b"eglGetPlatformDisplayEXT" => get_platform_display as _,
        _ => trap as _,
    };
    fn glGetError() -> u32 = 0;
    fn glGetIntegerv(_name: u32, value: *mut i32) -> () = value.write(1024);
    fn glGetString(name: u32) -> *const c_char = match name {
        0x1f01 => c"GDI Generic\x1b[2J".as_ptr(),
        0x1f02 => c"1.1.0".as_ptr(),
        _ => null(),
    };
}

unsafe extern "system" fn query_devices(_room: i32, list: *mut usize, count: *mut i32) -> u32 {
    let len = devices().trim_end_matches('!').len();
    // SAFETY: the scripts have fewer devices than any caller has room for.
    unsafe {
        (0..len).for_each(|index| list.add(index).write(index + 1));
        count.write(len as i32);
    }
    1
}

extern "system" fn get_platform_display(_platform: u32, device: usize, _list: usize) -> usize {
    device
}

extern "system" fn trap() {
    std::process::abort();
}
