//! Owning a GL name.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use gl_sys::gl::types::{GLenum, GLsizei, GLsync, GLuint};
use gl_sys::gl::{self};

use super::{Context, Gl, Serial, ShareGroup, WindowKey};
use crate::capabilities::{Capabilities, Support};
use crate::catalog::tables;
use crate::error::{Error, ObjectId, ObjectKind, Rule};
use crate::sort::sort_by_numbers;

type Label = Option<Arc<str>>;

/// A name, or the address that stands for a fence.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RawName(ObjectKind, usize);

/// The sole owner of a name, which keeps its context alive.
#[allow(missing_debug_implementations)]
pub struct Handle {
    context: Context,
    raw: Cell<RawName>,
    serial: Serial,
    lender: Lender,
}

/// Who lends a framebuffer that is not ours, where that limits its use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lender {
    Nobody,
    /// One of the windows of a context that we made.
    Window(WindowKey),
    /// The host, for the one frame that has this serial.
    HostFrame(Serial),
}

impl Handle {
    /// Makes a name with `glGenBuffers` or one of its like.
    pub(crate) fn generate(
        gl: Gl<'_>,
        kind: ObjectKind,
        generate: unsafe extern "system" fn(GLsizei, *mut GLuint),
    ) -> Result<Self, Error> {
        let mut name = 0;
        // SAFETY: there is room for the one name that is asked for.
        unsafe { generate(1, &mut name) };
        Self::own(gl, kind, name as usize)
    }

    /// Takes a name that was just made. A driver that could not make one gives 0.
    pub(crate) fn own(gl: Gl<'_>, kind: ObjectKind, name: usize) -> Result<Self, Error> {
        if name == 0 {
            return Err(gl.explain(Error::OutOfMemory));
        }
        Ok(Self::register(gl.context(), RawName(kind, name), None))
    }

    /// Stands for a framebuffer that is not ours to delete.
    pub(crate) fn borrow_framebuffer(context: &Context, name: GLuint, lender: Lender) -> Self {
        let raw = RawName(ObjectKind::Framebuffer, name as usize);
        Self { context: context.clone(), raw: Cell::new(raw), serial: Serial::next(), lender }
    }

    pub(crate) fn lender(&self) -> Lender {
        self.lender
    }

    /// Stands for something that has no name on this context.
    pub(crate) fn nameless(context: &Context, kind: ObjectKind) -> Self {
        Self::register(context, RawName(kind, 0), None)
    }

    #[inline]
    pub(crate) fn context(&self) -> &Context {
        &self.context
    }

    #[inline]
    pub(crate) fn name(&self) -> GLuint {
        self.raw.get().1 as GLuint
    }

    pub(crate) fn sync(&self) -> GLsync {
        std::ptr::with_exposed_provenance_mut(self.raw.get().1)
    }

    #[inline]
    pub(crate) fn serial(&self) -> Serial {
        self.serial
    }

    #[cold]
    pub(crate) fn id(&self) -> ObjectId {
        let label = self.registry().live.borrow().get(&self.serial).and_then(|entry| entry.1.clone());
        ObjectId::new(self.serial.get(), self.raw.get().0, label)
    }

    #[inline]
    pub(crate) fn check_owner(&self, context: &Context) -> Result<(), Error> {
        if self.context == *context { Ok(()) } else { Err(Error::WrongContext { object: self.id() }) }
    }

    #[cold]
    pub(crate) fn breaks(&self, rule: Rule) -> Error {
        Error::Invalid { rule, object: Some(self.id()), detail: None }
    }

    /// A target can outlive its window's surface, or the frame that it was lent for.
    #[inline]
    pub(crate) fn check_window(&self) -> Result<(), Error> {
        if self.lender == Lender::Nobody && self.name() != 0 { Ok(()) } else { self.check_lender() }
    }

    fn check_lender(&self) -> Result<(), Error> {
        let key = match self.lender {
            Lender::HostFrame(frame) if !self.context.state().host_frames.borrow().contains(&frame) => {
                return Err(self.breaks(Rule::HostFrameEnded));
            }
            Lender::Window(key) => Some(key),
            _ => None,
        };
        self.check_rules([(self.name() == 0 && !self.context.binding().has_window(key), Rule::NoWindowFramebuffer)])
    }

    /// The error of the first rule that is broken.
    pub(crate) fn check_rules<const N: usize>(&self, rules: [(bool, Rule); N]) -> Result<(), Error> {
        for &(is_broken, rule) in &rules[..] {
            if is_broken {
                return Err(self.breaks(rule));
            }
        }
        Ok(())
    }

    /// Whether `start..start + count` lies inside `0..len`.
    #[inline]
    pub(crate) fn check_range(&self, unit: &'static str, start: u64, count: u64, len: u64) -> Result<(), Error> {
        self.check_bounds(unit, start, start.saturating_add(count), len)
    }

    #[inline]
    pub(crate) fn check_bounds(&self, unit: &'static str, start: u64, end: u64, len: u64) -> Result<(), Error> {
        if start <= end && end <= len {
            Ok(())
        } else {
            Err(Error::OutOfRange { object: self.id(), unit, start, end, len })
        }
    }

    pub(crate) fn set_label(&self, label: &str, exists_in_driver: bool) -> Result<(), Error> {
        if let Some(entry) = self.registry().live.borrow_mut().get_mut(&self.serial) {
            entry.1 = Some(label.into());
        }
        if exists_in_driver {
            self.send_label(*self.context.activate()?);
        }
        Ok(())
    }

    /// Tells the driver the label, for debuggers to show. The object must have been bound once.
    pub(crate) fn send_label(&self, gl: Gl<'_>) {
        if let (Some(label), Some(namespace)) = (self.id().label(), label_namespace(self.raw.get().0))
            && self.name() != 0
        {
            gl.label_object(namespace, self.name(), label);
        }
    }

    /// Each takes the other's name, and keeps its own serial and label. They are of one kind and one context.
    pub(crate) fn swap_names(&self, other: &Self) {
        self.raw.swap(&other.raw);
    }

    /// Gives the name up without deleting it.
    pub(crate) fn release(self) -> UnownedName {
        let id = self.id();
        let this = ManuallyDrop::new(self);
        // SAFETY: `this` is never dropped or used again, so the context is moved out exactly once.
        let context = unsafe { std::ptr::read(&this.context) };
        context.0.objects.live.borrow_mut().remove(&this.serial);
        UnownedName { raw: this.raw.get(), id, group: Arc::clone(context.group()) }
    }

    fn register(context: &Context, raw: RawName, label: Label) -> Self {
        let serial = Serial::next();
        context.0.objects.live.borrow_mut().insert(serial, (raw.0, label));
        if raw.0 == ObjectKind::Framebuffer {
            context.0.objects.add_framebuffer(raw.1 as GLuint);
        }
        Self { context: context.clone(), raw: Cell::new(raw), serial, lender: Lender::Nobody }
    }

    fn registry(&self) -> &Registry {
        &self.context.0.objects
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        let is_owned = self.registry().live.borrow_mut().remove(&self.serial).is_some();
        if is_owned && self.raw.get().1 != 0 {
            if self.raw.get().0 == ObjectKind::Framebuffer {
                self.registry().remove_framebuffer(self.name());
            }
            self.registry().dropped.borrow_mut().push(self.raw.get());
            // If this fails, the next activation that works deletes the name.
            drop(self.context.activate_even_if_lost());
        }
    }
}

/// A name that belongs to no context of its share group. Dropping it deletes it all the same.
#[derive(Debug)]
pub(crate) struct UnownedName {
    raw: RawName,
    id: ObjectId,
    group: Arc<ShareGroup>,
}

impl UnownedName {
    pub(crate) fn check_group(&self, context: &Context) -> Result<(), Error> {
        if Arc::ptr_eq(&self.group, context.group()) {
            return Ok(());
        }
        Err(Error::WrongContext { object: self.id.clone() })
    }

    /// The context has passed `check_group`.
    pub(crate) fn attach(mut self, context: &Context) -> Handle {
        let raw = RawName(self.raw.0, std::mem::take(&mut self.raw.1));
        Handle::register(context, raw, self.id.label().map(Into::into))
    }

    /// Leaves deleting the name to the user.
    pub(crate) fn into_name(mut self) -> GLuint {
        std::mem::take(&mut self.raw.1) as GLuint
    }
}

impl Drop for UnownedName {
    fn drop(&mut self) {
        if self.raw.1 != 0 {
            self.group.abandon(self.raw);
        }
    }
}

/// The objects of one context.
#[derive(Default)]
pub(super) struct Registry {
    live: RefCell<HashMap<Serial, (ObjectKind, Label)>>,
    /// The names of the live framebuffers, which no host can have. They are sorted.
    framebuffers: RefCell<Vec<GLuint>>,
    /// Dropped, and not yet deleted.
    dropped: RefCell<Vec<RawName>>,
}

impl Registry {
    pub(crate) fn all(&self) -> Vec<ObjectId> {
        let live = self.live.borrow();
        let mut entries: Vec<_> = live.iter().collect();
        sort_by_numbers(&mut entries, |(serial, _)| [serial.get() as i64]);
        entries.into_iter().map(|(serial, (kind, label))| ObjectId::new(serial.get(), *kind, label.clone())).collect()
    }

    /// Whether `delete_dropped` has anything to do.
    #[inline]
    pub(super) fn has_dropped(&self, group: &ShareGroup) -> bool {
        !self.dropped.borrow().is_empty() || group.has_orphans()
    }

    pub(super) fn has_framebuffer(&self, name: GLuint) -> bool {
        self.framebuffers.borrow().binary_search(&name).is_ok()
    }

    fn add_framebuffer(&self, name: GLuint) {
        let mut names = self.framebuffers.borrow_mut();
        if let Err(index) = names.binary_search(&name) {
            names.insert(index, name);
        }
    }

    fn remove_framebuffer(&self, name: GLuint) {
        let mut names = self.framebuffers.borrow_mut();
        if let Ok(index) = names.binary_search(&name) {
            names.remove(index);
        }
    }

    /// # Safety
    ///
    /// The context of `capabilities` is current, and is the one that this registry and `group` belong to.
    pub unsafe fn delete_dropped(&self, capabilities: &Capabilities, group: &ShareGroup) {
        for raw in self.dropped.borrow_mut().drain(..).chain(group.take_orphans()) {
            // SAFETY: the caller vouches for the context, and the name's sole owner has given it up.
            unsafe { delete(capabilities, raw) };
        }
    }
}

/// Uses the provider that made the name.
unsafe fn delete(capabilities: &Capabilities, RawName(kind, raw): RawName) -> Option<()> {
    let support = capabilities.support();
    let name = raw as GLuint;
    // SAFETY: the caller vouches for the context and the name, and each pointer is to the one name that is counted.
    unsafe {
        match kind {
            ObjectKind::Buffer => (support.table::<tables::Buffers>()?.DeleteBuffers)(1, &name),
            ObjectKind::Fence => {
                (support.table::<tables::Fences>()?.DeleteSync)(std::ptr::with_exposed_provenance_mut(raw))
            }
            ObjectKind::Framebuffer => (support.table::<tables::Framebuffers>()?.DeleteFramebuffers)(1, &name),
            ObjectKind::Program => {
                let shaders = support.table::<tables::Shaders>()?;
                if cfg!(target_family = "wasm") && program_in_use(support) == Some(name) {
                    // It would keep its JavaScript object until another is used.
                    (shaders.UseProgram)(0);
                }
                (shaders.DeleteProgram)(name);
            }
            ObjectKind::Query => (support.table::<tables::Queries>()?.DeleteQueries)(1, &name),
            ObjectKind::Renderbuffer => (support.table::<tables::Framebuffers>()?.DeleteRenderbuffers)(1, &name),
            ObjectKind::Sampler => (support.table::<tables::SamplerObjects>()?.DeleteSamplers)(1, &name),
            ObjectKind::Shader => (support.table::<tables::Shaders>()?.DeleteShader)(name),
            ObjectKind::Texture => (support.table::<tables::Textures>()?.DeleteTextures)(1, &name),
            ObjectKind::VertexArray => (support.table::<tables::VertexArrays>()?.DeleteVertexArrays)(1, &name),
            ObjectKind::ProgramPipeline => {
                (support.table::<tables::SeparablePrograms>()?.DeleteProgramPipelines)(1, &name)
            }
            ObjectKind::TransformFeedback => {
                (support.table::<tables::CaptureDraws>()?.DeleteTransformFeedbacks)(1, &name)
            }
        }
    }
    Some(())
}

/// # Safety
///
/// The context that `support` was confirmed on is current.
unsafe fn program_in_use(support: &Support) -> Option<GLuint> {
    let mut name = 0;
    // SAFETY: the caller vouches for the context, and the state is one integer.
    unsafe { (support.table::<tables::Core>()?.GetIntegerv)(gl::CURRENT_PROGRAM, &mut name) };
    Some(name as GLuint)
}

fn label_namespace(kind: ObjectKind) -> Option<GLenum> {
    Some(match kind {
        ObjectKind::Buffer => gl::BUFFER,
        ObjectKind::Fence => return None,
        ObjectKind::Framebuffer => gl::FRAMEBUFFER,
        ObjectKind::Program => gl::PROGRAM,
        ObjectKind::Query => gl::QUERY,
        ObjectKind::Renderbuffer => gl::RENDERBUFFER,
        ObjectKind::Sampler => gl::SAMPLER,
        ObjectKind::Shader => gl::SHADER,
        ObjectKind::Texture => gl::TEXTURE,
        ObjectKind::VertexArray => gl::VERTEX_ARRAY,
        ObjectKind::ProgramPipeline => gl::PROGRAM_PIPELINE,
        ObjectKind::TransformFeedback => gl::TRANSFORM_FEEDBACK,
    })
}
