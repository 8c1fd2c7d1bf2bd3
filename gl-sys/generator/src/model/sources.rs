//! Which versions and extensions provide each name.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, bail};

use super::vendor_rank;
use crate::exceptions::{COMMENTED_CONDITIONS, CONDITIONS, OWN_NAME_ONLY};
use crate::parse::{Block, CoreVersion, Document};

type Number = (u8, u8);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Provider {
    Gl(Number),
    GlCompatibility(Number),
    Gles(Number),
    Egl(Number),
    Glx(Number),
    Wgl(Number),
    Extension(String),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Source {
    pub provider: Provider,
    /// One of these must be advertised too, unless there are none.
    pub beside: Vec<Provider>,
    pub serves_aliases: bool,
}

pub fn by_command(document: &Document) -> Result<BTreeMap<String, Vec<Source>>> {
    let mut sources = BTreeMap::<String, Vec<Source>>::new();
    for (command, provider) in core_providers(&document.versions)? {
        let source = Source { provider, beside: Vec::new(), serves_aliases: true };
        sources.entry(command.to_owned()).or_default().push(source);
    }

    let mut extensions: Vec<_> = document.extensions.iter().collect();
    extensions
        .sort_by_key(|extension| (vendor_rank(|tag| extension.name.split('_').nth(1) == Some(tag)), &extension.name));
    for extension in extensions {
        for block in extension.requires.iter().filter(|block| block.api.as_deref().is_none_or(super::is_covered)) {
            for command in &block.commands {
                let source = Source {
                    provider: Provider::Extension(extension.name.clone()),
                    beside: condition(document, block, command)?,
                    serves_aliases: !OWN_NAME_ONLY.contains(&(&extension.name, command)),
                };
                let known = sources.entry(command.clone()).or_default();
                if !known.contains(&source) {
                    known.push(source);
                }
            }
        }
    }
    Ok(sources)
}

/// The first version of each API and profile that has a command and does not lose it again.
fn core_providers(versions: &[CoreVersion]) -> Result<BTreeSet<(&str, Provider)>> {
    let mut versions: Vec<_> = versions.iter().collect();
    versions.sort_by_key(|version| version.number);
    let mut providers = BTreeSet::new();
    let apis: BTreeSet<_> = versions.iter().map(|version| version.api.as_str()).collect();
    for api in apis {
        let of_api: Vec<_> = versions.iter().copied().filter(|version| version.api == api).collect();
        let core = introductions(&of_api, if api == "gl" { "core" } else { "common" });
        for (command, number) in &core {
            providers.insert((*command, version_provider(api, *number)?));
        }
        if api == "gl" {
            for (command, number) in introductions(&of_api, "compatibility") {
                if core.get(command).is_none_or(|in_core| number < *in_core) {
                    providers.insert((command, Provider::GlCompatibility(number)));
                }
            }
        }
    }
    Ok(providers)
}

fn introductions<'a>(versions: &[&'a CoreVersion], profile: &str) -> BTreeMap<&'a str, Number> {
    let commands = |blocks: &'a [Block]| {
        let applies = |block: &&Block| block.profile.as_deref().is_none_or(|only| only == profile);
        blocks.iter().filter(applies).flat_map(|block| &block.commands).map(String::as_str)
    };
    let mut since = BTreeMap::new();
    for version in versions {
        for command in commands(&version.requires) {
            since.entry(command).or_insert(version.number);
        }
        for command in commands(&version.removes) {
            since.remove(command);
        }
    }
    since
}

fn version_provider(api: &str, number: Number) -> Result<Provider> {
    Ok(match api {
        "gl" | "glcore" => Provider::Gl(number),
        "gles1" | "gles2" => Provider::Gles(number),
        "egl" => Provider::Egl(number),
        "glx" => Provider::Glx(number),
        "wgl" => Provider::Wgl(number),
        other => bail!("the API `{other}` is unknown"),
    })
}

fn condition(document: &Document, block: &Block, command: &str) -> Result<Vec<Provider>> {
    let listed = CONDITIONS.iter().find(|(name, _)| *name == command);
    let commented = COMMENTED_CONDITIONS.iter().find(|(comment, _)| block.comment.as_deref() == Some(comment));
    if let Some((_, names)) = listed.or(commented) {
        return names.iter().map(|name| named_provider(document, name)).collect();
    }
    Ok(match (block.api.as_deref(), block.profile.as_deref()) {
        (_, Some("compatibility")) => vec![Provider::GlCompatibility((1, 0))],
        (Some(api), _) => vec![version_provider(api, if api == "gles2" { (2, 0) } else { (1, 0) })?],
        (None, _) => Vec::new(),
    })
}

fn named_provider(document: &Document, name: &str) -> Result<Provider> {
    if let Some(version) = document.versions.iter().find(|version| version.name == name) {
        version_provider(&version.api, version.number)
    } else if document.extensions.iter().any(|extension| extension.name == name) {
        Ok(Provider::Extension(name.to_owned()))
    } else {
        bail!("exceptions.rs names `{name}`, which the registry lacks")
    }
}
