//! The lines of the listing that say what a program may do with a trait: implement it, or use it as `dyn`.

use rustdoc_types::{GenericBound, Id, Item, ItemEnum, Trait};
use serde_json::Value;

use crate::rustdoc::Documentation;

/// Comes between a trait and the items that an implementation must have.
pub const REQUIRES: &str = " requires: ";

pub fn lines(docs: &Documentation, path: &str, item: &Item) -> Vec<String> {
    let ItemEnum::Trait(definition) = &item.inner else { return Vec::new() };
    let mut lines = Vec::new();
    if definition.is_dyn_compatible {
        lines.push(format!("dyn-compatible trait {path}"));
    }
    if !is_sealed(docs, definition) {
        let mut names: Vec<_> = required_items(docs, definition).filter_map(|item| item.name.as_deref()).collect();
        names.sort_unstable();
        lines.push(format!("implementable trait {path}{REQUIRES}[{}]", names.join(", ")));
    }
    lines
}

fn required_items<'a>(docs: &'a Documentation, definition: &'a Trait) -> impl Iterator<Item = &'a Item> {
    docs.items(&definition.items).filter(|item| match &item.inner {
        ItemEnum::Function(function) => !function.has_body,
        ItemEnum::AssocConst { value, .. } => value.is_none(),
        ItemEnum::AssocType { type_, .. } => type_.is_none(),
        _ => false,
    })
}

/// Whether an implementation would have to write a name that no other crate can.
fn is_sealed(docs: &Documentation, definition: &Trait) -> bool {
    let has_sealed_supertrait = definition.bounds.iter().any(|bound| match bound {
        GenericBound::TraitBound { trait_, .. } => is_closed_to_new_types(docs, trait_.id),
        _ => false,
    });
    has_sealed_supertrait || required_items(docs, definition).any(|item| needs_an_unnameable_type(docs, item))
}

fn is_closed_to_new_types(docs: &Documentation, id: Id) -> bool {
    let Some(item) = docs.json.index.get(&id) else { return false };
    // Rustdoc leaves out the implementations of a private trait, which may cover every type. So its name must tell.
    let is_a_seal = docs.is_unnameable(id) && item.name.as_deref() == Some("Sealed");
    is_a_seal || matches!(&item.inner, ItemEnum::Trait(definition) if is_sealed(docs, definition))
}

fn needs_an_unnameable_type(docs: &Documentation, item: &Item) -> bool {
    // As JSON, the many kinds of type need no case each.
    let signature = match &item.inner {
        ItemEnum::Function(function) => serde_json::json!(function.sig),
        ItemEnum::AssocConst { type_, .. } => serde_json::json!(type_),
        _ => return false,
    };
    mentions_an_unnameable_type(docs, &signature)
}

fn mentions_an_unnameable_type(docs: &Documentation, json: &Value) -> bool {
    let id = serde_json::from_value(json["resolved_path"]["id"].clone());
    if id.is_ok_and(|id| docs.is_unnameable(id) && !is_alias(docs, id)) {
        return true;
    }
    match json {
        Value::Array(parts) => parts.iter().any(|part| mentions_an_unnameable_type(docs, part)),
        Value::Object(parts) => parts.values().any(|part| mentions_an_unnameable_type(docs, part)),
        _ => false,
    }
}

/// A program that cannot name an alias can still write what it stands for.
fn is_alias(docs: &Documentation, id: Id) -> bool {
    docs.json.index.get(&id).is_some_and(|item| matches!(item.inner, ItemEnum::TypeAlias(_)))
}
