use alloc::boxed::Box;
use core::ffi::{c_char, c_int, c_void};

use super::library::Library;
use super::{Lookup, OpenError};

const NAMES: &[&str] = &["/System/Library/Frameworks/OpenGL.framework/Versions/Current/OpenGL"];

type Object = *mut c_void;
type Status = c_int;

/// The functions of `OpenGL/OpenGL.h` that make contexts, without their prefix. No registry describes them.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, non_snake_case)]
#[non_exhaustive]
pub struct CglCommands {
    pub ChoosePixelFormat: unsafe extern "system" fn(*const c_int, *mut Object, *mut c_int) -> Status,
    pub DestroyPixelFormat: unsafe extern "system" fn(Object) -> Status,
    pub GetPixelFormat: unsafe extern "system" fn(Object) -> Object,
    pub CreateContext: unsafe extern "system" fn(Object, Object, *mut Object) -> Status,
    pub DestroyContext: unsafe extern "system" fn(Object) -> Status,
    pub SetCurrentContext: unsafe extern "system" fn(Object) -> Status,
    pub GetCurrentContext: unsafe extern "system" fn() -> Object,
    pub QueryRendererInfo: unsafe extern "system" fn(u32, *mut Object, *mut c_int) -> Status,
    pub DescribeRenderer: unsafe extern "system" fn(Object, c_int, c_int, *mut c_int) -> Status,
    pub DestroyRendererInfo: unsafe extern "system" fn(Object) -> Status,
    pub ErrorString: unsafe extern "system" fn(Status) -> *const c_char,
}

/// The OpenGL framework of macOS.
#[derive(Clone, Debug)]
pub struct Cgl {
    library: Library,
    commands: CglCommands,
}

impl Cgl {
    /// Opens the framework.
    ///
    /// # Errors
    ///
    /// [`OpenError`] if this macOS has none.
    pub fn open() -> Result<Self, OpenError> {
        // SAFETY: the path is that of a system framework.
        Self::new(unsafe { Library::open(NAMES) }?)
    }

    /// CGL's own functions.
    pub fn commands(&self) -> &CglCommands {
        &self.commands
    }

    /// The handle of this thread's current CGL context, or null.
    pub fn current_context(&self) -> *mut c_void {
        // SAFETY: it takes no argument, and works with no context.
        unsafe { (self.commands.GetCurrentContext)() }
    }

    /// The look-up of GL names. The framework exports every name that any of its renderers has, whatever the context
    /// supports.
    pub fn lookup(&self) -> Lookup {
        let library = self.library.clone();
        Box::new(move |name| library.export(name))
    }

    pub(super) fn loaded() -> impl Iterator<Item = Self> {
        Library::loaded(NAMES).filter_map(|library| Self::new(library).ok())
    }

    fn new(library: Library) -> Result<Self, OpenError> {
        // SAFETY: the library is the framework, and each field has the type that its header gives that name.
        let commands = unsafe {
            CglCommands {
                ChoosePixelFormat: library.function(c"CGLChoosePixelFormat")?,
                DestroyPixelFormat: library.function(c"CGLDestroyPixelFormat")?,
                GetPixelFormat: library.function(c"CGLGetPixelFormat")?,
                CreateContext: library.function(c"CGLCreateContext")?,
                DestroyContext: library.function(c"CGLDestroyContext")?,
                SetCurrentContext: library.function(c"CGLSetCurrentContext")?,
                GetCurrentContext: library.function(c"CGLGetCurrentContext")?,
                QueryRendererInfo: library.function(c"CGLQueryRendererInfo")?,
                DescribeRenderer: library.function(c"CGLDescribeRenderer")?,
                DestroyRendererInfo: library.function(c"CGLDestroyRendererInfo")?,
                ErrorString: library.function(c"CGLErrorString")?,
            }
        };
        Ok(Self { library, commands })
    }
}
