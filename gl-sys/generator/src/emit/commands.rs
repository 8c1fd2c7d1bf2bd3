//! `commands.rs`, which `table!` reads, and `methods.rs`, the methods of `Gl`.

use std::fmt::Write;

use anyhow::Result;

use super::syntax::{identifier, list, provider_in_prose, result, short_name, typedef_name, variable};
use crate::model::{Command, Model};

pub fn identifiers(model: &Model) -> Result<String> {
    let mut out =
        "//! Each command twice under one name: as a [`Command`], and as the type of its function pointer.\n\n\
                   use super::types::*;\nuse crate::registry::{Command, RegistryId};\n\n"
            .to_owned();
    for (index, command) in model.commands.iter().enumerate() {
        let name = short_name(model.registry, command);
        writeln!(out, "/// {}", summary(command))?;
        writeln!(out, "pub const {name}: Command = Command(RegistryId::{:?}, {index});", model.registry)?;
        writeln!(out, "pub type {name} = {};", typedef_name(command))?;
    }
    Ok(out)
}

pub fn methods(model: &Model) -> Result<String> {
    let mut out = "use core::ffi::*;\nuse core::mem::transmute;\n\nuse super::types::*;\nuse crate::Address;\n\n\
                   impl crate::Gl {\n"
        .to_owned();
    for (index, command) in model.commands.iter().enumerate() {
        let parameters = &command.signature.parameters;
        writeln!(out, "    /// {}", summary(command))?;
        writeln!(
            out,
            "    #[inline] #[track_caller] pub unsafe fn {}({}){} {{ unsafe {{ transmute::<Address, {}>(self.confirmed({index}))({}) }} }}",
            short_name(model.registry, command),
            list(["&self".to_owned()].into_iter().chain(parameters.iter().map(variable))),
            result(&command.signature),
            typedef_name(command),
            list(parameters.iter().map(|parameter| identifier(&parameter.name))),
        )?;
    }
    Ok(out + "}\n")
}

fn summary(command: &Command) -> String {
    let mut providers: Vec<_> = command.sources.iter().map(|source| provider_in_prose(&source.provider)).collect();
    providers.dedup();
    let aliases = list(command.aliases.iter().filter(|name| **name != command.name).map(|name| format!("`{name}`")));
    let fallback = if aliases.is_empty() { aliases } else { format!(" Falls back to {aliases}.") };
    format!("`{}`, from {}.{fallback}", command.name, list(providers))
}
