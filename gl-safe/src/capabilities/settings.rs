//! Reading back ends, features, presets and emulations from text.

use std::str::FromStr;

use gl_sys::{Description, Extension};

use crate::catalog::{Backend, Emulation, Feature, Preset};
use crate::error::Error;
use crate::prose::prose_list;

/// Reads a [`name`](Backend::name).
impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.into_iter().find(|backend| backend.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            let backends = prose_list(Self::ALL.map(Self::name), "and");
            invalid_setting("a back end", name, format!("the back ends are {backends}"))
        })
    }
}

/// Reads a [`name`](Feature::name).
impl FromStr for Feature {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let wanted = name.replace('-', "_");
        let is_wanted = |feature: &Self| feature.name().is_some_and(|known| known.eq_ignore_ascii_case(&wanted));
        Self::all().find(is_wanted).ok_or_else(|| {
            let features = prose_list(Self::all().filter_map(Self::name), "and");
            invalid_setting("a feature", name, format!("the features are {features}"))
        })
    }
}

/// Reads a [`name`](Preset::name).
impl FromStr for Preset {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::all_with_devices().find(|preset| preset.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            let presets = prose_list(Self::all_with_devices(), "and");
            invalid_setting("a preset", name, format!("the presets are {presets}"))
        })
    }
}

/// Reads a value of `GL_SAFE_EMULATE`.
impl FromStr for Emulation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut entries = text.split(',').map(str::trim).filter(|entry| !entry.is_empty());
        entries.try_fold(Self::none(), Self::with_entry)
    }
}

impl Emulation {
    /// A mistyped entry must not be ignored, or the test that it was for would pass untested.
    pub(super) fn check(&self, driver: &Description) -> Result<(), Error> {
        let is_unknown =
            |name: &&String| Extension::from_name(name).is_none() && !driver.extensions().contains_name(name);
        if let Some(name) = self.hidden_extensions().iter().find(is_unknown) {
            let expected = "neither the registry nor the driver has an extension of that name";
            return Err(invalid_entry(&format!("-{name}"), expected.into()));
        }
        match self.target() {
            Some(target) if target.api != driver.api() => {
                let expected = format!("that preset needs {}, and the context is {driver}", target.api);
                Err(invalid_entry(target.name, expected))
            }
            _ => Ok(()),
        }
    }

    fn with_entry(self, entry: &str) -> Result<Self, Error> {
        if let Some(name) = entry.strip_prefix('-') {
            if name.starts_with("GL_") {
                return Ok(self.hide_extension(name));
            }
            let Ok(feature) = name.parse() else {
                let features = prose_list(Feature::all().filter_map(Feature::name), "or");
                let expected = format!("after `-` comes an extension such as GL_KHR_debug, or one of {features}");
                return Err(invalid_entry(entry, expected));
            };
            return Ok(self.hide(feature));
        }
        let Ok(preset) = entry.parse() else {
            let presets = prose_list(Preset::all_with_devices(), "and");
            let expected = format!("the presets are {presets}, and `-NAME` hides a feature or an extension");
            return Err(invalid_entry(entry, expected));
        };
        match self.preset() {
            None => Ok(self.with_preset(preset)),
            Some(first) => Err(invalid_entry(entry, format!("there is a preset already, {first}"))),
        }
    }
}

fn invalid_entry(entry: &str, expected: String) -> Error {
    invalid_setting("an emulation", entry, expected)
}

fn invalid_setting(setting: &'static str, value: &str, expected: String) -> Error {
    Error::InvalidSetting { setting, value: value.into(), expected: expected.into() }
}
