//! A context of GLX. Ours draw to a pbuffer, and need an X server but no window.

use std::cell::Cell;
use std::ffi::c_int;
use std::ptr;
use std::rc::Rc;

use gl_sys::glx::types::{Display, GLXContext, GLXDrawable, GLXFBConfig};
use gl_sys::platform::{Glx, Lookup, SharedLookup, X11Connection};
use gl_sys::{WindowSystem, glx};

use super::osmesa::SlotWatch;
use super::{Port, PortId, Ports, Request, Unbound, release_all};
use crate::catalog::Backend;
use crate::context::{Binding, PendingBinding};
use crate::error::{Error, Rule};

gl_sys::table! {
    struct Commands: glx {
        ChooseFBConfig, CreateNewContext, DestroyContext, CreatePbuffer, DestroyPbuffer, MakeContextCurrent,
        GetCurrentDrawable, GetCurrentReadDrawable, QueryContext,
    }
    struct Attributes: glx { CreateContextAttribsARB }
}

#[derive(Clone)]
struct Screen {
    glx: Glx,
    x11: &'static X11Connection,
    commands: Commands,
    attributes: Option<Attributes>,
    config: GLXFBConfig,
}

pub(super) fn ports() -> Ports {
    let x11 = X11Connection::shared().map_err(|error| error.to_string())?;
    let glx = Glx::open().map_err(|error| error.to_string())?;
    // SAFETY: the connection is open, and this is its default screen.
    let mut loader = unsafe { glx.screen_loader(x11.display(), x11.screen()) };
    let commands = Commands::load(&mut loader).map_err(|_| "the X server has no GLX 1.3")?;
    let wanted =
        [glx::DRAWABLE_TYPE, glx::PBUFFER_BIT, glx::RENDER_TYPE, glx::RGBA_BIT, 0].map(|attribute| attribute as c_int);
    // SAFETY: the list is terminated. The answer is null or has `count` entries, which outlive it.
    let config = unsafe {
        let mut count = 0;
        let configs = (commands.ChooseFBConfig)(x11.display(), x11.screen(), wanted.as_ptr(), &mut count);
        let first = (!configs.is_null() && count > 0).then(|| *configs);
        if !configs.is_null() {
            x11.free(configs.cast());
        }
        first.ok_or("the screen has no configuration for a pbuffer")?
    };
    Ok(vec![Box::new(Screen { attributes: Attributes::load(&mut loader).ok(), glx, x11, commands, config })])
}

impl Port for Screen {
    fn id(&self) -> PortId {
        PortId::Renderer(0)
    }

    fn name(&self) -> String {
        format!("screen {}", self.x11.screen())
    }

    fn create(&self, request: &Request) -> Result<Rc<dyn Binding>, String> {
        release_all();
        Ok(Rc::new(self.create_sharing(*request, ptr::null_mut())?))
    }
}

impl Screen {
    fn create_sharing(&self, request: Request, shared: GLXContext) -> Result<GlxContext, String> {
        let Self { commands, config, .. } = *self;
        let display = self.x11.display();
        // SAFETY: the configuration is the display's, the list is terminated, and `shared` is null or alive.
        let (context, _) = self.x11.catch_errors(|| unsafe {
            match self.attributes {
                Some(table) => {
                    (table.CreateContextAttribsARB)(display, config, shared, 1, request.arb_attributes().as_ptr())
                }
                None if request.is_plain() => {
                    (commands.CreateNewContext)(display, config, glx::RGBA_TYPE as _, shared, 1)
                }
                None => ptr::null_mut(),
            }
        });
        if context.is_null() {
            return Err("the X server refused to make such a context".to_owned());
        }
        let size = [glx::PBUFFER_WIDTH as c_int, 1, glx::PBUFFER_HEIGHT as c_int, 1, 0];
        // SAFETY: the configuration is the display's, and the list is terminated.
        let (pbuffer, is_made) =
            self.x11.catch_errors(|| unsafe { (commands.CreatePbuffer)(display, config, size.as_ptr()) });
        let drawables = Cell::new([pbuffer; 2]);
        let origin = Some((self.clone(), request));
        let made =
            GlxContext { glx: self.glx.clone(), commands, display, context, drawables, slot: SlotWatch::new(), origin };
        if is_made && pbuffer != 0 { Ok(made) } else { Err("glXCreatePbuffer failed".to_owned()) }
    }
}

struct GlxContext {
    glx: Glx,
    commands: Commands,
    display: *mut Display,
    context: GLXContext,
    /// For drawing and for reading.
    drawables: Cell<[GLXDrawable; 2]>,
    slot: SlotWatch,
    /// Only for a context that we own.
    origin: Option<(Screen, Request)>,
}

/// # Safety
///
/// The current context and its display outlive the result.
pub(super) unsafe fn current(glx: Glx) -> Option<Rc<dyn Binding>> {
    let display = glx.current_display();
    let context = glx.current_context();
    // SAFETY: the display of a current context is open, and every display has a screen 0.
    let commands = Commands::load(&mut unsafe { glx.screen_loader(display, 0) }).ok()?;
    let this = GlxContext {
        glx,
        commands,
        display,
        context,
        drawables: Cell::new([0; 2]),
        slot: SlotWatch::new(),
        origin: None,
    };
    this.note_drawables();
    Some(Rc::new(this))
}

impl GlxContext {
    fn note_drawables(&self) {
        // SAFETY: neither takes an argument.
        self.drawables.set(unsafe { [(self.commands.GetCurrentDrawable)(), (self.commands.GetCurrentReadDrawable)()] });
    }
}

// SAFETY: GLX is asked, and so is Mesa's dispatch slot, which OSMesa can take without GLX's knowledge.
unsafe impl Binding for GlxContext {
    fn is_current(&self) -> bool {
        let is_current = self.glx.current_context() == self.context && self.slot.is_unchanged();
        if is_current && self.is_adopted() {
            self.note_drawables();
        }
        is_current
    }

    fn make_current(&self) -> Result<(), String> {
        release_all();
        let [draw, read] = self.drawables.get();
        // SAFETY: the display is open, and the context is alive.
        let bind = || unsafe { (self.commands.MakeContextCurrent)(self.display, draw, read, self.context) } != 0;
        let is_bound = match &self.origin {
            Some((screen, _)) => screen.x11.catch_errors(bind).0,
            None => bind(),
        };
        self.slot.note();
        if is_bound { Ok(()) } else { Err("glXMakeContextCurrent failed".to_owned()) }
    }

    fn release(&self) {
        // SAFETY: the display is open, and these null handles ask for no context.
        unsafe { (self.commands.MakeContextCurrent)(self.display, 0, 0, ptr::null_mut()) };
    }

    fn lookup(self: Rc<Self>) -> Lookup {
        self.glx.lookup()
    }

    fn shared_lookup(&self) -> Option<SharedLookup> {
        Some(self.glx.shared_lookup())
    }

    fn backend(&self) -> Option<Backend> {
        Some(Backend::Glx)
    }

    fn window_system(&self) -> Option<WindowSystem> {
        let mut screen = 0;
        // SAFETY: the context is current, so its display is open, and the screen is its own.
        let loader = unsafe {
            (self.commands.QueryContext)(self.display, self.context, glx::SCREEN as _, &mut screen);
            self.glx.screen_loader(self.display, screen)
        };
        Some(loader.description().clone())
    }

    fn is_adopted(&self) -> bool {
        self.origin.is_none()
    }

    fn has_window(&self, _: Option<crate::context::WindowKey>) -> bool {
        self.is_adopted() && self.drawables.get()[0] != 0
    }

    fn share(&self) -> Result<PendingBinding, Error> {
        let (screen, request) = self.origin.as_ref().ok_or(Rule::CannotShare)?;
        let other = screen.create_sharing(*request, self.context);
        let other = Unbound(other.map_err(|reason| Error::window_system("share the context", reason))?);
        Ok(Box::new(move || Ok(Rc::new(other.into_inner()))))
    }
}

impl Drop for GlxContext {
    fn drop(&mut self) {
        if let Some((screen, _)) = &self.origin {
            if self.glx.current_context() == self.context {
                self.release();
            }
            // SAFETY: both are ours and are not used again. An error for a pbuffer that was never made is caught.
            screen.x11.catch_errors(|| unsafe {
                (self.commands.DestroyPbuffer)(self.display, self.drawables.get()[0]);
                (self.commands.DestroyContext)(self.display, self.context);
            });
        }
    }
}
