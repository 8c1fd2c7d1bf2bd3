//! Setting the textures, images and blocks of the program in use.

use std::rc::Rc;

use super::Pass;
use super::resources::Bound;
use crate::block::{Block, UniformBuffer, UniformStream};
use crate::buffer::{BufferSlice, Storage, Store};
use crate::catalog::{Feature, Id, Limit};
use crate::context::{IndexedTarget, NOT_READY, Serial, is_uninterrupted};
use crate::data_type::DataType;
use crate::error::{Error, Rule};
use crate::format::FormatUse;
use crate::program::{CounterSlot, Slot, StorageBlockSlot, StorageImageSlot, TextureSlot, UniformBlockSlot};
use crate::texture::{Sampler, Texture};

impl Pass<'_> {
    /// Gives a sampler uniform its texture, and the way to sample it. Buffer and multisample textures ignore the sampler.
    ///
    /// # Errors
    ///
    /// - [`Error::TypeMismatch`] for a texture of the wrong kind, [`Rule::DepthComparison`] and [`Rule::BorderType`].
    /// - [`Error::Unsupported`] if the context cannot filter or repeat this texture, and [`Rule::RectangleSampling`].
    /// - [`Rule::FeedbackLoop`] if the pass renders to a level that the sampler can reach; see
    ///   [`set_texture_levels`](Self::set_texture_levels). With [`Feature::TextureBarriers`], a pipeline that writes
    ///   neither depth nor stencil can sample the target's depth.
    /// - [`Error::WrongContext`], and as for [`set_uniform`](Self::set_uniform).
    #[doc(alias("glActiveTexture", "glBindTexture", "glBindTextures", "glBindTextureUnit", "glBindSampler"))]
    #[doc(alias = "glProgramUniform1i")]
    #[inline]
    pub fn set_texture(&mut self, slot: &TextureSlot, texture: &Texture, sampler: &Sampler) -> Result<(), Error> {
        let TextureSlot { slot, data_type } = slot;
        self.check_program(slot.program, &slot.name)?;
        let Some(declared) = *data_type else { return Ok(()) };
        if let Some(Bound::Texture { texture: old, sampler: old_sampler, .. }) = self.resources.get(slot.index)
            && old == texture
            && old_sampler == sampler
        {
            return Ok(());
        }
        self.check_pair(slot, declared, texture, sampler)?;
        if self.target.is_some_and(|target| target.writes_to(texture)) {
            return self.set_attached_texture(slot, texture, sampler);
        }
        if texture.0.buffer.is_some() || sampler.handle().name() == 0 {
            self.ready_epoch = NOT_READY;
            self.resources.is_plain = false;
        }
        self.ensure_state()?;
        texture.bind_sampled(self.gl, slot.binding, sampler)?;
        self.resources.set_texture(slot.index, slot.binding, texture, sampler);
        Ok(())
    }

    /// Gives an image uniform every layer of one level of a texture. Its format must be the one that the shader
    /// declares, if that declares one.
    ///
    /// # Errors
    ///
    /// [`Error::Unsupported`] for the format, [`Error::TypeMismatch`], [`Error::OutOfRange`], [`Rule::FeedbackLoop`],
    /// [`Error::WrongContext`], and as for [`set_uniform`](Self::set_uniform).
    #[doc(alias = "glBindImageTexture")]
    pub fn set_storage_image(&mut self, slot: &StorageImageSlot, texture: &Texture, level: u32) -> Result<(), Error> {
        self.set_image(slot, texture, level, None)
    }

    /// Gives an image uniform one layer, slice or face, which the shader declares as an image of one picture.
    ///
    /// # Errors
    ///
    /// As for [`set_storage_image`](Self::set_storage_image).
    pub fn set_storage_image_layer(
        &mut self,
        slot: &StorageImageSlot,
        texture: &Texture,
        level: u32,
        layer: u32,
    ) -> Result<(), Error> {
        self.set_image(slot, texture, level, Some(layer))
    }

    fn set_image(
        &mut self,
        slot: &StorageImageSlot,
        texture: &Texture,
        level: u32,
        layer: Option<u32>,
    ) -> Result<(), Error> {
        let StorageImageSlot { slot, data_type } = slot;
        self.check_program(slot.program, &slot.name)?;
        let Some(data_type) = data_type else { return Ok(()) };
        texture.handle().check_owner(self.context())?;
        self.check_unattached(texture, level..level.saturating_add(1))?;
        let format = texture.format();
        let kind = texture.shape().kind();
        let own = DataType::Image(if layer.is_some() { kind.of_one_layer() } else { kind }, format.scalar());
        self.gl.require(Feature::Format(format, FormatUse::Storage))?;
        texture.handle().check_rules([(texture.0.is_imported && !self.gl.has(Id::Desktop), Rule::MutableStorage)])?;
        if own != *data_type {
            return Err(Error::type_mismatch(&slot.name, data_type, format!("a texture of {format:?}, for {own}")));
        }
        let declared = self.program.as_ref().and_then(|program| program.image_format(slot.index));
        if let Some(declared) = declared.filter(|declared| *declared != format.image_qualifier()) {
            let given = format!("a texture of {format:?}, for `layout({})`", format.image_qualifier());
            return Err(Error::type_mismatch(&slot.name, format!("`layout({declared})`"), given));
        }
        texture.handle().check_range("levels", level.into(), 1, texture.levels().into())?;
        let layers = texture.shape().level_size(level)[2];
        texture.handle().check_range("layers", layer.unwrap_or(0).into(), 1, layers.into())?;
        self.bind(slot, Bound::Image { unit: slot.binding, texture: texture.clone(), level, layer })
    }

    /// Gives a uniform block its buffer.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if the buffer is empty, [`Error::WrongContext`], and as for [`set_uniform`](Self::set_uniform).
    #[doc(alias("glBindBufferBase", "glUniformBlockBinding"))]
    #[inline]
    pub fn set_uniform_block<T: Block>(
        &mut self,
        slot: &UniformBlockSlot<T>,
        buffer: &UniformBuffer<T>,
    ) -> Result<(), Error> {
        self.set_uniform_block_at(slot, buffer, 0)
    }

    /// Gives a uniform block one of a buffer's blocks.
    ///
    /// # Errors
    ///
    /// As for [`set_uniform_block`](Self::set_uniform_block).
    #[inline]
    pub fn set_uniform_block_at<T: Block>(
        &mut self,
        slot: &UniformBlockSlot<T>,
        buffer: &UniformBuffer<T>,
        index: usize,
    ) -> Result<(), Error> {
        self.set_typed_block(slot, buffer.store(), buffer.range(index)?)
    }

    /// Gives a uniform block one of those that have been pushed to a stream in this frame.
    ///
    /// # Errors
    ///
    /// As for [`set_uniform_block`](Self::set_uniform_block). A draw gives [`Error::OutOfRange`] once the frame has ended.
    #[inline]
    pub fn set_streamed_block<T: Block>(
        &mut self,
        slot: &UniformBlockSlot<T>,
        stream: &UniformStream<T>,
        index: usize,
    ) -> Result<(), Error> {
        self.set_typed_block(slot, stream.store(), stream.range(index)?)
    }

    /// Gives a storage block all of a buffer.
    ///
    /// # Errors
    ///
    /// [`Error::SizeMismatch`] if the buffer is smaller than the block, where an array with no length counts as one
    /// element; [`Error::LimitExceeded`], [`Error::WrongContext`], and as for [`set_uniform`](Self::set_uniform).
    #[doc(alias("glBindBufferBase", "glShaderStorageBlockBinding"))]
    pub fn set_storage_block<T: ?Sized>(
        &mut self,
        slot: &StorageBlockSlot<T>,
        buffer: &impl Storage<T>,
    ) -> Result<(), Error> {
        let store = buffer.storage_store().0;
        self.gl.check_limit(Limit::MaxStorageBlockSize, store.len())?;
        self.set_block(&slot.slot, slot.min_size, IndexedTarget::Storage, store, (0, store.len()))
    }

    /// Gives a uniform block a range of bytes, which may be longer than the block.
    ///
    /// # Errors
    ///
    /// [`Error::SizeMismatch`] if the range is too short, [`Rule::RangeAlignment`] unless it starts at a multiple of
    /// [`Limit::UniformBlockAlignment`], [`Error::WrongContext`], and as for [`set_uniform`](Self::set_uniform).
    #[doc(alias = "glBindBufferRange")]
    pub fn set_uniform_block_range<T: ?Sized>(
        &mut self,
        slot: &UniformBlockSlot<T>,
        range: impl Into<BufferSlice>,
    ) -> Result<(), Error> {
        let range = range.into();
        range.check_usable(self.context(), self.alignment(Limit::UniformBlockAlignment))?;
        let most = self.context().limits().get(Limit::MaxUniformBlockSize).unwrap_or(0) as usize;
        let place = (range.offset(), range.len().min(most));
        self.set_block(&slot.slot, slot.min_size, IndexedTarget::Uniform, &range.store, place)
    }

    /// Gives a storage block a range of bytes. An array with no length runs to the end of the range.
    ///
    /// # Errors
    ///
    /// [`Rule::RangeAlignment`] unless it starts at a multiple of [`Limit::StorageBlockAlignment`], and as for
    /// [`set_storage_block`](Self::set_storage_block).
    #[doc(alias = "glBindBufferRange")]
    pub fn set_storage_block_range<T: ?Sized>(
        &mut self,
        slot: &StorageBlockSlot<T>,
        range: impl Into<BufferSlice>,
    ) -> Result<(), Error> {
        let range = range.into();
        range.check_usable(self.context(), self.alignment(Limit::StorageBlockAlignment))?;
        self.gl.check_limit(Limit::MaxStorageBlockSize, range.len())?;
        self.set_block(&slot.slot, slot.min_size, IndexedTarget::Storage, &range.store, (range.offset(), range.len()))
    }

    /// Gives atomic counters their buffer, in which each is a `u32` at its `layout(offset = N)`.
    ///
    /// # Errors
    ///
    /// [`Error::SizeMismatch`] if the range is too short, [`Rule::RangeAlignment`] unless it starts at a multiple of 4,
    /// [`Error::WrongContext`], and as for [`set_uniform`](Self::set_uniform).
    #[doc(alias = "GL_ATOMIC_COUNTER_BUFFER")]
    pub fn set_counters(&mut self, slot: &CounterSlot, range: impl Into<BufferSlice>) -> Result<(), Error> {
        let range = range.into();
        range.check_usable(self.context(), size_of::<u32>())?;
        let place = (range.offset(), range.len().min(slot.min_size));
        self.set_block(&slot.slot, Some(slot.min_size), IndexedTarget::Counters, &range.store, place)
    }

    fn alignment(&self, limit: Limit) -> usize {
        self.context().limits().get(limit).unwrap_or(1) as usize
    }

    /// Checks all that a draw or dispatch needs of the program's resources, and orders it with other work.
    pub(super) fn check_resources(&mut self) -> Result<(), Error> {
        self.ensure_state()?;
        let program = self.program.as_ref().ok_or(Rule::NoPipeline)?;
        program.check_fed(self.gl.state().has_met_foreign_code.get())?;
        for index in 0..program.resource_count() {
            let unbound = || Error::Unbound { name: program.resource_name(index).into() };
            let bound = self.resources.get(index).ok_or_else(unbound)?;
            if let Some((store, end)) = bound.store() {
                store.check_unmapped().and(store.handle.check_bounds("bytes", 0, end as u64, store.len() as u64))?;
            }
            if let Some(store) = bound.writable_store().filter(|_| program.0.writes) {
                store.set_unverified(true);
            }
            if let Some((texture, sampler)) = bound.sampled().filter(|(_, sampler)| sampler.handle().name() == 0) {
                self.check_one_sampler(texture, sampler)?;
                bound.send(self.gl)?;
            }
        }
        program.restore(self.gl)?;
        self.prepare_levels()?;
        self.order_work(program.0.writes);
        Ok(())
    }

    fn check_one_sampler(&self, texture: &Texture, sampler: &Sampler) -> Result<(), Error> {
        let differs = |other: &Bound| other.sampled().is_some_and(|(other, its)| other == texture && its != sampler);
        if self.resources.iter().any(differs) { self.gl.require(Feature::SamplerObjects) } else { Ok(()) }
    }

    /// The range lies inside the buffer, and is aligned.
    #[inline(always)]
    pub(super) fn set_typed_block<T: ?Sized>(
        &mut self,
        slot: &UniformBlockSlot<T>,
        store: &Rc<Store>,
        (offset, len): (usize, usize),
    ) -> Result<(), Error> {
        let UniformBlockSlot { slot, min_size, .. } = slot;
        // All that a draw has checked of the buffer holds for any other range of it too.
        if slot.program == self.program_serial
            && min_size.is_some_and(|min_size| min_size <= len)
            && is_uninterrupted(self.serial)
            && self.resources.move_block(slot.index, store, (offset, len))
        {
            return self.gl.bind_range(IndexedTarget::Uniform, slot.binding, &store.handle, offset, len);
        }
        self.set_block(slot, *min_size, IndexedTarget::Uniform, store, (offset, len))
    }

    #[inline(never)]
    fn set_block(
        &mut self,
        slot: &Slot,
        min_size: Option<usize>,
        target: IndexedTarget,
        store: &Rc<Store>,
        (offset, len): (usize, usize),
    ) -> Result<(), Error> {
        self.check_program(slot.program, &slot.name).and(store.handle.check_owner(self.context()))?;
        let Some(min_size) = min_size else { return Ok(()) };
        if len < min_size.max(1) {
            return Err(Error::size_mismatch(format!("the block {:?}", slot.name), min_size as u64, len));
        }
        let block = Bound::Block { target, binding: slot.binding, store: Rc::clone(store), offset, len };
        if target != IndexedTarget::Uniform || store.check_unmapped().is_err() {
            return self.bind(slot, block);
        }
        // Nothing is left for a draw to check, until the buffer epoch changes.
        self.ensure_state()?;
        self.gl.bind_range(target, slot.binding, &store.handle, offset, len)?;
        self.resources.set(slot.index, block);
        Ok(())
    }

    pub(super) fn bind(&mut self, slot: &Slot, bound: Bound) -> Result<(), Error> {
        self.ready_epoch = NOT_READY;
        self.resources.is_plain = false;
        self.ensure_state()?;
        bound.send(self.gl).map(|()| self.resources.set(slot.index, bound))
    }

    #[inline]
    pub(super) fn check_pair(
        &self,
        slot: &Slot,
        declared: DataType,
        texture: &Texture,
        sampler: &Sampler,
    ) -> Result<(), Error> {
        texture.handle().check_owner(self.context())?;
        sampler.handle().check_owner(self.context())?;
        texture.check_sampling(sampler, &slot.name, declared)
    }

    #[inline]
    pub(super) fn check_program(&self, program: Serial, name: &Rc<str>) -> Result<(), Error> {
        if program == self.program_serial { Ok(()) } else { Err(self.wrong_program(name)) }
    }

    #[cold]
    pub(super) fn wrong_program(&self, name: &str) -> Error {
        if self.program.is_some() { Error::WrongProgram { name: name.into() } } else { Rule::NoPipeline.into() }
    }
}
