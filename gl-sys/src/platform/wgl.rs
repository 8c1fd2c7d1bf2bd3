use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ffi::{CStr, c_void};
use core::mem::transmute;

use super::library::{Library, or_else};
use super::{HiddenWindow, Lookup, OpenError};
use crate::description::text;
use crate::wgl::commands;
use crate::wgl::types::HDC;
use crate::{Address, Loader, WindowSystem, gl};

const NAMES: &[&str] = &["opengl32.dll"];

crate::table! {
    struct Contexts: wgl { CreateContext, DeleteContext, MakeCurrent, GetCurrentDC }
}

/// The WGL library of Windows, `opengl32.dll`.
#[derive(Clone, Debug)]
pub struct Wgl {
    library: Library,
    /// WGL's pixel format functions live here.
    gdi: Library,
    get_proc_address: commands::GetProcAddress,
    get_current_context: commands::GetCurrentContext,
    get_string: gl::commands::GetString,
}

impl Wgl {
    /// Opens `opengl32.dll`.
    ///
    /// # Errors
    ///
    /// [`OpenError`] if this Windows has none.
    pub fn open() -> Result<Self, OpenError> {
        // SAFETY: the library that the system keeps under this name is WGL.
        Self::new(unsafe { Library::open(NAMES) }?)
    }

    /// The handle of this thread's current WGL context, or null.
    pub fn current_context(&self) -> *mut c_void {
        // SAFETY: it takes no argument, and works with no context.
        unsafe { (self.get_current_context)() }
    }

    /// A loader for WGL 1.0, which needs no context.
    pub fn base_loader(&self) -> Loader<'static, WindowSystem> {
        self.loader("")
    }

    /// A loader gated by the WGL extensions of a device.
    ///
    /// # Safety
    ///
    /// A context is current on `device`, now and whenever the loader is used.
    pub unsafe fn device_loader(&self, device: HDC) -> Loader<'static, WindowSystem> {
        let find = |name| Address::new(self.proc_address(name));
        // SAFETY: a valid address has the type of its name, a context is current, and its strings last as long as it.
        let own = unsafe {
            let arb = find(c"wglGetExtensionsStringARB")
                .and_then(|address| text(transmute::<Address, commands::GetExtensionsStringARB>(address)(device)));
            let ext =
                || text(transmute::<Address, commands::GetExtensionsStringEXT>(find(c"wglGetExtensionsStringEXT")?)());
            arb.or_else(ext)
        };
        self.loader(&own.unwrap_or_else(|| {
            // SAFETY: a context is current. Only drivers from before the core profile come here, and they have this string.
            let all = unsafe { text((self.get_string)(gl::EXTENSIONS).cast()) }.unwrap_or_default();
            Cow::Owned(
                all.split_ascii_whitespace().filter(|name| name.starts_with("WGL_")).collect::<Vec<_>>().join(" "),
            )
        }))
    }

    /// Lends a loader for WGL's extensions, such as `wglCreateContextAttribsARB`, to code that has no context yet.
    ///
    /// A dummy context is current on `window` meanwhile. Afterwards, the one that was current before is again.
    ///
    /// # Errors
    ///
    /// [`OpenError`] if the dummy context cannot be made.
    pub fn with_dummy_context<R>(
        &self,
        window: &HiddenWindow,
        work: impl FnOnce(&mut Loader<'_, WindowSystem>) -> R,
    ) -> Result<R, OpenError> {
        let wgl = Contexts::load(&mut self.base_loader())?;
        // SAFETY: the window's device has a pixel format, and the other calls take no argument.
        let dummy = unsafe {
            let before = ((wgl.GetCurrentDC)(), self.current_context());
            Dummy { wgl, before, context: (wgl.CreateContext)(window.device()) }
        };
        // SAFETY: the context was made for this device.
        if dummy.context.is_null() || unsafe { (wgl.MakeCurrent)(window.device(), dummy.context) } == 0 {
            return Err(OpenError::last_os_error("making a dummy context"));
        }
        // SAFETY: the dummy context is current on this device until `dummy` is dropped.
        Ok(work(&mut unsafe { self.device_loader(window.device()) }))
    }

    /// The look-up of GL names. Its addresses belong to the context that is current when it is called.
    pub fn lookup(&self) -> Lookup {
        let wgl = self.clone();
        // `wglGetProcAddress` fails for what GL 1.1 already had.
        Box::new(move |name| or_else(wgl.proc_address(name), || wgl.library.export(name)))
    }

    pub(super) fn loaded() -> impl Iterator<Item = Self> {
        Library::loaded(NAMES).filter_map(|library| Self::new(library).ok())
    }

    fn new(library: Library) -> Result<Self, OpenError> {
        // SAFETY: both libraries are the system's, and each field has the type of its name.
        unsafe {
            Ok(Self {
                gdi: Library::open(["gdi32.dll"])?,
                get_proc_address: library.function(c"wglGetProcAddress")?,
                get_current_context: library.function(c"wglGetCurrentContext")?,
                get_string: library.function(c"glGetString")?,
                library,
            })
        }
    }

    fn loader(&self, extensions: &str) -> Loader<'static, WindowSystem> {
        let wgl = self.clone();
        let lookup = move |name: &CStr| {
            or_else(or_else(wgl.library.export(name), || wgl.gdi.export(name)), || wgl.proc_address(name))
        };
        // SAFETY: all three ways of looking up are the system's own.
        unsafe { Loader::for_window_system(WindowSystem::wgl(extensions), lookup) }
    }

    fn proc_address(&self, name: &CStr) -> *const c_void {
        // SAFETY: it takes any C string, and fails with no context.
        unsafe { (self.get_proc_address)(name.as_ptr()) }
    }
}

struct Dummy {
    wgl: Contexts,
    before: (HDC, *mut c_void),
    context: *mut c_void,
}

impl Drop for Dummy {
    fn drop(&mut self) {
        // SAFETY: the handles are those that were current, and our own. WGL refuses a null or stale one.
        unsafe {
            (self.wgl.MakeCurrent)(self.before.0, self.before.1);
            (self.wgl.DeleteContext)(self.context);
        }
    }
}

#[cfg(test)]
mod tests {
    use core::ffi::c_char;

    use super::*;
    use crate::wgl::extensions::WGL_EXT_swap_control;

    extern "system" fn answers<const ADDRESS: usize>(_: *const c_char) -> *const c_void {
        ADDRESS as _
    }

    #[test]
    fn failure_values_are_missing_and_gl_1_1_comes_from_opengl32() {
        let real = Wgl::open().unwrap();
        let fakes: [commands::GetProcAddress; 5] =
            [answers::<0>, answers::<1>, answers::<2>, answers::<3>, answers::<{ usize::MAX }>];
        for get_proc_address in fakes {
            let lookup = Wgl { get_proc_address, ..real.clone() }.lookup();
            assert_eq!(lookup(c"glClear"), real.library.export(c"glClear"));
            assert!(Address::new(lookup(c"glClear")).is_some());
            assert!(lookup(c"glCreateShader").is_null());
        }
    }

    #[test]
    fn without_their_own_query_extensions_come_from_the_gl_string() {
        extern "system" fn get_string(_: gl::types::GLenum) -> *const u8 {
            c"GL_EXT_bgra WGL_EXT_swap_control".as_ptr().cast()
        }
        let wgl = Wgl { get_proc_address: answers::<1>, get_string, ..Wgl::open().unwrap() };
        // SAFETY: the fakes need no context and no device.
        let loader = unsafe { wgl.device_loader(core::ptr::null_mut()) };
        assert!(loader.description().extensions().iter().eq([WGL_EXT_swap_control.name()]));
    }
}
