//! The bytes behind every kind of buffer.

use std::cell::{Cell, RefCell};
use std::ops::{Range, RangeBounds};
use std::ptr::NonNull;
use std::rc::{Rc, Weak};

use bytemuck::Pod;
use gl_sys::gl::{
    self,
    types::{GLbitfield, GLenum},
};

use super::{Access, Usage, WatchedRange};
use crate::catalog::{Feature, Id, Limit, Workarounds, tables};
use crate::context::{Context, Gl, Handle, LentObject, interrupt};
use crate::error::{Error, ObjectKind, Rule};
use crate::geometry::resolve_range;
use crate::memory;

/// Edits bind here, since this binding is no part of a vertex array.
pub(super) const EDIT: GLenum = gl::ARRAY_BUFFER;

/// What a buffer is made for. In WebGL, one that has held indices can hold nothing else, and the reverse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contents {
    Data,
    Indices,
}

/// A buffer object. Vertex arrays, textures and passes share it with the typed buffer.
#[allow(missing_debug_implementations)]
pub struct Store {
    pub(crate) handle: Handle,
    pub(super) len: Cell<usize>,
    pub(super) usage: Usage,
    /// Where it is bound to be edited: `EDIT`, unless it can hold only indices.
    pub(super) target: GLenum,
    pub(super) is_mapped: Cell<bool>,
    /// Whether something other than our own writes may have changed the contents.
    is_unverified: Cell<bool>,
    is_lent: Cell<bool>,
    /// Whether it is a stream's. Its length is then what has been pushed, and its name changes with each renewal.
    pub(crate) is_stream: Cell<bool>,
    /// How often it has taken other storage, or another length than by a push.
    pub(crate) renewals: Cell<u64>,
    /// How often its contents have changed, but for plain writes inside a pass, which no index buffer has.
    pub(crate) changes: Cell<u64>,
    /// Whether a buffer texture has been made of it.
    pub(super) holds_texels: Cell<bool>,
    /// Whether a write is allowed, and has nobody to tell and no workaround to apply.
    pub(super) has_plain_writes: Cell<bool>,
    /// Whether it is listed among the context's unconfirmed writes.
    pub(super) is_unconfirmed: Cell<bool>,
    watches: RefCell<Vec<Weak<WatchedRange>>>,
}

/// What is known of a store, apart from its name.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    len: usize,
    usage: Usage,
    target: GLenum,
}

impl Store {
    pub(crate) fn new(context: &Context, bytes: &[u8], usage: Usage) -> Result<Rc<Self>, Error> {
        Self::holding(Contents::Data, context, bytes, usage)
    }

    pub(super) fn holding(
        contents: Contents,
        context: &Context,
        bytes: &[u8],
        usage: Usage,
    ) -> Result<Rc<Self>, Error> {
        Self::with_flags(contents, context, bytes, usage, 0)
    }

    pub(crate) fn zeroed<T>(context: &Context, count: usize, usage: Usage) -> Result<Rc<Self>, Error> {
        Self::new(context, &Self::zeros::<T>(context, count)?, usage)
    }

    pub(super) fn zeros<T>(context: &Context, count: usize) -> Result<Vec<u8>, Error> {
        let len = count.saturating_mul(size_of::<T>());
        context.limits().check(Limit::MaxAllocationSize, len)?;
        memory::zeroed(len)
    }

    /// `more_flags` go to immutable storage.
    pub(super) fn with_flags(
        contents: Contents,
        context: &Context,
        bytes: &[u8],
        usage: Usage,
        more_flags: GLbitfield,
    ) -> Result<Rc<Self>, Error> {
        let gl = context.activate()?;
        let buffers = gl.table::<tables::Buffers>()?;
        let immutable =
            matches!(usage, Usage::Immutable(_)).then(|| gl.table::<tables::BufferStorage>()).transpose()?;
        gl.check_limit(Limit::MaxAllocationSize, bytes.len())?;
        let is_kept_apart = contents == Contents::Indices && !gl.has(Id::IndicesAsData);
        let target = if is_kept_apart { gl::ELEMENT_ARRAY_BUFFER } else { EDIT };
        let this = Self::from_parts(
            Handle::generate(*gl, ObjectKind::Buffer, buffers.GenBuffers)?,
            Traits { len: bytes.len(), usage, target },
        );
        this.bind(*gl)?;
        // Immutable storage cannot be empty.
        let bytes = if bytes.is_empty() { &[0] } else { bytes };
        let len = bytes.len() as isize;
        let data = bytes.as_ptr().cast();
        // SAFETY: `len` is the length of `data`.
        unsafe {
            match (usage, immutable) {
                (Usage::Immutable(access), Some(storage)) => {
                    let for_reading = if gl.has(Id::DirectBufferRead) { 0 } else { gl::MAP_READ_BIT };
                    (storage.BufferStorage)(target, len, data, access.storage_flags() | for_reading | more_flags);
                }
                _ => (buffers.BufferData)(target, len, data, usage.hint(gl.has(Id::SizedFormats))),
            }
        }
        // Programs start read-backs on every frame, and reading one finds out if it has no storage.
        if usage == Usage::ReadBack { gl.check() } else { gl.check_allocation() }.map(|()| this)
    }

    pub(crate) fn from_parts(handle: Handle, Traits { len, usage, target }: Traits) -> Rc<Self> {
        let unset = || Cell::new(false);
        let needs_flushes = handle.context().capabilities().needs(Workarounds::FLUSH_AROUND_BUFFER_TRANSFERS);
        Rc::new(Self {
            handle,
            len: Cell::new(len),
            usage,
            target,
            is_mapped: unset(),
            is_unverified: unset(),
            is_lent: unset(),
            is_stream: unset(),
            renewals: Cell::new(0),
            changes: Cell::new(0),
            holds_texels: unset(),
            has_plain_writes: Cell::new(usage.allows(Access::WRITE) && !needs_flushes && target == EDIT),
            is_unconfirmed: unset(),
            watches: RefCell::default(),
        })
    }

    pub(crate) fn into_parts(self) -> (Handle, Traits) {
        (self.handle, Traits { len: self.len.get(), usage: self.usage, target: self.target })
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len.get()
    }

    #[inline]
    pub(crate) fn count<T>(&self) -> usize {
        const { assert!(size_of::<T>() > 0, "a buffer cannot hold a type of no size") };
        self.len() / size_of::<T>()
    }

    #[inline]
    pub(crate) fn check_unmapped(&self) -> Result<(), Error> {
        if self.is_mapped.get() { Err(self.handle.breaks(Rule::BufferMapped)) } else { Ok(()) }
    }

    /// Whether it can be used as anything but indices.
    pub(crate) fn check_holds_data(&self) -> Result<(), Error> {
        if self.target == EDIT { Ok(()) } else { self.handle.context().require(Feature::IndicesAsData) }
    }

    #[inline]
    pub(crate) fn is_unverified(&self) -> bool {
        self.is_unverified.get()
    }

    #[inline]
    pub(crate) fn set_unverified(&self, is_unverified: bool) {
        if is_unverified {
            self.note_change(0..usize::MAX);
        }
        if self.is_unverified.replace(is_unverified) != is_unverified {
            self.handle.context().state().buffers_changed();
        }
    }

    /// Notes that it has other storage, or another length.
    pub(super) fn note_renewal(&self) {
        let state = self.handle.context().state();
        self.renewals.set(self.renewals.get() + 1);
        state.buffers_changed();
        state.forget_ranges();
        state.edited_buffer.forget();
    }

    /// Notes that a buffer texture has been made of it.
    pub(crate) fn note_texels(&self) {
        self.holds_texels.set(true);
        self.has_plain_writes.set(false);
    }

    pub(super) fn add_watch(&self, watch: Weak<WatchedRange>) {
        self.has_plain_writes.set(false);
        let mut watches = self.watches.borrow_mut();
        // Only when the list would grow, so that adding stays linear.
        if watches.len() == watches.capacity() {
            watches.retain(|other| other.strong_count() > 0);
        }
        watches.push(watch);
    }

    /// Tells the watches on these bytes that they have changed, or are about to.
    pub(super) fn note_change(&self, bytes: Range<usize>) {
        self.changes.set(self.changes.get() + 1);
        for watch in self.watches.borrow().iter().filter_map(Weak::upgrade) {
            if watch.spoil(&bytes) {
                self.handle.context().state().buffers_changed();
            }
        }
    }

    /// Notes that foreign code knows the name, from now on.
    pub(crate) fn lend(self: &Rc<Self>) {
        if !self.is_lent.replace(true) {
            let mut lent = self.handle.context().state().lent.borrow_mut();
            // Only when the list would grow, so that lending stays linear.
            if lent.len() == lent.capacity() {
                lent.retain(|other| other.strong_count() > 0);
            }
            lent.push(Rc::downgrade(self) as _);
        }
    }

    /// The elements of a range, if they exist.
    pub(crate) fn elements<T>(&self, range: impl RangeBounds<usize>) -> Result<Range<usize>, Error> {
        let Range { start, end } = resolve_range(&range, self.count::<T>(), |index| index.saturating_add(1));
        self.handle.check_bounds("elements", start as u64, end as u64, self.count::<T>() as u64).map(|()| start..end)
    }

    /// The bytes of `count` elements from `start`, if they exist and may be touched.
    pub(super) fn bytes<T>(&self, start: usize, count: usize) -> Result<(isize, isize), Error> {
        self.check_unmapped()?;
        self.handle.check_range("elements", start as u64, count as u64, self.count::<T>() as u64)?;
        Ok(((start * size_of::<T>()) as isize, (count * size_of::<T>()) as isize))
    }

    pub(crate) fn read<T: Pod>(&self) -> Result<Vec<T>, Error> {
        let gl = self.handle.context().activate()?;
        self.read_with(*gl)
    }

    pub(super) fn read_with<T: Pod>(&self, gl: Gl<'_>) -> Result<Vec<T>, Error> {
        let mut all = memory::zeroed(self.count::<T>())?;
        self.read_into(gl, 0, &mut all).map(|()| all)
    }

    pub(crate) fn read_into<T: Pod>(&self, gl: Gl<'_>, start: usize, out: &mut [T]) -> Result<(), Error> {
        gl.require(Feature::BufferRead)?;
        let (offset, len) = self.bytes::<T>(start, out.len())?;
        if out.is_empty() {
            return Ok(());
        }
        if let Some(direct) = gl.optional::<tables::DirectBufferRead>() {
            self.bind(gl)?;
            // SAFETY: `len` is the size of `out`, and any bytes are a `T`.
            unsafe { (direct.GetBufferSubData)(self.target, offset, len, out.as_mut_ptr().cast()) };
        } else {
            let mapped = self.map::<u8>(gl, offset as usize..(offset + len) as usize, gl::MAP_READ_BIT)?;
            // SAFETY: `len` bytes are mapped, which is the size of `out`, and any bytes are a `T`.
            unsafe { mapped.as_ptr().copy_to_nonoverlapping(out.as_mut_ptr().cast(), len as usize) };
            self.unmap(gl)?;
        }
        gl.check()
    }

    pub(super) fn copy<T>(&self, from: Range<usize>, destination: &Self, start: usize) -> Result<(), Error> {
        let gl = self.handle.context().activate()?;
        let copy = gl.table::<tables::BufferCopy>()?.CopyBufferSubData;
        destination.handle.check_owner(gl.context())?;
        let (read, len) = self.bytes::<T>(from.start, from.len())?;
        let (write, _) = destination.bytes::<T>(start, from.len())?;
        if std::ptr::eq(self, destination) && read.abs_diff(write) < len as usize {
            return Err(self.handle.breaks(Rule::OverlappingCopy));
        }
        destination.note_change(write as usize..(write + len) as usize);
        destination.keep_order(*gl);
        // SAFETY: no call takes a pointer, and both ranges were checked.
        unsafe {
            (self.bind(*gl)?.BindBuffer)(gl::COPY_WRITE_BUFFER, destination.handle.name());
            copy(self.target, gl::COPY_WRITE_BUFFER, read, write, len);
        }
        part_batches(*gl);
        gl.check_outside_passes()
    }

    /// Called before a transfer or a capture changes it, for the drivers that would not keep that in order.
    pub(crate) fn keep_order(&self, gl: Gl<'_>) {
        let capabilities = gl.context().capabilities();
        if self.holds_texels.get() && capabilities.needs(Workarounds::BARRIER_BEFORE_CHANGING_TEXELS) {
            gl.force_barrier();
        }
        part_batches(gl);
    }

    /// Runs a transfer by which the GPU writes to it what the CPU does not know.
    pub(crate) fn overwrite(&self, gl: Gl<'_>, transfer: impl FnOnce()) {
        self.set_unverified(true);
        self.keep_order(gl);
        transfer();
        part_batches(gl);
    }

    pub(super) fn check_access(&self, access: Access) -> Result<(), Error> {
        if self.usage.allows(access) { Ok(()) } else { Err(self.handle.breaks(Rule::BufferAccess)) }
    }

    /// Maps some elements, at least one. A persistent mapping does not stop other uses.
    pub(super) fn map<T>(&self, gl: Gl<'_>, range: Range<usize>, flags: GLbitfield) -> Result<NonNull<T>, Error> {
        let mapping = mapping_commands(gl)?;
        let (offset, len) = self.bytes::<T>(range.start, range.len())?;
        if flags & gl::MAP_WRITE_BIT != 0 {
            self.note_change(offset as usize..(offset + len) as usize);
        }
        self.keep_order(gl);
        self.bind(gl)?;
        // SAFETY: it takes no pointer.
        let address = unsafe { (mapping.MapBufferRange)(self.target, offset, len, flags) };
        let address =
            NonNull::new(address.cast::<T>()).ok_or_else(|| gl.explain(self.handle.breaks(Rule::MappingFailed)))?;
        if flags & gl::MAP_PERSISTENT_BIT == 0 || !address.is_aligned() {
            self.set_mapped(true);
        }
        if address.is_aligned() {
            Ok(address)
        } else {
            self.unmap(gl).and(Err(self.handle.breaks(Rule::MappingFailed)))
        }
    }

    /// Does nothing if it is not mapped.
    pub(super) fn unmap(&self, gl: Gl<'_>) -> Result<(), Error> {
        if !self.is_mapped.get() {
            return Ok(());
        }
        self.set_mapped(false);
        let buffers = self.bind(gl)?;
        let mapping = mapping_commands(gl)?;
        // SAFETY: it takes no pointer.
        if unsafe { (mapping.UnmapBuffer)(self.target) } != gl::FALSE {
            if gl.context().capabilities().needs(Workarounds::FINISH_AFTER_MAPPING) {
                gl.finish();
            }
            return Ok(());
        }
        // The contents are undefined now, and must not be seen.
        self.set_unverified(true);
        if self.usage.allows(Access::WRITE) {
            let zeros = memory::zeroed::<u8>(self.len())?;
            // SAFETY: the length is that of `zeros`.
            unsafe { (buffers.BufferSubData)(self.target, 0, zeros.len() as isize, zeros.as_ptr().cast()) };
        } else if self.usage.allows(Access::MAP) {
            // SAFETY: a mapping that is not null has the length that was asked for.
            unsafe {
                if let Some(all) =
                    NonNull::new((mapping.MapBufferRange)(self.target, 0, self.len() as isize, gl::MAP_WRITE_BIT))
                {
                    all.cast::<u8>().write_bytes(0, self.len());
                    (mapping.UnmapBuffer)(self.target);
                }
            }
        }
        Err(gl.explain(self.handle.breaks(Rule::MappingLost)))
    }

    /// Binds it to be changed, read or mapped.
    pub(crate) fn bind<'a>(&self, gl: Gl<'a>) -> Result<&'a tables::Buffers, Error> {
        gl.unbind_buffer_textures();
        if self.target != EDIT {
            // That binding is part of the vertex array, which a pass then binds again.
            gl.unbind_vertex_array();
            interrupt();
        }
        self.bind_as_source(gl)
    }

    pub(crate) fn bind_as_source<'a>(&self, gl: Gl<'a>) -> Result<&'a tables::Buffers, Error> {
        let buffers = gl.table::<tables::Buffers>()?;
        gl.state().edited_buffer.forget();
        // SAFETY: it takes no pointer, and the name is alive in this context.
        unsafe { (buffers.BindBuffer)(self.target, self.handle.name()) };
        Ok(buffers)
    }

    fn set_mapped(&self, is_mapped: bool) {
        self.is_mapped.set(is_mapped);
        self.handle.context().state().buffers_changed();
    }

    /// Takes a buffer that foreign code made.
    pub(crate) fn adopt(gl: Gl<'_>, name: u32) -> Result<Rc<Self>, Error> {
        let buffers = gl.table::<tables::Buffers>()?;
        // SAFETY: it takes no pointer.
        if unsafe { (buffers.IsBuffer)(name) } == gl::FALSE {
            return Err(gl.explain(Rule::WrongObject));
        }
        let probe = Self::from_parts(
            Handle::own(gl, ObjectKind::Buffer, name as usize)?,
            Traits { len: 0, usage: Usage::Static, target: EDIT },
        );
        let mut this = Rc::into_inner(probe).ok_or(Rule::ObjectInUse)?;
        if gl.driver().has(Id::BufferStorage) && this.parameter(gl, gl::BUFFER_IMMUTABLE_STORAGE) != 0 {
            let flags = this.parameter(gl, gl::BUFFER_STORAGE_FLAGS) as GLbitfield;
            let allowed =
                Access::all().iter().filter(|access| flags & access.storage_flags() == access.storage_flags());
            this.usage = Usage::Immutable(allowed.collect());
            this.has_plain_writes.set(this.has_plain_writes.get() && this.usage.allows(Access::WRITE));
        }
        this.take_back(Some(gl));
        let this = Rc::new(this);
        this.lend();
        Ok(this)
    }

    fn parameter(&self, gl: Gl<'_>, name: u32) -> i32 {
        let mut value = 0;
        if let Ok(buffers) = self.bind(gl) {
            // SAFETY: every parameter of a buffer is one value.
            unsafe { (buffers.GetBufferParameteriv)(self.target, name, &mut value) };
        }
        value
    }
}

/// ES reads a buffer by mapping it, even where users cannot.
fn mapping_commands(gl: Gl<'_>) -> Result<&tables::BufferMapping, Error> {
    gl.table().or_else(|unsupported| gl.driver_table().ok_or(unsupported))
}

pub(super) fn part_batches(gl: Gl<'_>) {
    if gl.context().capabilities().needs(Workarounds::FLUSH_AROUND_BUFFER_TRANSFERS) {
        gl.flush();
    }
}

impl LentObject for Store {
    fn take_back(&self, gl: Option<Gl<'_>>) {
        match gl.map_or(0, |gl| self.parameter(gl, gl::BUFFER_SIZE)) {
            // An empty buffer has one byte that nobody is told of.
            1 if self.len() == 0 => {}
            len => self.len.set(len.try_into().unwrap_or(0)),
        }
        self.set_unverified(true);
        self.note_renewal();
    }
}
