//! The lines of the listing that say what a program may do with a type because it knows all of its parts.
//!
//! Each names every part, so a new variant or field changes a line where it would otherwise only add one.

use rustdoc_types::{Attribute, Enum, Id, Item, ItemEnum, StructKind, VariantKind};

use crate::rustdoc::Documentation;

pub fn lines(docs: &Documentation, path: &str, item: &Item) -> Vec<String> {
    match &item.inner {
        ItemEnum::Enum(definition) => enum_lines(docs, path, item, definition),
        ItemEnum::Struct(definition) if is_exhaustive(item) => {
            let fields = match &definition.kind {
                StructKind::Unit => Some(String::new()),
                StructKind::Tuple(fields) => tuple_fields(fields),
                StructKind::Plain { fields, has_stripped_fields: false } => Some(named_fields(docs, fields)),
                StructKind::Plain { has_stripped_fields: true, .. } => None,
            };
            fields.map(|fields| format!("exhaustive struct {path}{fields}")).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

fn enum_lines(docs: &Documentation, path: &str, item: &Item, definition: &Enum) -> Vec<String> {
    let mut lines = Vec::new();
    let mut names = Vec::new();
    let mut can_be_cast = !definition.variants.is_empty();
    for variant in docs.items(&definition.variants) {
        let (Some(name), ItemEnum::Variant(shape)) = (&variant.name, &variant.inner) else { continue };
        names.push(name.as_str());
        can_be_cast &= is_exhaustive(variant) && shape.kind == VariantKind::Plain;
        // The signature of any other kind of variant already shows all of its fields.
        if let VariantKind::Struct { fields, .. } = &shape.kind
            && is_exhaustive(variant)
        {
            lines.push(format!("exhaustive variant {path}::{name}{}", named_fields(docs, fields)));
        }
    }
    if is_exhaustive(item) {
        // In the order of declaration, on which `as` and a derived `Ord` depend.
        lines.push(format!("exhaustive enum {path} {{ {} }}", names.join(", ")));
    }
    if can_be_cast {
        lines.push(format!("castable enum {path}"));
    }
    lines
}

fn is_exhaustive(item: &Item) -> bool {
    !item.attrs.contains(&Attribute::NonExhaustive)
}

/// `(_, _)`, unless a field is private.
fn tuple_fields(fields: &[Option<Id>]) -> Option<String> {
    let are_public = fields.iter().all(Option::is_some);
    are_public.then(|| format!("({})", vec!["_"; fields.len()].join(", ")))
}

fn named_fields(docs: &Documentation, fields: &[Id]) -> String {
    let mut names: Vec<_> = docs.items(fields).filter_map(|field| field.name.as_deref()).collect();
    names.sort_unstable();
    format!(" {{ {} }}", names.join(", "))
}
