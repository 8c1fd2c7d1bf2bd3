use std::cell::{Ref, RefCell};
use std::ops::Range;
use std::rc::Rc;

use bytemuck::{Pod, Zeroable};

use super::{Storage, Store, Usage};
use crate::catalog::Feature;
use crate::context::{Context, Handle, object_methods};
use crate::error::{Error, Rule};
use crate::memory;
use crate::sealed::{Private, Sealed};

/// What an [`IndirectBuffer`] holds: a [`DrawCommand`], an [`IndexedDrawCommand`] or a [`DispatchCommand`].
pub trait IndirectCommand: Sealed + Pod {
    #[doc(hidden)]
    const FEATURE: Feature;
}

macro_rules! commands {
    ($($(#[$doc:meta])* $name:ident needs $feature:ident { $($(#[$field_doc:meta])* $field:ident: $type:ty,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        #[repr(C)]
        pub struct $name { $($(#[$field_doc])* pub $field: $type,)* }

        // SAFETY: it is `repr(C)` and holds only 32-bit integers, so it has no padding and any bytes are valid.
        unsafe impl Zeroable for $name {}
        // SAFETY: as above.
        unsafe impl Pod for $name {}

        impl Sealed for $name {}

        impl IndirectCommand for $name {
            const FEATURE: Feature = Feature::$feature;
        }
    )*};
}

commands! {
    /// A draw without indices, laid out as GL reads it.
    DrawCommand needs IndirectDraws {
        /// How many vertices.
        count: u32,
        /// How many instances.
        instances: u32,
        /// The first vertex.
        first: u32,
        /// The first instance. Any but 0 needs [`Feature::BaseInstance`].
        base_instance: u32,
    }

    /// A draw with indices, laid out as GL reads it.
    IndexedDrawCommand needs IndirectDraws {
        /// How many indices.
        count: u32,
        /// How many instances.
        instances: u32,
        /// The position of the first index.
        first: u32,
        /// What is added to each index.
        base_vertex: i32,
        /// The first instance. Any but 0 needs [`Feature::BaseInstance`].
        base_instance: u32,
    }

    /// A dispatch, laid out as GL reads it.
    DispatchCommand needs Compute {
        /// The work groups along x, y and z.
        groups: [u32; 3],
    }
}

/// A buffer of draw or dispatch commands, which the GPU reads from its own memory.
///
/// Those that the CPU wrote are checked as any draw is. Once the GPU or foreign code has written them, they need
/// [`rescan`](Self::rescan) or an `unsafe fn`, since an oversized count crashes drivers even with robust access.
///
/// ```
/// use gl_safe::{DrawCommand, IndirectBuffer};
///
/// # let gl = gl_safe::Context::headless()?;
/// let commands = IndirectBuffer::new(&gl, &[DrawCommand { count: 3, instances: 1, ..Default::default() }])?;
/// assert_eq!(commands.read()?[0].count, 3);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[doc(alias("GL_DRAW_INDIRECT_BUFFER", "GL_DISPATCH_INDIRECT_BUFFER"))]
pub struct IndirectBuffer<C: IndirectCommand> {
    store: Rc<Store>,
    shadow: RefCell<Vec<C>>,
}

impl<C: IndirectCommand> IndirectBuffer<C> {
    /// Makes a buffer that holds a copy of `commands`.
    ///
    /// # Errors
    ///
    /// As for [`Buffer::new`](crate::Buffer::new), and [`Error::Unsupported`] without the command's feature.
    pub fn new(context: &Context, commands: &[C]) -> Result<Self, Error> {
        context.require(C::FEATURE)?;
        let store = Store::new(context, bytemuck::cast_slice(commands), Usage::Dynamic)?;
        Ok(Self { store, shadow: RefCell::new(memory::copied(commands)?) })
    }

    /// The number of commands in the buffer.
    pub fn len(&self) -> usize {
        self.store.count::<C>()
    }

    /// Whether the buffer holds no command.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Replaces the commands from `start` on.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`].
    pub fn write(&self, start: usize, commands: &[C]) -> Result<(), Error> {
        self.store.write_with_copy(start, commands, || {
            let mut shadow = self.shadow.borrow_mut();
            if commands.len() == self.len() {
                // Foreign code may have resized it.
                shadow.resize(commands.len(), C::zeroed());
            }
            if shadow.len() == self.len() {
                shadow[start..][..commands.len()].copy_from_slice(commands);
                self.store.set_unverified(self.store.is_unverified() && commands.len() < self.len());
            }
        })
    }

    /// Gives a copy of every command in the buffer.
    ///
    /// # Errors
    ///
    /// As for [`rescan`](Self::rescan), if that is needed.
    pub fn read(&self) -> Result<Vec<C>, Error> {
        self.rescan()?;
        memory::copied(&self.shadow.borrow())
    }

    /// Reads back any commands that the GPU or foreign code wrote, so that draws can check them. This waits for the
    /// GPU.
    ///
    /// # Errors
    ///
    /// As for [`Buffer::read`](crate::Buffer::read).
    pub fn rescan(&self) -> Result<(), Error> {
        let gl = self.context().activate()?;
        if self.store.is_unverified() {
            self.shadow.replace(self.store.read_with(*gl)?);
            self.store.set_unverified(false);
        }
        Ok(())
    }

    /// The commands of a range that exists, as the GPU will see them.
    pub(crate) fn verified(&self, range: Range<usize>) -> Result<Ref<'_, [C]>, Error> {
        if self.store.is_unverified() {
            return Err(self.handle().breaks(Rule::UnverifiedCommands));
        }
        Ok(Ref::map(self.shadow.borrow(), |all| &all[range]))
    }

    pub(crate) fn store(&self) -> &Rc<Store> {
        &self.store
    }

    fn handle(&self) -> &Handle {
        &self.store.handle
    }
}

object_methods!([C: IndirectCommand] IndirectBuffer<C>, lending store, showing len);

impl<C: IndirectCommand> Sealed for IndirectBuffer<C> {}

impl<C: IndirectCommand> Storage<[C]> for IndirectBuffer<C> {
    fn storage_store(&self) -> Private<&Rc<Store>> {
        Private(&self.store)
    }
}
