//! Uniforms and the members of uniform blocks.

use std::collections::HashMap;

use anyhow::{Context as _, Result};
use gl_safe::*;

use crate::linking::Linked;
use crate::numbers::value;
use crate::session::Session;

#[derive(Default)]
pub struct Uniforms {
    /// What the next pass sets.
    pub values: Vec<(DynamicUniform, Value)>,
    pub subroutines: Vec<Subroutine>,
    /// One for each uniform block of the program.
    pub blocks: Vec<BlockData>,
    /// The element of an array of blocks that is written.
    pub block_index: usize,
    /// The unit of each sampler and image that has been given one.
    pub units: HashMap<String, u32>,
    /// Chooses among separable programs.
    pub active_stage: Option<Stage>,
}

impl Uniforms {
    pub fn new(linked: Option<&Linked>) -> Result<Self, Error> {
        let blocks = linked.iter().flat_map(|linked| linked.program.uniform_blocks()).map(BlockData::new);
        Ok(Self { blocks: blocks.collect::<Result<_, _>>()?, ..Self::default() })
    }
}

impl Session<'_> {
    pub fn set_uniform(&mut self, type_name: &str, name: &str, words: &[&str]) -> Result<()> {
        let value = value(type_name, words)?;
        let linked = self.linked.as_ref().context("the test has no program")?;
        let is_active = |part: &&Program| self.uniforms.active_stage.is_none_or(|stage| part.stages().contains(&stage));
        let program = linked.parts.iter().find(is_active).context("no program has that stage")?;
        if let Some((block, member)) = self.member_named(&linked.program, name) {
            let block =
                self.uniforms.blocks.get_mut(block + self.uniforms.block_index).context("there is no such block")?;
            let declared = block.get(member)?.data_type();
            // Two tests give a scalar the type of a vector, and with it just one number.
            let is_scalar = matches!(declared, DataType::Numeric { rows: 1, .. }) && words.len() == 1;
            let value = if is_scalar && value.data_type() != declared {
                Value::from_numbers(declared, &value.to_numbers()[..1])?
            } else {
                value
            };
            return Ok(block.set(member, as_declared(value, declared)?)?);
        }
        let name = name.parse().map_or(Some(name.to_owned()), |location| name_at(program, location));
        let name = name.context("no uniform has that location")?;
        if program.texture(&name).is_ok() || program.storage_image(&name).is_ok() {
            self.uniforms.units.insert(name.trim_end_matches("[0]").to_owned(), value.to_numbers()[0] as u32);
            return Ok(());
        }
        let uniform = program.dynamic_uniform(&name)?;
        let value = as_declared(value, uniform.data_type())?;
        self.uniforms.values.push((uniform, value));
        Ok(())
    }

    /// The first block that has the member, and its name without that of the block.
    fn member_named<'n>(&self, program: &Program, name: &'n str) -> Option<(usize, &'n str)> {
        program.uniform_blocks().iter().zip(&self.uniforms.blocks).enumerate().find_map(|(index, (block, data))| {
            let block_name = block.name().split('[').next()?;
            let member = name.strip_prefix(block_name).and_then(|rest| rest.strip_prefix('.'));
            let is_own_uniform = || program.dynamic_uniform(name).is_ok();
            let member = member.or_else(|| (!is_own_uniform()).then_some(name))?;
            data.get(member).is_ok().then_some((index, member))
        })
    }
}

fn name_at(program: &Program, location: u32) -> Option<String> {
    program.uniforms().iter().find_map(|uniform| match location.checked_sub(uniform.location()?)? {
        0 => Some(uniform.name().to_owned()),
        element => (element < uniform.array_len()).then(|| format!("{}[{element}]", uniform.name())),
    })
}

/// piglit has no type for booleans.
fn as_declared(value: Value, declared: DataType) -> Result<Value, Error> {
    match declared {
        DataType::Numeric { scalar: Scalar::Bool, .. } => Value::from_numbers(declared, &value.to_numbers()),
        _ => Ok(value),
    }
}
