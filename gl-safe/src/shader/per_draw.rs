//! The declarations through which a vertex shader reads the data of its draw.
//!
//! Where there are uniform blocks, the data of many draws is a table in one, and an input with a value for each instance
//! picks the row. Choosing a range of a buffer costs a driver less than any other change between draws, and with a base
//! instance not even that is needed. Elsewhere the data is a plain uniform.

use gl_sys::{Dialect, GlslVersion};

use super::lines::is_in_name;
use super::{Source, Stage};
use crate::block::{Block, Form, Layout, Options, Role, Rules};
use crate::capabilities::Capabilities;
use crate::catalog::Feature;
use crate::error::{Error, Rule};

/// It appears in the error for a draw outside a list.
pub(crate) const TABLE_BLOCK: &str = "DataOfADrawList";
pub(crate) const TABLE: &str = "draw_list_table";
pub(crate) const ROW_INPUT: &str = "draw_list_row";
pub(crate) const PLAIN_UNIFORM: &str = "draw_list_data";

/// More rows would make a program slower to link, and a list hardly quicker.
pub(crate) const MOST_ROWS: usize = 128;
/// Every context with uniform blocks allows one of this many bytes.
const LARGEST_TABLE: usize = 16384;

/// The rows of the table, if each has this many bytes.
pub(crate) fn table_rows(stride: usize) -> usize {
    (LARGEST_TABLE / stride.max(1)).clamp(1, MOST_ROWS)
}

/// A struct, as GLSL declares it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct PerDraw {
    /// `None` if it is not one that can be declared.
    members: Option<String>,
    rows: usize,
}

impl Source {
    /// Lets a vertex shader read the data that a [`DrawList`](crate::DrawList) of `T` holds for each draw.
    ///
    /// Write the line `PER_DRAW_DATA;` where a uniform could be declared. After it, `per_draw` is a struct with the fields
    /// of `T`, such as `per_draw.model`. It works in every version of GLSL. To use a field in a later stage, pass it on.
    ///
    /// The fields can be numbers, vectors, matrices by columns, and arrays of those. Any other field, or another stage, is
    /// [`Rule::PerDrawData`] when the shader is compiled. The program can then draw only in a list.
    pub fn per_draw<T: Block>(self) -> Self {
        let layout = T::layout(Rules::Std140, Options::default());
        let per_draw = PerDraw { members: declare_members(&layout), rows: table_rows(layout.size) };
        Self { per_draw: Some(per_draw), ..self }
    }
}

impl PerDraw {
    /// The `#define`s of `PER_DRAW_DATA` and `per_draw`.
    pub fn define_lines(
        &self,
        stage: Stage,
        version: Option<GlslVersion>,
        capabilities: &Capabilities,
    ) -> Result<String, Error> {
        let members = self.members.as_ref().filter(|_| stage == Stage::Vertex).ok_or(Rule::PerDrawData)?;
        let start = format!("#define PER_DRAW_DATA struct DrawListRow {{ {members}}};");
        let has_blocks =
            version.is_some_and(|version| version.number >= if version.dialect == Dialect::Es { 300 } else { 140 });
        let needs = [Feature::UniformBlocks, Feature::Instancing, Feature::InstanceAttributes];
        if !has_blocks || !needs.into_iter().all(|feature| capabilities.supports(feature)) {
            return Ok(format!("{start} uniform DrawListRow {PLAIN_UNIFORM}\n#define per_draw {PLAIN_UNIFORM}\n"));
        }
        let block = format!("layout(std140) uniform {TABLE_BLOCK} {{ DrawListRow {TABLE}[{}]; }};", self.rows);
        Ok(format!("{start} {block} in float {ROW_INPUT}\n#define per_draw {TABLE}[int({ROW_INPUT})]\n"))
    }
}

fn declare_members(layout: &Layout) -> Option<String> {
    let Form::Struct(members) = &layout.form else { return None };
    let mut text = String::new();
    for (name, _, member) in members {
        let (element, brackets) = match &member.form {
            Form::Sequence { role: Role::Array, element, len, .. } => (&**element, format!("[{}]", (*len)?)),
            _ => (member, String::new()),
        };
        let is_row_major = matches!(element.form, Form::Sequence { role: Role::Matrix { row_major: true, .. }, .. });
        if is_row_major || !name.chars().all(is_in_name) {
            return None;
        }
        text += &format!("{} {name}{brackets}; ", element.data_type()?);
    }
    Some(text)
}
