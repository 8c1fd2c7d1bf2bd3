//! A context of glutin's.

use std::cell::RefCell;
use std::num::NonZeroU32;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use gl_sys::Api;
use gl_sys::platform::Lookup;
use glutin::config::Config;
use glutin::context::{
    ContextApi, ContextAttributesBuilder, GlProfile, NotCurrentContext, PossiblyCurrentContext, Robustness, Version,
};
use glutin::display::{GetGlDisplay, RawDisplay};
use glutin::prelude::*;
use glutin::surface::{Surface, SurfaceAttributesBuilder, WindowSurface};
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::Window;

use crate::catalog::Backend;
use crate::context::{Binding, PendingBinding, Serial, WindowKey};
use crate::error::Error;
use crate::native::{self, SlotWatch, Unbound};
use crate::port::{Port, PortId, Request};

/// A window with its pixel format, on which contexts can be tried.
pub(super) struct WindowPort {
    pub window: Arc<Window>,
    pub key: WindowKey,
    pub config: Config,
    pub is_srgb: bool,
    /// The last context that was made.
    pub made: RefCell<Weak<GlutinContext>>,
}

impl Port for WindowPort {
    fn id(&self) -> PortId {
        PortId::Default(0)
    }

    fn name(&self) -> String {
        "window".to_owned()
    }

    fn create(&self, request: &Request) -> Result<Rc<dyn Binding>, String> {
        native::release_all();
        let handle = self.window.window_handle().map_err(|error| error.to_string())?.as_raw();
        // SAFETY: the handle is that of a live window, and the configuration is the display's.
        let context =
            unsafe { self.config.display().create_context(&self.config, &attributes(request).build(Some(handle))) };
        let made =
            Rc::new(GlutinContext::new(context.map_err(|error| error.to_string())?, self.config.clone(), *request));
        made.attach(self.key, &self.window, self.is_srgb)?;
        self.made.replace(Rc::downgrade(&made));
        Ok(made)
    }
}

/// One window of a context.
struct Pane {
    key: WindowKey,
    surface: Surface<WindowSurface>,
    /// It is dropped after its surface.
    window: Arc<Window>,
    /// Whether it is for showing frames. WGL binds no context without a surface, so there one is also kept for that.
    is_attached: bool,
}

pub(super) struct GlutinContext {
    /// The last is the one that the context is made current on.
    panes: RefCell<Vec<Pane>>,
    context: PossiblyCurrentContext,
    pub config: Config,
    request: Request,
    slot: SlotWatch,
}

impl GlutinContext {
    fn new(context: NotCurrentContext, config: Config, request: Request) -> Self {
        Self {
            panes: RefCell::default(),
            context: context.treat_as_possibly_current(),
            config,
            request,
            slot: SlotWatch::new(),
        }
    }

    /// Gives a window a surface, and makes the context current on that.
    pub fn attach(&self, key: WindowKey, window: &Arc<Window>, is_srgb: bool) -> Result<(), String> {
        let pane = match self.take_pane(key) {
            Some(pane) => pane,
            None => {
                let handle = window.window_handle().map_err(|error| error.to_string())?.as_raw();
                self.new_pane(key, window, handle, is_srgb)?
            }
        };
        self.panes.borrow_mut().push(Pane { is_attached: true, ..pane });
        // A surface that cannot be used must not keep the other windows from their context.
        self.make_current().inspect_err(|_| self.detach(key))
    }

    /// The handle is the window's.
    fn new_pane(
        &self,
        key: WindowKey,
        window: &Arc<Window>,
        handle: RawWindowHandle,
        is_srgb: bool,
    ) -> Result<Pane, String> {
        let [width, height] =
            <[u32; 2]>::from(window.inner_size()).map(|side| NonZeroU32::new(side).unwrap_or(NonZeroU32::MIN));
        let attributes = SurfaceAttributesBuilder::<WindowSurface>::new()
            .with_srgb(is_srgb.then_some(true))
            .build(handle, width, height);
        // SAFETY: the window is kept beside the surface, and so outlives it.
        let surface = unsafe { self.config.display().create_window_surface(&self.config, &attributes) };
        Ok(Pane {
            key,
            surface: surface.map_err(|error| error.to_string())?,
            window: Arc::clone(window),
            is_attached: false,
        })
    }

    fn take_pane(&self, key: WindowKey) -> Option<Pane> {
        let mut panes = self.panes.borrow_mut();
        let index = panes.iter().position(|pane| pane.key == key)?;
        Some(panes.remove(index))
    }

    pub fn detach(&self, key: WindowKey) {
        self.leave();
        let is_last = self.panes.borrow().len() == 1;
        if let Some(pane) = self.take_pane(key).filter(|_| is_last && self.needs_surface()) {
            self.panes.borrow_mut().push(Pane { is_attached: false, ..pane });
        }
    }

    fn leave(&self) {
        crate::context::interrupt();
        if self.context.is_current() {
            self.release();
        }
    }

    pub fn needs_surface(&self) -> bool {
        backend_of(&self.config) == Backend::Wgl
    }

    /// Lends the surface that the context is made current on, if it has any.
    pub fn with_surface<R>(
        &self,
        work: impl FnOnce(&Surface<WindowSurface>, &PossiblyCurrentContext) -> R,
    ) -> Option<R> {
        self.panes.borrow().last().map(|pane| work(&pane.surface, &self.context))
    }

    fn bind_without_surface(&self) -> glutin::error::Result<()> {
        match &self.context {
            #[cfg(not(target_vendor = "apple"))]
            PossiblyCurrentContext::Egl(context) => context.make_current_surfaceless(),
            #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
            PossiblyCurrentContext::Glx(context) => context.make_current_surfaceless(),
            #[cfg(windows)]
            PossiblyCurrentContext::Wgl(context) => context.make_current_surfaceless(),
            #[cfg(target_os = "macos")]
            PossiblyCurrentContext::Cgl(context) => context.make_current_surfaceless(),
        }
    }
}

// SAFETY: glutin asks the window system, and Mesa's dispatch slot is watched too.
unsafe impl Binding for GlutinContext {
    fn is_current(&self) -> bool {
        self.context.is_current() && self.slot.is_unchanged()
    }

    fn make_current(&self) -> Result<(), String> {
        native::release_all();
        let bound = self
            .with_surface(|surface, context| context.make_current(surface))
            .unwrap_or_else(|| self.bind_without_surface());
        self.slot.note();
        bound.map_err(|error| error.to_string())
    }

    fn release(&self) {
        // A context that cannot be released is replaced by the next one all the same.
        drop(self.context.make_not_current_in_place());
    }

    fn lookup(self: Rc<Self>) -> Lookup {
        let display = self.config.display();
        Box::new(move |name| display.get_proc_address(name))
    }

    fn backend(&self) -> Option<Backend> {
        Some(backend_of(&self.config))
    }

    fn is_adopted(&self) -> bool {
        false
    }

    fn has_window(&self, key: Option<WindowKey>) -> bool {
        let panes = self.panes.borrow();
        let pane = match key {
            Some(key) => panes.iter().find(|pane| pane.key == key),
            None => panes.last(),
        };
        pane.is_some_and(|pane| pane.is_attached)
    }

    fn shown_window(&self) -> Option<WindowKey> {
        self.panes.borrow().last().map(|pane| pane.key)
    }

    fn show_window(&self, key: WindowKey) -> Result<(), String> {
        if self.shown_window() == Some(key) {
            return Ok(());
        }
        let pane = self.take_pane(key);
        self.panes.borrow_mut().extend(pane);
        self.make_current().inspect_err(|_| {
            // The window before it is the last again, and the next operation makes that one current.
            self.leave();
            let mut panes = self.panes.borrow_mut();
            let steps = panes.len().min(1);
            panes.rotate_right(steps);
        })
    }

    fn share(&self) -> Result<PendingBinding, Error> {
        // glutin would make the other context current by way of the main thread, which may be waiting for the worker.
        #[cfg(target_os = "macos")]
        if backend_of(&self.config) == Backend::Cgl {
            return native::share_current_cgl();
        }
        let config = self.config.clone();
        let request = self.request;
        let with_handle = |pane: &Pane| Some((Arc::clone(&pane.window), pane.window.window_handle().ok()?.as_raw()));
        let window = self.panes.borrow().last().and_then(with_handle);
        let attributes =
            attributes(&request).with_sharing(&self.context).build(window.as_ref().map(|(_, handle)| *handle));
        let refused = |reason: String| Error::window_system("share the context", reason);
        // SAFETY: the shared context and the window are alive, and the configuration is the display's.
        let other = unsafe { config.display().create_context(&config, &attributes) }
            .map_err(|error| refused(error.to_string()))?;
        let window = Unbound(window.filter(|_| self.needs_surface()));
        Ok(Box::new(move || {
            let shared = Self::new(other, config, request);
            if let Some((window, handle)) = window.into_inner() {
                let pane = shared.new_pane(WindowKey(Serial::next()), &window, handle, false).map_err(refused)?;
                shared.panes.borrow_mut().push(pane);
            }
            Ok(Rc::new(shared))
        }))
    }
}

impl Drop for GlutinContext {
    fn drop(&mut self) {
        self.leave();
    }
}

pub(super) fn backend_of(config: &Config) -> Backend {
    match glutin::display::AsRawDisplay::raw_display(&config.display()) {
        #[cfg(not(target_vendor = "apple"))]
        RawDisplay::Egl(_) => Backend::Egl,
        #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
        RawDisplay::Glx(_) => Backend::Glx,
        #[cfg(windows)]
        RawDisplay::Wgl => Backend::Wgl,
        #[cfg(target_os = "macos")]
        RawDisplay::Cgl => Backend::Cgl,
    }
}

fn attributes(request: &Request) -> ContextAttributesBuilder {
    let version = request.version.map(|version| Version::new(version.major, version.minor));
    let robustness = if request.is_robust { Robustness::RobustLoseContextOnReset } else { Robustness::NotRobust };
    let common = ContextAttributesBuilder::new().with_debug(request.is_debug).with_robustness(robustness);
    match (request.api, version) {
        (Api::Gles, _) => common.with_context_api(ContextApi::Gles(version)),
        (Api::Gl, Some(_)) => common.with_context_api(ContextApi::OpenGl(version)).with_profile(GlProfile::Core),
        (Api::Gl, None) => {
            common.with_context_api(ContextApi::OpenGl(Some(Version::new(2, 0)))).with_profile(GlProfile::Compatibility)
        }
    }
}
