//! The rules of `std140` and `std430`, from section 7.6.2.2 of the OpenGL 4.6 specification.

use crate::data_type::{DataType, Scalar};
use crate::error::{Error, Rule};

const VEC4: usize = 16;

/// Which layout to produce.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    /// Arrays and structs are aligned to a `vec4` at least.
    Std140,
    /// They are aligned as their contents are.
    Std430,
}

impl Rules {
    fn aggregate_align(self, align: usize) -> usize {
        if self == Self::Std140 { align.max(VEC4) } else { align }
    }
}

/// What `#[block(…)]` says of a field.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// It is an array, though it looks like a vector or a matrix.
    pub array: bool,
    /// Its matrices are stored by rows.
    pub row_major: bool,
}

/// Where each part of a value lies.
#[derive(Clone, Debug)]
pub struct Layout {
    /// Without any element of an array that has no length.
    pub(crate) size: usize,
    align: usize,
    /// Whether its numbers follow each other in Rust's order, with no padding between them.
    pub(super) is_packed: bool,
    pub(crate) form: Form,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Scalar(Scalar),
    Sequence { role: Role, element: Box<Layout>, stride: usize, len: Option<usize> },
    Struct(Vec<(&'static str, usize, Layout)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Vector,
    /// Its elements are columns in either order. `stride` is GL's: between the vectors that are stored.
    Matrix {
        row_major: bool,
        stride: usize,
    },
    Array,
}

impl Layout {
    /// The layout of a struct with these members.
    pub fn of_struct<const N: usize>(rules: Rules, members: [(&'static str, Self); N]) -> Self {
        let mut end = 0usize;
        let mut align = 1;
        let members = members.map(|(name, member)| {
            let offset = round_up(end, member.align);
            end = offset.saturating_add(member.size);
            align = align.max(member.align);
            (name, offset, member)
        });
        let align = rules.aggregate_align(align);
        let mut packed_end = Some(0);
        for (_, offset, member) in &members {
            let follows = packed_end == Some(*offset) && member.is_packed;
            packed_end = follows.then(|| offset.saturating_add(member.numbers_size()));
        }
        Self { size: round_up(end, align), align, is_packed: packed_end.is_some(), form: Form::Struct(members.into()) }
    }

    pub(crate) fn of_scalar(scalar: Scalar) -> Self {
        Self { size: scalar.size(), align: scalar.size(), is_packed: true, form: Form::Scalar(scalar) }
    }

    /// A vector or matrix where the elements make one, and otherwise an array.
    pub(crate) fn of_sequence(rules: Rules, options: Options, element: Self, len: Option<usize>) -> Self {
        let short = len.filter(|len| (2..=4).contains(len) && !options.array);
        match (short, element.data_type()) {
            (Some(len), Some(DataType::Numeric { scalar, columns: 1, rows: 1 })) => {
                Self::vector(scalar, len, scalar.size())
            }
            (
                Some(len),
                Some(DataType::Numeric { scalar: scalar @ (Scalar::Float | Scalar::Double), columns: 1, rows }),
            ) => Self::matrix(rules, scalar, len, rows.into(), options.row_major),
            _ => {
                let align = rules.aggregate_align(element.align);
                let stride = round_up(element.size, align);
                let is_packed = element.is_packed && element.numbers_size() == stride;
                let form = Form::Sequence { role: Role::Array, element: Box::new(element), stride, len };
                Self { size: stride.saturating_mul(len.unwrap_or(0)), align, is_packed, form }
            }
        }
    }

    fn vector(scalar: Scalar, len: usize, stride: usize) -> Self {
        let form =
            Form::Sequence { role: Role::Vector, element: Box::new(Self::of_scalar(scalar)), stride, len: Some(len) };
        Self {
            size: scalar.size() * len,
            align: scalar.size() * len.next_power_of_two(),
            is_packed: stride == scalar.size(),
            form,
        }
    }

    fn matrix(rules: Rules, scalar: Scalar, columns: usize, rows: usize, row_major: bool) -> Self {
        let (vectors, components) = if row_major { (rows, columns) } else { (columns, rows) };
        let stride = rules.aggregate_align(scalar.size() * components.next_power_of_two());
        let (across, down) = if row_major { (scalar.size(), stride) } else { (stride, scalar.size()) };
        let role = Role::Matrix { row_major, stride };
        let element = Box::new(Self::vector(scalar, rows, down));
        Self {
            size: stride * vectors,
            align: stride,
            is_packed: !row_major && stride == scalar.size() * rows,
            form: Form::Sequence { role, element, stride: across, len: Some(columns) },
        }
    }

    /// The GLSL type, unless it is an array or a struct.
    pub(crate) fn data_type(&self) -> Option<DataType> {
        match &self.form {
            Form::Scalar(scalar) => Some(DataType::numeric(*scalar, 1, 1)),
            Form::Sequence { role: Role::Array, .. } | Form::Struct(_) => None,
            Form::Sequence { element, len, .. } => match element.data_type()? {
                DataType::Numeric { scalar, rows: 1, .. } => Some(DataType::numeric(scalar, 1, (*len)?)),
                DataType::Numeric { scalar, rows, .. } => Some(DataType::numeric(scalar, (*len)?, rows.into())),
                _ => None,
            },
        }
    }

    /// The layout of a whole block.
    pub(crate) fn of_block<T: super::Block>(rules: Rules) -> Result<Self, Error> {
        let layout = T::layout(rules, Options::default());
        let allowed = usize::from(rules == Rules::Std430 && layout.tail().is_some());
        if layout.unsized_arrays() == allowed { Ok(layout) } else { Err(Rule::RuntimeArray.into()) }
    }

    /// The offset and stride of the array with no length that ends a block.
    pub(crate) fn tail(&self) -> Option<(usize, usize)> {
        let Form::Struct(members) = &self.form else { return None };
        match members.last()? {
            (_, offset, Self { form: Form::Sequence { stride, len: None, .. }, .. }) => Some((*offset, *stride)),
            _ => None,
        }
    }

    /// The bytes of a buffer for a whole block. Drivers round a block up to a `vec4`, but count a tail by its bytes.
    pub(crate) fn buffer_size(&self, tail_len: usize) -> usize {
        match self.tail() {
            Some((offset, stride)) => offset.saturating_add(stride.saturating_mul(tail_len)),
            None => round_up(self.size, VEC4),
        }
    }

    /// The bytes of its numbers, without the padding.
    fn numbers_size(&self) -> usize {
        match &self.form {
            Form::Scalar(scalar) => scalar.size(),
            Form::Sequence { element, len, .. } => element.numbers_size().saturating_mul(len.unwrap_or(0)),
            Form::Struct(members) => {
                members.iter().fold(0, |sum, (.., member)| sum.saturating_add(member.numbers_size()))
            }
        }
    }

    fn unsized_arrays(&self) -> usize {
        match &self.form {
            Form::Scalar(_) => 0,
            Form::Sequence { element, len, .. } => usize::from(len.is_none()) + element.unsized_arrays(),
            Form::Struct(members) => members.iter().map(|(.., member)| member.unsized_arrays()).sum(),
        }
    }

    /// The offset and layout of a member or an element. A scalar is its own only part.
    #[inline]
    pub(crate) fn part(&self, index: usize) -> (usize, &Self) {
        match &self.form {
            Form::Sequence { element, stride, .. } => (stride.saturating_mul(index), element),
            Form::Struct(members) => {
                members.get(index).map_or((usize::MAX, self), |(_, offset, member)| (*offset, member))
            }
            Form::Scalar(_) => (0, self),
        }
    }
}

fn round_up(value: usize, align: usize) -> usize {
    value.checked_next_multiple_of(align).unwrap_or(usize::MAX)
}
