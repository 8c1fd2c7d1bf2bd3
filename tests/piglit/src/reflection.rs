//! The tests of what reflection reports.

use anyhow::{Context, Result};
use gl_safe::{BlockMember, Program};

use crate::numbers::integer;
use crate::probes::demand;
use crate::worker::Miss;

pub fn verify(program: &Program, words: &[&str]) -> Result<()> {
    match words {
        ["active", "uniform", name, "GL_UNIFORM_TYPE", expected] => {
            let found = member_named(program, name)?.data_type().to_string();
            demand(found == glsl_name(expected), found)
        }
        ["active", "uniform", name, property, expected] => {
            let found = property_of(member_named(program, name)?, property)?;
            demand(found as i128 == integer(expected)?, found)
        }
        ["verify", "program_interface_query", "GL_SHADER_STORAGE_BLOCK", name, "GL_BUFFER_DATA_SIZE", expected] => {
            let block =
                program.storage_blocks().iter().find(|block| block.name() == *name).context("it has no such block")?;
            demand(block.size() as i128 == integer(expected)?, block.size())
        }
        _ => Err(Miss::unknown("a query of GL's own reflection")),
    }
}

fn member_named<'a>(program: &'a Program, name: &str) -> Result<&'a BlockMember> {
    let name = name.strip_suffix("[0]").unwrap_or(name);
    let found = program.uniform_blocks().iter().find_map(|block| {
        let name = name.strip_prefix(&format!("{}.", block.name())).unwrap_or(name);
        block.members().iter().find(|member| member.name() == name)
    });
    found.context("no block has that member")
}

fn property_of(member: &BlockMember, property: &str) -> Result<usize> {
    Ok(match property {
        "GL_UNIFORM_SIZE" => member.array().and_then(|array| array.len).unwrap_or(1),
        "GL_UNIFORM_OFFSET" => member.offset(),
        "GL_UNIFORM_ARRAY_STRIDE" => member.array().map_or(0, |array| array.stride),
        "GL_UNIFORM_MATRIX_STRIDE" => member.matrix_stride().unwrap_or(0),
        "GL_UNIFORM_IS_ROW_MAJOR" => member.is_row_major().into(),
        _ => return Err(Miss::unknown(property)),
    })
}

/// Such as `ivec2` for `GL_INT_VEC2`.
fn glsl_name(constant: &str) -> String {
    let name = constant.trim_start_matches("GL_").to_lowercase().replace("unsigned_int", "uint");
    match name.split_once('_') {
        Some(("float", shape)) => shape.to_owned(),
        Some((scalar, shape)) => format!("{}{shape}", &scalar[..1]),
        None => name,
    }
}
