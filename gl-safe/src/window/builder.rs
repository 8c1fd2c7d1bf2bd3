use std::cell::RefCell;
use std::sync::Arc;

use glutin::config::{Config, ConfigTemplateBuilder};
use glutin::prelude::*;
use glutin_winit::{ApiPreference, DisplayBuilder};
use winit::event_loop::ActiveEventLoop;
use winit::window::WindowAttributes;

use super::Window;
use super::binding::{WindowPort, backend_of};
use crate::capabilities::Backend;
use crate::context::interrupt;
use crate::error::{Attempt, Attempts, Error};
use crate::headless::{ContextBuilder, Plan};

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

    /// Opens it, with the newest OpenGL that it can have, or else with OpenGL ES. Call it in `resumed`, or later.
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
        interrupt();
        for backend in plan.backend().map_or(vec![native, Backend::Egl], |only| vec![only]) {
            let opened = match self.port(event_loop, backend) {
                Ok(port) => plan.open(&port)?.map(|context| (context, port)),
                Err(reason) => Err(reason),
            };
            match opened {
                Ok((context, port)) => return Window::from_parts(context, port, self),
                Err(reason) => attempts.push(Attempt { backend, device: Some("window".to_owned()), reason }),
            }
        }
        Err(Error::NoDriver(Attempts(attempts)))
    }

    fn port(&self, event_loop: &ActiveEventLoop, backend: Backend) -> Result<WindowPort, String> {
        let preference = if backend == Backend::Egl { ApiPreference::PreferEgl } else { ApiPreference::FallbackEgl };
        let template = ConfigTemplateBuilder::new().with_alpha_size(0).with_depth_size(0).with_stencil_size(0);
        // Only WGL needs the window first. Elsewhere it is made once the back end is known to be the right one.
        let early = cfg!(windows).then(|| self.attributes.clone());
        let display = DisplayBuilder::new().with_preference(preference).with_window_attributes(early);
        let pick = |configs: Box<dyn Iterator<Item = Config> + '_>| {
            configs
                .min_by_key(|config| self.faults(config))
                .unwrap_or_else(|| std::panic::resume_unwind(Box::new(NoConfig)))
        };
        // The picker must return a configuration, so unwinding is its only way to say that there is none.
        let built =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| display.build(event_loop, template, pick)));
        let (window, config) = match built {
            Ok(built) => built.map_err(|error| error.to_string())?,
            Err(payload) if payload.is::<NoConfig>() => return Err("it has no pixel format for a window".to_owned()),
            Err(payload) => std::panic::resume_unwind(payload),
        };
        if backend_of(&config) != backend {
            return Err("it cannot open a window on this display".to_owned());
        }
        let window =
            window.map_or_else(|| glutin_winit::finalize_window(event_loop, self.attributes.clone(), &config), Ok);
        Ok(WindowPort {
            window: Arc::new(window.map_err(|error| error.to_string())?),
            config,
            is_srgb: self.is_srgb,
            made: RefCell::default(),
        })
    }

    /// How far a configuration is from what is wanted, with what matters most first.
    fn faults(&self, config: &Config) -> impl Ord + use<> {
        let is_8_bit = config.color_buffer_type()
            == Some(glutin::config::ColorBufferType::Rgb { r_size: 8, g_size: 8, b_size: 8 });
        (
            !config.hardware_accelerated(),
            self.is_srgb && !config.srgb_capable(),
            !is_8_bit,
            config.supports_transparency().is_some_and(|is_transparent| is_transparent != self.attributes.transparent),
            (config.depth_size() == 0, u32::from(config.num_samples()).max(1).abs_diff(self.samples)),
            (config.stencil_size() == 0, config.depth_size().abs_diff(24), config.alpha_size() == 0),
        )
    }
}

struct NoConfig;
