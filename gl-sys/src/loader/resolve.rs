//! The one rule: an advertised provider, and a valid address under its name.

use alloc::vec::Vec;

use super::Lookup;
use crate::{Address, Advertises, Command, EntryPoint, MissingCommand, Provider};

/// A confirmed command.
#[derive(Clone, Copy, Debug)]
pub struct Resolved {
    address: Address,
    entry_point: EntryPoint,
}

impl Resolved {
    /// The address of the command's function.
    pub fn address(self) -> Address {
        self.address
    }

    /// The provider that was chosen, and the name that was looked up.
    pub fn entry_point(self) -> EntryPoint {
        self.entry_point
    }
}

pub fn command(
    advertiser: &impl Advertises,
    lookup: &mut Lookup,
    command: Command,
) -> Result<Resolved, MissingCommand> {
    let only = family_provider(advertiser, lookup, command);
    let mut invalid = Vec::new();
    // `find_map` runs the nested iterators as plain loops, which `for` does not.
    let found = advertised(advertiser, command).find_map(|entry_point| {
        let symbol = entry_point.symbol();
        if only.is_some_and(|provider| provider != entry_point.provider()) || invalid.contains(&symbol) {
            return None;
        }
        let found = address(lookup, entry_point).map(|address| Resolved { address, entry_point });
        invalid.extend(found.is_none().then_some(symbol));
        found
    });
    found.ok_or_else(|| MissingCommand::new(command, invalid))
}

/// Where a family has several names to choose from, the provider that all its members take: the first that is
/// complete, or else the first.
fn family_provider(advertiser: &impl Advertises, lookup: &mut Lookup, command: Command) -> Option<Provider> {
    if command.family().len() == 0 {
        return None;
    }
    let first = advertised(advertiser, command).next()?;
    if advertised(advertiser, command).all(|other| other.symbol() == first.symbol()) {
        return None;
    }
    let complete = advertised(advertiser, command).map(EntryPoint::provider).find(|&provider| {
        command.family().all(|member| {
            let entry_point = advertised(advertiser, member).find(|entry_point| entry_point.provider() == provider);
            entry_point.and_then(|entry_point| address(lookup, entry_point)).is_some()
        })
    });
    Some(complete.unwrap_or(first.provider()))
}

fn advertised(advertiser: &impl Advertises, command: Command) -> impl Iterator<Item = EntryPoint> {
    command.entry_points().filter(|entry_point| entry_point.is_advertised_by(advertiser))
}

fn address(lookup: &mut Lookup, entry_point: EntryPoint) -> Option<Address> {
    Address::new(lookup(entry_point.symbol().c_name()))
}
