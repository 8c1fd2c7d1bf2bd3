use std::cell::Cell;
use std::ops::Range;
use std::ptr::NonNull;
use std::rc::Rc;

use bytemuck::Pod;
use gl_sys::gl;

use super::{Access, BufferSlice, Store, Usage, VertexSource};
use crate::capabilities::Feature;
use crate::context::{Context, Handle, object_methods};
use crate::error::Error;
use crate::sealed::{Private, Sealed};
use crate::sync::Fence;

/// One for the CPU to fill, one in the driver's queue, and one for the GPU to read.
const FRAMES: usize = 3;

/// The part of a stream that its vertex arrays read, in elements.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    capacity: usize,
    index: usize,
    used: usize,
}

impl Frame {
    pub(crate) fn capacity(self) -> usize {
        self.capacity
    }

    pub(crate) fn start(self) -> usize {
        self.index * self.capacity
    }

    /// Never more than the last frame has of a buffer of `total`, so it is safe to read from the start of any frame.
    pub(crate) fn len(self, total: usize) -> usize {
        self.used.min(total.saturating_sub((FRAMES - 1) * self.capacity))
    }
}

/// Vertices or instances that change on every frame, written without waiting for the GPU.
///
/// A [`VertexArray`](crate::VertexArray) sees it as a buffer that holds what has been pushed in this frame, and nothing
/// else. So one index buffer serves every frame, with no base vertex.
///
/// Behind that it has room for three frames. Where there is [`Feature::BufferStorage`] it stays mapped, and a fence
/// guards each frame. Elsewhere it writes as a [`Buffer`](crate::Buffer) does.
///
/// ```
/// use gl_safe::{IndexBuffer, StreamBuffer, VertexArray};
///
/// #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, gl_safe::Vertex)]
/// #[repr(C)]
/// struct Corner {
///     position: [f32; 2],
/// }
///
/// # let gl = gl_safe::Context::headless()?;
/// # let program = gl_safe::Program::from_sources(&gl, "#version 330\nin vec4 position; void main() { gl_Position = position; }", "#version 330\nout vec4 color; void main() { color = vec4(1); }")?;
/// # let (pipeline, target) = (gl_safe::Pipeline::builder(&program).build()?, gl_safe::Framebuffer::offscreen(&gl, 2, 2)?);
/// const SPRITES: u16 = 1000;
/// let mut stream = StreamBuffer::new(&gl, 4 * usize::from(SPRITES))?;
/// let indices: Vec<_> = (0..SPRITES).flat_map(|sprite| [0, 1, 2, 2, 1, 3].map(|corner| 4 * sprite + corner)).collect();
/// let sprites = VertexArray::builder(&program).vertices(&stream).indices(&IndexBuffer::new(&gl, &indices)?).build()?;
///
/// for _frame in 0..10 {
///     target.render(|pass| {
///         pass.set_pipeline(&pipeline)?;
///         let batch = stream.push(&[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].map(|position| Corner { position }))?;
///         pass.draw_with(&sprites, batch.start / 4 * 6..batch.end / 4 * 6)
///     })?;
///     stream.next_frame()?;
/// }
/// # assert_eq!(target.read_image()?.pixels(), [[0; 4], [255; 4], [0; 4], [0; 4]]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
pub struct StreamBuffer<T: Pod> {
    store: Rc<Store>,
    mapped: Option<NonNull<T>>,
    fences: [Option<Fence>; FRAMES],
    frame: Rc<Cell<Frame>>,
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
        Ok(Self {
            store,
            mapped,
            fences: Default::default(),
            frame: Rc::new(Cell::new(Frame { capacity, index: 0, used: 0 })),
        })
    }

    /// The elements that one frame can hold.
    pub fn capacity(&self) -> usize {
        self.frame.get().capacity
    }

    /// The elements that this frame still has room for.
    pub fn remaining(&self) -> usize {
        self.capacity() - self.frame.get().used
    }

    /// Whether it is written through a persistent mapping.
    pub fn is_persistent(&self) -> bool {
        self.mapped.is_some()
    }

    /// Appends to this frame, and says where in it the elements are. Each frame starts at 0.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if the frame has no room for them. To go on, draw what it holds and call
    /// [`next_frame`](Self::next_frame) early.
    pub fn push(&mut self, data: &[T]) -> Result<Range<u32>, Error> {
        let frame = self.frame.get();
        let Frame { capacity, used, .. } = frame;
        self.handle().check_range("elements for one frame", used as u64, data.len() as u64, capacity as u64)?;
        let start = frame.start() + used;
        match self.mapped {
            Some(_) if self.context().is_lost() => return Err(Error::ContextLost),
            // SAFETY: all frames stay mapped for as long as the store lives, and the range lies in one, checked above.
            Some(mapped) => unsafe { mapped.add(start).as_ptr().copy_from_nonoverlapping(data.as_ptr(), data.len()) },
            None => self.store.write(start, data)?,
        }
        self.frame.set(Frame { used: used + data.len(), ..frame });
        Ok(used as u32..(used + data.len()) as u32)
    }

    /// Empties it for the next frame. Call it after the frame's draws. It waits only if the GPU is three frames behind.
    ///
    /// # Errors
    ///
    /// Only if the context is lost, or cannot be made current.
    pub fn next_frame(&mut self) -> Result<(), Error> {
        let frame = self.frame.get();
        let next = (frame.index + 1) % FRAMES;
        if self.mapped.is_some() {
            self.fences[frame.index] = Some(Fence::new(self.context())?);
            self.fences[next].as_ref().map_or(Ok(()), Fence::wait)?;
        }
        self.frame.set(Frame { index: next, used: 0, ..frame });
        Ok(())
    }

    fn store(&self) -> &Rc<Store> {
        &self.store
    }

    fn handle(&self) -> &Handle {
        &self.store.handle
    }
}

object_methods!([T: Pod] StreamBuffer<T>, lending store, showing capacity remaining);

impl<T: Pod> Sealed for StreamBuffer<T> {}

impl<T: Pod> VertexSource<T> for StreamBuffer<T> {
    fn vertex_bytes(&self) -> Private<BufferSlice> {
        Private(BufferSlice::whole(&self.store))
    }

    fn frame(&self) -> Private<Option<&Rc<Cell<Frame>>>> {
        Private(Some(&self.frame))
    }
}
