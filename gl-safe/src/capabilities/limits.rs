//! The values of one context's limits.

use std::fmt;

use gl_sys::gl;

use super::Support;
use crate::catalog::{Emulation, LIMITS, Limit, LimitQuery, WebGl, tables};
use crate::error::Error;

/// The limits of a context, lowered by its emulation preset.
///
/// ```
/// use gl_safe::{Context, Limit, Preset};
///
/// let gl = Context::builder().emulate(Preset::Gles3).headless()?;
/// assert_eq!(gl.limits().get(Limit::MaxTextureSize), Some(2048));
/// assert_eq!(gl.limits().get(Limit::MaxWorkGroupsX), None);
/// # Ok::<(), gl_safe::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Limits {
    shown: [Option<u32>; LIMITS.len()],
    /// The driver's own, which apply even where the emulation hides their feature.
    driver: [Option<u32>; LIMITS.len()],
}

impl Limits {
    /// The value of a limit, or `None` where the context lacks the feature that it belongs to.
    #[doc(alias("glGetIntegerv", "glGetIntegeri_v", "glGetFloatv"))]
    pub fn get(&self, limit: Limit) -> Option<u32> {
        self.shown[limit as usize]
    }

    /// Every limit that the context has.
    pub fn iter(&self) -> impl Iterator<Item = (Limit, u32)> {
        LIMITS.iter().filter_map(|(limit, ..)| Some((*limit, self.get(*limit)?)))
    }

    /// A limit that does not exist stops nothing: its feature is checked on its own.
    pub(crate) fn check(&self, limit: Limit, value: impl TryInto<u64>) -> Result<(), Error> {
        let Some(max) = self.get(limit).or(self.of_driver(limit)) else { return Ok(()) };
        limit.check(value.try_into().unwrap_or(u64::MAX), max.into())
    }

    pub(crate) fn of_driver(&self, limit: Limit) -> Option<u32> {
        self.driver[limit as usize]
    }

    /// `support` is what the driver has, and `shown` what the emulation leaves of that.
    ///
    /// # Safety
    ///
    /// The context that both were confirmed on is current.
    pub(super) unsafe fn query(
        support: &Support,
        shown: &Support,
        emulation: &Emulation,
        webgl: Option<WebGl>,
    ) -> Self {
        let ask = |query: &LimitQuery| {
            let core = support.table::<tables::Core>()?;
            // Larger than any answer, in case a driver takes a name for another.
            let mut integers = [0; 16];
            let mut floats = [0.0; 16];
            // SAFETY: the caller vouches for the context, and each name gives at most two values.
            unsafe {
                match *query {
                    LimitQuery::Integer(name) | LimitQuery::Pair(name) => {
                        (core.GetIntegerv)(name, integers.as_mut_ptr())
                    }
                    LimitQuery::Float(name) | LimitQuery::RangeEnd(name) => (core.GetFloatv)(name, floats.as_mut_ptr()),
                    LimitQuery::Indexed(name, index) => {
                        (support.table::<tables::IndexedQueries>()?.GetIntegeri_v)(name, index, integers.as_mut_ptr());
                    }
                    LimitQuery::Fixed(_) => {}
                }
            }
            Some(match *query {
                LimitQuery::Fixed(value) => value,
                LimitQuery::Float(_) => floats[0] as u32,
                LimitQuery::RangeEnd(_) => floats[1] as u32,
                LimitQuery::Pair(_) => integers[0].min(integers[1]) as u32,
                // AMD's driver on Linux answers 0, and the specification's least is 2048.
                LimitQuery::Integer(gl::MAX_VERTEX_ATTRIB_STRIDE) if integers[0] == 0 => 2048,
                // Some drivers let 2^32 - 1 wrap.
                LimitQuery::Integer(_) | LimitQuery::Indexed(..) => integers[0] as u32,
            })
        };
        let driver = std::array::from_fn(|index| {
            let (_, _, id, query) = &LIMITS[index];
            support.has(*id).then(|| ask(query)).flatten()
        });
        let shown = std::array::from_fn(|index| {
            let (limit, _, id, _) = &LIMITS[index];
            let of_webgl = webgl.and(WebGl::limit(*limit));
            let of_driver = driver[index].filter(|_| shown.has(*id));
            let value = of_webgl.or(of_driver)?;
            Some(emulation.target().map_or(value, |target| target.lower(*limit, value)))
        });
        Self { shown, driver }
    }
}

impl Limit {
    pub(crate) fn check(self, value: u64, max: u64) -> Result<(), Error> {
        if value <= max { Ok(()) } else { Err(Error::LimitExceeded { limit: self, value, max }) }
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
