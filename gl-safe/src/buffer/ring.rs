//! The storage behind every stream, counted in bytes.
//!
//! The store's length is what this frame holds, so the ordinary checks of a draw keep it inside that. Each frame starts
//! at offset 0 of storage that the GPU is not reading, which the store takes over under its own serial.

use std::collections::VecDeque;
use std::ops::Range;
use std::ptr::NonNull;
use std::rc::Rc;

use gl_sys::gl;

use super::store::Contents;
use super::{Access, Store, Usage};
use crate::catalog::{Feature, Id, Limit, Workarounds, tables};
use crate::context::{Context, Gl};
use crate::error::{Error, Rule};
use crate::sync::Fence;

/// One for the CPU to fill, one in the driver's queue, and one for the GPU to read.
const FRAMES: usize = 3;

/// What a stream does with a push that its frame has no room for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Overflow {
    Refuse,
    Grow,
}

pub(crate) struct Ring {
    store: Rc<Store>,
    /// The `capacity` bytes that pushes write: a persistent mapping, or else `staged`.
    memory: NonNull<u8>,
    capacity: usize,
    /// `capacity` if `memory` is a mapping, and otherwise 0.
    mapped_len: usize,
    /// The bytes of one element.
    unit: usize,
    overflow: Overflow,
    is_persistent: bool,
    /// With persistent mappings, the storage of the other frames, oldest first.
    spares: VecDeque<Mapped>,
    /// Without them, a copy of this frame. It is touched only through `memory`.
    staged: Vec<u8>,
}

/// Storage that stays mapped.
struct Mapped {
    store: Rc<Store>,
    memory: NonNull<u8>,
    /// The end of the last frame that read it.
    fence: Option<Fence>,
}

impl Mapped {
    fn new(context: &Context, len: usize) -> Result<Self, Error> {
        let flags = gl::MAP_WRITE_BIT | gl::MAP_PERSISTENT_BIT | gl::MAP_COHERENT_BIT;
        let zeros = Store::zeros::<u8>(context, len.max(1))?;
        let store = Store::with_flags(Contents::Data, context, &zeros, Usage::Immutable(Access::empty()), flags)?;
        let memory = store.map(*context.activate()?, 0..zeros.len(), flags)?;
        Ok(Self { store, memory, fence: None })
    }
}

impl Ring {
    /// Makes room for `count` elements of `unit` bytes in each frame.
    pub fn new(
        contents: Contents,
        context: &Context,
        count: usize,
        unit: usize,
        overflow: Overflow,
    ) -> Result<Self, Error> {
        let capacity = count.saturating_mul(unit);
        let needs = [
            Feature::BufferStorage,
            Feature::BufferMapping,
            Feature::Fences,
            Feature::BlockingWaits,
            Feature::IndicesAsData,
        ];
        let is_persistent = needs.into_iter().all(|feature| context.supports(feature))
            && (overflow == Overflow::Refuse || context.supports(Feature::BufferCopy));
        let mut spares = VecDeque::new();
        let mut staged = Vec::new();
        let (store, memory) = if is_persistent {
            for _ in 1..FRAMES {
                spares.push_back(Mapped::new(context, capacity)?);
            }
            let first = Mapped::new(context, capacity)?;
            (first.store, first.memory)
        } else {
            staged = Store::zeros::<u8>(context, capacity)?;
            (Store::holding(contents, context, &staged, Usage::Stream)?, NonNull::from(&mut staged[..]).cast())
        };
        store.is_stream.set(true);
        store.len.set(0);
        let mapped_len = if is_persistent { capacity } else { 0 };
        Ok(Self { store, memory, capacity, mapped_len, unit, overflow, is_persistent, spares, staged })
    }

    #[inline]
    pub fn store(&self) -> &Rc<Store> {
        &self.store
    }

    /// In elements.
    pub fn capacity(&self) -> usize {
        self.capacity / self.unit
    }

    /// In elements.
    pub fn remaining(&self) -> usize {
        (self.capacity - self.store.len()) / self.unit
    }

    pub fn is_persistent(&self) -> bool {
        self.is_persistent
    }

    /// Appends whole elements, and gives the offset of the first.
    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        let store = &*self.store;
        let start = store.len();
        let end = start + bytes.len();
        if end > self.mapped_len || store.handle.context().is_lost() {
            return self.push_slowly(bytes);
        }
        store.len.set(end);
        // SAFETY: the range lies inside the mapping, checked above, and no draw has been able to read it.
        unsafe { self.memory.add(start).as_ptr().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        Ok(start)
    }

    #[inline(never)]
    fn push_slowly(&mut self, bytes: &[u8]) -> Result<usize, Error> {
        let start = self.store.len();
        let place = self.reserve(bytes.len())?;
        // SAFETY: `reserve` gave room for this many bytes, and nobody else can reach it.
        unsafe { place.as_ptr().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        self.commit(start..start + bytes.len()).map(|()| start)
    }

    /// The address of room for `len` more bytes, which must only be written. It holds until the ring is next changed.
    #[inline(always)]
    pub fn reserve(&mut self, len: usize) -> Result<NonNull<u8>, Error> {
        let used = self.store.len();
        if len > self.capacity - used || self.store.handle.context().is_lost() {
            self.make_room(len)?;
        }
        // SAFETY: `memory` has `capacity` bytes, and no frame holds more.
        Ok(unsafe { self.memory.add(used) })
    }

    /// Makes the first of the reserved bytes part of the frame.
    #[inline(always)]
    pub fn commit(&mut self, bytes: Range<usize>) -> Result<(), Error> {
        if !self.is_persistent {
            return self.upload(bytes);
        }
        self.store.len.set(bytes.end);
        Ok(())
    }

    /// Empties it. `forget` runs once it is empty, and before any code of the user's can.
    pub fn next_frame(&mut self, forget: impl FnOnce()) -> Result<(), Error> {
        let context = self.store.handle.context().clone();
        let gl = context.activate()?;
        if self.store.len() == 0 {
            return Ok(());
        }
        if self.is_persistent {
            self.rotate(*gl)?;
        }
        self.store.len.set(0);
        self.store.note_renewal();
        self.store.set_unverified(false);
        forget();
        gl.check_outside_passes()
    }

    fn rotate(&mut self, gl: Gl<'_>) -> Result<(), Error> {
        let fence = Fence::place(gl)?;
        if let Some(oldest) = self.spares.front_mut() {
            if oldest.store.len() < self.capacity {
                *oldest = Mapped::new(gl.context(), self.capacity)?;
            }
            oldest.fence.as_ref().map_or(Ok(()), Fence::wait)?;
        }
        if let Some(mut spare) = self.spares.pop_front() {
            self.trade(gl, &mut spare);
            spare.fence = Some(fence);
            self.spares.push_back(spare);
        }
        Ok(())
    }

    /// Swaps this frame's storage for a spare's, which is at least as large.
    fn trade(&mut self, gl: Gl<'_>, spare: &mut Mapped) {
        self.store.handle.swap_names(&spare.store.handle);
        std::mem::swap(&mut self.memory, &mut spare.memory);
        spare.store.len.set(self.capacity);
        self.store.note_renewal();
        self.store.handle.send_label(gl);
    }

    #[cold]
    fn make_room(&mut self, len: usize) -> Result<(), Error> {
        let context = self.store.handle.context().clone();
        let used = self.store.len();
        if self.overflow == Overflow::Refuse {
            let [used, len, capacity] = [used, len, self.capacity].map(|bytes| (bytes / self.unit) as u64);
            self.store.handle.check_range("elements for one frame", used, len, capacity)?;
        }
        let gl = context.activate()?;
        let needed = used.saturating_add(len);
        gl.check_limit(Limit::MaxAllocationSize, needed)?;
        let doubled = needed.max(self.capacity.saturating_mul(2));
        let capacity = if gl.check_limit(Limit::MaxAllocationSize, doubled).is_ok() { doubled } else { needed };

        if self.is_persistent {
            let mut larger = Mapped::new(&context, capacity)?;
            self.store.copy::<u8>(0..used, &larger.store, 0)?;
            gl.check()?;
            self.trade(*gl, &mut larger);
            self.capacity = capacity;
            self.mapped_len = capacity;
        } else {
            let mut staged = Store::zeros::<u8>(&context, capacity)?;
            staged[..used].copy_from_slice(self.staged_bytes(0..used));
            self.staged = staged;
            self.memory = NonNull::from(&mut self.staged[..]).cast();
            self.capacity = capacity;
            self.store.note_renewal();
            // Until the new storage has the frame's bytes, no draw may read any. The rest of it is not written, since that
            // could overtake a later push, which does not wait.
            self.store.len.set(0);
            self.upload(0..used)?;
        }
        Ok(())
    }

    /// No earlier call has read or written these bytes of this storage, so the driver need not wait for any.
    #[inline(never)]
    fn upload(&mut self, range: Range<usize>) -> Result<(), Error> {
        let context = self.store.handle.context();
        if range.is_empty() {
            return Ok(());
        }
        if let Some(gl) = context.inside_pass() {
            self.upload_with(gl, range.clone())?;
            self.store.len.set(range.end);
            return Ok(());
        }
        let gl = context.activate()?;
        self.upload_with(*gl, range.clone())?;
        gl.check_outside_passes()?;
        self.store.len.set(range.end);
        Ok(())
    }

    fn upload_with(&self, gl: Gl<'_>, range: Range<usize>) -> Result<(), Error> {
        let bytes = self.staged_bytes(range.clone());
        let has_faulty_mappings = gl.context().capabilities().needs(Workarounds::FINISH_AFTER_MAPPING);
        if range.start == 0 {
            self.orphan(gl)?;
        }
        let Some(mapping) = gl.optional::<tables::BufferMapping>().filter(|_| !has_faulty_mappings) else {
            // Unlike a mapping, a write does not show at once that there is no storage for a draw to read.
            if range.start == 0 {
                gl.check()?;
            }
            self.store.await_confirmation(gl);
            return self.store.send(gl, range.start, bytes);
        };
        let flags = gl::MAP_WRITE_BIT | gl::MAP_INVALIDATE_RANGE_BIT | gl::MAP_UNSYNCHRONIZED_BIT;
        self.store.bind(gl)?;
        // SAFETY: it takes no pointer.
        let place =
            unsafe { (mapping.MapBufferRange)(self.store.target, range.start as isize, bytes.len() as isize, flags) };
        if place.is_null() {
            return Err(gl.explain(self.store.handle.breaks(Rule::MappingFailed)));
        }
        // SAFETY: a mapping that is not null has the length that was asked for.
        let is_kept = unsafe {
            place.cast::<u8>().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            (mapping.UnmapBuffer)(self.store.target) != gl::FALSE
        };
        // The driver may drop a buffer's contents while it is mapped.
        if is_kept { Ok(()) } else { self.store.send(gl, 0, self.staged_bytes(0..range.end)) }
    }

    /// Takes new storage. The driver keeps the old for the draws that still read it.
    fn orphan(&self, gl: Gl<'_>) -> Result<(), Error> {
        let hint = Usage::Stream.hint(gl.has(Id::SizedFormats));
        self.store.keep_order(gl);
        // SAFETY: with a null pointer it reads nothing. No draw reads a byte before a push has written it.
        unsafe { (self.store.bind(gl)?.BufferData)(self.store.target, self.capacity as isize, std::ptr::null(), hint) };
        Ok(())
    }

    /// It has no persistent mapping.
    fn staged_bytes(&self, range: Range<usize>) -> &[u8] {
        // SAFETY: `memory` is the start of `staged`, which has this length.
        let all = unsafe { std::slice::from_raw_parts(self.memory.as_ptr(), self.staged.len()) };
        &all[range]
    }
}
