//! A context, and the only way to reach GL through it.

mod active;
mod baseline;
mod binding;
mod debug;
mod displaced;
mod handle;
mod interner;
mod object;
mod saved;
mod serial;
mod share_group;
mod sharing;
mod state;
#[rustfmt::skip]
mod state_table;
mod surface;
mod tape;
mod unbind;

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use gl_sys::{Command, Description, Loader, Mask, MissingCommand, Resolved, Table};

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub(crate) use active::make_current;
pub(crate) use active::{Active, Gl, interrupt, is_uninterrupted};
pub(crate) use baseline::{ClipDistances, Direction};
pub(crate) use binding::{Binding, PendingBinding, WindowKey};
pub use debug::{DebugKind, DebugMessage, DebugSeverity, DebugSource};
pub(crate) use handle::{Handle, Lender, UnownedName};
pub(crate) use interner::{Interned, Interner};
pub(crate) use object::{equal_if_shared, object_methods};
pub(crate) use saved::{Saved, Scope};
pub(crate) use serial::Serial;
pub(crate) use share_group::ShareGroup;
pub(crate) use sharing::SoleUse;
pub(crate) use state::{IndexedTarget, LentObject, NOT_READY, NarrowedObject, State, UnconfirmedWrite};
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub(crate) use state_table::{UNPACK_COLORSPACE_CONVERSION_WEBGL, UNPACK_FLIP_Y_WEBGL};

use crate::capabilities::{Capabilities, Limits};
use crate::catalog::{Emulation, Feature, tables};
use crate::error::{Error, ObjectId};

/// An OpenGL or OpenGL ES context.
///
/// It is a cheap handle: clones share the context, and every object keeps it alive. It stays on the thread that made
/// it, and makes itself current whenever it is used, so several can live on one thread.
///
/// ```
/// use gl_safe::{Context, Feature};
///
/// let gl = Context::headless()?;
/// println!("{}", gl.description());
/// if let Err(missing) = gl.require(Feature::Compute) {
///     println!("{missing}");
/// }
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone)]
pub struct Context(Rc<Inner>);

struct Inner {
    capabilities: Capabilities,
    loader: RefCell<Loader<'static>>,
    state: State,
    objects: handle::Registry,
    debug: debug::DebugOutputState,
    group: Arc<ShareGroup>,
    is_lost: Cell<bool>,
    /// An error of a `Drop`, for the next call that can return one.
    deferred: Cell<Option<Error>>,
    /// What an upper module keeps for as long as the context lives.
    attachment: OnceCell<Box<dyn Any>>,
    binding: Rc<dyn Binding>,
}

/// How a context is to look.
#[derive(Clone, Debug, Default)]
pub(crate) struct Restrictions {
    pub emulation: Emulation,
    pub mask: Mask,
}

impl Context {
    pub(crate) fn new(
        binding: Rc<dyn Binding>,
        restrictions: Restrictions,
        group: Arc<ShareGroup>,
    ) -> Result<Self, Error> {
        active::make_current(&*binding)?;
        // SAFETY: the context was just made current, and `Binding` promises that the look-up is its own. The loader is
        // used again only behind `activate`.
        let (capabilities, loader) = unsafe {
            let loader = Loader::new(Rc::clone(&binding).lookup())?;
            Capabilities::confirm(
                loader,
                binding.shared_lookup(),
                (restrictions.emulation, restrictions.mask),
                binding.backend(),
                binding.window_system(),
            )?
        };
        let context = Self(Rc::new(Inner {
            capabilities,
            loader: RefCell::new(loader),
            state: State::default(),
            objects: handle::Registry::default(),
            debug: debug::DebugOutputState::default(),
            group,
            is_lost: Cell::new(false),
            deferred: Cell::new(None),
            attachment: OnceCell::new(),
            binding,
        }));
        if context.binding().is_adopted() {
            context.note_adoption();
        }
        let gl = context.activate()?;
        gl.note_defaults();
        // An odd driver may refuse a limit of a feature that it advertises.
        gl.discard_foreign_errors()?;
        drop(gl);
        Ok(context)
    }

    /// Everything that is known of what the context can do.
    #[inline]
    pub fn capabilities(&self) -> &Capabilities {
        &self.0.capabilities
    }

    /// The API, version, renderer and extensions, as the emulation leaves them.
    #[doc(alias("glGetString", "glGetStringi", "GL_VERSION", "GL_RENDERER", "GL_VENDOR", "GL_EXTENSIONS"))]
    pub fn description(&self) -> &Description {
        self.capabilities().description()
    }

    /// The limits of the context, such as its largest texture.
    pub fn limits(&self) -> &Limits {
        self.capabilities().limits()
    }

    /// Whether a feature is advertised, and all its commands are confirmed.
    #[doc(alias = "glGetInternalformativ")]
    #[must_use]
    pub fn supports(&self, feature: Feature) -> bool {
        match feature {
            Feature::Table(_) => self.require(feature).is_ok(),
            _ => self.capabilities().supports(feature),
        }
    }

    /// Checks that the context has a feature, and otherwise says what would provide it.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], which says what would provide the feature.
    pub fn require(&self, feature: Feature) -> Result<(), Error> {
        self.capabilities().require(feature)?;
        match feature {
            // A browser's capabilities know the addresses too.
            Feature::Table(table) if !cfg!(all(target_family = "wasm", target_os = "unknown")) => {
                self.confirm(feature, |loader| loader.resolve_all(table.commands())).map(drop)
            }
            _ => Ok(()),
        }
    }

    /// Loads a [`table!`](gl_sys::table!) of your own, such as one for a vendor's extension. Call its commands inside
    /// [`with_raw_gl`](Self::with_raw_gl).
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`], with [`Feature::Table`] and every command that is missing.
    pub fn load<T: Table>(&self) -> Result<T, Error> {
        self.require(Feature::Table(T::INFO))?;
        self.expose();
        self.confirm(Feature::Table(T::INFO), T::load)
    }

    /// Says how this context provides one GL command, or why it does not.
    ///
    /// # Errors
    ///
    /// The outer one only if the context is lost, or cannot be made current.
    pub fn resolve(&self, command: Command) -> Result<Result<Resolved, MissingCommand>, Error> {
        self.expose();
        self.with_loader(|loader| loader.resolve(command))
    }

    /// Sends what has been asked for so far to the GPU, and does not wait.
    ///
    /// # Errors
    ///
    /// [`Error::ContextLost`] or [`Error::OutOfMemory`], if earlier work met them.
    #[doc(alias = "glFlush")]
    pub fn flush(&self) -> Result<(), Error> {
        let gl = self.activate()?;
        gl.flush();
        gl.check()
    }

    /// Waits until the GPU has done everything that was asked for.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] without [`Feature::BlockingWaits`], and [`Error::ContextLost`] or [`Error::OutOfMemory`] if
    /// earlier work met them.
    #[doc(alias = "glFinish")]
    pub fn finish(&self) -> Result<(), Error> {
        let gl = self.activate()?;
        gl.require(Feature::BlockingWaits)?;
        gl.finish();
        gl.check()
    }

    /// Whether a call has found the context lost.
    #[doc(alias = "glGetGraphicsResetStatus")]
    #[inline]
    pub fn is_lost(&self) -> bool {
        self.0.is_lost.get()
    }

    /// Every object that has not been dropped, oldest first.
    pub fn live_objects(&self) -> Vec<ObjectId> {
        self.0.objects.all()
    }

    /// Requires each feature that is marked as needed.
    pub(crate) fn require_needed<const N: usize>(&self, needs: [(bool, Feature); N]) -> Result<(), Error> {
        for &(is_needed, feature) in &needs[..] {
            if is_needed {
                self.require(feature)?;
            }
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn state(&self) -> &State {
        &self.0.state
    }

    pub(crate) fn binding(&self) -> &dyn Binding {
        &*self.0.binding
    }

    /// As `finish` where that can wait. In WebGL, whatever comes later is in order with earlier work all the same.
    pub(crate) fn finish_or_flush(&self) -> Result<(), Error> {
        if self.supports(Feature::BlockingWaits) { self.finish() } else { self.flush() }
    }

    pub(crate) fn group(&self) -> &Arc<ShareGroup> {
        &self.0.group
    }

    pub(crate) fn attachment(&self) -> &OnceCell<Box<dyn Any>> {
        &self.0.attachment
    }

    pub(crate) fn defer(&self, error: Error) {
        self.0.deferred.set(Some(error));
    }

    pub(crate) fn with_loader<R>(&self, work: impl FnOnce(&mut Loader<'static>) -> R) -> Result<R, Error> {
        let _current = self.activate()?;
        // A hand-written `Table::load` can come back here.
        let mut loader =
            self.0.loader.try_borrow_mut().map_err(|_| Error::window_system("load a table", "one is being loaded"))?;
        // It starts with the least look-up, so that only a program that comes here links the whole.
        #[cfg(all(target_family = "wasm", target_os = "unknown"))]
        {
            // SAFETY: both are of this context.
            *loader = unsafe { Loader::with_description(self.description().clone(), self.binding().webgl().lookup()) };
        }
        Ok(work(&mut loader))
    }

    fn confirm<R>(
        &self,
        feature: Feature,
        load: impl FnOnce(&mut Loader<'static>) -> Result<R, gl_sys::MissingCommands>,
    ) -> Result<R, Error> {
        let unsupported = |missing: gl_sys::MissingCommands| {
            self.capabilities().unsupported_for(feature, feature, missing.commands().to_vec())
        };
        Ok(self.with_loader(load)?.map_err(unsupported)?)
    }
}

impl Drop for Inner {
    fn drop(&mut self) {
        if active::make_current(&*self.binding).is_ok() {
            // SAFETY: the context was just made current.
            unsafe {
                self.objects.delete_dropped(&self.capabilities, &self.group);
                self.debug.uninstall(self.capabilities.driver_support().table::<tables::DebugOutput>());
            }
        }
    }
}

equal_if_shared!(Context);

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Context({})", self.description())
    }
}
