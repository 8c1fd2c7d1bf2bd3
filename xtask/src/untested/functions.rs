//! The public functions, inherent methods and trait methods that were written for this project.

use rustdoc_types::{Id, Impl, Item, ItemEnum};

use crate::rustdoc::{Documentation, is_hidden};

/// Their paths, such as `gl_safe::Stencil::on_fail`.
pub fn public(docs: &Documentation) -> Vec<String> {
    let mut paths = Vec::new();
    for (path, item) in docs.documented() {
        let methods = match &item.inner {
            ItemEnum::Struct(definition) => inherent_methods(docs, &definition.impls),
            ItemEnum::Enum(definition) => inherent_methods(docs, &definition.impls),
            ItemEnum::Union(definition) => inherent_methods(docs, &definition.impls),
            ItemEnum::Trait(definition) => docs.items(&definition.items).filter(|it| needs_a_test(it)).collect(),
            _ => Vec::new(),
        };
        let names = methods.iter().filter_map(|method| method.name.as_deref());
        paths.extend(names.map(|name| format!("{path}::{name}")));
        if needs_a_test(item) {
            paths.push(path.to_owned());
        }
    }
    paths
}

fn inherent_methods<'a>(docs: &'a Documentation, impls: &'a [Id]) -> Vec<&'a Item> {
    // All that `bitflags!` writes has the place of the macro's call, and is that crate's to test.
    let flags_impl = docs.items(impls).find(|item| as_impl(item).is_some_and(|block| implements_flags(docs, block)));
    let is_from_bitflags = |method: &Item| flags_impl.is_some_and(|it| it.span == method.span);

    let inherent = docs.items(impls).filter_map(as_impl).filter(|block| block.trait_.is_none());
    inherent
        .flat_map(|block| docs.items(&block.items))
        .filter(|method| needs_a_test(method) && !is_from_bitflags(method))
        .collect()
}

fn needs_a_test(item: &Item) -> bool {
    let is_generated = item.span.as_ref().is_some_and(|span| span.filename.starts_with("gl-sys/src/generated"));
    matches!(item.inner, ItemEnum::Function(_)) && !is_hidden(item) && !is_generated
}

fn as_impl(item: &Item) -> Option<&Impl> {
    match &item.inner {
        ItemEnum::Impl(block) => Some(block),
        _ => None,
    }
}

fn implements_flags(docs: &Documentation, block: &Impl) -> bool {
    let summary = block.trait_.as_ref().and_then(|it| docs.json.paths.get(&it.id));
    block.blanket_impl.is_none()
        && summary.is_some_and(|it| matches!(&it.path[..], [first, .., last] if first == "bitflags" && last == "Flags"))
}
