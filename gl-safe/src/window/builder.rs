use std::cell::RefCell;
use std::sync::Arc;

use glutin::config::{Api, Config};
use glutin_winit::{ApiPreference, DisplayBuilder};
use winit::event_loop::ActiveEventLoop;
use winit::raw_window_handle::HasWindowHandle;
use winit::window::WindowAttributes;

use super::Window;
use super::binding::{WindowPort, backend_of};
use super::config::{Minimum, Wanted};
use crate::capabilities::Backend;
use crate::context::{Serial, WindowKey, interrupt};
use crate::error::{Attempt, Attempts, Error};
use crate::headless::{ContextBuilder, Plan, Rank};

/// Describes a [`Window`]. It has depth and stencil wherever the system offers them.
#[derive(Clone, Debug)]
#[must_use]
pub struct WindowBuilder {
    attributes: WindowAttributes,
    context: ContextBuilder,
    samples: u32,
    pub(super) is_srgb: bool,
    pub(super) has_vsync: bool,
}

impl WindowBuilder {
    pub(super) fn new(attributes: WindowAttributes) -> Self {
        Self { attributes, context: ContextBuilder::default(), samples: 1, is_srgb: false, has_vsync: true }
    }

    /// Chooses the API, version, back end, emulation and so on. The environment applies as for a headless context.
    pub fn context(self, context: ContextBuilder) -> Self {
        Self { context, ..self }
    }

    /// Asks for this many samples in each pixel. The target's [`samples`](crate::Framebuffer::samples) are the nearest
    /// number that the system offers.
    pub fn samples(self, samples: u32) -> Self {
        Self { samples, ..self }
    }

    /// Makes clears and draws encode their colour as sRGB. By default it is written as it is, as in
    /// [`Framebuffer::offscreen`](crate::Framebuffer::offscreen).
    pub fn srgb(self, is_srgb: bool) -> Self {
        Self { is_srgb, ..self }
    }

    /// Says whether a frame waits for the display, where the system lets us choose. The default is yes.
    pub fn vsync(self, has_vsync: bool) -> Self {
        Self { has_vsync, ..self }
    }

    /// Opens it, with the kind of context that [`Context::headless`](crate::Context::headless) would choose. Call it in `resumed`, or later.
    ///
    /// # Errors
    ///
    /// [`Error::NoDriver`] with each attempt, [`Error::InvalidSetting`], and [`Error::WindowSystem`] if it cannot do sRGB.
    pub fn build(&self, event_loop: &ActiveEventLoop) -> Result<Window, Error> {
        let plan = Plan::new(&self.context)?;
        let native = if cfg!(windows) {
            Backend::Wgl
        } else if cfg!(target_os = "macos") {
            Backend::Cgl
        } else {
            Backend::Glx
        };
        let mut attempts = Vec::new();
        let mut last_resort = None;
        interrupt();
        for backend in plan.backend().map_or(vec![native, Backend::Egl], |only| vec![only]) {
            let opened = match self.port(event_loop, backend) {
                Ok(port) => plan.open(&port)?.map(|context| (context, port)),
                Err(reason) => Err(reason),
            };
            match opened {
                Ok((context, port)) if Rank::of(&context) > Rank::CannotDraw => {
                    return Window::from_port(context, port, self);
                }
                Ok(opened) => _ = last_resort.get_or_insert(opened),
                Err(reason) => attempts.push(Attempt { backend, device: Some("window".to_owned()), reason }),
            }
        }
        let (context, port) = last_resort.ok_or(Error::NoDriver(Attempts(attempts)))?;
        Window::from_port(context, port, self)
    }

    /// Opens it on the context of another window, so that both can use all the same objects. It takes that window's
    /// pixel format, so [`context`](Self::context) and [`samples`](Self::samples) do not count.
    ///
    /// # Errors
    ///
    /// [`Error::WindowSystem`].
    pub fn build_beside(&self, event_loop: &ActiveEventLoop, other: &Window) -> Result<Window, Error> {
        let window = glutin_winit::finalize_window(event_loop, self.attributes.clone(), other.config())
            .map_err(|error| Error::window_system("open a window", error))?;
        other.sibling(Arc::new(window), self)
    }

    fn port(&self, event_loop: &ActiveEventLoop, backend: Backend) -> Result<WindowPort, String> {
        let wanted =
            Wanted { samples: self.samples, is_srgb: self.is_srgb, is_transparent: self.attributes.transparent };
        // Unless it is told otherwise, glutin lists only those of EGL's configurations that can do ES.
        let mut api = None;
        let mut found = self.any_config(event_loop, backend, wanted, api)?;
        if found.is_none() {
            api = Some(Api::OPENGL);
            found = self.any_config(event_loop, backend, wanted, api)?;
        }
        let (window, any) = found.ok_or("it has no pixel format for a window")?;
        if backend_of(&any) != backend {
            return Err("it cannot open a window on this display".to_owned());
        }
        let handle = window.as_ref().and_then(|window| Some(window.window_handle().ok()?.as_raw()));
        let config = wanted.improve(any, api, handle);
        let window =
            window.map_or_else(|| glutin_winit::finalize_window(event_loop, self.attributes.clone(), &config), Ok);
        Ok(WindowPort {
            window: Arc::new(window.map_err(|error| error.to_string())?),
            key: WindowKey(Serial::next()),
            config,
            is_srgb: self.is_srgb,
            made: RefCell::default(),
        })
    }

    fn any_config(
        &self,
        event_loop: &ActiveEventLoop,
        backend: Backend,
        wanted: Wanted,
        api: Option<Api>,
    ) -> Result<Option<(Option<winit::window::Window>, Config)>, String> {
        let preference = if backend == Backend::Egl { ApiPreference::PreferEgl } else { ApiPreference::FallbackEgl };
        let template = Minimum::default().template(api);
        // Only WGL needs the window first. Elsewhere it is made once the back end is known to be the right one.
        let early = cfg!(windows).then(|| self.attributes.clone());
        let display = DisplayBuilder::new().with_preference(preference).with_window_attributes(early);
        let pick = |configs: Box<dyn Iterator<Item = Config> + '_>| {
            configs
                .min_by_key(|config| wanted.faults(config))
                .unwrap_or_else(|| std::panic::resume_unwind(Box::new(NoConfig)))
        };
        // The picker must return a configuration, so unwinding is its only way to say that there is none.
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| display.build(event_loop, template, pick))) {
            Ok(built) => built.map(Some).map_err(|error| error.to_string()),
            Err(payload) if payload.is::<NoConfig>() => Ok(None),
            Err(payload) => std::panic::resume_unwind(payload),
        }
    }
}

struct NoConfig;
