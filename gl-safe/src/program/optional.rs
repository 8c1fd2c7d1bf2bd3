//! Look-ups that tolerate what a compiler has optimised away.

use std::marker::PhantomData;

use bytemuck::Pod;

use super::{Program, Slot, StorageBlockSlot, StorageImageSlot, TextureSlot, Uniform, UniformBlockSlot, UniformValue};
use crate::block::Block;
use crate::error::Error;

macro_rules! optional {
    ($($name:ident $(<$parameter:ident: $bound:ident>)? -> $result:ty = $strict:ident or |$program:ident, $text:ident| $inactive:expr;)*) => {
        impl Program {$(
            #[doc = concat!("Looks up a name as [`", stringify!($strict), "`](Self::", stringify!($strict), ") does,")]
            /// but a name that the program lacks is not an error.
            ///
            /// A compiler removes what no output depends on. Setting the result for such a name does nothing.
            ///
            /// # Errors
            ///
            #[doc = concat!("Those of [`", stringify!($strict), "`](Self::", stringify!($strict), "), except")]
            /// [`Error::NotFound`].
            pub fn $name $(<$parameter: $bound>)? (&self, name: &str) -> Result<$result, Error> {
                let $program = self;
                let $text = name;
                match self.$strict(name) {
                    Err(Error::NotFound { .. }) => Ok($inactive),
                    other => other,
                }
            }
        )*}
    };
}

optional! {
    optional_uniform<T: UniformValue> -> Uniform<T> = uniform or |program, name| program.inactive_uniform::<T, _>(name);
    optional_uniform_array<T: UniformValue> -> Uniform<[T]> = uniform_array
        or |program, name| program.inactive_uniform::<T, _>(name);
    optional_texture -> TextureSlot = texture
        or |program, name| TextureSlot { slot: inactive(program, name), data_type: None };
    optional_storage_image -> StorageImageSlot = storage_image
        or |program, name| StorageImageSlot { slot: inactive(program, name), data_type: None };
    optional_uniform_block<T: Block> -> UniformBlockSlot<T> = uniform_block
        or |program, name| UniformBlockSlot { slot: inactive(program, name), min_size: None, block: PhantomData };
    optional_storage_block<T: Block> -> StorageBlockSlot<T> = storage_block
        or |program, name| StorageBlockSlot { slot: inactive(program, name), min_size: None, block: PhantomData };
    optional_storage_array<T: Pod> -> StorageBlockSlot<[T]> = storage_array
        or |program, name| StorageBlockSlot { slot: inactive(program, name), min_size: None, block: PhantomData };
}

fn inactive(program: &Program, name: &str) -> Slot {
    Slot { program: program.handle().serial(), name: name.into(), index: 0, binding: 0 }
}
