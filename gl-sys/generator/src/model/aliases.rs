//! Which names are one command.

use std::collections::BTreeMap;

use super::vendor_rank;
use crate::exceptions::{ADDED_ALIASES, FAMILIES, UNALIASED_TYPE};
use crate::parse::Command;

/// For each name that has aliases, all names of its command, best first.
pub fn groups(commands: &[Command]) -> BTreeMap<String, Vec<String>> {
    let eligible: BTreeMap<_, _> =
        commands.iter().filter(|command| can_be_alias(command)).map(|command| (&*command.name, command)).collect();

    let mut by_main_name = BTreeMap::<_, Vec<_>>::new();
    for command in eligible.values() {
        if let Some(main) = main_name(command).filter(|main| eligible.contains_key(main)) {
            by_main_name.entry(main).or_default().push(command.name.clone());
        }
    }

    let mut groups = BTreeMap::new();
    for (main, mut names) in by_main_name {
        names.sort_by_key(|name| vendor_rank(|tag| name.ends_with(tag)));
        names.insert(0, main.to_owned());
        groups.extend(names.iter().map(|name| (name.clone(), names.clone())));
    }
    groups
}

pub fn family(aliases: &[String]) -> &'static [&'static str] {
    let includes_it = |family: &&[&str]| aliases.iter().any(|name| family.contains(&name.as_str()));
    FAMILIES.iter().copied().find(includes_it).unwrap_or_default()
}

fn main_name(command: &Command) -> Option<&str> {
    let added = ADDED_ALIASES
        .iter()
        .find_map(|(suffix, names)| command.name.strip_suffix(suffix).filter(|unsuffixed| names.contains(unsuffixed)));
    command.alias.as_deref().or(added)
}

fn can_be_alias(command: &Command) -> bool {
    let parameters = command.signature.parameters.iter().map(|parameter| &parameter.c_type);
    parameters.chain([&command.signature.result]).all(|c_type| c_type.base() != UNALIASED_TYPE)
}
