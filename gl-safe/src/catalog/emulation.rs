use std::fmt;

use gl_sys::{Dialect, Extension, GlslVersion, Mask, Profile};

use super::preset::Target;
use super::{Feature, Preset};

/// What a context pretends to lack: a [`Preset`], and single features and extensions.
///
/// It reads and prints as `GL_SAFE_EMULATE` is written.
///
/// ```
/// use gl_safe::{Emulation, Feature, Preset};
///
/// let emulation = Emulation::from(Preset::MacOs).hide(Feature::Tessellation);
/// assert_eq!("macos,-tessellation".parse::<Emulation>()?, emulation);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Emulation {
    preset: Option<ChosenPreset>,
    features: Vec<Feature>,
    extensions: Vec<String>,
}

/// A preset with its description, so that a program which chooses none links no description.
#[derive(Clone, Copy)]
struct ChosenPreset {
    preset: Preset,
    target: &'static Target,
}

impl From<Preset> for ChosenPreset {
    fn from(preset: Preset) -> Self {
        Self { preset, target: preset.target() }
    }
}

impl PartialEq for ChosenPreset {
    fn eq(&self, other: &Self) -> bool {
        self.preset == other.preset
    }
}

impl Eq for ChosenPreset {}

impl fmt::Debug for ChosenPreset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.preset, f)
    }
}

impl Emulation {
    /// Creates an emulation that hides nothing. Given in code, it also overrides `GL_SAFE_EMULATE`.
    pub fn none() -> Self {
        Self::default()
    }

    /// Hides a feature, whatever provides it.
    pub fn hide(mut self, feature: Feature) -> Self {
        self.features.push(feature);
        self
    }

    /// Hides an extension, given by its full name. A feature that the version provides too stays.
    ///
    /// A name that neither the registry nor the driver knows is an error when the context is made.
    pub fn hide_extension(mut self, name: impl Into<String>) -> Self {
        self.extensions.push(name.into());
        self
    }

    /// The preset that the emulation starts from, if there is one.
    pub fn preset(&self) -> Option<Preset> {
        self.preset.map(|chosen| chosen.preset)
    }

    /// What its preset imitates.
    pub(crate) fn target(&self) -> Option<&'static Target> {
        self.preset.map(|chosen| chosen.target)
    }

    /// Whether the emulation hides nothing.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub(crate) fn with_preset(self, preset: Preset) -> Self {
        Self { preset: Some(preset.into()), ..self }
    }

    pub(crate) fn hidden_extensions(&self) -> &[String] {
        &self.extensions
    }

    pub(crate) fn without_preset(self) -> Self {
        Self { preset: None, ..self }
    }

    pub(crate) fn hides(&self, feature: Feature) -> bool {
        // Mesa's core profile takes the GLSL of GL 2 and 3.0. Nothing says that it must, and Apple's does not.
        let is_core = self.target().is_some_and(|target| target.profile == Some(Profile::Core));
        let is_old_glsl =
            matches!(feature, Feature::Glsl(GlslVersion { dialect: Dialect::Desktop, number: 110 | 120 | 130 }));
        self.features.contains(&feature) || (is_core && is_old_glsl)
    }

    /// What the preset has by extensions that few desktop drivers list, and so takes from the driver's own version.
    pub(crate) fn borrowed_features(&self) -> impl Iterator<Item = Feature> {
        let borrowed = self.target().into_iter().flat_map(|target| target.borrowed);
        let is_kept = |(feature, extension): &&(Feature, Extension)| {
            !self.hides(*feature) && !self.extensions.iter().any(|hidden| hidden == extension.name())
        };
        borrowed.filter(is_kept).map(|(feature, _)| *feature)
    }

    pub(crate) fn mask(&self) -> Mask {
        let base = self.target().map_or_else(Mask::new, |target| {
            Mask::new()
                .max_version(target.version)
                .keep_only(target.extensions.iter().map(|extension| extension.name()))
        });
        self.extensions.iter().fold(base, Mask::hide)
    }
}

impl From<Preset> for Emulation {
    fn from(preset: Preset) -> Self {
        Self::none().with_preset(preset)
    }
}

/// The `Debug` of a feature would link the name of every command, for a table's sake.
fn entry_name(feature: Feature) -> String {
    match feature {
        Feature::Glsl(version) => format!("Glsl({version})"),
        Feature::Format(format, usage) => format!("Format({format:?}, {usage:?})"),
        Feature::Extension(extension) => format!("Extension({extension})"),
        Feature::Table(table) => format!("Table({})", table.name()),
        _ => feature.name().unwrap_or_default().to_owned(),
    }
}

impl fmt::Display for Emulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let features = self.features.iter().map(|feature| format!("-{}", entry_name(*feature)));
        let extensions = self.extensions.iter().map(|name| format!("-{name}"));
        let preset = self.target().map(|target| target.name.to_owned());
        let entries: Vec<_> = preset.into_iter().chain(features).chain(extensions).collect();
        f.write_str(&entries.join(","))
    }
}
