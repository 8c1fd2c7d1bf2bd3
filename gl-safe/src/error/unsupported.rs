use std::fmt;

use gl_sys::{Description, MissingCommand, Provider};

use crate::catalog::{Emulation, Feature, WebGl, Workaround};
use crate::format::{Format, FormatUse};
use crate::prose::prose_list;

/// A feature that the context lacks, with what would provide it.
///
/// ```text
/// compute shaders need OpenGL 4.3, OpenGL ES 3.1 or GL_ARB_compute_shader; this context is OpenGL 4.1 core on llvmpipe (emulating macos)
/// ```
#[derive(Clone, Debug)]
pub struct Unsupported(Box<Inner>);

#[derive(Clone, Debug)]
struct Inner {
    feature: Feature,
    /// The part of `feature` that is lacking: a format can need several features.
    cause: Feature,
    missing: Vec<MissingCommand>,
    context: String,
    is_hidden: bool,
    is_webgl: bool,
    avoided_by: Option<Workaround>,
    nearest_format: Option<Format>,
}

impl Unsupported {
    pub(crate) fn new(
        (feature, cause): (Feature, Feature),
        missing: Vec<MissingCommand>,
        description: &Description,
        emulation: &Emulation,
    ) -> Self {
        let emulating = if emulation.is_empty() { String::new() } else { format!(" (emulating {emulation})") };
        let is_hidden = emulation.hides(cause);
        let is_webgl = WebGl::of(description, emulation).is_some();
        let context = format!("{description}{emulating}");
        Self(Box::new(Inner {
            feature,
            cause,
            missing,
            context,
            is_hidden,
            is_webgl,
            avoided_by: None,
            nearest_format: None,
        }))
    }

    pub(crate) fn avoided_by(mut self, workaround: Option<Workaround>) -> Self {
        self.0.avoided_by = workaround;
        self
    }

    pub(crate) fn suggesting(mut self, nearest_format: Option<Format>) -> Self {
        self.0.nearest_format = nearest_format;
        self
    }

    /// For a [`Feature::Format`], the most similar format that this context allows for the same use.
    pub fn nearest_format(&self) -> Option<Format> {
        self.0.nearest_format
    }

    /// The feature that the context lacks.
    pub fn feature(&self) -> Feature {
        self.0.feature
    }

    /// The versions and extensions that would provide the feature: all of any one of these lists. A table's are in its
    /// [`missing_commands`](Self::missing_commands).
    pub fn alternatives(&self) -> &'static [&'static [Provider]] {
        self.0.cause.alternatives()
    }

    /// The commands that could not be confirmed, although the feature is advertised.
    pub fn missing_commands(&self) -> &[MissingCommand] {
        &self.0.missing
    }

    /// A description of the context, such as `OpenGL 4.1 core on llvmpipe (emulating macos)`.
    pub fn context_description(&self) -> &str {
        &self.0.context
    }

    /// The message without its subject and without the context, such as `needs OpenGL 4.3 or OpenGL ES 3.1`.
    pub fn reason(&self) -> String {
        format!("needs {}", self.needs())
    }

    fn needs(&self) -> String {
        let alternatives = self.alternatives().iter().map(|all| prose_list(*all, "with"));
        let missing = || self.0.missing.iter().map(ToString::to_string).collect::<Vec<_>>().join("; ");
        if let Some(workaround) = self.0.avoided_by {
            return format!(
                "another driver, since they are faulty on {} ({})",
                workaround.affects(),
                workaround.name()
            );
        }
        match self.0.cause {
            Feature::Table(_) => format!("more than there is: {}", missing()),
            Feature::Format(format, usage) if !self.0.is_hidden && format.needs(usage).is_some() => {
                "a driver that allows them".to_owned()
            }
            cause if self.0.is_webgl && !self.0.is_hidden && self.0.missing.is_empty() => WebGl::needs(cause),
            Feature::Extension(extension) => extension.to_string(),
            _ if self.alternatives().is_empty() && self.0.is_hidden => "what the emulation hides".to_owned(),
            _ if self.alternatives().is_empty() => "something that no version of OpenGL offers".to_owned(),
            _ if self.0.is_hidden => format!("{}, and the emulation hides this", prose_list(alternatives, "or")),
            // A browser has every address. Saying so keeps the names of all commands out of its module.
            _ if cfg!(all(target_family = "wasm", target_os = "unknown")) || self.0.missing.is_empty() => {
                prose_list(alternatives, "or")
            }
            _ => format!(
                "{}, but the driver has no address for {}",
                prose_list(alternatives, "or"),
                self.missing_names()
            ),
        }
    }

    fn missing_names(&self) -> String {
        let names = self.0.missing.iter().flat_map(|missing| match missing.invalid_symbols() {
            [] => vec![missing.command()],
            symbols => symbols.to_vec(),
        });
        prose_list(names, "or")
    }
}

impl fmt::Display for Unsupported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} need {}; this context is {}", self.0.feature, self.needs(), self.0.context)?;
        if let Some(nearest) = self.0.nearest_format {
            write!(f, "; the nearest format that works is {nearest}")?;
        }
        match self.0.feature {
            Feature::Format(_, FormatUse::Filter) => f.write_str("; `Sampler::nearest` needs no filter"),
            _ => Ok(()),
        }
    }
}

impl std::error::Error for Unsupported {}
