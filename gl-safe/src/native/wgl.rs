//! A context of WGL. Ours have a window that is never shown.

use std::cell::Cell;
use std::rc::Rc;
use std::{io, ptr};

use gl_sys::WindowSystem;
use gl_sys::platform::{HiddenWindow, Lookup, Wgl};
use gl_sys::wgl::types::{HDC, HGLRC};

use super::{Port, PortId, Ports, Request, Unbound};
use crate::catalog::Backend;
use crate::context::{Binding, PendingBinding};
use crate::error::{Error, Rule};

gl_sys::table! {
    struct Commands: wgl { CreateContext, DeleteContext, MakeCurrent, GetCurrentDC, ShareLists }
    struct Attributes: wgl { CreateContextAttribsARB }
}

struct Desktop(Wgl, Commands);

pub(super) fn ports() -> Ports {
    let wgl = Wgl::open().map_err(|error| error.to_string())?;
    let commands = Commands::load(&mut wgl.base_loader()).map_err(|error| error.to_string())?;
    Ok(vec![Box::new(Desktop(wgl, commands))])
}

impl Port for Desktop {
    fn id(&self) -> PortId {
        PortId::Renderer(0)
    }

    fn name(&self) -> String {
        "hidden window".to_owned()
    }

    fn create(&self, request: &Request) -> Result<Rc<dyn Binding>, String> {
        let window = HiddenWindow::new(&self.0).map_err(|error| error.to_string())?;
        let owned = Owned::create(&self.0, self.1, &window, *request, ptr::null_mut())?;
        Ok(WglContext::on_window(self.0.clone(), owned, window))
    }
}

/// A context that we made. It can be bound to any window with the same pixel format.
struct Owned {
    commands: Commands,
    context: HGLRC,
    request: Request,
}

impl Owned {
    fn create(
        wgl: &Wgl,
        commands: Commands,
        window: &HiddenWindow,
        request: Request,
        shared: HGLRC,
    ) -> Result<Self, String> {
        let device = window.device();
        // SAFETY: the window has a pixel format, the list is terminated, and `shared` is null or alive.
        let made = wgl.with_dummy_context(window, |loader| unsafe {
            match Attributes::load(loader) {
                Ok(table) => ((table.CreateContextAttribsARB)(device, shared, request.arb_attributes().as_ptr()), true),
                Err(_) if request.is_plain() => ((commands.CreateContext)(device), shared.is_null()),
                Err(_) => (ptr::null_mut(), true),
            }
        });
        let (context, is_complete) = made.map_err(|error| error.to_string())?;
        if context.is_null() {
            return Err("the driver refused to make such a context".to_owned());
        }
        let this = Self { commands, context, request };
        // SAFETY: both contexts are alive.
        if is_complete || unsafe { (commands.ShareLists)(shared, context) } != 0 {
            return Ok(this);
        }
        Err(format!("wglShareLists failed: {}", io::Error::last_os_error()))
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        // SAFETY: the context is ours, and is not used again. If it is current, this releases it.
        unsafe { (self.commands.DeleteContext)(self.context) };
    }
}

struct WglContext {
    wgl: Wgl,
    commands: Commands,
    device: Cell<HDC>,
    context: HGLRC,
    owned: Option<(Owned, HiddenWindow)>,
}

/// # Safety
///
/// The current context and its device outlive the result.
pub(super) unsafe fn current(wgl: Wgl) -> Option<Rc<dyn Binding>> {
    let commands = Commands::load(&mut wgl.base_loader()).ok()?;
    // SAFETY: it takes no argument.
    let device = Cell::new(unsafe { (commands.GetCurrentDC)() });
    Some(Rc::new(WglContext { context: wgl.current_context(), wgl, commands, device, owned: None }))
}

impl WglContext {
    fn on_window(wgl: Wgl, owned: Owned, window: HiddenWindow) -> Rc<dyn Binding> {
        let Owned { commands, context, .. } = owned;
        Rc::new(Self { wgl, commands, device: Cell::new(window.device()), context, owned: Some((owned, window)) })
    }
}

// SAFETY: WGL is asked, and has one current context for each thread.
unsafe impl Binding for WglContext {
    fn is_current(&self) -> bool {
        let is_current = self.wgl.current_context() == self.context;
        if is_current && self.is_adopted() {
            // SAFETY: it takes no argument.
            self.device.set(unsafe { (self.commands.GetCurrentDC)() });
        }
        is_current
    }

    fn make_current(&self) -> Result<(), String> {
        // SAFETY: WGL checks its handles.
        match unsafe { (self.commands.MakeCurrent)(self.device.get(), self.context) } {
            0 => Err(format!("wglMakeCurrent failed: {}", io::Error::last_os_error())),
            _ => Ok(()),
        }
    }

    fn release(&self) {
        // SAFETY: these null handles ask for no context.
        unsafe { (self.commands.MakeCurrent)(ptr::null_mut(), ptr::null_mut()) };
    }

    fn lookup(self: Rc<Self>) -> Lookup {
        self.wgl.lookup()
    }

    fn backend(&self) -> Option<Backend> {
        Some(Backend::Wgl)
    }

    fn window_system(&self) -> Option<WindowSystem> {
        // SAFETY: the context is current on this device, and the loader is dropped at once.
        Some(unsafe { self.wgl.device_loader(self.device.get()) }.description().clone())
    }

    fn is_adopted(&self) -> bool {
        self.owned.is_none()
    }

    fn share(&self) -> Result<PendingBinding, Error> {
        let refused = |reason: String| Error::window_system("share the context", reason);
        let (owned, window) = self.owned.as_ref().ok_or(Rule::CannotShare)?;
        let other =
            Unbound(Owned::create(&self.wgl, self.commands, window, owned.request, self.context).map_err(refused)?);
        let wgl = self.wgl.clone();
        // A window belongs to the thread that made it.
        Ok(Box::new(move || {
            let window = HiddenWindow::new(&wgl).map_err(|error| refused(error.to_string()))?;
            Ok(Self::on_window(wgl, other.into_inner(), window))
        }))
    }
}
