//! The checks of `gl-info --self-test`, which must find each known bug of a driver and nothing else.

#[path = "../../gl-safe/src/bin/gl-info/self_test/checks/mod.rs"]
pub mod checks;

use checks::{Outcome, Status};
use gl_safe::*;

use crate::support::*;

/// A wrong row that some renderers give.
struct KnownBug {
    feature: Feature,
    releases: &'static [Release],
    /// What the row's detail starts with.
    symptom: &'static str,
    /// Whether a context of such a renderer can show it.
    shows_on: fn(&Context) -> bool,
}

impl KnownBug {
    const fn new(feature: Feature, releases: &'static [Release], symptom: &'static str) -> Self {
        Self { feature, releases, symptom, shows_on: |_| true }
    }

    fn affects(&self, gl: &Context, outcome: &Outcome) -> bool {
        match Affected::of(gl, self.releases) {
            Affected::Yes => (self.shows_on)(gl),
            Affected::Perhaps => outcome.status == Status::Wrong,
            Affected::No => false,
        }
    }
}

/// The table of `docs/architecture.md`.
const KNOWN_BUGS: &[KnownBug] = &[
    KnownBug::new(
        Feature::Tessellation,
        &[LLVMPIPE_22_3, LLVMPIPE_26_2, ZINK_22_3, ZINK_26_2, ANGLE_2_1],
        "a draw of more than 65,536 vertices: found \"###############",
    ),
    KnownBug::new(Feature::DesktopRasterization, &[ZINK_22_3], "a covered centre with multisampling off: found [128,"),
    KnownBug::new(
        Feature::Framebuffers,
        &[ZINK_22_3],
        r#"a clear of an area that a flush parts from a draw: found ".."#,
    ),
    KnownBug::new(Feature::PrimitiveQueries, &[SOFTPIPE_22_3], "the primitives of two triangles: found 0,"),
    KnownBug::new(Feature::PipelineStatistics, &[SOFTPIPE_22_3], "the primitives of two triangles: found 1,"),
    KnownBug::new(Feature::TextureViews, &[SOFTPIPE_22_3], "a view of several layers: found [[0, 255, 0, 255]]"),
    KnownBug::new(Feature::IndirectDraws, &[ANGLE_2_1], r#"a command of indices: found "..#.....""#),
    KnownBug {
        shows_on: |gl| has(gl, MODERN),
        ..KnownBug::new(Feature::BaseInstance, &[ANGLE_2_1], "gl_InstanceID, which must not count the base")
    },
    KnownBug {
        shows_on: |gl| !has(gl, MODERN),
        ..KnownBug::new(Feature::DepthComparison, &[ANGLE_2_1], "the driver raised GL error 0x0500")
    },
];

/// The claimed features that a driver of the matrix cannot check, so that a fault cannot turn a check into a skip.
fn may_not_run(driver: &str) -> &'static [Feature] {
    use Feature::*;
    match driver {
        "softpipe" => &[LongUniforms, SampleMask, SamplePositions, Multisampling],
        "osmesa" => &[EglImages],
        "gl21" => &[FloatBlending, HalfFiltering, FloatFiltering, InstanceOnlyInputs],
        "gles2" => &[InstanceOnlyInputs],
        "angle20" => &[DualSourceBlending, AdvancedBlending, CoherentBlending, FloatBlending],
        // Their results can only be awaited there, as `awaiting.rs` does.
        "chromium2" | "chromium1" | "webgl2" => {
            &[Queries, OcclusionQueries, ConservativeQueries, TimerQueries, GpuClock, Fences]
        }
        _ => &[],
    }
}

fn is_expected(gl: &Context, feature: Feature, outcome: &Outcome) -> bool {
    if !gl.supports(feature) {
        return outcome.status == Status::Unclaimed;
    }
    if let Some(bug) = KNOWN_BUGS.iter().find(|bug| bug.feature == feature && bug.affects(gl, outcome)) {
        println!("expected failure: the self-test of {feature}, which gave {}", outcome.detail);
        return outcome.status == Status::Wrong && outcome.detail.starts_with(bug.symptom);
    }
    match outcome.status {
        Status::Ok | Status::Called => true,
        // Mesa has no binary format where its disk cache is off.
        Status::NotRun if feature == Feature::ProgramBinaries => true,
        // Outside the matrix the driver may be any.
        Status::NotRun => setting("GL_TEST_DRIVER").is_none_or(|driver| may_not_run(&driver).contains(&feature)),
        Status::Wrong | Status::Unclaimed => false,
    }
}

// A browser has no EGL.
#[cfg(not(target_family = "wasm"))]
#[test]
fn each_feature_has_exactly_one_check() {
    let amiss: Vec<_> = Feature::all().filter(|feature| checks::of(*feature).count() != 1).collect();
    assert!(amiss.is_empty(), "{amiss:?} must be listed once in gl-safe/src/bin/gl-info/self_test/checks");
}

#[test]
fn each_claimed_feature_gives_its_result_or_its_known_wrong_one() {
    let mut surprises = String::new();
    for feature in Feature::all() {
        let gl = context();
        let outcome = checks::run(&gl, feature);
        let faults = gl.take_faults();
        let has_hidden_faults = outcome.status != Status::Wrong && !faults.is_empty();
        if !is_expected(&gl, feature, &outcome) || has_hidden_faults {
            surprises += &format!("\n  {feature:?}: {outcome:?} {faults:?}");
        }
        gl.assert_no_live_objects();
    }
    assert!(surprises.is_empty(), "these rows are not as listed:{surprises}");
}

/// Features whose checks pass without them. The library has another way for most, and Mesa's compiler takes the
/// built-in varyings of the compatibility profile everywhere.
const DISPENSABLE: &[Feature] = &[
    Feature::CompatibilityProfile,
    Feature::Invalidation,
    Feature::MultiDrawIndirect,
    Feature::ParallelCompilation,
    Feature::RgFormats,
    Feature::Robustness,
];

/// This also shows that each check uses the feature that it is listed for.
#[test]
fn the_check_of_a_missing_feature_is_refused_by_the_library_or_the_compiler() {
    let gl = context();
    let mut surprises = String::new();
    for feature in Feature::all().filter(|feature| !DISPENSABLE.contains(feature)) {
        let Err(missing) = gl.require(feature) else { continue };
        for check in checks::of(feature) {
            let outcome = check.run(&gl);
            let is_unsupported = outcome.status == Status::NotRun || outcome.detail == missing.to_string();
            let is_bad_glsl = ["did not compile", "did not link"].iter().any(|words| outcome.detail.contains(words));
            if !is_unsupported && !is_bad_glsl {
                surprises += &format!("\n  {feature:?}: {outcome:?}");
            }
        }
    }
    assert!(surprises.is_empty(), "these were not refused:{surprises}");
}
