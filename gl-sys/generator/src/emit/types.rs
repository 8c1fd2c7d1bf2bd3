//! `types.rs`: the C types and the `PFN…PROC` typedefs.

use std::fmt::Write;

use anyhow::Result;

use super::syntax::{function_pointer, rust_type, typedef_name, variable};
use crate::model::Model;
use crate::parse::TypeDefinition;

pub fn definitions(model: &Model) -> Result<String> {
    let mut out = format!(
        "//! C types, and a non-null `PFN…PROC` function pointer type for each command.\n\n\
         use core::ffi::*;\n\npub use crate::native::{}::*;\n\n",
        model.registry.name()
    );
    for definition in &model.types {
        match definition {
            TypeDefinition::Alias(alias) => writeln!(out, "pub type {} = {};", alias.name, rust_type(&alias.c_type))?,
            TypeDefinition::Handle(name) => writeln!(out, "pub type {name} = *mut c_void;")?,
            TypeDefinition::Opaque(name) => writeln!(out, "pub type {name} = c_void;")?,
            TypeDefinition::Callback { name, signature } => {
                writeln!(out, "pub type {name} = Option<{}>;", function_pointer(signature))?;
            }
            TypeDefinition::Record { name, is_union, fields } => {
                let (derives, keyword) = if *is_union { ("", "union") } else { (", Debug", "struct") };
                writeln!(out, "#[repr(C)]\n#[derive(Clone, Copy{derives})]\npub {keyword} {name} {{")?;
                for field in fields {
                    writeln!(out, "    pub {},", variable(field))?;
                }
                writeln!(out, "}}")?;
            }
        }
    }
    writeln!(out)?;
    for command in &model.commands {
        writeln!(out, "pub type {} = {};", typedef_name(command), function_pointer(&command.signature))?;
    }
    Ok(out)
}
