//! For each feature, something to draw or compute whose result the specification gives.
//!
//! The rendering tests include this folder too, so it uses nothing else of `gl-info`. To add a check, write a function
//! in the file of its area, and list it in that file's `CHECKS`.

mod attributes;
mod beyond_webgl;
mod blending;
mod buffers;
mod capture;
mod compute;
mod debugging;
mod draws;
#[cfg(not(target_family = "wasm"))]
pub mod egl_images;
mod formats;
mod outcome;
mod programs;
mod queries;
mod raster;
mod samplers;
mod samples;
mod stages;
mod targets;
mod textures;
mod tools;
mod unchecked;

use gl_safe::{Context, Feature};

pub use outcome::{Outcome, Status};
use outcome::{Stop, Verdict};

const AREAS: &[&[Check]] = &[
    attributes::CHECKS,
    beyond_webgl::CHECKS,
    blending::CHECKS,
    buffers::CHECKS,
    capture::CHECKS,
    compute::CHECKS,
    debugging::CHECKS,
    draws::CHECKS,
    #[cfg(not(target_family = "wasm"))]
    egl_images::CHECKS,
    formats::CHECKS,
    programs::CHECKS,
    queries::CHECKS,
    raster::CHECKS,
    samplers::CHECKS,
    samples::CHECKS,
    stages::CHECKS,
    targets::CHECKS,
    textures::CHECKS,
    unchecked::CHECKS,
];

/// The way to find out whether one feature works.
pub struct Check {
    feature: Feature,
    body: fn(&Context) -> Verdict,
    /// Why no result can show that the feature works, if that is so.
    unobservable: Option<&'static str>,
}

impl Check {
    const fn new(feature: Feature, body: fn(&Context) -> Verdict) -> Self {
        Self { feature, body, unobservable: None }
    }

    /// A check that can show only that the feature's calls do no harm.
    const fn call_only(feature: Feature, body: fn(&Context) -> Verdict, reason: &'static str) -> Self {
        Self { feature, body, unobservable: Some(reason) }
    }

    /// Runs it whether or not the context claims the feature.
    pub fn run(&self, gl: &Context) -> Outcome {
        // A GL error or a lost context may show only when the work is done.
        let verdict = (self.body)(gl).and_then(|()| Ok(tools::settle(gl)?));
        match (verdict, self.unobservable) {
            (Ok(()), None) => Outcome::new(Status::Ok, ""),
            (Ok(()), Some(reason)) => Outcome::new(Status::Called, reason),
            (Err(stop), _) => stop.outcome(self.feature),
        }
    }
}

/// The checks that are listed for a feature. A test demands exactly one.
pub fn of(feature: Feature) -> impl Iterator<Item = &'static Check> {
    AREAS.iter().copied().flatten().filter(move |check| check.feature == feature)
}

/// Checks a feature. The context should be a new debug context, since others need not send messages.
pub fn run(gl: &Context, feature: Feature) -> Outcome {
    if let Err(missing) = gl.capabilities().require(feature) {
        return Outcome::new(Status::Unclaimed, missing.reason());
    }
    of(feature).next().map_or_else(|| Outcome::new(Status::NotRun, "it has no check"), |check| check.run(gl))
}
