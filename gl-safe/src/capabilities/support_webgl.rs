//! Which entries of the list a browser's context has, and their commands. In WebAssembly this file is `support`.
//!
//! The commands are our own functions, so each table is a constant, and so is whether any browser can have an entry. A module
//! then links only the commands that it calls, and no code for what only a desktop has.

use std::marker::PhantomData;
use std::ops::Deref;

use gl_sys::platform::{SharedLookup, WebGl};
use gl_sys::{Description, Loader, MissingCommand, TableInfo};

use super::status::{Providers, Status, first_advertised};
use crate::catalog::{CommandTable, Feature, Id};

/// For each entry, whether we have all its commands and a browser may advertise it.
const IS_POSSIBLE: [bool; Id::ALL.len()] = {
    let mut is_possible = [false; Id::ALL.len()];
    let mut index = 0;
    while index < is_possible.len() {
        is_possible[index] = has_commands(Id::ALL[index]) && may_be_advertised(Id::ALL[index]);
        index += 1;
    }
    is_possible
};

/// The list, for one context.
pub(crate) struct Support(Vec<Providers>);

impl Support {
    /// `shown` has the last word on what provides each feature.
    pub(super) fn confirm(
        loader: &mut Loader<'_>,
        _shared_lookup: Option<&SharedLookup>,
        shown: &dyn Fn(Feature, Providers, &Description) -> Providers,
    ) -> Self {
        let description = loader.description();
        let providers_of = |&id: &Id| {
            let advertised = first_advertised(id.alternatives(), description);
            let feature = Feature::NAMED.get(id as usize);
            let providers = feature.map_or(advertised, |&(feature, ..)| shown(feature, advertised, description));
            providers.filter(|_| IS_POSSIBLE[id as usize])
        };
        Self(Id::ALL.iter().map(providers_of).collect())
    }

    /// Takes a feature as the driver has it, whatever the mask has left of its providers.
    pub(super) fn borrow(&mut self, feature: Feature, driver: &Self) {
        if let Some(id) = feature.id().filter(|id| !self.has(*id)) {
            self.0[id as usize] = driver.0[id as usize];
        }
    }

    #[inline(always)]
    pub fn has(&self, id: Id) -> bool {
        IS_POSSIBLE[id as usize] && self.is_provided(id)
    }

    #[inline(always)]
    pub fn table<T: CommandTable>(&self) -> Option<&T> {
        if self.has(T::ID) { Some(constant_table()) } else { None }
    }

    pub(super) fn status(&self, id: Id) -> Status<'_> {
        self.0[id as usize].map_or(Status::Absent, Status::Confirmed)
    }

    #[inline]
    fn is_provided(&self, id: Id) -> bool {
        matches!(self.0.get(id as usize), Some(Some(_)))
    }
}

/// A table that has been confirmed, for a field. It stays a constant, so that its calls are direct.
pub(crate) struct ConfirmedTable<'a, T>(PhantomData<&'a T>);

impl<T> Clone for ConfirmedTable<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for ConfirmedTable<'_, T> {}

impl<'a, T> ConfirmedTable<'a, T> {
    pub fn new(_table: &'a T) -> Self {
        Self(PhantomData)
    }
}

impl<T: CommandTable> Deref for ConfirmedTable<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        constant_table()
    }
}

/// A table that some browser can have, whether or not this context does.
#[inline(always)]
pub(crate) fn constant_table<T: CommandTable>() -> &'static T {
    assert!(IS_POSSIBLE[T::ID as usize]);
    // SAFETY: no address of an entry that is possible is `None`, and `CommandTable` says that they are the fields of `T`.
    unsafe { &*T::IN_WEBGL.as_ptr().cast::<T>() }
}

/// The commands of a user's table that the context lacks.
pub(super) fn lacking_commands(table: &TableInfo, description: &Description) -> Vec<MissingCommand> {
    WebGl::missing_commands(table, description)
}

const fn has_commands(id: Id) -> bool {
    let mut commands = id.commands();
    while let [command, rest @ ..] = commands
        && WebGl::address(*command).is_some()
    {
        commands = rest;
    }
    commands.is_empty()
}

const fn may_be_advertised(id: Id) -> bool {
    let mut alternatives = id.alternatives();
    while let [alternative, others @ ..] = alternatives {
        let mut providers = *alternative;
        while let [provider, rest @ ..] = providers
            && WebGl::may_advertise(*provider)
        {
            providers = rest;
        }
        if providers.is_empty() {
            return true;
        }
        alternatives = others;
    }
    false
}
