//! The standard types that a block can hold.

use super::{Block, Layout, Options, Packer, Reader, Rules, Writer};
use crate::data_type::Scalar;

macro_rules! numbers {
    ($($type:ident $scalar:ident),*) => {$(
        impl Block for $type {
            const PACKED_SIZE: Option<usize> = Some(size_of::<Self>());

            fn layout(_: Rules, _: Options) -> Layout {
                Layout::of_scalar(Scalar::$scalar)
            }

            #[inline(always)]
            fn pack(&self, packer: &mut Packer<'_>) {
                packer.put(self.to_ne_bytes());
            }

            #[inline]
            fn write(&self, writer: Writer<'_>) {
                writer.put(self.to_ne_bytes());
            }

            #[inline]
            fn read(reader: Reader<'_>) -> Self {
                Self::from_ne_bytes(reader.get())
            }
        }
    )*};
}

numbers!(f32 Float, f64 Double, i32 Int, u32 Uint, i64 Int64, u64 Uint64);

impl Block for bool {
    const PACKED_SIZE: Option<usize> = u32::PACKED_SIZE;

    #[inline]
    fn pack(&self, packer: &mut Packer<'_>) {
        u32::from(*self).pack(packer);
    }

    fn layout(_: Rules, _: Options) -> Layout {
        Layout::of_scalar(Scalar::Bool)
    }

    fn write(&self, writer: Writer<'_>) {
        u32::from(*self).write(writer);
    }

    fn read(reader: Reader<'_>) -> Self {
        u32::read(reader) != 0
    }
}

impl<T: Block, const N: usize> Block for [T; N] {
    const PACKED_SIZE: Option<usize> = match T::PACKED_SIZE {
        Some(size) => size.checked_mul(N),
        None => None,
    };

    #[inline(always)]
    fn pack(&self, packer: &mut Packer<'_>) {
        for element in self {
            element.pack(packer);
        }
    }

    fn layout(rules: Rules, options: Options) -> Layout {
        sequence::<T>(rules, options, Some(N))
    }

    #[inline]
    fn write(&self, mut writer: Writer<'_>) {
        if !writer.pack(self) {
            write_all(self, writer);
        }
    }

    fn read(reader: Reader<'_>) -> Self {
        std::array::from_fn(|index| T::read(reader.member(index)))
    }
}

impl<T: Block> Block for Vec<T> {
    fn layout(rules: Rules, options: Options) -> Layout {
        sequence::<T>(rules, options, None)
    }

    fn write(&self, writer: Writer<'_>) {
        write_all(self, writer);
    }

    fn read(reader: Reader<'_>) -> Self {
        (0..reader.elements_left()).map(|index| T::read(reader.member(index))).collect()
    }

    fn tail_len(&self) -> usize {
        self.len()
    }
}

fn sequence<T: Block>(rules: Rules, options: Options, len: Option<usize>) -> Layout {
    Layout::of_sequence(rules, options, T::layout(rules, Options { array: false, ..options }), len)
}

fn write_all<T: Block>(elements: &[T], mut writer: Writer<'_>) {
    elements.iter().enumerate().for_each(|(index, element)| element.write(writer.member(index)));
}
