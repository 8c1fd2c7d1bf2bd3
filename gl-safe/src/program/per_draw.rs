//! How a linked program takes the data of a draw list.

use super::{DynamicUniform, Program, UniformBlockSlot, block_check};
use crate::block::{Form, Layout, Options, Role, Rules};
use crate::error::{Error, Rule};
use crate::shader::per_draw::{PLAIN_UNIFORM, TABLE, TABLE_BLOCK, table_rows};

/// `shader/per_draw.rs` describes both ways.
pub(crate) enum DataInput {
    None,
    Table(UniformBlockSlot<[u8]>),
    Uniforms(Vec<Member>),
}

/// One active member of the plain uniform.
pub(crate) struct Member {
    pub uniform: DynamicUniform,
    /// Where each 32-bit word of its value lies in the `std140` bytes of a draw.
    pub offsets: Vec<usize>,
}

impl Program {
    /// `row` is the layout of the list's data, if it has any.
    pub(crate) fn data_input(&self, row: Option<&Layout>) -> Result<DataInput, Error> {
        let row = || row.ok_or_else(|| self.handle().breaks(Rule::PerDrawData).with_detail("this list has no data"));
        if let Some(block) = self.uniform_blocks().iter().find(|block| block.name == TABLE_BLOCK) {
            let row = row()?;
            let rows = Layout::of_sequence(Rules::Std140, Options::default(), row.clone(), Some(table_rows(row.size)));
            let table = Layout::of_struct(Rules::Std140, [(TABLE, rows)]);
            if block.size != table.size || block_check::against_layout(block, &table, Rules::Std140).is_err() {
                return Err(self.other_data());
            }
            return self.raw_uniform_block(TABLE_BLOCK).map(DataInput::Table);
        }
        let mut members = Vec::new();
        for variable in self.uniforms() {
            let field = variable.name.strip_prefix(PLAIN_UNIFORM).and_then(|rest| rest.strip_prefix('.'));
            let Some(field) = field else { continue };
            let (start, layout) = find_field(row()?, field).ok_or_else(|| self.other_data())?;
            let element = match &layout.form {
                Form::Sequence { role: Role::Array, element, .. } => element,
                _ => layout,
            };
            let mut offsets = Vec::new();
            add_words(layout, start, &mut offsets);
            let needed = variable.data_type.packed_size() * variable.len as usize;
            if element.data_type() != Some(variable.data_type) || size_of::<u32>() * offsets.len() < needed {
                return Err(self.other_data());
            }
            members.push(Member { uniform: self.dynamic_uniform(&variable.name)?, offsets });
        }
        Ok(if members.is_empty() { DataInput::None } else { DataInput::Uniforms(members) })
    }

    fn other_data(&self) -> Error {
        self.handle().breaks(Rule::PerDrawData).with_detail("its shader was given another type than this list has")
    }
}

fn find_field<'a>(layout: &'a Layout, name: &str) -> Option<(usize, &'a Layout)> {
    let Form::Struct(members) = &layout.form else { return None };
    members.iter().find(|member| member.0 == name).map(|(_, offset, layout)| (*offset, layout))
}

fn add_words(layout: &Layout, start: usize, offsets: &mut Vec<usize>) {
    match &layout.form {
        Form::Scalar(scalar) => offsets.extend((start..start + scalar.size()).step_by(size_of::<u32>())),
        Form::Sequence { element, stride, len, .. } => {
            (0..len.unwrap_or(0)).for_each(|index| add_words(element, start + index * stride, offsets));
        }
        Form::Struct(_) => {}
    }
}
