use std::ffi::c_int;

use gl_sys::{Api, Profile, Version};

// `GLX_ARB_create_context` and `WGL_ARB_create_context`, with their companions, give these the same values.
const MAJOR_VERSION: c_int = 0x2091;
const MINOR_VERSION: c_int = 0x2092;
const FLAGS: c_int = 0x2094;
const PROFILE_MASK: c_int = 0x9126;
const RESET_STRATEGY: c_int = 0x8256;
const LOSE_CONTEXT_ON_RESET: c_int = 0x8252;
const DEBUG_BIT: c_int = 1;
const ROBUST_ACCESS_BIT: c_int = 4;
const CORE_BIT: c_int = 1;
const ES_BIT: c_int = 4;

/// One kind of context to ask a driver for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    pub api: Api,
    /// For GL, this also means the core profile. `None` is the driver's newest compatible context.
    pub version: Option<Version>,
    /// Whether a newer version than was asked for is unwelcome.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub is_exact: bool,
    pub is_debug: bool,
    pub is_robust: bool,
}

impl Request {
    /// Every version that could do, newest first. Some drivers give exactly what is asked for, and no more.
    pub fn versions(api: Option<Api>, profile: Option<Profile>) -> impl Iterator<Item = (Api, Option<Version>)> {
        let core = [(4, 6), (4, 5), (4, 4), (4, 3), (4, 2), (4, 1), (4, 0), (3, 3), (3, 2)];
        let es = [(3, 2), (3, 1), (3, 0), (2, 0), (1, 1)];
        let numbered = |api| move |(major, minor)| (api, Some(Version::new(major, minor)));
        let core = core.into_iter().map(numbered(Api::Gl)).filter(move |_| profile != Some(Profile::Compatibility));
        let compatible = (profile != Some(Profile::Core)).then_some((Api::Gl, None));
        let es = es.into_iter().map(numbered(Api::Gles)).filter(move |_| profile.is_none());
        let all = core.chain(compatible).chain(es);
        all.filter(move |(own, _)| api.is_none_or(|api| api == *own))
    }

    /// Whether an interface with no attributes can make it.
    #[cfg_attr(target_family = "wasm", allow(dead_code))]
    pub fn is_plain(&self) -> bool {
        self.version.is_none() && !self.is_robust
    }

    /// The list for `glXCreateContextAttribsARB` and `wglCreateContextAttribsARB`.
    #[cfg_attr(any(target_vendor = "apple", target_os = "android", target_family = "wasm"), allow(dead_code))]
    pub fn arb_attributes(&self) -> Vec<c_int> {
        let flags = if self.is_debug { DEBUG_BIT } else { 0 } | if self.is_robust { ROBUST_ACCESS_BIT } else { 0 };
        let mut list = vec![FLAGS, flags];
        if let Some(Version { major, minor }) = self.version {
            let profile = if self.api == Api::Gl { CORE_BIT } else { ES_BIT };
            list.extend([MAJOR_VERSION, major.into(), MINOR_VERSION, minor.into(), PROFILE_MASK, profile]);
        }
        if self.is_robust {
            list.extend([RESET_STRATEGY, LOSE_CONTEXT_ON_RESET]);
        }
        list.push(0);
        list
    }
}
