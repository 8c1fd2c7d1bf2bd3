//! Asking a linked program for its blocks.

use gl_sys::gl::{self, types::GLenum};

use super::reflect::Probe;
use super::{BlockInfo, BlockMember};
use crate::catalog::{Id, tables};
use crate::data_type::DataType;
use crate::sort::sort_by_numbers;

impl Probe<'_> {
    /// Sees what the emulation hides, since an unbound block is unsafe all the same.
    pub fn uniform_blocks(self) -> Vec<BlockInfo> {
        let Some(table) = self.gl.driver_table::<tables::UniformBlocks>() else { return Vec::new() };
        let block = |index| {
            let ask = |name| {
                let mut value = 0;
                // SAFETY: only names of one value are asked for.
                unsafe { (table.GetActiveUniformBlockiv)(self.program, index, name, &mut value) };
                value
            };
            // SAFETY: `room` is the size of `text`.
            let name = self.read_name(|room, text| unsafe {
                (table.GetActiveUniformBlockName)(self.program, index, room, &mut 0, text)
            });
            BlockInfo::new(name, ask(gl::UNIFORM_BLOCK_DATA_SIZE), ask(gl::UNIFORM_BLOCK_BINDING))
        };
        let mut blocks: Vec<_> = (0..self.count(gl::ACTIVE_UNIFORM_BLOCKS)).map(block).collect();
        let uniforms = if blocks.is_empty() { 0 } else { self.count(gl::ACTIVE_UNIFORMS) };
        for index in 0..uniforms {
            let ask = |name| {
                let mut value = 0;
                // SAFETY: there is one index, and room for one value.
                unsafe { (table.GetActiveUniformsiv)(self.program, 1, &index, name, &mut value) };
                value
            };
            let get = self.shaders.GetActiveUniform;
            // SAFETY: `room` is the size of `text`, and each other pointer is to one value.
            let name =
                || self.read_name(|room, text| unsafe { get(self.program, index, room, &mut 0, &mut 0, &mut 0, text) });
            let names = [
                gl::UNIFORM_TYPE,
                gl::UNIFORM_OFFSET,
                gl::UNIFORM_SIZE,
                gl::UNIFORM_ARRAY_STRIDE,
                gl::UNIFORM_MATRIX_STRIDE,
                gl::UNIFORM_IS_ROW_MAJOR,
            ];
            if let Some(block) = blocks.get_mut(ask(gl::UNIFORM_BLOCK_INDEX) as usize) {
                block.members.push(BlockMember::new(name(), names.map(ask), None));
            }
        }
        finish(blocks)
    }

    pub fn storage_blocks(self) -> Vec<BlockInfo> {
        if !self.gl.driver().has(Id::StorageBlocks) {
            return Vec::new();
        }
        let resources = |interface: GLenum| {
            (0..self.resource_count(interface)).map(move |index| {
                let ask = move |property| self.property((interface, index), property).unwrap_or(0);
                (self.resource_name(interface, index), ask)
            })
        };
        let blocks = resources(gl::SHADER_STORAGE_BLOCK);
        let mut blocks: Vec<_> = blocks
            .map(|(name, ask)| BlockInfo::new(name, ask(gl::BUFFER_DATA_SIZE), ask(gl::BUFFER_BINDING)))
            .collect();
        for (name, ask) in resources(gl::BUFFER_VARIABLE) {
            let names = [gl::TYPE, gl::OFFSET, gl::ARRAY_SIZE, gl::ARRAY_STRIDE, gl::MATRIX_STRIDE, gl::IS_ROW_MAJOR];
            // Drivers disagree on these two for an array that is itself the outermost.
            let is_inside_array =
                name.contains("].") || name.contains("][") || (name.is_empty() && ask(gl::ARRAY_STRIDE) == 0);
            let outer = (size(ask(gl::TOP_LEVEL_ARRAY_SIZE)), size(ask(gl::TOP_LEVEL_ARRAY_STRIDE)));
            if let Some(block) = blocks.get_mut(ask(gl::BLOCK_INDEX) as usize) {
                block.members.push(BlockMember::new(
                    name,
                    names.map(ask),
                    Some(outer).filter(|outer| is_inside_array && outer.1 > 0),
                ));
            }
        }
        finish(blocks)
    }
}

impl BlockInfo {
    pub(super) fn new(name: String, bytes: i32, binding: i32) -> Self {
        let name = if name.is_empty() { format!("binding {binding}") } else { name };
        Self { name, size: size(bytes), binding: binding as u32, declared_binding: binding as u32, members: Vec::new() }
    }

    /// Without the index of an array of blocks.
    fn base_name(&self) -> &str {
        self.name.split('[').next().unwrap_or_default()
    }
}

impl BlockMember {
    pub(super) fn new(
        name: String,
        [data_type, offset, len, array_stride, matrix_stride, order]: [i32; 6],
        outer: Option<(usize, usize)>,
    ) -> Self {
        Self {
            name,
            data_type: DataType::from_gl(data_type as GLenum),
            offset: size(offset),
            len: if array_stride > 0 { size(len) } else { 1 },
            array_stride: size(array_stride),
            matrix_stride: size(matrix_stride),
            is_row_major: order != 0,
            outer,
        }
    }
}

fn finish(mut blocks: Vec<BlockInfo>) -> Vec<BlockInfo> {
    for block in &mut blocks {
        let prefix = format!("{}.", block.base_name());
        for member in &mut block.members {
            let name = member.name.strip_prefix(&prefix).unwrap_or(&member.name);
            member.name = name.strip_suffix("[0]").unwrap_or(name).to_owned();
        }
        sort_by_numbers(&mut block.members, |member| [member.offset as i64]);
    }
    // In an array of blocks, only one element has the members.
    for index in 0..blocks.len() {
        let owner =
            blocks.iter().find(|other| other.base_name() == blocks[index].base_name() && !other.members.is_empty());
        if blocks[index].members.is_empty()
            && let Some(members) = owner.map(|owner| owner.members.clone())
        {
            blocks[index].members = members;
        }
    }
    blocks
}

fn size(value: i32) -> usize {
    value.try_into().unwrap_or(0)
}
