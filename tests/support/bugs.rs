//! Known faults of the drivers of the matrix, by version.

use std::fmt::Debug;

use gl_safe::Context;

/// One version of one renderer.
#[derive(Clone, Copy)]
pub struct Release {
    /// What `GL_RENDERER` starts with.
    renderer: &'static str,
    /// What `GL_VERSION` contains.
    version: &'static str,
}

pub const LLVMPIPE_22_3: Release = Release { renderer: "llvmpipe", version: "Mesa 22.3." };
pub const LLVMPIPE_26_2: Release = Release { renderer: "llvmpipe", version: "Mesa 26.2." };
pub const SOFTPIPE_22_3: Release = Release { renderer: "softpipe", version: "Mesa 22.3." };
pub const ZINK_22_3: Release = Release { renderer: "zink", version: "Mesa 22.3." };
pub const ZINK_26_2: Release = Release { renderer: "zink", version: "Mesa 26.2." };
pub const ANGLE_2_1: Release = Release { renderer: "ANGLE", version: "ANGLE 2.1." };

const MATRIX: &[Release] = &[LLVMPIPE_22_3, LLVMPIPE_26_2, SOFTPIPE_22_3, ZINK_22_3, ZINK_26_2, ANGLE_2_1];

impl Release {
    fn has_renderer_of(self, gl: &Context) -> bool {
        gl.description().renderer().starts_with(self.renderer)
    }

    fn is(self, gl: &Context) -> bool {
        self.has_renderer_of(gl) && gl.description().version_string().contains(self.version)
    }
}

/// Whether a context has a bug.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Affected {
    Yes,
    No,
    /// It is another version of an affected renderer, which the matrix does not have.
    Perhaps,
}

impl Affected {
    pub fn of(gl: &Context, releases: &[Release]) -> Self {
        if releases.iter().any(|release| release.is(gl)) {
            return Self::Yes;
        }
        let is_known = MATRIX.iter().any(|release| release.is(gl));
        let is_related = releases.iter().any(|release| release.has_renderer_of(gl));
        if is_related && !is_known { Self::Perhaps } else { Self::No }
    }
}

/// A known fault of some drivers.
pub struct DriverBug<'a, T> {
    pub name: &'a str,
    pub releases: &'a [Release],
    /// Whether a result is the wrong one that this bug gives.
    pub is_symptom: fn(&T) -> bool,
}

impl<T: PartialEq + Debug> DriverBug<'_, T> {
    /// Demands the symptom of a release that has the bug, and the right result of any other.
    #[track_caller]
    pub fn expect(&self, gl: &Context, found: T, right: T) {
        let affected = Affected::of(gl, self.releases);
        if affected == Affected::No || (affected == Affected::Perhaps && found == right) {
            return assert_eq!(found, right);
        }
        assert!(found != right, "{} no longer has the bug {:?}; take it off the list", gl.capabilities(), self.name);
        assert!((self.is_symptom)(&found), "{found:?} is neither right nor the symptom of {:?}", self.name);
        println!("expected failure: {}, which gave {found:?}", self.name);
    }
}
