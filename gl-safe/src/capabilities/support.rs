//! Which entries of the list a context has, and their commands.

use std::ops::Deref;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, Ordering};

use gl_sys::platform::SharedLookup;
use gl_sys::{Address, Description, Loader, MissingCommand, MissingCommands, TableInfo};

use super::status::{Providers, Status, first_advertised};
use crate::catalog::{CommandTable, Feature, Id};

/// The list, for one context.
///
/// A look-up takes a microsecond, and most programs use a fraction of the commands. So where the platform can be asked at
/// any time, an entry is resolved when it is first asked for. Elsewhere all are resolved at the start.
pub(crate) struct Support {
    entries: Vec<Entry>,
    /// The first address of each entry that has been confirmed, and otherwise null.
    confirmed: [AtomicPtr<Address>; Id::ALL.len()],
    later: Option<(Description, SharedLookup)>,
}

struct Entry {
    providers: Providers,
    addresses: OnceLock<Result<Vec<Address>, MissingCommands>>,
}

impl Support {
    /// `shared_lookup` gives what the loader's own would. `shown` has the last word on what provides each feature.
    pub(super) fn confirm(
        loader: &mut Loader<'_>,
        shared_lookup: Option<&SharedLookup>,
        shown: &dyn Fn(Feature, Providers, &Description) -> Providers,
    ) -> Self {
        let mut entries = Vec::with_capacity(Id::ALL.len());
        for &id in Id::ALL {
            let mut providers = first_advertised(id.alternatives(), loader.description());
            if let Some(&(feature, ..)) = Feature::NAMED.get(id as usize) {
                providers = shown(feature, providers, loader.description());
            }
            let is_due = providers.is_some() && (shared_lookup.is_none() || id.commands().is_empty());
            let addresses = if is_due { loader.resolve_all(id.commands()).into() } else { OnceLock::new() };
            entries.push(Entry { providers, addresses });
        }
        let later = shared_lookup.map(|lookup| (loader.description().clone(), SharedLookup::clone(lookup)));
        Self { entries, confirmed: [const { AtomicPtr::new(std::ptr::null_mut()) }; Id::ALL.len()], later }
    }

    /// Takes a feature as the driver has it, whatever the mask has left of its providers.
    pub(super) fn borrow(&mut self, feature: Feature, driver: &Self) {
        let Some(id) = feature.id().filter(|id| !self.has(*id)) else { return };
        let addresses = driver.resolve(id).cloned().map_or_else(OnceLock::new, OnceLock::from);
        self.entries[id as usize] = Entry { providers: driver.entries[id as usize].providers, addresses };
    }

    #[inline]
    pub fn has(&self, id: Id) -> bool {
        !self.first_address(id).is_null()
    }

    #[inline]
    pub fn table<T: CommandTable>(&self) -> Option<&T> {
        // SAFETY: a pointer that is not null is to the valid addresses of the entry's commands, which `CommandTable` says are the
        // fields of `T`. They stay as they are for as long as `self` lives.
        unsafe { self.first_address(T::ID).cast::<T>().as_ref() }
    }

    pub(super) fn status(&self, id: Id) -> Status<'_> {
        match self.entries[id as usize].providers.zip(self.resolve(id)) {
            Some((providers, Ok(_))) => Status::Confirmed(providers),
            Some((_, Err(missing))) => Status::Broken(missing),
            None => Status::Absent,
        }
    }

    #[inline(always)]
    fn first_address(&self, id: Id) -> *const Address {
        let known = self.confirmed[id as usize].load(Ordering::Acquire);
        if known.is_null() { self.try_to_confirm(id) } else { known }
    }

    #[cold]
    fn try_to_confirm(&self, id: Id) -> *const Address {
        let Some(Ok(addresses)) = self.resolve(id) else { return std::ptr::null() };
        self.confirmed[id as usize].store(addresses.as_ptr().cast_mut(), Ordering::Release);
        addresses.as_ptr()
    }

    /// `None` for an entry that is absent.
    #[inline]
    fn resolve(&self, id: Id) -> Option<&Result<Vec<Address>, MissingCommands>> {
        let entry = &self.entries[id as usize];
        entry.providers?;
        let Some((description, lookup)) = &self.later else { return entry.addresses.get() };
        Some(entry.addresses.get_or_init(|| {
            // SAFETY: `confirm` took both from one context, and the look-up can be asked at any time.
            let mut loader = unsafe { Loader::with_description(description.clone(), &**lookup) };
            loader.resolve_all(id.commands())
        }))
    }
}

/// A table that has been confirmed, for a field.
pub(crate) struct ConfirmedTable<'a, T>(&'a T);

impl<T> Clone for ConfirmedTable<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for ConfirmedTable<'_, T> {}

impl<'a, T> ConfirmedTable<'a, T> {
    pub fn new(table: &'a T) -> Self {
        Self(table)
    }
}

impl<T> Deref for ConfirmedTable<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        self.0
    }
}

/// The commands of a user's table that the context does not advertise.
pub(super) fn lacking_commands(table: &TableInfo, description: &Description) -> Vec<MissingCommand> {
    table.commands().iter().filter_map(|&command| MissingCommand::unadvertised(command, description)).collect()
}
