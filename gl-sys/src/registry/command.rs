use core::ffi::CStr;
use core::fmt;

use super::records::{Record, Source};
use super::{Provider, RegistryId};
use crate::Advertises;

/// A command of the registry. [`gl::commands`](crate::gl::commands) has a constant for each.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Command(pub(crate) RegistryId, pub(crate) u16);

impl Command {
    /// Finds a command by its C name, such as `glClear`.
    pub fn from_name(name: &str) -> Option<Self> {
        RegistryId::ALL.iter().find_map(|&registry| {
            let index = registry.get().commands.binary_search_by_key(&name.as_bytes(), |record| record.name.to_bytes());
            Some(Self(registry, index.ok()? as u16))
        })
    }

    /// Every command of OpenGL and OpenGL ES, sorted by name.
    pub fn all() -> impl ExactSizeIterator<Item = Self> {
        (0..RegistryId::Gl.get().commands.len() as u16).map(|index| Self(RegistryId::Gl, index))
    }

    /// The C name of the command, such as `glClear`.
    pub fn name(self) -> &'static str {
        self.c_name().to_str().unwrap_or_default()
    }

    /// Every way to get this command, in the order of trying: under its own name, then under its aliases.
    pub fn entry_points(self) -> impl Iterator<Item = EntryPoint> + Clone {
        let aliases = self.group(self.record().aliases).filter(move |alias| *alias != self);
        let inherited = aliases.flat_map(Self::own_entry_points).filter(|entry| entry.source.serves_aliases);
        self.own_entry_points().chain(inherited)
    }

    pub(crate) fn c_name(self) -> &'static CStr {
        self.record().name
    }

    /// The commands that must share a provider with this one. Empty for most.
    pub(crate) fn family(self) -> impl ExactSizeIterator<Item = Self> + Clone {
        self.group(self.record().family)
    }

    fn own_entry_points(self) -> impl Iterator<Item = EntryPoint> + Clone {
        let sources = self.0.get().sources[usize::from(self.record().sources)];
        sources.iter().map(move |source| EntryPoint { symbol: self, source })
    }

    fn group(self, row: u16) -> impl ExactSizeIterator<Item = Self> + Clone {
        self.0.get().groups[usize::from(row)].iter().map(move |&index| Self(self.0, index))
    }

    fn record(self) -> &'static Record {
        &self.0.get().commands[usize::from(self.1)]
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Command {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// One way to get a [`Command`]: a provider, and the name to look up under it.
#[derive(Clone, Copy, Debug)]
pub struct EntryPoint {
    symbol: Command,
    source: &'static Source,
}

impl EntryPoint {
    /// The name to look up, which may be an alias of the command that was asked for.
    pub fn symbol(self) -> Command {
        self.symbol
    }

    /// The version or extension that defines the name.
    pub fn provider(self) -> Provider {
        self.source.provider
    }

    /// One of these must be advertised beside the provider, unless there are none.
    pub fn conditions(self) -> &'static [Provider] {
        self.source.beside
    }

    /// Whether a context or display advertises the provider, and meets the conditions.
    pub fn is_advertised_by(self, advertiser: &(impl Advertises + ?Sized)) -> bool {
        let conditions = self.conditions();
        advertiser.advertises(self.provider())
            && (conditions.is_empty() || conditions.iter().any(|&condition| advertiser.advertises(condition)))
    }
}

/// The provider and its conditions, as in `GL_EXT_draw_elements_base_vertex (with OpenGL ES 3.0)`.
impl fmt::Display for EntryPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.provider())?;
        // Every desktop or ES 2 context meets these, so they would only be noise.
        let is_only_an_api = |condition: &Provider| match condition {
            Provider::Gl(version) => version.major == 1,
            Provider::Gles(version) => version.major <= 2,
            _ => false,
        };
        if self.conditions().iter().all(is_only_an_api) {
            return Ok(());
        }
        f.write_str(" (with ")?;
        crate::error::write_alternatives(f, self.conditions())?;
        f.write_str(")")
    }
}
