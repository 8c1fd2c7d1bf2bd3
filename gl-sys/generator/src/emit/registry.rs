//! `extensions.rs`, and `registry.rs`: the data that the loader walks.

use std::fmt::Write;

use anyhow::{Context, Result};

use super::syntax::list;
use crate::model::{Model, Provider, Source};

pub fn extensions(model: &Model) -> Result<String> {
    let mut out =
        "//! Every [`Extension`], under its full name.\n\nuse crate::registry::{Extension, RegistryId};\n\n".to_owned();
    for (index, name) in model.extensions.iter().enumerate() {
        writeln!(out, "pub const {name}: Extension = Extension(RegistryId::{:?}, {index});", model.registry)?;
    }
    Ok(out)
}

pub fn records(model: &Model) -> Result<String> {
    let mut sources = Rows::new();
    let mut groups = Rows::new();
    let mut out = "use super::extensions::*;\nuse crate::Provider::*;\nuse crate::Version;\n\
                   use crate::registry::Names;\nuse crate::registry::records::{Record, Registry, Source};\n\n\
                   pub static REGISTRY: Registry = Registry {\n    commands: &[\n"
        .to_owned();
    for command in &model.commands {
        writeln!(
            out,
            "        Record {{ name: c\"{}\", sources: {}, aliases: {}, family: {} }},",
            command.name,
            sources.index_of(list(command.sources.iter().map(source))),
            groups.index_of(indices(model, command.aliases.iter().map(String::as_str))?),
            groups.index_of(indices(model, command.family.iter().copied())?),
        )?;
    }
    writeln!(out, "    ],\n    sources: &[\n{}    ],\n    groups: &[\n{}    ],", sources.slices(), groups.slices())?;
    Ok(out + "};\n\n" + &extension_names(model)?)
}

fn extension_names(model: &Model) -> Result<String> {
    let mut out = "pub static EXTENSIONS: Names = Names {\n    text: concat!(\n".to_owned();
    let mut bounds = vec![0];
    let mut end = 0;
    for name in &model.extensions {
        writeln!(out, "        \"{name}\",")?;
        end += name.len();
        bounds.push(u16::try_from(end)?);
    }
    out += "    ),\n    bounds: &[\n";
    for row in bounds.chunks(16) {
        writeln!(out, "        {},", list(row.iter().map(u16::to_string)))?;
    }
    Ok(out + "    ],\n};\n")
}

/// Distinct lists, since most commands share theirs with others. Row 0 is the empty one.
struct Rows(Vec<String>);

impl Rows {
    fn new() -> Self {
        Self(vec![String::new()])
    }

    fn index_of(&mut self, row: String) -> usize {
        self.0.iter().position(|known| *known == row).unwrap_or_else(|| {
            self.0.push(row);
            self.0.len() - 1
        })
    }

    fn slices(&self) -> String {
        self.0.iter().enumerate().map(|(index, row)| format!("        /* {index} */ &[{row}],\n")).collect()
    }
}

fn indices<'a>(model: &Model, names: impl Iterator<Item = &'a str>) -> Result<String> {
    let index = |name: &str| {
        let found = model.commands.binary_search_by(|command| command.name.as_str().cmp(name));
        found.ok().map(|index| index.to_string()).with_context(|| format!("the command `{name}` is missing"))
    };
    Ok(list(names.map(index).collect::<Result<Vec<_>>>()?))
}

fn source(source: &Source) -> String {
    format!(
        "Source {{ provider: {}, beside: &[{}], serves_aliases: {} }}",
        provider(&source.provider),
        list(source.beside.iter().map(provider)),
        source.serves_aliases
    )
}

fn provider(provider: &Provider) -> String {
    let (variant, (major, minor)) = match provider {
        Provider::Gl(number) => ("Gl", number),
        Provider::GlCompatibility(number) => ("GlCompatibility", number),
        Provider::Gles(number) => ("Gles", number),
        Provider::Egl(number) => ("Egl", number),
        Provider::Glx(number) => ("Glx", number),
        Provider::Wgl(number) => ("Wgl", number),
        Provider::Extension(name) => return format!("Extension({name})"),
    };
    format!("{variant}(Version {{ major: {major}, minor: {minor} }})")
}
