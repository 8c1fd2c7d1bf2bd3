//! The bytes of a block, in whatever layout the driver gave it.

use super::block_check::at_path;
use super::{BlockInfo, BlockMember, Value, split_index};
use crate::block::{self, Block, Form, Layout, Role};
use crate::catalog::Limit;
use crate::data_type::Numbers;
use crate::error::Error;
use crate::memory;
use crate::prose::quoted_list;

/// The bytes of a uniform or storage block, whose members are set by name.
///
/// It follows what reflection says of one program, so it serves every layout: `shared`, which is GLSL's default, `packed`,
/// `std140`, `std430` and explicit offsets. Put its [`bytes`](Self::bytes) in a [`Buffer`](crate::Buffer), and give that
/// to [`Pass::set_uniform_block_range`](crate::Pass::set_uniform_block_range).
///
/// ```
/// use gl_safe::{BlockData, Buffer, Program, Source};
///
/// # let gl = gl_safe::Context::headless()?;
/// let vertex = "uniform Camera { mat4 view; vec3 offsets[2]; };
///     void main() { gl_Position = view * vec4(offsets[gl_VertexID], 1); }";
/// let program = Program::from_sources(&gl, Source::new(vertex).portable(), Source::new("void main() {}").portable())?;
/// let mut camera = BlockData::new(&program.uniform_blocks()[0])?;
/// camera.set("offsets[1]", [1.0, 2.0, 3.0])?;
/// let buffer = Buffer::new(&gl, camera.bytes())?;
/// let slot = program.raw_uniform_block("Camera")?;
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BlockData {
    block: BlockInfo,
    bytes: Vec<u8>,
}

/// Some elements of a member that lie inside the bytes.
struct Place {
    numbers: Numbers,
    offset: usize,
    elements: usize,
    array_stride: usize,
    column_stride: usize,
    row_stride: usize,
    /// Whether the name chose one element.
    is_indexed: bool,
}

impl BlockData {
    /// Makes the bytes of a block, all zero. An array with no length has one element.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`].
    pub fn new(block: &BlockInfo) -> Result<Self, Error> {
        Ok(Self { block: block.clone(), bytes: memory::zeroed(block.size)? })
    }

    /// Takes the bytes of a block, such as those that were read back from its buffer.
    pub fn from_bytes(block: &BlockInfo, bytes: Vec<u8>) -> Self {
        Self { block: block.clone(), bytes }
    }

    /// Gives the array with no length, if the block ends in one, this many elements. New ones are zero.
    ///
    /// # Errors
    ///
    /// [`Error::LimitExceeded`] from 2 GiB, and [`Error::OutOfMemory`].
    pub fn set_tail_len(&mut self, len: usize) -> Result<(), Error> {
        let tail = self.block.members.iter().find_map(|member| Some((member.offset, member.tail_stride()?)));
        let Some((offset, stride)) = tail else { return Ok(()) };
        let size = offset.saturating_add(stride.saturating_mul(len));
        Limit::MaxAllocationSize.check(size as u64, i32::MAX as u64)?;
        self.bytes.try_reserve_exact(size.saturating_sub(self.bytes.len())).map_err(|_| Error::OutOfMemory)?;
        self.bytes.resize(size, 0);
        Ok(())
    }

    /// The bytes of the block, to be written to a buffer.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Sets a member, by a name such as `tint`, `weights[2]` or `lights[1].color`. An array sets the elements from there on.
    ///
    /// # Errors
    ///
    /// [`Error::NotFound`], which lists the members; [`Error::TypeMismatch`]; and [`Error::SizeMismatch`] for more
    /// elements than there is room for.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<(), Error> {
        let (member, place) = self.locate(name)?;
        let value = value.into().fitted(name, member.data_type)?;
        if value.array_len() > place.elements {
            let room = place.elements * member.data_type.packed_size();
            return Err(Error::size_mismatch(format_args!("the member {name:?}"), room as u64, value.bytes().len()));
        }
        let size = place.numbers.scalar.size();
        for (offset, scalar) in place.offsets().zip(value.bytes().chunks(size)) {
            self.bytes[offset..][..size].copy_from_slice(scalar);
        }
        Ok(())
    }

    /// Reads a member, by a name such as `tint`, `weights[2]` or `lights[1].color`. The name of an array gives all of
    /// it, and a name with an index gives one element.
    ///
    /// # Errors
    ///
    /// [`Error::NotFound`], which lists the members.
    pub fn get(&self, name: &str) -> Result<Value, Error> {
        let (_, mut place) = self.locate(name)?;
        if place.is_indexed {
            place.elements = 1;
        }
        Ok(place.gather(&self.bytes))
    }

    /// Sets every member from the field of the same name, and gives an array with no length that of the `Vec`.
    ///
    /// # Errors
    ///
    /// [`Error::TypeMismatch`] for a member that the struct lacks or has with another type, and those of
    /// [`set`](Self::set). The bytes are then as they were.
    pub fn set_all<T: Block>(&mut self, block: &T) -> Result<(), Error> {
        let (layout, bytes) = block::encode_alone(block)?;
        let mut changed = self.clone();
        changed.set_tail_len(block.tail_len())?;
        for member in &self.block.members {
            let outer_len = member.outer_array().map_or(1, |outer| outer.len.unwrap_or(block.tail_len()));
            for index in 0..outer_len {
                let name = if index == 0 {
                    member.name.clone()
                } else {
                    member.name.replacen("[0]", &format!("[{index}]"), 1)
                };
                let missing = || Error::type_mismatch(&name, member.data_type, "no such field");
                let field = Place::of_field(&layout, &name, block.tail_len()).ok_or_else(missing)?;
                if field.elements > 0 {
                    changed.set(&name, field.gather(&bytes))?;
                }
            }
        }
        *self = changed;
        Ok(())
    }

    fn locate(&self, name: &str) -> Result<(&BlockMember, Place), Error> {
        let listed = self.listed(name, 0).or_else(|| {
            let (before, rest) = name.split_once('[')?;
            let (outer_index, after) = rest.split_once(']')?;
            self.listed(&format!("{before}[0]{after}"), outer_index.parse().ok()?)
        });
        listed.ok_or_else(|| {
            let known = quoted_list(self.block.members.iter().map(BlockMember::name));
            Error::NotFound { what: "block member", name: name.into(), known }
        })
    }

    /// Finds a name that reflection lists, or an element of one, in an element of its outermost array.
    fn listed(&self, name: &str, outer_index: usize) -> Option<(&BlockMember, Place)> {
        let named = |name: &str| self.block.members.iter().find(|member| member.name == name);
        let (member, index) = match named(name) {
            Some(member) => (member, None),
            None => {
                let (array, index) = split_index(name)?;
                (named(array).filter(|member| member.array().is_some())?, Some(index as usize))
            }
        };
        let outer_stride = match member.outer_array() {
            Some(outer) if outer.len.is_none_or(|len| outer_index < len) => outer.stride,
            None if outer_index == 0 => 0,
            _ => return None,
        };
        let first = index.unwrap_or(0);
        let skipped = outer_stride.checked_mul(outer_index)?.checked_add(member.array_stride.checked_mul(first)?)?;
        let numbers = member.data_type.numbers()?;
        let (column_stride, row_stride) = match member.is_row_major() {
            true => (numbers.scalar.size(), member.matrix_stride),
            false => (member.matrix_stride, numbers.scalar.size()),
        };
        let place = Place {
            numbers,
            offset: member.offset.checked_add(skipped)?,
            elements: member.array().map_or(Some(1), |array| array.len).unwrap_or(usize::MAX).saturating_sub(first),
            array_stride: member.array_stride,
            column_stride,
            row_stride,
            is_indexed: index.is_some(),
        };
        Some((member, place.inside(self.bytes.len())?))
    }
}

impl Place {
    fn of_field(layout: &Layout, name: &str, tail_len: usize) -> Option<Self> {
        let found = at_path(layout, name)?;
        let (element, elements, array_stride) = match &found.layout.form {
            Form::Sequence { role: Role::Array, element, stride, len } => {
                (&**element, len.unwrap_or(tail_len), *stride)
            }
            _ => (found.layout, 1, 0),
        };
        let numbers = element.data_type()?.numbers()?;
        let (second_part, column) = element.part(1);
        let (column_stride, row_stride) =
            if numbers.columns > 1 { (second_part, column.part(1).0) } else { (0, second_part) };
        Some(Self {
            numbers,
            offset: found.offset,
            elements,
            array_stride,
            column_stride,
            row_stride,
            is_indexed: false,
        })
    }

    /// Keeps the elements that end within `len` bytes, if there is any.
    fn inside(self, len: usize) -> Option<Self> {
        let Numbers { scalar, columns, rows } = self.numbers;
        let size = (columns - 1) * self.column_stride + (rows - 1) * self.row_stride + scalar.size();
        let spare = len.checked_sub(self.offset)?.checked_sub(size)?;
        let elements = self.elements.min(spare.checked_div(self.array_stride).unwrap_or(0) + 1);
        (elements > 0).then_some(Self { elements, ..self })
    }

    /// Of each scalar, in the order of a [`Value`].
    fn offsets(&self) -> impl Iterator<Item = usize> {
        let Numbers { columns, rows, .. } = self.numbers;
        (0..self.elements * columns * rows).map(move |at| {
            let element = at / (columns * rows);
            let column = at / rows % columns;
            self.offset + element * self.array_stride + column * self.column_stride + at % rows * self.row_stride
        })
    }

    fn gather(&self, bytes: &[u8]) -> Value {
        let size = self.numbers.scalar.size();
        let scalars: Vec<u8> = self.offsets().flat_map(|offset| &bytes[offset..][..size]).copied().collect();
        Value::from_bytes(self.numbers, &scalars)
    }
}
