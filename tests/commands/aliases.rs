//! The `#[doc(alias)]` attributes of gl-safe, which let a search of its reference find GL's names.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use gl_sys::Command;

use crate::{called_commands, core_commands, repository, source_files, words};

/// The library calls these only to ask for, save or reset state, so no function of ours stands for them.
pub const HOUSEKEEPING: [&str; 11] = [
    "ClampColor",
    "GetFloati_v",
    "GetTexParameteriv",
    "GetVertexAttribfv",
    "Hint",
    "IsEnabled",
    "IsEnabledi",
    "PointParameterf",
    "PointParameterfv",
    "PointParameteri",
    "PrimitiveBoundingBox",
];

/// Each alias, with the types and methods that have it. That of a variant or a constant is listed with none.
pub fn aliases() -> BTreeMap<String, BTreeSet<String>> {
    let mut aliases = BTreeMap::<String, BTreeSet<String>>::new();
    for path in source_files() {
        let text = fs::read_to_string(path).unwrap();
        let mut owner = None;
        let mut waiting = Vec::new();
        for line in text.lines() {
            if line.starts_with("impl") {
                owner = implemented_type(line);
            }
            let line = line.trim_start();
            if line.starts_with("#[doc(alias") {
                waiting.extend(line.split('"').skip(1).step_by(2));
            } else if !line.starts_with("#[") {
                for alias in waiting.drain(..) {
                    aliases.entry(alias.to_owned()).or_default().extend(item_path(line, owner));
                }
            }
        }
    }
    aliases
}

/// `Buffer`, for `impl<T: Pod> Buffer<T> {`.
fn implemented_type(line: &str) -> Option<&str> {
    let after_keyword = line.strip_prefix("impl")?;
    let after_generics = if after_keyword.starts_with('<') { after_keyword.split_once("> ")?.1 } else { after_keyword };
    after_generics.trim_start().split(['<', ' ']).next()
}

fn item_path(declaration: &str, owner: Option<&str>) -> Option<String> {
    let name_after = |keyword| {
        let (_, rest) = declaration.split_once(keyword)?;
        rest.split(['<', '(', ' ', ';']).next()
    };
    match (name_after("fn "), owner) {
        (Some(method), Some(owner)) => Some(format!("{owner}::{method}")),
        // A macro gives this method to every object.
        (Some(method), None) => Some(method.to_owned()),
        (None, _) => name_after("pub struct ").or(name_after("pub enum ")).map(str::to_owned),
    }
}

#[test]
fn each_alias_is_a_name_of_the_registry() {
    let constants = fs::read_to_string(repository().join("gl-sys/src/generated/gl/constants.rs")).unwrap();
    let constants = words(&constants);
    let is_known = |alias: &str| match alias.strip_prefix("GL_") {
        Some(constant) => constants.contains(constant),
        None => Command::from_name(alias).is_some(),
    };
    let unknown: Vec<_> = aliases().into_keys().filter(|alias| !is_known(alias)).collect();
    assert!(unknown.is_empty(), "the registry has none of these: {unknown:?}");
}

#[test]
fn each_core_command_that_is_called_leads_to_its_wrapper() {
    let aliases = aliases();
    assert!(aliases["glBlitFramebuffer"].contains("Framebuffer::blit_to"));
    assert!(aliases["glBufferSubData"].contains("Buffer::write"));
    assert!(aliases["glUnmapBuffer"].contains("Mapping::unmap"));

    let called = called_commands();
    let has_wrapper = |name: &str| aliases.get(&format!("gl{name}")).is_some_and(|items| !items.is_empty());
    let without: Vec<_> =
        core_commands().into_iter().filter(|name| called.contains(*name) && !has_wrapper(name)).collect();
    assert_eq!(without, HOUSEKEEPING, "give the wrapper of each new command a `#[doc(alias)]`");
}
