//! Moving an object to another context of its share group.

use std::fmt;
use std::rc::Rc;

use bytemuck::Pod;
use gl_sys::gl;

use crate::buffer::{Buffer, Index, IndexBuffer, Store, Traits};
use crate::catalog::tables;
use crate::context::{Context, Handle, UnownedName};
use crate::error::{Error, Rule};
use crate::sealed::{Private, Sealed};
use crate::sync::Fence;
use crate::texture::{self, Texture};

/// What can move between [shared](Context::share) contexts: a [`Texture`], a [`Buffer`] or an [`IndexBuffer`].
pub trait Transferable: Sealed + Sized {
    #[doc(hidden)]
    type Parts: Send;

    #[doc(hidden)]
    fn owner(&self) -> Private<&Handle>;

    /// Fails unless this is the only owner.
    #[doc(hidden)]
    fn take_apart(self) -> Result<Private<(Handle, Self::Parts)>, Self>;

    #[doc(hidden)]
    fn put_together(parts: Private<(Handle, Self::Parts)>) -> Self;

    /// Gives the object up, behind a fence, in a form that can be sent to another thread. See [`SharedContext`](crate::SharedContext).
    ///
    /// # Errors
    ///
    /// [`Rule::ObjectInUse`] unless this is its only owner. The error gives the object back.
    fn hand_over(self) -> Result<Handover<Self>, Refused<Self>> {
        let fence = match publish(self.owner().0.context()) {
            Ok(fence) => fence,
            Err(error) => return Err(Refused { object: self, error }),
        };
        let (handle, parts) = self.take_apart().map_err(Refused::in_use)?.0;
        Ok(Handover { name: handle.release(), fence: fence.map(|fence| fence.0.release()), parts })
    }
}

/// Makes sure that other contexts can wait for all that this one has been asked for.
fn publish(context: &Context) -> Result<Option<Fence>, Error> {
    match Fence::new(context) {
        Err(Error::Unsupported(_)) => context.finish_or_flush().map(|()| None),
        fence => fence.and_then(|fence| context.flush().map(|()| Some(fence))),
    }
}

/// An object on its way from one context to another. If it is dropped, the next context of the group that is used
/// deletes the object.
///
/// ```
/// use gl_safe::{Buffer, Transferable};
///
/// # let gl = gl_safe::Context::headless()?;
/// let shared = gl.share()?;
/// let worker = std::thread::spawn(move || {
///     let gl = shared.into_context().unwrap();
///     Buffer::new(&gl, &[1u8, 2, 3]).unwrap().hand_over().unwrap()
/// });
/// let buffer = worker.join().unwrap().receive(&gl).unwrap();
/// assert_eq!(buffer.read()?, [1, 2, 3]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[must_use]
pub struct Handover<T: Transferable> {
    name: UnownedName,
    fence: Option<UnownedName>,
    parts: T::Parts,
}

impl<T: Transferable> Handover<T> {
    /// Makes the object that was handed over belong to this context. The GPU waits for the upload; the CPU does not.
    ///
    /// # Errors
    ///
    /// [`Error::WrongContext`] if the context is not of the same share group. The error gives the handover back.
    #[doc(alias = "glWaitSync")]
    pub fn receive(self, context: &Context) -> Result<T, Refused<Self>> {
        let gl = match self.name.check_group(context).and_then(|()| context.activate()) {
            Ok(gl) => gl,
            Err(error) => return Err(Refused { object: self, error }),
        };
        if let Some((fence, fences)) = self.fence.zip(gl.optional::<tables::Fences>()) {
            let fence = fence.attach(context);
            // SAFETY: the fence is alive in this share group.
            unsafe { (fences.WaitSync)(fence.sync(), 0, gl::TIMEOUT_IGNORED) };
        }
        Ok(T::put_together(Private((self.name.attach(context), self.parts))))
    }
}

impl<T: Transferable> fmt::Debug for Handover<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Handover").finish_non_exhaustive()
    }
}

/// The error of a call that takes an object, with that object. `?` turns it into an [`Error`].
pub struct Refused<T> {
    object: T,
    error: Error,
}

impl<T> Refused<T> {
    /// The reason why the object was refused.
    pub fn error(&self) -> &Error {
        &self.error
    }

    /// Gives the refused object back, unchanged.
    pub fn into_inner(self) -> T {
        self.object
    }
}

impl<T: Transferable> Refused<T> {
    pub(crate) fn in_use(object: T) -> Self {
        Self { error: object.owner().0.breaks(Rule::ObjectInUse), object }
    }
}

impl<T> From<Refused<T>> for Error {
    fn from(refused: Refused<T>) -> Self {
        refused.error
    }
}

impl<T> fmt::Debug for Refused<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl<T> fmt::Display for Refused<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl<T> std::error::Error for Refused<T> {}

impl Sealed for Texture {}

impl Transferable for Texture {
    type Parts = Private<texture::Traits>;

    fn owner(&self) -> Private<&Handle> {
        Private(self.handle())
    }

    fn take_apart(self) -> Result<Private<(Handle, Self::Parts)>, Self> {
        if self.is_borrowed() {
            return Err(self);
        }
        let (handle, traits) = Rc::try_unwrap(self.0).map_err(Self)?.into_parts();
        Ok(Private((handle, Private(traits))))
    }

    fn put_together(Private((handle, traits)): Private<(Handle, Self::Parts)>) -> Self {
        Self::from_parts(handle, traits.0)
    }
}

impl<T: Pod> Transferable for Buffer<T> {
    type Parts = Private<Traits>;

    fn owner(&self) -> Private<&Handle> {
        Private(&self.0.handle)
    }

    fn take_apart(self) -> Result<Private<(Handle, Self::Parts)>, Self> {
        if self.0.check_unmapped().is_err() {
            return Err(self);
        }
        let (handle, traits) = Rc::try_unwrap(self.0).map_err(Self::from_store)?.into_parts();
        Ok(Private((handle, Private(traits))))
    }

    fn put_together(Private((handle, traits)): Private<(Handle, Self::Parts)>) -> Self {
        Self::from_store(Store::from_parts(handle, traits.0))
    }
}

impl<I: Index> Transferable for IndexBuffer<I> {
    type Parts = Private<(Traits, Option<Vec<I>>)>;

    fn owner(&self) -> Private<&Handle> {
        Private(&self.store().handle)
    }

    fn take_apart(self) -> Result<Private<(Handle, Self::Parts)>, Self> {
        let (store, indices) = self.into_store()?;
        let (handle, traits) = store.into_parts();
        Ok(Private((handle, Private((traits, indices)))))
    }

    fn put_together(Private((handle, Private((traits, indices)))): Private<(Handle, Self::Parts)>) -> Self {
        Self::from_store(Store::from_parts(handle, traits), indices)
    }
}
