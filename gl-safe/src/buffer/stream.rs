use std::ops::Range;
use std::ptr::NonNull;
use std::rc::Rc;

use bytemuck::Pod;
use gl_sys::gl;

use super::{Access, Store, Usage, VertexSource};
use crate::capabilities::Feature;
use crate::context::{Context, Handle, object_methods};
use crate::error::Error;
use crate::sealed::{Private, Sealed};
use crate::sync::Fence;

/// One for the CPU to fill, one in the driver's queue, and one for the GPU to read.
const FRAMES: usize = 3;

/// Vertices that change on every frame, written without waiting for the GPU.
///
/// It has room for three frames. Where there is [`Feature::BufferStorage`] it stays mapped, and a fence guards each
/// frame. Elsewhere it writes as a [`Buffer`](crate::Buffer) does.
///
/// ```
/// # let gl = gl_safe::Context::headless()?;
/// let mut stream = gl_safe::StreamBuffer::<[f32; 2]>::new(&gl, 1000)?;
/// for _frame in 0..10 {
///     let vertices = stream.push(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])?;
///     assert_eq!(vertices.len(), 3); // Draw these with `pass.draw_with(&vertex_array, vertices)`.
///     stream.next_frame()?;
/// }
/// # Ok::<(), gl_safe::Error>(())
/// ```
pub struct StreamBuffer<T: Pod> {
    store: Rc<Store>,
    mapped: Option<NonNull<T>>,
    fences: [Option<Fence>; FRAMES],
    capacity: usize,
    frame: usize,
    used: usize,
}

impl<T: Pod> StreamBuffer<T> {
    /// Makes a stream with room for `capacity` elements in each frame.
    ///
    /// # Errors
    ///
    /// As for [`Buffer::new`](crate::Buffer::new).
    pub fn new(context: &Context, capacity: usize) -> Result<Self, Error> {
        let len = capacity.saturating_mul(FRAMES);
        let needs = [Feature::BufferStorage, Feature::BufferMapping, Feature::Fences];
        let (store, mapped) = if len > 0 && needs.into_iter().all(|feature| context.supports(feature)) {
            let flags = gl::MAP_WRITE_BIT | gl::MAP_PERSISTENT_BIT | gl::MAP_COHERENT_BIT;
            let store = Store::with_flags(
                context,
                &Store::zeros::<T>(context, len)?,
                Usage::Immutable(Access::empty()),
                flags,
            )?;
            let mapped = store.map(*context.activate()?, 0..len, flags)?;
            (store, Some(mapped))
        } else {
            (Store::zeroed::<T>(context, len, Usage::Stream)?, None)
        };
        Ok(Self { store, mapped, fences: Default::default(), capacity, frame: 0, used: 0 })
    }

    /// The elements that one frame can hold.
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    /// The elements that this frame still has room for.
    pub fn remaining(&self) -> usize {
        self.capacity - self.used
    }

    /// Whether it is written through a persistent mapping.
    pub fn is_persistent(&self) -> bool {
        self.mapped.is_some()
    }

    /// Appends to this frame, and says where the elements are. They stay there until [`next_frame`](Self::next_frame).
    ///
    /// With indices, the start of the range is the [base vertex](crate::Draw::base_vertex).
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if the frame has no room for them.
    pub fn push(&mut self, data: &[T]) -> Result<Range<u32>, Error> {
        self.handle().check_range(
            "elements for one frame",
            self.used as u64,
            data.len() as u64,
            self.capacity as u64,
        )?;
        let start = self.frame * self.capacity + self.used;
        match self.mapped {
            Some(_) if self.context().is_lost() => return Err(Error::ContextLost),
            // SAFETY: all frames stay mapped for as long as the store lives, and the range lies in one, checked above.
            Some(mapped) => unsafe { mapped.add(start).as_ptr().copy_from_nonoverlapping(data.as_ptr(), data.len()) },
            None => self.store.write(start, data)?,
        }
        self.used += data.len();
        Ok(start as u32..(start + data.len()) as u32)
    }

    /// Ends the frame. Call it after the frame's draws. It waits only if the GPU is three frames behind.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    pub fn next_frame(&mut self) -> Result<(), Error> {
        let next = (self.frame + 1) % FRAMES;
        if self.mapped.is_some() {
            self.fences[self.frame] = Some(Fence::new(self.context())?);
            self.fences[next].as_ref().map_or(Ok(()), Fence::wait)?;
        }
        (self.frame, self.used) = (next, 0);
        Ok(())
    }

    fn store(&self) -> &Rc<Store> {
        &self.store
    }

    fn handle(&self) -> &Handle {
        &self.store.handle
    }
}

object_methods!([T: Pod] StreamBuffer<T>, lending store);

impl<T: Pod> Sealed for StreamBuffer<T> {}

impl<T: Pod> VertexSource<T> for StreamBuffer<T> {
    fn vertex_store(&self) -> Private<&Rc<Store>> {
        Private(&self.store)
    }
}
