//! The lines of the listing that come from cargo: features, and the versions of public dependencies.

use std::collections::{BTreeSet, VecDeque};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use regex_lite::Regex;
use rustdoc_types::ItemEnum;
use serde_json::Value;

use super::Listing;
use crate::rustdoc::{Documentation, Library};
use crate::shell::cargo;

const STANDARD_CRATES: [&str; 3] = ["core", "alloc", "std"];

/// What `cargo metadata` says about a library.
pub struct Manifest {
    metadata: Value,
    package: Value,
}

impl Manifest {
    pub fn read(library: &Library, target: &str) -> Result<Self> {
        let mut command = cargo("metadata --quiet --format-version 1 --all-features --filter-platform");
        let output = command.arg(target).current_dir(&library.workspace).stderr(Stdio::inherit()).output()?;
        ensure!(output.status.success(), "`cargo metadata` failed");
        let metadata: Value = serde_json::from_slice(&output.stdout)?;
        let package = elements(&metadata["packages"]).find(|package| package["name"] == library.package.as_str());
        let package = package.with_context(|| format!("the workspace has no {}", library.package))?.clone();
        Ok(Self { metadata, package })
    }

    /// Each feature, and each other feature of the package that it turns on.
    pub fn feature_lines(&self) -> Listing {
        let mut lines = Listing::new();
        let features = &self.package["features"];
        for (name, enabled) in features.as_object().into_iter().flatten() {
            lines.insert(format!("cargo feature {name}"));
            let own = elements(enabled).map(text).filter(|other| features.get(other).is_some());
            lines.extend(own.map(|other| format!("cargo feature {name} enables {other}")));
        }
        lines
    }

    /// The major version of each crate that `signatures` mention or the library re-exports. Fails unless it is pinned.
    pub fn dependency_lines(&self, docs: &Documentation, signatures: &Listing) -> Result<Listing> {
        let mut lines = Listing::new();
        for crate_name in public_crates(docs, signatures)? {
            let renamed = self.renamed_dependencies(&crate_name);
            for (rename, requirement) in &renamed {
                let major = major_version(requirement.trim_start_matches(['^', '~', '=']));
                self.check_pin(rename, &major)?;
                lines.insert(format!("public dependency {rename} {major}"));
            }
            if !renamed.is_empty() && self.declared(&crate_name).next().is_none() {
                continue;
            }
            let dependency =
                self.nearest_dependency(&crate_name).with_context(|| format!("no dependency provides {crate_name}"))?;
            // The members of the workspace are released together.
            if elements(&self.metadata["workspace_members"]).any(|id| *id == dependency["id"]) {
                continue;
            }
            let name = text(&dependency["name"]);
            let major = major_version(text(&dependency["version"]));
            self.check_pin(name, &major)?;
            lines.insert(format!("public dependency {name} {major}"));
        }
        Ok(lines)
    }

    fn check_pin(&self, name: &str, major: &str) -> Result<()> {
        let package = text(&self.package["name"]);
        let pin = self.metadata["metadata"]["public-dependencies"][name].as_str().with_context(|| {
            format!(
                "{name} is in the API of {package}, and has no pin; if {major} is to be kept for ever, add \
                 `{name} = \"{major}\"` to [workspace.metadata.public-dependencies]"
            )
        })?;
        ensure!(pin == major, "programs that use {package} would break: its API has {name} {major}, and not {pin}");

        // The lock file does not bind a program, so the requirement itself must allow no other major version.
        for requirement in self.declared(name).map(|it| text(&it["req"])) {
            let lowest = requirement.strip_prefix(['^', '~', '=']);
            ensure!(
                lowest.is_some_and(|lowest| major_version(lowest) == pin),
                "{package} asks for {name} {requirement}, which allows more than the pinned {pin}"
            );
        }
        Ok(())
    }

    /// The library's dependencies that have this name in its manifest.
    fn declared(&self, name: &str) -> impl Iterator<Item = &Value> {
        let linked = elements(&self.package["dependencies"]).filter(|it| it["kind"].is_null());
        linked.filter(move |it| it["rename"].as_str().unwrap_or(text(&it["name"])) == name)
    }

    /// The name and the requirement of each further version of a package, such as `glam-0-30`.
    fn renamed_dependencies(&self, package: &str) -> Vec<(&str, &str)> {
        let versions =
            elements(&self.package["dependencies"]).filter(|it| it["name"] == package && it["kind"].is_null());
        versions.filter_map(|it| Some((it["rename"].as_str()?, text(&it["req"])))).collect()
    }

    /// The package that the library knows by this name. The workspace may hold other versions, for its examples.
    fn nearest_dependency(&self, crate_name: &str) -> Option<&Value> {
        let mut waiting = VecDeque::from([text(&self.package["id"])]);
        let mut visited = BTreeSet::new();
        while let Some(id) = waiting.pop_front() {
            if !visited.insert(id) {
                continue;
            }
            let package = elements(&self.metadata["packages"]).find(|package| package["id"] == id)?;
            // The library's own target comes first.
            if package["targets"][0]["name"] == crate_name {
                return Some(package);
            }
            let node = elements(&self.metadata["resolve"]["nodes"]).find(|node| node["id"] == id)?;
            let linked = elements(&node["deps"]).filter(|it| elements(&it["dep_kinds"]).any(|it| it["kind"].is_null()));
            let is_renamed = |dependency: &&Value| {
                self.declared(&text(&dependency["name"]).replace('_', "-")).any(|it| it["rename"].is_string())
            };
            waiting.extend(linked.filter(|it| !is_renamed(it)).map(|dependency| text(&dependency["pkg"])));
        }
        None
    }
}

fn public_crates(docs: &Documentation, signatures: &Listing) -> Result<BTreeSet<String>> {
    let start_of_path = Regex::new(r"(?:^|[^\w:])(\w+)::")?;
    let paths = signatures.iter().flat_map(|line| start_of_path.captures_iter(line));
    let mut names: BTreeSet<_> = paths.map(|found| found[1].to_owned()).collect();
    for item in docs.json.index.values() {
        let origin = match &item.inner {
            ItemEnum::Use(import) => import.id.and_then(|id| docs.json.paths.get(&id)?.path.first()),
            ItemEnum::ExternCrate { name, .. } => Some(name),
            _ => None,
        };
        names.extend(origin.cloned());
    }
    // A path can also start with the library's own name, a primitive type or a type parameter.
    names.retain(|name| docs.json.external_crates.values().any(|known| known.name == *name));
    names.retain(|name| !STANDARD_CRATES.contains(&name.as_str()));
    Ok(names)
}

/// The part of a version that cargo keeps when it updates: all up to the first number that is not 0.
fn major_version(version: &str) -> String {
    let numbers: Vec<_> = version.split('.').collect();
    let last = numbers.iter().position(|number| *number != "0").unwrap_or(numbers.len() - 1);
    numbers[..=last].join(".")
}

fn elements(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

fn text(string: &Value) -> &str {
    string.as_str().unwrap_or_default()
}

#[test]
fn the_major_version_ends_with_the_first_number_that_is_not_zero() {
    assert_eq!(["2.4.1", "0.30.12", "0.0.3", "0"].map(major_version), ["2", "0.30", "0.0.3", "0"]);
}
