//! The vectors and matrices of other crates, each by way of the array that it converts to and from.

macro_rules! values {
    ($into:path, $from:path: $($type:ty = $array:ty),* $(,)?) => {$(
        impl crate::program::UniformValue for $type {
            const DATA_TYPE: crate::data_type::DataType = <$array as crate::program::UniformValue>::DATA_TYPE;
            type Raw = <$array as crate::program::UniformValue>::Raw;

            #[inline]
            fn raw(self, private: crate::sealed::Private) -> Self::Raw {
                <$array as crate::program::UniformValue>::raw($into(self), private)
            }
        }

        impl crate::block::Block for $type {
            const PACKED_SIZE: Option<usize> = <$array as crate::block::Block>::PACKED_SIZE;

            #[inline]
            fn pack(&self, packer: &mut crate::block::Packer<'_>) {
                <$array as crate::block::Block>::pack(&$into(*self), packer);
            }

            fn layout(rules: crate::block::Rules, options: crate::block::Options) -> crate::block::Layout {
                <$array as crate::block::Block>::layout(rules, options)
            }

            fn write(&self, writer: crate::block::Writer<'_>) {
                <$array as crate::block::Block>::write(&$into(*self), writer);
            }

            fn read(reader: crate::block::Reader<'_>) -> Self {
                $from(<$array as crate::block::Block>::read(reader))
            }
        }
    )*};
}

/// For those whose memory starts as the array's does.
macro_rules! attributes {
    ($($type:ty = $array:ty),* $(,)?) => {$(
        impl crate::vertex::AttributeType for $type {
            const FORM: crate::sealed::Private<crate::vertex::Form> = <$array as crate::vertex::AttributeType>::FORM;
        }
    )*};
}

macro_rules! both {
    ($into:path, $from:path: $($list:tt)*) => {
        values!($into, $from: $($list)*);
        attributes!($($list)*);
    };
}
