//! A window's surface and context, from glutin.

mod binding;
mod config;
mod opening;

use std::num::NonZeroU32;
use std::rc::Rc;
use std::sync::Arc;

use glutin::config::Config;
use glutin::prelude::*;
use glutin::surface::SwapInterval;

use super::WindowBuilder;
use crate::catalog::Feature;
use crate::context::{Active, Binding, Context, Lender, Serial, WindowKey, interrupt};
use crate::error::Error;
use crate::framebuffer::Framebuffer;
use binding::{GlutinContext, WindowPort};

/// What a `Window` draws on. Its methods are described there.
pub(super) struct Screen {
    target: Option<Framebuffer>,
    context: Context,
    binding: Rc<GlutinContext>,
    pub window: Arc<winit::window::Window>,
    key: WindowKey,
    is_srgb: bool,
    has_vsync: bool,
}

impl Screen {
    pub fn context(&self) -> &Context {
        &self.context
    }

    pub fn try_frame<R, E: From<Error>>(
        &mut self,
        draw: impl FnOnce(&Framebuffer) -> Result<R, E>,
    ) -> Result<Option<R>, E> {
        let Some(target) = self.target()? else { return Ok(None) };
        // Raw GL and `Framebuffer::window` reach whichever window was shown last.
        self.turn_to()?.resize_surface([target.width() as i32, target.height() as i32]);
        let result = draw(&target)?;
        let gl = self.turn_to()?;
        // The passes may not have asked whether the GPU was reset, and not every window system tells.
        gl.check()?;
        self.window.pre_present_notify();
        match self.binding.with_surface(|surface, context| surface.swap_buffers(context)) {
            Some(Err(error)) if error.error_kind() == glutin::error::ErrorKind::ContextLost => {
                Err(Error::ContextLost.into())
            }
            Some(Err(error)) => Err(Error::window_system_from("show the frame", error).into()),
            _ => Ok(Some(result)),
        }
    }

    pub fn set_vsync(&mut self, has_vsync: bool) -> Result<(), Error> {
        self.has_vsync = has_vsync;
        if !self.is_attached() {
            return Ok(());
        }
        let _current = self.turn_to()?;
        let interval = if has_vsync { SwapInterval::Wait(NonZeroU32::MIN) } else { SwapInterval::DontWait };
        let set = self.binding.with_surface(|surface, context| surface.set_swap_interval(context, interval));
        match set {
            Some(Err(error)) => Err(Error::window_system_from("set the swap interval", error)),
            Some(Ok(())) | None => Ok(()),
        }
    }

    pub fn suspend(&mut self) {
        self.target = None;
        self.context.state().framebuffer.forget();
        self.binding.detach(self.key);
    }

    pub fn resume(&mut self) -> Result<(), Error> {
        if !self.is_attached() {
            interrupt();
            self.context.state().framebuffer.forget();
            self.binding
                .attach(self.key, &self.window, self.is_srgb)
                .map_err(|reason| Error::window_system("make the window's surface", reason))?;
            self.prefer_vsync();
        }
        Ok(())
    }

    fn from_port(context: Context, port: WindowPort, builder: &WindowBuilder) -> Result<Self, Error> {
        let binding = port.made.take().upgrade().ok_or(Error::ContextLost)?;
        Self::start(context, binding, port.key, port.window, builder)
    }

    /// Another window on the same context.
    fn sibling(&self, window: Arc<winit::window::Window>, builder: &WindowBuilder) -> Result<Self, Error> {
        Self::start(self.context.clone(), Rc::clone(&self.binding), WindowKey(Serial::next()), window, builder)
    }

    fn config(&self) -> &Config {
        &self.binding.config
    }

    fn start(
        context: Context,
        binding: Rc<GlutinContext>,
        key: WindowKey,
        window: Arc<winit::window::Window>,
        builder: &WindowBuilder,
    ) -> Result<Self, Error> {
        let mut this = Self {
            target: None,
            context,
            binding,
            window,
            key,
            is_srgb: builder.is_srgb,
            has_vsync: builder.has_vsync,
        };
        this.resume()?;
        this.prefer_vsync();
        this.target().map(|_| this)
    }

    fn is_attached(&self) -> bool {
        self.binding.has_window(Some(self.key))
    }

    /// Makes the context current on this window, which is attached.
    fn turn_to(&self) -> Result<Active<'_>, Error> {
        let gl = self.context.activate()?;
        gl.show_window(self.key)?;
        Ok(gl)
    }

    /// A system that cannot choose, such as Xvfb, still shows frames.
    fn prefer_vsync(&mut self) {
        drop(self.set_vsync(self.has_vsync));
    }

    fn target(&mut self) -> Result<Option<Framebuffer>, Error> {
        let [width, height]: [u32; 2] = self.window.inner_size().into();
        // Only on Windows does a minimised window lose its size.
        let is_shown = self.is_attached() && self.window.is_minimized() != Some(true);
        let size = NonZeroU32::new(width).zip(NonZeroU32::new(height)).filter(|_| is_shown);
        let Some((surface_width, surface_height)) = size else { return Ok(None) };
        if self.target.as_ref().is_none_or(|target| (target.width(), target.height()) != (width, height)) {
            let gl = self.turn_to()?;
            self.binding.with_surface(|surface, context| surface.resize(context, surface_width, surface_height));
            let linear = Framebuffer::describe(*gl, 0, [width, height], Lender::Window(self.key))?;
            drop(gl);
            self.target = Some(if self.is_srgb { self.encoding_srgb(&linear)? } else { linear });
        }
        Ok(self.target.clone())
    }

    /// The window system is asked first, since some drivers report as linear a window that can encode.
    fn encoding_srgb(&self, linear: &Framebuffer) -> Result<Framebuffer, Error> {
        if self.config().srgb_capable() && self.context.supports(Feature::SrgbTargets) {
            return Ok(linear.as_srgb());
        }
        linear.encoding_srgb()?.ok_or_else(|| Error::window_system("encode sRGB", "the window's pixel format cannot"))
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.suspend();
        if self.binding.needs_surface() {
            // It lives on for as long as the context's objects do.
            self.window.set_visible(false);
        }
    }
}
