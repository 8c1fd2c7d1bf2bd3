//! What the textures, images and blocks of a pass's program are set to.

use std::ops::Range;
use std::rc::Rc;

use gl_sys::gl;

use crate::buffer::Store;
use crate::capabilities::tables;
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

/// A change of program unsets everything, and leaves the entries in place: the next one is often set to the same.
#[derive(Default)]
pub(super) struct Resources {
    /// Each with the turn in which it was set.
    entries: Vec<Option<(u64, Bound)>>,
    turn: u64,
    unset: usize,
    /// Whether a draw has nothing to check once all are set.
    pub is_plain: bool,
}

impl Resources {
    #[inline]
    pub fn start(&mut self, count: usize, is_plain: bool) {
        (self.turn, self.unset, self.is_plain) = (self.turn + 1, count, is_plain);
        if self.entries.len() < count {
            self.entries.resize_with(count, || None);
        }
    }

    #[inline]
    pub fn need_no_check(&self) -> bool {
        self.unset == 0 && self.is_plain
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&Bound> {
        self.entries.get(index)?.as_ref().filter(|(turn, _)| *turn == self.turn).map(|(_, bound)| bound)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Bound> {
        (0..self.entries.len()).filter_map(|index| self.get(index))
    }

    /// The index is one of the program's. Dropping what was there can make another context current.
    pub fn set(&mut self, index: usize, bound: Bound) {
        self.unset -= usize::from(self.get(index).is_none());
        drop(self.entries[index].replace((self.turn, bound)));
    }

    /// As `set`, touching only what differs.
    #[inline]
    pub fn set_texture(&mut self, index: usize, new_unit: u32, new: &Texture, new_sampler: &Sampler) {
        match &mut self.entries[index] {
            Some((turn, Bound::Texture { unit, texture, sampler })) if sampler == new_sampler => {
                self.unset -= usize::from(*turn != self.turn);
                (*turn, *unit) = (self.turn, new_unit);
                *texture = new.clone();
            }
            _ => self.set(index, Bound::Texture { unit: new_unit, texture: new.clone(), sampler: new_sampler.clone() }),
        }
    }
}
