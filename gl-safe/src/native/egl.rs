//! A context of EGL.

use std::cell::Cell;
use std::rc::Rc;

use gl_sys::egl::types::{EGLConfig, EGLContext, EGLDisplay, EGLSurface, EGLenum, EGLint};
use gl_sys::platform::{Egl, Lookup, SharedLookup};
use gl_sys::{WindowSystem, egl};

use super::osmesa::{self, SlotWatch};
use super::{Unbound, release_all};
use crate::catalog::Backend;
use crate::context::{Binding, PendingBinding};
use crate::error::{Error, Rule};

gl_sys::table! {
    pub(super) struct Commands: egl {
        BindAPI, QueryAPI, ChooseConfig, CreateContext, DestroyContext, CreatePbufferSurface, DestroySurface,
        MakeCurrent, GetCurrentSurface, GetError,
    }
}

/// How a context was made, so that another like it can be.
#[derive(Clone)]
pub(super) struct ContextRecipe {
    pub api: EGLenum,
    pub config: EGLConfig,
    pub attributes: Vec<EGLint>,
    pub needs_surface: bool,
}

pub(super) struct EglContext {
    egl: Egl,
    commands: Commands,
    display: EGLDisplay,
    context: EGLContext,
    /// For drawing and for reading.
    surfaces: Cell<[EGLSurface; 2]>,
    slot: SlotWatch,
    /// Kept where it has been read already.
    advertised: Option<WindowSystem>,
    /// Only for a context that we own.
    recipe: Option<ContextRecipe>,
}

/// # Safety
///
/// The current context outlives the result.
pub(super) unsafe fn current(egl: Egl) -> Option<Rc<dyn Binding>> {
    let display = egl.current_display();
    let context = egl.current_context();
    // SAFETY: a display with a current context is initialised.
    let mut loader = unsafe { egl.display_loader(display) };
    let commands = Commands::load(&mut loader).ok()?;
    let advertised = Some(loader.description().clone());
    let surfaces = Cell::new([egl::NO_SURFACE; 2]);
    let this =
        EglContext { egl, commands, display, context, surfaces, slot: SlotWatch::new(), advertised, recipe: None };
    this.note_surfaces();
    Some(Rc::new(this))
}

impl EglContext {
    /// Makes a context, and makes it current.
    ///
    /// # Safety
    ///
    /// The display is initialised, the commands and the configuration are its own, and the attributes are terminated.
    pub unsafe fn create(
        egl: Egl,
        commands: Commands,
        display: EGLDisplay,
        recipe: ContextRecipe,
    ) -> Result<Self, String> {
        osmesa::release_ours();
        // SAFETY: the caller makes the same promise.
        let mut this = unsafe { Self::from_recipe(egl, commands, display, recipe, egl::NO_CONTEXT) }?;
        // The display may allow no surface where the client API does not.
        if this.make_current().is_err() {
            this.recipe.iter_mut().for_each(|recipe| recipe.needs_surface = true);
            this.add_surface()?;
            this.make_current()?;
        }
        Ok(this)
    }

    unsafe fn from_recipe(
        egl: Egl,
        commands: Commands,
        display: EGLDisplay,
        recipe: ContextRecipe,
        shared: EGLContext,
    ) -> Result<Self, String> {
        // SAFETY: the caller vouches for the handles and the list. The thread's API is put back as it was.
        let context = unsafe {
            let outer_api = (commands.QueryAPI)();
            if (commands.BindAPI)(recipe.api) == 0 {
                return Err(failure("eglBindAPI", (commands.GetError)()));
            }
            let context = (commands.CreateContext)(display, recipe.config, shared, recipe.attributes.as_ptr());
            let error = (commands.GetError)();
            (commands.BindAPI)(outer_api);
            if context.is_null() {
                return Err(failure("eglCreateContext", error));
            }
            context
        };
        let surfaces = Cell::new([egl::NO_SURFACE; 2]);
        let this = Self {
            egl,
            commands,
            display,
            context,
            surfaces,
            slot: SlotWatch::new(),
            advertised: None,
            recipe: Some(recipe),
        };
        this.add_surface()?;
        Ok(this)
    }

    fn add_surface(&self) -> Result<(), String> {
        let lacks_one = self.surfaces.get()[0].is_null();
        let Some(recipe) = self.recipe.as_ref().filter(|recipe| recipe.needs_surface && lacks_one) else {
            return Ok(());
        };
        let size = [egl::WIDTH, 1, egl::HEIGHT, 1, egl::NONE];
        // SAFETY: the configuration is the display's, and the list is terminated.
        let surface = unsafe { (self.commands.CreatePbufferSurface)(self.display, recipe.config, size.as_ptr()) };
        self.surfaces.set([surface; 2]);
        if surface.is_null() { Err(self.last_failure("eglCreatePbufferSurface")) } else { Ok(()) }
    }

    fn note_surfaces(&self) {
        // SAFETY: it takes no pointer.
        self.surfaces.set([egl::DRAW, egl::READ].map(|which| unsafe { (self.commands.GetCurrentSurface)(which) }));
    }

    fn bind(&self) -> bool {
        let [draw, read] = self.surfaces.get();
        // SAFETY: EGL checks its handles.
        unsafe { (self.commands.MakeCurrent)(self.display, draw, read, self.context) != 0 }
    }

    fn last_failure(&self, call: &str) -> String {
        // SAFETY: it takes no argument.
        failure(call, unsafe { (self.commands.GetError)() })
    }
}

// SAFETY: EGL is asked, and so is Mesa's dispatch slot, which OSMesa can take without EGL's knowledge.
unsafe impl Binding for EglContext {
    fn is_current(&self) -> bool {
        let is_current = self.egl.current_context() == self.context && self.slot.is_unchanged();
        if is_current && self.is_adopted() {
            // Its owner may replace the surface at any time.
            self.note_surfaces();
        }
        is_current
    }

    fn make_current(&self) -> Result<(), String> {
        osmesa::release_ours();
        if self.egl.current_context() == self.context {
            // EGL ignores a request for the context that it takes to be current.
            self.release();
        }
        if !self.bind() {
            // GLX may hold the thread.
            release_all();
            if !self.bind() {
                return Err(self.last_failure("eglMakeCurrent"));
            }
        }
        self.slot.note();
        Ok(())
    }

    fn release(&self) {
        // SAFETY: these null handles ask for no context.
        unsafe { (self.commands.MakeCurrent)(self.display, egl::NO_SURFACE, egl::NO_SURFACE, egl::NO_CONTEXT) };
    }

    fn lookup(self: Rc<Self>) -> Lookup {
        self.egl.lookup()
    }

    fn shared_lookup(&self) -> Option<SharedLookup> {
        Some(self.egl.shared_lookup())
    }

    fn backend(&self) -> Option<Backend> {
        Some(Backend::Egl)
    }

    fn window_system(&self) -> Option<WindowSystem> {
        // SAFETY: the display of a current context is initialised.
        self.advertised.clone().or_else(|| Some(unsafe { self.egl.display_loader(self.display) }.description().clone()))
    }

    fn is_adopted(&self) -> bool {
        self.recipe.is_none()
    }

    fn has_window(&self, _: Option<crate::context::WindowKey>) -> bool {
        self.is_adopted() && !self.surfaces.get()[0].is_null()
    }

    fn share(&self) -> Result<PendingBinding, Error> {
        let recipe = self.recipe.clone().ok_or(Rule::CannotShare)?;
        // SAFETY: the recipe made this context on this display.
        let other = unsafe { Self::from_recipe(self.egl.clone(), self.commands, self.display, recipe, self.context) };
        let other = Unbound(other.map_err(|reason| Error::window_system("share the context", reason))?);
        Ok(Box::new(move || Ok(Rc::new(other.into_inner()))))
    }
}

impl Drop for EglContext {
    fn drop(&mut self) {
        if self.recipe.is_some() {
            if self.egl.current_context() == self.context {
                self.release();
            }
            let [surface, _] = self.surfaces.get();
            // SAFETY: both are ours, and are not used again.
            unsafe {
                if !surface.is_null() {
                    (self.commands.DestroySurface)(self.display, surface);
                }
                (self.commands.DestroyContext)(self.display, self.context);
            }
        }
    }
}

pub(super) fn failure(call: &str, code: EGLint) -> String {
    let name = match code {
        egl::SUCCESS => return format!("{call} failed"),
        egl::NOT_INITIALIZED => "EGL_NOT_INITIALIZED",
        egl::BAD_ACCESS => "EGL_BAD_ACCESS",
        egl::BAD_ALLOC => "EGL_BAD_ALLOC",
        egl::BAD_ATTRIBUTE => "EGL_BAD_ATTRIBUTE",
        egl::BAD_CONFIG => "EGL_BAD_CONFIG",
        egl::BAD_CONTEXT => "EGL_BAD_CONTEXT",
        egl::BAD_DISPLAY => "EGL_BAD_DISPLAY",
        egl::BAD_MATCH => "EGL_BAD_MATCH",
        egl::BAD_PARAMETER => "EGL_BAD_PARAMETER",
        egl::BAD_SURFACE => "EGL_BAD_SURFACE",
        egl::CONTEXT_LOST => "EGL_CONTEXT_LOST",
        _ => return format!("{call} failed with {code:#06x}"),
    };
    format!("{call} failed with {name}")
}
