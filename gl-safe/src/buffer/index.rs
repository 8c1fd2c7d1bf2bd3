use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use bytemuck::Pod;
use gl_sys::gl::{self, types::GLenum};

use super::extents::Extents;
use super::store::Contents;
use super::{Extent, Storage, Store, Usage};
use crate::catalog::{Feature, Limit};
use crate::context::{Context, Handle, object_methods};
use crate::error::Error;
use crate::memory;
use crate::sealed::{Private, Sealed};

/// The type of an index: `u8`, `u16` or `u32`.
pub trait Index: Sealed + Pod + Send + Ord + Into<u32> {
    /// The greatest value. It starts a new primitive in a pipeline with
    /// [`primitive_restart`](crate::PipelineBuilder::primitive_restart).
    const RESTART: Self;

    #[doc(hidden)]
    const GL_TYPE: GLenum;

    #[doc(hidden)]
    fn wrapping_next(self) -> Self;
}

macro_rules! index_types {
    ($($type:ident $name:ident),*) => {$(
        impl Sealed for $type {}

        impl Index for $type {
            const RESTART: Self = Self::MAX;
            const GL_TYPE: GLenum = gl::$name;

            #[inline(always)]
            fn wrapping_next(self) -> Self {
                self.wrapping_add(1)
            }
        }
    )*};
}

index_types!(u8 UNSIGNED_BYTE, u16 UNSIGNED_SHORT, u32 UNSIGNED_INT);

/// What a draw asks of the copy, whatever the type of index.
pub(crate) trait IndexCopy {
    fn extent(&self, range: Range<usize>) -> Extent;

    /// The position and value of the first index whose extent fails a test.
    fn find(&self, range: Range<usize>, is_wrong: &dyn Fn(Extent) -> bool) -> Option<(usize, u32)>;
}

impl<I: Index> IndexCopy for RefCell<Extents<I>> {
    fn extent(&self, range: Range<usize>) -> Extent {
        self.borrow().of(range)
    }

    fn find(&self, range: Range<usize>, is_wrong: &dyn Fn(Extent) -> bool) -> Option<(usize, u32)> {
        find_wrong(self.borrow().indices(), range, is_wrong)
    }
}

/// As [`IndexCopy::find`].
pub(super) fn find_wrong<I: Index>(
    indices: &[I],
    mut range: Range<usize>,
    is_wrong: &dyn Fn(Extent) -> bool,
) -> Option<(usize, u32)> {
    range.find(|&at| is_wrong(Extent::of(&indices[at..=at]))).map(|at| (at, indices[at].into()))
}

pub(super) fn require_index_type<I: Index>(context: &Context) -> Result<(), Error> {
    context.require(if I::GL_TYPE == gl::UNSIGNED_INT { Feature::Indices32 } else { Feature::Buffers })
}

/// An index buffer as vertex arrays share it. While the store is verified, the shadow equals its contents.
pub(crate) struct Indices<S: ?Sized = dyn IndexCopy> {
    pub store: Rc<Store>,
    pub gl_type: GLenum,
    /// An index has `1 << shift` bytes.
    pub shift: u32,
    /// It covers every index, and for a stream perhaps more.
    pub whole: Cell<Extent>,
    pub shadow: S,
}

impl Indices {
    #[inline]
    pub fn len(&self) -> u32 {
        (self.store.len() >> self.shift) as u32
    }

    pub fn restart_index(&self) -> u32 {
        u32::MAX >> (32 - (8 << self.shift))
    }
}

/// Indices into the vertices of a [`VertexArray`](crate::VertexArray).
///
/// Every draw checks the values of its indices, so the buffer keeps a copy of them in the CPU's memory. Once the GPU or
/// foreign code has written them, drawing needs [`rescan`](Self::rescan), a context with robust access, or
/// [`Pass::draw_unchecked`](crate::Pass::draw_unchecked).
///
/// ```
/// # let gl = gl_safe::Context::headless()?;
/// let quad = gl_safe::IndexBuffer::new(&gl, &[0u16, 1, 2, 2, 1, 3])?;
/// assert_eq!(quad.len(), 6);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias = "GL_ELEMENT_ARRAY_BUFFER")]
pub struct IndexBuffer<I: Index>(Rc<Indices<RefCell<Extents<I>>>>);

impl<I: Index> IndexBuffer<I> {
    /// Makes a buffer that holds a copy of `indices`, for [`Usage::Static`].
    ///
    /// # Errors
    ///
    /// As for [`Buffer::new`](crate::Buffer::new), and [`Error::Unsupported`] for `u32` without [`Feature::Indices32`].
    pub fn new(context: &Context, indices: &[I]) -> Result<Self, Error> {
        Self::with_usage(context, indices, Usage::Static)
    }

    /// Makes a buffer that holds a copy of `indices`.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and [`Error::Unsupported`] for immutable storage where there is none.
    pub fn with_usage(context: &Context, indices: &[I], usage: Usage) -> Result<Self, Error> {
        require_index_type::<I>(context)?;
        let store = Store::holding(Contents::Indices, context, bytemuck::cast_slice(indices), usage)?;
        Ok(Self::from_parts(store, Extents::copy_of(indices)?))
    }

    /// Makes a buffer of `len` zeros, for [`Usage::Dynamic`].
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn zeroed(context: &Context, len: usize) -> Result<Self, Error> {
        require_index_type::<I>(context)?;
        let store = Store::holding(Contents::Indices, context, &Store::zeros::<I>(context, len)?, Usage::Dynamic)?;
        Ok(Self::from_parts(store, Extents::new(memory::zeroed(len)?)))
    }

    /// The number of indices in the buffer.
    pub fn len(&self) -> usize {
        self.store().count::<I>()
    }

    /// Whether the buffer holds no index.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Replaces the indices from `start` on.
    ///
    /// # Errors
    ///
    /// As for [`Buffer::write`](crate::Buffer::write).
    pub fn write(&self, start: usize, indices: &[I]) -> Result<(), Error> {
        // After a hand-over or a foreign resize the copy has another length, and only a whole write can restore it.
        let is_restoring = indices.len() == self.len() && self.0.shadow.borrow().indices().len() != self.len();
        let restored = is_restoring.then(|| Extents::copy_of(indices)).transpose()?;
        self.store().write_with_copy(start, indices, || {
            let mut extents = self.0.shadow.borrow_mut();
            restored.into_iter().for_each(|restored| *extents = restored);
            if extents.indices().len() == self.len() {
                extents.write(start, indices);
                self.set_whole(extents.whole());
                self.store().set_unverified(self.store().is_unverified() && indices.len() < self.len());
            }
        })
    }

    /// Lengthens the buffer to at least `len` indices. It keeps its contents, the new indices are 0, and its vertex
    /// arrays see them.
    ///
    /// # Errors
    ///
    /// [`Rule::FixedSize`](crate::Rule::FixedSize), and as for [`new`](Self::new) and [`rescan`](Self::rescan).
    pub fn grow(&self, len: usize) -> Result<(), Error> {
        if len <= self.len() {
            return Ok(());
        }
        // It keeps debug handlers, which could change the buffer, from running between the steps.
        let gl = self.context().activate()?;
        self.store().check_growable()?;
        gl.check_limit(Limit::MaxAllocationSize, len.saturating_mul(size_of::<I>()))?;
        let kept = self.read()?;
        let mut indices = memory::zeroed(len)?;
        indices[..kept.len()].copy_from_slice(&kept);
        self.store().replace(*gl, bytemuck::cast_slice(&indices))?;
        let extents = Extents::new(indices);
        self.set_whole(extents.whole());
        self.0.shadow.replace(extents);
        Ok(())
    }

    /// Gives a copy of every index in the buffer.
    ///
    /// # Errors
    ///
    /// As for [`rescan`](Self::rescan), if that is needed.
    pub fn read(&self) -> Result<Vec<I>, Error> {
        self.rescan()?;
        memory::copied(self.0.shadow.borrow().indices())
    }

    /// Reads back any indices that the GPU or foreign code wrote, so that draws can check them. This waits for the GPU.
    ///
    /// # Errors
    ///
    /// As for [`Buffer::read`](crate::Buffer::read).
    pub fn rescan(&self) -> Result<(), Error> {
        let gl = self.context().activate()?;
        if self.store().is_unverified() {
            let extents = Extents::new(self.store().read_with(*gl)?);
            self.set_whole(extents.whole());
            self.0.shadow.replace(extents);
            self.store().set_unverified(false);
        }
        Ok(())
    }

    pub(crate) fn shared(&self) -> Rc<Indices> {
        Rc::clone(&self.0) as _
    }

    /// Takes it apart, if nothing else uses it.
    pub(crate) fn into_store(self) -> Result<(Store, Option<Vec<I>>), Self> {
        if Rc::strong_count(self.store()) > 1 {
            return Err(self);
        }
        let Indices { store, shadow, .. } = Rc::try_unwrap(self.0).map_err(Self)?;
        let extents = shadow.into_inner();
        match Rc::try_unwrap(store) {
            Ok(store) => {
                let indices = (!store.is_unverified()).then(|| extents.into_indices());
                Ok((store, indices))
            }
            Err(store) => Err(Self::from_parts(store, extents)),
        }
    }

    /// `indices` are the contents, where they are known.
    pub(crate) fn from_store(store: Rc<Store>, indices: Option<Vec<I>>) -> Self {
        store.set_unverified(indices.is_none());
        Self::from_parts(store, Extents::new(indices.unwrap_or_default()))
    }

    fn set_whole(&self, whole: Extent) {
        if self.0.whole.replace(whole) != whole {
            self.context().state().buffers_changed();
        }
    }

    fn from_parts(store: Rc<Store>, extents: Extents<I>) -> Self {
        let shift = size_of::<I>().ilog2();
        let whole = Cell::new(extents.whole());
        Self(Rc::new(Indices { store, gl_type: I::GL_TYPE, shift, whole, shadow: RefCell::new(extents) }))
    }

    pub(crate) fn store(&self) -> &Rc<Store> {
        &self.0.store
    }

    fn handle(&self) -> &Handle {
        &self.0.store.handle
    }
}

object_methods!([I: Index] IndexBuffer<I>, lending store, showing len);

impl<I: Index> Sealed for IndexBuffer<I> {}

impl<I: Index> Storage<[I]> for IndexBuffer<I> {
    fn storage_store(&self) -> Private<&Rc<Store>> {
        Private(self.store())
    }
}
