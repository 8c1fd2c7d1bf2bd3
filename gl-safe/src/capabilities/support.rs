use gl_sys::{Advertises, Description, Loader, MissingCommands, Provider};

use super::feature::{Alternatives, Gated};
use super::list::{Id, Tables};
use super::{Emulation, Feature, Workarounds};

pub(super) enum Status {
    Confirmed(&'static [Provider]),
    /// Not advertised, or hidden.
    Absent,
    Broken(MissingCommands),
}

/// The list, resolved once for one context.
pub(crate) struct Support {
    statuses: Vec<Status>,
    tables: Tables,
}

impl Support {
    pub(super) fn confirm(loader: &mut Loader<'_>, emulation: &Emulation, workarounds: Workarounds) -> Self {
        let mut tables = Tables::default();
        let faulty: Vec<_> = workarounds.iter().flat_map(|workaround| workaround.hidden_features()).collect();
        let hides = |feature| emulation.hides(feature) || faulty.contains(&&feature);
        let status = |&id: &Id| {
            let is_hidden = Feature::NAMED.get(id as usize).is_some_and(|(feature, ..)| hides(*feature));
            match first_advertised(id.alternatives(), loader.description()).filter(|_| !is_hidden) {
                Some(providers) => {
                    tables.load(id, loader).map_or_else(Status::Broken, |()| Status::Confirmed(providers))
                }
                None => Status::Absent,
            }
        };
        Self { statuses: Id::ALL.iter().map(status).collect(), tables }
    }

    #[inline]
    pub fn has(&self, id: Id) -> bool {
        matches!(self.status(id), Status::Confirmed(_))
    }

    #[inline]
    pub fn table<T: Gated>(&self) -> Option<&T> {
        T::of(&self.tables)
    }

    #[inline]
    pub(super) fn status(&self, id: Id) -> &Status {
        &self.statuses[id as usize]
    }
}

pub(super) fn first_advertised(alternatives: Alternatives, description: &Description) -> Option<&'static [Provider]> {
    alternatives.iter().copied().find(|all| all.iter().all(|&provider| description.advertises(provider)))
}
