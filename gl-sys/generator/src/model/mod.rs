//! Step two: each command with its providers, aliases and family.

mod aliases;
mod sources;

use anyhow::Result;

use crate::Registry;
use crate::parse::{Constant, Document, Signature, TypeDefinition};

pub use sources::{Provider, Source};

pub struct Model {
    pub registry: Registry,
    pub types: Vec<TypeDefinition>,
    /// Sorted by name, as are the commands and extensions: the loader searches them by halving.
    pub constants: Vec<Constant>,
    pub commands: Vec<Command>,
    pub extensions: Vec<String>,
}

pub struct Command {
    pub name: String,
    pub signature: Signature,
    /// What provides this very name, best first.
    pub sources: Vec<Source>,
    /// All names of the command, this one included, best first. Empty if it has only one.
    pub aliases: Vec<String>,
    /// The commands that must share its provider.
    pub family: &'static [&'static str],
}

pub fn build(registry: Registry, mut document: Document) -> Result<Model> {
    document.extensions.retain(|extension| extension.supported.iter().any(|api| is_covered(api)));
    document.versions.retain(|version| is_covered(&version.api));
    let mut sources = sources::by_command(&document)?;
    document.commands.retain(|command| sources.contains_key(&command.name));
    let groups = aliases::groups(&document.commands);

    let mut commands: Vec<_> = (document.commands.into_iter())
        .map(|command| {
            let aliases = groups.get(&command.name).cloned().unwrap_or_default();
            Command {
                sources: sources.remove(&command.name).unwrap_or_default(),
                family: aliases::family(&aliases),
                aliases,
                name: command.name,
                signature: command.signature,
            }
        })
        .collect();
    commands.sort_by(|a, b| a.name.cmp(&b.name));

    let mut extensions: Vec<_> = document.extensions.into_iter().map(|extension| extension.name).collect();
    extensions.sort();
    extensions.dedup();

    Ok(Model { registry, types: document.types, constants: constants(document.constants), commands, extensions })
}

/// OpenGL SC and disabled extensions are left out.
fn is_covered(api: &str) -> bool {
    matches!(api, "gl" | "glcore" | "gles1" | "gles2" | "egl" | "glx" | "wgl")
}

/// A constant whose value differs between APIs keeps its name for desktop GL, and gets the API as a suffix elsewhere.
fn constants(mut constants: Vec<Constant>) -> Vec<Constant> {
    for constant in &mut constants {
        if let Some(api) = constant.api.as_deref().filter(|api| *api != "gl") {
            constant.name = format!("{}_{}", constant.name, api.to_uppercase());
        }
    }
    constants.sort_by(|a, b| a.name.cmp(&b.name));
    constants.dedup_by(|a, b| a.name == b.name);
    constants
}

/// Ratified names are tried before those of one vendor.
fn vendor_rank(is_tagged: impl Fn(&str) -> bool) -> usize {
    const ORDER: [&str; 4] = ["ARB", "KHR", "OES", "EXT"];
    ORDER.iter().position(|tag| is_tagged(tag)).unwrap_or(ORDER.len())
}
