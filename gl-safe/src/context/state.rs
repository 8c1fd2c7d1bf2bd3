//! What GL's state is, as far as we know.
//!
//! Two rules keep it right.
//!
//! - Whoever changes a cached item in GL records the new value here, or forgets the old one.
//! - All of it is forgotten whenever other code may have used the context. `sharing.rs` says when that is.
//!
//! Each pass also binds its target, its vertex arrays and its pixel store anew, whatever this says. Those decide what
//! memory the driver reaches on the CPU, and cost little.
//!
//! # The buffer epoch
//!
//! A draw is checked against facts about buffers: that none is mapped, how long each is, and the least and greatest
//! index. Whatever may make one of those facts false calls [`State::buffers_changed`], which starts a new epoch. So a
//! check that passed in the present epoch still holds. Pushing to a stream only adds to it, and starts none.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Weak;

use gl_sys::gl::{self, types::GLenum};

use super::displaced::DisplacedTarget;
use super::sharing::Sharing;
use super::surface::Surface;
use super::{ClipDistances, Gl, Handle, Interned, Interner, Lender, Serial, interrupt};
use crate::capabilities::ConfirmedTable;
use crate::catalog::{Workarounds, tables};
use crate::error::Error;

/// No buffer epoch is ever this.
pub(crate) const NOT_READY: u64 = u64::MAX;

/// The binding points for ranges of buffers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IndexedTarget {
    Uniform,
    Storage,
    Counters,
}

#[derive(Default)]
pub(crate) struct State {
    pub framebuffer: Cached<Serial>,
    pub program: Cached<Serial>,
    pub vertex_array: Cached<Serial>,
    /// The pass whose viewport, scissor, sRGB switch and pipeline are in place.
    pub raster_owner: Cached<Serial>,
    /// The raster state of the pipeline that was last applied.
    pub raster: RefCell<Option<Interned<dyn Any>>>,
    pub scissor_test: Cached<Switch>,
    pub(super) srgb_encoding: Cached<Switch>,
    /// The buffer that a write inside a pass left bound for editing.
    pub edited_buffer: Cached<Serial>,
    /// Whether an upload has reset the pixel store since the last pass began.
    pub(super) has_tight_uploads: Cell<bool>,
    pub(super) sharing: Sharing,
    /// The pass of this context that last claimed the thread.
    pub(super) claimant: Cell<Serial>,
    /// What was written since GL was last asked for errors.
    pub(super) unconfirmed: RefCell<Vec<Weak<dyn UnconfirmedWrite>>>,
    active_unit: Cached<Option<u32>>,
    textures: Units<Serial>,
    samplers: Units<Serial>,
    ranges: [Units<(Serial, usize, usize)>; 3],
    pub(super) has_baseline: Cell<bool>,
    /// Whether code that is not ours may ever have run in the context.
    pub has_met_foreign_code: Cell<bool>,
    /// Those that are enabled, while there is a baseline.
    pub(super) clip_distances: Cell<ClipDistances>,
    pub(super) surface: Cell<Option<Surface>>,
    /// The width and height that the viewport started with.
    pub(super) first_viewport: Cell<[i32; 2]>,
    /// How the driver spells a stencil mask of all ones: in 8 bits or in 32.
    pub(super) full_stencil_mask: Cell<u32>,
    /// Whether a shader may have written memory since the last barrier.
    pub shader_writes: Cell<bool>,
    /// See the top of this file.
    pub buffer_epoch: Cell<u64>,
    /// The target and the stream of each of the queries that are measuring.
    pub queries: RefCell<Vec<(GLenum, u32)>>,
    /// The units that may have a buffer texture bound, on a driver that cannot bear that.
    pub(super) texel_units: RefCell<Vec<u32>>,
    /// The calls that are drawing into a framebuffer of the host.
    pub host_frames: RefCell<Vec<Serial>>,
    pub(super) displaced: Cell<Option<DisplacedTarget>>,
    /// The objects whose names foreign code knows.
    pub lent: RefCell<Vec<Weak<dyn LentObject>>>,
    /// What the next activation must widen again.
    pub(super) narrowed: Cell<Vec<Weak<dyn NarrowedObject>>>,
    pub(super) has_narrowed: Cell<bool>,
    /// Memory for the arrays of uniforms that must be converted, kept from one to the next.
    pub uniform_words: Cell<Vec<u64>>,
    /// For the inputs of programs, and the raster state of pipelines.
    pub interner: Interner,
}

/// An object that foreign code may have changed.
pub(crate) trait LentObject {
    /// Asks the driver again for what safety rests on. With no driver to ask, it assumes the worst.
    fn take_back(&self, gl: Option<Gl<'_>>);
}

/// A buffer of which a copy is kept, and whose last write may yet turn out to have failed.
pub(crate) trait UnconfirmedWrite {
    /// GL has been asked. If it reported an error, the contents are unknown.
    fn settle(&self, has_worked: bool);
}

/// An object that hides part of itself for some draws: the levels of a texture, or the targets of a framebuffer.
pub(crate) trait NarrowedObject {
    fn widen(&self, gl: Gl<'_>);
}

impl State {
    pub fn forget(&self) {
        self.forget_bindings_of_memory();
        self.framebuffer.forget();
        self.program.forget();
        self.forget_ranges();
        self.forget_raster();
        self.srgb_encoding.forget();
        self.active_unit.forget();
        self.textures.forget();
        self.samplers.forget();
    }

    /// Forgets the items that each pass sets anew, apart from its target.
    #[inline]
    pub fn forget_bindings_of_memory(&self) {
        self.vertex_array.forget();
        self.edited_buffer.forget();
        self.has_tight_uploads.set(false);
    }

    pub fn forget_raster(&self) {
        self.raster_owner.forget();
        self.raster.take();
        self.scissor_test.forget();
    }

    pub fn forget_ranges(&self) {
        self.ranges.iter().for_each(Units::forget);
    }

    /// Code that is not ours may have set anything.
    pub fn suspect_foreign_code(&self) {
        self.has_met_foreign_code.set(true);
        self.has_baseline.set(false);
        self.active_unit.forget();
    }

    #[cold]
    pub fn note_narrowed(&self, object: Weak<dyn NarrowedObject>) {
        let mut narrowed = self.narrowed.take();
        if !narrowed.iter().any(|known| known.ptr_eq(&object)) {
            narrowed.push(object);
        }
        self.narrowed.set(narrowed);
        self.has_narrowed.set(true);
    }

    #[inline]
    pub fn buffers_changed(&self) {
        self.buffer_epoch.set(self.buffer_epoch.get() + 1);
    }
}

/// What is known of one of GL's switches.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Switch {
    Off,
    On,
    #[default]
    Unknown,
}

impl From<bool> for Switch {
    #[inline]
    fn from(is_on: bool) -> Self {
        if is_on { Self::On } else { Self::Off }
    }
}

/// A value that is either known, or its type's default, which nothing real is equal to.
#[derive(Default)]
pub(crate) struct Cached<T: Copy>(Cell<T>);

impl<T: Copy + Default + PartialEq> Cached<T> {
    /// Records the value, and says whether GL must be told.
    #[inline]
    pub fn change(&self, value: T) -> bool {
        let differs = !self.is(value);
        if differs {
            self.0.set(value);
        }
        differs
    }

    #[inline]
    pub fn is(&self, value: T) -> bool {
        self.0.get() == value
    }

    #[inline]
    pub fn forget(&self) {
        self.0.take();
    }
}

/// A value for each unit or binding point. The first few, which most programs stay within, are quicker to reach.
#[derive(Default)]
struct Units<T: Copy> {
    first: [Cached<T>; QUICK_UNITS],
    rest: RefCell<Vec<T>>,
}

const QUICK_UNITS: usize = 16;

impl<T: Copy + Default + PartialEq> Units<T> {
    #[inline(always)]
    fn change(&self, unit: u32, value: T) -> bool {
        match self.first.get(unit as usize) {
            Some(known) => known.change(value),
            None => self.change_later(unit as usize - QUICK_UNITS, value),
        }
    }

    #[cold]
    fn change_later(&self, index: usize, value: T) -> bool {
        let mut rest = self.rest.borrow_mut();
        if rest.len() <= index {
            rest.resize(index + 1, T::default());
        }
        std::mem::replace(&mut rest[index], value) != value
    }

    fn forget(&self) {
        self.first.iter().for_each(Cached::forget);
        self.rest.borrow_mut().clear();
    }
}

impl Gl<'_> {
    /// Binds a texture for sampling. `unit` is below the context's limit, which the program was checked against.
    #[inline]
    pub fn bind_texture(self, unit: u32, target: GLenum, texture: &Handle) -> Result<(), Error> {
        if self.state().textures.change(unit, texture.serial()) {
            let textures = self.select_unit(unit)?;
            // SAFETY: it takes no pointer, and the name is alive in this context.
            unsafe { (textures.BindTexture)(target, texture.name()) };
        }
        Ok(())
    }

    /// Notes that a unit has a buffer texture bound.
    #[cold]
    pub fn note_texel_unit(self, unit: u32) {
        let mut units = self.state().texel_units.borrow_mut();
        if self.context().capabilities().needs(Workarounds::UNBIND_BUFFER_TEXTURES) && !units.contains(&unit) {
            units.push(unit);
        }
    }

    /// Called before any buffer is changed or mapped. A pass then binds its textures again.
    pub fn unbind_buffer_textures(self) {
        for unit in self.state().texel_units.take() {
            interrupt();
            self.state().textures.change(unit, Serial::NONE);
            if let Ok(textures) = self.select_unit(unit) {
                // SAFETY: it takes no pointer.
                unsafe { (textures.BindTexture)(gl::TEXTURE_BUFFER, 0) };
            }
        }
    }

    /// Binds a texture, whatever the cache says, and leaves its unit active.
    pub fn edit_texture(self, target: GLenum, texture: &Handle) -> Result<(), Error> {
        self.state().active_unit.forget();
        self.state().textures.change(0, Serial::NONE);
        self.bind_texture(0, target, texture)
    }

    #[inline]
    pub fn select_unit(&self, unit: u32) -> Result<ConfirmedTable<'_, tables::Textures>, Error> {
        let textures = ConfirmedTable::new(self.table::<tables::Textures>()?);
        if self.state().active_unit.change(Some(unit)) {
            // SAFETY: it takes no pointer.
            unsafe { (textures.ActiveTexture)(gl::TEXTURE0 + unit) };
        }
        Ok(textures)
    }

    /// `name` is 0 for a sampler that lives in its textures. A host may have left an object bound even so.
    #[inline]
    pub fn bind_sampler(self, unit: u32, serial: Serial, name: u32) {
        if self.state().samplers.change(unit, serial)
            && let Some(samplers) = self.driver_table::<tables::SamplerObjects>()
        {
            // SAFETY: it takes no pointer, and the name is 0 or alive in this context.
            unsafe { (samplers.BindSampler)(unit, name) };
        }
    }

    /// The range lies inside the buffer, and is aligned as the target needs.
    #[inline(always)]
    pub fn bind_range(
        self,
        target: IndexedTarget,
        index: u32,
        buffer: &Handle,
        offset: usize,
        len: usize,
    ) -> Result<(), Error> {
        if self.state().ranges[target as usize].change(index, (buffer.serial(), offset, len)) {
            let (bind, target) = match target {
                IndexedTarget::Uniform => (self.table::<tables::UniformBlocks>()?.BindBufferRange, gl::UNIFORM_BUFFER),
                IndexedTarget::Storage => {
                    (self.table::<tables::StorageBlocks>()?.BindBufferRange, gl::SHADER_STORAGE_BUFFER)
                }
                IndexedTarget::Counters => {
                    (self.table::<tables::AtomicCounters>()?.BindBufferRange, gl::ATOMIC_COUNTER_BUFFER)
                }
            };
            // SAFETY: it takes no pointer, and the name is alive in this context.
            unsafe { bind(target, index, buffer.name(), offset as isize, len as isize) };
        }
        Ok(())
    }

    /// Binds a framebuffer for drawing and reading, whatever the cache says.
    #[inline]
    pub fn bind_framebuffer(self, framebuffer: &Handle) -> Result<(), Error> {
        let bind = self.table::<tables::Framebuffers>()?.BindFramebuffer;
        framebuffer.check_window()?;
        if let Lender::Window(key) = framebuffer.lender() {
            self.show_window(key)?;
        }
        self.note_displacement(framebuffer);
        self.state().framebuffer.change(framebuffer.serial());
        // SAFETY: it takes no pointer, and the name is 0 or alive in this context.
        unsafe { bind(gl::FRAMEBUFFER, framebuffer.name()) };
        if self.context().capabilities().needs(Workarounds::FLUSH_ON_FRAMEBUFFER_CHANGE) {
            self.flush();
        }
        if framebuffer.name() == 0 {
            self.select_surface_buffer();
        }
        Ok(())
    }

    /// It takes no handle, since a draw has both at hand and should follow no pointer.
    #[inline(always)]
    pub fn bind_vertex_array(self, serial: Serial, name: u32) -> Result<(), Error> {
        if self.state().vertex_array.change(serial) {
            // SAFETY: it takes no pointer, and the name is alive in this context.
            unsafe { (self.table::<tables::VertexArrays>()?.BindVertexArray)(name) };
        }
        Ok(())
    }

    pub fn unbind_vertex_array(self) {
        self.state().vertex_array.forget();
        if let Some(arrays) = self.optional::<tables::VertexArrays>().or(self.driver_table()) {
            // SAFETY: it takes no pointer.
            unsafe { (arrays.BindVertexArray)(0) };
        }
    }

    /// Binds a program, whatever the cache says.
    pub fn edit_program(self, program: &Handle) -> Result<(), Error> {
        self.state().program.forget();
        self.use_program(program)
    }

    #[inline]
    pub fn use_program(self, program: &Handle) -> Result<(), Error> {
        let shaders = self.table::<tables::Shaders>()?;
        if self.state().program.change(program.serial()) {
            // SAFETY: it takes no pointer, and the name is alive in this context.
            unsafe { (shaders.UseProgram)(program.name()) };
        }
        Ok(())
    }
}
