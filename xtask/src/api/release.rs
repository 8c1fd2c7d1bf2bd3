//! Comparing the listing of the code with that of the last release.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::Listing;
use super::traits::REQUIRES;
use crate::shell::indented;

/// Fails if a program that compiles with `released` might not compile with `current`.
pub fn check(package: &str, released: &Listing, current: &Listing) -> Result<()> {
    let missing = released.difference(current);
    let broken: Vec<_> = missing
        .filter(|line| !is_relaxed(line, current) && !is_respelt(line, current))
        .map(|it| describe(it, current))
        .collect();
    ensure!(
        broken.is_empty(),
        "programs that use the released {package} would break, since these no longer hold:{}",
        indented(&broken)
    );
    Ok(())
}

/// Whether a method only moved to an `impl` block that names its type's lifetime, or leaves it out.
fn is_respelt(line: &str, current: &Listing) -> bool {
    let uses_lifetime = line.replacen("<'a>::", "", 1).contains("'a");
    let others = [line.replacen("<'a>::", "<'_>::", 1), line.replacen("<'_>::", "<'a>::", 1)];
    !uses_lifetime && others.iter().any(|other| current.contains(other))
}

#[test]
fn the_name_of_a_lifetime_matters_only_where_the_signature_uses_it() {
    let current = Listing::from(["fn P<'_>::set(u8)".to_owned(), "fn P<'_>::get() -> &'a u8".to_owned()]);
    assert!(is_respelt("fn P<'a>::set(u8)", &current));
    assert!(!is_respelt("fn P<'a>::set(u16)", &current));
    assert!(!is_respelt("fn P<'a>::get() -> &'a u8", &current));
}

/// Whether a line gave way to one that allows all that it did.
fn is_relaxed(line: &str, current: &Listing) -> bool {
    if let Some((subject, released_items)) = line.split_once(REQUIRES) {
        let prefix = format!("{subject}{REQUIRES}");
        let current_items = current.iter().find_map(|line| line.strip_prefix(&prefix));
        return current_items.is_some_and(|items| names(items).is_subset(&names(released_items)));
    }
    if line.contains("pub struct ") {
        let released = without_private_fields(line);
        if current.iter().any(|other| without_private_fields(other) == released) {
            return true;
        }
    }
    let is_negative_impl = line.starts_with("impl") && line.contains(" !core::");
    let as_const = line.replacen("pub fn ", "pub const fn ", 1).replacen("pub unsafe fn ", "pub const unsafe fn ", 1);
    let as_exhaustive = line.trim_start_matches("#[non_exhaustive] ");
    is_negative_impl || current.contains(&as_const) || current.contains(as_exhaustive)
}

/// Drops the `(_, _)` of a tuple struct with no public field. No program can tell it from a struct with braces.
fn without_private_fields(line: &str) -> String {
    let Some((name, after_name)) = line.split_once("(_") else { return line.to_owned() };
    match after_name.trim_start_matches(", _").strip_prefix(')') {
        Some(bounds) => format!("{name}{bounds}"),
        None => line.to_owned(),
    }
}

fn names(list: &str) -> BTreeSet<&str> {
    list.split(['[', ']', ',', ' ']).filter(|name| !name.is_empty()).collect()
}

/// The released line, and below it the line that took its place, if there is one.
fn describe(line: &str, current: &Listing) -> String {
    match current.iter().find(|other| subject(other) == subject(line)) {
        Some(successor) => format!("{line}\n    is now: {successor}"),
        None => line.to_owned(),
    }
}

/// A line without its attribute and its list of parts.
fn subject(line: &str) -> &str {
    let line = line.trim_start_matches("#[non_exhaustive] ");
    let end = [" { ", "(", REQUIRES].into_iter().filter_map(|start| line.find(start)).min();
    &line[..end.unwrap_or(line.len())]
}
