//! Comparing a block of a shader with the Rust type that is to fill it.

use std::fmt::Display;

use super::{BlockInfo, BlockMember};
use crate::block::{Form, Layout, Role, Rules};
use crate::data_type::{DataType, Scalar};
use crate::error::{Error, LayoutMismatch, LayoutProperty};

/// Every member that the shader has must be where Rust puts it. Gives the least size of a buffer.
pub(super) fn against_layout(block: &BlockInfo, layout: &Layout, rules: Rules) -> Result<usize, Error> {
    let order_hint = match rules {
        Rules::Std140 => {
            "declare the block `layout(std140)`, and keep the members in the same order, or use `BlockData`"
        }
        Rules::Std430 => {
            "declare the block `layout(std430)`, and keep the members in the same order, or use `BlockData`"
        }
    };
    for member in &block.members {
        Comparison { block, member: &member.name }.member(member, layout, order_hint)?;
    }
    let in_shader = block.size;
    let in_rust = layout.buffer_size(1);
    // A driver may round the size up, which a block that ends in an array cannot follow.
    if in_shader > in_rust.checked_next_multiple_of(16).unwrap_or(usize::MAX) && layout.tail().is_none() {
        return Err(Comparison { block, member: "" }.differs(LayoutProperty::Size, in_shader, in_rust, order_hint));
    }
    Ok(if rules == Rules::Std140 { in_shader.min(in_rust) } else { reach(block) })
}

/// The array that ends the block must have elements of this size. Gives the least size of a buffer.
pub(super) fn against_element(block: &BlockInfo, size: usize) -> Result<usize, Error> {
    let least_size = reach(block);
    let Some(last) = block.members.last() else { return Ok(least_size) };
    let is_words = last.outer.is_none() && last.data_type == DataType::numeric(Scalar::Uint, 1, 1);
    let stride = last.outer.map_or(last.array_stride, |(_, stride)| stride);
    let fits = match last.tail_stride() {
        _ if is_words && stride == size_of::<u32>() => true,
        Some(_) => stride == size,
        None => stride == 0 || size >= least_size || can_tile(last, stride, size),
    };
    if fits {
        return Ok(least_size);
    }
    let hint = "pad the Rust type, or use `storage_block` with a type that derives `Block`";
    Err(Comparison { block, member: &last.name }.differs(LayoutProperty::ArrayStride, stride, size, hint))
}

/// Whether a Rust type of this size can be several elements of an array of fixed length, or a part of one.
fn can_tile(member: &BlockMember, stride: usize, size: usize) -> bool {
    let is_element_without_padding = member.outer.is_none() && size == member.data_type.packed_size();
    size.is_multiple_of(stride) || (stride.is_multiple_of(size) && !is_element_without_padding)
}

/// The end of the last byte that the shader can touch, whatever the buffer's size.
pub(super) fn reach(block: &BlockInfo) -> usize {
    let is_every_size_known = block.members.iter().all(|member| member.data_type.packed_size() > 0);
    let end = block.members.iter().map(BlockMember::end).max().filter(|_| is_every_size_known);
    end.unwrap_or(block.size).max(1)
}

struct Comparison<'a> {
    block: &'a BlockInfo,
    member: &'a str,
}

impl Comparison<'_> {
    fn member(&self, member: &BlockMember, layout: &Layout, order_hint: &'static str) -> Result<(), Error> {
        const ARRAY_HINT: &str = "mark an array that looks like a vector or a matrix `#[block(array)]`";
        let found =
            if member.name.is_empty() { at_offset(layout, member.offset) } else { at_path(layout, &member.name) };
        let Some(ReflectedMember { offset, mut layout, outer }) = found else {
            let hint = "give the struct a field of that name, or rename one with `#[block(name = \"…\")]`";
            return Err(self.differs(LayoutProperty::Presence, "present", "missing", hint));
        };
        let mut array = None;
        if let Form::Sequence { role: Role::Array, element, stride, len } = &layout.form {
            array = Some((len.unwrap_or(0), *stride));
            layout = element;
        }
        let spell = |data_type: Option<DataType>, is_array: bool| {
            data_type.map_or_else(|| "a struct or array".to_owned(), |known| known.to_string())
                + if is_array { "[]" } else { "" }
        };
        let in_shader = spell(Some(member.data_type), member.array_stride > 0);
        let in_rust = spell(layout.data_type(), array.is_some());
        let hint = if member.array_stride > 0 && array.is_none() { ARRAY_HINT } else { "give both the same type" };
        self.same(LayoutProperty::Type, in_shader, in_rust, hint)?;
        self.same(LayoutProperty::Offset, member.offset, offset, order_hint)?;
        let own_array = array.map(|array| ((member.len, member.array_stride), array));
        for ((shader_len, shader_stride), (len, stride)) in own_array.into_iter().chain(member.outer.zip(outer)) {
            let spell = |len: usize| if len == 0 { "open".to_owned() } else { len.to_string() };
            // Some drivers give an array with no length a length of 1.
            let shader_len = if len == 0 && shader_len == 1 { 0 } else { shader_len };
            let hint =
                if shader_len.min(len) == 0 { "an array with no length is a `Vec`" } else { "give both the same" };
            self.same(LayoutProperty::ArrayLength, spell(shader_len), spell(len), hint)?;
            self.same(LayoutProperty::ArrayStride, shader_stride, stride, order_hint)?;
        }
        if let Form::Sequence { role: Role::Matrix { row_major, stride }, .. } = layout.form {
            let spell = |is_row_major| if is_row_major { "row_major" } else { "column_major" };
            let hint = "mark the field `#[block(row_major)]` exactly if the shader does";
            self.same(LayoutProperty::MatrixOrder, spell(member.is_row_major), spell(row_major), hint)?;
            self.same(LayoutProperty::MatrixStride, member.matrix_stride, stride, order_hint)?;
        }
        Ok(())
    }

    fn same<T: Display + PartialEq>(
        &self,
        property: LayoutProperty,
        in_shader: T,
        in_rust: T,
        hint: &'static str,
    ) -> Result<(), Error> {
        if in_shader == in_rust { Ok(()) } else { Err(self.differs(property, in_shader, in_rust, hint)) }
    }

    fn differs(
        &self,
        property: LayoutProperty,
        in_shader: impl Display,
        in_rust: impl Display,
        hint: &'static str,
    ) -> Error {
        let block = self.block.name.clone();
        let member = self.member.to_owned();
        let in_shader = in_shader.to_string();
        let in_rust = in_rust.to_string();
        Error::LayoutMismatch(Box::new(LayoutMismatch { block, member, property, in_shader, in_rust, hint }))
    }
}

pub(super) struct ReflectedMember<'a> {
    pub offset: usize,
    pub layout: &'a Layout,
    /// The length, or 0, and the stride of the outermost array on the way.
    outer: Option<(usize, usize)>,
}

/// Follows a path such as `lights[1].color`.
pub(super) fn at_path<'a>(layout: &'a Layout, path: &str) -> Option<ReflectedMember<'a>> {
    let mut steps = path.split(['.', '[']).enumerate();
    steps.try_fold(ReflectedMember { offset: 0, layout, outer: None }, |found, (depth, step)| {
        match (&found.layout.form, step.strip_suffix(']')) {
            (Form::Struct(members), None) => {
                let (_, offset, layout) = members.iter().find(|(name, ..)| *name == step)?;
                Some(ReflectedMember { offset: found.offset.checked_add(*offset)?, layout, ..found })
            }
            (Form::Sequence { role: Role::Array, element, stride, len }, Some(index)) => {
                let index = index.parse::<usize>().ok().filter(|index| len.is_none_or(|len| *index < len))?;
                let outer = found.outer.or((depth == 1).then_some((len.unwrap_or(0), *stride)));
                Some(ReflectedMember {
                    offset: found.offset.checked_add(stride.checked_mul(index)?)?,
                    layout: element,
                    outer,
                })
            }
            _ => None,
        }
    })
}

/// For SPIR-V, whose members have no names.
fn at_offset(layout: &Layout, offset: usize) -> Option<ReflectedMember<'_>> {
    let (start, part) = match &layout.form {
        Form::Struct(members) => {
            members.iter().rfind(|(_, start, _)| *start <= offset).map(|(_, start, member)| (*start, member))?
        }
        Form::Sequence { role: Role::Array, element, stride, .. } if element.data_type().is_none() => {
            (offset - offset.checked_rem(*stride)?, &**element)
        }
        _ => return Some(ReflectedMember { offset: 0, layout, outer: None }),
    };
    at_offset(part, offset - start).map(|found| ReflectedMember { offset: start + found.offset, ..found })
}
