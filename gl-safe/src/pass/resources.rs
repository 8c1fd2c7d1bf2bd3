//! What the textures, images and blocks of a pass's program are set to.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use gl_sys::gl;

use crate::buffer::Store;
use crate::catalog::tables;
use crate::context::{Gl, IndexedTarget};
use crate::error::Error;
use crate::texture::{Sampler, Texture};

/// What one resource of the program is set to.
pub(super) enum Bound {
    Texture {
        unit: u32,
        texture: Texture,
        sampler: Sampler,
    },
    /// A texture of which only these levels show, or which is attached to the target. Each draw checks it anew.
    Levels {
        unit: u32,
        texture: Texture,
        sampler: Sampler,
        levels: Range<u32>,
    },
    Image {
        unit: u32,
        texture: Texture,
        level: u32,
        /// `None` for all of them.
        layer: Option<u32>,
    },
    Block {
        target: IndexedTarget,
        binding: u32,
        store: Rc<Store>,
        offset: usize,
        len: usize,
    },
}

impl Bound {
    #[inline]
    pub fn send(&self, gl: Gl<'_>) -> Result<(), Error> {
        match self {
            Self::Texture { unit, texture, sampler } | Self::Levels { unit, texture, sampler, .. } => {
                texture.bind_sampled(gl, *unit, sampler)
            }
            Self::Block { target, binding, store, offset, len } => {
                gl.bind_range(*target, *binding, &store.handle, *offset, *len)
            }
            Self::Image { unit, texture, level, layer } => {
                let bind = gl.table::<tables::StorageImages>()?.BindImageTexture;
                let name = texture.handle().name();
                let format = texture.format().info().internal;
                let is_layered = layer.is_none().into();
                // SAFETY: it takes no pointer, and the texture is alive in this context.
                unsafe {
                    bind(*unit, name, *level as i32, is_layered, layer.unwrap_or(0) as i32, gl::READ_WRITE, format)
                };
                Ok(())
            }
        }
    }

    pub fn sampled(&self) -> Option<(&Texture, &Sampler)> {
        match self {
            Self::Texture { texture, sampler, .. } | Self::Levels { texture, sampler, .. } => Some((texture, sampler)),
            _ => None,
        }
    }

    /// The buffer that a shader can write through it.
    pub fn writable_store(&self) -> Option<&Store> {
        match self {
            Self::Texture { .. } | Self::Levels { .. } | Self::Block { target: IndexedTarget::Uniform, .. } => None,
            Self::Image { .. } | Self::Block { .. } => self.store().map(|(store, _)| store),
        }
    }

    /// The buffer that it reaches, and the bytes of that which must exist.
    pub fn store(&self) -> Option<(&Store, usize)> {
        match self {
            Self::Texture { texture, .. } | Self::Levels { texture, .. } | Self::Image { texture, .. } => {
                texture.0.buffer.as_deref().map(|store| (store, 0))
            }
            Self::Block { store, offset, len, .. } => Some((store, offset + len)),
        }
    }
}

/// Each with the turn in which it was set.
type Entries = Vec<Option<(u64, Bound)>>;

thread_local! {
    /// The list of the last pass, with nothing set, so that the next need not allocate one.
    static SPARE_ENTRIES: RefCell<Entries> = const { RefCell::new(Vec::new()) };
}

#[inline(always)]
fn trade_with_spare(entries: &mut Entries) {
    // While the thread exits, there is no spare.
    _ = SPARE_ENTRIES.try_with(|spare| std::mem::swap(entries, &mut spare.borrow_mut()));
}

/// A change of program unsets everything, and leaves the entries in place: the next one is often set to the same.
pub(super) struct Resources {
    entries: Entries,
    turn: u64,
    unset: usize,
    /// Whether a draw has nothing to check once all are set.
    pub is_plain: bool,
    /// The buffer epoch since which each block that is set was found to be unmapped and long enough.
    checked_epoch: u64,
}

impl Resources {
    #[inline]
    pub fn new() -> Self {
        let mut entries = Vec::new();
        trade_with_spare(&mut entries);
        Self { entries, turn: 0, unset: 0, is_plain: false, checked_epoch: 0 }
    }

    #[inline]
    pub fn start(&mut self, count: usize, is_plain: bool, epoch: u64) {
        self.turn += 1;
        self.unset = count;
        self.is_plain = is_plain;
        self.checked_epoch = epoch;
        if self.entries.len() < count {
            self.entries.resize_with(count, || None);
        }
    }

    #[inline]
    pub fn need_no_check(&self, epoch: u64) -> bool {
        self.unset == 0 && self.is_plain && self.checked_epoch == epoch
    }

    pub fn note_check(&mut self, epoch: u64) {
        self.checked_epoch = epoch;
    }

    /// Moves a uniform block to another range of the buffer that it has, and says whether it has that buffer.
    #[inline(always)]
    pub fn move_block(&mut self, index: usize, buffer: &Rc<Store>, range: (usize, usize)) -> bool {
        match self.entries.get_mut(index) {
            Some(Some((turn, Bound::Block { store, offset, len, .. })))
                if *turn == self.turn && Rc::ptr_eq(store, buffer) =>
            {
                (*offset, *len) = range;
                true
            }
            _ => false,
        }
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&Bound> {
        self.entries.get(index)?.as_ref().filter(|(turn, _)| *turn == self.turn).map(|(_, bound)| bound)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Bound> {
        (0..self.entries.len()).filter_map(|index| self.get(index))
    }

    /// The index is one of the program's. Dropping what was there can make another context current.
    #[inline(always)]
    pub fn set(&mut self, index: usize, bound: Bound) {
        match &mut self.entries[index] {
            entry @ None => {
                self.unset -= 1;
                *entry = Some((self.turn, bound));
            }
            Some(_) => self.replace(index, bound),
        }
    }

    #[inline(never)]
    fn replace(&mut self, index: usize, bound: Bound) {
        self.unset -= usize::from(self.get(index).is_none());
        drop(self.entries[index].replace((self.turn, bound)));
    }

    /// As `set`, touching only what differs.
    #[inline]
    pub fn set_texture(&mut self, index: usize, new_unit: u32, new: &Texture, new_sampler: &Sampler) {
        match &mut self.entries[index] {
            Some((turn, Bound::Texture { unit, texture, sampler })) if sampler == new_sampler => {
                self.unset -= usize::from(*turn != self.turn);
                *turn = self.turn;
                *unit = new_unit;
                *texture = new.clone();
            }
            _ => self.set(index, Bound::Texture { unit: new_unit, texture: new.clone(), sampler: new_sampler.clone() }),
        }
    }
}

impl Drop for Resources {
    #[inline]
    fn drop(&mut self) {
        self.entries.iter_mut().for_each(|entry| *entry = None);
        trade_with_spare(&mut self.entries);
    }
}
