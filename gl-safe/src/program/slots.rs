//! The places of a program that take a texture, an image or a buffer.

use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;

use bytemuck::Pod;

use super::resources::ResourceKind;
use super::{Program, block_check};
use crate::block::{Block, Layout, Rules};
use crate::context::Serial;
use crate::data_type::DataType;
use crate::error::Error;
use crate::prose::quoted_list;

#[derive(Clone, Debug)]
pub(crate) struct Slot {
    pub program: Serial,
    pub name: Rc<str>,
    /// Among the program's resources.
    pub index: usize,
    pub binding: u32,
}

/// A sampler uniform of one [`Program`], for [`Pass::set_texture`](crate::Pass::set_texture).
///
/// ```
/// use gl_safe::{Format, Program, Sampler, Shape, Texture};
///
/// # let gl = gl_safe::Context::headless()?;
/// # let vertex = "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0, 1); }";
/// let fragment = "uniform sampler2D albedo; out vec4 color; void main() { color = texture(albedo, vec2(0.5)); }";
/// # let [vertex, fragment] = [vertex, fragment].map(|text| gl_safe::Source::new(text).portable());
/// let program = Program::from_sources(&gl, vertex, fragment)?;
/// # let triangle = gl_safe::VertexArray::builder(&program).vertex_count(3).build()?;
/// # let pipeline = gl_safe::Pipeline::builder(&program).build()?;
/// # let target = gl_safe::Framebuffer::offscreen(&gl, 1, 1)?;
/// let albedo = program.texture("albedo")?;
/// let texture = Texture::with_data(&gl, Shape::d2(1, 1), Format::Rgba8, &[[255u8, 128, 0, 255]])?;
/// let sampler = Sampler::nearest(&gl)?;
///
/// target.render(|pass| {
///     pass.set_pipeline(&pipeline)?;
///     pass.set_texture(&albedo, &texture, &sampler)?;
///     pass.draw(&triangle)
/// })?;
/// assert_eq!(target.read_image()?.pixel(0, 0), [255, 128, 0, 255]);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TextureSlot {
    pub(crate) slot: Slot,
    /// `None` for one that was optimised away.
    pub(crate) data_type: Option<DataType>,
}

/// An image uniform of one [`Program`], for [`Pass::set_storage_image`](crate::Pass::set_storage_image).
#[derive(Clone, Debug)]
pub struct StorageImageSlot {
    pub(crate) slot: Slot,
    /// `None` for one that was optimised away.
    pub(crate) data_type: Option<DataType>,
}

/// A buffer of atomic counters of one [`Program`], for [`Pass::set_counters`](crate::Pass::set_counters).
#[derive(Clone, Debug)]
pub struct CounterSlot {
    pub(crate) slot: Slot,
    pub(crate) min_size: usize,
}

macro_rules! block_slots {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        pub struct $name<T: ?Sized> {
            pub(crate) slot: Slot,
            /// The bytes that the shader can reach whatever the buffer's size. `None` for one that was optimised away.
            pub(crate) min_size: Option<usize>,
            pub(super) block: PhantomData<fn(&T)>,
        }

        impl<T: ?Sized> Clone for $name<T> {
            fn clone(&self) -> Self {
                Self { slot: self.slot.clone(), ..*self }
            }
        }

        impl<T: ?Sized> fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.slot.name).finish()
            }
        }
    )*};
}

block_slots! {
    /// A uniform block of one [`Program`], known to be laid out as `T` is, for
    /// [`Pass::set_uniform_block`](crate::Pass::set_uniform_block).
    UniformBlockSlot
    /// A storage block of one [`Program`], known to be laid out as `T` is, for
    /// [`Pass::set_storage_block`](crate::Pass::set_storage_block).
    StorageBlockSlot
}

macro_rules! activity {
    ($($name:ident $(<$block:ident>)?: $reflected:ident),*) => {$(
        impl $(<$block: ?Sized>)? $name $(<$block>)? {
            /// Whether the program really has this, rather than the compiler having removed it. Only an `optional_`
            /// look-up gives one that it has not.
            pub fn is_active(&self) -> bool {
                self.$reflected.is_some()
            }
        }
    )*};
}

activity!(TextureSlot: data_type, StorageImageSlot: data_type);
activity!(UniformBlockSlot<T>: min_size, StorageBlockSlot<T>: min_size);

impl Program {
    /// Looks a sampler up, by a name such as `albedo` or `cascades[2]`.
    ///
    /// # Errors
    ///
    /// [`Error::NotFound`], which lists the program's samplers, and [`Error::TypeMismatch`] if the name is that of
    /// another kind of uniform.
    #[doc(alias = "glGetUniformLocation")]
    pub fn texture(&self, name: &str) -> Result<TextureSlot, Error> {
        let (slot, data_type) = self.slot("sampler", name, |purpose| match purpose {
            ResourceKind::Texture(data_type) => Some(data_type),
            _ => None,
        })?;
        Ok(TextureSlot { slot, data_type: Some(data_type) })
    }

    /// Looks up an image uniform by its name.
    ///
    /// # Errors
    ///
    /// As for [`texture`](Self::texture).
    pub fn storage_image(&self, name: &str) -> Result<StorageImageSlot, Error> {
        let (slot, data_type) = self.slot("storage image", name, |purpose| match purpose {
            ResourceKind::Image(data_type) => Some(data_type),
            _ => None,
        })?;
        Ok(StorageImageSlot { slot, data_type: Some(data_type) })
    }

    /// Looks a `std140` uniform block up, by the name of the block and not of its instance.
    ///
    /// # Errors
    ///
    /// [`Error::NotFound`], and [`Error::LayoutMismatch`], which names the first member that differs from `T`.
    #[doc(alias = "glGetUniformBlockIndex")]
    pub fn uniform_block<T: Block>(&self, name: &str) -> Result<UniformBlockSlot<T>, Error> {
        let (slot, block) = self.uniform_slot(name)?;
        let min_size = block_check::against_layout(block, &Layout::of_block::<T>(Rules::Std140)?, Rules::Std140)?;
        Ok(UniformBlockSlot { slot, min_size: Some(min_size), block: PhantomData })
    }

    /// Looks a `std430` storage block up, for a [`StorageBuffer`](crate::StorageBuffer).
    ///
    /// # Errors
    ///
    /// As for [`uniform_block`](Self::uniform_block).
    pub fn storage_block<T: Block>(&self, name: &str) -> Result<StorageBlockSlot<T>, Error> {
        let (slot, block) = self.storage_slot(name)?;
        let min_size = block_check::against_layout(block, &Layout::of_block::<T>(Rules::Std430)?, Rules::Std430)?;
        Ok(StorageBlockSlot { slot, min_size: Some(min_size), block: PhantomData })
    }

    /// Looks a storage block up, for a [`Buffer`](crate::Buffer), [`IndexBuffer`](crate::IndexBuffer) or
    /// [`IndirectBuffer`](crate::IndirectBuffer) of `T`, whose bytes the shader sees as they are.
    ///
    /// # Errors
    ///
    /// [`Error::NotFound`], and [`Error::LayoutMismatch`] if the block ends in an array whose stride is not the size of
    /// `T`. An array of `uint` fits any `T`. With a fixed length, `T` may also be the whole block, several elements, or
    /// an even part of one, but not an element without its padding.
    pub fn storage_array<T: Pod>(&self, name: &str) -> Result<StorageBlockSlot<[T]>, Error> {
        let (slot, block) = self.storage_slot(name)?;
        Ok(StorageBlockSlot {
            slot,
            min_size: Some(block_check::against_element(block, size_of::<T>())?),
            block: PhantomData,
        })
    }

    /// Looks a uniform block of any layout up, for a range of bytes such as those of a [`BlockData`](crate::BlockData).
    ///
    /// # Errors
    ///
    /// [`Error::NotFound`].
    pub fn raw_uniform_block(&self, name: &str) -> Result<UniformBlockSlot<[u8]>, Error> {
        let (slot, block) = self.uniform_slot(name)?;
        Ok(UniformBlockSlot { slot, min_size: Some(block.size), block: PhantomData })
    }

    /// Looks a storage block of any layout up, for a range of bytes such as those of a [`BlockData`](crate::BlockData).
    ///
    /// # Errors
    ///
    /// [`Error::NotFound`].
    pub fn raw_storage_block(&self, name: &str) -> Result<StorageBlockSlot<[u8]>, Error> {
        let (slot, block) = self.storage_slot(name)?;
        Ok(StorageBlockSlot { slot, min_size: Some(block_check::reach(block)), block: PhantomData })
    }

    /// Looks a buffer of atomic counters up, by the name of any counter in it, or as `binding N`.
    ///
    /// # Errors
    ///
    /// [`Error::NotFound`].
    pub fn counters(&self, name: &str) -> Result<CounterSlot, Error> {
        let holder =
            self.counter_buffers().iter().find(|buffer| buffer.members.iter().any(|member| member.name == name));
        let name = holder.map_or(name, |buffer| &buffer.name);
        let (slot, buffer) = self.slot("buffer of atomic counters", name, |purpose| match purpose {
            ResourceKind::Counters(index) => Some(&self.counter_buffers()[index]),
            _ => None,
        })?;
        Ok(CounterSlot { slot, min_size: block_check::reach(buffer).max(buffer.size) })
    }

    #[cold]
    pub(super) fn not_found<'a>(&self, what: &'static str, name: &str, known: impl Iterator<Item = &'a str>) -> Error {
        let mut blocks = self.uniform_blocks().iter().chain(self.storage_blocks());
        let cause = match blocks.find(|block| block.members.iter().any(|member| member.name == name)) {
            Some(block) => format!("the block {:?} has a member of that name, which its buffer sets", block.name),
            None => "one that no output depends on is inactive".to_owned(),
        };
        Error::NotFound { what, name: name.into(), known: format!("{} ({cause})", quoted_list(known)).into() }
    }

    fn uniform_slot(&self, name: &str) -> Result<(Slot, &super::BlockInfo), Error> {
        self.slot("uniform block", name, |purpose| match purpose {
            ResourceKind::UniformBlock(index) => Some(&self.uniform_blocks()[index]),
            _ => None,
        })
    }

    fn storage_slot(&self, name: &str) -> Result<(Slot, &super::BlockInfo), Error> {
        self.slot("storage block", name, |purpose| match purpose {
            ResourceKind::StorageBlock(index) => Some(&self.storage_blocks()[index]),
            _ => None,
        })
    }

    fn slot<R>(
        &self,
        what: &'static str,
        name: &str,
        pick: impl Fn(ResourceKind) -> Option<R>,
    ) -> Result<(Slot, R), Error> {
        let of_kind = || {
            self.0
                .resources
                .iter()
                .enumerate()
                .filter_map(|(index, resource)| Some((index, resource, pick(resource.purpose)?)))
        };
        let short = |name: &str| name.trim_end_matches("[0]").len();
        match of_kind().find(|(_, resource, _)| resource.name[..short(&resource.name)] == name[..short(name)]) {
            Some((index, resource, picked)) => Ok((
                Slot {
                    program: self.handle().serial(),
                    name: Rc::clone(&resource.name),
                    index,
                    binding: resource.binding,
                },
                picked,
            )),
            None => {
                let is_of_kind = |data_type| match data_type {
                    DataType::Numeric { .. } => false,
                    DataType::Image(..) => pick(ResourceKind::Image(data_type)).is_some(),
                    _ => pick(ResourceKind::Texture(data_type)).is_some(),
                };
                Err(
                    match self.uniforms().iter().find(|uniform| uniform.name == name && !is_of_kind(uniform.data_type))
                    {
                        Some(other) => Error::type_mismatch(name, other.declaration(), format_args!("a {what}")),
                        None => self.not_found(what, name, of_kind().map(|(_, uniform, _)| &*uniform.name)),
                    },
                )
            }
        }
    }
}
