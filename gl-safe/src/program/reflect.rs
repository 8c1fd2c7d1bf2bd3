//! Asking a linked program for its variables and stages.

use std::cell::Cell;
use std::ffi::CString;

use gl_sys::gl::types::{GLchar, GLenum, GLint, GLsizei, GLuint};
use gl_sys::gl::{self};

use super::Variable;
use crate::capabilities::ConfirmedTable;
use crate::catalog::{Id, tables};
use crate::context::{Gl, Handle};
use crate::data_type::DataType;
use crate::error::{Error, Rule};
use crate::shader::Stage;
use crate::sort::sort_by_numbers;

/// GLSL allows identifiers of 1024 characters, and a path joins several.
const LONGEST_NAME: usize = 8192;
/// A driver that claims more of anything must not hang us.
const MOST_ITEMS: u32 = 1 << 16;

pub(super) type GetActive =
    unsafe extern "system" fn(GLuint, GLuint, GLsizei, *mut GLsizei, *mut GLint, *mut GLenum, *mut GLchar);

/// What a stage takes or makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    Points,
    Lines,
    Triangles,
    LinesAdjacency,
    TrianglesAdjacency,
    Patches,
}

/// What the optional stages do to primitives.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Primitives {
    /// The only kind that can be drawn, where a stage insists.
    pub input: Option<Primitive>,
    /// The kind that is captured, where a stage decides.
    pub output: Option<Primitive>,
}

impl Primitives {
    /// Those of these stages followed by later ones.
    pub(super) fn then(self, later: Self) -> Result<Self, Error> {
        if self.output.zip(later.input).is_some_and(|(made, taken)| made != taken) {
            return Err(Rule::StageTopology.into());
        }
        Ok(Self { input: self.input.or(later.input), output: later.output.or(self.output) })
    }
}

/// A linked program whose context is current.
#[derive(Clone, Copy)]
pub(super) struct Probe<'a> {
    pub gl: Gl<'a>,
    pub shaders: ConfirmedTable<'a, tables::Shaders>,
    pub program: GLuint,
    /// Set once a count or a name has been past our limits, so that something was missed.
    pub is_cut_short: &'a Cell<bool>,
}

impl<'a> Probe<'a> {
    pub fn new(gl: Gl<'a>, program: &Handle, is_cut_short: &'a Cell<bool>) -> Result<Self, Error> {
        Ok(Self { gl, shaders: ConfirmedTable::new(gl.table()?), program: program.name(), is_cut_short })
    }

    /// Has room for the three values of a work group's size.
    pub fn values(self, name: GLenum) -> [GLint; 3] {
        let mut values = [0; 3];
        // SAFETY: no parameter of a program has more than three values.
        unsafe { (self.shaders.GetProgramiv)(self.program, name, values.as_mut_ptr()) };
        values
    }

    pub fn count(self, name: GLenum) -> u32 {
        self.plausible(self.values(name)[0])
    }

    pub fn inputs(self) -> Vec<Variable> {
        // SAFETY: the name is terminated.
        let locate = |name: &CString| unsafe { (self.shaders.GetAttribLocation)(self.program, name.as_ptr()) };
        let all = self.variables(gl::ACTIVE_ATTRIBUTES, self.shaders.GetActiveAttrib);
        let place = |(index, input)| {
            let resource = (gl::PROGRAM_INPUT, index);
            let input = self.located(input, resource, locate)?;
            Some(Variable { component: self.component_of(&input, index), ..input })
        };
        let mut inputs: Vec<_> = all.filter_map(place).collect();
        sort_by_numbers(&mut inputs, |input| [input.location.into(), input.component.into()]);
        inputs
    }

    /// Attributes and program inputs need not be numbered alike, so this goes by name where there is one.
    fn component_of(self, input: &Variable, attribute_index: u32) -> u32 {
        let table = self.gl.driver_table::<tables::ProgramInterfaces>();
        let Some(table) = table.filter(|_| self.gl.driver().has(Id::EnhancedLayouts)) else { return 0 };
        let Ok(name) = CString::new(input.name.as_str()) else { return 0 };
        // SAFETY: the name is terminated.
        let index = match unsafe { (table.GetProgramResourceIndex)(self.program, gl::PROGRAM_INPUT, name.as_ptr()) } {
            gl::INVALID_INDEX => attribute_index,
            index => index,
        };
        self.property((gl::PROGRAM_INPUT, index), gl::LOCATION_COMPONENT).unwrap_or(0).clamp(0, 3) as u32
    }

    pub fn built_in_inputs(self) -> impl Iterator<Item = String> {
        self.built_ins(gl::ACTIVE_ATTRIBUTES, self.shaders.GetActiveAttrib)
    }

    pub fn built_in_uniforms(self) -> impl Iterator<Item = String> {
        self.built_ins(gl::ACTIVE_UNIFORMS, self.shaders.GetActiveUniform)
    }

    fn built_ins(self, count: GLenum, get: GetActive) -> impl Iterator<Item = String> {
        self.variables(count, get).map(|(_, variable)| variable.name).filter(|name| name.starts_with("gl_"))
    }

    /// Those outside any block, each with its index, and whether there is any atomic counter.
    pub fn uniforms(self) -> (Vec<(u32, Variable)>, bool) {
        let mut uniforms = Vec::new();
        let mut has_counters = false;
        for (index, uniform) in self.variables(gl::ACTIVE_UNIFORMS, self.shaders.GetActiveUniform) {
            if uniform.data_type == DataType::Other(gl::UNSIGNED_INT_ATOMIC_COUNTER) {
                has_counters = true;
            } else if let Some(uniform) =
                self.located(uniform, (gl::UNIFORM, index), |name| self.uniform_location(name))
            {
                uniforms.push((index, uniform));
            }
        }
        (uniforms, has_counters)
    }

    pub fn uniform_location(self, name: &CString) -> GLint {
        // SAFETY: the name is terminated.
        unsafe { (self.shaders.GetUniformLocation)(self.program, name.as_ptr()) }
    }

    pub fn primitives(self, stages: &[Stage]) -> Result<Primitives, Error> {
        let primitive = |name| match self.values(name)[0] as GLenum {
            gl::POINTS => Primitive::Points,
            gl::LINES | gl::LINE_STRIP | gl::ISOLINES => Primitive::Lines,
            gl::LINES_ADJACENCY => Primitive::LinesAdjacency,
            gl::TRIANGLES_ADJACENCY => Primitive::TrianglesAdjacency,
            _ => Primitive::Triangles,
        };
        let tessellated =
            stages.contains(&Stage::TessEvaluation).then(|| match self.values(gl::TESS_GEN_POINT_MODE)[0] {
                0 => primitive(gl::TESS_GEN_MODE),
                _ => Primitive::Points,
            });
        let geometry = |name| stages.contains(&Stage::Geometry).then(|| primitive(name));
        let takes = geometry(gl::GEOMETRY_INPUT_TYPE);
        let makes = geometry(gl::GEOMETRY_OUTPUT_TYPE);
        if tessellated.zip(takes).is_some_and(|(made, taken)| made != taken) {
            return Err(self.gl.explain(Rule::StageTopology));
        }
        let input = if tessellated.is_some() { Some(Primitive::Patches) } else { takes };
        Ok(Primitives { input, output: makes.or(tessellated) })
    }

    /// One property of a resource, where the driver has that interface.
    pub fn property(self, (interface, index): (GLenum, u32), property: GLenum) -> Option<GLint> {
        let get = self.gl.driver_table::<tables::ProgramInterfaces>()?.GetProgramResourceiv;
        let mut value = 0;
        // SAFETY: there is one property, and room for one value.
        unsafe { get(self.program, interface, index, 1, &property, 1, std::ptr::null_mut(), &mut value) };
        Some(value)
    }

    pub fn variables(self, count: GLenum, get: GetActive) -> impl Iterator<Item = (u32, Variable)> {
        (0..self.count(count)).map(move |index| {
            let mut len = 0;
            let mut data_type = 0;
            // SAFETY: `room` is the size of `text`, and each other pointer is to one value.
            let name = self.read_name(|room, text| unsafe {
                get(self.program, index, room, &mut 0, &mut len, &mut data_type, text)
            });
            (index, Variable::new(&name, DataType::from_gl(data_type), self.plausible(len).max(1)))
        })
    }

    /// Built-in variables and the members of blocks have no location, and are left out.
    fn located(
        self,
        variable: Variable,
        resource: (GLenum, u32),
        locate: impl Fn(&CString) -> GLint,
    ) -> Option<Variable> {
        let located = match variable.name.as_str() {
            "" => {
                let location = self.property(resource, gl::LOCATION)?;
                Variable { name: format!("location {location}"), location, ..variable }
            }
            name if name.starts_with("gl_") => return None,
            name => Variable { location: locate(&CString::new(name).ok()?), ..variable },
        };
        (located.location >= 0).then_some(located)
    }

    pub fn plausible(self, count: GLint) -> u32 {
        let count = u32::try_from(count).unwrap_or(0);
        self.is_cut_short.update(|was| was || count > MOST_ITEMS);
        count.min(MOST_ITEMS)
    }

    /// `get` is given the size of a buffer, and the buffer.
    pub fn read_name(self, get: impl FnOnce(GLsizei, *mut GLchar)) -> String {
        let mut bytes = [0u8; LONGEST_NAME + 2];
        get(bytes.len() as GLsizei, bytes.as_mut_ptr().cast());
        let name = bytes.split(|byte| *byte == 0).next().unwrap_or_default();
        self.is_cut_short.update(|was| was || name.len() > LONGEST_NAME);
        String::from_utf8_lossy(name).into_owned()
    }
}
