use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use crate::description::query_name;
use crate::linked::Linked;
use crate::{Advertises, Command, Extensions};

/// Why a context could not be described, or a table could not be loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// No context is current on this thread.
    NoContext,
    /// The look-up has no address for a command that every version has.
    #[non_exhaustive]
    NoEntryPoint {
        /// `glGetString`, `glGetIntegerv` or `glGetError`.
        command: Command,
    },
    /// `GL_VERSION` is empty, is not UTF-8, or holds no version.
    #[non_exhaustive]
    BadVersion {
        /// The string, with any bad byte replaced.
        text: String,
    },
    /// The context lists more than [`Extensions::MAX_COUNT`] extensions.
    #[non_exhaustive]
    TooManyExtensions {
        /// How many, at least.
        count: usize,
    },
    /// A table needs commands that are not confirmed.
    MissingCommands(MissingCommands),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoContext => f.write_str("no OpenGL context is current on this thread"),
            Self::NoEntryPoint { command } => {
                let command = query_name(*command).to_str().unwrap_or_default();
                write!(f, "the look-up has no address for {command}; is an OpenGL context current on this thread?")
            }
            Self::BadVersion { text } => write!(f, "the driver's GL_VERSION, {text:?}, is not a readable version"),
            Self::TooManyExtensions { count } => {
                write!(f, "the driver lists {count} extensions, and the limit is {}", Extensions::MAX_COUNT)
            }
            Self::MissingCommands(missing) => missing.fmt(f),
        }
    }
}

impl core::error::Error for Error {}

impl From<MissingCommands> for Error {
    fn from(missing: MissingCommands) -> Self {
        Self::MissingCommands(missing)
    }
}

/// A command that is not confirmed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MissingCommand {
    pub(crate) command: Command,
    pub(crate) invalid: Vec<Command>,
    explain: Linked<fn(&Self, &mut fmt::Formatter<'_>) -> fmt::Result>,
}

impl MissingCommand {
    pub(crate) fn new(command: Command, invalid: Vec<Command>) -> Self {
        Self { command, invalid, explain: Linked(Self::explain) }
    }

    /// The error for a command, unless one of its providers is advertised. Nothing is looked up.
    pub fn unadvertised(command: Command, advertiser: &impl Advertises) -> Option<Self> {
        let is_advertised = command.entry_points().any(|entry_point| entry_point.is_advertised_by(advertiser));
        (!is_advertised).then(|| Self::new(command, Vec::new()))
    }

    /// The command that could not be confirmed. Its [`entry_points`](Command::entry_points) say what would provide it.
    pub fn command(&self) -> Command {
        self.command
    }

    /// The names of the command that were advertised, but had no valid address.
    pub fn invalid_symbols(&self) -> &[Command] {
        &self.invalid
    }

    fn explain(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut providers = Vec::new();
        for provider in self.command.entry_points().map(|entry_point| entry_point.to_string()) {
            if !providers.contains(&provider) {
                providers.push(provider);
            }
        }
        write!(f, "{} needs ", self.command)?;
        write_alternatives(f, &providers)?;
        if !self.invalid.is_empty() {
            f.write_str(" (one is advertised, but the driver has no address for ")?;
            write_alternatives(f, &self.invalid)?;
            f.write_str(")")?;
        }
        Ok(())
    }
}

impl fmt::Display for MissingCommand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.explain.0(self, f)
    }
}

impl core::error::Error for MissingCommand {}

/// Every command of a table that is not confirmed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MissingCommands(pub(crate) Vec<MissingCommand>);

impl MissingCommands {
    /// The commands that could not be confirmed, in the table's order. There is at least one.
    pub fn commands(&self) -> &[MissingCommand] {
        &self.0
    }
}

impl fmt::Display for MissingCommands {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, missing) in self.0.iter().enumerate() {
            write!(f, "{}{missing}", if index == 0 { "" } else { "; " })?;
        }
        Ok(())
    }
}

impl core::error::Error for MissingCommands {}

/// `a, b or c`
pub(crate) fn write_alternatives(f: &mut fmt::Formatter<'_>, items: &[impl fmt::Display]) -> fmt::Result {
    for (index, item) in items.iter().enumerate() {
        let separator = match index {
            0 => "",
            _ if index + 1 == items.len() => " or ",
            _ => ", ",
        };
        write!(f, "{separator}{item}")?;
    }
    Ok(())
}
