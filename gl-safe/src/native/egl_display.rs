//! EGL's displays that need no window system, and the making of contexts on them.

use std::cell::OnceCell;
use std::ffi::{CStr, c_void};
use std::path::Path;
use std::ptr;
use std::rc::Rc;

use gl_sys::egl::extensions::*;
use gl_sys::egl::types::{EGLConfig, EGLDeviceEXT, EGLDisplay, EGLenum, EGLint};
use gl_sys::platform::Egl;
use gl_sys::{Advertises, Api, Provider, Version, WindowSystem, egl};

use super::egl::{Commands, ContextRecipe, EglContext};
use super::{Port, PortId, Ports, Request};
use crate::context::Binding;

const MOST_DEVICES: usize = 64;
/// From `EGL_ANGLE_create_context_backwards_compatible`, which the registry lacks.
const BACKWARDS_COMPATIBLE_ANGLE: EGLint = 0x3483;

gl_sys::table! {
    struct Displays: egl { GetDisplay, Initialize, GetError }
    struct Platforms: egl { GetPlatformDisplayEXT }
    struct Devices: egl { QueryDevicesEXT }
    struct DeviceStrings: egl { QueryDeviceStringEXT }
}

#[derive(Clone, Copy)]
enum DisplaySource {
    Surfaceless,
    Device(usize, EGLDeviceEXT),
    DefaultDisplay,
}

struct EglPort {
    egl: Egl,
    way: DisplaySource,
    display: OnceCell<Result<Display, String>>,
}

/// An initialised display. It is never terminated, since the whole process shares it.
struct Display {
    handle: EGLDisplay,
    commands: Commands,
    advertised: WindowSystem,
}

/// # Safety
///
/// `library` is an EGL library whose code may run.
pub(super) unsafe fn ports(library: Option<&Path>) -> Ports {
    // SAFETY: the caller makes the same promise.
    let egl =
        library.map_or_else(Egl::open, |path| unsafe { Egl::open_at(path) }).map_err(|error| error.to_string())?;
    let mut client = egl.client_loader();
    let has = |extension| client.description().extensions().contains(extension);
    let surfaceless = has(EGL_MESA_platform_surfaceless).then_some(DisplaySource::Surfaceless);
    let mut devices = [ptr::null_mut(); MOST_DEVICES];
    let mut count = 0;
    if has(EGL_EXT_platform_device)
        && let Ok(table) = Devices::load(&mut client)
    {
        // SAFETY: there is room for as many devices as are asked for.
        unsafe { (table.QueryDevicesEXT)(MOST_DEVICES as EGLint, devices.as_mut_ptr(), &mut count) };
    }
    let devices = devices.into_iter().take(count.try_into().unwrap_or(0)).enumerate();
    let ways = surfaceless.into_iter().chain(devices.map(|(index, device)| DisplaySource::Device(index, device)));
    let port = |way| Box::new(EglPort { egl: egl.clone(), way, display: OnceCell::new() }) as _;
    Ok(ways.chain([DisplaySource::DefaultDisplay]).map(port).collect())
}

impl Port for EglPort {
    fn id(&self) -> PortId {
        match self.way {
            DisplaySource::Surfaceless => PortId::Default(0),
            DisplaySource::DefaultDisplay => PortId::Default(1),
            DisplaySource::Device(_, device) => PortId::Renderer(device.addr()),
        }
    }

    fn name(&self) -> String {
        match self.way {
            DisplaySource::Surfaceless => "surfaceless".to_owned(),
            DisplaySource::DefaultDisplay => "default display".to_owned(),
            DisplaySource::Device(index, device) => match self.device_file(device) {
                Some(file) => format!("device {index} ({file})"),
                None => format!("device {index}"),
            },
        }
    }

    fn create(&self, request: &Request) -> Result<Rc<dyn Binding>, String> {
        let display = self.display.get_or_init(|| self.initialize()).as_ref().map_err(String::clone)?;
        let recipe = ContextRecipe {
            api: if request.api == Api::Gl { egl::OPENGL_API } else { egl::OPENGL_ES_API } as EGLenum,
            attributes: display.attributes(request).ok_or("this EGL cannot be asked for such a context")?,
            config: display.config(request).ok_or_else(|| format!("it has no configuration for {}", request.api))?,
            needs_surface: !display.advertised.extensions().contains(EGL_KHR_surfaceless_context),
        };
        // SAFETY: the display is initialised, the commands and the configuration are its own, and the list is terminated.
        Ok(Rc::new(unsafe { EglContext::create(self.egl.clone(), display.commands, display.handle, recipe) }?))
    }
}

impl EglPort {
    fn initialize(&self) -> Result<Display, String> {
        let mut client = self.egl.client_loader();
        let displays = Displays::load(&mut client).map_err(|error| error.to_string())?;
        let mut on_platform = |platform: EGLint, native: *mut c_void| {
            let platforms = Platforms::load(&mut client).map_err(|error| error.to_string())?;
            // SAFETY: the platform is advertised, `native` is what it takes, and there may be no attributes.
            Ok::<_, String>(unsafe { (platforms.GetPlatformDisplayEXT)(platform as EGLenum, native, ptr::null()) })
        };
        let handle = match self.way {
            DisplaySource::Surfaceless => on_platform(egl::PLATFORM_SURFACELESS_MESA, ptr::null_mut())?,
            DisplaySource::Device(_, device) => on_platform(egl::PLATFORM_DEVICE_EXT, device)?,
            // SAFETY: null is `EGL_DEFAULT_DISPLAY`.
            DisplaySource::DefaultDisplay => unsafe { (displays.GetDisplay)(ptr::null_mut()) },
        };
        // SAFETY: EGL refuses a null display, and needs nowhere to write the version.
        if unsafe { (displays.Initialize)(handle, ptr::null_mut(), ptr::null_mut()) } == 0 {
            // SAFETY: it takes no argument.
            return Err(super::egl::failure("eglInitialize", unsafe { (displays.GetError)() }));
        }
        // SAFETY: the display was just initialised.
        let mut loader = unsafe { self.egl.display_loader(handle) };
        let commands = Commands::load(&mut loader).map_err(|error| error.to_string())?;
        Ok(Display { handle, commands, advertised: loader.description().clone() })
    }

    fn device_file(&self, device: EGLDeviceEXT) -> Option<String> {
        let strings = DeviceStrings::load(&mut self.egl.client_loader()).ok()?;
        let query = |name| {
            // SAFETY: EGL listed the device, and answers with null or a C string.
            let text = unsafe { (strings.QueryDeviceStringEXT)(device, name) };
            // SAFETY: as above, and it is not null.
            (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned())
        };
        let has_file = query(egl::EXTENSIONS)?.split(' ').any(|name| name == EGL_EXT_device_drm.name());
        has_file.then(|| query(egl::DRM_DEVICE_FILE_EXT))?
    }
}

impl Display {
    fn config(&self, request: &Request) -> Option<EGLConfig> {
        let renderable = match request.version.map(|version| version.major) {
            _ if request.api == Api::Gl => egl::OPENGL_BIT,
            Some(1) => egl::OPENGL_ES_BIT,
            Some(2) => egl::OPENGL_ES2_BIT,
            _ => egl::OPENGL_ES3_BIT,
        };
        [egl::PBUFFER_BIT, 0].into_iter().find_map(|surface| {
            let wanted = [egl::RENDERABLE_TYPE, renderable, egl::SURFACE_TYPE, surface, egl::NONE];
            let mut config = ptr::null_mut();
            let mut count = 0;
            // SAFETY: the list is terminated, and there is room for the one configuration that is asked for.
            let is_done =
                unsafe { (self.commands.ChooseConfig)(self.handle, wanted.as_ptr(), &mut config, 1, &mut count) };
            (is_done != 0 && count > 0).then_some(config)
        })
    }

    /// Mentions only what is wanted: softpipe refuses a list that names robust access at all.
    fn attributes(&self, request: &Request) -> Option<Vec<EGLint>> {
        let extensions = self.advertised.extensions();
        let has_flags = extensions.contains(EGL_KHR_create_context);
        let is_modern = self.advertised.advertises(Provider::Egl(Version::new(1, 5)));
        let mut list = Vec::new();
        let mut flags = 0;
        match request.version {
            Some(Version { major, minor }) if has_flags || is_modern => {
                list.extend([egl::CONTEXT_MAJOR_VERSION, major.into(), egl::CONTEXT_MINOR_VERSION, minor.into()]);
                if request.api == Api::Gl {
                    list.extend([egl::CONTEXT_OPENGL_PROFILE_MASK, egl::CONTEXT_OPENGL_CORE_PROFILE_BIT]);
                }
            }
            Some(_) if request.api == Api::Gl => return None,
            Some(version) => list.extend([egl::CONTEXT_CLIENT_VERSION, version.major.into()]),
            None => {}
        }
        if request.is_debug && has_flags {
            flags |= egl::CONTEXT_OPENGL_DEBUG_BIT_KHR;
        } else if request.is_debug && is_modern {
            list.extend([egl::CONTEXT_OPENGL_DEBUG, 1]);
        }
        if request.is_robust {
            let strategy = if request.api == Api::Gles && extensions.contains(EGL_EXT_create_context_robustness) {
                list.extend([egl::CONTEXT_OPENGL_ROBUST_ACCESS_EXT, 1]);
                egl::CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY_EXT
            } else if request.api == Api::Gl && has_flags {
                flags |= egl::CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
                egl::CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY
            } else if is_modern {
                list.extend([egl::CONTEXT_OPENGL_ROBUST_ACCESS, 1]);
                egl::CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY
            } else {
                return None;
            };
            list.extend([strategy, egl::LOSE_CONTEXT_ON_RESET]);
        }
        if flags != 0 {
            list.extend([egl::CONTEXT_FLAGS_KHR, flags]);
        }
        if request.is_exact && extensions.contains_name("EGL_ANGLE_create_context_backwards_compatible") {
            list.extend([BACKWARDS_COMPATIBLE_ANGLE, 0]);
        }
        list.push(egl::NONE);
        Some(list)
    }
}
