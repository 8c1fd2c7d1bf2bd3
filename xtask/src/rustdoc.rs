//! Rustdoc's description of a library, as data.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use rustdoc_types::{Attribute, Crate, Id, Item, ItemEnum};

use crate::shell::{self, cargo, root, target_dir};

/// A package with a library, and where to build it.
pub struct Library {
    pub package: String,
    pub workspace: PathBuf,
    pub target_dir: PathBuf,
}

impl Library {
    /// The libraries that programs depend on.
    pub fn published() -> [Self; 3] {
        ["gl-sys", "gl-safe", "gl-safe-egui"].map(|package| Self {
            package: package.to_owned(),
            workspace: root(),
            target_dir: target_dir(),
        })
    }

    pub fn crate_name(&self) -> String {
        self.package.replace('-', "_")
    }

    /// Builds the documentation with warnings denied, and gives the path of its JSON.
    pub fn write_json(&self) -> Result<PathBuf> {
        self.run_rustdoc("-D warnings")
    }

    /// Everything that a program can use, with what is `#[doc(hidden)]`.
    pub fn documentation(&self) -> Result<Documentation> {
        let path = self.run_rustdoc("--document-hidden-items --cap-lints allow")?;
        let json = serde_json::from_str(&fs::read_to_string(path)?)
            .context("the `rustdoc-types` crate cannot read this toolchain's output; update it")?;
        Ok(Documentation::new(json, &self.crate_name()))
    }

    fn run_rustdoc(&self, options: &str) -> Result<PathBuf> {
        let mut rustdoc = cargo(&format!(
            "rustdoc --quiet --lib --all-features --package {} -- {options} -Zunstable-options --output-format json",
            self.package
        ));
        rustdoc.current_dir(&self.workspace).env("CARGO_TARGET_DIR", &self.target_dir);
        shell::run(rustdoc.env("RUSTDOC", root().join("xtask/unstable-rustdoc")))?;
        Ok(self.target_dir.join(format!("doc/{}.json", self.crate_name())))
    }
}

/// The items of a library, and the paths by which a program reaches them.
pub struct Documentation {
    pub json: Crate,
    exports: HashMap<Id, Export>,
}

/// Ordered so that a documented path comes before a hidden one.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Export {
    is_hidden: bool,
    path: String,
}

impl Documentation {
    fn new(json: Crate, crate_name: &str) -> Self {
        let mut exports = HashMap::new();
        let root = Export { is_hidden: false, path: crate_name.to_owned() };
        add_exports(&json, &json.index[&json.root], &root, &mut exports);
        Self { json, exports }
    }

    /// The types, traits, functions and other members of modules that the documentation shows, with their paths.
    pub fn documented(&self) -> impl Iterator<Item = (&str, &Item)> {
        let shown = self.exports.iter().filter(|(_, export)| !export.is_hidden);
        shown.map(|(id, export)| (export.path.as_str(), &self.json.index[id]))
    }

    /// Those of these items that belong to this crate and are public.
    pub fn items<'a>(&'a self, ids: &'a [Id]) -> impl Iterator<Item = &'a Item> {
        ids.iter().filter_map(|id| self.json.index.get(id))
    }

    /// Whether a type or trait belongs to this crate and has no path outside it.
    pub fn is_unnameable(&self, id: Id) -> bool {
        let is_foreign = self.json.paths.get(&id).is_some_and(|summary| summary.crate_id != 0);
        !is_foreign && !self.exports.contains_key(&id)
    }
}

pub fn is_hidden(item: &Item) -> bool {
    item.attrs.iter().any(|attribute| matches!(attribute, Attribute::Other(text) if text.contains("doc(hidden)")))
}

/// Records the members of a module, and of the modules in it.
fn add_exports(json: &Crate, module: &Item, parent: &Export, exports: &mut HashMap<Id, Export>) {
    let ItemEnum::Module(contents) = &module.inner else { return };
    for member in contents.items.iter().filter_map(|id| json.index.get(id)) {
        let (name, item) = match &member.inner {
            ItemEnum::Use(import) => {
                // The index lacks the items of other crates.
                let Some(item) = import.id.and_then(|id| json.index.get(&id)) else { continue };
                if import.is_glob {
                    add_exports(json, item, parent, exports);
                    continue;
                }
                (&import.name, item)
            }
            _ => match &member.name {
                Some(name) => (name, member),
                None => continue,
            },
        };
        let export = Export {
            is_hidden: parent.is_hidden || is_hidden(member) || is_hidden(item),
            path: format!("{}::{name}", parent.path),
        };
        let is_best_so_far = exports.get(&item.id).is_none_or(|known| export < *known);
        if is_best_so_far {
            exports.insert(item.id, export.clone());
            add_exports(json, item, &export, exports);
        }
    }
}
