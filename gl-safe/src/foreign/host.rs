//! Adopting a context that someone else made.

use std::ffi::{CStr, c_void};
use std::rc::Rc;
use std::sync::Arc;

use gl_sys::platform::Lookup;
use gl_sys::{Mask, WindowSystem};

use crate::catalog::{Backend, Emulation};
use crate::context::{self, Binding, Context, Restrictions};
use crate::environment;
use crate::error::Error;
use crate::native;

/// A toolkit's context, for [`Context::adopt`]. The adopted context owns the host, so it can keep the toolkit's
/// context and window alive.
///
/// ```
/// use std::ffi::{CStr, c_void};
///
/// use gl_safe::sys::platform::Lookup;
/// use gl_safe::{Context, Framebuffer, Host};
///
/// /// Stands for a toolkit, such as SDL2, whose one context is always current.
/// struct Toolkit {
///     lookup: Lookup,
/// }
///
/// impl Host for Toolkit {
///     fn get_proc_address(&self, name: &CStr) -> *const c_void {
///         (self.lookup)(name)
///     }
///
///     fn is_current(&self) -> bool {
///         true
///     }
///
///     fn make_current(&self) -> Result<(), Box<dyn std::error::Error>> {
///         Ok(())
///     }
/// }
///
/// # let _owner = Context::headless()?;
/// # let toolkit = Toolkit { lookup: gl_safe::sys::platform::Platform::current().unwrap().lookup() };
/// // SAFETY: the toolkit's context outlives ours, and no other is ever made current.
/// let gl = unsafe { Context::adopt(toolkit) }?;
/// let target = Framebuffer::offscreen(&gl, 1, 1)?;
/// target.render(|pass| pass.clear_color([1.0; 4]))?;
/// assert_eq!(target.read_image()?.pixel(0, 0), [255; 4]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
pub trait Host: 'static {
    /// The address of a GL function, as `SDL_GL_GetProcAddress` gives it. The context is current.
    fn get_proc_address(&self, name: &CStr) -> *const c_void;

    /// Whether the context is current on this thread.
    fn is_current(&self) -> bool;

    /// Makes the context current on this thread.
    ///
    /// # Errors
    ///
    /// The toolkit's, which becomes an [`Error::WindowSystem`].
    fn make_current(&self) -> Result<(), Box<dyn std::error::Error>>;
}

struct Hosted<H> {
    /// The same context, as its window system knows it. SDL2 and GLFW answer from a note of their own, and so do not
    /// notice when we make another context current.
    native: Option<Rc<dyn Binding>>,
    host: H,
}

impl<H: Host> Hosted<H> {
    fn new(host: H) -> Result<Self, Error> {
        let mut this = Self { native: None, host };
        context::make_current(&this)?;
        // A context of another library, such as a private copy of ANGLE, may be current at the same time.
        let is_same = |native: &Rc<dyn Binding>| {
            Rc::clone(native).lookup()(c"glGetString") == this.host.get_proc_address(c"glGetString")
        };
        // SAFETY: it is kept only if it is the host's context, which outlives us.
        this.native = unsafe { native::current() }.filter(is_same);
        Ok(this)
    }
}

// SAFETY: the caller of `adopt` vouched for the host's answers, and the window system is asked too.
unsafe impl<H: Host> Binding for Hosted<H> {
    fn is_current(&self) -> bool {
        self.host.is_current() && self.native.as_ref().is_none_or(|native| native.is_current())
    }

    fn make_current(&self) -> Result<(), String> {
        if !self.host.is_current() {
            // The toolkit knows nothing of a context of another window system.
            native::release_all();
            self.host.make_current().map_err(|error| error.to_string())?;
        }
        self.native.iter().filter(|native| !native.is_current()).try_for_each(|native| native.make_current())
    }

    fn lookup(self: Rc<Self>) -> Lookup {
        Box::new(move |name| self.host.get_proc_address(name))
    }

    fn backend(&self) -> Option<Backend> {
        self.native.as_ref()?.backend()
    }

    fn window_system(&self) -> Option<WindowSystem> {
        self.native.as_ref()?.window_system()
    }

    fn is_adopted(&self) -> bool {
        true
    }
}

impl Context {
    /// Adopts the context that is current on this thread, whether EGL, GLX, WGL, CGL or OSMesa made it. It is made
    /// current again whenever it is used, and is never destroyed. `GL_SAFE_EMULATE` applies.
    ///
    /// Its owner may go on using it between our calls: each pass and transfer sets all the state that it depends on.
    ///
    /// # Errors
    ///
    /// [`Error::Loader`] if no context is current, and [`Error::InvalidSetting`] for an emulation that does not fit.
    ///
    /// # Safety
    ///
    /// - The context and its window outlive the result and every object made from it.
    /// - Other code leaves our objects alone, and inside a pass or while a mapping is alive it runs only within
    ///   [`with_raw_gl`](Self::with_raw_gl).
    /// - The context is not adopted twice at once, and is current on no other thread while the result is alive.
    pub unsafe fn adopt_current() -> Result<Self, Error> {
        // SAFETY: the caller vouches for the context's lifetime.
        let binding = unsafe { native::current() }.ok_or(gl_sys::Error::NoContext)?;
        Self::adopt_binding(binding, environment::emulation()?)
    }

    /// Adopts a toolkit's context through its own functions. `GL_SAFE_EMULATE` applies.
    ///
    /// # Errors
    ///
    /// [`Error::WindowSystem`] if it cannot be made current, and otherwise as for [`adopt_current`](Self::adopt_current).
    ///
    /// # Safety
    ///
    /// The host's context is truly current now if the host says so, and its methods use nothing of this crate. All that
    /// [`adopt_current`](Self::adopt_current) asks holds too.
    pub unsafe fn adopt(host: impl Host) -> Result<Self, Error> {
        // SAFETY: the caller makes the same promise.
        unsafe { Self::adopt_emulating(host, environment::emulation()?) }
    }

    /// Adopts a toolkit's context as [`adopt`](Self::adopt) does, with an emulation in place of `GL_SAFE_EMULATE`.
    ///
    /// # Errors
    ///
    /// As for [`adopt`](Self::adopt).
    ///
    /// # Safety
    ///
    /// As for [`adopt`](Self::adopt).
    pub unsafe fn adopt_emulating(host: impl Host, emulation: impl Into<Emulation>) -> Result<Self, Error> {
        Self::adopt_binding(Rc::new(Hosted::new(host)?), emulation.into())
    }

    fn adopt_binding(binding: Rc<dyn Binding>, emulation: Emulation) -> Result<Self, Error> {
        Self::new(binding, Restrictions { emulation, mask: Mask::new() }, Arc::default())
    }
}
