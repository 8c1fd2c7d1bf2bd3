//! A builder and the environment, reconciled, and the search for a driver that satisfies them.

use std::ops::ControlFlow;
use std::sync::Arc;

use gl_sys::{Api, Mask};

use super::rank::Rank;
use super::{ContextBuilder, Device, Renderer, Robustness};
use crate::catalog::{Backend, Emulation};
use crate::context::{Context, Restrictions, interrupt};
use crate::environment;
use crate::error::{Attempt, Attempts, Error};
use crate::native;
use crate::port::{Port, PortId, Request};

/// A builder that has nothing left to take from the environment.
pub(crate) struct Plan(ContextBuilder);

impl Plan {
    pub fn new(code: &ContextBuilder) -> Result<Self, Error> {
        let api_in_code = code.api.or(code.profile.map(|_| Api::Gl));
        if let (Some(Api::Gles), Some(profile)) = (code.api, code.profile) {
            return Err(conflict("the profile", format!("{profile:?}"), "OpenGL ES has no profiles".to_owned()));
        }
        let contradicts = |emulation: &Emulation, api: Option<Api>| {
            emulation.target().filter(|target| {
                api.is_some_and(|api| api != target.api)
                    || code.profile.is_some_and(|profile| Some(profile) != target.profile)
            })
        };
        let (emulation, api) = match code.emulation.clone() {
            Some(emulation) if emulation.preset().is_some() || api_in_code.is_some() => (emulation, api_in_code),
            Some(emulation) => (emulation, environment::api()?),
            None => match environment::emulation()? {
                emulation if api_in_code.is_none() => (emulation, environment::api()?),
                emulation if contradicts(&emulation, api_in_code).is_some() => {
                    (emulation.without_preset(), api_in_code)
                }
                emulation => (emulation, api_in_code),
            },
        };
        if let Some(target) = contradicts(&emulation, api) {
            return Err(conflict(
                "the preset",
                target.name.to_owned(),
                "another API or profile is asked for too".to_owned(),
            ));
        }
        let target = emulation.target();
        let backend = match code.backend {
            None if code.egl_library.is_some() => Some(Backend::Egl),
            None => environment::backend()?,
            chosen => chosen,
        };
        let egl_library = code.egl_library.clone().or_else(environment::egl_library);
        Ok(Self(ContextBuilder {
            api: target.map_or(api, |target| Some(target.api)),
            profile: target.map_or(code.profile, |target| target.profile),
            backend: backend.or(egl_library.as_ref().map(|_| Backend::Egl)),
            emulation: Some(emulation),
            egl_library,
            ..code.clone()
        }))
    }

    #[cfg(all(feature = "window", not(all(target_family = "wasm", target_os = "unknown"))))]
    pub fn backend(&self) -> Option<Backend> {
        self.0.backend
    }

    pub fn first_context(&self) -> Result<Context, Error> {
        let mut best = None;
        let attempts = self.search(false, |_, _, context| {
            // One that cannot draw will do only if no other renderer or back end has anything better.
            if Rank::of(&context) == Rank::CannotDraw {
                best.get_or_insert(context);
                return ControlFlow::Continue(());
            }
            best = Some(context);
            ControlFlow::Break(())
        })?;
        best.ok_or(Error::NoDriver(attempts))
    }

    pub fn renderers(&self) -> Result<Vec<Renderer>, Error> {
        // SAFETY: no code of the context's owner runs on this thread before the result is dropped.
        let before = unsafe { native::current() };
        let mut found = Vec::new();
        let attempts = self.search(true, |backend, port, context| {
            let device = Device { backend, id: port.id(), name: port.name() };
            found.push(Renderer {
                device,
                capabilities: context.capabilities().clone(),
                display_mask: port.display_mask(),
            });
            ControlFlow::Continue(())
        });
        if let Some(before) = before.filter(|before| !before.is_current()) {
            before.make_current().map_err(|reason| Error::window_system("restore the current context", reason))?;
        }
        let attempts = attempts?;
        if found.is_empty() { Err(Error::NoDriver(attempts)) } else { Ok(found) }
    }

    /// Offers each context that can be made. A listing prefers particular renderers, and names none twice.
    fn search(
        &self,
        is_listing: bool,
        mut offer: impl FnMut(Backend, &dyn Port, Context) -> ControlFlow<()>,
    ) -> Result<Attempts, Error> {
        interrupt();
        let mut attempts = Vec::new();
        for &backend in self.0.backend.as_ref().map_or(native::BACKENDS, std::slice::from_ref) {
            let mut fail = |device, reason| attempts.push(Attempt { backend, device, reason });
            // SAFETY: the path came through an `unsafe fn`, or from the environment, which can load any code already.
            let mut ports = unsafe { native::ports(backend, self.0.egl_library.as_deref()) }.unwrap_or_else(|reason| {
                fail(None, reason);
                Vec::new()
            });
            if let Some(device) = self.0.device.as_ref().filter(|_| !ports.is_empty()) {
                ports.retain(|port| port.id() == device.id);
                if ports.is_empty() {
                    fail(Some(device.name.clone()), "it is gone".to_owned());
                }
            }
            let is_default = |port: &dyn Port| matches!(port.id(), PortId::Default(_));
            let (late, early): (Vec<_>, _) = ports.into_iter().partition(|port| is_listing && is_default(&**port));
            let mut has_worked = false;
            for port in early.iter().chain(&late) {
                if has_worked && is_default(&**port) {
                    break;
                }
                match self.open(&**port)?.map(|context| offer(backend, &**port, context)) {
                    Ok(ControlFlow::Break(())) => return Ok(Attempts(attempts)),
                    Ok(ControlFlow::Continue(())) => has_worked = true,
                    Err(reason) => fail(Some(port.name()), reason),
                }
            }
        }
        Ok(Attempts(attempts))
    }

    /// The outer error ends the search. The inner one says why this port will not do.
    pub fn open(&self, port: &dyn Port) -> Result<Result<Context, String>, Error> {
        let first = self.open_api(port, self.0.api)?;
        let Ok(context) = &first else { return Ok(first) };
        let rank = Rank::of(context);
        let has_chosen_version = self.0.min_version.or(self.0.max_version).is_some();
        let is_free = self.0.api.is_none() && (!has_chosen_version || rank == Rank::CannotDraw);
        if rank == Rank::Modern || !is_free || context.description().api() == Api::Gles {
            return Ok(first);
        }
        // A window has only one surface at a time, so the first context must go, and may be made again.
        drop(first);
        if let Ok(Ok(embedded)) = self.open_api(port, Some(Api::Gles))
            && Rank::of(&embedded) > rank
        {
            return Ok(Ok(embedded));
        }
        self.open_api(port, Some(Api::Gl))
    }

    fn open_api(&self, port: &dyn Port, api: Option<Api>) -> Result<Result<Context, String>, Error> {
        let ContextBuilder { min_version, max_version, .. } = self.0;
        let mask = max_version.into_iter().fold(Mask::new(), Mask::max_version);
        let restrictions = Restrictions { emulation: self.0.emulation.clone().unwrap_or_default(), mask };
        let mut shortfall = None;
        let mut refusal = None;
        // Many drivers refuse robust access, which would hide why they refuse the rest.
        let mut robust_refusal = None;
        for request in self.requests(api).filter(|request| port.offers(request)) {
            let made = match port.create(&request) {
                Ok(binding) => Context::new(binding, restrictions.clone(), Arc::default()),
                Err(reason) => {
                    if request.is_robust { &mut robust_refusal } else { &mut refusal }.get_or_insert(reason);
                    continue;
                }
            };
            let reason = match made {
                Err(error @ Error::InvalidSetting { .. }) => return Err(error),
                Err(error) => error.to_string(),
                Ok(context) => match min_version {
                    Some(min) if context.description().version() < min => {
                        format!("it has {}, and {min} is asked for", context.description())
                    }
                    _ if self.0.robustness == Robustness::Required && !context.capabilities().has_robust_access() => {
                        "it has no robust access".to_owned()
                    }
                    _ => return Ok(Ok(context)),
                },
            };
            shortfall.get_or_insert(reason);
        }
        let reason = shortfall.or(refusal).or(robust_refusal);
        Ok(Err(reason.unwrap_or_else(|| "no such version exists".to_owned())))
    }

    fn requests(&self, api: Option<Api>) -> impl Iterator<Item = Request> {
        let ContextBuilder { profile, max_version, is_debug, robustness, .. } = self.0;
        let choices: &[bool] = match robustness {
            Robustness::Preferred => &[true, false],
            Robustness::Required => &[true],
            Robustness::Off => &[false],
        };
        let is_exact = max_version.is_some();
        // WebGL 2 does not include WebGL 1, as each version of ES includes the last.
        let target = self.0.emulation.as_ref().and_then(Emulation::target).filter(|_| cfg!(target_family = "wasm"));
        let max_version = max_version.into_iter().chain(target.map(|target| target.version)).min();
        let is_allowed = move |version: Option<_>| version.zip(max_version).is_none_or(|(version, max)| version <= max);
        Request::versions(api, profile).filter(move |(_, version)| is_allowed(*version)).flat_map(
            move |(api, version)| {
                choices.iter().map(move |&is_robust| Request { api, version, is_exact, is_debug, is_robust })
            },
        )
    }
}

fn conflict(setting: &'static str, value: String, expected: String) -> Error {
    Error::InvalidSetting { setting, value: value.into(), expected: expected.into() }
}

#[test]
fn a_refusal_of_robust_access_does_not_hide_the_real_cause() {
    /// It answers as CGL does on a machine with no renderer.
    struct LikeMacOs;

    impl Port for LikeMacOs {
        fn id(&self) -> PortId {
            PortId::Default(0)
        }

        fn name(&self) -> String {
            "macOS".to_owned()
        }

        fn create(&self, request: &Request) -> Result<std::rc::Rc<dyn crate::context::Binding>, String> {
            Err(if request.is_robust { "no robust access" } else { "no pixel format" }.to_owned())
        }
    }

    let reason = |builder| Plan(builder).open(&LikeMacOs).unwrap().unwrap_err();
    assert_eq!(reason(ContextBuilder::default()), "no pixel format");
    assert_eq!(reason(ContextBuilder::default().robustness(Robustness::Required)), "no robust access");
}
