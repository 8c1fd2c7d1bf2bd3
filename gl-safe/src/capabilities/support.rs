//! Which entries of the list a context has, and their commands.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, Ordering};

use gl_sys::platform::SharedLookup;
use gl_sys::{Address, Advertises, Description, Loader, MissingCommands, Provider};

use super::feature::{Alternatives, Gated};
use super::list::Id;
use super::{Emulation, Feature, Workarounds};

pub(super) enum Status<'a> {
    Confirmed(&'static [Provider]),
    /// Not advertised, or hidden.
    Absent,
    Broken(&'a MissingCommands),
}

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
    /// `None` if it is not advertised, or is hidden.
    providers: Option<&'static [Provider]>,
    addresses: OnceLock<Result<Vec<Address>, MissingCommands>>,
}

impl Support {
    /// `shared_lookup` gives what the loader's own would.
    pub(super) fn confirm(
        loader: &mut Loader<'_>,
        shared_lookup: Option<&SharedLookup>,
        emulation: &Emulation,
        workarounds: Workarounds,
    ) -> Self {
        let faulty: Vec<_> = workarounds.iter().flat_map(|workaround| workaround.hidden_features()).collect();
        let hides = |feature| emulation.hides(feature) || faulty.contains(&&feature);
        let mut entries = Vec::with_capacity(Id::ALL.len());
        for &id in Id::ALL {
            let is_hidden = Feature::NAMED.get(id as usize).is_some_and(|(feature, ..)| hides(*feature));
            let providers = first_advertised(id.alternatives(), loader.description()).filter(|_| !is_hidden);
            let is_due = providers.is_some() && (shared_lookup.is_none() || id.commands().is_empty());
            let addresses = if is_due { loader.resolve_all(id.commands()).into() } else { OnceLock::new() };
            entries.push(Entry { providers, addresses });
        }
        let later = shared_lookup.map(|lookup| (loader.description().clone(), SharedLookup::clone(lookup)));
        Self { entries, confirmed: [const { AtomicPtr::new(std::ptr::null_mut()) }; Id::ALL.len()], later }
    }

    #[inline]
    pub fn has(&self, id: Id) -> bool {
        !self.first_address(id).is_null()
    }

    #[inline]
    pub fn table<T: Gated>(&self) -> Option<&T> {
        // SAFETY: a pointer that is not null is to the valid addresses of the entry's commands, which `Gated` says are the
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

pub(super) fn first_advertised(alternatives: Alternatives, description: &Description) -> Option<&'static [Provider]> {
    alternatives.iter().copied().find(|all| all.iter().all(|&provider| description.advertises(provider)))
}
