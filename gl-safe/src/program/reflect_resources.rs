//! Asking a linked program for what only the program interface queries tell.

use gl_sys::gl::{self, types::GLenum};

use super::linkage::{Linkage, is_layout_marker};
use super::reflect::Probe;
use super::{BlockInfo, BlockMember, Variable};
use crate::catalog::{Id, tables};
use crate::data_type::DataType;
use crate::error::Error;
use crate::sort::sort_by_numbers;

/// What transform feedback writes.
#[derive(Clone, Debug, Default)]
pub(crate) struct Captured {
    pub outputs: Vec<Variable>,
    /// The bytes of one vertex in each buffer, or 0 for a buffer that is not written.
    pub strides: Vec<usize>,
}

impl Probe<'_> {
    /// How many an interface has, or 0 where the driver cannot tell.
    pub fn resource_count(self, interface: GLenum) -> u32 {
        let Some(table) = self.gl.driver_table::<tables::ProgramInterfaces>() else { return 0 };
        let mut count = 0;
        // SAFETY: it gives one value.
        unsafe { (table.GetProgramInterfaceiv)(self.program, interface, gl::ACTIVE_RESOURCES, &mut count) };
        self.plausible(count)
    }

    pub fn resource_name(self, interface: GLenum, index: u32) -> String {
        let Some(table) = self.gl.driver_table::<tables::ProgramInterfaces>() else { return String::new() };
        let get = table.GetProgramResourceName;
        // SAFETY: `room` is the size of `text`.
        self.read_name(|room, text| unsafe { get(self.program, interface, index, room, &mut 0, text) })
    }

    /// The inputs of its first stage or the outputs of its last, without the built-in ones.
    pub fn stage_variables(self, interface: GLenum) -> Vec<Variable> {
        let variable = |index| {
            let ask = |property| self.property((interface, index), property).unwrap_or(0);
            let data_type = DataType::from_gl(ask(gl::TYPE) as GLenum);
            let len = self.plausible(ask(gl::ARRAY_SIZE)).max(1);
            Variable {
                location: ask(gl::LOCATION),
                ..Variable::new(&self.resource_name(interface, index), data_type, len)
            }
        };
        (0..self.resource_count(interface)).map(variable).filter(|variable| !variable.name.starts_with("gl_")).collect()
    }

    /// The driver has atomic counters. Each buffer is a block whose members are its counters.
    pub fn counter_buffers(self) -> Vec<BlockInfo> {
        let buffer = |index| {
            let ask = |property| self.property((gl::ATOMIC_COUNTER_BUFFER, index), property).unwrap_or(0);
            BlockInfo::new(String::new(), ask(gl::BUFFER_DATA_SIZE), ask(gl::BUFFER_BINDING))
        };
        let mut buffers: Vec<_> = (0..self.resource_count(gl::ATOMIC_COUNTER_BUFFER)).map(buffer).collect();
        for index in 0..self.resource_count(gl::UNIFORM) {
            let ask = |property| self.property((gl::UNIFORM, index), property).unwrap_or(0);
            let Some(buffer) = buffers.get_mut(ask(gl::ATOMIC_COUNTER_BUFFER_INDEX) as usize) else { continue };
            let name = self.resource_name(gl::UNIFORM, index);
            let layout = [gl::UNSIGNED_INT as i32, ask(gl::OFFSET), ask(gl::ARRAY_SIZE), ask(gl::ARRAY_STRIDE), 0, 0];
            buffer.members.push(BlockMember::new(name.strip_suffix("[0]").unwrap_or(&name).to_owned(), layout, None));
        }
        buffers.iter_mut().for_each(|buffer| sort_by_numbers(&mut buffer.members, |member| [member.offset as i64]));
        buffers
    }

    /// `xfb_*` qualifiers in the shader override the linkage.
    pub fn captured(self, linkage: &Linkage) -> Result<Captured, Error> {
        let may_have_qualifiers = self.gl.driver().has(Id::EnhancedLayouts) && self.gl.has(Id::TransformFeedback);
        let buffers = if may_have_qualifiers { self.resource_count(gl::TRANSFORM_FEEDBACK_BUFFER) } else { 0 };
        if buffers == 0 && linkage.captured.is_empty() {
            return Ok(Captured::default());
        }
        let get = self.gl.table::<tables::TransformFeedback>()?.GetTransformFeedbackVarying;
        let listed = self.variables(gl::TRANSFORM_FEEDBACK_VARYINGS, get).map(|(_, output)| output);
        let outputs: Vec<_> = listed.filter(|output| !is_layout_marker(&output.name)).collect();
        let strides = if buffers > 0 { self.reported_strides(buffers) } else { packed_strides(&outputs, linkage)? };
        Ok(Captured { outputs, strides })
    }

    fn reported_strides(self, buffers: u32) -> Vec<usize> {
        let mut strides = Vec::new();
        for index in 0..buffers {
            let ask =
                |property| self.plausible(self.property((gl::TRANSFORM_FEEDBACK_BUFFER, index), property).unwrap_or(0));
            let binding = ask(gl::BUFFER_BINDING) as usize;
            strides.resize(strides.len().max(binding + 1), 0);
            strides[binding] = ask(gl::TRANSFORM_FEEDBACK_BUFFER_STRIDE) as usize;
        }
        strides
    }
}

fn packed_strides(mut outputs: &[Variable], linkage: &Linkage) -> Result<Vec<usize>, Error> {
    if let Some(output) = outputs.iter().find(|output| output.data_type.packed_size() == 0) {
        return Err(Error::type_mismatch(&output.name, output.data_type, "nothing, since gl-safe cannot capture it"));
    }
    let stride = |names: &Vec<String>| Variable::packed_size(outputs.split_off(..names.len()).unwrap_or_default());
    Ok(linkage.captured.iter().map(stride).collect())
}
