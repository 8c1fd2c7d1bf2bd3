//! What one context can do.

mod limits;
mod settings;
mod status;
#[cfg_attr(all(target_family = "wasm", target_os = "unknown"), path = "support_webgl.rs")]
mod support;
mod targets;

use std::fmt;
use std::sync::Arc;

use gl_sys::platform::SharedLookup;
use gl_sys::{Description, Loader, Mask, MissingCommand, Provider, WindowSystem};

pub use limits::Limits;
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub(crate) use support::constant_table;
pub(crate) use support::{ConfirmedTable, Support};

use crate::catalog::{Backend, Emulation, Feature, FeatureTable, Id, WebGl, Workaround, Workarounds};
use crate::error::{Error, Unsupported};
use crate::format::{Format, FormatUse};
use status::{Status, first_advertised};

/// A snapshot of what one context is and can do. It outlives the context, and can be sent to other threads.
///
/// ```
/// use gl_safe::{Context, Feature, Preset};
///
/// let gl = Context::builder().emulate(Preset::MacOs).headless()?;
/// let capabilities = gl.capabilities().clone();
/// drop(gl);
/// assert!(capabilities.supports(Feature::Tessellation));
/// assert!(!capabilities.supports(Feature::Compute));
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone)]
pub struct Capabilities {
    description: Description,
    emulation: Emulation,
    limits: Limits,
    backend: Option<Backend>,
    window_system: Option<WindowSystem>,
    support: Arc<Support>,
    /// Without the emulation. Memory safety rests on the state that the driver really has, whatever is pretended.
    driver_support: Arc<Support>,
    driver_description: Description,
    workarounds: Workarounds,
    webgl: Option<WebGl>,
    is_emulating: bool,
    refused_targets: Vec<Format>,
}

impl Capabilities {
    /// Resolves the list, and gives the loader back with the emulation's mask on it.
    ///
    /// # Safety
    ///
    /// The loader's context is current, and `shared_lookup` is that context's too.
    pub(crate) unsafe fn confirm(
        mut loader: Loader<'static>,
        shared_lookup: Option<SharedLookup>,
        (emulation, mask): (Emulation, Mask),
        backend: Option<Backend>,
        window_system: Option<WindowSystem>,
    ) -> Result<(Self, Loader<'static>), Error> {
        emulation.check(loader.description())?;
        let driver_description = loader.description().clone();
        let workarounds = Workarounds::of(&driver_description);
        let driver_support =
            Arc::new(Support::confirm(&mut loader, shared_lookup.as_ref(), &|_, providers, _| providers));
        let is_emulating = !emulation.is_empty() || mask != Mask::new();
        if is_emulating {
            loader = loader.masked(&mask).masked(&emulation.mask());
        }
        let webgl = WebGl::of(loader.description(), &emulation);
        let hides_faults = workarounds.iter().any(|workaround| !workaround.hidden_features().is_empty());
        let support = if is_emulating || hides_faults || webgl.is_some() {
            let shown = |feature, providers, description: &Description| {
                let is_hidden = emulation.hides(feature) || workarounds.hiding(feature).is_some();
                match webgl {
                    _ if is_hidden => None,
                    Some(webgl) => webgl.providers(feature, providers, description),
                    None => providers,
                }
            };
            let mut support = Support::confirm(&mut loader, shared_lookup.as_ref(), &shown);
            emulation.borrowed_features().for_each(|feature| support.borrow(feature, &driver_support));
            Arc::new(support)
        } else {
            Arc::clone(&driver_support)
        };
        // SAFETY: the caller vouches for the context.
        let limits = unsafe { Limits::query(&driver_support, &support, &emulation, webgl) };
        // SAFETY: the caller vouches for the context.
        let refused_targets = unsafe { targets::refused_targets(&driver_support) };
        let description = loader.description().clone();
        Ok((
            Self {
                description,
                emulation,
                limits,
                backend,
                window_system,
                support,
                driver_support,
                driver_description,
                workarounds,
                webgl,
                is_emulating,
                refused_targets,
            },
            loader,
        ))
    }

    /// The API, version, renderer and extensions, as the emulation leaves them.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// What the context pretends to lack.
    pub fn emulation(&self) -> &Emulation {
        &self.emulation
    }

    /// The limits of the context, such as its largest texture.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The back end that made the context, unless it came from a `Host` that uses none that we know.
    pub fn backend(&self) -> Option<Backend> {
        self.backend
    }

    /// The version and extensions of EGL, GLX or WGL, on those back ends.
    pub fn window_system(&self) -> Option<&WindowSystem> {
        self.window_system.as_ref()
    }

    /// Whether the context has a feature. For a [`Feature::Table`], a snapshot knows only whether it is advertised.
    #[must_use]
    pub fn supports(&self, feature: Feature) -> bool {
        self.lacking_part(feature).is_none()
    }

    /// Checks that the context has a feature, and otherwise says what would provide it.
    ///
    /// # Errors
    ///
    /// [`Unsupported`], which says what would provide the feature.
    #[inline]
    pub fn require(&self, feature: Feature) -> Result<(), Unsupported> {
        if self.supports(feature) { Ok(()) } else { Err(self.unsupported(feature)) }
    }

    /// The version or extensions that provide a supported feature here. Formats and tables have none of their own.
    pub fn providers(&self, feature: Feature) -> Option<&'static [Provider]> {
        match feature.id().map(|id| self.support.status(id)) {
            Some(Status::Confirmed(providers)) => Some(providers),
            Some(Status::Absent | Status::Broken(_)) => None,
            None => {
                first_advertised(feature.alternatives(), &self.description).filter(|_| !self.emulation.hides(feature))
            }
        }
    }

    /// The faults of this driver that are stepped around.
    pub fn workarounds(&self) -> impl Iterator<Item = Workaround> + use<> {
        self.workarounds.iter()
    }

    /// Whether reading outside a buffer is certain not to crash.
    pub fn has_robust_access(&self) -> bool {
        self.description.flags().robust_access && self.support.has(Id::Robustness)
    }

    /// The driver's own version, whatever the emulation says.
    pub(crate) fn driver_description(&self) -> &Description {
        &self.driver_description
    }

    #[inline]
    pub(crate) fn support(&self) -> &Support {
        &self.support
    }

    #[inline]
    pub(crate) fn driver_support(&self) -> &Support {
        &self.driver_support
    }

    #[inline(always)]
    pub(crate) fn needs(&self, workaround: Workarounds) -> bool {
        Workarounds::MAY_APPLY && self.workarounds.contains(workaround)
    }

    /// The WebGL whose rules hold, in a browser or under a preset for one.
    #[inline]
    pub(crate) fn webgl(&self) -> Option<WebGl> {
        self.webgl
    }

    /// Whether its version or extensions differ from the driver's.
    pub(crate) fn is_emulating(&self) -> bool {
        self.is_emulating
    }

    /// Whether the driver has an extension that the emulation hides.
    pub fn hides_extension(&self, name: &str) -> bool {
        self.driver_lists(name) && !self.description.extensions().contains_name(name)
    }

    /// Whether the driver has an extension, whatever the emulation hides.
    pub(crate) fn driver_lists(&self, name: &str) -> bool {
        self.driver_description.extensions().contains_name(name)
    }

    #[inline(always)]
    pub(crate) fn table<T: FeatureTable>(&self) -> Result<&T, Error> {
        // A combinator would hide a browser's constant table from a compiler that optimises for size.
        match self.support.table() {
            Some(table) => Ok(table),
            None => Err(self.unsupported(T::FEATURE).into()),
        }
    }

    #[cold]
    pub(crate) fn unsupported(&self, feature: Feature) -> Unsupported {
        let cause = self.lacking_part(feature).unwrap_or(feature);
        let missing = match (cause, cause.id().map(|id| self.support.status(id))) {
            (_, Some(Status::Broken(missing))) => missing.commands().to_vec(),
            (Feature::Table(table), _) => support::lacking_commands(table, &self.description),
            _ => Vec::new(),
        };
        let nearest = match feature {
            Feature::Format(format, usage) => format.nearest(|other| self.supports(Feature::Format(other, usage))),
            _ => None,
        };
        self.unsupported_for(feature, cause, missing).suggesting(nearest)
    }

    pub(crate) fn unsupported_for(
        &self,
        feature: Feature,
        cause: Feature,
        missing: Vec<MissingCommand>,
    ) -> Unsupported {
        Unsupported::new((feature, cause), missing, &self.description, &self.emulation)
            .avoided_by(self.workarounds.hiding(cause))
    }

    /// The feature itself, or what a format needs and lacks.
    fn lacking_part(&self, feature: Feature) -> Option<Feature> {
        if let Some(id) = feature.id() {
            return (!self.support.has(id)).then_some(feature);
        }
        let is_present = match feature {
            _ if self.emulation.hides(feature) => false,
            Feature::Format(format, usage) => match format.needs(usage) {
                Some(mut needs) => {
                    let is_refused = usage == FormatUse::Render && self.refused_targets.contains(&format);
                    let lacking = needs.find(|&need| !self.supports(need));
                    return lacking.or(is_refused.then_some(feature));
                }
                None => false,
            },
            Feature::Table(table) => support::lacking_commands(table, &self.description).is_empty(),
            Feature::Extension(name) => self.description.extensions().contains(name),
            _ => self.providers(feature).is_some(),
        };
        (!is_present).then_some(feature)
    }
}

/// Such as `OpenGL 4.1 core on llvmpipe (emulating macos)`.
impl fmt::Display for Capabilities {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.description)?;
        if self.emulation.is_empty() { Ok(()) } else { write!(f, " (emulating {})", self.emulation) }
    }
}

impl fmt::Debug for Capabilities {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Capabilities")
            .field("description", &format_args!("{}", self.description))
            .field("emulation", &self.emulation)
            .field("backend", &self.backend)
            .finish_non_exhaustive()
    }
}
