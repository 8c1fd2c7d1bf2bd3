use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::sync::Arc;
use core::ffi::{CStr, c_char, c_void};
use core::ptr;
use std::path::{Path, PathBuf};

use super::library::{Library, or_else};
use super::{Lookup, OpenError, SharedLookup};
use crate::description::text;
use crate::egl::extensions::{EGL_KHR_client_get_all_proc_addresses, EGL_KHR_get_all_proc_addresses};
use crate::egl::types::{EGLDisplay, EGLint};
use crate::egl::{self, commands};
use crate::{Loader, Version, WindowSystem};

struct Names {
    egl: &'static [&'static str],
    gl: &'static [&'static str],
    gles1: &'static [&'static str],
    gles2: &'static [&'static str],
}

const NAMES: Names = if cfg!(windows) {
    Names { egl: &["libEGL.dll"], gl: &["opengl32.dll"], gles1: &["libGLESv1_CM.dll"], gles2: &["libGLESv2.dll"] }
} else if cfg!(target_vendor = "apple") {
    Names {
        egl: &["libEGL.1.dylib", "libEGL.dylib"],
        gl: &["libGL.1.dylib"],
        gles1: &["libGLESv1_CM.1.dylib", "libGLESv1_CM.dylib"],
        gles2: &["libGLESv2.2.dylib", "libGLESv2.dylib"],
    }
} else {
    Names {
        egl: &["libEGL.so.1", "libEGL.so"],
        gl: &["libOpenGL.so.0", "libGL.so.1", "libGL.so"],
        gles1: &["libGLESv1_CM.so.1", "libGLESv1_CM.so"],
        gles2: &["libGLESv2.so.2", "libGLESv2.so"],
    }
};

/// An EGL library. It needs neither X11 nor `libGL`.
#[derive(Clone, Debug)]
pub struct Egl {
    library: Library,
    /// Where a library that was opened by its path keeps its client libraries.
    folder: Option<PathBuf>,
    get_proc_address: unsafe extern "system" fn(*const c_char) -> *const c_void,
    get_error: commands::GetError,
    query_string: commands::QueryString,
    query_context: commands::QueryContext,
    get_current_context: commands::GetCurrentContext,
    get_current_display: commands::GetCurrentDisplay,
}

impl Egl {
    /// Opens the system's EGL.
    ///
    /// # Errors
    ///
    /// [`OpenError`] if it is not installed.
    pub fn open() -> Result<Self, OpenError> {
        // SAFETY: the library that the system keeps under this name is EGL.
        unsafe { Self::new(Library::open(NAMES.egl)?, None) }
    }

    /// Opens another EGL, such as ANGLE's.
    ///
    /// # Errors
    ///
    /// [`OpenError`] if the file does not load, or lacks EGL's functions.
    ///
    /// # Safety
    ///
    /// The file's code runs, and any EGL function that it exports must be what its name says.
    pub unsafe fn open_at(path: impl AsRef<Path>) -> Result<Self, OpenError> {
        let path = path.as_ref();
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        // SAFETY: the caller vouches for the file.
        unsafe { Self::new(Library::open([path])?, folder.map(Path::to_path_buf)) }
    }

    /// The handle of this thread's current EGL context, or null.
    pub fn current_context(&self) -> *mut c_void {
        // SAFETY: it takes no argument, and works with no context.
        unsafe { (self.get_current_context)() }
    }

    /// The display of this thread's current EGL context, or null.
    pub fn current_display(&self) -> EGLDisplay {
        // SAFETY: it takes no argument, and works with no context.
        unsafe { (self.get_current_display)() }
    }

    /// A loader for what needs no display, gated by the client version and the client extensions.
    pub fn client_loader(&self) -> Loader<'static, WindowSystem> {
        // SAFETY: a query may always name no display.
        unsafe { self.display_loader(egl::NO_DISPLAY) }
    }

    /// A loader gated by a display's version, its extensions, and the client extensions.
    ///
    /// # Safety
    ///
    /// `display` is an initialised display of this library.
    pub unsafe fn display_loader(&self, display: EGLDisplay) -> Loader<'static, WindowSystem> {
        let egl = self.clone();
        let lookup = move |name: &CStr| or_else(egl.library.export(name), || egl.proc_address(name));
        // SAFETY: the caller vouches for the display, and both ways of looking up are the library's own.
        unsafe { Loader::for_window_system(self.describe(display), lookup) }
    }

    /// The look-up of GL names for the context that is current now.
    ///
    /// Before EGL 1.5, `eglGetProcAddress` need not know core names, and may return rubbish for them. There, the
    /// client library's exports are asked first.
    pub fn lookup(&self) -> Lookup {
        let shared = self.shared_lookup();
        Box::new(move |name| shared(name))
    }

    /// The same as [`lookup`](Self::lookup), in a form that can be asked at any time and on any thread. Once it is
    /// made, it needs no current context.
    pub fn shared_lookup(&self) -> SharedLookup {
        let display = self.current_display();
        // SAFETY: the current display is initialised, or null.
        let needs_client = unsafe {
            let all_names = [EGL_KHR_get_all_proc_addresses, EGL_KHR_client_get_all_proc_addresses];
            let lists_none =
                |system: WindowSystem| !all_names.into_iter().any(|name| system.extensions().contains(name));
            self.version(display) < Version::new(1, 5) && lists_none(self.describe(display))
        };
        let client = needs_client.then(|| self.client_library()).flatten();
        let egl = self.clone();
        Arc::new(move |name| {
            or_else(client.as_ref().map_or(ptr::null(), |client| client.export(name)), || egl.proc_address(name))
        })
    }

    pub(super) fn loaded() -> impl Iterator<Item = Self> {
        // SAFETY: a loaded library of this name is EGL.
        Library::loaded(NAMES.egl).filter_map(|library| unsafe { Self::new(library, None) }.ok())
    }

    unsafe fn new(library: Library, folder: Option<PathBuf>) -> Result<Self, OpenError> {
        // SAFETY: the caller vouches that this is EGL, and each field has the type of its name.
        unsafe {
            Ok(Self {
                get_proc_address: library.function(c"eglGetProcAddress")?,
                get_error: library.function(c"eglGetError")?,
                query_string: library.function(c"eglQueryString")?,
                query_context: library.function(c"eglQueryContext")?,
                get_current_context: library.function(c"eglGetCurrentContext")?,
                get_current_display: library.function(c"eglGetCurrentDisplay")?,
                library,
                folder,
            })
        }
    }

    /// The display is initialised or null, here and in the next two.
    unsafe fn describe(&self, display: EGLDisplay) -> WindowSystem {
        // SAFETY: the caller vouches for the display.
        unsafe {
            let of_display = if display.is_null() { Cow::Borrowed("") } else { self.query(display, egl::EXTENSIONS) };
            WindowSystem::egl(
                self.version(display),
                &format!("{} {of_display}", self.query(egl::NO_DISPLAY, egl::EXTENSIONS)),
            )
        }
    }

    unsafe fn version(&self, display: EGLDisplay) -> Version {
        // SAFETY: the caller vouches for the display.
        Version::find(&unsafe { self.query(display, egl::VERSION) }).unwrap_or(Version::new(1, 0))
    }

    unsafe fn query(&self, display: EGLDisplay, name: EGLint) -> Cow<'_, str> {
        // SAFETY: the caller vouches for the display, and the answer is null or a string that lasts as long as it.
        unsafe { text((self.query_string)(display, name)) }.unwrap_or_else(|| {
            // SAFETY: it takes no argument. Before 1.5, asking with no display is an error, which is cleared here.
            unsafe { (self.get_error)() };
            Cow::Borrowed("")
        })
    }

    fn client_library(&self) -> Option<Library> {
        let query = |attribute| {
            let mut value: EGLint = 0;
            // SAFETY: the handles are the current ones, or null, which is an error that leaves `value` alone.
            unsafe { (self.query_context)(self.current_display(), self.current_context(), attribute, &mut value) };
            value
        };
        let names = match query(egl::CONTEXT_CLIENT_TYPE) {
            egl::OPENGL_API => NAMES.gl,
            _ if query(egl::CONTEXT_CLIENT_VERSION) == 1 => NAMES.gles1,
            _ => NAMES.gles2,
        };
        let beside = self.folder.iter().flat_map(|folder| names.iter().map(|name| folder.join(name)));
        // SAFETY: these are the client libraries of the EGL that is already trusted.
        unsafe { Library::open(beside.chain(names.iter().map(PathBuf::from))) }.ok()
    }

    fn proc_address(&self, name: &CStr) -> *const c_void {
        // SAFETY: it takes any C string.
        unsafe { (self.get_proc_address)(name.as_ptr()) }
    }
}
