//! Finding a back end and a pixel format for a new window.

use std::cell::RefCell;
use std::sync::Arc;

use glutin::config::{Api, Config};
use glutin_winit::{ApiPreference, DisplayBuilder};
use winit::event_loop::ActiveEventLoop;
use winit::raw_window_handle::HasWindowHandle;

use super::Screen;
use super::binding::{WindowPort, backend_of};
use super::config::{Minimum, WantedConfig};
use crate::catalog::Backend;
use crate::context::{Serial, WindowKey, interrupt};
use crate::error::{Attempt, Attempts, Error};
use crate::headless::{Plan, Rank};
use crate::window::WindowBuilder;

impl WindowBuilder {
    pub(in crate::window) fn open(&self, event_loop: &ActiveEventLoop) -> Result<Screen, Error> {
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
                    return Screen::from_port(context, port, self);
                }
                Ok(opened) => _ = last_resort.get_or_insert(opened),
                Err(reason) => attempts.push(Attempt { backend, device: Some("window".to_owned()), reason }),
            }
        }
        let (context, port) = last_resort.ok_or(Error::NoDriver(Attempts(attempts)))?;
        Screen::from_port(context, port, self)
    }

    pub(in crate::window) fn open_beside(&self, event_loop: &ActiveEventLoop, other: &Screen) -> Result<Screen, Error> {
        let window = glutin_winit::finalize_window(event_loop, self.attributes.clone(), other.config())
            .map_err(|error| Error::window_system_from("open a window", error))?;
        other.sibling(Arc::new(window), self)
    }

    fn port(&self, event_loop: &ActiveEventLoop, backend: Backend) -> Result<WindowPort, String> {
        let wanted =
            WantedConfig { samples: self.samples, is_srgb: self.is_srgb, is_transparent: self.attributes.transparent };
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
        wanted: WantedConfig,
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
